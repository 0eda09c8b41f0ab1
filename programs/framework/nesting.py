"""The nested classes of a table, sorted as the programs want them and named as the user knows them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from analysis.tables.table import Table

Integers: TypeAlias = NDArray[np.intp]

RESIDUAL, TOTAL = "residual", "total"


def line_names(levels: Sequence[str]) -> list[str]:
    """A name for each level's line, and then the residual's. They are those of `analyze nested`."""
    return [*(f"{name} (level)" if name in (RESIDUAL, TOTAL) else name for name in levels), RESIDUAL]


@dataclass(frozen=True, slots=True)
class Nesting:
    """A table sorted into its nested classes. Depth 0 is the whole table, and depth 1 its outermost level."""

    table: Table  # with the rows of each class together
    starts: list[Integers]  # by depth, the first row of each class

    @classmethod
    def of(cls, table: Table) -> Nesting:
        """Classes follow the natural order of their labels, and the rows of one class stay in the order given."""
        return cls.as_sorted(table.take(np.lexsort([table.factors[name].codes for name in table.roles.levels[::-1]])))

    @classmethod
    def as_sorted(cls, table: Table) -> Nesting:
        opens = np.arange(len(table)) == 0
        starts = [np.flatnonzero(opens)]
        for name in table.roles.levels:
            opens[1:] |= np.diff(table.factors[name].codes) != 0
            starts.append(np.flatnonzero(opens))
        return cls(table, starts)

    @property
    def replicated(self) -> int:
        """The last depth at which some class has several rows. The levels inside it only number the values."""
        return max((depth for depth, starts in enumerate(self.starts) if len(starts) < len(self.table)), default=0)

    def members(self, depth: int) -> Integers:
        """Give the class of each row."""
        return np.repeat(np.arange(len(self.starts[depth])), self.sizes(depth))

    def sizes(self, depth: int) -> Integers:
        return np.diff(self.starts[depth], append=len(self.table))

    def subclasses(self, depth: int) -> Integers:
        """How many classes of the next depth each class holds."""
        inner = self.starts[depth + 1]
        return np.diff(np.searchsorted(inner, self.starts[depth]), append=len(inner))

    def name(self, depth: int, row: int) -> str:
        """Name the class that holds a row, such as "sire S1, dam D2"."""
        factors = (self.table.factors[name] for name in self.table.roles.levels[:depth])
        return ", ".join(f"{factor.name} {factor.labels[factor.codes[row]]}" for factor in factors) or TOTAL
