"""Why the CPU breaks off, as the numbers that it leaves in `Cpu.event`."""

# Compiled by mypyc.
from typing import Final

NONE: Final = 0

# Program interruptions, by their codes.
OPERATION: Final = 1
PRIVILEGED_OPERATION: Final = 2
ADDRESSING: Final = 5
SPECIFICATION: Final = 6
FIXED_OVERFLOW: Final = 8
FIXED_DIVIDE: Final = 9
EXPONENT_OVERFLOW: Final = 12
EXPONENT_UNDERFLOW: Final = 13
SIGNIFICANCE: Final = 14
FLOATING_DIVIDE: Final = 15

SUPERVISOR_CALL: Final = 0x100  # plus the call's number
WAIT: Final = 0x200  # no interruption: LPSW has put the CPU in the wait state

NAMES: Final = {
    OPERATION: "operation",
    PRIVILEGED_OPERATION: "privileged operation",
    ADDRESSING: "addressing",
    SPECIFICATION: "specification",
    FIXED_OVERFLOW: "fixed-point overflow",
    FIXED_DIVIDE: "fixed-point divide",
    EXPONENT_OVERFLOW: "exponent overflow",
    EXPONENT_UNDERFLOW: "exponent underflow",
    SIGNIFICANCE: "significance",
    FLOATING_DIVIDE: "floating-point divide",
}
