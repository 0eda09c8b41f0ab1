"""The reasons for which the 650 stands still."""

from typing import Final

RUNNING: Final = 0

# The instruction is complete, and PROGRAM START goes on to the next.
PROGRAMMED: Final = 1
OVERFLOW: Final = 2

# The machine waits for the operator, before an instruction or between its halves.
READER: Final = 3
PROGRAM_STOP: Final = 4
MANUAL: Final = 5
ADDRESS_STOP: Final = 6
HALF_CYCLE: Final = 7

# Errors: the instruction has failed, and only a reset or a transfer goes on.
DIVIDE: Final = 8
DIGIT: Final = 9
OPCODE: Final = 10
INSTRUCTION_ADDRESS: Final = 11
DATA_ADDRESS: Final = 12
TABLE_END: Final = 13
INSTRUCTION_VALIDITY: Final = 14
DATA_VALIDITY: Final = 15
NO_TAPE: Final = 16
REEL_END: Final = 17
DISK_ADDRESS: Final = 18
EMPTY_STORAGE: Final = 19  # the emulator's own: the machine itself would idle at 0000 for ever
FIRST_ERROR: Final = DIVIDE

# What a state calls each stop. The part before a colon is its cause.
NAMES: Final = {
    RUNNING: "",
    PROGRAMMED: "programmed",
    OVERFLOW: "overflow",
    READER: "reader",
    PROGRAM_STOP: "program-stop",
    MANUAL: "manual",
    ADDRESS_STOP: "address-stop",
    HALF_CYCLE: "half-cycle",
    DIVIDE: "divide",
    DIGIT: "digit",
    OPCODE: "opcode",
    INSTRUCTION_ADDRESS: "address:instruction",
    DATA_ADDRESS: "address:data",
    TABLE_END: "address:table",
    INSTRUCTION_VALIDITY: "validity:instruction",
    DATA_VALIDITY: "validity:data",
    NO_TAPE: "tape:none",
    REEL_END: "tape:end",
    DISK_ADDRESS: "address:disk",
    EMPTY_STORAGE: "empty",
}


def cause_of(stop: int) -> str:
    return NAMES[stop].partition(":")[0]
