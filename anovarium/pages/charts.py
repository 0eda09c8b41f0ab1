"""Choose the plots of a page, and word their captions."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from analysis.designs.results import Analysis, Means
from analysis.errors import DataError
from anovarium.pages import plots
from anovarium.pages.profile import ACTIVITIES, TimeSpent
from anovarium.report.story import renamed
from anovarium.report.text import duration
from programs.framework.exhibit import Exhibit, ExhibitInput

MOST_VARIABLES = 10
MOST_TABLES_OF_MEANS = 10  # on the whole page
MOST_POINTS = 150
MOST_PLACES = 10
METHODS = {
    "anova": "ANOVA estimates equate mean squares to their expectations.",
    "reml": "REML maximises the restricted likelihood.",
}


class Chart(NamedTuple):
    title: str
    svg: Markup
    caption: str


class ModernAnalyses(NamedTuple):
    variables: list[Analysis]
    remark: str  # on what could not be plotted


def modern_analyses(exhibit: Exhibit, inputs: ExhibitInput) -> ModernAnalyses:
    analyses: list[Analysis] = []
    remark = ""
    try:
        for analysis in islice(exhibit.analyses(inputs), MOST_VARIABLES + 1):
            analyses.append(analysis)
    except DataError as error:
        # An old program will take data that no modern model can be fitted to, and its run still deserves a page.
        remark = f"The modern model could not be fitted: {error}."
    if len(analyses) > MOST_VARIABLES:
        analyses, remark = analyses[:MOST_VARIABLES], f"Only the first {MOST_VARIABLES} variables are plotted."
    return ModernAnalyses(analyses, remark)


def analysis_charts(analyses: Sequence[Analysis], names: Mapping[str, str]) -> list[tuple[str, list[Chart]]]:
    """Give each variable's name and plots. `names` are the sample's words for the program's."""
    tables = MOST_TABLES_OF_MEANS // max(len(analyses), 1)
    named = [_renamed(analysis, names) for analysis in analyses]
    found = [(analysis.name, list(_charts(f"v{at}", analysis, tables))) for at, analysis in enumerate(named)]
    return [(name, charts) for name, charts in found if charts]


def _renamed(analysis: Analysis, names: Mapping[str, str]) -> Analysis:
    return replace(
        analysis,
        name=renamed(analysis.name, names),
        means=[means._replace(title=renamed(means.title, names)) for means in analysis.means],
        variances={
            method: {renamed(component, names): variance for component, variance in found.items()}
            for method, found in analysis.variances.items()
        },
    )


def _charts(key: str, analysis: Analysis, tables: int) -> Iterator[Chart]:
    for at, means in enumerate(analysis.means[:tables]):
        # Only the chief table is worth a plot without its intervals.
        if any(math.isfinite(row.lower if at else row.mean) for row in means.rows):
            yield means_chart(f"{key}-{at}", means, analysis.name)
    estimates = {method.upper(): found for method in METHODS if (found := analysis.variances.get(method))}
    if estimates:
        sentences = [METHODS[method.lower()] for method in estimates]
        if any(value < 0 for found in estimates.values() for value in found.values()):
            sentences.append("A negative estimate comes by chance when a variance is small.")
        yield Chart("Variance components", plots.svg(key, plots.variances, estimates), " ".join(sentences))


def means_chart(key: str, means: Means, response: str) -> Chart:
    rows = [row for row in means.rows if math.isfinite(row.mean)]
    if any(math.isfinite(row.lower) for row in rows):
        caption = f"Lines are {100 * means.level:g}% confidence intervals."
    else:
        caption = "These data give no confidence intervals."
    if len(rows) <= plots.MOST_LABELS:
        return Chart(means.title, plots.svg(key, plots.labelled_means, rows, response), caption)
    rows.sort(key=lambda row: row.mean)
    ranks = np.unique(np.linspace(0, len(rows) - 1, MOST_POINTS).round().astype(int)).tolist()
    shown = f"All {len(rows):,}" if len(ranks) == len(rows) else f"{len(ranks)} of the {len(rows):,}, evenly spaced,"
    svg = plots.svg(key, plots.ranked_means, {rank + 1: rows[rank] for rank in ranks}, response)
    return Chart(means.title, svg, f"{shown} in order of size. {caption}")


def time_charts(spent: TimeSpent) -> list[Chart]:
    if not any(seconds.any() for seconds in spent.places.values()):
        return []
    totals = np.sum(list(spent.places.values()), axis=0)
    shares = ", ".join(
        f"{activity} {duration(seconds)} ({seconds / totals.sum():.0%})"
        for activity, seconds in zip(ACTIVITIES, totals.tolist(), strict=True)
        if seconds
    )
    by_activity = {activity: totals * row for activity, row in zip(ACTIVITIES, np.eye(3), strict=True) if totals @ row}
    ranked = sorted(spent.places.items(), key=lambda place: -place[1].sum())
    dearest = dict(ranked if len(ranked) == MOST_PLACES + 1 else ranked[:MOST_PLACES])
    if rest := ranked[len(dearest) :]:
        dearest[f"{len(rest)} others"] = np.sum([seconds for _, seconds in rest], axis=0)
    whole = plots.svg("whole", plots.times, by_activity, legend=False)
    parts = plots.svg("parts", plots.times, dearest, legend=True)
    return [
        Chart("By activity", whole, f"{shares.capitalize()}."),
        Chart(f"By {spent.by}", parts, "A wait is charged to the instruction that met it."),
    ]
