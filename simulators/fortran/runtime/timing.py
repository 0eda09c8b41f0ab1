"""What the host's work is charged, in the 360's ticks. Every figure here is estimated."""

from typing import Final

from simulators.fortran.runtime.units import PRINTER, PUNCH, READER
from simulators.s360.timing import SECONDS_PER_TICK

_MICROSECOND: Final = round(1e-6 / SECONDS_PER_TICK)

# Some hundreds of instructions each, going by how many IBM's later library executes in a run.
STATEMENT: Final = 900 * _MICROSECOND
FIELD: Final = 600 * _MICROSECOND
CORRECTION: Final = 300 * _MICROSECOND
UNFORMATTED_ITEM: Final = 30 * _MICROSECOND

# 1,000 cards read, 600 lines printed and 300 cards punched a minute, with no overlap.
_RECORD: Final = {READER: 60_000, PRINTER: 100_000, PUNCH: 200_000}
# A tape takes 16 ms to start and stop, and moves 30,000 characters a second.
_TAPE_START: Final = 16_000
_TAPE_CHARACTER: Final = 33


def record(unit: int, characters: int = 0) -> int:
    return _RECORD.get(unit, _TAPE_START + _TAPE_CHARACTER * characters) * _MICROSECOND
