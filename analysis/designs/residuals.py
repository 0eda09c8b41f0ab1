"""The fitted value and the residual of every plot, and the plots that lie too far from the model."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, Integers
from analysis.distributions import t_critical
from analysis.linear import LinearModel
from analysis.linear.functions import row_functions
from analysis.tables.table import Response, Table

ALPHA = 0.05  # the chance that a trial with normal errors has any plot named
MOST_LEVERAGES = 20_000  # with more plots, each is given the mean leverage


@dataclass(frozen=True, eq=False, slots=True)
class Residuals:
    """The residuals of the rows that have a value. Each array has an entry for each of those."""

    table: Table
    rows: Integers  # places in the table
    observed: Floats
    residual: Floats
    # Over its standard error in the fit without the plot, so that a wild value cannot hide itself. NaN if it has none.
    studentized: Floats
    df: float

    @property
    def fitted(self) -> Floats:
        return self.observed - self.residual

    @property
    def lines(self) -> Integers:
        return self.table.lines[self.rows]

    @property
    def limit(self) -> float:
        """The size of studentized residual beyond which a plot is outlying, by Bonferroni's inequality."""
        judged = int((~np.isnan(self.studentized)).sum())
        return float(t_critical(self.df - 1, ALPHA / judged)) if judged else np.nan

    @property
    def outlying(self) -> Integers:
        """The places of the outlying plots in these arrays, the furthest first."""
        sizes = np.abs(self.studentized)
        found = np.flatnonzero(sizes > self.limit)
        return found[np.argsort(-sizes[found], kind="stable")]


def plot_names(table: Table, rows: Integers) -> list[str]:
    """Name rows of a table by their labels, as in "block 2, variety Stork"."""
    return [
        ", ".join(f"{factor.name} {factor.labels[factor.codes[row]]}" for factor in table.factors.values())
        for row in rows.tolist()
    ]


def residuals_of(
    table: Table,
    response: Response,
    residual: Floats,
    df: float,
    leverage: Floats | None = None,
    rows: Integers | None = None,
) -> Residuals:
    """Studentize the residuals of `rows`, which by default are all that have a value.

    Without `leverage` every plot has the same, as in a balanced design. For the conditional residuals of a mixed
    model, `df` is their sum of squares over the residual variance.
    """
    rows = np.flatnonzero(response.present) if rows is None else rows
    centred = response.centred[rows]
    free = np.full(rows.size, df / rows.size) if leverage is None else 1 - leverage
    # What is left where the model fits exactly is rounding.
    residual = np.where((np.abs(residual) > 1e-12 * np.abs(centred).max()) & (free > 1e-9), residual, 0.0)
    squares = float(residual @ residual)
    studentized = np.full(rows.size, np.nan)
    if df >= 2 and squares:
        scaled = residual / np.sqrt(np.where(free > 1e-9, free, np.nan))
        without = np.maximum(squares - scaled**2, 1e-12 * squares) / (df - 1)
        studentized = scaled / np.sqrt(without)
    return Residuals(table, rows, centred + response.origin, residual, studentized, df)


def linear_residuals(table: Table, response: Response, model: LinearModel) -> Residuals:
    """Give the residuals of a model with every effect fixed, whose rows with a value are those of the response."""
    leverage = leverages(model) if model.count <= MOST_LEVERAGES else None
    return residuals_of(table, response, model.residuals, model.residual.df, leverage)


def leverages(model: LinearModel) -> Floats:
    """The weight of each value in its own fitted value."""
    return model.projection.inverse.variances(row_functions(model.terms, np.arange(model.count)))
