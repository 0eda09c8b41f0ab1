"""The registers, PSW and storage of the Model 44.

Words and doublewords are held as signed numbers, so that they fit the compiled core's integers without wrapping.
"""

# Compiled by mypyc.
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from simulators.probe import READ, WRITE, Probe
from simulators.s360 import actions, interruptions
from simulators.s360.operations import OPS
from simulators.s360.timing import TIMES, ticks_by_code

MAX_STORAGE: Final = 256 * 1024
ADDRESS_MASK: Final = 0xFFFFFF
WORD_MASK: Final = 0xFFFFFFFF
FRACTION: Final = 0xFFFFFFFFFFFFFF
REGISTER_FIELDS: Final = 0xFF0000  # the second byte of an instruction

# In the first word of the PSW.
WAIT_STATE: Final = 0x20000
PROBLEM_STATE: Final = 0x10000
# In the program mask.
FIXED_OVERFLOW_MASK: Final = 8
UNDERFLOW_MASK: Final = 2
SIGNIFICANCE_MASK: Final = 1

_NO_PROBE: Final = Probe(0)
_REMEMBERED: Final = 1024


def signed(value: i64) -> i64:
    """The low 32 bits, as a signed word."""
    return ((value & WORD_MASK) ^ 0x80000000) - 0x80000000


def _barred_bits(code: int, action: int) -> int:
    """The bits of an instruction's second byte that would name no floating-point register, or the odd one of a pair."""
    if action <= actions.F_COMPLEMENT:
        return 0x99 if code < 0x40 else 0x90
    return 0x10 if action in (actions.MULTIPLY, actions.DIVIDE) else 0


@final
class Cpu:
    """All that an instruction can see or change. An interruption is a value in `event`, never an exception."""

    def __init__(self, words: vec[i32]) -> None:
        # All of the largest storage, and a spare word so that fetching an instruction can always look ahead.
        self.words: Final = words
        self.general: Final = vec[i64]([0] * 16)
        self.floating: Final = vec[i64]([0] * 8)  # by register number, so the odd ones are unused

        self.status: i64 = 0  # the first word of the PSW
        self.length: i64 = 0  # of the last instruction, in bytes
        self.condition: i64 = 0
        self.program_mask: i64 = 0
        self.next_address: i64 = 0

        self.address: i64 = 0  # of the last instruction
        self.event: i64 = interruptions.NONE
        self.instructions: i64 = 0
        self.ticks: i64 = 0

        # What follows from the switches; see `configure`.
        self.size: i64 = 0
        self.precision_mask: i64 = 0
        self.decoded: Final = vec[i64]([0] * 256)
        self.base_ticks: i64 = 0
        self.index_ticks: i64 = 0
        self.shift_ticks: i64 = TIMES["bit-shifted"].ticks

        self.watched = False
        self.probe = _NO_PROBE
        # Doublewords known to have no watchpoint, each as its number plus the `_watch` during which that was seen.
        self._unmarked: Final = vec[i64]([0] * _REMEMBERED)
        self._watch: i64 = 0

    def configure(self, size: int, precision: int, core_registers: bool) -> None:
        """`decoded` holds, by code, an operation's action, the bytes that it fetches and its barred bits, a byte each.

        Its time is in the high word.
        """
        self.size = size
        self.precision_mask = FRACTION >> 4 * (14 - precision) << 4 * (14 - precision)
        self.base_ticks = TIMES["core-register"].ticks if core_registers else 0
        self.index_ticks = self.base_ticks + TIMES["index"].ticks
        for code, ticks in ticks_by_code(precision, core_registers).items():
            op = OPS[code]
            self.decoded[code] = op.action | op.fetches << 8 | _barred_bits(code, op.action) << 16 | ticks << 32

    def link(self) -> i64:
        """The second word of the PSW."""
        return signed(self.length << 29 | self.condition << 28 | self.program_mask << 24 | self.next_address)

    def load_psw(self, first: i64, second: i64) -> None:
        self.status = first & WORD_MASK
        self.condition = second >> 28 & 3
        self.program_mask = second >> 24 & 15
        self.next_address = second & ADDRESS_MASK

    def reach(self, address: i64, size: i64, access: i64) -> bool:
        """Check an operand's address, and show the access to a probe. False after an interruption."""
        if address & (size - 1):
            self.event = interruptions.SPECIFICATION
            return False
        if address >= self.size:
            self.event = interruptions.ADDRESSING
            return False
        if self.watched and self._unmarked[address >> 3 & _REMEMBERED - 1] != self._watch | address >> 3:
            self._look(address, size, access)
        return True

    def watch(self, probe: Probe) -> None:
        """Report to a probe, whose marks must not change until `watched` is cleared."""
        self.probe = probe
        self.watched = True
        self._watch += MAX_STORAGE

    def _look(self, address: i64, size: i64, access: i64) -> None:
        """An operand lies within one doubleword. If that has no watchpoint, it need not be looked at again."""
        for at in range(address & ~7, (address | 7) + 1):
            if i64(self.probe.marks[at]) & (READ | WRITE):
                self._touch(address, size, access)
                return
        self._unmarked[address >> 3 & _REMEMBERED - 1] = self._watch | address >> 3

    def _touch(self, address: i64, size: i64, access: i64) -> None:
        for at in range(address, address + size):
            self.probe.touch(at, access)

    def byte(self, address: i64) -> i64:
        return i64(self.words[address >> 2]) >> (24 - 8 * (address & 3)) & 0xFF

    def set_byte(self, address: i64, value: i64) -> None:
        shift = 24 - 8 * (address & 3)
        others = i64(self.words[address >> 2]) & ~(0xFF << shift)
        self.words[address >> 2] = i32(signed(others | (value & 0xFF) << shift))

    def read(self, address: i64, count: i64) -> bytes:
        """Read bytes for the host, which has checked the range."""
        if self.watched:
            self._touch(address, count, READ)
        return bytes([self.byte(at) for at in range(address, address + count)])

    def write(self, address: i64, data: bytes) -> None:
        if self.watched:
            self._touch(address, len(data), WRITE)
        for value in data:
            self.set_byte(address, value)
            address += 1
