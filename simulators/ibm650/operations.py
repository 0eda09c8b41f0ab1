"""The one table of operations. Execution, the disassembler, the assembler and the flow of data all read it."""

from typing import Final, NamedTuple

from simulators.flow import kinds
from simulators.ibm650.addresses import ANYWHERE, CORE, DRUM, REGISTER, TAPE

# Actions. Each has one routine, which `instructions.execute` picks.
ADD: Final = 1
STORE: Final = 2
LOAD_DISTRIBUTOR: Final = 3
SHIFT: Final = 4
BRANCH: Final = 5
BRANCH_ON_DIGIT: Final = 6
BRANCH_ON_INDEX: Final = 7
INDEX_ADD: Final = 8
MULTIPLY: Final = 9
DIVIDE: Final = 10
FLOATING_ADD: Final = 11
FLOATING_MULTIPLY: Final = 12
FLOATING_DIVIDE: Final = 13
NO_OPERATION: Final = 14
HALT: Final = 15
SET_RING: Final = 16
MOVE: Final = 17
LOOK_UP: Final = 18
READ_CARD: Final = 19
PUNCH_CARD: Final = 20
WORK_TAPE: Final = 21
BRANCH_ON_TAPE: Final = 22
WORK_DISK: Final = 23

# Variants of the arithmetic and index actions, as bits. The two lowest number an index register.
A: Final = 0
B: Final = 1
C: Final = 2
WHICH_INDEX: Final = 3
RESET: Final = 4
SUBTRACT: Final = 8
ABSOLUTE: Final = 16
TO_UPPER: Final = 32
UNNORMALIZED: Final = 64

# Variants of STORE.
FROM_LOWER: Final = 0
FROM_UPPER: Final = 1
DATA_ADDRESS: Final = 2
INSTRUCTION_ADDRESS: Final = 3
FROM_DISTRIBUTOR: Final = 4

# Variants of SHIFT.
RIGHT: Final = 0
ROUND: Final = 1
LEFT: Final = 2
COUNT: Final = 3

# Variants of BRANCH and BRANCH_ON_INDEX. That of BRANCH_ON_DIGIT is the position tested.
IF_NONZERO: Final = 0
IF_MINUS: Final = 4
IF_UPPER_NONZERO: Final = 8
IF_OVERFLOW: Final = 16

# Variants of MOVE.
TO_CORE: Final = 1
ONE_BLOCK: Final = 2

# The variant of LOOK_UP.
EQUAL: Final = 1

# Variants of WORK_TAPE and WORK_DISK: a motion, and for a tape's record the form in which core takes part.
READ: Final = 0
WRITE: Final = 1
BACKSPACE: Final = 2
REWIND: Final = 3
SEEK: Final = 4
MOTION: Final = 7
NUMERIC: Final = 8
ALPHANUMERIC: Final = 16

# Variants of BRANCH_ON_TAPE.
ANY_SIGNAL: Final = 0
TAPE_MARK: Final = 1

# Optional equipment, by the names of the switches that fit it.
CONTROL_UNIT: Final = "control-unit"
LOOK_UP_EQUAL: Final = "look-up-equal"

_UNUSED: Final = ANYWHERE | TAPE
_STORAGE: Final = DRUM | CORE
_NO_INDEX: Final = DRUM | CORE | REGISTER

# What an operation can read or write, as bits.
THE_WORD: Final = 1  # at its data address
THE_DISTRIBUTOR: Final = 2
THE_ACCUMULATOR: Final = 4
AN_INDEX: Final = 8
MANY_WORDS: Final = 16
A_DEVICE: Final = 32


class Effect(NamedTuple):
    """What an action reads and writes. One that writes nothing can only choose a branch."""

    reads: int = 0
    writes: int = 0
    makes: int = kinds.NOTHING  # its arithmetic
    form: int = kinds.INTEGER


def _arithmetic(makes: int, form: int = kinds.INTEGER) -> Effect:
    return Effect(THE_WORD | THE_ACCUMULATOR, THE_DISTRIBUTOR | THE_ACCUMULATOR, makes, form)


