"""The exhibit: joins the deck, the operator, the cross-check and the published tables."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from analysis.designs.results import Analysis
from analysis.tables.table import Table
from programs.framework.checks import Check
from programs.framework.exhibit import ExhibitInput, Listing, MachineExhibit, Region
from programs.framework.plots import default_analyses
from programs.framework.punching import PunchedInput
from programs.framework.result import Figure, Result
from programs.hiaov import presentation, published, punch
from programs.hiaov.console import Console
from programs.hiaov.crosscheck import cross_check
from programs.hiaov.startup import PROGRAM, data_of, images_of, start
from simulators.errors import InputError
from simulators.job import Job, Outcome
from simulators.machine import Machine
from simulators.media.source import Source
from simulators.options import Settings

INSTRUCTIONS_FOR_SAMPLE = 200_000  # four times its need; a listing that is put back as scanned may never stop


class HiAov(MachineExhibit):
    required_roles = ("response", "levels")
    published_runs = ({"console": "0019511299+"}, {"console": "0019511299-"})

    def punch(self, table: Table, settings: Settings) -> Iterable[PunchedInput]:
        return [punch.punch(table, settings)]

    def start(self, inputs: ExhibitInput) -> Job:
        return start(inputs, self.manifest)

    def cross_check(self, inputs: ExhibitInput, machine: Machine) -> list[Check]:
        return cross_check(data_of(inputs), _console(inputs), machine.output()["punch"])

    def finish(self, inputs: ExhibitInput, job: Job, outcome: Outcome) -> Result:
        result = super().finish(inputs, job, outcome)
        deck, console, images = data_of(inputs), _console(inputs), result.output["punch"]
        result.notes += presentation.notes(deck, console, images)
        result.details |= presentation.details(deck, console, images, result.checks)
        return result

    def figures(self, listing: Listing) -> list[Figure]:
        plus, minus = (self._punch_sample(listing, str(run["console"])) for run in self.published_runs)
        table_iv, table_vi = self._tables
        dump, within_d = published.dump_cards(table_iv, plus), published.within_d_cards(table_iv, minus)
        return [*dump, *within_d, *published.table_vi(table_vi, plus)]

    def compare(self, inputs: ExhibitInput, job: Job) -> list[Figure]:
        table_iv, table_vi = self._tables
        punched = job.machine.output()["punch"]
        if inputs.settings["console"].endswith("-"):
            return list(published.within_d_cards(table_iv, punched))
        return [*published.dump_cards(table_iv, punched), *published.table_vi(table_vi, punched)]

    @cached_property
    def _tables(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        return images_of(self.file("published-table-iv.txt")), images_of(self.file("published-table-vi.txt"))

    def numbers(self, listing: Listing) -> list[Figure]:
        inputs = self.prepare(None, None, listing)
        printed = cross_check(data_of(inputs), _console(inputs), images_of(self.file("published-table-vi.txt")))
        punched = cross_check(
            data_of(inputs), _console(inputs), self._punch_sample(listing, inputs.settings["console"])
        )
        return list(presentation.numbers([check for check in printed if check.variable], punched))

    def analyses(self, inputs: ExhibitInput) -> Iterable[Analysis]:
        if inputs.punched_inputs:
            return default_analyses("nested", self.table(inputs))
        return presentation.analyses(data_of(inputs))

    def regions(self, listing: Listing) -> list[Region]:
        return presentation.regions(PROGRAM, images_of(listing[PROGRAM]))

    def emended_text(self, source: Source) -> str:
        """The deck as card images, in which a scanned dash can be punched as it stands, as a lone zone."""
        return "".join(f"{image}\n" for image in images_of(source))

    def _punch_sample(self, listing: Listing, console: str) -> list[str]:
        try:
            job = self.start(self.prepare(None, {"console": console}, listing))
        except InputError:
            return []  # a listing that cannot be read reproduces nothing
        job.run(INSTRUCTIONS_FOR_SAMPLE)
        return job.machine.output()["punch"]


def _console(inputs: ExhibitInput) -> Console:
    """The setting under which the data are processed."""
    restart = data_of(inputs).restart
    return restart.console if restart else Console.parse(inputs.settings["console"])


EXHIBIT = HiAov
