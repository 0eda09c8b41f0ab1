"""The ways in which one value is made from others. The machines' tables of operations are written in these terms."""

# Compiled by mypyc.
from typing import Final

NOTHING: Final = 0
INPUT: Final = 1  # from a card or a tape
CONSTANT: Final = 2  # it was in the machine, and nothing was seen to put it there
FIELD: Final = 3  # `width` units of the operand from `first` on, placed at `to`: any shift or plain mask
MERGE: Final = 4  # the first operand, but for `width` units from `first` on, which are the second's
CHOSEN: Final = 5  # the first operand, fetched or stored at an address made from the second
AND: Final = 6
OR: Final = 7  # inclusive or exclusive
WIDEN: Final = 8  # a doubleword from its high and low halves
HALF: Final = 9  # the high or, with LOW, the low half of a doubleword
ROUND: Final = 10  # to a multiple of unit `first`; or by being written with a FORMAT and read back
NEGATE: Final = 11  # any change of sign alone
ADD: Final = 12
SUBTRACT: Final = 13
MULTIPLY: Final = 14
DIVIDE: Final = 15  # the dividend is first moved `to` units to the left
REMAINDER: Final = 16  # it directly follows its quotient
FUNCTION: Final = 17  # of the library; `first` numbers it in `functions.NAMES`
OPAQUE: Final = 18  # it depends on its operands, but by no formula, as a count of shifts does

# How a number is held.
INTEGER: Final = 0
SHORT: Final = 1  # hexadecimal floating point
LONG: Final = 2
DECIMAL: Final = 3  # the 653's floating point

# Flags.
SIGNED: Final = 1  # a FIELD whose top bit is repeated to the left
MASKED: Final = 2  # a FIELD whose high units are dropped on purpose
SCALING: Final = 4  # a FIELD that was a product or quotient; a product or quotient by minus a power of the radix
LOW: Final = 8
SPELLING: Final = 16  # CHOSEN from a table of the ten digits
LOADING: Final = 32  # made by the routine that loads the program
