"""Take a source through all the stages."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import NamedTuple

from simulators.assembly import Faults, Token
from simulators.errors import InputError
from simulators.fortran.check.initial_values import initialize
from simulators.fortran.check.intrinsics import INTRINSICS, other_spelling
from simulators.fortran.check.namelists import store_namelists
from simulators.fortran.check.storage import allocate
from simulators.fortran.check.symbols import Globals, Scope
from simulators.fortran.check.type_rules import OUT_OF_LINE
from simulators.fortran.generate.statements import Generator
from simulators.fortran.library import module_for
from simulators.fortran.link import generation_1
from simulators.fortran.link.linker import link
from simulators.fortran.link.program import CompiledUnit, Program, UnitsMap
from simulators.fortran.link.program_map import ProgramMap
from simulators.fortran.object_code import Section
from simulators.fortran.parse import syntax
from simulators.fortran.parse.cards import read_deck
from simulators.fortran.parse.statements import parse_units
from simulators.media.source import Source
from simulators.s360.machine import S360

# A sum of n terms is a tree n deep. The limits on one statement keep every stage within this many frames.
_FRAMES = 50_000

# A saved state of version 1 has no map, so its source is compiled again as generation 1. Any change to the code or the
# data that a source compiles to, or to the sources that are accepted, must be made only where `Globals.generation` > 1.
GENERATION = 2


class _Translation(NamedTuple):
    """A source that has been compiled, and is still to be linked."""

    data: Sequence[str]  # the cards that followed it in a job deck
    shared: Globals
    units: list[CompiledUnit]
    supplied: list[CompiledUnit]  # by the compiler


@lru_cache(maxsize=16)
def compile_source(source: Source, check_subscripts: bool = False) -> Program:
    """Compile and link, or raise `InputError` with every fault. A source is compiled once for any number of jobs."""
    data, shared, units, supplied = _translate(source, check_subscripts, GENERATION)
    everything = units + supplied
    sections = [unit.section for unit in everything if unit.section.items]
    image = link([unit.scope for unit in everything], sections, shared)
    return Program(source.name, shared.faults.lines, data, units, image, shared.entry("MAIN").address)


def map_of_generation_1(source: Source, check_subscripts: bool, loaded: S360) -> ProgramMap | None:
    """Recover the map of a program that the first release loaded, or give None if storage does not bear it out."""
    try:
        _, shared, units, supplied = _translate(source, check_subscripts, 1)
    except InputError:
        return None
    if not generation_1.lay_out_as_in(loaded, units + supplied, shared):
        return None
    return UnitsMap(shared.faults.lines, units)


def _translate(source: Source, check_subscripts: bool, generation: int) -> _Translation:
    faults = Faults(source)
    deck = read_deck(faults)
    shared = Globals(faults, check_subscripts, generation)
    with _deep_recursion():
        units = parse_units(deck.statements, faults)
        _define_entries(units, shared)
        compiled = [_compile_unit(unit, shared) for unit in units]
        supplied = [_compile_unit(unit, shared) for unit in _supply_functions(shared)]
    if generation > 1:  # an old state holds the routines that it calls, whether or not the library still has them
        _report_unknown_names(shared, compiled)
    faults.check()
    if not any(unit.heading.keyword == "PROGRAM" for unit in units):
        raise InputError(f"{source.name}: there is no main program")
    return _Translation(deck.data, shared, compiled, supplied)


@contextmanager
def _deep_recursion() -> Iterator[None]:
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(limit + _FRAMES)
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


def _define_entries(units: list[syntax.Unit], shared: Globals) -> None:
    for unit in units:
        entries = [s.body for s in unit.statements if isinstance(s.body, syntax.Heading) and s.body.keyword == "ENTRY"]
        for keyword, name, _, _ in [unit.heading, *entries]:
            if name.text in shared.defined:
                second_main = "a second main program starts here, after an END"
                shared.faults.add(name, second_main if keyword == "PROGRAM" else f"{name.text} is defined twice")
            if keyword != "BLOCK DATA":
                shared.defined[name.text] = unit.heading.keyword


def _compile_unit(unit: syntax.Unit, shared: Globals) -> CompiledUnit:
    scope = Scope(unit, shared)
    scope.declare()
    allocate(scope)
    initialize(scope)
    store_namelists(scope)
    section = Section([], {}, [])
    if unit.heading.keyword == "BLOCK DATA":
        for token, _, body in unit.statements[1:]:
            if not isinstance(body, syntax.Specification | syntax.End | syntax.Faulty):
                shared.faults.add(token, "BLOCK DATA can hold only specifications and DATA statements")
    else:
        with scope.noting_faults():
            section = Generator(scope).generate()
    return CompiledUnit(scope, section)


def _supply_functions(shared: Globals) -> list[syntax.Unit]:
    """Write a unit for each in-line function that is passed as an argument."""
    names = {name + OUT_OF_LINE for name in INTRINSICS}
    passed = {name: token for name, token in shared.references.items() if name in names}
    shared.defined |= dict.fromkeys(passed, "FUNCTION")
    return [_out_of_line(token._replace(text=name)) for name, token in passed.items()]


def _report_unknown_names(shared: Globals, compiled: list[CompiledUnit]) -> None:
    """Report the external names that are in neither the source nor the library."""
    if any(unit.scope.name.startswith("?") for unit in compiled):
        return  # a heading could not be read, and may have had any name
    in_doubt = {name for unit in compiled for name in unit.scope.in_doubt}
    called = {action.name for unit in compiled for action in _calls(unit.scope.unit)}
    for name, token in shared.references.items():
        if name not in shared.defined and name not in in_doubt and not module_for(name):
            what = "not a subroutine" if token in called else "not an array with a DIMENSION, nor a subprogram"
            hint = f"; FORTRAN IV calls it {other}" if (other := other_spelling(name)) else ""
            shared.faults.add(token, f"{name} is {what} of this source or of the library{hint}")


def _calls(unit: syntax.Unit) -> Iterator[syntax.CallStatement]:
    for _, _, body in unit.statements:
        action = body.action if isinstance(body, syntax.LogicalIf) else body
        if isinstance(action, syntax.CallStatement):
            yield action


def _out_of_line(name: Token) -> syntax.Unit:
    """Write a function that does what an in-line one does, so that it has an address to pass."""
    original = name._replace(text=name.text.removesuffix(OUT_OF_LINE))
    intrinsic = INTRINSICS[original.text]
    dummies = [name._replace(text=letter) for letter in "XY"[: intrinsic.arguments]]
    heading = syntax.Heading("FUNCTION", name, [syntax.Parameter(dummy, True) for dummy in dummies], intrinsic.result)
    value = syntax.Reference(original, [syntax.Reference(dummy) for dummy in dummies])
    bodies: list[syntax.Body] = [
        heading,
        syntax.Implicit(dict.fromkeys("XY", intrinsic.argument)),
        syntax.Assignment(syntax.Reference(name), value),
        syntax.End(),
    ]
    return syntax.Unit(heading, [syntax.Statement(name, None, body) for body in bodies])
