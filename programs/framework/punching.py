"""A deck or tape that was punched from a user's table, and the way back to the table's labels and units."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from programs.framework.checks import Check, is_pending
from programs.framework.result import Result
from simulators.media.source import Source

if TYPE_CHECKING:
    from analysis.tables.table import Cell

_TABLE_NAME = re.compile(r"\.(csv|tsv|xls[xmb]?|ods)$", re.IGNORECASE)
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# A difference below this share of a figure's bound cannot bear on its verdict.
NEGLIGIBLE = 0.01


class TableFigure(NamedTuple):
    """A figure of the table's own analysis, and how far another analysis of the same values may lie from it."""

    value: float
    rounding: float = 0.0


def held_against(check: Check, figure: TableFigure | None) -> Check:
    """Turn a check into a mismatch if its modern value, which is the punched medium's, is not the table's."""
    if figure is None or check.modern is None or not math.isfinite(figure.value):
        return check
    allowance = figure.rounding + 16 * math.ulp(figure.value) + NEGLIGIBLE * (check.bound or 0.0)
    if abs(check.modern - figure.value) <= allowance:
        return check
    reason = "the deck or tape that was punched does not give the table's figure, so the punching is at fault"
    return check._replace(modern=figure.value, verdict="mismatch", reason=reason)


@dataclass(frozen=True, slots=True)
class PunchedInput:
    """What one job reads. A program that takes one variable at a time has one of these for each response."""

    medium: Source
    relabel: Callable[[Check], Check | None]  # None for a figure that the table has no name for
    notes: Sequence[str]
    key: Sequence[dict[str, Any]]  # for each response, how it was coded
    of_table: Callable[[Check], TableFigure | None]  # the table's own figure for a relabelled check
    cell_at: Callable[[int, int], Cell | None]  # the one that a line and column of the medium were punched from

    def checks(self, checks: Iterable[Check], ended: bool = True) -> list[Check]:
        """Put checks into the table's labels and units, and hold them against the table.

        A wrong figure is never hidden: if it has no name, it keeps the program's. Once the job has `ended`, a missing
        figure is wrong too.
        """
        found = []
        for check in checks:
            if named := self.relabel(check):
                found.append(held_against(named, self.of_table(named)))
            elif not check.ok and (ended or not is_pending(check)):
                found.append(check)
        return found


def looks_like_table(source: Source) -> bool:
    """A guess, which is only ever used to word a refusal."""
    if source.data.startswith(_WORKBOOK_MARKS) or _TABLE_NAME.search(source.name):
        return True
    lines = [line for line in source.data[:8192].replace(b"\0", b"").splitlines() if line.strip()]
    return any(2 * sum(mark in line for line in lines) > len(lines) > 1 for mark in (b",", b";", b"\t", b"|"))


def joined(results: Sequence[Result]) -> Result:
    """Jobs that ran one after another, as one result in which each is a problem."""
    first = results[0]
    if len(results) == 1:
        return first
    times = [result.machine for result in results if result.machine]
    ended = next((result for result in results if result.ending != "done"), results[-1])
    return replace(
        ended,
        machine=times[0]._replace(
            instructions=sum(time.instructions for time in times),
            cycles=sum(time.cycles for time in times),
            seconds=round(sum(time.seconds for time in times), 9),
            computing_seconds=_total([time.computing_seconds for time in times]),
            io_seconds=_total([time.io_seconds for time in times]),
        ),
        output={device: [line for each in results for line in each.output[device]] for device in first.output},
        pages={device: [line for each in results for line in each.pages[device]] for device in first.pages},
        checks=[check._replace(problem=at) for at, each in enumerate(results, 1) for check in each.checks],
        log=[entry for each in results for entry in each.log],
        notes=list(dict.fromkeys(note for each in results for note in each.notes)),
        details={
            "responses": [key for each in results for key in each.details["responses"]],
            "runs": [each.details for each in results],
        },
        media=[medium for each in results for medium in each.media],
    )


def _total(seconds: Sequence[float | None]) -> float | None:
    return None if None in seconds else round(sum(filter(None, seconds)), 9)
