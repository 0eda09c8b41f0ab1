"""A run's tables of analysis of variance, as plain data for the terminal and the pages to lay out.

They are built from the checks alone, so any exhibit has them whose checks use the quantities `df`, `ss` and `ms`.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from anovarium.report.text import number
from programs.framework.checks import Check, Verdict, is_pending

COLUMNS = {"df": "d.f.", "ss": "SS", "ms": "MS"}  # the heading of each quantity
TOTAL = "total"
WHOLE_SOURCES = (TOTAL, "experiment")  # their further figures are those of the whole analysis
SUMMARY = {"f": "F", "mean": "Mean", "effective error": "Effective error", "se adjusted": "SED", "cv": "CV"}
CLOSE = 0.01  # relative to a figure's size
NEGLIGIBLE = 1e-4  # relative to its bound

_FORTRAN_REAL = re.compile(r"(-?[0-9]*\.[0-9]+)[DE]([-+ ][0-9]+)")


class Cell(NamedTuple):
    """One figure of a table, as it is shown."""

    machine: str  # with the digits that the machine gave; "-" if it gave none, and empty if it is still to come
    verdict: Verdict | None  # None if the figure is still to come
    modern: str  # empty unless it differs from the machine's
    weak: bool = False


class Row(NamedTuple):
    """One source of variation."""

    source: str
    cells: tuple[Cell | None, ...]  # one for each of COLUMNS; None where the program has no such figure


class AnovaTable(NamedTuple):
    """The analysis of one variable of one problem."""

    problem: int
    variable: str
    title: str
    rows: list[Row]  # in the program's order, but with the total last
    summary: dict[str, Cell]  # by heading, such as F and the mean
    ok: bool  # whether no figure of this variable is wrong, in the table or out of it


def anova_tables(checks: Sequence[Check], running: bool = False) -> list[AnovaTable]:
    """Build a table for each variable that has one. While a job is `running`, a missing figure is still to come."""
    tables = []
    for subject, own in by_subject(checks).items():
        figures: dict[tuple[str, str], Check] = {}
        for check in own:
            figures.setdefault((check.source, check.quantity), check)  # a repetition is a stray, and no part of a table
        rows = [_row(source, figures, running) for source in _sources(figures)]
        summary = {
            heading: _cell(figures[source, quantity], running)
            for quantity, heading in SUMMARY.items()
            for source in WHOLE_SOURCES
            if (source, quantity) in figures
        }
        if rows:
            title = titled("Analysis of variance", subject)
            ok = all(check.ok or (running and is_pending(check)) for check in own)
            tables.append(AnovaTable(own[0].problem, own[0].variable, title, rows, summary, ok))
    return tables


def by_subject(checks: Sequence[Check], several_problems: bool = False) -> dict[str, list[Check]]:
    """Group checks under names such as "problem 2, variable 10". A run's only problem is not named."""
    several_problems = several_problems or has_several_problems(checks)
    groups: dict[str, list[Check]] = {}
    for check in checks:
        words = [f"problem {check.problem}"] if several_problems else []
        if check.variable:
            words.append(f"variable {check.variable}")
        groups.setdefault(", ".join(words), []).append(check)
    return groups


def has_several_problems(checks: Sequence[Check]) -> bool:
    return len({check.problem for check in checks}) > 1


def titled(title: str, subject: str) -> str:
    return f"{title}, {subject}" if subject else title


def _sources(figures: dict[tuple[str, str], Check]) -> Iterator[str]:
    """Name the lines of the table. A source such as "within D 1.1.1.2" that has a mean is one class, and no line."""
    sources = dict.fromkeys(source for source, quantity in figures if quantity in ("df", "ss"))
    for source in sorted(sources, key=lambda source: source == TOTAL):
        if not (source.startswith("within ") and (source, "mean") in figures):
            yield source


def _row(source: str, figures: dict[tuple[str, str], Check], running: bool) -> Row:
    checks = (figures.get((source, quantity)) for quantity in COLUMNS)
    return Row(source, tuple(_cell(check, running) if check else None for check in checks))


def _cell(check: Check, running: bool) -> Cell:
    if running and is_pending(check):
        return Cell("", None, "")
    machine = in_decimals(check.printed.strip()) or number(check.machine, 14)
    if not _differs(check):
        return Cell(machine, check.verdict, "", check.weak)
    digits = len(re.sub("[^0-9]", "", machine.partition("e")[0]).lstrip("0"))
    return Cell(machine, check.verdict, number(check.modern, min(max(digits + 2, 8), 16)), check.weak)


def _differs(check: Check) -> bool:
    """Say whether to show the modern value. An exact figure needs it if it has too few digits, as 0 has for 0.42."""
    if check.verdict != "exact" or check.machine is None or check.modern is None:
        return check.modern is not None
    negligible = NEGLIGIBLE * (check.bound or 0.0)  # what binary arithmetic leaves of a true zero
    return not math.isclose(check.machine, check.modern, rel_tol=CLOSE, abs_tol=negligible)


def in_decimals(printed: str) -> str:
    """Rewrite FORTRAN's 0.32261000D 01 as 3.2261000, with the same digits. Any other text is left as it is."""
    found = _FORTRAN_REAL.fullmatch(printed)
    return f"{Decimal(f'{found[1]}E{int(found[2])}'):g}" if found else printed
