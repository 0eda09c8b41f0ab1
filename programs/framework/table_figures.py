"""The figures of a user's table itself, against which a run's checks are held.

A cross-check reads the deck or tape that was punched, so a fault in punching would change the machine's figure and the
modern one alike. The figures here come straight from the table, and share no sorting, coding or labelling with it.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from decimal import MAX_PREC, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from functools import cached_property
from typing import TypeAlias

import numpy as np

from analysis.arrays import Floats
from analysis.nested import NestedAnova, nested_anova
from analysis.tables.table import Response, Table
from programs.framework.checks import Check
from programs.framework.nesting import TOTAL, line_names
from programs.framework.punching import TableFigure

Label: TypeAlias = tuple[str, str]  # a source and a quantity

# Two analyses of the same values may differ in binary by this share of the quantities behind a figure.
ROUNDING = 1e-11

_EXACT = Context(prec=MAX_PREC)


def centred_values(response: Response, rounded_to: int | None) -> tuple[Floats, float]:
    """Give the values, rounded to so many decimals, as differences from an origin. A missing value is NaN."""
    if rounded_to is None:
        return response.centred, response.origin
    step = Decimal(f"1e{-rounded_to}")
    exact = [response.exact(row).quantize(step, ROUND_HALF_EVEN, _EXACT) for row in range(len(response.scaled))]
    origin = exact[int(response.present.argmax())]
    centred = np.array([float(_EXACT.subtract(value, origin)) for value in exact])
    return np.where(response.present, centred, np.nan), float(origin)


def _cut_logarithms(response: Response, rounded_to: int | None, decimals: int) -> Floats:
    """Give each value's common logarithm, cut to so many decimals."""
    logarithms = np.full(len(response.scaled), np.nan)
    for row in np.flatnonzero(response.present).tolist():
        value = response.exact(row)
        if rounded_to is not None:
            value = value.quantize(Decimal(f"1e{-rounded_to}"), ROUND_HALF_EVEN, _EXACT)
        logarithms[row] = value.log10(Context(prec=40)).quantize(Decimal(f"1e{-decimals}"), ROUND_FLOOR)
    return logarithms


class NestedFigures:
    """The nested analysis of one response, under the names that the checks have in the table's labels.

    With `log_decimals` it is the analysis of the common logarithms, cut to so many decimals.
    """

    def __init__(
        self, table: Table, response: str, rounded_to: int | None = None, log_decimals: int | None = None
    ) -> None:
        self._table, self._response = table, table.responses[response]
        self._rounded_to, self._log_decimals = rounded_to, log_decimals

    def figure(self, check: Check) -> TableFigure | None:
        label = check.source, check.quantity
        return self.lines.get(label) or self._classes.get(label)

    @cached_property
    def lines(self) -> dict[Label, TableFigure]:
        """The table of analysis of variance. As in the old programs, a line with no degrees of freedom is zeros."""
        anova, origin = self._analysis
        names = line_names(self._table.roles.levels)
        rounding = ROUNDING * anova.total_ss
        found = {}
        for at, (name, df, ss) in enumerate(zip(names, anova.df.tolist(), anova.ss.tolist(), strict=True)):
            found[name, "df"] = found[name, "coefficient df"] = TableFigure(df)
            found[name, "ss"] = TableFigure(ss, rounding)
            found[name, "ms"] = TableFigure(ss / max(df, 1), rounding)
            for component, coefficient in zip(names[at:], anova.coefficients[at, at:].tolist(), strict=True):
                found[name, f"coefficient {component}"] = TableFigure(coefficient if df else 0, ROUNDING * anova.count)
        mean = anova.mean + origin
        raw = anova.total_ss + anova.count * mean**2
        found[TOTAL, "df"] = TableFigure(anova.count - 1)
        found[TOTAL, "ss"] = TableFigure(anova.total_ss, rounding)
        found[TOTAL, "mean"] = TableFigure(mean, self._mean_rounding)
        found[TOTAL, "raw ss"] = TableFigure(raw, ROUNDING * raw)
        return found

    @cached_property
    def _analysis(self) -> tuple[NestedAnova, float]:
        if self._log_decimals is None:
            values, origin = centred_values(self._response, self._rounded_to)
        else:
            values, origin = _cut_logarithms(self._response, self._rounded_to, self._log_decimals), 0.0
        return nested_anova(values, [self._table.factors[name].codes for name in self._table.roles.levels]), origin

    @cached_property
    def _mean_rounding(self) -> float:
        anova, origin = self._analysis
        return ROUNDING * (math.sqrt(anova.total_ss) + abs(anova.mean)) + 16 * math.ulp(origin)

    @cached_property
    def _classes(self) -> dict[Label, TableFigure]:
        return dict(self._class_figures())

    def _class_figures(self) -> Iterator[tuple[Label, TableFigure]]:
        anova, origin = self._analysis
        factors = [self._table.factors[name] for name in self._table.roles.levels]
        rounding = ROUNDING * anova.total_ss
        for depth, classes in enumerate(anova.classes[1:], 1):
            columns = (classes.first, classes.count, classes.mean, classes.ss)
            for row, count, mean, ss in zip(*(column.tolist() for column in columns), strict=True):
                name = ", ".join(f"{factor.name} {factor.labels[factor.codes[row]]}" for factor in factors[:depth])
                for source in (name, f"within {name}"):
                    yield (source, "mean"), TableFigure(mean + origin, self._mean_rounding)
                    yield (source, "df"), TableFigure(count - 1)
                    yield (source, "ss"), TableFigure(ss, rounding)
                    yield (source, "ms"), TableFigure(ss / max(count - 1, 1), rounding)
