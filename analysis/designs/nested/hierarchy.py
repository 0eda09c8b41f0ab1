"""A nested table and the part of it that can be modelled: the lines that have degrees of freedom."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from analysis.errors import DataError
from analysis.linear import RESIDUAL, Anova, Line
from analysis.linear.model import check_magnitude
from analysis.mixed.tree import NestedModel, nested_lines
from analysis.nested import nested_anova
from analysis.tables.table import Response, Table

MOST_LEVELS = 100


class Hierarchy:
    """A level with no d.f. has just the classes of the level outside it, and is left out of the model.

    If the residual has no d.f., the innermost level that has some takes its place.
    """

    def __init__(self, table: Table, response: Response) -> None:
        if len(table.roles.levels) > MOST_LEVELS:
            raise DataError(f"there are {len(table.roles.levels)} levels, and the limit is {MOST_LEVELS}")
        check_magnitude(response.centred)
        self.origin = response.origin
        self.factors = [table.factors[name] for name in table.roles.levels]
        # The table's own last lines keep their names, whatever the user's columns are called.
        self.names = [f"{name} (level)" if name in (RESIDUAL, "total") else name for name in table.roles.levels]
        self.whole = nested_anova(response.centred, [factor.codes for factor in self.factors])
        self.lines = nested_lines(self.whole, self.names)
        filled = np.flatnonzero(self.whole.df).tolist()
        if not filled:
            raise DataError(f"{response.name} has only one value, so there is no variation to analyse")
        self.modelled = filled[:-1]  # the places of the model's levels among all
        self.anova = Anova(tuple(self.lines[at] for at in filled), self.whole.coefficients[np.ix_(filled, filled)])
        self.reduced = self.whole
        if len(filled) < len(self.lines):
            self.reduced = nested_anova(response.centred, [self.factors[at].codes for at in self.modelled])
        self.model = NestedModel(self.reduced, [self.names[at] for at in self.modelled])

    def error(self, line: Line) -> Line:
        """The denominator of the line's F; it has no d.f. if there is none."""
        if not line.df or line is self.anova.lines[-1]:
            return replace(line, name="", df=0)
        return self.anova.error(line.name, [other.name for other in self.anova.lines])

    def labels(self, level: int) -> list[str]:
        """Label the classes of one of the model's levels, each after the labels of the classes that hold it."""
        rows = self.reduced.classes[level + 1].first
        factors = self.factors[: self.modelled[level] + 1]
        columns = [[factor.labels[code] for code in factor.codes[rows].tolist()] for factor in factors]
        return [" / ".join(path) for path in zip(*columns, strict=True)]

    def notes(self) -> list[str]:
        notes = []
        outer = ""
        for line in self.lines[:-1]:
            if line.df:
                outer = line.name
            elif outer:
                notes.append(
                    f"Each {outer} holds only one {line.name}, so {line.name} has no degrees of freedom and no test: "
                    f"any variance that it has is counted in that of {outer}."
                )
            else:
                notes.append(f"There is only one {line.name}, so it has no degrees of freedom, test or variance.")
        if not self.lines[-1].df:
            notes.append(
                f"Each {outer} has only one value, so there are no degrees of freedom for error and {outer} cannot be "
                "tested. Its variance cannot be told from the residual's, and the two are given together as residual."
            )
        return notes
