"""Entries in order of merit, and each one against a check."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats, Integers
from analysis.designs.augmented.trial import Trial
from analysis.designs.results import Cell, Mean, ResultTable
from analysis.errors import DataError
from analysis.linear import Estimates, Functions
from analysis.prose import listed

COLUMNS = ("rank", "label", "kind", "mean", "blup", "difference", "sed", "df", "p", "checks_beaten")


class Basis(NamedTuple):
    """What a ranking rests on. The functions and the arrays have a place for each entry."""

    functions: Functions
    estimate: Callable[[Functions], Estimates]
    blups: Floats
    tie_breaks: Floats


class Ranking:
    """Entries whose means are not estimable come last, and have no rank."""

    def __init__(self, trial: Trial, basis: Basis, against: int | None, lower_is_better: bool) -> None:
        self.trial, self.basis = trial, basis
        self.means = basis.estimate(basis.functions)
        sign = -1 if lower_is_better else 1
        # Means that are equal but for rounding are tied.
        step = 1e-10 * float(np.ptp(trial.values)) or 1.0
        self.merit = np.round(sign * self.means.value / step)
        self.order: Integers = np.lexsort((-sign * basis.tie_breaks, -self.merit))
        self.best_check = int(self.order[trial.is_check[self.order]][0])
        self.against = self.best_check if against is None else against

    def summary(self) -> dict[str, Cell]:
        if np.isnan(self.merit[self.best_check]):
            return {}
        labels = self.trial.entry.labels
        better = int((self.merit > self.merit[self.best_check]).sum())
        return {
            "best_check": labels[self.best_check],
            "new_beating_every_check": better,
            "against": labels[self.against],
        }

    def table(self) -> ResultTable:
        trial, basis, merit = self.trial, self.basis, self.merit
        differences = basis.estimate(basis.functions - basis.functions[self.against])
        figures = np.column_stack([differences.value, differences.se, differences.df, differences.p])
        figures[self.against] = np.nan
        figures = np.column_stack([self.means.value + trial.origin, basis.blups, figures])
        ranks = (np.searchsorted(-merit[self.order], -merit) + 1).tolist()
        beaten = np.searchsorted(np.sort(merit[trial.checks]), merit).tolist()
        rows: list[tuple[Cell, ...]] = []
        for at in self.order.tolist():
            rank, checks = (ranks[at], beaten[at]) if self.means.estimable[at] else (None, None)
            rows.append((rank, trial.entry.labels[at], _kind(trial.is_check[at]), *figures[at].tolist(), checks))
        title = f"Entries in order of merit, and their differences from the check {trial.entry.labels[self.against]}"
        return ResultTable("ranking", title, COLUMNS, rows)


def check_named(trial: Trial, label: str) -> int:
    """The place among the entries of the check that the user typed."""
    column = trial.table.factors[trial.table.roles.treatment]
    checks = listed([column.labels[code] for code in trial.checks])
    refusal = DataError(f"--against {label} is not a check that has values; those are: {checks}")
    try:
        code = column.code(label)
    except DataError:
        raise refusal from None
    if not trial.is_check[code]:
        raise refusal
    return code


def entry_means(trial: Trial, found: Estimates, alpha: float, order: Iterable[int]) -> list[Mean]:
    figures = _figures(trial, found, alpha)
    labels, plots = trial.entry.labels, trial.plots.tolist()
    return [Mean(labels[at], *figures[at], plots[at], "", _kind(trial.is_check[at])) for at in order]


def group_means(trial: Trial, found: Estimates, alpha: float) -> list[Mean]:
    rows = zip(trial.group.labels, _figures(trial, found, alpha), np.bincount(trial.group.codes).tolist(), strict=True)
    return [
        Mean(label, *figures, plots, "", _kind(at < trial.checks.size))
        for at, (label, figures, plots) in enumerate(rows)
    ]


def _figures(trial: Trial, found: Estimates, alpha: float) -> list[tuple[float, float, float, float, float]]:
    lower, upper = found.interval(alpha)
    columns = (found.value + trial.origin, found.se, found.df, lower + trial.origin, upper + trial.origin)
    return list(zip(*(column.tolist() for column in columns), strict=True))


def _kind(is_check: bool) -> str:
    return "check" if is_check else "new"
