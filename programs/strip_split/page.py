"""An analysis in the order and words of the manual's example, and what a reader should know of its method."""

from __future__ import annotations

import math
from collections.abc import Iterator

from analysis.designs.results import AnovaLine
from analysis.designs.strip_split.analysis import coefficients_of_variation
from analysis.designs.strip_split.means import COMPARISONS, cell_means, described, manual_error, textbook_error
from analysis.designs.strip_split.rows import Rows, rows_of
from programs.framework.analytic import fixed
from programs.strip_split.manual import CV_LABELS, ROW_LABELS, TABLES, Printed, labels, starred
from simulators.columns import columns


def main_table(rows: Rows) -> list[str]:
    """Lay out the analysis of variance without the rows that the trial lacks, and then its summary."""
    present = [line for line in rows.lines() if not math.isnan(line.df)]
    return [*_anova("Analysis of variance", present), *_summary(rows)]


def page_lines(rows: Rows) -> Iterator[str]:
    field = rows.field
    yield from _anova("Analysis of variance", rows.lines())
    for site, label in enumerate(field.location.labels if field.location else ()):
        yield from _anova(f"Analysis of variance at location {label}", rows_of(field.at(site)).lines())
    yield from _summary(rows)
    for printed in TABLES:
        yield ""
        yield from _means(rows, printed)
    yield from ("", "Standard errors of differences: the manual's, and the sound ones")
    errors = [("Comparison", "Element", "Manual", "df", "Textbook", "df")]
    for comparison in COMPARISONS:
        if comparison.element is not None and len(comparison.differing) == 1:
            manual = manual_error(rows, comparison.table)
            textbook = textbook_error(rows, comparison.table, comparison.differing)
            figures = (fixed(manual.se, 6), fixed(manual.df, 0), fixed(textbook.se, 6), fixed(textbook.df, 3))
            errors.append((described(field, comparison), str(comparison.element), *figures))
    yield from columns(errors, "<>")


def method_notes(rows: Rows, pooled: Rows) -> Iterator[str]:
    """Say where the manual's method is unsound. `pooled` is the same trial analysed as its field plan asks."""
    unsound = []
    for comparison in sorted(printed.comparison for printed in TABLES):
        manual = manual_error(rows, comparison.table).se
        textbook = textbook_error(rows, comparison.table, comparison.differing).se
        if manual > 0 and not math.isclose(manual, textbook):
            words = described(rows.field, comparison)
            unsound.append(f"element {comparison.element} ({words}) is {manual:.7g} and should be {textbook:.7g}")
    if unsound:
        yield (
            "Unsound standard errors: the manual takes one error mean square where the comparison spans several, and "
            f"its LSD groups follow from that. Here {'; '.join(unsound)}. `anovarium analyze` uses the sound ones."
        )
    if not rows.field.location:
        apart, together = (each.lines()[5] for each in (rows, pooled))
        yield (
            "The manual's analysis does not match its field plan. Rows 9 and 21 are separate errors only if each split "
            "plot runs across all the B strips; the plan randomises them within every A x B plot, which calls for one "
            f"pooled error, {pooled.ms(21):.5g} on {pooled.df[21]} d.f. F for the split factor is then "
            f"{fixed(together.f, 2)}, not {fixed(apart.f, 2)}."
        )
    if rows.field.location or rows.field.missing.any():
        yield "The manual prints no example with several locations or missing values; the method for them is inferred."


def _anova(title: str, lines: list[AnovaLine]) -> list[str]:
    labels_by_id: dict[int | None, str] = dict(enumerate(ROW_LABELS, 1))
    figures = [
        (
            labels_by_id[line.id],
            f"-{line.id}",
            *map(fixed, (line.df, line.ss, line.ms, line.f, line.p), (0, 2, 2, 2, 3)),
        )
        for line in lines
    ]
    return [title, *columns([("", "ID", "DF", "SSQ", "Mean squares", "F", "p-value"), *figures], "<>"), ""]


def _summary(rows: Rows) -> list[str]:
    field = rows.field
    variation = [(CV_LABELS[key], fixed(cv, 4)) for key, cv in coefficients_of_variation(rows).items()]
    figures = [("Grand mean", fixed(field.mean, 6)), *variation, ("Missing values", f"{field.missing.sum()}")]
    return columns(figures, "<>")


def _means(rows: Rows, printed: Printed) -> Iterator[str]:
    field, table = rows.field, printed.comparison.table
    names, means = labels(rows, table), (cell_means(field, table) + field.origin).tolist()
    groups = [set(group) for group in starred(rows, table)]
    error = manual_error(rows, table)
    yield printed.title.replace("means", "Means of")
    heading = ",".join(field.name(letter) for letter in table)
    found = [(heading, "Mean", "Sorted", "Mean")]
    stars = ["LSD grouping"]
    for name, mean, at in zip(names, means, sorted(range(len(means)), key=means.__getitem__), strict=True):
        found.append((name, fixed(mean, printed.decimals), names[at], fixed(means[at], 6)))
        stars.append("  ".join("*" if at in group else " " for group in groups))
    yield from (f"{line}  {marks}".rstrip() for line, marks in zip(columns(found, "<>"), stars, strict=True))
    yield f"Standard error for comparing two means: {fixed(error.se, 6)} (df={fixed(error.df, 0)})"
