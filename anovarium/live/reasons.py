"""Why a figure of the table has its value, as a live page shows it."""

from __future__ import annotations

from collections.abc import Sequence
from time import monotonic

from anovarium.api.why import explain
from anovarium.live.views import View
from anovarium.report.anova_table import WHOLE_SOURCES
from programs.framework.checks import Check
from simulators.debug.session import Session
from simulators.errors import InputError
from simulators.flow import wording

TRACE_SECONDS = 30  # well within the page's patience with a silent worker


def named_check(checks: Sequence[Check], problem: int, variable: str, source: str, quantity: str) -> Check:
    """Find the check of a table's cell. A figure of the summary, such as F, is named with no source."""
    for check in checks:
        in_row = check.source == source if source else check.source in WHOLE_SOURCES
        if in_row and (check.problem, check.variable, check.quantity) == (problem, variable, quantity):
            return check
    raise InputError("the machine has not given that figure yet")


def why_view(session: Session, check: Check) -> View:
    deadline = monotonic() + TRACE_SECONDS

    def keep_time(progress: str) -> None:
        if monotonic() > deadline:
            raise InputError("this run is too long to trace in a browser; download its data for `anovarium why`")

    account = explain(session, check=check, progress=keep_time)
    steps = account["steps"][-wording.MAX_STEPS :]
    places = [entry for entry in account["inputs"] if entry["file"] == session.target.spec.files[0].name]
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
        "places": [{"line": entry["line"], "columns": entry["columns"]} for entry in places],
    }
