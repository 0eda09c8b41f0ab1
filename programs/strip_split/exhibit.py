"""The exhibit: the manual's analysis of its example, or of anyone's table."""

from __future__ import annotations

from collections.abc import Iterable

from analysis.designs.results import Analysis
from analysis.designs.strip_split.analysis import summarise
from analysis.designs.strip_split.field import arrange
from analysis.designs.strip_split.rows import rows_of
from analysis.tables.roles import Roles
from programs.framework.analytic import AnalyticExhibit, Computed, ResponseReport
from programs.framework.exhibit import ExhibitInput
from programs.framework.plots import default_analyses
from programs.framework.result import Result
from programs.strip_split.manual import ALPHA
from programs.strip_split.page import main_table, method_notes, page_lines
from programs.strip_split.published import figures_of


class StripSplit(AnalyticExhibit):
    required_roles = ("response", "block", "strip_a", "strip_b", "split")
    optional_roles = ("location",)
    sample_roles = Roles(("y",), block="block", strip_a="strip_a", strip_b="strip_b", split="split")

    def run(self, inputs: ExhibitInput, max_instructions: int | None = None) -> Result:
        table = self.table(inputs)
        reports = {}
        for name, response in table.responses.items():
            rows, pooled = (rows_of(arrange(table, response, pooled)) for pooled in (False, True))
            analysis = summarise(name, rows, ALPHA, manual=True)
            reports[name] = ResponseReport(
                main_table=main_table(rows),
                page=list(page_lines(rows)),
                notes=[*analysis.notes, *method_notes(rows, pooled)],
                details=analysis.to_dict(),
            )
        return self.result(table, reports)

    def analyses(self, inputs: ExhibitInput) -> Iterable[Analysis]:
        return default_analyses("strip-split", self.table(inputs))

    def computed(self) -> dict[tuple[str, str], Computed]:
        table = self.table(self.prepare())
        return figures_of(rows_of(arrange(table, table.responses["y"], pooled=False)))


EXHIBIT = StripSplit
