"""The way into and out of a program unit, by the System/360's standard linkage but without STM and LM."""

from __future__ import annotations

from collections import Counter, defaultdict
from functools import cached_property
from typing import NamedTuple

from simulators.errors import InputError
from simulators.fortran.check.subscripts import first_position
from simulators.fortran.check.symbols import Symbol
from simulators.fortran.check.type_rules import Typer, whole
from simulators.fortran.check.values import Value, stored_at
from simulators.fortran.generate.emitter import ALWAYS, Emitter
from simulators.fortran.generate.expressions import assign
from simulators.fortran.object_code import (
    ARGUMENTS,
    CODE_BASE,
    LINK,
    MAX_STORAGE,
    PAGE,
    SAVE_AREA,
    SPARE_BASES,
    WORK_REGISTERS,
    Anchor,
    Area,
    Instruction,
    Place,
    Section,
)
from simulators.fortran.parse import syntax
from simulators.fortran.parse.datatypes import INTEGER, Type
from simulators.s360.operations import BY_MNEMONIC

BACK_CHAIN, FORWARD_CHAIN, SAVED_LINK = 4, 8, 12  # offsets in a save area

_POINTER = WORK_REGISTERS[0]
_LEAD = 256  # a base lies this far before its data, since A(I) refers to the address of A(0)
_USES_WORTH_A_BASE = 3


class Entry(NamedTuple):
    number: int  # of the heading statement
    heading: syntax.Heading
    body: Anchor


class _Shape(NamedTuple):
    order: int  # among the unit's dummy arrays
    array: Symbol
    bounds: dict[Place, Value]  # the adjustable ones, by the word that holds each


