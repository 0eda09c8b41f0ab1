"""How programs get onto a machine that has no loader: by the operator's hand, and then by the input routine."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from simulators.errors import InputError
from simulators.lgp30 import codes
from simulators.lgp30.flexowriter import enters
from simulators.lgp30.input_routine import bootstrap_tape
from simulators.lgp30.machine import Lgp30
from simulators.lgp30.operations import CLEAR, TRANSFER
from simulators.lgp30.tapes import AS_PUNCHED, Tape, read_tape
from simulators.lgp30.words import SECTORS, WORD, format_address, order_of, parse_word
from simulators.machine import Action, Stop
from simulators.media.source import Source

# What our input routine has in common with Royal McBee's 10.4.
INPUT_ROUTINE = range(3 * 64)
ERROR_STOP = 62
_TRANSFER_STOP = parse_word("z3200")
_ORDER_AND_TRACK = 0x000F3F00
_SPACE = bytes([codes.LOWER.index(" ")])
_CODE_WORD = re.compile("([;.])000([0-9]{2})([0-9]{2})'")

# The operator goes on from the stops of loading with the Flexowriter's lever, so that the presses of the computer's
# own Start button count only the restarts of the program.
GO_ON = Action("press", "start-computer")


def switch(name: str, position: str) -> Action:
    return Action("set", name, (position,))


def button(name: str, down: bool) -> Action:
    return switch(name, "down" if down else "up")


def text_tape(name: str, text: str) -> Tape:
    return read_tape(Source.of_text(name, text))


def origin_words(origin: int) -> str:
    """Give the words that set the input routine's fill pointer and modifier."""
    return f";000{format_address(origin)}'/000{format_address(origin)}'"


@cache
def input_routine_tape() -> Tape:
    return text_tape("the input routine's tape", bootstrap_tape())


class Bootstrap(NamedTuple):
    """What the operator enters by hand from the start of a tape."""

    pairs: int  # of a C order and the word that it stores
    transfers: bool  # a U order follows them; without one the program starts at 0000
    padded: bool = False  # by an empty word after the U order, which makes the last cycle like the others

    @property
    def words(self) -> int:
        return 2 * self.pairs + self.transfers + self.padded


def bootstrap_of(tape: Tape, as_punched: bool = False) -> Bootstrap:
    words = tape.codes.split(bytes([codes.STOP_CODE]))[:-1]
    pairs = 0
    while 2 * pairs + 1 < len(words) and order_of(_entered(words[2 * pairs])) == CLEAR:
        pairs += 1
    transfers = 2 * pairs < len(words) and order_of(_entered(words[2 * pairs])) == TRANSFER
    return Bootstrap(pairs, transfers, transfers and not as_punched and _is_padded(tape, words, 2 * pairs + 1))


def _is_padded(tape: Tape, words: list[bytes], at: int) -> bool:
    """Say whether the word after the U order is the operator's: empty, or a remark that spaces push out."""
    if at == len(words) or bytes(code for code in words[at] if enters(code))[-8:].strip(_SPACE):
        return False
    if codes.CARRIAGE_RETURN in words[at] and at + 1 < len(words) and codes.CARRIAGE_RETURN not in words[at + 1]:
        place = tape.place(sum(map(len, words[: at + 1])) + at)
        raise InputError(
            f"{place}: cannot tell whether this empty word goes with the u order, or is a zero for the bootstrap to "
            f"load. Move it to the u order's line, or write it as 00000000'; {AS_PUNCHED}"
        )
    return True


def fill_words(tape: Tape) -> Iterator[tuple[int, int]]:
    """The frame and the address of each start-fill word, `;000ttss`, that comes before any stop-and-transfer word."""
    for found in _CODE_WORD.finditer(tape.codes.decode().translate(codes.LOWER)):
        if found[1] == ".":
            return
        yield found.start(), int(found[2]) * SECTORS + int(found[3])


def _entered(frames: bytes) -> int:
    word = 0
    for code in filter(enters, frames):
        word = (word << 4 | code >> 2) & WORD
    return word


def hand_fill(bootstrap: Bootstrap) -> Iterator[Action]:
    """Store the words from the tape, obey its U order or clear the counter, and start, all from Normal mode [PM]."""
    pairs = bootstrap.pairs
    yield switch("mode", "one-operation")
    for pair in range(pairs + bootstrap.transfers):
        yield switch("mode", "manual-input")
        yield Action("press", "start-read")
        yield Action("press", "fill-instruction")
        if pair < pairs or bootstrap.padded:
            yield Action("press", "start-read")
        yield switch("mode", "one-operation")
        yield Action("press", "execute-instruction")
    if not bootstrap.transfers:
        yield Action("press", "clear-counter")
    yield switch("mode", "normal")
    yield GO_ON


def is_transfer_stop(stop: Stop, machine: Lgp30) -> bool:
    """Whether the input routine has read a stop-and-transfer word, so that Start enters the program."""
    return (
        stop.cause == "programmed"
        and stop.address in INPUT_ROUTINE
        and machine.word_at(stop.address) & _ORDER_AND_TRACK == _TRANSFER_STOP
    )
