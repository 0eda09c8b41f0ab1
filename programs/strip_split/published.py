"""The figures that the manual prints, under the labels of published.tsv, each made from the data."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from analysis.designs.strip_split.analysis import coefficients_of_variation
from analysis.designs.strip_split.means import cell_means, manual_error, textbook_error
from analysis.designs.strip_split.rows import Rows
from programs.framework.analytic import Computed
from programs.strip_split.manual import CV_LABELS, ROW_LABELS, TABLES, Printed, labels, starred

Labelled: TypeAlias = Iterator[tuple[str, Computed]]


def figures_of(rows: Rows) -> dict[tuple[str, str], Computed]:
    field = rows.field
    # The manual's example keeps data and results in single precision, whose step at the largest value is the allowance.
    slack = float(np.spacing(np.float32(np.abs(field.values + field.origin).max())))
    summary = {CV_LABELS[key]: cv for key, cv in coefficients_of_variation(rows).items()} | {"grand mean": field.mean}
    tables = {"anova": _anova(rows), "summary": ((label, Computed(value)) for label, value in summary.items())}
    tables |= {printed.title: _means(rows, printed) for printed in TABLES}
    return {
        (table, label): figure._replace(slack=slack) for table, figures in tables.items() for label, figure in figures
    }


def _anova(rows: Rows) -> Labelled:
    for label, line in zip(ROW_LABELS, rows.lines(), strict=True):
        values = {"df": line.df, "SS": line.ss, "MS": line.ms, "F": line.f, "p": line.p}
        if all(map(math.isnan, values.values())):
            yield f"{line.id} {label}: all", Computed("NaN")
        yield from ((f"{line.id} {label}: {name}", Computed(value)) for name, value in values.items())


def _means(rows: Rows, printed: Printed) -> Labelled:
    element, table, differing = printed.comparison
    assert element is not None
    names, means = labels(rows, table), (cell_means(rows.field, table) + rows.field.origin).tolist()
    for name, mean in zip(names, means, strict=True):
        yield f"mean {name}", Computed(mean)
    for rank, (mean, name) in enumerate(sorted(zip(means, names, strict=True)), 1):
        yield f"sorted {rank}: mean {name}", Computed(mean)
    manual, textbook = manual_error(rows, table), textbook_error(rows, table, differing)
    note = "" if math.isclose(manual.se, textbook.se) else f"unsound for means that differ in {differing}"
    yield f"std_err[{element}]", Computed(manual.se, textbook.se, note)
    yield f"std_err[{element + 10}] (df)", Computed(manual.df, textbook.df, note)
    groups, sound = (
        " | ".join(" ".join(names[at] for at in group) for group in starred(rows, table, as_printed)) or "none"
        for as_printed in (True, False)
    )
    yield "LSD groups", Computed(groups, note="" if groups == sound else f"by the textbook's errors: {sound}")