class Linkage:
    """The code that enters and leaves a program unit.

    The prologues are made last, when it is known which registers and dummies the statements use.
    """

    def __init__(self, code: Emitter) -> None:
        self.code = code
        self.scope = code.scope
        self.entries: list[Entry] = []
        self._start = Anchor()
        self._epilogue = Anchor()
        self._argument_list = code.data.reserve(4)
        # With several entries, the one that was called notes where its own epilogue is.
        self._way_out = code.data.reserve(4) if len(code.scope.headings) > 1 else None

    def leave(self) -> None:
        """Emit a return. Register 15 has the return code: 4 times the number after RETURN."""
        if self._way_out:
            self.code.emit("L", LINK, self._way_out)
            self.code.emit("BCR", ALWAYS, LINK)
        else:
            self.code.branch(ALWAYS, self._epilogue)

    def section(self) -> Section:
        code = self.code
        bases = self._choose_bases()
        saved = [LINK, *self._work_registers(), *(register for register in bases if register != SAVE_AREA)]
        with code.diverted() as head:
            code.mark(self._start)
            for entry in self.entries:
                code.mark(self.scope.shared.entry(entry.heading.name.text))
                if entry.heading.keyword == "PROGRAM":
                    self._load_bases(bases)
                    code.branch(ALWAYS, entry.body)
                else:
                    with code.statement(entry.number):
                        self._enter_and_leave(entry, bases, saved)
        return Section([*head, *code.items, Anchor()], bases, code.spans)

    def _choose_bases(self) -> dict[int, Place]:
        """The spare registers go to the most used pages that registers 12 and 13 do not reach."""
        uses: Counter[Place] = Counter()
        length = 0
        for item in self.code.items:
            length += 4 * isinstance(item, Instruction)
            if isinstance(item, Instruction) and isinstance(item.second, Place):
                anchor, offset, _ = item.second
                if isinstance(anchor, Area) and not (anchor is self.scope.data and offset < PAGE):
                    uses[Place(anchor, (offset + _LEAD) // PAGE * PAGE - _LEAD)] += 1
                elif item.mnemonic == "BC" and length > PAGE:
                    uses[Place(self._start, length // PAGE * PAGE)] += 1
        pages = [page for page, count in uses.most_common() if count >= _USES_WORTH_A_BASE]
        own = {SAVE_AREA: Place(self.scope.data), CODE_BASE: Place(self._start)}
        return own | dict(zip(SPARE_BASES, pages, strict=False))

    def _work_registers(self) -> range:
        used = [
            item.first
            for item in self.code.items
            if isinstance(item, Instruction) and BY_MNEMONIC[item.mnemonic].operands[0] == "R"
        ]
        highest = max(register for register in [_POINTER + 1, *used] if register in WORK_REGISTERS)
        return range(_POINTER, highest + 1)

    def _load_bases(self, bases: dict[int, Place]) -> None:
        self.code.items += [Instruction("LA", register, place, far=True) for register, place in bases.items()]

    def _enter_and_leave(self, entry: Entry, bases: dict[int, Place], saved: list[int]) -> None:
        code, shared = self.code, self.scope.shared
        # Each ENTRY may shape every array, so this code can grow as the square of the source.
        if shared.linkage_size > MAX_STORAGE:
            cause = f"the program is too large for storage: its entries alone need over {MAX_STORAGE:,} bytes"
            raise InputError(f"{shared.faults.place(entry.heading.name.line)}: {cause}")
        before = len(code.items)
        epilogue = Anchor() if self._way_out else self._epilogue
        dummies = [self.scope.symbol(name) for name, _ in entry.heading.parameters]
        for register in saved:
            code.emit("ST", register, _slot(register))
        code.emit("LR", _POINTER, SAVE_AREA)
        self._load_bases(bases)
        code.emit("ST", _POINTER, Place(None, BACK_CHAIN, SAVE_AREA))
        code.emit("ST", SAVE_AREA, Place(None, FORWARD_CHAIN, _POINTER))
        if self._way_out:
            code.emit("LA", 0, Place(epilogue))
            code.emit("ST", 0, self._way_out)
        self._receive(dummies)
        code.branch(ALWAYS, entry.body)

        code.mark(epilogue)
        self._give_back(dummies)
        if self.scope.unit.heading.keyword == "FUNCTION":
            result = self.scope.variable(entry.heading.name)
            assert result.place
            code.load(result.type, 0, result.place)
        code.emit("L", SAVE_AREA, Place(None, BACK_CHAIN, SAVE_AREA))
        for register in saved:
            code.emit("L", register, _slot(register))
        code.emit("BCR", ALWAYS, LINK)
        shared.linkage_size += 2 * (len(code.items) - before)

    def _receive(self, dummies: list[Symbol]) -> None:
        """Emit the code that takes in the arguments.

        Scalars are copied in. An array's dimensions are fixed whenever it or one of its bounds is passed.
        """
        code, shapes = self.code, self._shapes
        if dummies:
            code.emit("ST", ARGUMENTS, self._argument_list)
        for at, dummy in enumerate(dummies):
            if dummy.pointer or dummy.place:
                code.emit("L", _POINTER, Place(None, 4 * at, ARGUMENTS))
            if dummy.pointer:
                code.emit("ST", _POINTER, dummy.pointer)
            elif dummy.place:
                self._copy(dummy.type, Place(None, 0, _POINTER), dummy.place)
        for _, shape in sorted({shape.order: shape for dummy in dummies for shape in shapes[dummy.name]}.items()):
            self._set_shape(shape.array, shape.bounds)

    @cached_property
    def _shapes(self) -> dict[str, list[_Shape]]:
        """The shapes of the dummy arrays, each under its own name and those of its bounds."""
        shapes = defaultdict(list)
        arrays = [symbol for symbol in self.scope.symbols.values() if symbol.dummy and symbol.bounds]
        for order, array in enumerate(arrays):
            shape = _Shape(order, array, self._adjustable_bounds(array))
            for name in (array.name, *(bound.token.text for bound in array.bounds)):
                shapes[name].append(shape)
        return shapes

    def _adjustable_bounds(self, array: Symbol) -> dict[Place, Value]:
        return {
            extent: Typer(self.scope).integer(bound, "a dimension")
            for extent, bound in zip(array.extents, array.bounds, strict=True)
            if isinstance(extent, Place)
        }

    def _set_shape(self, array: Symbol, bounds: dict[Place, Value]) -> None:
        for extent, bound in bounds.items():
            assign(self.code, stored_at(extent), bound)
        assert array.pointer
        lead = first_position(array).times(-array.type.size).value
        assign(self.code, stored_at(array.pointer.plus(4)), Value("+", INTEGER, [lead, *whole(array).operands]))

    def _give_back(self, dummies: list[Symbol]) -> None:
        if any(dummy.place for dummy in dummies):
            self.code.emit("L", ARGUMENTS, self._argument_list)
        for at, dummy in enumerate(dummies):
            if dummy.place:
                self.code.emit("L", _POINTER, Place(None, 4 * at, ARGUMENTS))
                self._copy(dummy.type, dummy.place, Place(None, 0, _POINTER))

    def _copy(self, type: Type, source: Place, target: Place) -> None:
        """Copy a value word by word, so that a long argument need not be on a doubleword boundary."""
        load, store = {1: ("IC", "STC"), 2: ("LH", "STH")}.get(type.size, ("L", "ST"))
        for offset in range(0, type.size, 4):
            self.code.emit(load, 0, source.plus(offset))
            self.code.emit(store, 0, target.plus(offset))


def _slot(register: int) -> Place:
    """A save area holds registers 14, 15 and 0 to 12, in that order."""
    return Place(None, SAVED_LINK + 4 * ((register - LINK) % 16), SAVE_AREA)
