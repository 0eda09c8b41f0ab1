"""The one table of orders. Execution, the disassembler, the assembler and the flow of data all read it."""

from typing import Final, Literal, NamedTuple

from simulators.flow import kinds

STOP: Final = 0
BRING: Final = 1
STORE_ADDRESS: Final = 2
RETURN_ADDRESS: Final = 3
INPUT: Final = 4
DIVIDE: Final = 5
MULTIPLY_LOW: Final = 6
MULTIPLY_HIGH: Final = 7
PRINT: Final = 8
EXTRACT: Final = 9
TRANSFER: Final = 10
TEST: Final = 11
HOLD: Final = 12
CLEAR: Final = 13
ADD: Final = 14
SUBTRACT: Final = 15

# [PM] gives each as about a revolution; the exact lengths are inferred from [SIMH] and [TAPE].
MULTIPLY_LOW_TIME: Final = 64
MULTIPLY_HIGH_TIME: Final = 66
DIVIDE_TIME: Final = 67


class Op(NamedTuple):
    code: int
    letter: str  # in lower case, as on tape
    name: str
    access: Literal["read", "write", ""] = ""  # what it does with the word that it addresses
    word_times: int = 1  # of the last phase, in which it is executed
    makes: int = kinds.NOTHING  # of that word and the accumulator: it goes to the word if that is written


OPS: Final = {
    op.code: op
    for op in (
        Op(STOP, "z", "stop"),
        Op(BRING, "b", "bring", "read"),
        Op(STORE_ADDRESS, "y", "store address", "write", makes=kinds.MERGE),
        Op(RETURN_ADDRESS, "r", "return address", "write", makes=kinds.MERGE),
        Op(INPUT, "i", "input", makes=kinds.INPUT),
        Op(DIVIDE, "d", "divide", "read", DIVIDE_TIME, kinds.DIVIDE),
        Op(MULTIPLY_LOW, "n", "multiply, low half", "read", MULTIPLY_LOW_TIME, kinds.MULTIPLY),
        Op(MULTIPLY_HIGH, "m", "multiply, high half", "read", MULTIPLY_HIGH_TIME, kinds.MULTIPLY),
        Op(PRINT, "p", "print"),
        Op(EXTRACT, "e", "extract", "read", makes=kinds.AND),
        Op(TRANSFER, "u", "transfer"),
        Op(TEST, "t", "test"),
        Op(HOLD, "h", "hold", "write"),
        Op(CLEAR, "c", "clear", "write"),
        Op(ADD, "a", "add", "read", makes=kinds.ADD),
        Op(SUBTRACT, "s", "subtract", "read", makes=kinds.SUBTRACT),
    )
}
