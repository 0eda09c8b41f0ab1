"""An augmented trial as the terms of its models. Only the plots that have a value enter."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from analysis.designs.augmented.trends import TREND_NAME, trend_terms
from analysis.errors import DataError
from analysis.linear import INTERCEPT, RESIDUAL, Term, factor
from analysis.linear.model import check_magnitude
from analysis.prose import listed
from analysis.tables.table import Factor, Response, Table

NEW, GROUP, KIND, INTRABLOCK = "new", "group", "kind", "intrablock"
# The analysis has lines and tables of these names, whatever the user's columns are called.
RESERVED = (NEW, GROUP, KIND, INTRABLOCK, INTERCEPT, RESIDUAL, "total")


class Trial:
    """The terms of an augmented trial.

    `entry` has every treatment; `kind` parts checks from new entries; `group` has each check and, last, one level for
    all the new entries; `new` is `entry` with no effect on the plots of checks.

    `blocks` (replicates, then blocks) and `lines` (rows, columns) have only the terms with degrees of freedom.
    """

    def __init__(self, table: Table, response: Response, trend: Sequence[str] = ()) -> None:
        roles = table.roles
        if not (roles.block or roles.replicate or roles.row or roles.column):
            raise DataError("an augmented design needs its layout: give --block, or --row and --column")
        check_magnitude(response.centred)
        self.table = table.take(response.present)
        self.values, self.origin = response.centred[response.present], response.origin
        self.missing = len(table) - len(self.table)
        self.notes: list[str] = []

        sown = table.factors[roles.treatment]
        checks = {sown.labels[sown.code(label)] for label in roles.checks}
        self.entry = self._term(roles.treatment)
        self.is_check = np.array([label in checks for label in self.entry.labels])
        self.checks, self.newcomers = np.flatnonzero(self.is_check), np.flatnonzero(~self.is_check)
        self.plots = np.bincount(self.entry.codes)
        self._check_entries(sown, response.name)
        on_check = self.is_check[self.entry.codes]
        self.kind = factor(KIND, ~on_check)
        names = [self.entry.labels[code] for code in self.checks]
        self.groups = np.where(self.is_check, np.cumsum(self.is_check) - 1, len(names))  # of each entry
        self.group = _labelled(GROUP, self.groups[self.entry.codes], [*names, "new entries" if NEW in names else NEW])
        self.new = self.entry.only(~on_check).named(NEW)

        self.blocks = self._blocks()
        self.lines = self._lines()
        row, column = (self.table.factors.get(name) for name in (roles.row, roles.column))
        self.trends = trend_terms(trend, row, column, self.notes)

    @property
    def layout(self) -> list[Term]:
        return [*self.blocks, *self.lines]

    @property
    def fixed_layout(self) -> list[Term]:
        """The layout's terms for the model in which every effect is fixed.

        Where every effect is fixed, trends stand in the place of rows and columns, which would absorb them.
        """
        return [*self.blocks, *(self.trends or self.lines)]

    @property
    def random(self) -> list[Term]:
        """The terms that are random. A lone new entry has no variance: it is its own group."""
        return [*self.layout, self.new] if self.newcomers.size > 1 else self.layout

    def _term(self, column: str) -> Term:
        given = self.table.factors[column]
        name = f"{column} (column)" if column in RESERVED or TREND_NAME.fullmatch(column) else column
        return _labelled(name, given.codes, given.labels)

    def _check_entries(self, sown: Factor, response: str) -> None:
        if not self.checks.size:
            raise DataError(f"{self.table.name}: no check has a value of {response!r}")
        if not self.newcomers.size:
            raise DataError(
                f"{self.table.name}: no new entry has a value of {response!r}; for checks alone, use `analyze blocks`"
            )
        present = set(self.entry.labels)
        if lost := [label for label in sown.labels if label not in present]:
            self.notes.append(f"Entries with no value are left out: {listed(lost)}.")
        if self.missing:
            plots = "1 plot has" if self.missing == 1 else f"{self.missing:,} plots have"
            self.notes.append(f"{plots} no value. The analysis is exact for the others, and nothing is filled in.")
        like_checks = ~self.is_check & (self.plots >= max(self.plots[self.checks].min(), 2))
        if like_checks.any():
            labels = listed([self.entry.labels[code] for code in np.flatnonzero(like_checks)], 10)
            self.notes.append(f"These are taken as new entries, though they have as many plots as a check: {labels}.")

    def _blocks(self) -> list[Term]:
        roles = self.table.roles
        terms: list[Term] = []
        for column in filter(None, (roles.replicate, roles.block)):
            self._keep(terms, self._term(column), terms[-1] if terms else None)
        return terms

    def _lines(self) -> list[Term]:
        roles = self.table.roles
        given = [self._term(column) for column in (roles.row, roles.column) if column]
        outer = self._numbered_within(*given) if len(given) == 2 else None
        terms: list[Term] = []
        for term in given:
            self._keep(terms, term, outer)
        return terms

    def _keep(self, terms: list[Term], term: Term, outer: Term | None) -> None:
        nested = term.within(outer) if outer else term
        if nested.size > (outer.size if outer else 1):
            terms.append(nested)
        else:
            where = f" in each {outer.name}" if outer else ""
            self.notes.append(f"There is only one {term.name}{where}, so it is left out of the model.")

    def _numbered_within(self, row: Term, column: Term) -> Term | None:
        """The replicate or block in which the numbering of rows and columns starts again, if it does."""
        places = row * column
        if places.size == len(self.table):
            return None
        for outer in self.blocks:
            places = outer * places
            if places.size == len(self.table):
                self.notes.append(f"Positions recur, so each {outer.name} is taken to have its own rows and columns.")
                return outer
        first, second = np.flatnonzero(places.codes == np.bincount(places.codes).argmax())[:2].tolist()
        place = ", ".join(f"{term.name} {term.labels[term.codes[first]]}" for term in (row, column))
        raise DataError(
            f"{self.table.where(second)}: the plot at {place} has a value at {self.table.unit} "
            f"{self.table.lines[first]} too; correct the labels, or give --replicate if the numbering starts again"
        )


def _labelled(name: str, codes: ArrayLike, labels: Sequence[str]) -> Term:
    return replace(factor(name, codes), labels=tuple(labels))
