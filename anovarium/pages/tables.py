"""Arrange figures and checks in tables. What departs from the expected comes first."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeVar

from anovarium.report.anova_table import by_subject, has_several_problems
from programs.framework.checks import Check
from programs.framework.result import Figure

OPEN_ROWS = 60  # further tables are folded
PRINTED_ROWS = 250  # if there are no more in all, the folded tables are printed too
MOST_CHECKS = 600
MOST_VARIABLES = 10  # of a run that has more checks than that
MOST_EXCEPTIONS = 200

Row = TypeVar("Row")


class Group(NamedTuple, Generic[Row]):
    """A table of a page, which may be folded."""

    title: str
    rows: list[Row]
    open: bool
    printed: bool  # even if it is folded


class PublishedComparison(NamedTuple):
    figure: Figure
    check: Check | None  # the cross-check of the same figure
    unsound: bool  # reproduced, but not borne out by numpy


class Published(NamedTuple):
    """The published figures beside a run's, as a page sets them out."""

    total: int
    counts: Counter[str]  # by status
    exceptions: list[PublishedComparison]
    unsound: list[PublishedComparison]  # the first for each reason
    unsound_total: int
    groups: list[Group[PublishedComparison]]
    wholes: list[Group[PublishedComparison]]  # what was verified, if that was not single numbers


class CrossCheck(NamedTuple):
    """The checks of a run, as a page sets them out."""

    exceptions: list[Check]
    more_exceptions: int
    groups: list[Group[Check]]
    more: int
    reasons: dict[str, int]  # each with the number of its footnote
    several_problems: bool


def published(figures: Sequence[Figure], numbers: Sequence[Figure], checks: Sequence[Check]) -> Published:
    # A figure and its check are named differently, but hold the same two values.
    by_values = {(check.printed.strip(), check.modern): check for check in checks}

    def compared(figure: Figure) -> PublishedComparison:
        titled = figure._replace(table=re.sub("^(?=[A-Z]?[0-9]+$)", "Table ", figure.table))
        return PublishedComparison(titled, by_values.get((figure.computed.strip(), figure.modern)), _is_unsound(figure))

    def grouped(shown: Sequence[Figure], room: int) -> list[Group[PublishedComparison]]:
        return _groups([(each.figure.table, each) for each in map(compared, shown)], room)

    unsound = list(filter(_is_unsound, figures))
    first_by_reason: dict[str, Figure] = {}
    for figure in unsound:
        first_by_reason.setdefault(figure.note, figure)
    lines = all(figure.modern is None for figure in figures)  # a folder publishes whole lines of output
    return Published(
        len(figures),
        Counter(figure.status for figure in figures),
        [compared(figure) for figure in figures if figure.status != "reproduced"],
        [compared(figure) for figure in first_by_reason.values()],
        len(unsound),
        grouped(numbers if numbers or lines else figures, OPEN_ROWS),
        grouped(figures, 0 if numbers else OPEN_ROWS) if numbers or lines else [],
    )


def _is_unsound(figure: Figure) -> bool:
    """Say whether a reproduced figure has a note, and a modern value that is more than a last digit away."""
    if figure.status != "reproduced" or not figure.note or figure.modern is None:
        return False
    try:
        return abs(float(figure.computed) - figure.modern) > 10.0 ** -len(figure.computed.partition(".")[2])
    except ValueError:
        return False


def cross_check(checks: Sequence[Check], folded: bool) -> CrossCheck:
    exceptions = [check for check in checks if not check.ok]
    several = has_several_problems(checks)
    shown = _abridged(checks)
    titled = [(subject or "this run", check) for subject, own in by_subject(shown, several).items() for check in own]
    listed = exceptions[:MOST_EXCEPTIONS]
    reasons = dict.fromkeys(check.reason for check in (*listed, *shown) if check.reason)
    return CrossCheck(
        listed,
        len(exceptions) - len(listed),
        _groups(titled, 0 if folded else OPEN_ROWS),
        len(checks) - len(shown),
        {reason: count for count, reason in enumerate(reasons, 1)},
        several,
    )


def _abridged(checks: Sequence[Check]) -> Sequence[Check]:
    """Keep each variable's first and last checks of a long run: its analysis lies at one end of its many classes."""
    if len(checks) <= MOST_CHECKS:
        return checks
    variables = list(by_subject(checks).values())[:MOST_VARIABLES]
    third = MOST_CHECKS // len(variables) // 3
    return [check for own in variables for check in own[:third] + own[third:][-2 * third :]]


def _groups(rows: Sequence[tuple[str, Row]], room: int) -> list[Group[Row]]:
    """Group rows by title. Tables are left open while there is room, the first whatever its length."""
    by_title: dict[str, list[Row]] = {}
    for title, row in rows:
        by_title.setdefault(title, []).append(row)
    groups: list[Group[Row]] = []
    printed = room > 0 and len(rows) <= PRINTED_ROWS
    for title, members in by_title.items():
        groups.append(Group(title, members, len(members) <= room or (room > 0 and not groups), printed))
        room -= len(members)
    return groups
