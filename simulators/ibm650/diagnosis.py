"""Put a stop into words: its cause, its place and the way forward."""

from __future__ import annotations

from typing import NamedTuple

from simulators.ibm650 import stops
from simulators.ibm650.cpu import Cpu
from simulators.ibm650.operations import OPS
from simulators.ibm650.wiring import AREA_WORDS
from simulators.ibm650.words import digits_of, format_word
from simulators.machine import Stop

_READ = 70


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
        image = reader.cards[card]
        case = cpu.panel.read_case(image, reader.load_hub)
        words = case.words(image, reader.blanks)
        for index in sorted(range(AREA_WORDS), key=lambda index: index != offset):
            if words[index] == cpu.invalid_word:
                column = case.columns(image)[10 * index + digits_of(cpu.invalid_word).index("_")]
                return BadColumn(card, column, certain=card == reader.stacked - 1 and index == offset)
    return None


def read_no_load_card(cpu: Cpu) -> bool:
    """Whether the machine stands in empty storage because the card just read was no load card."""
    return cpu.stop == stops.EMPTY_STORAGE and cpu.code == _READ and cpu.following == cpu.address != cpu.data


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
    option = OPS[cpu.code].option if cpu.code in OPS else ""
    remedy = f" unless its {option} switch is on" if option else ""
    if cpu.address in (cpu.following, cpu.data) and cpu.program():
        origin = f"{instruction} at {cpu.invalid_address:04} led here"
    else:
        origin = "the machine was started here"
    return {
        stops.EMPTY_STORAGE: f"the program has run into empty storage, where it would idle for ever; {origin}",
        stops.NO_TAPE: f"{instruction} reads tape {cpu.data % 10}, which has been neither mounted nor written on",
        stops.REEL_END: f"{instruction} ran tape {cpu.data % 10} off its reel, after the signal for the end of tape",
        stops.DISK_ADDRESS: f"{instruction} was given the disk address {distributor}; units are 0-3, and arms 0-2",
        stops.DIVIDE: f"quotient overflow in {instruction}; the divisor, {distributor}, is zero or too small",
        stops.DIGIT: f"{instruction} tested a digit of {distributor} that is neither 8 nor 9",
        stops.OPCODE: f"the operation code of {program} is not one that this 650 has{remedy}",
        stops.INSTRUCTION_ADDRESS: "storage selection error; the address is invalid",
        stops.DATA_ADDRESS: f"storage selection error; {instruction} cannot use the data address {cpu.data:04}",
        stops.TABLE_END: f"storage selection error; {instruction} ran off the end of storage seeking {distributor}",
        stops.INSTRUCTION_VALIDITY: f"validity error; the instruction {invalid} has an invalid digit",
        stops.DATA_VALIDITY: (
            f"validity error; {instruction} used {invalid} from {cpu.invalid_address:04}, which has an invalid digit"
        ),
    }[cpu.stop]
