"""Rows of cells, from a text file or a sheet: gather the columns that have roles."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import TypeAlias

import numpy as np

from analysis.errors import DataError
from analysis.prose import named_lines
from analysis.tables.building import Body, is_summary
from analysis.tables.cells import Cells
from analysis.tables.headers import Layout, Row
from analysis.tables.numbers import is_missing, is_number
from analysis.tables.summaries import CLOSE_READING, MOST_OTHERS

ROWS_AT_A_TIME = 500  # few enough to stay in the processor's cache, and to die before the garbage collector looks

Piece: TypeAlias = tuple[Sequence[int], list[Row]]  # some rows, with the line on which each begins

_APART = "\x00"  # no cell holds one
_SPLIT_NUMBER = re.compile(r"[-+]?[0-9]+,[0-9]+(\.[0-9]+)?")


class Gatherer:
    """Keeps each wanted column as a few long strings, which take no more room than the file."""

    def __init__(self, name: str, unit: str, layout: Layout) -> None:
        self.name, self.unit = name, unit
        self.header, self.roles, self.places, self.wide = layout
        self.named = max((at for at, cell in enumerate(self.header, 1) if cell), default=0)
        self.columns: list[list[str]] = [[] for _ in self.places]
        # A subtotal may be marked in a column that has no role.
        spare = [place for place in range(len(self.header)) if place not in self.places]
        self.others: dict[int, list[str]] = {place: [] for place in spare[:MOST_OTHERS]}
        self.lines = [np.empty(0, np.intp)]
        self.size = 0
        self.notes: list[int] = []
        self.short: list[int] = []
        self.split: tuple[int, Row] | None = None  # the first row that a comma in a number may have made too long
        self.ends_empty = False  # whether a row of the header's length has nothing in its last column

    def gather(self, pieces: Iterable[Piece], usual_mark: str, remarks: Sequence[str] = ()) -> Body:
        """Collect the wanted columns from the pieces of a table.

        The last piece is looked at row by row, as is any that is out of the ordinary.
        """
        held: Piece = ((), [])
        for piece in pieces:
            if any(map(str.strip, map("".join, piece[1]))):
                self._add(*held, last=False)
                held = piece
        self._add(*held, last=True)
        remarks = list(remarks)
        if self.short:
            remarks.append(
                f"{named_lines(self.unit, self.short)}: fewer cells than the header; the last are taken as empty"
            )
        columns = dict(zip(self.roles.columns, self.columns, strict=True))

        def cells(name: str) -> Cells:
            split = (piece.split(_APART) for piece in columns[name])
            return Cells.each(chain.from_iterable(split)) if name in self.roles.response else Cells.of(split)

        others = tuple(Cells.of(piece.split(_APART) for piece in pieces) for pieces in self.others.values())
        lines = np.concatenate(self.lines)
        body = Body(self.name, self.roles, cells, lines, self.unit, usual_mark, tuple(remarks))
        return body._replace(others=others, wide=self.wide, passed_over=tuple(self.notes), places=tuple(self.places))

    def _add(self, lines: Sequence[int], rows: list[Row], last: bool) -> None:
        columns = list(zip(*rows, strict=True)) if set(map(len, rows)) == {len(self.header)} else []
        if last or not columns or not self._ordinary(columns):
            kept = [(line, row) for line, row in zip(lines, rows, strict=True) if self._is_data(line, row)]
            while last and kept and self._is_footer(kept[-1][1], rows):
                self.notes.append(kept.pop()[0])
            lines = [line for line, _ in kept]
            columns = list(zip(*(self._fitted(line, row) for line, row in kept), strict=True))
        if lines:
            self.lines.append(np.array(lines, dtype=np.intp))
            for pieces, place in zip(self.columns, self.places, strict=True):
                pieces.append(_APART.join(columns[place]))
            self.ends_empty = self.ends_empty or (len(rows[0]) == len(self.header) and not rows[0][-1].strip())
            self.size += len(lines)
            if self.size > CLOSE_READING:
                self.others.clear()
            for place, pieces in self.others.items():
                pieces.append(_APART.join(columns[place]))

    def _ordinary(self, columns: Sequence[Sequence[str]]) -> bool:
        """Whether rows of the right length are sure to hold no blank row and no second header."""
        return all({"", self.header[place]}.isdisjoint(map(str.strip, columns[place])) for place in self.places[-1:])

    def _is_data(self, line: int, row: Row) -> bool:
        texts = [text for text in map(str.strip, row) if text]
        if not texts or [cell.strip() for cell in row[: self.named]] == self.header[: self.named]:
            return False
        if len(row) != len(self.header) and texts[0].startswith("#") and not self._has_number(row):
            self.notes.append(line)
            return False
        return True

    def _is_footer(self, row: Row, neighbours: Sequence[Row]) -> bool:
        """Whether a row at the foot of the table is a note or a total."""
        texts = [text for text in map(str.strip, row) if text]
        if self._has_number(row):
            # "Average" may be a level of a factor, but it is then not the only one of its kind.
            return is_summary(texts[:1]) and sum(texts[0] in map(str.strip, other) for other in neighbours) == 1
        prose = " " in texts[0] or texts[0].endswith(":")
        return len(texts) == 1 < self.named or (prose and len(row) > len(self.header))

    def _has_number(self, row: Row) -> bool:
        values = [row[place].strip() for place in self.places[: len(self.roles.response)] if place < len(row)]
        return any(is_number(value) and not is_missing(value) for value in values)

    def _fitted(self, line: int, row: Row) -> Row:
        width = len(self.header)
        if len(row) > width and "".join(row[self.named :]).strip():
            raise DataError(
                f"{self.name}, {self.unit} {line}: {len(row)} cells, but the header has {width}; "
                "put quotes round a cell that holds the delimiter, or give --delimiter"
            )
        if len(row) > width and not self.split:
            pairs = (",".join(map(str.strip, row[at : at + 2])) for at in range(self.named - 1))
            if any(map(_SPLIT_NUMBER.fullmatch, pairs)):
                self.split = line, row
        if len(row) <= width and not "".join(row[self.named - 1 :]).strip():
            self.ends_empty = True
        if len(row) < self.named:
            self.short.append(line)
        return row[:width] + [""] * (width - len(row))
