"""Put a stop into words: its cause, its place and the way forward."""

from __future__ import annotations

from typing import NamedTuple

from simulators.ibm650 import stops
from simulators.ibm650.cards import CARD_WORDS, read_word
from simulators.ibm650.cpu import Cpu
from simulators.ibm650.operations import OPS
from simulators.ibm650.words import digits_of, format_word
from simulators.machine import Stop


class BadColumn(NamedTuple):
    """The column that a validity stop goes back to."""

    card: int  # an index into the machine's `cards`
    column: int
    certain: bool  # if not, the word has been moved or is from an earlier card, and this is the latest that matches


def describe(cpu: Cpu) -> Stop:
    """The stop at which the machine stands."""
    address = cpu.address if cpu.stop in (stops.PROGRAMMED, stops.OVERFLOW) else cpu.next_address
    if cpu.stop >= stops.FIRST_ERROR:
        what, advice, key = _error(cpu), "Reset the machine, or transfer to another address.", "computer-reset"
    elif cpu.stop == stops.READER:
        what, advice, key = "the program is waiting for a card", *_reader_advice(cpu)
    else:
        what, advice, key = _pause(cpu), "PROGRAM START goes on.", "program-start"
        if cpu.stop == stops.MANUAL:
            advice = "With the switch at RUN, PROGRAM START goes on."
    return Stop(stops.cause_of(cpu.stop), address, f"Stopped at {address:04}: {what}. {advice}", key)


def bad_column(cpu: Cpu) -> BadColumn | None:
    """Trace the word of a validity stop to its card. None at any other stop, or if no card read has that word."""
    if stops.cause_of(cpu.stop) != "validity":
        return None
    reader = cpu.reader
    offset = cpu.invalid_address - cpu.read_area
    for card in reversed(range(reader.stacked)):
        for index in sorted(range(CARD_WORDS), key=lambda index: index != offset):
            if read_word(reader.cards[card], index, reader.lenient) == cpu.invalid_word:
                column = 10 * index + digits_of(cpu.invalid_word).index("_") + 1
                return BadColumn(card, column, certain=card == reader.stacked - 1 and index == offset)
    return None


def _pause(cpu: Cpu) -> str:
    return {
        stops.PROGRAMMED: f"programmed stop {format_word(cpu.program())}",
        stops.OVERFLOW: f"overflow in {format_word(cpu.program())}, with the OVERFLOW switch at STOP",
        stops.PROGRAM_STOP: "the machine was stopped or reset at the console",
        stops.MANUAL: "the CONTROL switch was turned to MANUAL",
        stops.ADDRESS_STOP: f"address stop before the {'data' if cpu.half_done else 'instruction'} address is used",
        stops.HALF_CYCLE: f"half cycle; the instruction is to be {'executed' if cpu.half_done else 'fetched'} next",
    }[cpu.stop]


def _reader_advice(cpu: Cpu) -> tuple[str, str]:
    if cpu.reader.in_hopper():
        return "READ START runs the hopper's cards in.", "read-start"
    if cpu.reader.unread():
        return "The hopper is empty: END OF FILE lets the cards in the feed be read.", "end-of-file"
    return "The reader is empty: load more cards and press READ START.", ""


def _error(cpu: Cpu) -> str:
    program = format_word(cpu.program())
    instruction = f"{program} ({OPS[cpu.code].soap})" if cpu.code in OPS else program
    distributor, invalid = format_word(cpu.distributor), format_word(cpu.invalid_word)
    return {
        stops.DIVIDE: f"quotient overflow in {instruction}; the divisor, {distributor}, is zero or too small",
        stops.DIGIT: f"{instruction} tested a digit of {distributor} that is neither 8 nor 9",
        stops.OPCODE: f"the operation code of {program} is not one that this 650 has",
        stops.INSTRUCTION_ADDRESS: "storage selection error; the address is invalid",
        stops.DATA_ADDRESS: f"storage selection error; {instruction} cannot use the data address {cpu.data:04}",
        stops.TABLE_END: f"storage selection error; {instruction} ran off the end of storage seeking {distributor}",
        stops.INSTRUCTION_VALIDITY: f"validity error; the instruction {invalid} has an invalid digit",
        stops.DATA_VALIDITY: (
            f"validity error; {instruction} used {invalid} from {cpu.invalid_address:04}, which has an invalid digit"
        ),
    }[cpu.stop]
