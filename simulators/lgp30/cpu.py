"""The registers, drum and buttons of the LGP-30."""

# Compiled by mypyc.
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from simulators.lgp30 import stops
from simulators.lgp30.flexowriter import NOTHING, Flexowriter, enters
from simulators.lgp30.words import DRUM_WORDS, WORD

NORMAL: Final = 0
ONE_OPERATION: Final = 1
MANUAL_INPUT: Final = 2


@final
class Cpu:
    """All that an instruction can see or change. A stop is a value in `stop`, never an exception."""

    def __init__(self) -> None:
        self.drum: Final = vec[i64]([0] * DRUM_WORDS)
        self.accumulator: i64 = 0
        self.counter: i64 = 0
        self.instruction: i64 = 0
        self.r: i64 = 0  # the instruction register: the instruction, or after N, M and D their operand
        self.address: i64 = 0  # where the instruction came from
        self.flexowriter: Final = Flexowriter()

        self.now: i64 = 0  # the word time at which the last instruction, or the wait after it, ended
        self.instructions: i64 = 0
        self.stop: i64 = stops.RUNNING
        self.in_input = False  # an I order has begun, and is still to be counted
        self.input_ended = False  # by a start signal from the operator
        self.halts: i64 = 0
        self.starts: i64 = 0
        self.first_early_print: i64 = 0  # the address of that P order

        self.mode: i64 = NORMAL
        self.break_points: i64 = 0  # the sum of the buttons that are down
        self.transfer_control = False
        self.six_bit = False

    def shift_in(self, code: i64) -> None:
        if self.six_bit:
            self.accumulator = (self.accumulator << 6 | code) & WORD
        else:
            self.accumulator = (self.accumulator << 4 | code >> 2) & WORD

    def await_start(self) -> bool:
        """Stand still while the Flexowriter works. True if it sends a start signal, which ends any kind of stop."""
        flexowriter = self.flexowriter
        flexowriter.catch_up(self.now)
        entering = self.in_input or self.mode == MANUAL_INPUT
        while True:
            if flexowriter.signal:
                flexowriter.signal = False
                self.now = flexowriter.free_at
                # [R] Else each stop code of a bootstrap tape would spoil the instruction just filled.
                if self.mode != MANUAL_INPUT:
                    flexowriter.missed = False
                    return True
            code = flexowriter.next_code(self.now, entering)
            if code == NOTHING:
                return False
            self.now = flexowriter.free_at
            if entering and enters(code):
                self.shift_in(code)
