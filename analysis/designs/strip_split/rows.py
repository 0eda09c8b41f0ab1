"""The 22 rows of the analysis of variance, numbered as in the IMSL manual, and their tests.

A term is spelt with L (location), R (block within location), A and B (strips) and C (split plots).
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from analysis.designs.results import AnovaLine
from analysis.designs.strip_split.field import AXES, Field
from analysis.linear import Line, f_test, synthesise

Weights: TypeAlias = Mapping[int, float]  # of the rows' mean squares, in a sum of them

TERMS = {
    1: "L", 2: "R", 3: "A", 4: "LA", 5: "RA", 6: "C", 7: "AC", 8: "LC", 9: "RAC", 10: "LAC", 11: "B",
    12: "LB", 13: "RB", 14: "AB", 15: "LAB", 16: "RAB", 17: "BC", 18: "ABC", 19: "LBC", 20: "LABC", 21: "RABC",
}  # fmt: skip
SPLIT_ERROR, RESIDUAL, TOTAL = 9, 21, 22
# No plot of land is a block's share of C alone, or of B x C, so those terms join the errors of smaller plots.
ROWS = {term: row for row, term in TERMS.items()} | {"RC": SPLIT_ERROR, "RBC": RESIDUAL}
TREATMENT_TERMS = ("A", "B", "C", "AB", "AC", "BC", "ABC")


@dataclass(frozen=True, slots=True)
class Rows:
    """The numbered rows of the analysis of variance. `df` and `ss` have only the rows that the trial has."""

    field: Field
    df: dict[int, int]
    ss: dict[int, float]

    def row(self, term: str) -> int:
        return RESIDUAL if self.field.pooled and ROWS[term] == SPLIT_ERROR else ROWS[term]

    def ms(self, row: int) -> float:
        return self.ss[row] / self.df[row] if self.df[row] else math.nan

    def error_row(self, term: str) -> int:
        """The row that tests a term of the treatments, or for no term the row that holds the grand mean's error."""
        return self.row(("L" if self.field.location else "R") + term)

    def denominator(self, row: int) -> Weights:
        """The sum of mean squares whose expectation is the row's, less the row's own effect. Locations are random."""
        term = TERMS.get(row, "")
        if term.startswith("L"):
            return {self.row("R" + term[1:]): 1}
        if term in TREATMENT_TERMS:
            return {self.error_row(term): 1}
        strip_a: Weights = {16: 1} if self.field.pooled else {16: 1, SPLIT_ERROR: 1, RESIDUAL: -1}
        errors: dict[int, Weights] = {2: {5: 1, 13: 1, 16: -1}, 5: strip_a, 9: {21: 1}, 13: {16: 1}, 16: {21: 1}}
        return errors.get(row, {})

    def combine(self, weights: Weights) -> Line:
        """Add weighted mean squares, with Satterthwaite's degrees of freedom."""
        return synthesise((weight, Line(str(row), self.df[row], self.ss[row])) for row, weight in weights.items())

    def lines(self) -> list[AnovaLine]:
        """All 22. A row that the trial does not have keeps its place, with no figures."""
        return [self._line(row) for row in range(1, TOTAL + 1)]

    def _line(self, row: int) -> AnovaLine:
        source = {RESIDUAL: "residual", TOTAL: "total"}.get(row) or self.field.name(TERMS[row])
        if row not in self.df:
            return AnovaLine(source, math.nan, math.nan, id=row)
        line, error = Line(source, self.df[row], self.ss[row]), self.combine(self.denominator(row))
        test = f_test(line, error)
        ms, error_df = math.nan if row == TOTAL else line.ms, error.df if error.ms > 0 else math.nan
        return AnovaLine(source, line.df, line.ss, ms, test.f, test.p, error.name.replace(" ", ""), error_df, row)


def rows_of(field: Field) -> Rows:
    """Work out each row's degrees of freedom and sum of squares.

    Every block is complete, so the sums of squares are those of means, weighted by their plots, and they add up.
    """
    rows = Rows(field, {}, {})
    counts, blocks = field.block_counts, len(field.values)
    total = float(((field.values - field.values.mean()) ** 2).sum())
    # What is left where the data fit exactly is rounding, and must not become the denominator of a test.
    noise = 1e-28 * float((field.values**2).sum())
    for term in ("", *TREATMENT_TERMS):
        effects = field.values
        for axis, letter in enumerate(AXES, 1):
            means = effects.mean(axis=axis, keepdims=True)
            effects = effects - means if letter in term else means
        effects = effects.reshape(blocks, -1)
        overall = effects.mean(axis=0)
        local = np.add.reduceat(effects, np.cumsum(counts) - counts) / counts[:, None]
        strata = {
            "": (1 if term else 0, blocks * (overall**2).sum()),
            "L": (len(counts) - 1, counts @ ((local - overall) ** 2).sum(axis=1)),
            "R": (blocks - len(counts), ((effects - local[field.sites]) ** 2).sum()),
        }
        for stratum, (df, squares) in strata.items():
            if df:
                row, ss = rows.row(stratum + term), float(squares) * field.values.size / effects.size
                rows.df[row] = rows.df.get(row, 0) + df * math.prod(field.levels(letter) - 1 for letter in term)
                rows.ss[row] = rows.ss.get(row, 0.0) + (ss if ss > noise else 0.0)
    fills = int(field.missing.sum())
    rows.df[RESIDUAL] -= fills
    rows.df[TOTAL], rows.ss[TOTAL] = field.values.size - 1 - fills, total
    return rows
