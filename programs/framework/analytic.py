"""What the exhibits that have no machine share: their figures come from numpy, and are held against a printed table."""

from __future__ import annotations

import math
import re
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from programs.framework.exhibit import Exhibit, Listing
from programs.framework.result import Figure, Result
from programs.framework.table_options import table_notes
from simulators.media.page import Span

if TYPE_CHECKING:
    from analysis.tables.table import Table

_TIE = 1e-14  # how far binary arithmetic leaves a figure from a decimal tie, relative to its size
_NUMBER = re.compile(r"[-+]?[0-9]*\.?[0-9]+")


class Computed(NamedTuple):
    """One figure, made from the data by the document's own method."""

    value: float | str
    modern: float | None = None  # by a sound method, where the document's is not; otherwise the value itself
    note: str = ""
    slack: float = 0.0  # how far the document's arithmetic may have taken the figure, beyond its rounding


class ResponseReport(NamedTuple):
    """What an exhibit makes of one response."""

    main_table: Sequence[str]  # the lines that the short report and the exhibit's page open with
    page: Sequence[str]  # all of the document's tables
    notes: Sequence[str]
    details: dict[str, Any]  # for the JSON


class AnalyticExhibit(Exhibit):
    """An exhibit whose figures come from numpy.

    Its published file has the columns table, label and printed; and may have note, and correct for a misprint.
    """

    @abstractmethod
    def computed(self) -> Mapping[tuple[str, str], Computed]:
        """Every figure of the document by its table and label, from the data alone."""

    def figures(self, listing: Listing) -> list[Figure]:
        computed = self.computed()
        published = (row for name in self.manifest.files("published") for row in self.rows(name))
        return [judged(row, computed.get((row["table"], row["label"]))) for row in published]

    def result(self, table: Table, reports: Mapping[str, ResponseReport]) -> Result:
        """Join the reports on a table's responses into a run's result, with their tables as its one page of output."""
        page: list[str] = []
        main: list[str] = []
        notes = table_notes(table)
        for name, report in reports.items():
            if page:
                page.append("")
                main.append("")
            heading, lead = ([f"Response: {name}", ""], f"{name}: ") if len(reports) > 1 else ([], "")
            page += [*heading, *report.page]
            main += [*heading, *report.main_table]
            notes += [lead + note for note in report.notes]
        return Result(
            self.manifest.name,
            output={"analysis": page},
            pages={"analysis": [(Span(line),) for line in page]},
            notes=notes,
            details={"responses": [report.details for report in reports.values()]},
            main_tables=main,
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
    """Round as a person does: 15.895 gives 15.90, though its float is a little less. A missing figure gives dots."""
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
