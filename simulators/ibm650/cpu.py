"""The registers and storage of the 650 and 653, and the first half of the instruction cycle."""

# Compiled by mypyc.
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from simulators.ibm650 import stops
from simulators.ibm650.accumulator import Accumulator
from simulators.ibm650.addresses import (
    ADDRESSES,
    CORE_END,
    CORE_START,
    DISTRIBUTOR,
    DRUM_END,
    INDEX_A,
    LOWER,
    SWITCHES,
    UPPER,
    place_of,
    tag_of,
    untagged,
)
from simulators.ibm650.devices import Punch, Reader
from simulators.ibm650.operations import OPS
from simulators.ibm650.timing import Clock
from simulators.ibm650.words import INVALID, MAGNITUDE, MINUS, of_number
from simulators.probe import READ, WRITE, Probe

# The table of operations by code, in a form that compiled code reads at once: action, variant and data places,
# a byte each. An unassigned code has 0.
DECODED: Final = vec[i64](
    [OPS[code].action | OPS[code].variant << 8 | OPS[code].data << 16 if code in OPS else 0 for code in range(100)]
)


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
        self.half_cycle = False
        self.address_stop = False
        self.selected_address: i64 = 0

        self.watched = False  # data accesses are reported to `probe`
        self.probe = Probe(0)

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
        self.address = address
        time = self.clock.next_start(address)
        self.clock.start = time
        if address >= DRUM_END:
            if not place_of(address):
                self.fail(stops.INSTRUCTION_ADDRESS)
                return False
            if address >= CORE_START:
                self.ring = address - CORE_START
        word = self.word_at(address)
        digits = word & MAGNITUDE  # an instruction's sign is ignored
        code = digits // 10**8
        data = digits // 10**4 - code * 10**4
        following = digits % 10**4
        self.code = code
        self.data = data
        self.following = following
        if word >= INVALID:
            self.fail_validity(stops.INSTRUCTION_VALIDITY, address, word)
            return False
        if not DECODED[code]:
            self.fail(stops.OPCODE)
            return False
        # Each tag costs a word time: [IBM] on the data address, [1E] on the other.
        if data >= DRUM_END and tag_of(data):
            self.data = self._developed(data)
            time += 1
        if following >= DRUM_END and tag_of(following):
            self.following = self._developed(following)
            time += 1
        self.begun = time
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

    def _developed(self, address: i64) -> i64:
        return (untagged(address) + self.index[tag_of(address) - 1]) % ADDRESSES
