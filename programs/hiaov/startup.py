"""Put the deck and the data on a 650. This needs no numpy, so that an archive can be replayed without it."""

from __future__ import annotations

from functools import lru_cache

from programs.framework.exhibit import ExhibitInput
from programs.framework.manifest import Manifest
from programs.framework.stops import stop_rules
from programs.hiaov.console import Console
from programs.hiaov.data import DataDeck, read_data
from programs.hiaov.operator import Operator
from simulators.ibm650.decks import read_deck
from simulators.ibm650.machine import Ibm650
from simulators.job import Job
from simulators.media.source import Source

PROGRAM = "deck.txt"

# Loading takes 7,590 instructions. The slowest card, a trailer after ten variables, takes under half its allowance.
INSTRUCTIONS_TO_LOAD = 50_000
INSTRUCTIONS_A_CARD = 50_000


def start(inputs: ExhibitInput, manifest: Manifest) -> Job:
    console = Console.parse(inputs.settings["console"])
    deck = data_of(inputs)
    program = images_of(inputs.listing[PROGRAM])
    machine = Ibm650()
    operator = Operator(machine, program[:-1] if deck.restart else program, deck, console, stop_rules(manifest.folder))
    operator.begin(inputs.settings["program_switch"], inputs.settings["error_switch"])
    return Job(machine, operator, INSTRUCTIONS_TO_LOAD + INSTRUCTIONS_A_CARD * len(deck.cards))


# A batch loads the same program for every job, and a job looks at its data at the start and at the end.
@lru_cache(maxsize=8)
def images_of(source: Source) -> tuple[str, ...]:
    return tuple(card.image for card in read_deck(source))


_read_data = lru_cache(maxsize=2)(read_data)


def data_of(inputs: ExhibitInput) -> DataDeck:
    return _read_data(inputs.medium, inputs.settings["restart"], inputs.settings["error_switch"] == "sense")
