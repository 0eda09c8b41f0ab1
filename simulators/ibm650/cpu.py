"""The registers and storage of the 650 and 653, and the first half of the instruction cycle."""

# Compiled by mypyc.
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from simulators.ibm650 import panels, stops
from simulators.ibm650.accumulator import Accumulator
from simulators.ibm650.addresses import (
    ADDRESSES,
    ANYWHERE,
    CORE_END,
    CORE_START,
    DISTRIBUTOR,
    DRUM_END,
    INDEX_A,
    LOWER,
    SWITCHES,
    UPPER,
    large_drum_tags,
    places_of,
    tag_of,
    untagged,
)
from simulators.ibm650.devices import Punch, Reader
from simulators.ibm650.disks import Disks
from simulators.ibm650.operations import CONTROL_UNIT, LOOK_UP_EQUAL, OPS
from simulators.ibm650.tapes import UNITS, Tapes
from simulators.ibm650.timing import Clock
from simulators.ibm650.words import INVALID, MAGNITUDE, MINUS, of_number
from simulators.probe import READ, WRITE, Probe


def _decoded(fitted: dict[str, bool]) -> vec[i64]:
    """The table of operations by code, in a form that compiled code reads at once.

    Action, variant and data places take a byte each. A code that the machine lacks has 0.
    """
    table = vec[i64]([0] * 100)
    for op in OPS.values():
        if fitted.get(op.option, True):
            table[op.code] = op.action | op.variant << 8 | op.data << 16
    return table


