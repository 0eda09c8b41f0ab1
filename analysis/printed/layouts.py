"""The ways in which the text or the sheet of a printed table might be cut into lines and columns."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import zip_longest
from typing import NamedTuple

from analysis.printed.figures import is_blank, printed_value
from analysis.printed.headings import Heading, aligned_headings, is_source, merit, quantity_of

HEADER_WITHIN = 40  # lines
TALLEST_HEADER = 3

_RULES = re.compile(r"[|\u2500-\u257f\u2026]|\.{3,}|(?: \.\.?){2,}(?= )")  # and the dots that lead the eye to a figure
_BOLD = re.compile(r"(?<![\w*.])\*\*(\w[^*|\n]*)\*\*")  # as Markdown has it
_WORD = re.compile(r"(?:[<>] )?\S+")
_GROUPED_WORD = re.compile(r"[0-9]{1,3}(?: [0-9]{3})+(?![0-9])\S*|(?:[<>] )?\S+")


class Row(NamedTuple):
    line: int
    source: str
    cells: list[str]  # one for each heading; any more stand under none
    text: str  # the whole of it, for a note


class Layout(NamedTuple):
    headings: list[str]  # without that of the sources
    rows: list[Row]
    above: list[Row]  # titles
    marks: str = ".,"  # the decimal marks, the likelier first


def text_layouts(text: str) -> Iterator[Layout]:
    """Cut text at each delimiter, and then as aligned columns. A way that finds no header is left out."""
    text = _BOLD.sub(r"  \1  ", text)
    for delimiter in "\t;,|":
        if delimiter in text:
            reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
            with suppress(csv.Error):
                rows = [(reader.line_num, row) for row in reader]
                if found := grid_layout(rows):
                    yield found._replace(marks=",." if delimiter == ";" else ".,")
    lines = [_RULES.sub(lambda rule: " " * len(rule[0]), line) for line in text.expandtabs().split("\n")]
    yield from _aligned_layouts([line.replace("\u00a0", " ").rstrip() for line in lines])


def grid_layout(numbered: Sequence[tuple[int, Sequence[str]]]) -> Layout | None:
    """Lay out rows of cells, each with its number."""
    rows = [[" ".join(cell.split()) for cell in row] for _, row in numbered]

    def stacked(start: int, end: int) -> list[str]:
        return [" ".join(filter(None, cells)) for cells in zip_longest(*rows[start:end], fillvalue="")]

    span = _header(rows, stacked)
    if span is None:
        return None
    header = stacked(*span)
    first = next(at for at, heading in enumerate(header) if quantity_of(heading))
    # Without a heading of their own the sources are on the left, perhaps indented by a column.
    sources = [at for at, heading in enumerate(header) if at > first and is_source(heading)][:1] or range(first)
    if not sources:
        header, sources, first = ["", *header], range(1), 1  # R gives the names of rows no heading
    places = [at for at in range(first, len(header)) if at not in sources]

    def laid(at: int) -> Row:
        row = rows[at] + [""] * (len(header) - len(rows[at]))
        source = " ".join(row[place] for place in sources if re.search(r"[^\W\d]", row[place]))
        cells = [row[place] for place in places] + row[len(header) :]
        return Row(numbered[at][0], source, cells, " ".join(filter(None, row)))

    below = [laid(at) for at in range(span[1], len(rows))]
    return Layout([header[at] for at in places], below, [laid(at) for at in range(span[0])])


def _header(rows: Sequence[Sequence[str]], headings: Callable[[int, int], Sequence[str]]) -> tuple[int, int] | None:
    """Find the first and the last row but one of the header, which may be several rows tall."""
    spans = [
        (start, end)
        for height in range(1, TALLEST_HEADER + 1)
        for start in range(min(len(rows) - height + 1, HEADER_WITHIN))
        if (end := start + height) and all(any(row) and not _has_figures(row) for row in rows[start:end])
    ]
    merits = {span: merit(headings(*span)) for span in spans}
    best = max(merits, key=merits.__getitem__, default=None)
    return best if best and merits[best][0] else None


def _has_figures(words: Sequence[str]) -> bool:
    """Say whether a row has numbers other than the levels that head columns of tabular F."""
    return any(_is_figure(word) and word.lstrip("0") not in (".05", ".01", ",05", ",01") for word in words)


def _is_figure(word: str) -> bool:
    return bool(printed_value(word, ".") or printed_value(word, ","))


def _aligned_layouts(lines: Sequence[str]) -> Iterator[Layout]:
    words = [line.split() for line in lines[: HEADER_WITHIN + TALLEST_HEADER]]
    span = _header(words, lambda start, end: [heading.text for heading in aligned_headings(lines[start:end])])
    if span is None:
        return
    headings = _over_figures(aligned_headings(lines[span[0] : span[1]]))
    above = [Row(at + 1, "", [], line.strip()) for at, line in enumerate(lines[: span[0]])]
    names = [heading.text for heading in headings]
    # R prints the header afresh for each stratum, and its columns move.
    over = []
    for line in lines[span[1] :]:
        again = _over_figures(aligned_headings([line])) if line.split()[-1:] == names[-1].split()[-1:] else []
        headings = again if [heading.text for heading in again] == names else headings
        over.append(headings)
    spaced = any("  " in line.strip() for line in lines[span[1] :])
    for by_place in (spaced, not spaced):
        for word in (_WORD, _GROUPED_WORD):
            rows = [
                _aligned_row(at + 1, lines[at], word, columns, by_place) for at, columns in enumerate(over, span[1])
            ]
            yield Layout(names, rows, above)


def _over_figures(headings: Sequence[Heading]) -> list[Heading]:
    first = next((at for at, heading in enumerate(headings) if quantity_of(heading.text)), len(headings))
    return list(headings[first:])


def _aligned_row(number: int, line: str, word: re.Pattern[str], headings: Sequence[Heading], by_place: bool) -> Row:
    """Give each word after the source to the heading that it stands under, or else to the headings in turn."""
    words = list(word.finditer(line))
    named = next((at for at, found in enumerate(words) if re.search(r"[^\W\d]", found[0])), len(words))
    first = next((at for at in range(named + 1, len(words)) if _is_figure(words[at][0])), len(words))
    if words and _is_figure(words[0][0]) and all(_is_figure(found[0]) or is_blank(found[0]) for found in words):
        first = 0
    elif first + 1 < len(words) and re.fullmatch("[1-9]", words[first][0]):
        # The 1 of "Error 1" is set close to its word, and short of the columns.
        close = words[first].start() - words[first - 1].end() == 1
        short = words[first].end() < headings[0].start if by_place else words[first + 1][0].isdigit()
        if close and short and (by_place or re.fullmatch("error|residual", words[first - 1][0], re.IGNORECASE)):
            first += 1
    source = " ".join(found[0] for found in words[:first] if not re.fullmatch(r"[0-9]+[.)]|\.+", found[0]))
    cells = [""] * len(headings)
    rest = [found for found in words[first:] if not is_blank(found[0]) or found[0] in "--\u2013\u2014"]
    for turn, found in enumerate(rest):
        place = _nearest(found, headings) if by_place else turn
        if is_blank(found[0]):
            continue
        if place >= len(headings):
            cells.append(found[0])
        else:
            cells[place] = f"{cells[place]}\t{found[0]}".lstrip()
    return Row(number, source, cells, " ".join(line.split()))


def _nearest(word: re.Match[str], headings: Sequence[Heading]) -> int:
    def distance(at: int) -> tuple[int, int]:
        gap = max(headings[at].start - word.end(), word.start() - headings[at].end, 0)
        return gap, abs(headings[at].start + headings[at].end - word.start() - word.end())

    return min(range(len(headings)), key=distance)
