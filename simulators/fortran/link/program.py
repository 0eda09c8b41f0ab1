"""A compiled and linked program, which is also its own map from addresses to statements and from names to storage."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from simulators.fortran.check.symbols import Scope, Symbol
from simulators.fortran.generate.linkage import BACK_CHAIN, SAVED_LINK
from simulators.fortran.link.linker import PAGE_TABLE, Image, check_room
from simulators.fortran.object_code import LINK, SAVE_AREA, Place, Section
from simulators.fortran.parse.datatypes import TYPES, Constant
from simulators.machine import Machine
from simulators.s360.machine import S360
from simulators.source_map import SourceMap, Statement, Variable

_ADDRESS = 0xFFFFFF
_MAX_LIBRARY_DEPTH = 8
_TYPES = {str(type): type for type in TYPES}


class CompiledUnit(NamedTuple):
    scope: Scope
    section: Section


class Program(SourceMap):
    """It never changes, so any number of jobs can share it."""

    def __init__(
        self, name: str, lines: Sequence[str], data: Sequence[str], units: list[CompiledUnit], image: Image, start: int
    ) -> None:
        self.name = name
        self.lines = lines
        self.data = data  # the cards that followed the source in a job deck
        self.units = units
        self.image = image
        self.start = start
        statements = [statement for unit in units for statement in _statements(unit)]
        self.statements = sorted(
            statements, key=lambda statement: (statement.addresses.start, statement.addresses.stop)
        )
        self._starts = [statement.addresses.start for statement in self.statements]
        self._save_areas = {unit.scope.data.address for unit in units}

    def load(self, machine: S360) -> None:
        """Put the program in storage, ready for its first instruction."""
        check_room(self.image.end, machine.storage[-1].stop, [unit.scope for unit in self.units])
        machine.write(PAGE_TABLE, self.image.content)
        machine.jump(self.start)

    def statement_at(self, address: int) -> Statement | None:
        at = bisect_right(self._starts, address) - 1
        return self.statements[at] if at >= 0 and address in self.statements[at].addresses else None

    def current(self, machine: Machine) -> Statement | None:
        assert isinstance(machine, S360)
        if statement := self.statement_at(machine.next_address):
            return statement
        # A routine has the way back in register 14, or else has put it in its caller's save area.
        area = machine.general(SAVE_AREA) & _ADDRESS
        if area in self._save_areas and (statement := self._caller(machine.general(LINK))):
            return statement
        for _ in range(_MAX_LIBRARY_DEPTH):
            if area in self._save_areas:
                return self._caller(_word(machine, area + SAVED_LINK))
            area = _word(machine, area + BACK_CHAIN) & _ADDRESS
        return None

    def _caller(self, link: int) -> Statement | None:
        return self.statement_at((link & _ADDRESS) - 2)

    def variables(self, machine: Machine, unit: str) -> list[Variable]:
        assert isinstance(machine, S360)
        return [
            _variable(machine, unit, symbol)
            for scope, _ in self.units
            if scope.name == unit
            for symbol in scope.symbols.values()
            if symbol.role == "variable" and (symbol.place or symbol.pointer)
        ]

    def value(self, machine: Machine, variable: Variable, element: int = 0) -> bool | int | float | complex:
        assert isinstance(machine, S360)
        type = _TYPES[variable.type]
        stored = Constant(type, machine.read(variable.address + element * type.size, type.size))
        if not type.floating:
            return stored.integer if type.numeric else any(stored.data)
        parts = [float(part.fraction) for part in stored.parts]
        return complex(*parts) if type.kind == "COMPLEX" else parts[0]


def _statements(unit: CompiledUnit) -> list[Statement]:
    found = []
    for number, start, end in unit.section.spans:
        token, label, _ = unit.scope.unit.statements[number - 1]
        addresses = range(start.address, end.address)
        found.append(
            Statement(unit.scope.name, number, int(label.text) if label else None, token.line, token.text, addresses)
        )
    return found


def _variable(machine: S360, unit: str, symbol: Symbol) -> Variable:
    place = symbol.place or symbol.pointer
    assert place
    address = _word(machine, place.address) & _ADDRESS if symbol.pointer else place.address
    bounds = tuple(_word(machine, extent.address) if isinstance(extent, Place) else extent for extent in symbol.extents)
    return Variable(unit, symbol.name, str(symbol.type), address, symbol.type.size, bounds)


def _word(machine: S360, address: int) -> int:
    """A program that has gone astray may have left any address in a register or a chain."""
    return (
        int.from_bytes(machine.read(address, 4), "big", signed=True) if address + 4 <= machine.storage[-1].stop else 0
    )