_EFFECTS: Final = {
    ADD: _arithmetic(kinds.ADD),
    MULTIPLY: _arithmetic(kinds.MULTIPLY),
    DIVIDE: _arithmetic(kinds.DIVIDE),
    FLOATING_ADD: _arithmetic(kinds.ADD, kinds.DECIMAL),
    FLOATING_MULTIPLY: _arithmetic(kinds.MULTIPLY, kinds.DECIMAL),
    FLOATING_DIVIDE: _arithmetic(kinds.DIVIDE, kinds.DECIMAL),
    STORE: Effect(THE_ACCUMULATOR | THE_DISTRIBUTOR, THE_DISTRIBUTOR | THE_WORD),
    LOAD_DISTRIBUTOR: Effect(THE_WORD, THE_DISTRIBUTOR),
    SHIFT: Effect(THE_ACCUMULATOR, THE_ACCUMULATOR, kinds.FIELD),
    BRANCH: Effect(THE_ACCUMULATOR),
    BRANCH_ON_DIGIT: Effect(THE_DISTRIBUTOR),
    BRANCH_ON_INDEX: Effect(AN_INDEX),
    INDEX_ADD: Effect(THE_WORD | AN_INDEX, THE_DISTRIBUTOR | AN_INDEX, kinds.ADD),
    MOVE: Effect(MANY_WORDS, MANY_WORDS),
    LOOK_UP: Effect(THE_DISTRIBUTOR | MANY_WORDS, THE_ACCUMULATOR, kinds.OPAQUE),
    READ_CARD: Effect(A_DEVICE, MANY_WORDS),
    PUNCH_CARD: Effect(MANY_WORDS, A_DEVICE),
    WORK_TAPE: Effect(MANY_WORDS | A_DEVICE, MANY_WORDS | A_DEVICE),
    WORK_DISK: Effect(THE_DISTRIBUTOR | MANY_WORDS | A_DEVICE, MANY_WORDS | A_DEVICE),
}


class Op(NamedTuple):
    """An operation code."""

    code: int
    soap: str  # as SOAP listings spell it
    name: str  # as the manual calls it
    action: int
    variant: int = 0
    data: int = ANYWHERE  # the kinds of place that the developed data address may be, even when it is not used
    option: str = ""  # the equipment that it needs

    @property
    def effect(self) -> Effect:
        return _EFFECTS.get(self.action, Effect())


def _index_operations(register: int, add: int, reset_and_add: int, branch: int) -> tuple[Op, ...]:
    """The six operations on one index register, which come in pairs of neighbouring codes."""
    x = "ABC"[register]
    return (
        Op(add, f"AX{x}", f"Add to index {x}", INDEX_ADD, register, _NO_INDEX),
        Op(add + 1, f"SX{x}", f"Subtract from index {x}", INDEX_ADD, register | SUBTRACT, _NO_INDEX),
        Op(reset_and_add, f"RA{x}", f"Reset and add to index {x}", INDEX_ADD, register | RESET, _NO_INDEX),
        Op(
            reset_and_add + 1,
            f"RS{x}",
            f"Reset and subtract from index {x}",
            INDEX_ADD,
            register | RESET | SUBTRACT,
            _NO_INDEX,
        ),
        Op(branch, f"NZ{x}", f"Branch on non-zero index {x}", BRANCH_ON_INDEX, register | IF_NONZERO),
        Op(branch + 1, f"BM{x}", f"Branch on minus index {x}", BRANCH_ON_INDEX, register | IF_MINUS),
    )


