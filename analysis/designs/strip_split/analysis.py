"""The analysis of a field by its mean squares, gathered into the common result."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from analysis.designs.results import Analysis, AnovaLine, Cell, ResultTable
from analysis.designs.strip_split.field import Field
from analysis.designs.strip_split.means import (
    COMPARISONS,
    described,
    manual_error,
    means_table,
    textbook_error,
)
from analysis.designs.strip_split.rows import RESIDUAL, TREATMENT_TERMS, Rows, rows_of
from analysis.letters import MAX_GROUPED

CV_TERMS = {"cv_strip_a": "RA", "cv_strip_b": "RB", "cv_split": "RAC"}


def summarise(name: str, rows: Rows, alpha: float, manual: bool) -> Analysis:
    """Make the analysis of one response. With `manual`, the LSD groups rest on the manual's standard errors."""
    field = rows.field
    lines = rows.lines()
    missing = int(field.missing.sum())
    summary: dict[str, Cell] = {"n": field.values.size - missing, "missing": missing, "blocks": len(field.values)}
    summary |= {"locations": len(field.block_counts), "mean": field.mean}
    summary |= coefficients_of_variation(rows)
    means = [means_table(rows, table, alpha, manual) for table in TREATMENT_TERMS]
    tables = [_standard_errors(rows, alpha), *_fills(field), *_locations(field)]
    notes = [*_test_notes(rows, lines), *_field_notes(field)]
    if any(len(table.rows) > MAX_GROUPED for table in means):
        notes.append(f"A table of more than {MAX_GROUPED} means is given no LSD groups.")
    return Analysis(name, lines, {}, summary, means, tables, notes)


def coefficients_of_variation(rows: Rows) -> dict[str, float]:
    """The root mean square of each error, in per cent of the grand mean."""
    mean = rows.field.mean or math.nan
    return {key: 100 * math.sqrt(rows.ms(rows.row(term))) / mean for key, term in CV_TERMS.items()}


def _standard_errors(rows: Rows, alpha: float) -> ResultTable:
    found = []
    for comparison in COMPARISONS:
        textbook = textbook_error(rows, comparison.table, comparison.differing)
        manual = manual_error(rows, comparison.table)
        words = described(rows.field, comparison)
        found.append((comparison.element, words, *textbook, textbook.margin(alpha), *manual, manual.margin(alpha)))
    columns = ("element", "comparison", "se", "df", "lsd", "manual_se", "manual_df", "manual_lsd")
    title = f"Standard errors of differences, and LSDs at {100 * alpha:g}%: the textbook's, then the IMSL manual's"
    return ResultTable("standard_errors", title, columns, found)


def _fills(field: Field) -> Iterator[ResultTable]:
    if places := [tuple(place) for place in np.argwhere(field.missing).tolist()]:
        found: list[list[Cell]] = [[*field.plot(at).values(), float(field.values[at]) + field.origin] for at in places]
        columns = (("location",) if field.location else ()) + ("block", "strip_a", "strip_b", "split", "value")
        yield ResultTable("filled", "Missing plots, filled by least squares", columns, found)


def _locations(field: Field) -> Iterator[ResultTable]:
    if not field.location:
        return
    sites = {label: field.at(site) for site, label in enumerate(field.location.labels)}
    found = [(label, len(site.values), int(site.missing.sum()), site.mean) for label, site in sites.items()]
    yield ResultTable("locations", "Locations", ("location", "blocks", "missing", "mean"), found)
    for label, site in sites.items():
        title = f"Analysis of variance at {field.location.name} {label}"
        yield ResultTable(f"anova at {label}", title, AnovaLine._fields, rows_of(site).lines())


def _test_notes(rows: Rows, lines: list[AnovaLine]) -> Iterator[str]:
    if not rows.df[RESIDUAL]:
        yield "The missing plots leave row 21 no degrees of freedom, so the tests and errors that need it are left out."
    untested = [
        line
        for line in lines
        if line.id and line.error and math.isnan(line.f) and all(map(rows.df.get, rows.denominator(line.id)))
    ]
    if untested:
        named = ", ".join(f"row {line.id} ({line.source})" for line in untested)
        yield f"There is no F test for {named}: the error term is zero or negative."


def _field_notes(field: Field) -> Iterator[str]:
    if field.left_out:
        yield f"A block or level that has no values is left out of the trial; that takes {field.left_out:,} rows."
    if missing := int(field.missing.sum()):
        yield (
            f"{missing:,} missing {'plot is' if missing == 1 else 'plots are'} filled by least squares, and rows 21 "
            "and 22 lose a degree of freedom for each. Row 21 is exact; the other rows and the standard errors are "
            "approximate."
        )
    if field.location:
        yield "Locations are random, so each treatment term is tested against its interaction with them."
        if len(set(field.block_counts.tolist())) > 1:
            yield "The locations have unequal numbers of blocks, which makes those tests approximate."
