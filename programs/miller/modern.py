"""Every figure by general least squares, on the design that the cards really hold."""

from __future__ import annotations

import math
from typing import NamedTuple

from analysis.blocks import BlockDesign, TreatmentComparison
from analysis.errors import DataError
from analysis.linear import factor
from programs.miller import figures
from programs.miller.deck import MillerProblem
from programs.miller.figures import Key
from programs.miller.layouts import Layout

# What the modern figures' own rounding can come to, as a share of the quantities behind them: some 500 last places.
ROUNDING = 1e-13
# Beyond this ratio of block variance to error variance, the blocks' totals weigh less than the rounding they bring.
WEIGHTLESS = 1e8


class Modern(NamedTuple):
    """A modern value, and how far binary rounding may have moved it."""

    value: float  # NaN where the design does not define the figure
    rounding: float = 0.0


UNDEFINED = Modern(math.nan)


def analyse(problem: MillerProblem) -> dict[Key, Modern]:
    plots = problem.plots
    origin = sorted(plot.value for plot in plots)[len(plots) // 2]
    design = BlockDesign(
        [float(plot.value - origin) for plot in plots],
        factor("treatment", [plot.treatment for plot in plots]),
        factor("block", [plot.block for plot in plots]),
        factor("group", [plot.group for plot in plots]) if problem.layout.grouping else None,
    )
    return figures_of(problem.layout, design, float(origin))


def figures_of(layout: Layout, design: BlockDesign, origin: float) -> dict[Key, Modern]:
    """Work out a program's figures for a design whose values have had `origin` taken off."""
    return _table(layout, design) | _comparisons(design, origin)


def _table(layout: Layout, design: BlockDesign) -> dict[Key, Modern]:
    sources = filter(None, ("total", figures.groups_source(layout), "treatments", "blocks", "error"))
    rounding = ROUNDING * design.model.total.ss
    found = {}
    for source, line in zip(sources, (design.model.total, *design.treatments_first.lines), strict=True):
        found[Key(source, "df")] = Modern(line.df)
        found[Key(source, "ss")] = Modern(line.ss, rounding)
        found[Key(source, "ms")] = Modern(line.ms, rounding / max(line.df, 1))
    return found


def _recovery(design: BlockDesign) -> tuple[TreatmentComparison, float]:
    """Compare the treatments with Yates's weights, and give the share of each figure that is in doubt."""
    try:
        ratio = float(design.fit("anova").components.ratios[0])
    except DataError:  # there is no error variance, or the blocks cannot be told from the treatments
        return design.intrablock, ROUNDING
    if ratio > WEIGHTLESS:
        return design.intrablock, ROUNDING + 10 / ratio
    return design.recover("anova"), ROUNDING * (1 + ratio)


def _comparisons(design: BlockDesign, origin: float) -> dict[Key, Modern]:
    model = design.model
    comparison, share = _recovery(design)
    spread = math.sqrt(model.total.ms)
    mean, rounding = model.mean + origin, ROUNDING * (spread + abs(origin))
    found = {figures.MEAN: Modern(mean, rounding)}
    for label, plain, adjusted in zip(
        design.treatment.labels, design.unadjusted_means.tolist(), comparison.means.value.tolist(), strict=True
    ):
        plain_key, adjusted_key = figures.means_of(label)
        found[plain_key] = Modern(plain + origin, rounding)
        found[adjusted_key] = Modern(adjusted + origin, rounding + share * spread)
    effective = comparison.effective_error
    for key, value in (
        (figures.EFFECTIVE_ERROR, effective),
        (figures.SE_ADJUSTED, comparison.se_difference),
        (figures.SE_UNADJUSTED, math.sqrt(2 * model.residual.ms / design.replication)),
    ):
        found[key] = Modern(value, share * value)
    found[figures.F_RATIO] = Modern(comparison.f, share * (1 + comparison.f))
    if abs(mean) > rounding:
        variation = math.sqrt(effective) / mean
        found[figures.VARIATION] = Modern(variation, abs(variation) * (share + rounding / abs(mean)))
    return found
