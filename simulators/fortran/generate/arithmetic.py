"""Instruction sequences for operators and in-line functions whose operands are at hand.

The first operand is in a register, which gets the result. Registers 0 and 1 are scratch.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from simulators.fortran.check.values import Operator
from simulators.fortran.generate.emitter import ALWAYS, EQUAL, HIGH, LOW, Emitter, Free
from simulators.fortran.object_code import Anchor, Place
from simulators.fortran.parse.datatypes import DOUBLE, INTEGER, REAL, Constant, Type

# Numbers with these characteristics have their units in the last digit.
_LONG_UNITS, _SHORT_UNITS = "4E00000000000000", "46000000"
_ZERO = "0000000000000000"


def convert(code: Emitter, source: Type, target: Type, free: Free) -> None:
    general, floating = free
    if source.floating and target.floating:
        if (source.part, target.part) == (REAL, DOUBLE):
            _widen(code, floating)
            if source.kind == target.kind == "COMPLEX":
                _widen(code, 2)
    elif source.floating:
        _fix(code, source.part, free)
    elif target.floating:
        _float(code, general, floating)
    if target.kind == "COMPLEX" and source.kind != "COMPLEX":
        code.emit("SDR", 2, 2)


def _widen(code: Emitter, register: int) -> None:
    """Make a short real number long.

    The low half of the register may hold anything, such as the extra digits of a short product.
    """
    scratch = code.scratch(_ZERO)
    code.emit("STE", register, scratch)
    code.emit("LD", register, scratch)


def _fix(code: Emitter, source: Type, free: Free) -> None:
    """Convert a real number to an integer. The fraction is dropped, and a magnitude beyond 32 bits wraps."""
    general, floating = free
    if source == REAL:
        _widen(code, floating)
    temporary = code.temporary(DOUBLE)
    code.emit("AW", floating, code.hexadecimal(_LONG_UNITS))
    code.emit("STD", floating, temporary)
    code.emit("L", general, temporary.plus(4))
    with code.skipped_if(EQUAL | HIGH):
        code.emit("LCR", general, general)


def _float(code: Emitter, general: int, floating: int) -> None:
    """Adding 2**31 makes the integer a magnitude; taking that off again normalizes it and restores its sign."""
    scratch = code.scratch(_LONG_UNITS)
    code.emit("X", general, code.hexadecimal("80000000"))
    code.emit("ST", general, scratch.plus(4))
    code.emit("LD", floating, scratch)
    code.emit("SD", floating, code.hexadecimal("4E00000080000000"))


def negate(code: Emitter, type: Type, register: int) -> None:
    code.operate("LC", type.part, register, register)
    if type.kind == "COMPLEX":
        conjugate(code, type, register)


def conjugate(code: Emitter, type: Type, register: int) -> None:
    code.operate("LC", type.part, 2, 2)


def imaginary(code: Emitter, type: Type, register: int) -> None:
    code.load(type, register, 2)


def magnitude(code: Emitter, type: Type, register: int) -> None:
    code.operate("LP", type, register, register)


def truncate(code: Emitter, type: Type, register: int) -> None:
    if type == REAL:
        code.emit("AU", register, code.hexadecimal(_SHORT_UNITS))
    else:
        code.emit("AW", register, code.hexadecimal(_LONG_UNITS))
    code.operate("A", type, register, code.hexadecimal(_ZERO))


def invert(code: Emitter, type: Type, register: int) -> None:
    code.emit("X", register, code.integer(1))


def plain(stem: str, code: Emitter, type: Type, register: int, operand: int | Place) -> None:
    if type.kind == "COMPLEX":
        code.operate_on_parts(stem, type, operand)
    else:
        code.operate(stem, type, register, operand)


def multiply(code: Emitter, type: Type, register: int, operand: int | Place) -> None:
    if type.floating:
        code.operate("M", type, register, operand)
    else:
        code.emit("LR", 1, register)
        code.operate("M", type, 0, operand)
        code.emit("LR", register, 1)


def multiply_by_constant(code: Emitter, register: int, factor: int) -> None:
    if factor > 0 and factor.bit_count() == 1:
        code.shift("SLL", register, factor.bit_length() - 1)
    elif abs(factor) < 2**15:
        code.emit("MH", register, code.data.constant(Constant.of_integer(factor).data[2:]))
    else:
        multiply(code, INTEGER, register, code.integer(factor))


def power(code: Emitter, type: Type, register: int, exponent: int) -> None:
    """Square for each binary digit of the exponent after the first, and multiply by the base for each 1."""
    base = code.temporary(type)
    if exponent.bit_count() > 1:
        code.store(type, register, base)
    for digit in f"{exponent:b}"[1:]:
        multiply(code, type, register, register)
        if digit == "1":
            multiply(code, type, register, base)


def _divide_integer(code: Emitter, register: int, operand: int | Place, result: int) -> None:
    """Register 0 gets the remainder and register 1 the quotient."""
    code.emit("LR", 0, register)
    code.shift("SRDA", 0, 32)
    code.operate("D", INTEGER, 0, operand)
    code.emit("LR", register, result)


def divide(code: Emitter, type: Type, register: int, operand: int | Place) -> None:
    if type.floating:
        code.operate("D", type, register, operand)
    else:
        _divide_integer(code, register, operand, 1)


def remainder(code: Emitter, type: Type, register: int, operand: int | Place) -> None:
    if not type.floating:
        _divide_integer(code, register, operand, 0)
        return
    dividend = code.temporary(type)
    code.store(type, register, dividend)
    divide(code, type, register, operand)
    truncate(code, type, register)
    multiply(code, type, register, operand)
    negate(code, type, register)
    code.operate("A", type, register, dividend)


def transfer_sign(code: Emitter, type: Type, register: int, operand: int | Place) -> None:
    """The operands come in reverse order: the register has the one that gives the sign."""
    done = Anchor()
    code.operate("LT", type, register, register)
    code.load(type, register, operand)
    with code.skipped_if(LOW):
        magnitude(code, type, register)
        code.branch(ALWAYS, done)
    code.operate("LN", type, register, register)
    code.mark(done)


def positive_difference(code: Emitter, type: Type, register: int, operand: int | Place) -> None:
    extreme(HIGH, code, type, register, operand)
    code.operate("S", type, register, operand)


def extreme(kept_if: int, code: Emitter, type: Type, register: int, operand: int | Place) -> None:
    code.operate("C", type, register, operand)
    with code.skipped_if(kept_if | EQUAL):
        code.load(type, register, operand)


def join_parts(code: Emitter, type: Type, register: int, operand: int | Place) -> None:
    code.load(type.part, 2, operand)


UNARY: dict[Operator, Callable[[Emitter, Type, int], None]] = {
    "negate": negate,
    "conjugate": conjugate,
    "imaginary": imaginary,
    "abs": magnitude,
    "truncate": truncate,
    ".NOT.": invert,
}
BINARY: dict[Operator, Callable[[Emitter, Type, int, int | Place], None]] = {
    "+": partial(plain, "A"),
    "-": partial(plain, "S"),
    "*": multiply,
    "/": divide,
    ".AND.": partial(plain, "N"),
    ".OR.": partial(plain, "O"),
    "mod": remainder,
    "sign": transfer_sign,
    "dim": positive_difference,
    "max": partial(extreme, HIGH),
    "min": partial(extreme, LOW),
    "complex": join_parts,
}
