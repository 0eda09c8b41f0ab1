"""What the Flexowriter's strokes leave on the paper."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from simulators.lgp30 import codes
from simulators.lgp30.flexowriter import IN_RED
from simulators.media.page import Line, Span

STROKE_MARKS = (codes.LOWER + codes.UPPER) * 2  # what each stroke types
_SILENT = bytes(stroke for stroke, mark in enumerate(STROKE_MARKS) if mark == "\0")
_ONE_COLOUR = re.compile(b"[\x00-\x7f]+|[\x80-\xff]+")
_LINE_END = re.compile(b"[" + bytes(stroke for stroke, mark in enumerate(STROKE_MARKS) if mark == "\n") + b"]")
# One key types both 1 and l. It is shown as the letter in a word that has letters and no other digit.
_WORD_WITH_L = re.compile(r"(?<![A-Za-z0-9])(?=1*[A-Za-z])(?![A-Za-z1]*111)[A-Za-z]*1[A-Za-z1]*(?![A-Za-z0-9])")


def typed_lines(strokes: Sequence[int], tab_stops: Sequence[int] = ()) -> list[Line]:
    """The page, with a last line only if something stands on it. Without tab stops, tabs are kept."""
    lines = _LINE_END.split(bytes(strokes).translate(None, _SILENT))
    if not lines[-1]:
        lines.pop()
    return [tuple(_spans(line, tab_stops)) for line in lines]


def _spans(strokes: bytes, tab_stops: Sequence[int]) -> Iterator[Span]:
    spans = [
        Span(run.decode("latin-1").translate(STROKE_MARKS), run[0] >= IN_RED) for run in _ONE_COLOUR.findall(strokes)
    ]
    if any("\b" in span.text for span in spans):
        spans = _move_carriage(spans, tab_stops)
    elif tab_stops:
        spans = list(_expand_tabs(spans, tab_stops))
    for text, red in spans:
        yield Span(_WORD_WITH_L.sub(lambda word: word[0].replace("1", "l"), text), red)


def _expand_tabs(spans: Sequence[Span], tab_stops: Sequence[int]) -> Iterator[Span]:
    column = 0
    for text, red in spans:
        *tabbed, last = text.split("\t")
        fields = []
        for field in tabbed:
            stop = _next_stop(column + len(field), tab_stops)
            fields.append(field.ljust(stop - column))
            column = stop
        column += len(last)
        yield Span("".join(fields) + last, red)


def _move_carriage(spans: Sequence[Span], tab_stops: Sequence[int]) -> list[Span]:
    """Lay out a line with its tabs and backspaces.

    Of two characters struck in one place the later is shown, unless it only underlines. Without tab stops a tab is
    kept, and stands for a gap that a backspace moves into.
    """
    cells: list[tuple[str, bool]] = []
    column = 0
    for text, red in spans:
        for mark in text:
            if mark == "\b" and column and cells[column - 1][0] == "\t":
                cells.insert(column, (" ", red))
            elif mark == "\b":
                column = max(0, column - 1)
            elif mark == "\t" and tab_stops:
                column = _next_stop(column, tab_stops)
                cells += [(" ", red)] * (column - len(cells))
            elif mark == "\t":
                cells.append((mark, red))
                column = len(cells)
            else:
                if column == len(cells):
                    cells.append((mark, red))
                elif mark not in " _" or cells[column][0] == " ":
                    cells[column] = mark, red
                column += 1
    return [Span("".join(mark for mark, _ in run), red) for red, run in groupby(cells, lambda cell: cell[1])]


def _next_stop(column: int, tab_stops: Sequence[int]) -> int:
    """Past the last stop, they go on at the last interval."""
    before, last = (0, *tab_stops)[-2:]
    beyond = column + (last - before) - (column - last) % (last - before)
    return next((stop for stop in tab_stops if stop > column), beyond)
