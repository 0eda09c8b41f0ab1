"""The exhibit: the report's analyses of its example, or of anyone's table."""

from __future__ import annotations

from collections.abc import Iterable

from analysis.designs.augmented.trial import Trial
from analysis.designs.results import Analysis
from analysis.tables.roles import Roles
from programs.federer.document import Document
from programs.framework.analytic import AnalyticExhibit, Computed, ResponseReport
from programs.framework.exhibit import ExhibitInput
from programs.framework.plots import default_analyses
from programs.framework.result import Result


class Federer(AnalyticExhibit):
    required_roles = ("response", "treatment", "checks")
    optional_roles = ("block", "replicate", "row", "column")
    sample_roles = Roles(("yield",), treatment="treat", block="block", replicate="rep", checks=("7", "8", "9", "10"))

    def run(self, inputs: ExhibitInput, max_instructions: int | None = None) -> Result:
        table = self.table(inputs)
        reports = {}
        for name, response in table.responses.items():
            trial = Trial(table, response, inputs.settings["trend"] or ())
            document = Document(trial)
            figures = [
                {"table": where, "label": label, "value": found.value, "sound": found.modern, "note": found.note}
                for (where, label), found in document.figures().items()
            ]
            reports[name] = ResponseReport(
                main_table=list(document.main_table()),
                page=list(document.page()),
                notes=[*trial.notes, *document.notes],
                details={"name": name, "figures": figures},
            )
        return self.result(table, reports)

    def analyses(self, inputs: ExhibitInput) -> Iterable[Analysis]:
        return default_analyses("augmented", self.table(inputs), trend=inputs.settings["trend"] or ())

    def computed(self) -> dict[tuple[str, str], Computed]:
        table = self.table(self.prepare())
        return Document(Trial(table, table.responses["yield"])).figures()


EXHIBIT = Federer
