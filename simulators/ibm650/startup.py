"""Run anyone's self-loading deck."""

from __future__ import annotations

from collections.abc import Sequence

from simulators.catalog import Starter
from simulators.errors import InputError
from simulators.ibm650.cards import NO_DIGIT
from simulators.ibm650.console import POSITIONS
from simulators.ibm650.decks import Card, read_deck
from simulators.ibm650.machine import Ibm650
from simulators.job import Job, Response
from simulators.machine import Action, Stop
from simulators.media.source import Source
from simulators.options import Option, Settings

MAX_PUNCHED = 500_000  # three days of punching; it keeps a runaway program from filling the host's memory

OPTIONS = (
    Option(
        "console", "The storage-entry switches, which hold the first instruction.", "text", "7019511299+", (), "WORD"
    ),
    Option("load_hub", "The column in which a 12 punch makes a load card.", "integer", 1, (), "COLUMN"),
    Option("lenient_blanks", "Read blank columns as zeros, as SIMH does.", "flag"),
    Option("programmed", "The PROGRAMMED switch: whether operation 01 stops.", "text", "stop", POSITIONS["programmed"]),
    Option("overflow", "The OVERFLOW switch: whether an overflow stops.", "text", "stop", POSITIONS["overflow"]),
    Option("error", "The ERROR switch: whether an invalid digit stops.", "text", "stop", POSITIONS["error"]),
    Option("restarts", "Press PROGRAM START at the first N programmed stops.", "integer", 0, (), "N"),
)


def start(sources: Sequence[Source], settings: Settings) -> Job:
    """Put the decks in the hopper in order, and start the machine from its console switches."""
    if settings["restarts"] < 0:
        raise InputError(f"--restarts must be 0 or more, not {settings['restarts']}")
    cards = [card for source in sources for card in read_deck(source)]
    machine = Ibm650()
    for switch in ("console", "load-hub", "programmed", "overflow", "error"):
        try:
            machine.set_switch(switch, str(settings[switch.replace("-", "_")]))
        except InputError as error:
            raise InputError(f"--{switch}: {error}") from None
    machine.set_switch("blanks", "lenient" if settings["lenient_blanks"] else "strict")
    machine.load("reader", [card.image for card in cards])
    for key in ("computer-reset", "program-start", "read-start"):
        machine.press(key)
    return Job(machine, lambda stop: _respond(stop, machine, cards, settings["restarts"]), max_lines=MAX_PUNCHED)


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
        if (character := card.image[bad.column - 1]) in NO_DIGIT:
            return f"{source}, which has the multiple punch {character!r}."
        return f"{source}, which has no digit punch; --lenient-blanks reads such columns as zeros."
    if 0 < machine.cards_read <= len(cards):
        return f"The last card read was {cards[machine.cards_read - 1].place}."
    return ""


STARTER = Starter(
    OPTIONS,
    start,
    "ibm650",
    (".dck", ".crd"),
    r"^(?:L )?(?: *[+-]?[0-9?!A-R]{10}[+-]?){2}",
    ordinary_stops=("programmed", "reader", "program-stop", "manual", "address-stop", "half-cycle", "console"),
)
