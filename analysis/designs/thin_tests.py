"""The rule, common to every design, that no test is given on under one degree of freedom."""

from __future__ import annotations

from collections.abc import Sequence

from analysis.designs.results import Analysis, AnovaLine, Cell
from analysis.prose import listed

STATISTICS = ("f", "t", "p")


def is_thin(df: Cell) -> bool:
    """Say whether Satterthwaite's d.f. are too few for a test. An error so poorly known makes any p meaningless."""
    return isinstance(df, float) and 0 < df < 1 - 1e-6


def withdraw_thin_tests(analysis: Analysis) -> None:
    """Blank each such test in the analysis of variance and in the further tables, and name it in a note."""
    named: list[str] = []
    lines = _withdrawn(AnovaLine._fields, analysis.anova, named)
    analysis.anova = list(map(AnovaLine._make, lines))
    analysis.tables = [table._replace(rows=_withdrawn(table.columns, table.rows, named)) for table in analysis.tables]
    if named:
        analysis.notes.append(
            f"There is no test of {listed(list(dict.fromkeys(named)), 8)}: the error has under one degree of freedom."
        )


def _withdrawn(columns: Sequence[str], rows: Sequence[Sequence[Cell]], named: list[str]) -> Sequence[Sequence[Cell]]:
    error = next((columns.index(name) for name in ("error_df", "df") if name in columns), None)
    if error is None or "p" not in columns:
        return rows
    label = next((columns.index(name) for name in ("source", "label") if name in columns), 0)
    kept = list(rows)
    for at, row in enumerate(rows):
        p = row[columns.index("p")]
        if is_thin(row[error]) and isinstance(p, float) and p >= 0:
            named.append(f"{row[label]} ({row[error]:.2g} d.f.)")
            kept[at] = [float("nan") if name in STATISTICS else cell for name, cell in zip(columns, row, strict=True)]
    return kept
