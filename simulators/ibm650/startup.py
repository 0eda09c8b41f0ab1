"""Run anyone's self-loading deck."""

from __future__ import annotations

from collections.abc import Sequence

from simulators.catalog import Starter
from simulators.errors import InputError
from simulators.ibm650 import installation, panels
from simulators.ibm650.addresses import BAND, SWITCHES
from simulators.ibm650.cards import NO_ZONE, STRICT, ZONE_11, ZONE_12, card_digits
from simulators.ibm650.copies import copy_of
from simulators.ibm650.decks import Card, places_of, read_deck
from simulators.ibm650.diagnosis import read_no_load_card
from simulators.ibm650.disassembler import fields
from simulators.ibm650.machine import Ibm650
from simulators.ibm650.wiring import UNWIRED
from simulators.job import Job, Response
from simulators.machine import Action, Stop
from simulators.media.source import Source
from simulators.options import Option, Settings

MAX_PUNCHED = 500_000  # three days of punching; it keeps a runaway program from filling the host's memory

OPTIONS = (
    *installation.OPTIONS,
    Option("restarts", "Press PROGRAM START at the first N programmed stops.", "integer", 0, (), "N"),
)


def start(sources: Sequence[Source], settings: Settings) -> Job:
    """Put the decks in the hopper in order, and start the machine from its console switches."""
    if settings["restarts"] < 0:
        raise InputError(f"--restarts must be 0 or more, not {settings['restarts']}")
    notes: list[str] = []
    cards = [card for source in sources for card in read_deck(source, notes)]
    machine = installation.equip(settings)
    if settings["load_hub"] is None and (column := _load_column(machine, cards[0].image)):
        machine.set_switch("load-hub", str(column))
        notes.append(f"{cards[0].place}: column {column} was taken for the load column; --load-hub names another.")
    machine.load("reader", [card.image for card in cards])
    for key in ("computer-reset", "program-start", "read-start"):
        machine.press(key)
    return Job(
        machine,
        lambda stop: _respond(stop, machine, cards, settings["restarts"]),
        max_lines=MAX_PUNCHED,
        notes=notes,
        remarks=lambda: [*_unwired_cards(machine, cards), *installation.remarks(machine, settings)],
    )


def _unwired_cards(machine: Ibm650, cards: Sequence[Card]) -> list[str]:
    panel, load_hub = machine.cpu.panel, machine.cpu.reader.load_hub
    if panel.read and not panel.read[-1].selectors:
        return []
    missed = [card for card in cards[: machine.cards_read] if panel.read_case(card.image, load_hub) is UNWIRED]
    return [f"{places_of(missed)}: no case of the panel {panel.name} holds, so zeros were read."] if missed else []


def _load_column(machine: Ibm650, first: str) -> int | None:
    """Find the load punch of a first card that has an instruction, and that the panel would not load."""
    _, data, following = fields(machine.cpu.storage[SWITCHES])
    obeyed_anyway = data // BAND == following // BAND
    if machine.is_load_card(first) or obeyed_anyway or "_" in card_digits(first[:10], STRICT):
        return None
    return min(_twelve_punches(first), key=lambda column: column % 10 == 0, default=None)  # a plus sign comes last


def _twelve_punches(image: str) -> list[int]:
    return [column for column, character in enumerate(image, 1) if character in ZONE_12]


def _respond(stop: Stop, machine: Ibm650, cards: Sequence[Card], restarts: int) -> Response:
    """The operator, who keeps the reader going and restarts as many programmed stops as were asked for."""
    if stop.cause == "reader":
        if stop.key:
            return Response("", (Action("press", stop.key),))
        return Response(f"Stopped at {stop.address:04}: the program asked for a card after the last.", ending="done")
    if stop.cause == "programmed":
        note = f"Programmed stop {machine.registers()['program']} at {stop.address:04}"
        if machine.programmed_stops <= restarts:
            return Response(f"{note}; PROGRAM START pressed.", (Action("press", "program-start"),))
        if unread := len(machine.cards) - machine.cards_read:
            note += f", with {unread:,} of the cards unread; --restarts {machine.programmed_stops} goes on from it"
        return Response(f"{note}.", ending="done")
    return Response(f"{stop.message} {_origin(stop, machine, cards)}".strip(), ending="fault")


def _origin(stop: Stop, machine: Ibm650, cards: Sequence[Card]) -> str:
    """Name the card behind a fault. A debugger may have loaded cards that are from no file."""
    if stop.cause == "overflow":
        return "If the program tests for overflow itself, give --overflow sense."
    if (bad := machine.bad_column()) and bad.card < len(cards):
        card = cards[bad.card]
        source = f"The digit {'comes' if bad.certain else 'probably comes'} from {card.place}, column {bad.column}"
        if (character := card.image[bad.column - 1]) not in NO_ZONE + ZONE_12 + ZONE_11:
            return f"{source}, which has the multiple punch {character!r}."
        return f"{source}, which has no digit punch; --lenient-blanks reads such columns as zeros."
    if 0 < machine.cards_read <= len(cards):
        last = cards[machine.cards_read - 1]
        if not read_no_load_card(machine.cpu):
            return f"The last card read was {last.place}."
        if punches := _twelve_punches(last.image):
            return (
                f"{last.place} was no load card; it has a 12 punch in column {punches[0]}, which --load-hub can name."
            )
        return f"{last.place} was no load card: it has no 12 punch."
    return ""


STARTER = Starter(
    OPTIONS,
    start,
    "ibm650",
    (".dck", ".crd"),
    r"^(?:L )?(?: *[+-]?[0-9?!A-R]{10}[+-]?){2}",
    ordinary_stops=("programmed", "reader", "program-stop", "manual", "address-stop", "half-cycle", "console"),
    usual_changes=(
        {"lenient_blanks": True},
        {"overflow": "sense"},
        {"programmed": "run"},
        {"drum": 4000},
        {"list_cards": True},
        *({"panel": name, **listed} for listed in ({}, {"list_cards": True}) for name in panels.NAMES),
        *({"console": word} for word in ("7019519999+", "7019521951+", "7019511951+", "7019511299-")),
    ),
    copy=copy_of,
)
