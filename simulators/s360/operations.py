"""The Model 44's operations: one table for the CPU, the disassembler, the assembler and the flow of data."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from simulators.flow import kinds
from simulators.s360 import actions as a

Form = Literal["RR", "RX", "RS", "SI"]


class Effect(NamedTuple):
    """Where an action puts its result, and how it makes that of its two operands. With NOTHING it copies one."""

    writes: Literal["register", "pair", "storage", "condition", ""] = ""
    makes: int = kinds.NOTHING


_EFFECTS = {
    action: effect
    for effect, actions in {
        Effect("register"): (a.LOAD, a.TEST, a.F_LOAD, a.F_TEST),
        Effect("register", kinds.ADD): (a.ADD, a.ADD_LOGICAL, a.F_ADD, a.F_ADD_UNNORMALIZED),
        Effect("register", kinds.SUBTRACT): (
            a.SUBTRACT,
            a.SUBTRACT_LOGICAL,
            a.F_SUBTRACT,
            a.F_SUBTRACT_UNNORMALIZED,
            a.BRANCH_ON_COUNT,
        ),
        Effect("register", kinds.MULTIPLY): (a.MULTIPLY_HALFWORD, a.F_MULTIPLY, a.F_HALVE),
        Effect("register", kinds.DIVIDE): (a.F_DIVIDE,),
        Effect("register", kinds.NEGATE): (
            a.COMPLEMENT,
            a.POSITIVE,
            a.NEGATIVE,
            a.F_COMPLEMENT,
            a.F_POSITIVE,
            a.F_NEGATIVE,
        ),
        Effect("register", kinds.AND): (a.AND,),
        Effect("register", kinds.OR): (a.OR, a.EXCLUSIVE_OR),
        Effect("register", kinds.MERGE): (a.INSERT_CHARACTER,),
        Effect("register", kinds.CONSTANT): (a.BRANCH_AND_LINK,),
        Effect("pair", kinds.MULTIPLY): (a.MULTIPLY,),
        Effect("pair", kinds.DIVIDE): (a.DIVIDE,),
        Effect("pair", kinds.FIELD): (a.SHIFT,),
        Effect("storage"): (a.STORE, a.F_STORE),
        Effect("storage", kinds.MERGE): (a.STORE_HALFWORD, a.STORE_CHARACTER),
        Effect("storage", kinds.CONSTANT): (a.MOVE_IMMEDIATE, a.TEST_AND_SET),
        Effect("storage", kinds.AND): (a.AND_IMMEDIATE,),
        Effect("storage", kinds.OR): (a.OR_IMMEDIATE, a.EXCLUSIVE_OR_IMMEDIATE),
        Effect("condition"): (a.COMPARE, a.COMPARE_LOGICAL, a.F_COMPARE, a.TEST_UNDER_MASK, a.COMPARE_IMMEDIATE),
    }.items()
    for action in actions
}


class Op(NamedTuple):
    code: int
    mnemonic: str
    form: Form
    action: int
    operands: str  # as written: R a general register, F a floating one, M a mask, I a byte, X and S addresses
    fetches: int = a.ADDRESS

    @property
    def length(self) -> int:
        return length_of(self.code)

    @property
    def effect(self) -> Effect:
        return _EFFECTS.get(self.action, Effect())


def length_of(code: int) -> int:
    """The bytes in an instruction, which the top two bits of any code give."""
    return 2 if code < 0x40 else 4 if code < 0xC0 else 6


def _floating() -> Iterator[Op]:
    """Make the floating-point operations.

    The four rows of codes are alike: long and short, each between registers and from storage.
    """
    for row, normalized, unnormalized, size in ((0x20, "D", "W", a.DOUBLEWORD), (0x30, "E", "U", a.WORD)):
        signs = {"LP": a.F_POSITIVE, "LN": a.F_NEGATIVE, "LT": a.F_TEST, "LC": a.F_COMPLEMENT, "H": a.F_HALVE}
        for code, (stem, action) in enumerate(signs.items(), row):
            yield Op(code, f"{stem}{normalized}R", "RR", action, "FF")
        yield Op(row + 0x40, f"ST{normalized}", "RX", a.F_STORE, "FX")
        arithmetic = {
            f"L{normalized}": a.F_LOAD,
            f"C{normalized}": a.F_COMPARE,
            f"A{normalized}": a.F_ADD,
            f"S{normalized}": a.F_SUBTRACT,
            f"M{normalized}": a.F_MULTIPLY,
            f"D{normalized}": a.F_DIVIDE,
            f"A{unnormalized}": a.F_ADD_UNNORMALIZED,
            f"S{unnormalized}": a.F_SUBTRACT_UNNORMALIZED,
        }
        for code, (stem, action) in enumerate(arithmetic.items(), row + 8):
            yield Op(code, f"{stem}R", "RR", action, "FF")
            yield Op(code + 0x40, stem, "RX", action, "FX", size)


def _fixed() -> Iterator[Op]:
    """Those that come both between registers and with a word of storage."""
    pairs = {
        "N": a.AND,
        "CL": a.COMPARE_LOGICAL,
        "O": a.OR,
        "X": a.EXCLUSIVE_OR,
        "L": a.LOAD,
        "C": a.COMPARE,
        "A": a.ADD,
        "S": a.SUBTRACT,
        "M": a.MULTIPLY,
        "D": a.DIVIDE,
        "AL": a.ADD_LOGICAL,
        "SL": a.SUBTRACT_LOGICAL,
    }
    for code, (stem, action) in enumerate(pairs.items(), 0x14):
        yield Op(code, f"{stem}R", "RR", action, "RR")
        yield Op(code + 0x40, stem, "RX", action, "RX", a.WORD)


_SHIFTS = ("SRL", "SLL", "SRA", "SLA", "SRDL", "SLDL", "SRDA", "SLDA")
_ALL = (
    Op(0x04, "SPM", "RR", a.SET_PROGRAM_MASK, "R"),
    Op(0x05, "BALR", "RR", a.BRANCH_AND_LINK, "RR"),
    Op(0x06, "BCTR", "RR", a.BRANCH_ON_COUNT, "RR"),
    Op(0x07, "BCR", "RR", a.BRANCH_ON_CONDITION, "MR"),
    Op(0x08, "SSK", "RR", a.UNFITTED, "RR"),
    Op(0x09, "ISK", "RR", a.UNFITTED, "RR"),
    Op(0x0A, "SVC", "RR", a.SUPERVISOR_CALL, "I"),
    Op(0x10, "LPR", "RR", a.POSITIVE, "RR"),
    Op(0x11, "LNR", "RR", a.NEGATIVE, "RR"),
    Op(0x12, "LTR", "RR", a.TEST, "RR"),
    Op(0x13, "LCR", "RR", a.COMPLEMENT, "RR"),
    Op(0x40, "STH", "RX", a.STORE_HALFWORD, "RX"),
    Op(0x41, "LA", "RX", a.LOAD, "RX"),
    Op(0x42, "STC", "RX", a.STORE_CHARACTER, "RX"),
    Op(0x43, "IC", "RX", a.INSERT_CHARACTER, "RX"),
    Op(0x45, "BAL", "RX", a.BRANCH_AND_LINK, "RX"),
    Op(0x46, "BCT", "RX", a.BRANCH_ON_COUNT, "RX"),
    Op(0x47, "BC", "RX", a.BRANCH_ON_CONDITION, "MX"),
    Op(0x48, "LH", "RX", a.LOAD, "RX", a.HALFWORD),
    Op(0x49, "CH", "RX", a.COMPARE, "RX", a.HALFWORD),
    Op(0x4A, "AH", "RX", a.ADD, "RX", a.HALFWORD),
    Op(0x4B, "SH", "RX", a.SUBTRACT, "RX", a.HALFWORD),
    Op(0x4C, "MH", "RX", a.MULTIPLY_HALFWORD, "RX", a.HALFWORD),
    Op(0x50, "ST", "RX", a.STORE, "RX"),
    *_fixed(),
    *_floating(),
    Op(0x80, "SSM", "SI", a.SET_SYSTEM_MASK, "S"),
    Op(0x82, "LPSW", "SI", a.LOAD_PSW, "S"),
    Op(0x83, "DIAG", "SI", a.UNFITTED, "SI"),
    *(Op(code, mnemonic, "RS", a.SHIFT, "RS") for code, mnemonic in enumerate(_SHIFTS, 0x88)),
    Op(0x91, "TM", "SI", a.TEST_UNDER_MASK, "SI"),
    Op(0x92, "MVI", "SI", a.MOVE_IMMEDIATE, "SI"),
    Op(0x93, "TS", "SI", a.TEST_AND_SET, "S"),
    Op(0x94, "NI", "SI", a.AND_IMMEDIATE, "SI"),
    Op(0x95, "CLI", "SI", a.COMPARE_IMMEDIATE, "SI"),
    Op(0x96, "OI", "SI", a.OR_IMMEDIATE, "SI"),
    Op(0x97, "XI", "SI", a.EXCLUSIVE_OR_IMMEDIATE, "SI"),
    *(
        Op(code, mnemonic, "SI", a.INPUT_OUTPUT, "S")
        for code, mnemonic in enumerate(("SIO", "TIO", "HIO", "TCH"), 0x9C)
    ),
    Op(0xB4, "WRDW", "SI", a.UNFITTED, "SI"),
    Op(0xB5, "RDDW", "SI", a.UNFITTED, "SI"),
)
OPS = {op.code: op for op in sorted(_ALL)}
BY_MNEMONIC = {op.mnemonic: op for op in OPS.values()}

# Other models have these: the 19 of the standard set that this one lacks, and then the decimal feature.
MISSING = {
    0x44: "EX", 0x4E: "CVD", 0x4F: "CVB", 0x86: "BXH", 0x87: "BXLE", 0x90: "STM", 0x98: "LM",
    0xD1: "MVN", 0xD2: "MVC", 0xD3: "MVZ", 0xD4: "NC", 0xD5: "CLC", 0xD6: "OC", 0xD7: "XC",
    0xDC: "TR", 0xDD: "TRT", 0xF1: "MVO", 0xF2: "PACK", 0xF3: "UNPK",
    0xDE: "ED", 0xDF: "EDMK", 0xF8: "ZAP", 0xF9: "CP", 0xFA: "AP", 0xFB: "SP", 0xFC: "MP", 0xFD: "DP",
}  # fmt: skip

# The extended mnemonics of BC, with their masks; those of BCR add an R. The disassembler prints a mask's first name.
BRANCHES = {
    "B": 15, "NOP": 0, "BH": 2, "BL": 4, "BE": 8, "BNH": 13, "BNL": 11, "BNE": 7, "BO": 1, "BNO": 14,
    "BP": 2, "BM": 4, "BZ": 8, "BNP": 13, "BNM": 11, "BNZ": 7,
}  # fmt: skip
