"""The class of all four exhibits. Each one's manifest names its layout and its files."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import zip_longest
from typing import Any

from analysis.designs.results import Analysis
from analysis.tables.table import Table
from programs.framework.checks import Check
from programs.framework.exhibit import ExhibitInput, Listing, MachineExhibit
from programs.framework.manifest import Manifest
from programs.framework.punching import PunchedInput
from programs.framework.result import Figure, Result
from programs.miller import presentation, punch
from programs.miller.crosscheck import cross_check
from programs.miller.deck import Deck
from programs.miller.layouts import LAYOUTS, Layout
from programs.miller.operator import resume_job
from programs.miller.output import read_page
from programs.miller.startup import deck_of, start
from simulators.errors import InputError
from simulators.job import Job, Outcome, SavedStart
from simulators.machine import Machine
from simulators.options import Settings


class Miller(MachineExhibit):
    def __init__(self, manifest: Manifest) -> None:
        super().__init__(manifest)
        replicate = ("replicate",)  # Type III has none, but a table may number its blocks within them
        self.required_roles = ("response", "treatment", "block", *(replicate if self.layout.grouping else ()))
        self.optional_roles = () if self.layout.grouping else replicate

    @property
    def layout(self) -> Layout:
        return LAYOUTS[self.manifest.name]

    @property
    def _program(self) -> str:
        return self.manifest.files("listing")[0]

    def punch(self, table: Table, settings: Settings) -> list[PunchedInput]:
        return [punch.punch(self.layout, table, settings)]

    def deck(self, inputs: ExhibitInput) -> Deck:
        return deck_of(inputs, self.manifest)

    def start(self, inputs: ExhibitInput) -> Job:
        return start(inputs, self.manifest)

    def resume(self, inputs: ExhibitInput, saved: SavedStart) -> Job:
        return resume_job(inputs.listing[self._program], self.deck(inputs), saved)

    def cross_check(self, inputs: ExhibitInput, machine: Machine) -> list[Check]:
        return cross_check(self.deck(inputs), inputs.settings["precision"], machine.output())

    def finish(self, inputs: ExhibitInput, job: Job, outcome: Outcome) -> Result:
        result = super().finish(inputs, job, outcome)
        deck = self.deck(inputs)
        result.notes += [*deck.notes, *_notes(deck, inputs.settings["precision"])]
        result.details["problems"] = _problems(deck, result.checks)
        return result

    def figures(self, listing: Listing) -> list[Figure]:
        try:
            checks = {(check.source, check.quantity): check for check in self.run(self.prepare(listing=listing)).checks}
        except InputError:
            checks = {}  # a listing that does not compile reproduces nothing
        found = []
        for key, published in read_page(self._page).readings.items():
            check = checks.get(key)
            computed, modern = (check.printed, check.modern) if check else ("", None)
            table = "Analysis of variance" if key.quantity in ("df", "ss", "ms") else "Treatment means"
            figure = Figure(table, ", ".join(key), published.printed, computed, "failed", modern=modern)
            found.append(figure._replace(status="reproduced") if computed == published.printed else figure)
        return found

    def compare(self, inputs: ExhibitInput, job: Job) -> list[Figure]:
        """Compare whole lines, headings included. Blanks are left out, since the page's spacing is inferred."""
        page = [" ".join(words) for line in self._page if (words := line.split())]
        printed = [" ".join(words) for record in job.machine.output()["printer"] if (words := record[1:].split())]
        figures = []
        for number, (published, computed) in enumerate(zip_longest(page, printed, fillvalue=""), 1):
            same = published.replace(" ", "") == computed.replace(" ", "")
            figures.append(Figure("Page", f"line {number}", published, computed, "reproduced" if same else "failed"))
        return figures

    @cached_property
    def _page(self) -> list[str]:
        return self.file(self.manifest.files("published")[0]).lines()

    def analyses(self, inputs: ExhibitInput) -> Iterable[Analysis]:
        return (
            presentation.table_analyses(self.table(inputs))
            if inputs.punched_inputs
            else presentation.analyses(self.deck(inputs))
        )


EXHIBIT = Miller


def _notes(deck: Deck, precision: int) -> Iterator[str]:
    if any(problem.control.punch == 1 for problem in deck.problems):
        yield (
            "The punched standard error for unadjusted means is checked as Miller defines it, from the error within "
            "blocks. It leaves out the variation between blocks, which those means carry."
        )
    if precision < 14:
        yield f"The precision switch is at {precision} digits. Which digits it drops is an estimate, not documented."


def _problems(deck: Deck, checks: Sequence[Check]) -> list[dict[str, Any]]:
    """Describe the problems for the JSON.

    Each has its control card's numbers, and the machine's `figures` by source and then by quantity.
    """
    problems: list[dict[str, Any]] = [{**problem.control._asdict(), "figures": {}} for problem in deck.problems]
    for check in checks:
        if check.machine is not None:
            problems[check.problem - 1]["figures"].setdefault(check.source, {})[check.quantity] = check.machine
    return problems
