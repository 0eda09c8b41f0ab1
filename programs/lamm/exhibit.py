"""The exhibit: joins the tapes, the operator, the cross-check and the published page."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from analysis.designs.results import Analysis
from analysis.tables.table import Table
from programs.framework.checks import Check
from programs.framework.exhibit import ExhibitInput, Listing, MachineExhibit, Region
from programs.framework.punching import PunchedInput
from programs.framework.result import Figure, Result
from programs.lamm import presentation, punch
from programs.lamm.crosscheck import cross_check, outgrows_a_word
from programs.lamm.library import LOG, library_tape
from programs.lamm.listing import read_listing
from programs.lamm.output import read_figures
from programs.lamm.startup import PROGRAM, data_of, program_of, start, unloaded_job
from simulators.errors import InputError
from simulators.job import Job, Outcome, SavedStart
from simulators.lgp30.machine import Lgp30
from simulators.machine import Machine
from simulators.media.source import Source
from simulators.options import Settings


class Lamm(MachineExhibit):
    required_roles = ("response", "levels")

    def punch(self, table: Table, settings: Settings) -> Iterable[PunchedInput]:
        return punch.punch(table, settings)

    def start(self, inputs: ExhibitInput) -> Job:
        return start(inputs, self.manifest, outgrows_a_word)

    def resume(self, inputs: ExhibitInput, saved: SavedStart) -> Job:
        return unloaded_job(inputs, self.manifest, outgrows_a_word)

    def cross_check(self, inputs: ExhibitInput, machine: Machine) -> list[Check]:
        data, alternate_output = data_of(inputs), inputs.settings["alternate_output"]
        typed = read_figures(machine.output()["typewriter"], data.tape.text.count("'"), alternate_output)
        may_be_low = bool(inputs.settings[LOG.option])
        return cross_check(data, inputs.settings["transfer_control"], alternate_output, typed, may_be_low)

    def finish(self, inputs: ExhibitInput, job: Job, outcome: Outcome) -> Result:
        result = super().finish(inputs, job, outcome)
        assert isinstance(job.machine, Lgp30)
        result.details |= presentation.details(data_of(inputs), job.machine, outcome.log)
        result.details["routines"] = presentation.routines(inputs.settings)
        result.notes += presentation.notes(data_of(inputs), inputs.settings, result.details)
        return result

    def run(self, inputs: ExhibitInput, max_instructions: int | None = None) -> Result:
        result = super().run(inputs, max_instructions)
        if inputs.settings["program_tape"]:  # once, after the data tapes, however many jobs a table has made
            result.media.append(_whole_program(inputs))
        return result

    def figures(self, listing: Listing) -> list[Figure]:
        try:
            checks = self.run(self.prepare(None, None, listing)).checks
        except InputError:
            checks = []  # a listing that cannot be read reproduces nothing
        typed = {(check.source, check.quantity): (check.printed, check.modern) for check in checks}
        return [_figure(row, *typed.get((row["source"], row["quantity"]), ("", None))) for row in self._published]

    def compare(self, inputs: ExhibitInput, job: Job) -> list[Figure]:
        stop_codes = data_of(inputs).tape.text.count("'")
        typed = dict(read_figures(job.machine.output()["typewriter"], stop_codes, False))
        figures = []
        for row in self._published:
            reading = typed.get((row["source"], row["quantity"]))
            figures.append(_figure(row, reading.printed if reading else ""))
        return figures

    @cached_property
    def _published(self) -> list[dict[str, str]]:
        return self.rows("published.tsv")

    def analyses(self, inputs: ExhibitInput) -> Iterable[Analysis]:
        if inputs.punched_inputs:
            return presentation.table_analyses(self.table(inputs), inputs.settings["transfer_control"])
        return presentation.analyses(data_of(inputs), inputs.settings["transfer_control"])

    def regions(self, listing: Listing) -> list[Region]:
        return presentation.regions(PROGRAM, listing)

    def emended_text(self, source: Source) -> str:
        """The coding sheets as locations and words alone, or a library routine as it stands."""
        if source.name != PROGRAM:
            return source.text()
        return "".join(f"{location}  {word}\n" for location, word in read_listing(source).items())


def _whole_program(inputs: ExhibitInput) -> Source:
    """Give the very tape that the input routine reads in this run: the library, the program, and the transfer to it."""
    program = program_of(inputs.listing[PROGRAM], inputs.settings["alternate_output"])
    return Source.of_text("program.tape", f"{library_tape(inputs.listing, inputs.settings)}{program.text}\n")


def _figure(row: dict[str, str], computed: str, modern: float | None = None) -> Figure:
    table = "Means" if row["quantity"] == "mean" else "Analysis of variance"
    figure = Figure(table, f"{row['source']} {row['quantity']}", row["published"], computed, "reproduced", "", modern)
    if computed != (row["correction"] or row["published"]):
        return figure._replace(status="failed")
    if row["correction"]:
        return figure._replace(status="misprint", note=f"the page's own data give {computed}")
    return figure


EXHIBIT = Lamm
