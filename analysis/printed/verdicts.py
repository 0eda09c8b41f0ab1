"""Hold the matched lines of a printed table against the sums of squares of one kind."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from analysis.linear import f_test
from analysis.printed.arithmetic import allow_for_rounding
from analysis.printed.lines import Finding, PrintedLine, every_finding
from analysis.printed.squares import Kind, Squares


class Trial(NamedTuple):
    """The verdicts that follow if the table is of one kind."""

    squares: Squares
    kind: Kind
    lines: list[PrintedLine]

    @property
    def mismatches(self) -> int:
        return sum(not finding.ok for finding in every_finding(self.lines))

    @property
    def distance(self) -> tuple[int, float]:
        """How far the table is from this kind: by its mismatches, and then by their relative sizes."""
        wrong = [(each.printed.value, each.modern) for each in every_finding(self.lines) if not each.ok]
        sizes = (abs(printed - modern) / (abs(printed) + abs(modern) or 1) for printed, modern in wrong)
        return len(wrong), round(sum(1 if math.isnan(size) else size for size in sizes), 8)


def try_kind(lines: Sequence[PrintedLine], squares: Squares, kind: Kind) -> Trial:
    judged = []
    for line in lines:
        # Tables differ in what they mean by adjusted, so such a line may also follow the rest of its table.
        kinds = [squares.adjusted(line.meaning), kind] if line.meaning.adjustment else [kind]
        readings = [Trial(squares, each, [_judged(line, squares, each)]) for each in kinds]
        judged += min(readings, key=lambda reading: reading.distance).lines
    allow_for_rounding(judged, squares, kind)
    return Trial(squares, kind, judged)


def _judged(line: PrintedLine, squares: Squares, kind: Kind) -> PrintedLine:
    modern, error = squares.line(line.meaning.terms, kind), squares.error(line.meaning.terms, kind)
    values = {"df": modern.df, "ss": modern.ss, "ms": modern.ms, "f": math.nan, "p": math.nan}
    if error is not None:
        test = f_test(modern, error)
        values |= {"f": test.f, "p": test.p if "p" in line.findings else math.nan}
    findings = {quantity: _finding(found, float(values[quantity])) for quantity, found in line.findings.items()}
    return replace(line, findings=findings, modern=modern, error=error)


def _finding(given: Finding, modern: float) -> Finding:
    figure, printed = given.figure, given.printed
    bound = 0.0 if figure.quantity == "df" or printed.relation else printed.unit / 2
    if printed.agrees(modern):
        return Finding(figure, printed, modern, max(bound, figure.tolerance or 0), "exact")
    if figure.tolerance is not None and abs(printed.value - modern) <= figure.tolerance:
        return Finding(figure, printed, modern, figure.tolerance, "arithmetic", "within the stated tolerance")
    if math.isnan(modern):
        return Finding(figure, printed, modern, bound, "mismatch", "the model gives this line no such figure")
    reason = f"differs by {abs(printed.value - modern):.3g}, which the digits printed do not allow"
    if figure.quantity != "df" and not printed.relation and abs(printed.value - modern) < 1.5 * printed.unit:
        reason = "out by one in the last digit, which the table's own arithmetic does not account for"
    return Finding(figure, printed, modern, max(bound, figure.tolerance or 0), "mismatch", reason)
