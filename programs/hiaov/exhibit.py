"""The exhibit: joins the deck, the operator, the cross-check and the published tables."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, lru_cache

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
from programs.hiaov.data import DataDeck, read_data
from programs.hiaov.operator import Operator
from simulators.errors import InputError
from simulators.ibm650.decks import read_deck
from simulators.ibm650.machine import Ibm650
from simulators.job import Job, Outcome
from simulators.machine import Machine
from simulators.media.source import Source
from simulators.options import Settings

PROGRAM = "deck.txt"

# Loading takes 7,590 instructions. The slowest card, a trailer after ten variables, takes under half its allowance.
INSTRUCTIONS_TO_LOAD = 50_000
INSTRUCTIONS_A_CARD = 50_000
INSTRUCTIONS_FOR_SAMPLE = 200_000  # four times its need; a listing that is put back as scanned may never stop


class HiAov(MachineExhibit):
    required_roles = ("response", "levels")
    published_runs = ({"console": "0019511299+"}, {"console": "0019511299-"})

    def punch(self, table: Table, settings: Settings) -> Iterable[PunchedInput]:
        return [punch.punch(table, settings)]

    def start(self, inputs: ExhibitInput) -> Job:
        console = Console.parse(inputs.settings["console"])
        deck = _data(inputs)
        program = _images(inputs.listing[PROGRAM])
        machine = Ibm650()
        operator = Operator(machine, program[:-1] if deck.restart else program, deck, console)
        operator.begin(inputs.settings["program_switch"], inputs.settings["error_switch"])
        return Job(machine, operator, INSTRUCTIONS_TO_LOAD + INSTRUCTIONS_A_CARD * len(deck.cards))

    def cross_check(self, inputs: ExhibitInput, machine: Machine) -> list[Check]:
        return cross_check(_data(inputs), _console(inputs), machine.output()["punch"])

    def finish(self, inputs: ExhibitInput, job: Job, outcome: Outcome) -> Result:
        result = super().finish(inputs, job, outcome)
        deck, console, images = _data(inputs), _console(inputs), result.output["punch"]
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
        return _images(self.file("published-table-iv.txt")), _images(self.file("published-table-vi.txt"))

    def numbers(self, listing: Listing) -> list[Figure]:
        inputs = self.prepare(None, None, listing)
        printed = cross_check(_data(inputs), _console(inputs), _images(self.file("published-table-vi.txt")))
        punched = cross_check(_data(inputs), _console(inputs), self._punch_sample(listing, inputs.settings["console"]))
        return list(presentation.numbers([check for check in printed if check.variable], punched))

    def analyses(self, inputs: ExhibitInput) -> Iterable[Analysis]:
        if inputs.punched_inputs:
            return default_analyses("nested", self.table(inputs))
        return presentation.analyses(_data(inputs))

    def regions(self, listing: Listing) -> list[Region]:
        return presentation.regions(PROGRAM, _images(listing[PROGRAM]))

    def emended_text(self, source: Source) -> str:
        """The deck as card images, in which a scanned dash can be punched as it stands, as a lone zone."""
        return "".join(f"{image}\n" for image in _images(source))

    def _punch_sample(self, listing: Listing, console: str) -> list[str]:
        try:
            job = self.start(self.prepare(None, {"console": console}, listing))
        except InputError:
            return []  # a listing that cannot be read reproduces nothing
        job.run(INSTRUCTIONS_FOR_SAMPLE)
        return job.machine.output()["punch"]


# A batch loads the same program for every job, and a job looks at its data at the start and at the end.
@lru_cache(maxsize=8)
def _images(source: Source) -> tuple[str, ...]:
    return tuple(card.image for card in read_deck(source))


_read_data = lru_cache(maxsize=2)(read_data)


def _data(inputs: ExhibitInput) -> DataDeck:
    return _read_data(inputs.medium, inputs.settings["restart"], inputs.settings["error_switch"] == "sense")


def _console(inputs: ExhibitInput) -> Console:
    """The setting under which the data are processed."""
    restart = _data(inputs).restart
    return restart.console if restart else Console.parse(inputs.settings["console"])


EXHIBIT = HiAov
