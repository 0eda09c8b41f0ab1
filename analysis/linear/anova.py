"""Analysis-of-variance tables: lines, expected mean squares, synthesised errors and F tests."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.arrays import Floats
from analysis.distributions import f_tail
from analysis.errors import DataError


@dataclass(frozen=True, slots=True)
class Line:
    name: str
    df: float  # a whole number, except in a synthesised error
    ss: float

    @property
    def ms(self) -> float:
        """NaN without degrees of freedom."""
        return self.ss / self.df if self.df > 0 else np.nan


@dataclass(frozen=True, slots=True)
class FTest:
    """An F ratio with its degrees of freedom.

    `f` and `p` are NaN where there is no test: no degrees of freedom, or an error that is not positive.
    """

    name: str
    f: float
    df: float
    error_df: float

    @property
    def p(self) -> float:
        return f_tail(self.f, self.df, self.error_df)


def sum_of_squares_line(name: str, df: int, ss: float, total: float) -> Line:
    """A line whose sum of squares is 0 if it is no more than the rounding of an exact fit."""
    return Line(name, df, ss if df and ss > 1e-27 * total else 0.0)


def f_test(line: Line, error: Line) -> FTest:
    return FTest(line.name, line.ms / error.ms if error.ms > 0 else np.nan, line.df, error.df)


def synthesise(parts: Iterable[tuple[float, Line]]) -> Line:
    """The sum of multiples of mean squares, as a line with Satterthwaite's d.f. and a name like `a + 0.5 b - c`.

    Its `ms` may be negative. It has no d.f., and so no `ms`, if a part has none or if the parts cancel.
    """
    used = [(float(weight), line) for weight, line in parts if weight]
    name = " ".join(f"{'-+'[weight > 0]} {_multiple(abs(weight))}{line.name}" for weight, line in used)
    name = name.removeprefix("+ ")
    if not used or not all(line.df > 0 for _, line in used):
        return Line(name, 0, 0.0)
    ms = sum(weight * line.ms for weight, line in used)
    if len(used) == 1:
        df = used[0][1].df
    else:
        df = 1 / sum((weight * line.ms / ms) ** 2 / line.df for weight, line in used) if ms else 0
    return Line(name, df, ms * df)


def _multiple(weight: float) -> str:
    return "" if abs(weight - 1) < 1e-9 else f"{weight:.4g} "


@dataclass(frozen=True, eq=False)
class Anova:
    """A line for each term and, last, the residual. Index it by a term's name."""

    lines: tuple[Line, ...]
    _coefficients: Floats | Callable[[], Floats]  # with many terms they cost far more than the lines

    @cached_property
    def coefficients(self) -> Floats:
        """Were term j random, its variance would enter the expected mean square of line i times entry [i, j].

        This is the unrestricted model. If j is fixed, an entry that is not 0 says that its effects enter. A line
        without d.f. has NaN.
        """
        return self._coefficients() if callable(self._coefficients) else self._coefficients

    def __getitem__(self, name: str) -> Line:
        return self.lines[self._place(name)]

    def ems(self, line: str, component: str) -> float:
        return float(self.coefficients[self._place(line), self._place(component)])

    def error(self, name: str, random: Collection[str] = ()) -> Line:
        """The sum of random lines whose expectation is that of line `name` less the term's own part.

        It has no d.f. if there is no such sum.
        """
        place, last = self._place(name), len(self.lines) - 1
        components = sorted({*map(self._place, random), last} - {place})
        usable = [line for line in components if self.lines[line].df > 0]
        if not self.lines[place].df or not usable:
            return synthesise([])
        wanted = self.coefficients[place, components]
        offered = self.coefficients[np.ix_(usable, components)]
        unit = np.where(offered.any(axis=0), offered.max(axis=0), 1)
        weights = np.linalg.lstsq((offered / unit).T, wanted / unit)[0]
        weights = np.where(np.abs(weights - weights.round()) < 1e-10, weights.round(), weights)
        if not np.allclose(weights @ offered / unit, wanted / unit, rtol=1e-8, atol=1e-8):
            return synthesise([])
        return synthesise(zip(weights.tolist(), (self.lines[line] for line in usable), strict=True))

    def test(self, name: str, random: Collection[str] = ()) -> FTest:
        """The F or quasi-F test of a line: against the residual, unless the `random` terms call for another error."""
        return f_test(self[name], self.error(name, random))

    def _place(self, name: str) -> int:
        names = [line.name for line in self.lines]
        if name not in names:
            raise DataError(f"the table has no line {name!r}; it has {', '.join(names)}")
        return names.index(name)
