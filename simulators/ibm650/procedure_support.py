"""What the 650 adds to procedures."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial

from simulators.ibm650 import card_numbers, panels, stops
from simulators.ibm650.addresses import SWITCHES
from simulators.ibm650.decks import card_words
from simulators.ibm650.installation import equip, remarks
from simulators.ibm650.machine import Ibm650
from simulators.machine import Machine
from simulators.procedures.support import ProcedureSupport

_LOAD_AND_TRANSFER = """
schema = 1

[[phases]]
name = "load"
until = ["reader"]

[[phases]]
name = "run"
do = ["unload reader", "load reader data", "jump start"]

[[phases.stops]]
cause = "address"
where = { address = "9[1-9]??" }
note = "It ended by going to {address}, an invalid address, as was the custom."
ending = "done"
"""


def _disarm_transfer_card(machine: Machine) -> None:
    """If the last card would start the program, make it go back to the console instead, as a remark card does."""
    assert isinstance(machine, Ibm650)
    cards = machine.cpu.reader.cards
    if re.fullmatch("000000[0-9]{4}", card_words(cards[-1])[0]):
        cards[-1] = f"{cards[-1][:6]}{SWITCHES}{cards[-1][10:]}"


def _listing(panel: str, cards: Sequence[str]) -> list[str]:
    """List cards on the 407. One that its panel passes over makes no line."""
    return [line for card in cards if (line := panels.shipped(panel).listing(card)) is not None]


SUPPORT = ProcedureSupport(
    causes=tuple(dict.fromkeys(stops.cause_of(stop) for stop in stops.NAMES if stop != stops.RUNNING)),
    routine_keys=("read-start", "end-of-file"),
    equip=equip,
    unequipped=("restarts",),
    remarks=remarks,
    numbers={
        "words": card_numbers.words,
        "fortransit": card_numbers.fortransit,
        "it": card_numbers.it,
        "bell": card_numbers.bell,
    },
    listings={name: partial(_listing, name) for name in panels.NAMES},
    plain_start=_LOAD_AND_TRANSFER,
    hold_back=_disarm_transfer_card,
)
