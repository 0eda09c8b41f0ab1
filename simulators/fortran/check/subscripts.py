"""The address of an array element. What is constant in it is worked out at compile time."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from simulators.fortran.check.symbols import Scope, Symbol
from simulators.fortran.check.values import Value, integer_value, stored_at
from simulators.fortran.object_code import PAGE, Place
from simulators.fortran.parse.datatypes import INTEGER
from simulators.media import ebcdic

_UNBOUNDED = 2**24  # more elements than can be addressed


class Sum(NamedTuple):
    """An integer, as a part known only at run time plus a constant."""

    variable: Value | None
    constant: int = 0

    @classmethod
    def of(cls, value: Value) -> Sum:
        if value.integer is not None:
            return cls(None, value.integer)
        if value.operator in ("+", "-") and (number := value.operands[1].integer) is not None:
            return cls(value.operands[0], number if value.operator == "+" else -number)
        return cls(value)

    def plus(self, other: Sum) -> Sum:
        both = self.variable and other.variable and Value("+", INTEGER, [self.variable, other.variable])
        return Sum(both or self.variable or other.variable, self.constant + other.constant)

    def times(self, factor: int | Place) -> Sum:
        if isinstance(factor, Place):
            if self == (None, 1):
                return Sum(stored_at(factor))
            return Sum(Value("*", INTEGER, [self.value, stored_at(factor)]))
        if not self.variable or factor == 1:
            return Sum(self.variable, self.constant * factor)
        return Sum(Value("*", INTEGER, [self.variable, integer_value(factor)]), self.constant * factor)

    @property
    def value(self) -> Value:
        if not self.variable:
            return integer_value(self.constant)
        return Value("+", INTEGER, [self.variable, integer_value(self.constant)]) if self.constant else self.variable


def _position(array: Symbol, subscripts: Sequence[Sum]) -> Sum:
    """Elements from the one whose subscripts would all be 0. The first subscript varies fastest."""
    position = subscripts[-1]
    for subscript, extent in zip(subscripts[-2::-1], array.extents[-2::-1], strict=True):
        position = position.times(extent).plus(subscript)
    return position


def first_position(array: Symbol) -> Sum:
    return _position(array, [Sum(None, 1)] * len(array.extents))


def element_count(array: Symbol) -> Sum:
    count = Sum(None, 1)
    for extent in array.extents:
        count = count.times(extent)
    return count


def element(scope: Scope, array: Symbol, subscripts: Sequence[Value]) -> Value:
    if scope.shared.check_subscripts:
        subscripts = [_checked(scope, array, at, subscript) for at, subscript in enumerate(subscripts)]
    position = _position(array, [Sum.of(subscript) for subscript in subscripts])
    if array.pointer:
        pointer = array.pointer.plus(4)
    else:
        position, pointer = position.plus(first_position(array).times(-1)), None
    offset = position.times(array.type.size)
    if pointer:
        offset, start, reach = offset.plus(Sum(stored_at(pointer))), Place(None), range(PAGE - array.type.size)
    else:
        assert array.place
        start, reach = array.place, range(-array.place.offset - PAGE, array.size)
    if offset.constant not in reach:
        offset = Sum(offset.value)
    return Value("load", array.type, [offset.variable] if offset.variable else [], place=start.plus(offset.constant))


def _checked(scope: Scope, array: Symbol, at: int, subscript: Value) -> Value:
    """Give a subscript its check against the array's bound.

    By custom, a dimension of 1 in a dummy array means that its size is not known.
    """
    extent = _UNBOUNDED if array.dummy and array.extents[at] == 1 else array.extents[at]
    if isinstance(extent, int) and 1 <= (subscript.integer or 0) <= extent:
        return subscript
    name = f"{array.name} {at + 1}" if len(array.extents) > 1 else array.name
    text = scope.texts.constant(ebcdic.encode(name) + b"\0")
    return Value("check", INTEGER, [subscript, Sum(None, 1).times(extent).value], place=text)
