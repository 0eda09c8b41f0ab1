"""The tables of an analysis that list its outlying plots, and the residuals of all its plots."""

from __future__ import annotations

import numpy as np

from analysis.arrays import Integers
from analysis.designs.residuals import ALPHA, Residuals, plot_names
from analysis.designs.results import Analysis, Cell, ResultTable
from analysis.prose import listed

MOST_NAMED = 10  # in the note
COLUMNS = ("line", "plot", "observed", "fitted", "residual", "studentized")


def add_residual_tables(analysis: Analysis, wanted: bool) -> None:
    """Name the outlying plots, and list every plot's residual if that is `wanted`."""
    found = analysis.residuals
    if found is None:
        return
    analysis.lead = analysis.leading()
    if wanted:
        analysis.lead.append("residuals")
    if (outlying := found.outlying).size:
        title = f"Outlying plots, with a studentized residual beyond {found.limit:.2f}"
        analysis.tables.append(ResultTable("outliers", title, COLUMNS, _rows(found, outlying)))
        analysis.lead.append("outliers")
        named = listed([f"{found.table.unit} {line}" for line in found.lines[outlying].tolist()], MOST_NAMED)
        analysis.notes.append(
            f"Outlying, at {ALPHA:.0%} for the whole trial: {named}. Check the records; no value has been left out."
        )
    if wanted:
        analysis.tables.append(residual_table(found))


def residual_table(found: Residuals) -> ResultTable:
    rows = _rows(found, np.arange(found.rows.size))
    return ResultTable("residuals", "Fitted values and residuals", COLUMNS, rows)


def _rows(found: Residuals, places: Integers) -> list[tuple[Cell, ...]]:
    figures = (found.observed, found.fitted, found.residual, found.studentized)
    plots = plot_names(found.table, found.rows[places])
    return list(zip(found.lines[places].tolist(), plots, *(each[places].tolist() for each in figures), strict=True))
