"""The manual's words for the rows and tables, and its way of grouping means."""

from __future__ import annotations

from typing import NamedTuple

from analysis.designs.strip_split.means import MeansComparison, cell_labels, lsd_groups
from analysis.designs.strip_split.rows import Rows

ALPHA = 0.05
ROW_LABELS = (
    "Location",
    "Blocks",
    "Strip-Plot A",
    "Location x A",
    "Strip-Plot A Error",
    "Split-Plot",
    "Split-Plot x A",
    "Location x Split-Plot",
    "Split-Plot Error",
    "Location x Split-Plot x A",
    "Strip-Plot B",
    "Location x B",
    "Strip-Plot B Error",
    "A x B",
    "Location x A x B",
    "A x B Error",
    "Split-Plot x B",
    "Split-Plot x A x B",
    "Location x Split-Plot x B",
    "Location x Split-Plot x A x B",
    "Split-Plot x A x B Error",
    "Corrected Total",
)
CV_LABELS = {"cv_strip_a": "CV A", "cv_strip_b": "CV B", "cv_split": "CV split"}


class Printed(NamedTuple):
    """A table of means, with the comparison whose standard error is printed under it."""

    title: str
    comparison: MeansComparison
    decimals: int = 2


TABLES = (
    Printed("means A x B x split", MeansComparison(9, "ABC", "C"), 4),
    Printed("means A", MeansComparison(0, "A", "A")),
    Printed("means B", MeansComparison(1, "B", "B")),
    Printed("means split", MeansComparison(2, "C", "C")),
    Printed("means A x split", MeansComparison(3, "AC", "A")),
    Printed("means A x B", MeansComparison(4, "AB", "A")),
    Printed("means B x split", MeansComparison(5, "BC", "B")),
)


def labels(rows: Rows, table: str) -> list[str]:
    return [",".join(cell) for cell in cell_labels(rows.field, table)]


def starred(rows: Rows, table: str, manual: bool = True) -> list[list[int]]:
    """The groups that get a column of stars. A mean that differs from all the others gets none."""
    return [group for group in lsd_groups(rows, table, ALPHA, manual) or [] if len(group) > 1]
