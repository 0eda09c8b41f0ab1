"""A table's own arithmetic: what its other figures say that each figure should be.

A figure that is not the modern one, rounded, still passes if working the table by hand reproduces it to the digit.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from analysis.distributions import f_tail
from analysis.linear import RESIDUAL
from analysis.printed.lines import Finding, PrintedLine, every_finding
from analysis.printed.squares import MEAN, TOTAL, Kind, Squares

LEVELS = (0.1, 0.05, 0.025, 0.01, 0.005, 0.001)  # of significance, which old tables give for p


class Working(NamedTuple):
    """One figure, as it follows from some others."""

    value: float
    slack: float  # what their rounding leaves in doubt
    words: str  # such as "its SS over its d.f."
    inputs: list[Finding]
    usual: bool = False  # whether the figure is as a rule found so

    @property
    def sound(self) -> bool:
        return all(each.ok for each in self.inputs)


def workings(line: PrintedLine, quantity: str, lines: Sequence[PrintedLine]) -> Iterator[Working]:
    own = line.findings
    df = line.value("df") or line.modern.df
    counted = [own["df"]] if "df" in own else []
    error = error_line(line, lines)
    below = _mean_square(error) if error else None
    if quantity in ("df", "ss"):
        yield from _by_addition(line, quantity, lines)
    if quantity == "df" and "ss" in own and line.value("ms"):
        ss, ms = own["ss"].printed, own["ms"].printed
        slack = (ss.unit + abs(ss.value / ms.value) * ms.unit) / 2 / abs(ms.value)
        yield Working(ss.value / ms.value, slack, "its SS over its MS", [own["ss"], own["ms"]])
    if quantity == "ss" and "ms" in own:
        ms = own["ms"].printed
        yield Working(ms.value * df, ms.unit / 2 * df, "its MS times its d.f.", [own["ms"], *counted])
    if quantity == "ms" and "ss" in own and df:
        ss = own["ss"].printed
        yield Working(ss.value / df, ss.unit / 2 / df, "its SS over its d.f.", [own["ss"], *counted], usual=True)
    if quantity == "ms" and "f" in own and below:
        f = own["f"].printed
        slack = f.unit / 2 * abs(below.value) + abs(f.value) * below.slack
        yield Working(f.value * below.value, slack, "its F times the error's MS", [own["f"], *below.inputs])
    if quantity == "f" and (above := _mean_square(line)) and below and below.value > 0:
        f_value = above.value / below.value
        slack = (above.slack + abs(f_value) * below.slack) / below.value
        yield Working(f_value, slack, "its MS over the error's", [*above.inputs, *below.inputs], usual=True)
    if quantity == "p" and "f" in own and line.error:
        p = f_tail(own["f"].printed.value, line.modern.df, line.error.df)
        shifted = f_tail(own["f"].printed.value + own["f"].printed.unit / 2, line.modern.df, line.error.df)
        yield Working(p, abs(p - shifted), "its F", [own["f"]], usual=True)


def error_line(line: PrintedLine, lines: Sequence[PrintedLine]) -> PrintedLine | None:
    return next((other for other in lines if line.error and other.meaning.terms == (line.error.name,)), None)


def _mean_square(line: PrintedLine) -> Working | None:
    if "ms" in line.findings:
        ms = line.findings["ms"]
        return Working(ms.printed.value, ms.printed.unit / 2, "", [ms])
    return next(workings(line, "ms", ()), None)


def _addition(lines: Sequence[PrintedLine], quantity: str) -> list[PrintedLine]:
    """The total and then its parts, if the table has them all and they ought to add up."""
    single = [line for line in lines if quantity in line.findings and len(line.meaning.terms) == 1]
    totals = [line for line in single if line.meaning.terms == (TOTAL,)][:1]
    parts = [line for line in single if line.meaning.terms[0] not in (TOTAL, MEAN)]
    added = sum(part.findings[quantity].modern for part in parts)
    return [*totals, *parts] if totals and math.isclose(added, totals[0].findings[quantity].modern) else []


def _by_addition(line: PrintedLine, quantity: str, lines: Sequence[PrintedLine]) -> Iterator[Working]:
    """Work a figure out from the total and the other lines."""
    if line not in (added := _addition(lines, quantity)):
        return
    total, *parts = added
    others = [part.findings[quantity] for part in parts if part is not line]
    inputs = others if line is total else [total.findings[quantity], *others]
    value = sum(each.printed.value for each in others)
    slack = sum(each.printed.unit / 2 for each in inputs) if quantity == "ss" else 0
    if line is total:
        yield Working(value, slack, "the sum of the other lines", inputs, usual=True)
    else:
        usual = line.meaning.terms == (RESIDUAL,)
        yield Working(inputs[0].printed.value - value, slack, "the total less the other lines", inputs, usual)


def allow_for_rounding(lines: Sequence[PrintedLine], squares: Squares, kind: Kind) -> None:
    """Pass each figure that differs only by the rounding of a table worked by hand."""
    cut = _allow_for_truncation(every_finding(lines))
    if kind.type == "I" and not squares.layout.covariates:
        _allow_for_correction(lines, squares, kind)
    _allow_for_balancing(_addition(lines, "ss"), squares)
    for quantity in ("ss", "ms", "f", "p"):
        for line in lines:
            finding = line.findings.get(quantity)
            if finding is None or finding.ok or math.isnan(finding.modern):
                continue
            for working in workings(line, quantity, lines):
                same = finding.printed.agrees(working.value) or (cut and _truncates(finding, working.value))
                if working.usual and working.sound and same:
                    finding.accept(f"worked from rounded figures: it is what {working.words} gives", working.value)
            if quantity == "p" and not finding.ok and finding.modern < finding.printed.value in LEVELS:
                finding.accept("a level of significance that is reached, and not p itself", finding.printed.value)


def _truncates(finding: Finding, value: float) -> bool:
    return -1e-10 * abs(value) <= value - finding.printed.value < finding.printed.unit


def _allow_for_truncation(findings: Sequence[Finding]) -> bool:
    """Pass figures that are cut short, if several are and no sum of squares or mean square is rounded up."""
    figures = [each for each in findings if each.figure.quantity in ("ss", "ms", "f") and not each.printed.relation]
    short = [each for each in figures if not each.ok and _truncates(each, each.modern)]
    raised = [each for each in figures if each.ok and each.figure.quantity != "f" and not _truncates(each, each.modern)]
    if len(short) < 2 or raised:
        return False
    for each in short:
        each.accept("cut short and not rounded, like the table's other figures", each.modern)
    return True


def _allow_for_balancing(added: Sequence[PrintedLine], squares: Squares) -> None:
    """Pass sums of squares that are out in their last digits, if several are and the column adds up exactly.

    No one misprint could do that. A line that is found by subtraction takes on the rounding of those taken from it.
    """
    near, balance = [], 0.0
    for at, line in enumerate(added):
        finding, (name,) = line.findings["ss"], line.meaning.terms
        unit = finding.printed.unit
        taken = len(added) - 1 if name == RESIDUAL else len(squares.layout.margins.get(name, ()))
        close = abs(finding.printed.value - finding.modern) <= unit * (1 + taken / 2)
        value = finding.printed.value if close else round(finding.modern / unit) * unit  # a misprint is put right
        balance += value if at else -value
        if close and not finding.ok:
            near.append(finding)
    if len(near) > 1 and abs(balance) < min(each.printed.unit for each in near) / 2:
        for finding in near:
            finding.accept("worked by hand: the last digits are out, in a column that adds up", finding.modern)


def _allow_for_correction(lines: Sequence[PrintedLine], squares: Squares, kind: Kind) -> None:
    """Pass the sums of squares of the desk method, if it gives more of those printed than exact arithmetic does.

    That method rounds each crude sum of squares and the correction for the mean, and then subtracts.
    """
    sums = [(line.meaning.terms, line.findings["ss"]) for line in lines if "ss" in line.findings]
    unit = min((finding.printed.unit for _, finding in sums), default=1.0)
    if not squares.closing[MEAN].ss < 1e14 * unit:
        return
    tries = []
    for tie in (1e-6, -1e-6):  # a half may have been rounded either way
        by_hand = _desk_sums(squares, kind, unit, tie)
        worked = [(finding, sum(by_hand[name] for name in terms)) for terms, finding in sums]
        tries.append([(finding, value) for finding, value in worked if finding.printed.agrees(value)])
    agreeing = max(tries, key=len)
    if len(agreeing) > max(2, sum(finding.ok for _, finding in sums)):
        for finding, value in agreeing:
            # The method is sound only for a balanced design, in which it errs by no more than its roundings.
            if not finding.ok and abs(value - finding.modern) <= (len(kind.order) + 2) * unit:
                finding.accept("worked by hand, with the correction for the mean rounded", value)


def _desk_sums(squares: Squares, kind: Kind, unit: float, tie: float) -> dict[str, float]:
    def rounded(*names: str) -> float:
        return round(squares.line((MEAN, *names), kind).ss / unit + tie) * unit

    sums = {MEAN: rounded()}
    for name in kind.order:
        margins = squares.layout.margins[name]
        sums[name] = rounded(*margins, name) - sum(sums.get(margin, 0) for margin in (MEAN, *margins))
    return sums | {RESIDUAL: rounded(TOTAL) - sum(sums.values()), TOTAL: rounded(TOTAL) - sums[MEAN]}