@final
class Cpu:
    """All that an instruction can see or change. A stop is a value in `stop`, never an exception."""

    def __init__(self) -> None:
        self.storage: Final = vec[i64]([0] * CORE_END)  # by address: the drum, the switches at 8000, and core
        self.accumulator: Final = Accumulator()
        self.distributor: i64 = 0
        self.index: Final = vec[i64]([0, 0, 0])  # A, B and C, as signed numbers
        self.ring: i64 = 0  # the word of core at which a block move begins
        self.overflow = False

        # The program register, with its addresses developed, and where its instruction came from.
        self.code: i64 = 0
        self.data: i64 = 0
        self.following: i64 = 0
        self.address: i64 = SWITCHES
        self.next_address: i64 = SWITCHES
        self.begun: i64 = 0  # the word time at which its addresses had been developed
        self.half_done = False  # it was fetched before a stop, and is still to be executed

        self.clock: Final = Clock()
        self.reader: Final = Reader()
        self.punch: Final = Punch()
        self.panel = panels.shipped(panels.AT_POWER_ON)
        self.tapes: Final = Tapes()
        self.disks: Final = Disks()
        self.core_free_at: i64 = 0  # a tape or disk is using core until then
        self.decoded = _decoded({CONTROL_UNIT: False, LOOK_UP_EQUAL: False})
        self.places = places_of(DRUM_END, 0)
        self.instructions: i64 = 0
        self.programmed_stops: i64 = 0

        self.stop: i64 = stops.RUNNING
        self.error_sensed = False
        # For telling the user which column of which card caused a validity stop.
        self.invalid_word: i64 = 0
        self.invalid_address: i64 = 0
        self.read_area: i64 = 0  # where the first word of the last card went

        # The console's switches that the CPU obeys.
        self.stop_on_halt = True
        self.stop_on_overflow = True
        self.stop_on_error = True
        self.stop_on_empty = False
        self.half_cycle = False
        self.address_stop = False
        self.selected_address: i64 = 0

        self.watched = False  # data accesses are reported to `probe`
        self.probe = Probe(0)

    def equip(self, drum_end: i64, control_unit: bool, look_up_equal: bool) -> None:
        """Choose the drum, and fit or remove the 652 and operation 63."""
        self.clock.drum_end = drum_end
        self.places = places_of(drum_end, UNITS if control_unit else 0)
        self.decoded = _decoded({CONTROL_UNIT: control_unit, LOOK_UP_EQUAL: look_up_equal})

    def place_of(self, address: i64) -> i64:
        """The kind of place at a developed address; 0 if the address is invalid."""
        return i64(self.places[address])

    def wait_for_core(self) -> None:
        self.begun = self.clock.device(self.begun, self.core_free_at)

    def word_at(self, address: i64) -> i64:
        """The word at a valid address."""
        if address <= SWITCHES or address >= CORE_START:
            return self.storage[address]
        if address == DISTRIBUTOR:
            return self.distributor
        if address == LOWER:
            return self.accumulator.lower_word()
        if address == UPPER:
            return self.accumulator.upper_word()
        return of_number(self.index[address - INDEX_A])

    def read(self, address: i64) -> i64:
        """Take a word as data."""
        if self.watched:
            self.probe.touch(address, READ)
        return self.word_at(address)

    def write(self, address: i64, word: i64) -> None:
        if self.watched:
            self.probe.touch(address, WRITE)
        self.storage[address] = word

    def load_distributor(self) -> bool:
        """Copy the word at the data address to the distributor. False if it fails the validity check there [P]."""
        word = self.read(self.data)
        self.distributor = word
        if word >= INVALID:
            self.fail_validity(stops.DATA_VALIDITY, self.data, word)
            return False
        return True

    def fetch(self) -> bool:
        """Bring the next instruction to the program register and develop its addresses. False if that fails."""
        address = self.next_address
        previous = self.address
        self.address = address
        time = self.clock.next_start(address)
        self.clock.start = time
        if address >= DRUM_END:
            if not self.place_of(address) & ANYWHERE:
                self.fail(stops.INSTRUCTION_ADDRESS)
                return False
            if address >= CORE_START:
                self.ring = address - CORE_START
                time = self.clock.device(time, self.core_free_at)
        word = self.word_at(address)
        digits = word & MAGNITUDE  # an instruction's sign is ignored
        if digits == 0 and self._idles(word):
            self.invalid_address = previous  # the program register keeps the instruction that led here
            self.fail(stops.EMPTY_STORAGE)
            return False
        code = digits // 10**8
        data = digits // 10**4 - code * 10**4
        following = digits % 10**4
        self.code = code
        self.data = data
        self.following = following
        if word >= INVALID:
            self.fail_validity(stops.INSTRUCTION_VALIDITY, address, word)
            return False
        if not self.decoded[code]:
            self.fail(stops.OPCODE)
            return False
        self.begun = time
        if data >= DRUM_END or following >= DRUM_END:
            self._develop(data, following)
        return True

    def program(self) -> i64:
        """The program register as a word."""
        if self.stop == stops.INSTRUCTION_VALIDITY:
            return self.invalid_word & ~MINUS
        return self.code * 10**8 + self.data * 10**4 + self.following

    def fail(self, stop: i64) -> None:
        """Abandon the instruction with an error stop."""
        self.stop = stop
        self.next_address = self.address
        self.clock.finish(self.clock.start)

    def fail_validity(self, stop: i64, address: i64, word: i64) -> None:
        self.invalid_address = address
        self.invalid_word = word
        self.fail(stop)
        if not self.stop_on_error:
            # With ERROR at SENSE the machine starts afresh from the console switches [R, from P].
            self.error_sensed = True
            self.reset_program()
            self.reset_accumulator()
            self.clock.finish(self.clock.start + 4)  # [R] as long as a no-operation, so that time never stands still
            self.stop = stops.RUNNING

    def reset_program(self) -> None:
        self.code = 0
        self.data = 0
        self.following = 0
        self.half_done = False
        self.next_address = SWITCHES

    def reset_accumulator(self) -> None:
        self.accumulator.reset()
        self.distributor = 0
        self.overflow = False

    def _idles(self, word: i64) -> bool:
        """Whether a word of zeros leads to another at 0000, which leads to itself."""
        return self.stop_on_empty and (word | self.storage[0]) & ~MINUS == 0

    def _develop(self, data: i64, following: i64) -> None:
        """Index the addresses. Each tag costs a word time: [IBM] on the data address, [1E] on the other."""
        if self.clock.drum_end == DRUM_END:
            data_tag, following_tag = tag_of(data), tag_of(following)
            if data_tag:
                data = untagged(data)
            if following_tag:
                following = untagged(following)
        else:
            data, data_tag, following, following_tag = large_drum_tags(data, following)
        if data_tag:
            data = (data + self.index[data_tag - 1]) % ADDRESSES
            self.begun += 1
        if following_tag:
            following = (following + self.index[following_tag - 1]) % ADDRESSES
            self.begun += 1
        self.data = data
        self.following = following
