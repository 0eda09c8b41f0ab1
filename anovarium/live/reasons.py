"""Why a figure of the table has its value, as a live page shows it."""

from __future__ import annotations

from collections.abc import Sequence
from time import monotonic

from anovarium.api.why import explain
from anovarium.live.loading import cells_of, data_lines
from anovarium.live.views import View
from anovarium.report.anova_table import WHOLE_SOURCES
from programs.framework.checks import Check
from simulators.catalog import media_forms
from simulators.debug.session import Session
from simulators.errors import InputError
from simulators.flow import wording

TRACE_SECONDS = 30  # well within the page's patience with a silent worker
_CARD = 80  # columns


def named_check(checks: Sequence[Check], problem: int, variable: str, source: str, quantity: str) -> Check:
    """Find the check of a table's cell. A figure of the summary, such as F, is named with no source."""
    for check in checks:
        in_row = check.source == source if source else check.source in WHOLE_SOURCES
        if in_row and (check.problem, check.variable, check.quantity) == (problem, variable, quantity):
            return check
    raise InputError("the machine has not given that figure yet")


def why_view(session: Session, check: Check, is_table: bool) -> View:
    deadline = monotonic() + TRACE_SECONDS

    def keep_time(progress: str) -> None:
        if monotonic() > deadline:
            raise InputError("this run is too long to trace in a browser; download its data for `anovarium why`")

    account = explain(session, check=check, progress=keep_time)
    steps = account["steps"][-wording.MAX_STEPS :]
    data = session.target.spec.files[0]
    places = [(entry["line"], entry["columns"]) for entry in account["inputs"] if entry["file"] == data.name]
    if is_table or media_forms(session.machine.name).shown_card:
        lines, found = data_lines(data), _in_cells if is_table else _as_written
        places = [(line, found(lines[line - 1], columns)) for line, columns in places if line <= len(lines)]
    lit = " The inputs are lit in the data." if places else ""
    return {
        "paragraphs": [
            wording.heading(account) + lit,
            *([wording.verdict(account)] if steps else []),
            *([f"The verdict is {check.verdict}: {check.reason.rstrip('.')}."] if check.reason else []),
        ],
        "steps": [
            {
                "number": step["number"],
                "text": f"{step['text']}, giving {wording.number(step['value'])}.",
                "sources": wording.sources(step),
                "instruction": step["instruction"],
            }
            for step in steps
        ],
        "remarks": [*map(wording.loss_line, account["losses"]), *account["notes"]],
        "places": [{"line": line, "columns": columns} for line, columns in places],
    }


def _in_cells(row: str, columns: list[int]) -> list[int]:
    """Find the characters of a table's columns in its row."""
    cells = [cell for number, cell in enumerate(cells_of(row), 1) if number in columns]
    return [at + 1 for cell in cells for at in range(*cell.span(1))]


def _as_written(line: str, columns: list[int]) -> list[int]:
    """Find a card's columns in its line, where that is written in words with spaces and signs between them."""
    digits = [at for at, mark in enumerate(line, 1) if mark.isdigit()]
    return [digits[column - 1] for column in columns] if len(digits) >= _CARD else columns
