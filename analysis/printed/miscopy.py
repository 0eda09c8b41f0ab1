"""Search for one observation which, had it been copied otherwise, would give every figure of a printed table.

If one value changes by d, a sum of squares y'Py changes by 2 d (Py)[i] + d^2 P[i, i]. So each printed line is a
quadratic equation in d, and these are solved for every row at once. What they suggest is then analysed afresh.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from analysis.designs.model.formula import Names
from analysis.designs.residuals import MOST_LEVERAGES, leverages
from analysis.linear import RESIDUAL
from analysis.printed.lines import PrintedLine
from analysis.printed.squares import MEAN, TOTAL
from analysis.printed.verdicts import Trial, try_kind

MOST_TRIED = 12  # rows, each of which is analysed afresh
ROOM = 6  # half units of the last digit, for a table that was worked by hand
STEPS = 5


class Miscopy(NamedTuple):
    row: int  # among the values analysed
    change: float  # from the value in the data to that which the table was made from


class Equation(NamedTuple):
    """A printed figure as the ratio of two quadratics, each with a column of coefficients for every row."""

    above: Floats
    below: Floats
    printed: float
    half_unit: float
    wrong: bool

    def misfit(self, change: Floats) -> Floats:
        """In half units of the last digit."""
        above, below = (each[0] + change * (each[1] + change * each[2]) for each in (self.above, self.below))
        return np.asarray((above / below - self.printed) / self.half_unit)


def miscopies(trial: Trial, decimals: int) -> list[Miscopy]:
    """Find the changes of one value that leave no mismatch. `decimals` are those of the data."""
    counts = [line.findings["df"] for line in trial.lines if "df" in line.findings]
    if trial.kind.filled or trial.squares.values.size > MOST_LEVERAGES or not all(each.ok for each in counts):
        return []
    equations = list(_equations(trial))
    # One wrong line is a slip, and any value could be changed to account for it.
    if sum(equation.wrong for equation in equations) < 2:
        return []
    with np.errstate(all="ignore"):
        suggested = sorted(_suggestions(equations, decimals))
    found = {}
    for _, _, row, change in suggested[:MOST_TRIED]:
        if row not in found and not try_kind(trial.lines, trial.squares.changed(row, change), trial.kind).mismatches:
            found[row] = Miscopy(row, change)
    return list(found.values())


def _suggestions(equations: Sequence[Equation], decimals: int) -> Iterator[tuple[int, float, int, float]]:
    """Give each likely change: the further decimals that it needs, its misfit, its row and its size."""
    nothing = np.zeros(equations[0].above.shape[1])
    lead = max(equations, key=lambda equation: abs(equation.misfit(nothing)[0]))
    c, b, a = lead.above - lead.printed * lead.below
    root = np.sqrt(np.maximum(b * b - 4 * a * c, 0))
    for change in ((-b - root) / (2 * a), (-b + root) / (2 * a)):
        for _ in range(STEPS):  # of Gauss and Newton, towards the least squares of the misfits
            step = 1e-6 * np.abs(change)
            misfits = np.array([equation.misfit(change) for equation in equations])
            slopes = (np.array([equation.misfit(change + step) for equation in equations]) - misfits) / step
            change = change - (slopes * misfits).sum(axis=0) / (slopes**2).sum(axis=0)
        for further in range(3):  # a slipped decimal point gives a value more decimals than the others have
            rounded = np.round(change, decimals + further)
            worst = np.abs([equation.misfit(rounded) for equation in equations]).max(axis=0)
            for row in np.flatnonzero(worst <= ROOM).tolist():
                yield further, float(worst[row]), row, float(rounded[row])


def _equations(trial: Trial) -> Iterator[Equation]:
    """Take from each line the figure that is nearest to the data: its SS, or else its MS, or else its F."""
    one = np.zeros((3, trial.squares.values.size))
    one[0] = 1
    for line in trial.lines:
        quantity = next((each for each in ("ss", "ms", "f") if each in line.findings), None)
        above = _quadratic(trial, line)
        if quantity is None or above is None or not line.modern.df:
            continue
        below: Floats | None = one
        if quantity != "ss":
            above = above / line.modern.df
        if quantity == "f":
            below = _term(trial, line.error.name) if line.error and line.error.df else None
            below = below / line.error.df if below is not None and line.error else None
        finding = line.findings[quantity]
        if below is not None and not finding.printed.relation:
            half_unit = max(finding.bound, finding.printed.unit / 2, 1e-10 * abs(finding.printed.value))
            yield Equation(above, below, finding.printed.value, half_unit, not finding.ok)


def _quadratic(trial: Trial, line: PrintedLine) -> Floats | None:
    """The coefficients of a line's sum of squares, if it is the difference of two fits."""
    parts = [part for name in line.meaning.terms if (part := _term(trial, name)) is not None]
    if len(parts) < len(line.meaning.terms):
        return None
    added = np.asarray(np.sum(parts, axis=0))
    return added if np.isclose(added[0, 0], line.modern.ss, rtol=1e-8, atol=0) else None


def _term(trial: Trial, name: str) -> Floats | None:
    layout = trial.squares.layout

    def left(names: Names) -> Floats:
        fit = trial.squares.fit(names)
        return np.array([np.full(fit.count, fit.residual.ss), 2 * fit.residuals, 1 - leverages(fit)])

    if name in (RESIDUAL, TOTAL):
        return left(layout.order if name == RESIDUAL else ())
    if name == MEAN or name not in layout.terms:
        return None
    before = tuple(other for other in layout.order if other != name and name not in layout.margins[other])
    if trial.kind.type == "I":
        before = trial.kind.order[: trial.kind.order.index(name)]
    return left(before) - left((*before, name))
