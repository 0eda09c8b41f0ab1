"""What an operation does, and where its second operand comes from, as numbers that compiled code compares at once."""

# Compiled by mypyc.
from typing import Final

UNASSIGNED: Final = 0

# Floating point.
F_LOAD: Final = 1
F_STORE: Final = 2
F_ADD: Final = 3
F_SUBTRACT: Final = 4
F_MULTIPLY: Final = 5
F_DIVIDE: Final = 6
F_COMPARE: Final = 7
F_ADD_UNNORMALIZED: Final = 8
F_SUBTRACT_UNNORMALIZED: Final = 9
F_HALVE: Final = 10
F_POSITIVE: Final = 11
F_NEGATIVE: Final = 12
F_TEST: Final = 13
F_COMPLEMENT: Final = 14

# Branches.
BRANCH_ON_CONDITION: Final = 15
BRANCH_ON_COUNT: Final = 16
BRANCH_AND_LINK: Final = 17

# Fixed point and logic in the general registers.
LOAD: Final = 18
STORE: Final = 19
ADD: Final = 20
SUBTRACT: Final = 21
COMPARE: Final = 22
TEST: Final = 23
COMPLEMENT: Final = 24
POSITIVE: Final = 25
NEGATIVE: Final = 26
MULTIPLY: Final = 27
MULTIPLY_HALFWORD: Final = 28
DIVIDE: Final = 29
ADD_LOGICAL: Final = 30
SUBTRACT_LOGICAL: Final = 31
COMPARE_LOGICAL: Final = 32
AND: Final = 33
OR: Final = 34
EXCLUSIVE_OR: Final = 35
STORE_HALFWORD: Final = 36
STORE_CHARACTER: Final = 37
INSERT_CHARACTER: Final = 38

SHIFT: Final = 39  # the low three bits of the code say which

# A byte of storage and a byte of the instruction.
TEST_UNDER_MASK: Final = 40
MOVE_IMMEDIATE: Final = 41
TEST_AND_SET: Final = 42
AND_IMMEDIATE: Final = 43
COMPARE_IMMEDIATE: Final = 44
OR_IMMEDIATE: Final = 45
EXCLUSIVE_OR_IMMEDIATE: Final = 46

# The PSW.
SUPERVISOR_CALL: Final = 47
SET_PROGRAM_MASK: Final = 48

# Privileged.
SET_SYSTEM_MASK: Final = 49
LOAD_PSW: Final = 50
INPUT_OUTPUT: Final = 51
UNFITTED: Final = 52  # needs a feature that this machine is without

# What is fetched for an RX instruction: so many bytes, or only their address.
ADDRESS: Final = 0
HALFWORD: Final = 2
WORD: Final = 4
DOUBLEWORD: Final = 8
