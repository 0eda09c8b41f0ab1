"""The tables of treatment means, of their differences, and of missing plots."""

from __future__ import annotations

from math import nan, sqrt

import numpy as np

from analysis.blocks import BlockDesign, TreatmentComparison
from analysis.designs.results import Cell, Mean, Means, ResultTable
from analysis.designs.thin_tests import is_thin
from analysis.distributions import t_critical
from analysis.errors import DataError
from analysis.letters import MAX_GROUPED, letters
from analysis.tables.table import Response, Table

MOST_PAIRED = 500  # treatments


def means_table(
    name: str, title: str, design: BlockDesign, comparison: TreatmentComparison, origin: float, alpha: float
) -> Means:
    found = comparison.means
    lower, upper = found.interval(alpha)
    columns = (found.value + origin, found.se, found.df, lower + origin, upper + origin, design.replications)
    rows = zip(found.labels, *(column.tolist() for column in columns), _groups(comparison, alpha), strict=True)
    return Means(name, title, [Mean(*row) for row in rows], 1 - alpha)


def _groups(comparison: TreatmentComparison, alpha: float) -> list[str]:
    """Give letters by the LSD, for which each pair has its own standard error, on the degrees of freedom of F."""
    means, df = comparison.means, comparison.test.error_df
    if means.value.size > MAX_GROUPED or is_thin(df) or not comparison.spread.least > 0:
        return [""] * means.value.size
    differences = np.abs(means.value[:, None] - means.value)
    return letters(means.value, ~(differences >= t_critical(df, alpha) * means.difference_se))


def plain_means(name: str, design: BlockDesign, origin: float) -> Means:
    """The unadjusted means.

    They have no errors here, since they are biased by the blocks in which they happen to fall.
    """
    each = zip(design.treatment.labels, design.unadjusted_means.tolist(), design.replications.tolist(), strict=True)
    return Means(name, "Unadjusted means", [Mean(label, mean + origin, n=count) for label, mean, count in each])


def precision(comparison: TreatmentComparison, mean: float, alpha: float) -> dict[str, Cell]:
    """The test of the means and the errors of their differences, by the names that JSON gives them."""
    test, spread = comparison.test, comparison.spread
    return {
        "f": test.f,
        "df": test.df,
        "error_df": test.error_df,
        "p": test.p,
        "sed": spread.average,
        "least_sed": spread.least,
        "greatest_sed": spread.greatest,
        "lsd": float(t_critical(test.error_df, alpha)) * spread.average,
        "effective_error": comparison.effective_error,
        "cv": 100 * sqrt(comparison.effective_error) / abs(mean) if mean else nan,
    }


def differences(design: BlockDesign, comparison: TreatmentComparison) -> ResultTable:
    treatment = design.treatment
    if treatment.size > MOST_PAIRED:
        raise DataError(f"--pairs takes at most {MOST_PAIRED} treatments, and {treatment.name} has {treatment.size:,}")
    model = comparison.fit or design.model
    functions = (design.mixed if comparison.fit else design.model).mean_functions(treatment)
    rows: list[tuple[Cell, ...]] = []
    for at, first in enumerate(treatment.labels[:-1]):
        found = model.estimate(functions[at] - functions[at + 1 :])
        columns = (column.tolist() for column in (found.value, found.se, found.df, found.t, found.p))
        rows += [(first, *row) for row in zip(treatment.labels[at + 1 :], *columns, strict=True)]
    title = "Differences of means, with no allowance for the number of tests"
    return ResultTable("pairs", title, ("first", "second", "difference", "se", "df", "t", "p"), rows)


def filled_plots(table: Table, response: Response, design: BlockDesign) -> ResultTable:
    gaps = np.flatnonzero(~response.present)
    found = design.model.predict(gaps)
    blocks, treatments = (
        [term.labels[code] for code in term.codes[gaps].tolist()] for term in (design.block, design.treatment)
    )
    values = (found.value + response.origin).tolist()
    rows = list(zip(table.lines[gaps].tolist(), blocks, treatments, values, found.se.tolist(), strict=True))
    columns = ("line", "block", "treatment", "value", "se")
    return ResultTable("filled", "Least-squares values of the missing plots", columns, rows)
