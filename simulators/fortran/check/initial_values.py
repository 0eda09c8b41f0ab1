"""DATA statements, and the values in type statements."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from simulators.assembly import Token
from simulators.fortran.check.storage import constant_integer, constant_offset
from simulators.fortran.check.symbols import Globals, Scope, Symbol
from simulators.fortran.object_code import MAX_STORAGE, Area
from simulators.fortran.parse import syntax
from simulators.fortran.parse.datatypes import Constant, Type
from simulators.fortran.parse.tokens import Fault

_converted = lru_cache(maxsize=64)(Constant.converted)  # a repeated value is converted once


class _Element(NamedTuple):
    token: Token
    symbol: Symbol
    offset: int
    required: bool = True  # the values may run out part of the way through a whole array


def initialize(scope: Scope) -> None:
    groups: list[tuple[list[syntax.ListItem], list[syntax.Repeated]]] = []
    for statement in scope.unit.statements:
        match statement.body:
            case syntax.Data(found):
                groups += found
            case syntax.Declaration(declarators):
                groups += [([syntax.Reference(one.name)], one.values) for one in declarators if one.values]
    for items, values in groups:
        with scope.noting_faults():
            _fill(_counted(_elements(scope, items, {}), scope.shared), values)


def _counted(elements: Iterator[_Element], shared: Globals) -> Iterator[_Element]:
    for element in elements:
        shared.initial_values += 1
        if shared.initial_values > MAX_STORAGE:
            raise Fault(element.token, "there are more values than storage has room for")
        yield element


def _fill(elements: Iterator[_Element], values: list[syntax.Repeated]) -> None:
    element = next(elements, None)
    for times, (token, constant) in values:
        for _ in range(times):
            if not element:
                raise Fault(token, "there are more values than variables")
            end = _store(element, _fitted(constant, element, token))
            first, element = element, next(elements, None)
            while element and element.symbol is first.symbol and first.offset < element.offset < end:
                if element.required:
                    break
                element = next(elements, None)
    while element:
        if element.required:
            raise Fault(element.token, f"there is no value left for {element.symbol.name}")
        element = next(elements, None)


def _fitted(constant: Constant, element: _Element, token: Token) -> Constant:
    """A long literal runs on into the following elements of an array."""
    type = element.symbol.type
    if constant.type.kind == "literal":
        size = min(-(-len(constant.data) // type.size) * type.size, element.symbol.size - element.offset)
        return constant.converted(Type("literal", size))
    if constant.type.kind != "hexadecimal" and constant.type.numeric != type.numeric:
        raise Fault(token, f"{element.symbol.name} is {type}, so it cannot have a value that is {constant.type}")
    return _converted(constant, type)


def _store(element: _Element, constant: Constant) -> int:
    place = element.symbol.place
    assert place and isinstance(place.anchor, Area)
    place.anchor.contents.append((place.offset + element.offset, constant.data))
    return element.offset + len(constant.data)


def _elements(scope: Scope, items: list[syntax.ListItem], indices: Mapping[str, int]) -> Iterator[_Element]:
    for item in items:
        if isinstance(item, syntax.ImpliedDo):
            for index in _passes(item.loop, indices):
                yield from _elements(scope, item.items, {**indices, item.loop.variable.text: index})
            continue
        assert isinstance(item, syntax.Reference)
        symbol = scope.variable(item.token)
        if symbol.dummy:
            raise Fault(item.token, f"{symbol.name} is a dummy argument, so it cannot have an initial value")
        if item.arguments is None:
            for offset in range(0, min(symbol.size, MAX_STORAGE), symbol.type.size):
                yield _Element(item.token, symbol, offset, offset == 0)
        elif 0 <= (offset := constant_offset(symbol, item, indices)) < symbol.size:
            yield _Element(item.token, symbol, offset)
        else:
            raise Fault(item.token, f"this element is outside the array {symbol.name}")


def _passes(loop: syntax.Loop, indices: Mapping[str, int]) -> range:
    start, limit = constant_integer(loop.start, indices), constant_integer(loop.limit, indices)
    step = constant_integer(loop.step, indices) if loop.step else 1
    if step < 1:
        raise Fault(loop.variable, "the step of a DO must be positive")
    return range(start, max(start, limit) + 1, step)
