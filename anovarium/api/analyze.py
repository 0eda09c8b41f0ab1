"""The modern analysis of anyone's data."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from analysis.designs import find_design
from analysis.designs.results import Analysis
from analysis.designs.thin_tests import withdraw_thin_tests
from anovarium.api.inputs import File, input_errors
from anovarium.api.responses import ByResponse, table_and_remarks
from programs.framework.result import SCHEMA, json_ready
from programs.framework.table_options import as_typed, roles_of, table_options
from simulators.options import Option, resolve_options

if TYPE_CHECKING:
    from analysis.designs.interface import Design

RESIDUALS = Option("residuals", "List the fitted value and the residual of every plot, in JSON and CSV too.", "flag")


@dataclass(frozen=True)
class Analyses(ByResponse[Analysis]):
    """The analysis of each response of a table. `analyses["yield"]` and `analyses[0]` pick one."""

    design: str
    table: str = ""  # its name

    def to_json(self) -> dict[str, Any]:
        """What `anovarium analyze --json` prints."""
        responses = json_ready([analysis.to_dict() for analysis in self.responses])
        return {"schema": SCHEMA, "ok": True, "design": self.design, "responses": responses, "notes": self.notes}

    def to_csv(self) -> str:
        """What `anovarium analyze --csv` writes."""
        from anovarium.report.analysis import analysis_rows
        from anovarium.report.spreadsheet import csv_text

        return csv_text(analysis_rows(self.responses))

    def __str__(self) -> str:
        from anovarium.report.analysis import analysis_lines

        return self.with_notes(analysis_lines(self.responses))


def design_options(design: Design) -> tuple[Option, ...]:
    """A design's roles, the options of reading, and its own settings."""
    own = (Option(*setting) for setting in design.settings)
    return (*table_options((*design.required, *design.optional)), *own, RESIDUALS)


def analyze(design: str, table: File | Any, **options: object) -> Analyses:
    """Analyse a CSV, TSV or xlsx file, a mapping of column names to arrays, or a data frame.

    The roles and options are those of `anovarium analyze DESIGN`, with underscores for hyphens.
    Bad input raises `InputError`.
    """
    from analysis.designs.residual_tables import add_residual_tables  # which needs numpy, as --help does not

    with input_errors():
        chosen = find_design(design)
        known = design_options(chosen)
        settings = resolve_options(known, as_typed(known, options), design)
        roles_of(settings).require(design, chosen.required, chosen.optional)
        if chosen.roles:
            settings = {**settings, **chosen.roles(settings)._asdict()}
        data, remarks = table_and_remarks(table, settings)
        choices = {setting.name: settings[setting.name] for setting in chosen.settings}
        analyses = [chosen.analyse(data, response, choices) for response in data.responses.values()]
    for analysis in analyses:
        withdraw_thin_tests(analysis)
        add_residual_tables(analysis, settings["residuals"])
    return Analyses(analyses, remarks, design.replace("_", "-"), data.name)
