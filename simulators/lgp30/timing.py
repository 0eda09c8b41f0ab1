"""The drum as the clock. Time is counted in word times, of which 64 make a revolution."""

# Compiled by mypyc.
from typing import Final

from mypy_extensions import i64

SECONDS_PER_WORD_TIME: Final = 260e-6  # [PM], whose other figures give from 253 to 267 microseconds
INTERLACE: Final = 9  # word times from one address to the next [SIMH, L21, TAPE]
# The least that the first three phases take: finding the instruction, reading it, and finding the operand.
SEARCH_TIME: Final = 3

CODE_TIME: Final = 384  # for the Flexowriter to type or read one code: about six revolutions [PM]
CARRIAGE_RETURN_TIME: Final = 1920  # [R]; surviving code needs more than 418
TAB_TIME: Final = 768  # [R]


def seek(time: i64, address: i64) -> i64:
    """The first word time, from `time` on, in which an address is under the heads."""
    return time + ((INTERLACE * address - time) & 63)
