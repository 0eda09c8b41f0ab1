"""The drum as a clock. Time is counted in word times; a wait is computed, never ticked through."""

# Compiled by mypyc.
from typing import Final, final

from mypy_extensions import i64

from simulators.ibm650.addresses import BAND, DRUM_END, LOWER, SWITCHES, UPPER

SECONDS_PER_WORD_TIME: Final = 96e-6


def even(time: i64) -> i64:
    """The first even word time that is not before `time`."""
    return time + (time & 1)


def odd(time: i64) -> i64:
    """The first odd word time that is not before `time`."""
    return time | 1


@final
class Clock:
    """The times that one instruction leaves to the next.

    The search for the next instruction overlaps the accumulator's work, and an interlock holds back what it finds.
    """

    def __init__(self) -> None:
        self.drum_end: i64 = DRUM_END
        self.now: i64 = 0  # the time reported: the end of the last instruction, or its start if it stopped the machine
        self.start: i64 = 0  # when the instruction in the program register began
        self.ready: i64 = 0  # the search for the next instruction may begin
        self.hold: i64 = 0  # the next instruction may begin
        self.free: i64 = 0  # an instruction may be taken from 8000-8003
        # Running totals, of which only differences are used: they are for the profile, and no part of the state.
        self.operand_wait: i64 = 0
        self.device_wait: i64 = 0

    def reach(self, time: i64, address: i64) -> i64:
        """The first word time, from `time` on, at which an address can be read or written [IBM]."""
        if address < self.drum_end:
            return time + (address - time) % BAND
        if address == LOWER:
            return even(time)
        return odd(time) if address == UPPER else time

    def finished(self) -> i64:
        """The time at which the next instruction would begin if the drum never kept it waiting."""
        return max(self.ready, self.hold)

    def next_start(self, address: i64) -> i64:
        """The time at which an instruction taken from this address begins."""
        search = max(self.ready, self.free) if SWITCHES <= address <= UPPER else self.ready
        return max(self.reach(search, address), self.hold)

    def operand(self, time: i64, address: i64) -> i64:
        """Wait from `time` for a data address."""
        found = self.reach(time, address)
        self.operand_wait += found - time
        return found

    def device(self, time: i64, free_at: i64) -> i64:
        """Wait from `time` for a device, or for the core that a device is using."""
        begun = max(time, free_at)
        self.device_wait += begun - time
        return begun

    def finish(self, time: i64) -> None:
        """End an instruction that leaves no work in hand."""
        self.ready = time
        self.hold = time
        self.free = time

    def overlap(self, earliest: i64, length: i64) -> None:
        """End an instruction whose work in the accumulator begins at the next even time and lasts `length` [IBM]."""
        begun = even(earliest)
        if length == 0:
            self.finish(begun + 2)
        else:
            self.ready = begun + 3
            self.hold = begun + length - 1
            self.free = begun + length + 1  # [R]
