"""The best drum positions for an instruction's operand and successor.

They are found by trying the instruction on a spare CPU, so that the timing rules are written once.
Where the time depends on the data, the trial takes the shortest: the interlock holds back a successor that is found
early at no cost, and one that is found late has wasted the difference.
"""

from collections.abc import Callable
from functools import cache

from simulators.ibm650.addresses import BAND, CORE_START, DRUM_END, STORAGE
from simulators.ibm650.cpu import Cpu
from simulators.ibm650.instructions import execute
from simulators.ibm650.operations import BRANCH, BRANCH_ON_DIGIT, BRANCH_ON_INDEX, DIVIDE, FLOATING_DIVIDE, OPS

BRANCHES = (BRANCH, BRANCH_ON_DIGIT, BRANCH_ON_INDEX)
_RESET_AND_SUBTRACT_FROM_UPPER = 61
_SHIFT_AND_COUNT = 36
_FLOATING_ONE = 1000000051


def best_data_angle(code: int, begun: int) -> int:
    """Find where the operand should lie, for an instruction whose addresses are developed at word time `begun`."""
    # A shift's or a block move's time depends on the address itself, so those are placed like a plain load.
    trial = code if OPS[code].soap in ("STL", "STU", "SDA", "SIA") else 69
    return min(range(BAND), key=lambda angle: finish_time(trial, begun % BAND, angle))


def first_passing(time: int, is_free: Callable[[int], bool]) -> int | None:
    """Find the first free word that passes the heads from a word time on."""
    passing = (band + (time + wait) % BAND for wait in range(BAND) for band in range(0, DRUM_END, BAND))
    return next(filter(is_free, passing), None)


@cache
def finish_time(code: int, begun: int, data: int, taken: bool = False) -> int:
    """The word time at which the next instruction could begin, after a branch taken or otherwise."""
    cpu = Cpu()
    cpu.stop_on_halt = cpu.stop_on_overflow = False
    cpu.distributor = 9999999999 if OPS[code].action == BRANCH_ON_DIGIT else 0
    if taken or code == _SHIFT_AND_COUNT:
        # Every branch condition holds, and there is nothing to shift.
        cpu.storage[CORE_START] = 8888888888
        _try(cpu, _RESET_AND_SUBTRACT_FROM_UPPER, 0, CORE_START)
        cpu.overflow = True
        cpu.index[0] = cpu.index[1] = cpu.index[2] = -1
    elif OPS[code].action in (DIVIDE, FLOATING_DIVIDE):
        data = data if any(data in part for part in STORAGE) else CORE_START
        cpu.storage[data] = _FLOATING_ONE
    if OPS[code].soap == "RD1":
        cpu.reader.cards.extend(["0" * 80] * 4)
    _try(cpu, code, begun, data % BAND if OPS[code].soap == "TLU" and data < DRUM_END else data)
    return cpu.clock.finished()


def _try(cpu: Cpu, code: int, begun: int, data: int) -> None:
    cpu.code, cpu.data, cpu.begun = code, data, begun
    cpu.clock.start = begun
    execute(cpu)
