"""Take a source through all the stages."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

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
from simulators.fortran.link.linker import link
from simulators.fortran.link.program import CompiledUnit, Program
from simulators.fortran.object_code import Section
from simulators.fortran.parse import syntax
from simulators.fortran.parse.cards import read_deck
from simulators.fortran.parse.statements import parse_units
from simulators.media.source import Source

# A sum of n terms is a tree n deep. The limits on one statement keep every stage within this many frames.
_FRAMES = 50_000


@lru_cache(maxsize=16)
def compile_source(source: Source, check_subscripts: bool = False) -> Program:
    """Compile and link, or raise `InputError` with every fault. A source is compiled once for any number of jobs."""
    faults = Faults(source)
    deck = read_deck(faults)
    shared = Globals(faults, check_subscripts)
    with _deep_recursion():
        units = parse_units(deck.statements, faults)
        _define_entries(units, shared)
        compiled = [_compile_unit(unit, shared) for unit in units]
        supplied = [_compile_unit(unit, shared) for unit in _resolve_references(shared, compiled)]
    faults.check()
    if not any(unit.heading.keyword == "PROGRAM" for unit in units):
        raise InputError(f"{source.name}: there is no main program")
    everything = compiled + supplied
    sections = [unit.section for unit in everything if unit.section.items]
    image = link([unit.scope for unit in everything], sections, shared)
    return Program(source.name, faults.lines, deck.data, compiled, image, shared.entry("MAIN").address)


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


def _resolve_references(shared: Globals, compiled: list[CompiledUnit]) -> list[syntax.Unit]:
    """Report the names that are nowhere to be found, and give the units that the compiler has to supply."""
    supplied = []
    unread = any(unit.scope.name.startswith("?") for unit in compiled)
    in_doubt = {name for unit in compiled for name in unit.scope.in_doubt}
    called = {action.name for unit in compiled for action in _calls(unit.scope.unit)}
    for name, token in shared.references.items():
        if name in shared.defined or module_for(name):
            continue
        if name.removesuffix(OUT_OF_LINE) in INTRINSICS:
            supplied.append(_out_of_line(token._replace(text=name)))
            shared.defined[name] = "FUNCTION"
        elif not unread and name not in in_doubt:
            what = "not a subroutine" if token in called else "not an array with a DIMENSION, nor a subprogram"
            hint = f"; FORTRAN IV calls it {other}" if (other := other_spelling(name)) else ""
            shared.faults.add(token, f"{name} is {what} of this source or of the library{hint}")
    return supplied


def _calls(unit: syntax.Unit) -> Iterator[syntax.CallStatement]:
    for _, _, body in unit.statements:
        action = body.action if isinstance(body, syntax.LogicalIf) else body
        if isinstance(action, syntax.CallStatement):
            yield action


def _out_of_line(name: Token) -> syntax.Unit:
    """A function that does what an in-line one does, so that it has an address to pass."""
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
