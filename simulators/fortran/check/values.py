"""The typed tree, from which code is generated. Every conversion in it is explicit."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

from simulators.fortran.object_code import Anchor, Place
from simulators.fortran.parse.datatypes import INTEGER, Constant, Type

Operator: TypeAlias = Literal[
    "constant",
    "load",  # from `place`, plus the operand if there is one
    "convert",  # to the same type, this makes a copy that a subprogram cannot change
    "call",  # `place` is the word with the entry's address
    "statement function",
    "check",  # the operands are a subscript and its bound; `place` has the array's name
    "power",  # to a small constant
    "negate", "+", "-", "*", "/",
    ".LT.", ".LE.", ".EQ.", ".NE.", ".GT.", ".GE.", ".NOT.", ".AND.", ".OR.",
    "abs", "truncate", "mod", "sign", "dim", "max", "min", "complex", "imaginary", "conjugate",
]  # fmt: skip


class StatementFunction(NamedTuple):
    entry: Anchor
    parameters: list[Value]


class Value:
    __slots__ = ("calls", "constant", "function", "operands", "operator", "place", "type")

    def __init__(
        self,
        operator: Operator,
        type: Type,
        operands: Sequence[Value] = (),
        *,
        place: Place | None = None,
        constant: Constant | None = None,
        function: StatementFunction | None = None,
    ) -> None:
        self.operator = operator
        self.type = type
        self.operands = operands
        self.place = place
        self.constant = constant
        self.function = function
        # Whether it needs all the registers, as calls and complex arithmetic do.
        self.calls: bool = (
            operator in ("call", "statement function")
            or (type.kind == "COMPLEX" and operator not in ("load", "constant"))
            or any(operand.calls or operand.type.kind == "COMPLEX" for operand in operands)
        )

    @property
    def integer(self) -> int | None:
        """The value as a number, if it is an integer constant."""
        return self.constant.integer if self.constant and self.type.kind == "INTEGER" else None


def constant_value(constant: Constant) -> Value:
    return Value("constant", constant.type, constant=constant)


def integer_value(number: int) -> Value:
    return constant_value(Constant.of_integer(number))


def stored_at(place: Place, type: Type = INTEGER) -> Value:
    return Value("load", type, place=place)


def pointed_at(pointer: Place, type: Type) -> Value:
    return Value("load", type, [stored_at(pointer)], place=Place(None))


def converted(value: Value, type: Type) -> Value:
    if value.type == type:
        return value
    return constant_value(value.constant.converted(type)) if value.constant else Value("convert", type, [value])
