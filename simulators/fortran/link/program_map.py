"""The map of a linked program from addresses to statements and from names to storage, as data that a state holds."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from pathlib import PurePath
from typing import Any, NamedTuple

from simulators.errors import InputError
from simulators.fortran.generate.linkage import BACK_CHAIN, SAVED_LINK
from simulators.fortran.object_code import LINK, MAX_STORAGE, SAVE_AREA
from simulators.fortran.parse.datatypes import TYPES, Constant
from simulators.machine import Machine, State
from simulators.s360.machine import S360
from simulators.source_map import SourceMap, Statement, Variable
from simulators.states import COUNT, entry, is_older, require

VERSION = 2

_ADDRESS = 0xFFFFFF
_ADDRESSES = range(MAX_STORAGE + 1)
_MAX_LIBRARY_DEPTH = 8
_TYPES = {str(type): type for type in TYPES}


class Stored(NamedTuple):
    """A number that is known after linking or, if `indirect`, the address of the word that holds it during the run."""

    number: int
    indirect: bool = False

    def read(self, machine: S360) -> int:
        return _word(machine, self.number) if self.indirect else self.number


class Declared(NamedTuple):
    """A variable as the compiler leaves it. A dummy array gets its address and bounds only when its unit is called."""

    unit: str
    name: str
    type: str
    address: Stored
    bounds: tuple[Stored, ...]


class ProgramMap(SourceMap):
    """A source map for the System/360's standard linkage."""

    def __init__(
        self,
        lines: Sequence[str],
        statements: Iterable[Statement],
        declared: Iterable[Declared],
        save_areas: Iterable[int],
        files: Sequence[str],
        file_starts: Sequence[int],
    ) -> None:
        self.lines = lines
        self.files = files
        self.file_starts = file_starts  # the number in `lines` of each file's first
        self.statements = sorted(statements, key=lambda each: (each.addresses.start, each.addresses.stop))
        self._starts = [statement.addresses.start for statement in self.statements]
        self._declared = list(declared)
        self._save_areas = set(save_areas)

    def place(self, line: int) -> str:
        if len(self.files) < 2:
            return super().place(line)
        at = bisect_right(self.file_starts, line) - 1
        return f"line {line - self.file_starts[at] + 1} of {PurePath(self.files[at]).name}"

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
        return [_variable(machine, declared) for declared in self._declared if declared.unit == unit]

    def value(self, machine: Machine, variable: Variable, element: int = 0) -> bool | int | float | complex:
        assert isinstance(machine, S360)
        type = _TYPES[variable.type]
        stored = Constant(type, machine.read(variable.address + element * type.size, type.size))
        if not type.floating:
            return stored.integer if type.numeric else any(stored.data)
        parts = [float(part.fraction) for part in stored.parts]
        return complex(*parts) if type.kind == "COMPLEX" else parts[0]

    def state(self) -> State:
        return {
            "version": VERSION,
            "lines": list(self.lines),
            "statements": [_of_statement(statement) for statement in self.statements],
            "variables": [_of_declared(declared) for declared in self._declared],
            "save_areas": sorted(self._save_areas),
            "files": [PurePath(name).name for name in self.files],
            "file_starts": list(self.file_starts),
        }


def rebuild(state: State) -> ProgramMap:
    """Make a map from what `ProgramMap.state` gave, or raise `InputError`."""
    if is_older(state, VERSION, "the source map"):
        state = {"files": [], "file_starts": [], **state}
    try:
        lines = entry(state, "lines", list[str])
        statements = [_statement(each, len(lines)) for each in entry(state, "statements", list)]
        require(bool(statements), "it has no statements")
        declared = map(_declared, entry(state, "variables", list))
        files, starts = entry(state, "files", list[str]), entry(state, "file_starts", list[int])
        require(len(files) == len(starts), "its files and their first lines do not agree")
        return ProgramMap(lines, statements, declared, entry(state, "save_areas", list[int]), files, starts)
    except InputError as error:
        raise InputError(f"the source map is damaged: {error}") from None


def _of_statement(statement: Statement) -> State:
    return {
        "unit": statement.unit,
        "number": statement.number,
        "label": statement.label,
        "line": statement.line,
        "text": statement.text,
        "start": statement.addresses.start,
        "end": statement.addresses.stop,
    }


def _statement(saved: Any, lines: int) -> Statement:
    return Statement(
        entry(saved, "unit", str),
        entry(saved, "number", COUNT),
        entry(saved, "label", int | None),
        entry(saved, "line", range(1, lines + 1)),
        entry(saved, "text", str),
        range(entry(saved, "start", _ADDRESSES), entry(saved, "end", _ADDRESSES)),
    )


def _of_declared(declared: Declared) -> State:
    return {
        "unit": declared.unit,
        "name": declared.name,
        "type": declared.type,
        "address": _of_stored(declared.address),
        "bounds": [_of_stored(bound) for bound in declared.bounds],
    }


def _declared(saved: Any) -> Declared:
    require(entry(saved, "type", str) in _TYPES, "a variable's type is unknown")
    address, bounds = _stored(saved.get("address")), tuple(map(_stored, entry(saved, "bounds", list)))
    return Declared(entry(saved, "unit", str), entry(saved, "name", str), saved["type"], address, bounds)


def _of_stored(stored: Stored) -> int | State:
    return {"word_at": stored.number} if stored.indirect else stored.number


def _stored(saved: Any) -> Stored:
    if type(saved) is dict:
        return Stored(entry(saved, "word_at", _ADDRESSES), indirect=True)
    require(type(saved) is int and saved in range(2**31), "an address or a bound is impossible")
    return Stored(saved)


def _variable(machine: S360, declared: Declared) -> Variable:
    address = declared.address.read(machine) & _ADDRESS
    bounds = tuple(bound.read(machine) for bound in declared.bounds)
    return Variable(declared.unit, declared.name, declared.type, address, _TYPES[declared.type].size, bounds)


def _word(machine: S360, address: int) -> int:
    """Read a word, or give 0 beyond storage: a program that has gone astray may leave any address in a chain."""
    if address + 4 > machine.storage[-1].stop:
        return 0
    return int.from_bytes(machine.read(address, 4), "big", signed=True)
