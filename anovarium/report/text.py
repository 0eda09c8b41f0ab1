"""Lay out lines for the terminal. Styles are ANSI codes, which `click.echo` drops when the output is not a terminal."""

import math
import os
import re
import shutil
import textwrap
from collections.abc import Iterable, Iterator, Sequence

import click

from simulators.columns import columns

_CONTROL = re.compile("[\x00-\x08\x0a-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """Escape control characters, so that users' text cannot steer the terminal."""
    return _CONTROL.sub(lambda found: repr(found[0])[1:-1], text)


def styled(text: str, colour: str | None = None, bold: bool = False) -> str:
    if not (colour or bold) or os.environ.get("NO_COLOR"):
        return printable(text)
    return click.style(printable(text), fg=colour, bold=bold or None)


def heading(text: str) -> Iterator[str]:
    yield ""
    yield styled(text, bold=True)


def paragraph(text: str, lead: str = "") -> list[str]:
    """Wrap text to the terminal, with later lines indented as far as `lead`."""
    width = max(40, min(120, shutil.get_terminal_size((100, 24)).columns) - 1)
    words = printable(" ".join(text.split()))
    indent = " " * len(lead)
    return textwrap.wrap(words, width, initial_indent=lead, subsequent_indent=indent, break_on_hyphens=False)


def table(
    header: Sequence[str], rows: Iterable[Sequence[str]], align: str, colours: Sequence[str | None] = ()
) -> Iterator[str]:
    """Set a header and rows in columns. `align` is as for `columns`, and `colours` is empty or has one for each row.

    Rich's tables take seconds over the many thousand rows of a large deck, and cut figures short on a narrow screen.
    """
    cells = [[printable(cell) for cell in row] for row in (header, *rows)]
    for number, line in enumerate(columns(cells, align)):
        yield styled(line, colours[number - 1] if colours and number else None, bold=not number)


def number(value: float | None, digits: int = 10) -> str:
    """A figure to so many significant digits, never dropping whole ones; a dash if it is missing."""
    if value is None or math.isnan(value):
        return "-"
    if 1 <= abs(value) < 1e17:
        digits = max(digits, len(str(round(abs(value)))))
    return f"{value + 0.0:.{digits}g}"


def duration(seconds: float) -> str:
    if seconds < 59.95:
        return f"{seconds:.3g} s"
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes} min {rest} s" if minutes < 60 else f"{minutes // 60} h {minutes % 60} min"
