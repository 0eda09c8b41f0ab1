"""What the exhibits that have no machine share: their figures come from numpy, and are held against a printed table."""

from __future__ import annotations

import math
import re
from abc import abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from programs.framework.exhibit import Exhibit, Listing
from programs.framework.result import Figure, Result
from simulators.media.page import Line, Span

_TIE = 1e-14  # how far binary arithmetic leaves a figure from a decimal tie, relative to its size
_NUMBER = re.compile(r"[-+]?[0-9]*\.?[0-9]+")


class Computed(NamedTuple):
    """One figure, made from the data by the document's own method."""

    value: float | str
    modern: float | None = None  # by a sound method, where the document's is not; otherwise the value itself
    note: str = ""
    slack: float = 0.0  # how far the document's arithmetic may have taken the figure, beyond its rounding


class AnalyticExhibit(Exhibit):
    """Its published file has the columns table, label and printed; and may have note, and correct for a misprint."""

    @abstractmethod
    def computed(self) -> Mapping[tuple[str, str], Computed]:
        """Every figure of the document by its table and label, from the data alone."""

    def figures(self, listing: Listing) -> list[Figure]:
        computed = self.computed()
        published = (row for name in self.manifest.files("published") for row in self.rows(name))
        return [judged(row, computed.get((row["table"], row["label"]))) for row in published]

    def result(self, page: Sequence[str], notes: Iterable[str], details: dict[str, Any]) -> Result:
        """A run's result, with the document's tables as its one page of output."""
        pages: dict[str, list[Line]] = {"analysis": [(Span(line),) for line in page]}
        return Result(
            self.manifest.name, output={"analysis": list(page)}, pages=pages, notes=list(notes), details=details
        )


def judged(row: Mapping[str, str], found: Computed | None) -> Figure:
    table, label, printed, correct = row["table"], row["label"], row["printed"], row.get("correct", "")
    if found is None:
        return Figure(table, label, printed, "", "failed", "the analysis does not give this figure")
    modern = found.value if found.modern is None and not isinstance(found.value, str) else found.modern
    note = "; ".join(filter(None, (row.get("note", ""), found.note)))
    if _agrees(found, printed):
        return Figure(table, label, printed, _like(found.value, printed), "reproduced", note, modern)
    if correct and _agrees(found, correct):
        return Figure(table, label, printed, _like(found.value, correct), "misprint", note, modern)
    return Figure(table, label, printed, _like(found.value, printed), "failed", note, modern)


def fixed(value: float, decimals: int) -> str:
    """As a person rounds: 15.895 gives 15.90, though its float is a little less. Dots stand for a missing figure."""
    return "..." if math.isnan(value) else f"{value * (1 + _TIE):z.{decimals}f}"


def _decimals(printed: str) -> int:
    return len(printed.partition(".")[2])


def _agrees(found: Computed, printed: str) -> bool:
    if isinstance(found.value, str) or not _NUMBER.fullmatch(printed):
        return found.value == printed
    tie = _TIE * abs(found.value)  # which may have been rounded either way
    return abs(found.value - float(printed)) <= 0.5 * 10.0 ** -_decimals(printed) + tie + found.slack


def _like(value: float | str, printed: str) -> str:
    return value if isinstance(value, str) else fixed(value, _decimals(printed))
