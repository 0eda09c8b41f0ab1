"""The lines of a printed table, as they are matched and judged."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from analysis.errors import DataError
from analysis.linear import Line
from analysis.printed.figures import QUANTITIES, Printed, PrintedFigure, printed_value
from analysis.printed.squares import Meaning


@dataclass(slots=True)
class Finding:
    """What is found of one figure."""

    figure: PrintedFigure
    printed: Printed
    modern: float = math.nan  # NaN if no such figure should exist
    bound: float = 0.0
    verdict: Literal["exact", "arithmetic", "mismatch"] = "mismatch"
    reason: str = ""

    @property
    def ok(self) -> bool:
        return self.verdict != "mismatch"

    def accept(self, reason: str, worked: float) -> None:
        """Pass the figure as the rounding of `worked`, which the table's own arithmetic gives."""
        self.verdict, self.reason = "arithmetic", reason
        self.bound = max(abs(worked - self.modern) + self.printed.unit / 2, abs(self.printed.value - self.modern))


@dataclass(eq=False, slots=True)
class PrintedLine:
    source: str
    number: int  # in its file
    findings: dict[str, Finding] = field(default_factory=dict)  # by quantity
    meaning: Meaning = field(default=Meaning(()))  # it has no terms if the line is unmatched
    modern: Line = field(default=Line("", 0, 0.0))
    error: Line | None = None  # that tests it

    def value(self, quantity: str) -> float | None:
        return self.findings[quantity].printed.value if quantity in self.findings else None


def lines_of(figures: Iterable[PrintedFigure], mark: str) -> list[PrintedLine]:
    """Gather figures into lines. A quantity that comes again under one source begins another line."""
    lines: list[PrintedLine] = []
    latest: dict[tuple[str, int], PrintedLine] = {}
    for figure in figures:
        if figure.quantity not in QUANTITIES:
            raise DataError(f"{figure.source}: {figure.quantity!r} is not one of {', '.join(QUANTITIES)}")
        printed = printed_value(figure.text, mark)
        if printed is None:
            raise DataError(f"the {QUANTITIES[figure.quantity]} of {figure.source!r} is {figure.text!r}, not a number")
        key = figure.source, figure.line
        if key not in latest or figure.quantity in latest[key].findings:
            latest[key] = PrintedLine(*key)
            lines.append(latest[key])
        latest[key].findings[figure.quantity] = Finding(figure, printed)
    return lines


def every_finding(lines: Iterable[PrintedLine]) -> list[Finding]:
    return [finding for line in lines for finding in line.findings.values()]
