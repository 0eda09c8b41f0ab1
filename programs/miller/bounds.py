"""Follow each listing's operations, to bound the truncation in every figure.

The exact values that come with the bounds are never a check's modern value. They say what Miller's formulas make of
data that break their assumptions, so that a defect is blamed only for the very figure that it would give.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from programs.miller import figures
from programs.miller.deck import MillerProblem
from programs.miller.figures import Key
from programs.miller.truncation import Bounded, squares, total


class _Totals:
    """What the reading loop accumulates. The lists of treatments run from 1 to t."""

    def __init__(self, problem: MillerProblem, digits: int) -> None:
        plots = problem.plots
        self.zero = Bounded.read(0, digits)
        values = [Bounded.read(plot.value, digits) for plot in plots]
        self.grand, self.raw = total(values), squares(values)
        blocks = self._by((plot.block for plot in plots), values)
        self.blocks = list(blocks.values())
        self.groups = list(self._by((plot.group for plot in plots), values).values())
        own = self._by((plot.treatment for plot in plots), values)
        shared = self._by((plot.treatment for plot in plots), (blocks[plot.block] for plot in plots))
        codes = range(1, problem.control.treatments + 1)
        self.treatments = [own[code] for code in codes]
        self.their_blocks = [shared[code] for code in codes]

    def _by(self, classes: Iterable[int], values: Iterable[Bounded]) -> dict[int, Bounded]:
        sums: dict[int, Bounded] = defaultdict(lambda: self.zero)
        for code, value in zip(classes, values, strict=True):
            sums[code] += value
        return sums


def work_through(problem: MillerProblem, digits: int) -> dict[Key, Bounded]:
    """Follow the program's arithmetic, with a bound on each figure. `digits` is the setting of the precision switch."""
    totals = _Totals(problem, digits)
    found = _lattice(problem, totals) if problem.layout.lattice else _incomplete_blocks(problem, totals)
    r = problem.control.replicates
    found[figures.SE_UNADJUSTED] = (found[Key("error", "ms")] * 2 / r).root()
    found[figures.SE_ADJUSTED] = (found[figures.EFFECTIVE_ERROR] * 2 / r).root()
    return found


def _lattice(problem: MillerProblem, totals: _Totals) -> dict[Key, Bounded]:
    t, k, r = problem.control[:3]
    grand = totals.grand
    w = [own * k - shared * r + grand for own, shared in zip(totals.treatments, totals.their_blocks, strict=True)]
    correction = grand * grand / (r * t)
    whole = totals.raw - correction
    replicates = total(each * each / t for each in totals.groups) - correction
    treatments = total(each * each / r for each in totals.treatments) - correction
    blocks = squares(w) / (k**3 * (k + 1))
    found = _table(problem, r * t, whole, replicates, treatments, blocks, whole - replicates - treatments - blocks)
    eb, ee = found[Key("blocks", "ms")], found[Key("error", "ms")]
    weight = (eb - ee) / (eb * (k * k))
    adjusted = _add_means(found, totals, w, weight, r)
    mean = found[figures.MEAN] = grand / (r * t)
    effective = found[figures.EFFECTIVE_ERROR] = ee * (weight * k + 1)
    found[figures.VARIATION] = effective.root() / mean
    found[figures.F_RATIO] = squares(each / r - mean for each in adjusted) * r / (effective * (t - 1))
    return found


def _incomplete_blocks(problem: MillerProblem, totals: _Totals) -> dict[Key, Bounded]:
    """The three listings differ in their divisors, which agree only if the control card is consistent."""
    control, name = problem.control, problem.layout.name
    t, k, r, b, c = control[:5]
    pairs = list(zip(totals.treatments, totals.their_blocks, strict=True))
    count = k * b if name == "type3" else r * t
    correction = totals.grand * totals.grand / count
    whole = totals.raw - correction
    treatments = squares(totals.treatments) / r - correction
    groups = totals.zero
    if problem.layout.grouping:
        groups = squares(totals.groups) / (t if name == "type1" else b * k) - correction
    within = squares(own * k - shared for own, shared in pairs) * (t - 1) / (k * t * r * (k - 1))
    blocks = within + squares(totals.blocks) / k - correction - treatments - groups
    error = whole - treatments - groups - blocks if name == "type1" else whole - treatments - blocks - groups
    found = _table(problem, count, whole, groups, treatments, blocks, error)
    eb, ee = found[Key("blocks", "ms")], found[Key("error", "ms")]
    first, second = (r, k) if name == "type1" else (c * (b - 1), t - k)
    weight = (eb - ee) * first / (eb * (first * t * (k - 1)) + ee * (second * (b * c - c - t + 1)))
    w = [own * (t - k) - shared * (t - 1) + totals.grand * (k - 1) for own, shared in pairs]
    adjusted = _add_means(found, totals, w, weight, r)
    effective = found[figures.EFFECTIVE_ERROR] = ee * (weight * (t - k) + 1)
    found[figures.F_RATIO] = (squares(adjusted) / r - correction) / (t - 1) / effective
    return found


def _table(problem: MillerProblem, count: int, *sums: Bounded) -> dict[Key, Bounded]:
    control = problem.control
    sources = ("total", figures.groups_source(problem.layout), "treatments", "blocks", "error")
    freedom = (count - 1, control.groups - 1, control.treatments - 1, control.block_df, control.error_df)
    found: dict[Key, Bounded] = {}
    for source, df, ss in zip(sources, freedom, sums, strict=True):
        found |= {Key(source, "df"): Bounded.read(df, ss.digits), Key(source, "ss"): ss, Key(source, "ms"): ss / df}
    return found


def _add_means(found: dict[Key, Bounded], totals: _Totals, w: list[Bounded], weight: Bounded, r: int) -> list[Bounded]:
    """Gives the adjusted totals."""
    adjusted = [own + weight * each for own, each in zip(totals.treatments, w, strict=True)]
    for code, both in enumerate(zip(totals.treatments, adjusted, strict=True), 1):
        found.update(zip(figures.means_of(code), (each / r for each in both), strict=True))
    return adjusted
