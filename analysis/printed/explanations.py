"""Say why a figure is wrong, where the table itself shows it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import combinations

from analysis.linear import RESIDUAL, Line
from analysis.printed.arithmetic import workings
from analysis.printed.figures import QUANTITIES
from analysis.printed.lines import Finding, PrintedLine
from analysis.printed.verdicts import Trial

MOST_POOLED = 6  # terms, of which every set is tried as a part of the error


def explain(trial: Trial) -> None:
    """Give each mismatch the first reason that fits it."""
    for line in trial.lines:
        for quantity, finding in line.findings.items():
            if not finding.ok:
                finding.reason = next(_reasons(trial, line, quantity, finding), finding.reason)


def _reasons(trial: Trial, line: PrintedLine, quantity: str, finding: Finding) -> Iterator[str]:
    if line.meaning.terms == (RESIDUAL,) and quantity in ("df", "ss", "ms"):
        yield from _pooling(trial, line)
    printed = finding.printed
    known = [] if math.isnan(finding.modern) else list(workings(line, quantity, trial.lines))
    reach = 0 if quantity == "df" else printed.unit / 2 + 1e-10 * abs(printed.value)
    borne_out = [each for each in known if abs(each.value - printed.value) <= each.slack + reach]
    for working in borne_out:
        if working.usual and not working.sound:
            wrong = next(each.figure for each in working.inputs if not each.ok)
            # Of two figures that add up but are both wrong, the total is the one that was found first.
            if working.words != "the sum of the other lines":
                yield f"follows from the {QUANTITIES[wrong.quantity]} of {wrong.source}, which is wrong"
    if quantity == "f":
        yield from _other_errors(trial, line, finding)
    for working in known:
        if working.sound and working not in borne_out:
            decimals = max(0, -round(math.log10(printed.unit)))
            yield f"a misprint that the table itself contradicts: {working.words} gives {working.value:.{decimals}f}"


def _pools(trial: Trial, beside: PrintedLine) -> Iterator[Line]:
    """The residual with each set of the other terms added to it."""
    names = [name for name in trial.squares.layout.order if name not in beside.meaning.terms]
    for size in range(1, len(names) + 1 if len(names) <= MOST_POOLED else 2):
        for some in combinations(names, size):
            yield trial.squares.line((*some, RESIDUAL), trial.kind)


def _pooling(trial: Trial, line: PrintedLine) -> Iterator[str]:
    sizes = line.findings.keys() & {"df", "ss", "ms"}
    for pool in _pools(trial, line) if sizes - {"df"} else ():
        if all(_near(line.findings[quantity], getattr(pool, quantity)) for quantity in sizes):
            yield f"this error is pooled: it is {pool.name}; to follow the table, take the pooled terms out"


def _other_errors(trial: Trial, line: PrintedLine, finding: Finding) -> Iterator[str]:
    """Try as the denominator every other line, whether or not it is printed, and then the pooled errors."""
    squares = trial.squares
    printed = {other.meaning.terms: other for other in trial.lines}
    proper = line.error.name if line.error else ""
    instead = f", and not against {_called(proper, printed)} as the formula has it" if proper else ""
    for name in (RESIDUAL, *reversed(squares.layout.order)):
        if name != proper and name not in line.meaning.terms:
            ratios = [(line.modern.ms, squares.line((name,), trial.kind).ms)]
            if other := printed.get((name,)):
                ratios.append((line.value("ms") or 0, other.value("ms") or 0))
            if any(below > 0 and finding.printed.agrees(above / below) for above, below in ratios):
                yield f"an F against another error line: it is against {_called(name, printed)}{instead}"
    # There are many pools, so a short figure would agree with one of them by chance.
    for pool in _pools(trial, line) if finding.printed.value >= 100 * finding.printed.unit else ():
        errors = {*squares.layout.random, RESIDUAL}.issuperset(pool.name.split(" + "))
        if errors and pool.ms > 0 and finding.printed.agrees(line.modern.ms / pool.ms):
            yield f"an F against another error line: it is against {pool.name}, pooled{instead}"


def _called(name: str, printed: dict[tuple[str, ...], PrintedLine]) -> str:
    source = printed[name,].source if (name,) in printed else name
    return name if source.casefold() == name.casefold() else f"{source} [{name}]"


def _near(finding: Finding, value: float) -> bool:
    """Whether a figure is a value but for the rounding of a few others."""
    return abs(finding.printed.value - value) <= (0 if finding.figure.quantity == "df" else 2 * finding.printed.unit)
