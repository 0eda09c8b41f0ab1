"""The instructions that go through many words: block moves, table look-up, and reading and punching a card."""

# Compiled by mypyc.
from typing import Final

from mypy_extensions import i64

from simulators.ibm650 import stops
from simulators.ibm650.addresses import BAND, BLOCK, CORE_END, CORE_START, CORE_WORDS, DISTRIBUTOR
from simulators.ibm650.cards import CARD_WORDS, punch_word, read_word
from simulators.ibm650.cpu import Cpu
from simulators.ibm650.devices import PUNCH_WAIT, READ_WAIT
from simulators.ibm650.operations import ONE_BLOCK, TO_CORE
from simulators.ibm650.timing import odd
from simulators.ibm650.wiring import AREA_WORDS
from simulators.ibm650.words import INVALID, MAGNITUDE, replace_field

# Where in its band the ten words of a card lie.
_READ_AREA: Final = 1
_PUNCH_AREA: Final = 27
_TABLE_WORDS: Final = 48  # a look-up passes over the last two words of each band


def move(cpu: Cpu, variant: i64) -> None:
    """Copy between the drum and core from the ring on, to the end of the band, the block or core."""
    cpu.wait_for_core()
    drum = cpu.data
    core = CORE_START + cpu.ring
    count = min(BAND - drum % BAND, _rest_of_block(core) if variant & ONE_BLOCK else CORE_END - core)
    source = drum if variant & TO_CORE else core
    target = core if variant & TO_CORE else drum
    for offset in range(count):
        cpu.write(target + offset, cpu.read(source + offset))  # invalid digits pass unchecked [R]
    cpu.ring = (cpu.ring + count) % CORE_WORDS
    cpu.clock.finish(cpu.clock.operand(cpu.begun + 3, drum) + count + 2)  # [IBM] for 10 and 50 words; else [R]


def look_up(cpu: Cpu, equal: bool) -> None:
    """Find the first word as great as the distributor in magnitude, and put its address in the lower half.

    With `equal` the word must be neither greater nor less [1E].
    """
    if cpu.distributor >= INVALID:
        cpu.fail_validity(stops.DATA_VALIDITY, DISTRIBUTOR, cpu.distributor)
        return
    on_drum = cpu.data < CORE_START
    first = cpu.data - cpu.data % BAND if on_drum else cpu.data
    end: i64 = cpu.clock.drum_end if on_drum else CORE_END
    sought = cpu.distributor & MAGNITUDE
    for address in range(first, end):
        if not on_drum:
            cpu.ring = address - CORE_START
        elif address % BAND >= _TABLE_WORDS:
            continue
        word = cpu.read(address)
        if word >= INVALID:
            cpu.fail_validity(stops.DATA_VALIDITY, address, word)
            return
        if word & MAGNITUDE >= sought and (not equal or word & MAGNITUDE == sought):
            cpu.accumulator.lower = replace_field(cpu.accumulator.lower, 5, cpu.data + address - first)
            if not on_drum:
                cpu.ring = (cpu.ring + 1) % CORE_WORDS
            cpu.clock.finish(odd(cpu.clock.operand(cpu.begun + 3, first) + address - first + 5))  # [IBM]; core [R]
            return
    cpu.fail(stops.TABLE_END)


def read_card(cpu: Cpu) -> None:
    """Store the ten words that the panel makes of the card. A load card makes the instruction a branch."""
    reader = cpu.reader
    if not reader.is_ready():
        cpu.stop = stops.READER
        cpu.half_done = True
        cpu.next_address = cpu.address
        return
    time = cpu.clock.device(cpu.begun, reader.free_at)
    image = reader.read(time)
    cpu.read_area = _card_area(cpu.data, _READ_AREA)
    case = cpu.panel.read_case(image, reader.load_hub)
    if case.straight:
        for index in range(_card_area_length(cpu.data)):
            cpu.write(cpu.read_area + index, read_word(image, index, reader.blanks) if index < CARD_WORDS else i64(0))
    else:
        words = case.words(image, reader.blanks)
        for index in range(_card_area_length(cpu.data)):
            cpu.write(cpu.read_area + index, words[index])
    if case.loads(image):
        cpu.next_address = cpu.data
    cpu.clock.finish(cpu.clock.device(time, time + READ_WAIT))


def punch_card(cpu: Cpu) -> None:
    area = _card_area(cpu.data, _PUNCH_AREA)
    length = _card_area_length(cpu.data)
    if cpu.panel.punches_straight:
        image = "".join([punch_word(cpu.read(area + at) if at < length else i64(0)) for at in range(CARD_WORDS)])
    else:
        words: list[int] = [cpu.read(area + at) if at < length else i64(0) for at in range(AREA_WORDS)]
        image = cpu.panel.punch_case(words).image(words)
    time = cpu.clock.device(cpu.begun, cpu.punch.free_at)
    cpu.punch.punch(time, image)
    if cpu.punch.listed and (line := cpu.panel.listing(image)) is not None:
        cpu.punch.listing.append(line)
    if area >= CORE_START:
        cpu.ring = (cpu.ring + length) % CORE_WORDS
    cpu.clock.finish(cpu.clock.device(time, time + PUNCH_WAIT))


def _card_area(data: i64, angle: i64) -> i64:
    return data - data % BAND + angle if data < CORE_START else data


def _card_area_length(data: i64) -> i64:
    return i64(BLOCK) if data < CORE_START else _rest_of_block(data)


def _rest_of_block(core: i64) -> i64:
    return BLOCK - core % BLOCK