_OPERATIONS: Final = (
    Op(0, "NOP", "No operation", NO_OPERATION, 0, _UNUSED),
    Op(1, "HLT", "Stop", HALT, 0, _UNUSED),
    Op(2, "UFA", "Unnormalized floating add", FLOATING_ADD, UNNORMALIZED),
    Op(8, "LIB", "Load core block", MOVE, TO_CORE | ONE_BLOCK, DRUM),
    Op(9, "LDI", "Load core", MOVE, TO_CORE, DRUM),
    Op(10, "AUP", "Add to upper", ADD, TO_UPPER),
    Op(11, "SUP", "Subtract from upper", ADD, TO_UPPER | SUBTRACT),
    Op(14, "DIV", "Divide", DIVIDE),
    Op(15, "ALO", "Add to lower", ADD),
    Op(16, "SLO", "Subtract from lower", ADD, SUBTRACT),
    Op(17, "AML", "Add absolute to lower", ADD, ABSOLUTE),
    Op(18, "SML", "Subtract absolute from lower", ADD, ABSOLUTE | SUBTRACT),
    Op(19, "MPY", "Multiply", MULTIPLY),
    Op(20, "STL", "Store lower", STORE, FROM_LOWER, _STORAGE),
    Op(21, "STU", "Store upper", STORE, FROM_UPPER, _STORAGE),
    Op(22, "SDA", "Store lower data address", STORE, DATA_ADDRESS, _STORAGE),
    Op(23, "SIA", "Store lower instruction address", STORE, INSTRUCTION_ADDRESS, _STORAGE),
    Op(24, "STD", "Store distributor", STORE, FROM_DISTRIBUTOR, _STORAGE),
    Op(27, "SET", "Set timing ring", SET_RING, 0, CORE),
    Op(28, "SIB", "Store core block", MOVE, ONE_BLOCK, DRUM),
    Op(29, "STI", "Store core", MOVE, 0, DRUM),
    Op(30, "SRT", "Shift right", SHIFT, RIGHT, _UNUSED),
    Op(31, "SRD", "Shift and round", SHIFT, ROUND, _UNUSED),
    Op(32, "FAD", "Floating add", FLOATING_ADD),
    Op(33, "FSB", "Floating subtract", FLOATING_ADD, SUBTRACT),
    Op(34, "FDV", "Floating divide", FLOATING_DIVIDE),
    Op(35, "SLT", "Shift left", SHIFT, LEFT, _UNUSED),
    Op(36, "SCT", "Shift left and count", SHIFT, COUNT, _UNUSED),
    Op(37, "FAM", "Floating add absolute", FLOATING_ADD, ABSOLUTE),
    Op(38, "FSM", "Floating subtract absolute", FLOATING_ADD, ABSOLUTE | SUBTRACT),
    Op(39, "FMP", "Floating multiply", FLOATING_MULTIPLY),
    Op(44, "NZU", "Branch on non-zero in upper", BRANCH, IF_UPPER_NONZERO),
    Op(45, "NZE", "Branch on non-zero", BRANCH, IF_NONZERO),
    Op(46, "BMI", "Branch on minus", BRANCH, IF_MINUS),
    Op(47, "BOV", "Branch on overflow", BRANCH, IF_OVERFLOW),
    Op(60, "RAU", "Reset and add to upper", ADD, RESET | TO_UPPER),
    Op(61, "RSU", "Reset and subtract from upper", ADD, RESET | TO_UPPER | SUBTRACT),
    Op(64, "DVR", "Divide and reset upper", DIVIDE, RESET),
    Op(65, "RAL", "Reset and add to lower", ADD, RESET),
    Op(66, "RSL", "Reset and subtract from lower", ADD, RESET | SUBTRACT),
    Op(67, "RAM", "Reset and add absolute to lower", ADD, RESET | ABSOLUTE),
    Op(68, "RSM", "Reset and subtract absolute from lower", ADD, RESET | ABSOLUTE | SUBTRACT),
    Op(69, "LDD", "Load distributor", LOAD_DISTRIBUTOR),
    Op(70, "RD1", "Read a card", READ_CARD, 0, _STORAGE),
    Op(71, "WR1", "Punch a card", PUNCH_CARD, 0, _STORAGE),
    Op(84, "TLU", "Table look-up", LOOK_UP, 0, _STORAGE),
    Op(63, "TLE", "Table look-up on equal", LOOK_UP, EQUAL, _STORAGE, LOOK_UP_EQUAL),
    Op(3, "RTC", "Read tape for checking", WORK_TAPE, READ, TAPE, CONTROL_UNIT),
    Op(4, "RTN", "Read tape numeric", WORK_TAPE, READ | NUMERIC, TAPE, CONTROL_UNIT),
    Op(5, "RTA", "Read tape alphanumeric", WORK_TAPE, READ | ALPHANUMERIC, TAPE, CONTROL_UNIT),
    Op(6, "WTN", "Write tape numeric", WORK_TAPE, WRITE | NUMERIC, TAPE, CONTROL_UNIT),
    Op(7, "WTA", "Write tape alphanumeric", WORK_TAPE, WRITE | ALPHANUMERIC, TAPE, CONTROL_UNIT),
    Op(25, "NTS", "Branch on no tape signal", BRANCH_ON_TAPE, ANY_SIGNAL, ANYWHERE, CONTROL_UNIT),
    Op(54, "NEF", "Branch on no end of file", BRANCH_ON_TAPE, TAPE_MARK, ANYWHERE, CONTROL_UNIT),
    Op(55, "RWD", "Rewind tape", WORK_TAPE, REWIND, TAPE, CONTROL_UNIT),
    Op(56, "WTM", "Write tape mark", WORK_TAPE, WRITE, TAPE, CONTROL_UNIT),
    Op(57, "BST", "Backspace tape", WORK_TAPE, BACKSPACE, TAPE, CONTROL_UNIT),
    Op(85, "SDS", "Seek disk storage", WORK_DISK, SEEK, CORE, CONTROL_UNIT),
    Op(86, "RDS", "Read disk storage", WORK_DISK, READ, CORE, CONTROL_UNIT),
    Op(87, "WDS", "Write disk storage", WORK_DISK, WRITE, CORE, CONTROL_UNIT),
    *_index_operations(A, add=50, reset_and_add=80, branch=40),
    *_index_operations(B, add=52, reset_and_add=82, branch=42),
    *_index_operations(C, add=58, reset_and_add=88, branch=48),
    *(
        Op(90 + units, f"BD{units}", f"Branch on 8 in distributor position {units or 10}", BRANCH_ON_DIGIT, units or 10)
        for units in range(10)
    ),
)

OPS: Final = {op.code: op for op in sorted(_OPERATIONS)}
