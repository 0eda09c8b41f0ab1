"""The residuals of the smallest plots, whose sum of squares is row 21."""

from __future__ import annotations

import numpy as np

from analysis.designs.residuals import Residuals, residuals_of
from analysis.designs.strip_split.rows import RESIDUAL, Rows
from analysis.tables.table import Response, Table


def plot_residuals(table: Table, response: Response, rows: Rows) -> Residuals:
    """Sweep out every other row. The leverages are those of the complete trial, scaled for its missing plots."""
    field = rows.field
    residual = field.values - field.values.mean(axis=3, keepdims=True)
    if not field.pooled:
        residual -= residual.mean(axis=2, keepdims=True)
    counts = field.block_counts
    by_site = np.add.reduceat(residual, np.cumsum(counts) - counts) / counts[:, None, None, None]
    residual -= by_site[field.sites]
    free = (1 - 1 / counts[field.sites])[np.unravel_index(field.places, residual.shape)[0]]
    df = rows.df[RESIDUAL]
    return residuals_of(table, response, residual.ravel()[field.places], df, 1 - free * df / free.sum())
