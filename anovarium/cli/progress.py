"""The line on standard error that shows how far some long work has got."""

import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

from anovarium.cli.common import warn

SECONDS_A_REDRAWING = 0.2


@contextmanager
def progress_line(delay: float, seconds_a_line: float) -> Iterator[Callable[[str], None]]:
    """Give a function that shows a text, once `delay` seconds have passed.

    On a terminal each text takes the place of the last, and the end wipes it out. Elsewhere each is a line of its own,
    and so they come at most once in `seconds_a_line`.
    """
    on_terminal, width = sys.stderr.isatty(), 0
    due = time.monotonic() + delay

    def show(text: str) -> None:
        nonlocal width, due
        if time.monotonic() < due:
            return
        due = time.monotonic() + (SECONDS_A_REDRAWING if on_terminal else seconds_a_line)
        if on_terminal:
            text = text[: shutil.get_terminal_size().columns - 1]  # a line that wraps cannot be drawn over
            click.echo(f"\r{text:{width}}", nl=False, err=True)
            width = max(width, len(text))
        else:
            warn(text)

    try:
        yield show
    finally:
        if width:
            click.echo(f"\r{'':{width + 2}}\r", nl=False, err=True)  # the terminal may have echoed ^C
