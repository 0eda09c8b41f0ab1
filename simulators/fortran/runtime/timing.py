"""What the host's work is charged, in the 360's ticks. Every figure here is estimated."""

# Compiled by mypyc.
from typing import Final

from simulators.fortran.devices import DECK, DIRECT, DISK, PRINTER, PUNCH, READER
from simulators.s360.timing import SECONDS_PER_TICK

_MICROSECOND: Final = round(1e-6 / SECONDS_PER_TICK)

# Some hundreds of instructions each, going by how many IBM's later library executes in a run.
STATEMENT: Final = 900 * _MICROSECOND
FIELD: Final = 600 * _MICROSECOND
CORRECTION: Final = 300 * _MICROSECOND
UNFORMATTED_ITEM: Final = 30 * _MICROSECOND

# 1,000 cards read, 600 lines printed and 300 cards punched a minute, with no overlap.
_RECORD: Final = {READER: 60_000, DECK: 60_000, PRINTER: 100_000, PUNCH: 200_000}
# A tape takes 16 ms to start and stop, and moves 30,000 characters a second.
_TAPE_START: Final = 16_000
_TAPE_CHARACTER: Final = 33
# A disk takes 20 ms to come round and moves 90,000 characters a second. Its arm takes 70 ms to reach a direct record.
_DISK_START: Final = 20_000
_DISK_CHARACTER: Final = 11
SEEK: Final = 70_000 * _MICROSECOND


def record(device: str, characters: int = 0) -> int:
    if device in (DISK, DIRECT):
        return (_DISK_START + _DISK_CHARACTER * characters) * _MICROSECOND
    return _RECORD.get(device, _TAPE_START + _TAPE_CHARACTER * characters) * _MICROSECOND
