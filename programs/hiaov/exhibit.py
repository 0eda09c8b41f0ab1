"""The exhibit: joins the deck, the operator, the cross-check and the published tables."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from analysis.designs.results import Analysis
from analysis.tables.table import Table
from programs.framework.checks import Check
from programs.framework.exhibit import Emendation, Listing, MachineExhibit, Region, Task
from programs.framework.plots import default_analyses
from programs.framework.punching import Punching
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

# Loading takes 7,590 instructions. The dearest card, a trailer after ten variables, takes under half its allowance.
INSTRUCTIONS_TO_LOAD = 50_000
INSTRUCTIONS_A_CARD = 50_000
INSTRUCTIONS_FOR_SAMPLE = 200_000  # four times its need; a listing that is put back as scanned may never stop


class HiAov(MachineExhibit):
    required_roles = ("response", "levels")

    def punch(self, table: Table, settings: Settings) -> Iterable[Punching]:
        return [punch.punch(table, settings)]

    def start(self, task: Task) -> Job:
        console = Console.parse(task.settings["console"])
        deck = _data(task)
        program = _images(task.listing[PROGRAM])
        machine = Ibm650()
        operator = Operator(machine, program[:-1] if deck.restart else program, deck, console)
        operator.begin(task.settings["program_switch"], task.settings["error_switch"])
        return Job(machine, operator, INSTRUCTIONS_TO_LOAD + INSTRUCTIONS_A_CARD * len(deck.cards))

    def check(self, task: Task, machine: Machine) -> list[Check]:
        return task.reported(cross_check(_data(task), _console(task), machine.output()["punch"]))

    def finish(self, task: Task, job: Job, outcome: Outcome) -> Result:
        result = super().finish(task, job, outcome)
        deck, console, images = _data(task), _console(task), result.output["punch"]
        result.notes += presentation.notes(deck, console, images)
        result.details |= presentation.details(deck, console, images, result.checks)
        return result

    def figures(self, listing: Listing) -> list[Figure]:
        plus, minus = (self._punch_sample(listing, f"0019511299{sign}") for sign in "+-")
        return [
            *published.table_iv(_images(self.file("published-table-iv.txt")), plus, minus),
            *published.table_vi(_images(self.file("published-table-vi.txt")), plus),
        ]

    def numbers(self, listing: Listing) -> list[Figure]:
        task = self.task(None, None, listing)
        printed = cross_check(_data(task), _console(task), _images(self.file("published-table-vi.txt")))
        punched = cross_check(_data(task), _console(task), self._punch_sample(listing, task.settings["console"]))
        return list(presentation.numbers([check for check in printed if check.variable], punched))

    def analyses(self, task: Task) -> Iterable[Analysis]:
        if task.punchings:
            return default_analyses("nested", self.table(task))
        return presentation.analyses(_data(task))

    def regions(self, listing: Listing) -> list[Region]:
        return presentation.regions(PROGRAM, _images(listing[PROGRAM]))

    def emendations(self) -> list[Emendation]:
        return [
            Emendation(
                row["place"], row["scanned"], row["reading"], row["kind"], row["evidence"],
                int(row["address"]) if row["address"] else None,
            )
            for row in self.rows("emendations.tsv")
        ]  # fmt: skip

    def unemended(self, emendation: Emendation) -> Listing | None:
        """Only a whole word of the program can be put back. A dash in it is punched as it stands, as a lone zone."""
        cards = "\n".join(_images(self.file(PROGRAM)))
        if len(emendation.scanned) != 10 or emendation.address is None or cards.count(emendation.reading) != 1:
            return None
        return {PROGRAM: Source.of_text(PROGRAM, cards.replace(emendation.reading, emendation.scanned) + "\n")}

    def _punch_sample(self, listing: Listing, console: str) -> list[str]:
        try:
            job = self.start(self.task(None, {"console": console}, listing))
        except InputError:
            return []  # a listing that cannot be read reproduces nothing
        job.run(INSTRUCTIONS_FOR_SAMPLE)
        return job.machine.output()["punch"]


# A batch loads the same program for every job, and a job looks at its data at the start and at the end.
@lru_cache(maxsize=8)
def _images(source: Source) -> tuple[str, ...]:
    return tuple(card.image for card in read_deck(source))


_read_data = lru_cache(maxsize=2)(read_data)


def _data(task: Task) -> DataDeck:
    return _read_data(task.medium, task.settings["restart"], task.settings["error_switch"] == "sense")


def _console(task: Task) -> Console:
    """The setting under which the data are processed."""
    restart = _data(task).restart
    return restart.console if restart else Console.parse(task.settings["console"])


EXHIBIT = HiAov
