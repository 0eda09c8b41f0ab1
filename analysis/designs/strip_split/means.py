"""The tables of means, the standard errors of their differences, and their LSD groups."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from analysis.designs.results import Mean, Means
from analysis.designs.strip_split.field import AXES, Field, Floats
from analysis.designs.strip_split.rows import Rows
from analysis.distributions import t_critical
from analysis.letters import MAX_GROUPED, cliques, group_letters


class MeansComparison(NamedTuple):
    """The difference of two means in one table."""

    element: int | None  # of the manual's ten standard errors
    table: str  # its factors
    differing: str  # those at whose levels the two means differ


# The manual has one figure, element 9, for any two treatments; they need one for each way in which they can differ.
COMPARISONS = (
    *(MeansComparison(element, letter, letter) for element, letter in enumerate(AXES)),
    MeansComparison(3, "AC", "A"),
    MeansComparison(4, "AB", "A"),
    MeansComparison(5, "BC", "B"),
    MeansComparison(6, "AB", "B"),
    MeansComparison(7, "AC", "C"),
    MeansComparison(8, "BC", "C"),
    *(MeansComparison(9, "ABC", differing) for differing in ("C", "B", "A", "BC", "AC", "AB", "ABC")),
    *(MeansComparison(None, table, table) for table in ("AB", "AC", "BC")),
)


class StandardError(NamedTuple):
    se: float
    df: float

    def margin(self, alpha: float) -> float:
        """Half the confidence interval; for a difference, the least that is significant."""
        return float(t_critical(self.df, alpha)) * self.se


def textbook_error(rows: Rows, table: str, differing: str | None = None) -> StandardError:
    """The error of the difference of two means in a table, or with no `differing` of one mean.

    The contrast is parted into the factorial terms of the table, and each part takes the error that tests its term.
    """
    field = rows.field
    weights: defaultdict[int, float] = defaultdict(float)
    for term in _parts(table):
        share = math.prod(field.levels(letter) - 1 for letter in term)
        if differing is not None:
            shared = math.prod(-1 if letter in differing else field.levels(letter) - 1 for letter in term)
            share = 2 * (share - shared)
        if share:
            weights[rows.error_row(term)] += share / field.values.size
    variance = rows.combine(weights)
    return StandardError(math.sqrt(variance.ms), variance.df)


def manual_error(rows: Rows, table: str) -> StandardError:
    """The IMSL manual's: whatever differs, it takes only the error that tests the table's highest interaction."""
    plots = rows.field.values.size / math.prod(map(rows.field.levels, table))
    variance = rows.combine({rows.error_row(table): 2 / plots})
    return StandardError(math.sqrt(variance.ms), variance.df)


def described(field: Field, comparison: MeansComparison) -> str:
    differing = " and ".join(field.name(letter) for letter in comparison.differing)
    same = " and ".join(field.name(letter) for letter in comparison.table if letter not in comparison.differing)
    return f"{differing} at one {same}" if same else differing + (" together" if len(comparison.table) > 1 else "")


def cell_means(field: Field, table: str) -> Floats:
    """Less the origin, with the last factor changing fastest."""
    return np.ravel(field.values.mean(axis=_other_axes(table)))


def cell_labels(field: Field, table: str) -> list[tuple[str, ...]]:
    return list(product(*(field.factors[AXES.index(letter)].labels for letter in table)))


def lsd_groups(rows: Rows, table: str, alpha: float, manual: bool) -> list[list[int]] | None:
    """Groups such that two means share one just when they do not differ significantly; all in rising order.

    Under a single LSD they are the longest runs whose range is below it. None if there is no test or are too many.
    """
    means = cell_means(rows.field, table)
    if means.size > MAX_GROUPED:
        return None
    order = np.argsort(means, kind="stable")
    levels = np.unravel_index(order, [rows.field.levels(letter) for letter in table])
    differs = {letter: at[:, None] != at for letter, at in zip(table, levels, strict=True)}
    lsd = np.full((means.size, means.size), np.inf)
    for differing in list(_parts(table))[1:]:
        error = manual_error(rows, table) if manual else textbook_error(rows, table, differing)
        if not error.se > 0:
            return None
        lsd[np.all([differs[letter] == (letter in differing) for letter in table], axis=0)] = error.margin(alpha)
    return [order[group].tolist() for group in cliques(np.abs(means[order, None] - means[order]) < lsd)]


def means_table(rows: Rows, table: str, alpha: float, manual: bool) -> Means:
    field = rows.field
    error = textbook_error(rows, table)
    margin = error.margin(alpha)
    means = (cell_means(field, table) + field.origin).tolist()
    counts = np.ravel((~field.missing).sum(axis=_other_axes(table))).tolist()
    letters = group_letters(lsd_groups(rows, table, alpha, manual) or [], len(means))
    found = [
        Mean(":".join(labels), mean, error.se, error.df, mean - margin, mean + margin, count, group)
        for labels, mean, count, group in zip(cell_labels(field, table), means, counts, letters, strict=True)
    ]
    name, factors = field.name(table), tuple(map(field.name, table))
    return Means(name, f"Means of {name}", found, 1 - alpha, factors, cell_labels(field, table))


def _parts(table: str) -> Iterator[str]:
    return ("".join(letters) for size in range(len(table) + 1) for letters in combinations(table, size))


def _other_axes(table: str) -> tuple[int, ...]:
    return (0, *(axis for axis, letter in enumerate(AXES, 1) if letter not in table))
