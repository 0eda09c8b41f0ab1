"""Figures in small tables. The same grids are held against published.tsv and printed, so the two cannot differ."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple, TypeAlias

from programs.framework.analytic import Computed, fixed
from simulators.columns import columns

Entry: TypeAlias = float | Computed
DECIMALS = {"F": 2, "t": 2, "z": 2, "objective": 8, "criterion": 8}


class Grid(NamedTuple):
    """A small table. A figure's label is "row: column", or the row alone where the column has no name."""

    title: str
    rows: Mapping[str, Mapping[str, Entry]]
    decimals: int = 4

    def figures(self) -> Iterator[tuple[str, Computed]]:
        for row, cells in self.rows.items():
            yield from ((f"{row}: {column}" if column else row, _computed(cell)) for column, cell in cells.items())

    def lines(self) -> list[str]:
        """Lay out the grid. Where the report's method is unsound, a further column has the sound value."""
        shown: dict[str, dict[str, str]] = {}
        for row, cells in self.rows.items():
            shown[row] = {}
            for column, cell in cells.items():
                value, sound, *_ = _computed(cell)
                shown[row][column] = self._text(value, column)
                if sound is not None:
                    shown[row][f"Sound {column or 'value'}"] = self._text(sound, column)
        used = dict.fromkeys(column for cells in shown.values() for column in cells)
        headings = sorted(used, key=lambda column: column.startswith("Sound"))
        body = [(row, *(cells.get(column, "") for column in headings)) for row, cells in shown.items()]
        return columns([(self.title, *headings), *body], "<>")

    def _text(self, value: float | str, column: str) -> str:
        if isinstance(value, str | int):
            return str(value)
        if column.endswith("df") and math.isfinite(value):
            return fixed(value, 0)
        return fixed(value, 4 if column == "p" else DECIMALS.get(column, self.decimals))


def listing(title: str, figures: Iterable[tuple[str, Entry]], decimals: int = 4) -> Grid:
    """A grid of one column."""
    return Grid(title, {label: {"": figure} for label, figure in figures}, decimals)


def named(stem: str, labels: Iterable[str], figures: Iterable[Entry]) -> list[tuple[str, Entry]]:
    return [(f"{stem}: {label}", figure) for label, figure in zip(labels, figures, strict=True)]


def _computed(cell: Entry) -> Computed:
    return cell if isinstance(cell, Computed) else Computed(cell)
