"""One nested data set through the IBM 650, the LGP-30 and numpy."""

from __future__ import annotations

import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from analysis.errors import DataError
from analysis.linear.model import check_magnitude
from analysis.tables.table import Response, Table
from anovarium.api.inputs import File, input_errors
from anovarium.api.responses import ByResponse, table_and_remarks
from anovarium.records import ComparedFigure, ComparedRun, Comparison
from programs.framework import catalog
from programs.framework.checks import Check
from programs.framework.coding import check_rounding
from programs.framework.nesting import TOTAL, line_names
from programs.framework.result import SCHEMA, json_ready
from programs.framework.table_figures import NestedFigures
from programs.framework.table_options import ROUNDING_OPTIONS, as_typed, roles_of, table_options
from simulators.options import resolve_options

ROLES = ("response", "levels")
OPTIONS = (*table_options(ROLES), *ROUNDING_OPTIONS)
EXHIBITS = {"ibm650": "hiaov", "lgp30": "lamm"}


@dataclass(frozen=True)
class Comparisons(ByResponse[Comparison]):
    """The comparison of each response of a table. `comparisons["yield"]` and `comparisons[0]` pick one."""

    @property
    def exit_status(self) -> int:
        """The exit status of the worst run. A machine that could not take the data has not failed.

        Each run is checked against the same analysis as gives the numpy column, so columns that disagree fail it.
        """
        return max((run.result.exit_status for each in self.responses for run in each.runs if run.result), default=0)

    @property
    def ok(self) -> bool:
        return self.exit_status == 0

    def to_json(self) -> dict[str, Any]:
        """What `anovarium compare --json` prints."""
        responses = [
            {
                "name": each.name,
                "figures": json_ready(each.figures),
                "runs": [run.to_json() for run in each.runs],
                "notes": each.notes,
            }
            for each in self.responses
        ]
        return {"schema": SCHEMA, "ok": self.ok, "responses": responses, "notes": self.notes}

    def to_csv(self) -> str:
        """What `anovarium compare --csv` writes."""
        from anovarium.report.comparison import comparison_rows
        from anovarium.report.spreadsheet import csv_text

        return csv_text(comparison_rows(self.responses))

    def __str__(self) -> str:
        from anovarium.report.comparison import comparison_lines

        return self.with_notes(comparison_lines(self.responses))


def compare(table: File | Any, *, max_instructions: int | None = None, **options: object) -> Comparisons:
    """Put each response of a nested table through HI-AOV, Lamm's program and numpy.

    The table is a file, a mapping of arrays or a data frame, and the options are those of `anovarium compare`.
    Bad input raises `InputError`. Data that pass one program's limits do not: its run has a `refusal`.
    """
    with input_errors():
        settings = resolve_options(OPTIONS, as_typed(table_options(ROLES), options), "compare")
        roles_of(settings).require("compare", ROLES)
        check_rounding(settings["round"])
        data, remarks = table_and_remarks(table, settings)
        rounding = {option.name: settings[option.name] for option in ROUNDING_OPTIONS}
        compared = [_compare(data, response, rounding, max_instructions) for response in data.responses.values()]
    return Comparisons(compared, remarks)


def _compare(table: Table, response: Response, rounding: Mapping[str, Any], limit: int | None) -> Comparison:
    roles = table.roles._replace(response=(response.name,))
    table = replace(table, roles=roles, responses={response.name: response})
    began = time.perf_counter()
    modern = list(_modern(table, response))
    modern_run = ComparedRun("numpy", host_seconds=time.perf_counter() - began)
    runs = [_run(machine, table, rounding, limit) for machine in EXHIBITS]
    hiaov, lamm = (_figures(run.result.checks if run.result else []) for run in runs)
    figures = [ComparedFigure(*label, hiaov.get(label), lamm.get(label), value) for label, value in modern]
    notes = [
        f"For {run.exhibit}, {key['changed']:,} of the {key['values']:,} values were changed by rounding to "
        f"{key['rounded_to']} decimals. The numpy figures are of the values as given."
        for run in runs
        if run.result and (key := run.result.details["responses"][0])["changed"]
    ]
    return Comparison(response.name, figures, [*runs, modern_run], notes)


def _modern(table: Table, response: Response) -> Iterator[tuple[tuple[str, str], float]]:
    check_magnitude(response.centred)
    lines = NestedFigures(table, response.name).lines
    for source in line_names(table.roles.levels):
        for quantity in ("df", "ss", "ms") if lines[source, "df"].value else ("df",):
            yield (source, quantity), lines[source, quantity].value
    for quantity in ("df", "ss", "mean"):
        yield (TOTAL, quantity), lines[TOTAL, quantity].value


def _run(machine: str, table: Table, rounding: Mapping[str, Any], limit: int | None) -> ComparedRun:
    name = EXHIBITS[machine]
    exhibit = catalog.exhibit(name)
    began = time.perf_counter()
    try:
        inputs = exhibit.prepare_table(table, rounding)
    except DataError as error:
        return ComparedRun(machine, name, refusal=str(error))
    result = exhibit.run(inputs, limit)
    return ComparedRun(machine, name, time.perf_counter() - began, result)


def _figures(checks: list[Check]) -> dict[tuple[str, str], float | None]:
    return {(check.source, check.quantity): check.machine for check in checks}
