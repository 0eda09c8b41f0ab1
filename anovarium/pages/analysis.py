"""The page of an analysis: the short report, plots of means, interactions and residuals, and the other tables."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import islice
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from analysis.designs.residuals import Residuals
from analysis.designs.results import Analysis, Mean, Means
from analysis.tables.roles import folded
from anovarium.api.analyze import Analyses
from anovarium.pages import model_plots, plots
from anovarium.pages.charts import MOST_TABLES_OF_MEANS, MOST_VARIABLES, Chart, means_chart
from anovarium.pages.render import environment
from anovarium.report.analysis import WrittenTable, headline, leading_tables, other_tables, split_note, written
from anovarium.report.labels import file_name

MOST_ROWS = 1000  # of one table
MOST_LINES = 12  # in a plot of an interaction
MOST_RESIDUALS = 1500  # in a plot


class Section(NamedTuple):
    """What the page shows of one response."""

    name: str
    headline: str
    leading: list[WrittenTable]
    notes: list[tuple[str, str]]  # each with the command that ends it, if any
    charts: list[Chart]
    others: list[WrittenTable]


def analysis_page(analyses: Analyses) -> str:
    """Give the HTML that `anovarium analyze --html` writes. It holds no date and no folder's name."""
    sections = [
        Section(
            analysis.name,
            headline(analysis),
            [written(each, MOST_ROWS) for each in leading_tables(analysis)],
            list(map(split_note, analysis.notes)),
            list(_charts(f"v{at}", analysis)) if at < MOST_VARIABLES else [],
            [written(each, MOST_ROWS, full=True) for each in other_tables(analysis)],
        )
        for at, analysis in enumerate(analyses.responses)
    ]
    path = analyses.table.partition(", sheet ")[0]
    name = file_name(path)
    remarks = [remark.replace(path, name, 1) for remark in analyses.remarks]
    template = environment().get_template("analysis.html")
    return template.render(
        design=analyses.design, table=name, sections=sections, remarks=remarks, most_plotted=MOST_VARIABLES
    )


def _charts(key: str, analysis: Analysis) -> Iterator[Chart]:
    known = [means for means in analysis.means if any(math.isfinite(row.mean) for row in means.rows)]
    known += _plain_means(analysis)
    single = [means for means in known if len(means.factors) < 2]
    chief = [means for means in single if f"means {means.name}" in analysis.leading()]
    chief = chief or (single[:1] if analysis.means else single)
    for at, means in enumerate(chief[:MOST_TABLES_OF_MEANS]):
        yield means_chart(f"{key}-{at}", means, analysis.name)
    crossed = (means for means in known if len(means.factors) > 1)
    for at, means in enumerate(islice(crossed, MOST_TABLES_OF_MEANS)):
        yield from _interaction(f"{key}-i{at}", means, analysis.name)
    if analysis.residuals is not None and analysis.residuals.residual.any():
        yield from _residuals(key, analysis.residuals, analysis.name)


def _plain_means(analysis: Analysis) -> Iterator[Means]:
    """Average the values for each interaction of two factors that has no table, and for each factor if none has."""
    found = analysis.residuals
    if found is None:
        return
    columns = {folded(name): factor.take(found.rows) for name, factor in found.table.factors.items()}
    tabled = [set(means.factors) for means in analysis.means]
    for line in analysis.anova:
        names = tuple(line.source.split(":"))
        factors = [columns[folded(name)] for name in names if folded(name) in columns]
        wanted = set(names) not in tabled if len(names) == 2 else len(names) == 1 and not analysis.means
        # A design that numbers its lines has tables for all but its errors.
        if wanted and len(factors) == len(names) and line.id is None:
            codes, member = np.unique(np.column_stack([each.codes for each in factors]), axis=0, return_inverse=True)
            means = np.bincount(member.ravel(), found.observed) / np.bincount(member.ravel())
            cells = [tuple(each.labels[code] for each, code in zip(factors, row, strict=True)) for row in codes]
            rows = [Mean(":".join(cell), mean) for cell, mean in zip(cells, means.tolist(), strict=True)]
            yield Means(line.source, f"Plain means of {line.source}", rows, factors=names, cells=cells)


def _interaction(key: str, means: Means, response: str) -> Iterator[Chart]:
    """Run the factor with most levels along the axis, and draw a line for each combination of the others."""
    levels = [list(dict.fromkeys(column)) for column in zip(*means.cells, strict=True)]
    along = max(range(len(levels)), key=lambda at: (len(levels[at]), at))
    places = {level: at for at, level in enumerate(levels[along])}
    lines: dict[str, list[float]] = {}
    for cell, row in zip(means.cells, means.rows, strict=True):
        line = lines.setdefault(":".join(cell[:along] + cell[along + 1 :]), [math.nan] * len(places))
        line[places[cell[along]]] = row.mean
    if len(lines) > MOST_LINES or len(places) > plots.MOST_LABELS:
        yield means_chart(key, means, response)
        return
    names = (":".join(means.factors[:along] + means.factors[along + 1 :]), means.factors[along], response)
    svg = plots.svg(key, model_plots.interaction, lines, levels[along], names)
    caption = f"{means.title}. Without an interaction the lines are parallel."
    yield Chart(f"Interaction of {' and '.join(means.factors)}", svg, caption)


def _residuals(key: str, found: Residuals, response: str) -> Iterator[Chart]:
    outlying = np.zeros(found.rows.size, dtype=bool)
    outlying[found.outlying] = True
    judged = np.flatnonzero(~np.isnan(found.studentized))
    order = judged[np.argsort(found.studentized[judged], kind="stable")]
    if not order.size:
        order = np.argsort(found.residual, kind="stable")
    ranks = np.unique(np.linspace(0, order.size - 1, MOST_RESIDUALS).round().astype(int))
    ranks = np.union1d(ranks, np.flatnonzero(np.isin(order, found.outlying[:MOST_RESIDUALS])))
    shown = order[ranks]
    marked = outlying[shown]
    labels = [f"{found.table.unit} {line}" for line in found.lines[shown][marked].tolist()]
    remark = ""
    if ranks.size < order.size:
        remark += f" {ranks.size:,} of the {order.size:,} are shown, evenly spaced in size."
    if order.size < found.rows.size:
        remark += " Plots that the model must fit exactly are left out."
    if labels:
        remark += " Diamonds are outlying plots."
    names = (f"fitted {response}", "residual")
    fitted, residual = found.fitted[shown], found.residual[shown]
    svg = plots.svg(f"{key}-r", model_plots.residual_plot, fitted, residual, names, marked, labels, 0)
    yield Chart("Residuals against fitted values", svg, f"A fan or a curve speaks for another scale.{remark}")
    if judged.size:
        shares = (ranks + 0.625) / (order.size + 0.25)  # Blom's
        scores = np.array([NormalDist().inv_cdf(share) for share in shares])
        names = ("normal score", "studentized residual")
        svg = plots.svg(
            f"{key}-q", model_plots.residual_plot, scores, found.studentized[shown], names, marked, labels, 1
        )
        yield Chart("Normal plot of residuals", svg, f"Normal errors lie near the line.{remark}")
