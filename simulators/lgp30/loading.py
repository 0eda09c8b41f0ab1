"""How programs get onto a machine that has no loader: by the operator's hand, and then by the input routine."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from simulators.lgp30 import codes
from simulators.lgp30.flexowriter import enters
from simulators.lgp30.input_routine import bootstrap_tape
from simulators.lgp30.machine import Lgp30
from simulators.lgp30.operations import CLEAR, TRANSFER
from simulators.lgp30.tapes import Tape, read_tape
from simulators.lgp30.words import WORD, order_of, parse_word
from simulators.machine import Action, Stop
from simulators.media.source import Source

# What our input routine has in common with Royal McBee's 10.4.
INPUT_ROUTINE = range(3 * 64)
ERROR_STOP = 62
_TRANSFER_STOP = parse_word("z3200")
_ORDER_AND_TRACK = 0x000F3F00

# The operator goes on from the stops of loading with the Flexowriter's lever, so that the presses of the computer's
# own Start button count only the restarts of the program.
GO_ON = Action("press", "start-computer")


def switch(name: str, position: str) -> Action:
    return Action("set", name, (position,))


def button(name: str, down: bool) -> Action:
    return switch(name, "down" if down else "up")


def text_tape(name: str, text: str) -> Tape:
    return read_tape(Source.of_text(name, text))


@cache
def input_routine_tape() -> Tape:
    return text_tape("the input routine's tape", bootstrap_tape())


def words_filled_by_hand(tape: Tape) -> int:
    """How many pairs of a C order and a word stand before the U order that opens a bootstrap tape; 0 for any other."""
    for pairs, frames in enumerate(tape.codes.split(bytes([codes.STOP_CODE]))[:-1:2]):
        word = 0
        for code in filter(enters, frames):
            word = (word << 4 | code >> 2) & WORD
        if order_of(word) != CLEAR:
            return pairs if order_of(word) == TRANSFER else 0
    return 0


def hand_fill(pairs: int) -> Iterator[Action]:
    """From Normal mode: store so many words from the tape, obey the U order after them, and start [PM]."""
    yield switch("mode", "one-operation")
    for pair in range(pairs + 1):
        yield switch("mode", "manual-input")
        yield Action("press", "start-read")
        yield Action("press", "fill-instruction")
        if pair < pairs:
            yield Action("press", "start-read")
        yield switch("mode", "one-operation")
        yield Action("press", "execute-instruction")
    yield switch("mode", "normal")
    yield GO_ON


def is_transfer_stop(stop: Stop, machine: Lgp30) -> bool:
    """Whether the input routine has read a stop-and-transfer word, so that Start enters the program."""
    return (
        stop.cause == "programmed"
        and stop.address in INPUT_ROUTINE
        and machine.word_at(stop.address) & _ORDER_AND_TRACK == _TRANSFER_STOP
    )
