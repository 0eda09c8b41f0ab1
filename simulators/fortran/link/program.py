"""A compiled and linked program."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from simulators.fortran.check.symbols import Scope
from simulators.fortran.decks.job_control import JobDeck
from simulators.fortran.link.linker import PAGE_TABLE, Image, check_room
from simulators.fortran.link.program_map import Declared, ProgramMap, Stored
from simulators.fortran.object_code import Place, Section
from simulators.fortran.sources import Sources
from simulators.s360.machine import S360
from simulators.source_map import Statement


class CompiledUnit(NamedTuple):
    scope: Scope
    section: Section


class UnitsMap(ProgramMap):
    """The map of units that have been given their addresses."""

    def __init__(self, sources: Sources, units: list[CompiledUnit]) -> None:
        statements = (statement for unit in units for statement in _statements(unit))
        declared = (variable for unit in units for variable in _declared(unit.scope))
        save_areas = (unit.scope.data.address for unit in units)
        super().__init__(sources.lines, statements, declared, save_areas, sources.files, sources.starts)
        self.units = units


class Program(UnitsMap):
    """An image of storage with its map. It never changes, so any number of jobs can share it."""

    def __init__(self, sources: Sources, deck: JobDeck, units: list[CompiledUnit], image: Image, start: int) -> None:
        super().__init__(sources, units)
        self.sources = sources
        self.deck = deck  # with the data and the devices that job control gives
        self.image = image
        self.start = start

    def load(self, machine: S360) -> None:
        """Put the program in storage, ready for its first instruction."""
        check_room(self.image.end, machine.storage[-1].stop, [unit.scope for unit in self.units])
        machine.write(PAGE_TABLE, self.image.content)
        machine.jump(self.start)


def _statements(unit: CompiledUnit) -> Iterator[Statement]:
    for number, start, end in unit.section.spans:
        token, label, _ = unit.scope.unit.statements[number - 1]
        addresses = range(start.address, end.address)
        yield Statement(unit.scope.name, number, int(label.text) if label else None, token.line, token.text, addresses)


def _declared(scope: Scope) -> Iterator[Declared]:
    for symbol in scope.symbols.values():
        place = symbol.place or symbol.pointer
        if symbol.role == "variable" and place:
            address = Stored(place.address, indirect=symbol.pointer is not None)
            yield Declared(scope.name, symbol.name, str(symbol.type), address, tuple(map(_bound, symbol.extents)))


def _bound(extent: int | Place) -> Stored:
    return Stored(extent.address, indirect=True) if isinstance(extent, Place) else Stored(extent)
