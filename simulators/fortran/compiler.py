"""Take a program's files through all the stages."""

from __future__ import annotations

import gc
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache

from simulators.assembly import Token
from simulators.errors import InputError
from simulators.fortran.check.arguments import check_calls
from simulators.fortran.check.initial_values import initialize
from simulators.fortran.check.intrinsics import INTRINSICS, other_spelling
from simulators.fortran.check.namelists import store_namelists
from simulators.fortran.check.storage import allocate
from simulators.fortran.check.symbols import Globals, Scope
from simulators.fortran.check.type_rules import OUT_OF_LINE
from simulators.fortran.decks import assembler
from simulators.fortran.decks.generation_1 import source_lines
from simulators.fortran.decks.job_control import JobDeck
from simulators.fortran.decks.libraries import Library, Member, read_file
from simulators.fortran.generate.statements import Generator
from simulators.fortran.library import module_for
from simulators.fortran.link import generation_1
from simulators.fortran.link.linker import link
from simulators.fortran.link.program import CompiledUnit, Program, UnitsMap
from simulators.fortran.link.program_map import ProgramMap
from simulators.fortran.object_code import Section
from simulators.fortran.parse import syntax
from simulators.fortran.parse.cards import read_statements
from simulators.fortran.parse.dialects import FOREIGN_ROUTINES
from simulators.fortran.parse.statements import parse_units
from simulators.fortran.sources import Sources
from simulators.media.source import Source
from simulators.s360.assembler import Module
from simulators.s360.machine import S360

# A sum of n terms is a tree n deep. The limits on one statement keep every stage within this many frames.
_FRAMES = 50_000

# A saved state of version 1 has no map, so its source is compiled again as generation 1. Any change to the code or the
# data that a source compiles to, or to the sources that are accepted, must be made only where `Globals.generation` > 1.
GENERATION = 2


def compile_source(source: Source, check_subscripts: bool = False) -> Program:
    """Compile and link a program that is all in one file."""
    return compile_files((source,), (), check_subscripts)


@lru_cache(maxsize=16)
def compile_files(files: tuple[Source, ...], library: tuple[Source, ...], check_subscripts: bool) -> Program:
    """Compile and link, or raise `InputError` with every fault. A program is compiled once for any number of jobs."""
    sources, deck = Sources(files[0].name), JobDeck()
    for file in files:
        read_file(sources, file, deck)
    shared = Globals(sources, check_subscripts, GENERATION)
    translation = _Translation(shared)
    try:
        with _room_to_compile():
            translation.add(deck.fortran, deck.assembler)
            translation.search(Library(library, sources))
            translation.finish()
    except InputError as error:  # cards that were passed over may be the cause
        raise InputError(
            "\n".join([str(error), *(note for note in sources.notes() if "passed over" in note)])
        ) from None
    check_calls((unit.scope for unit in translation.units), shared)
    everything = translation.units + translation.supplied
    sections = [unit.section for unit in everything if unit.section.items]
    with _room_to_compile():
        image = link([unit.scope for unit in everything], sections, shared, translation.modules)
        return Program(sources, deck, translation.units, image, shared.entry("MAIN").address)


def map_of_generation_1(source: Source, check_subscripts: bool, loaded: S360) -> ProgramMap | None:
    """Recover the map of a program that the first release loaded, or give None if storage does not bear it out."""
    sources = Sources(source.name)
    translation = _Translation(Globals(sources, check_subscripts, 1))
    try:
        sources.append(source.name, source.lines())
        with _room_to_compile():
            translation.add([source_lines([line.replace("\f", "") for line in sources.lines])])
            translation.finish()
    except InputError:
        return None
    if not generation_1.lay_out_as_in(loaded, translation.units + translation.supplied, translation.shared):
        return None
    return UnitsMap(sources, translation.units)


class _Translation:
    """The units of a program, compiled and still to be linked."""

    def __init__(self, shared: Globals) -> None:
        self.shared = shared
        self.units: list[CompiledUnit] = []
        self.supplied: list[CompiledUnit] = []  # by the compiler
        self.modules: list[Module] = []
        self._externals: dict[str, Token] = {}  # the names that the modules refer to
        self._cards = 0

    def add(self, fortran: Sequence[Sequence[int]], assembled: Sequence[Sequence[int]] = ()) -> None:
        """Compile and assemble some steps, each given by the numbers of its lines."""
        sources = self.shared.faults
        units: list[syntax.Unit] = []
        for step in fortran:
            statements = read_statements(sources, step, self._cards)
            self._cards += sum(len(statement.lines) for statement in statements)
            units += parse_units(statements, sources)
        _define_entries(units, self.shared)
        for step in assembled:
            for lines in assembler.assemblies(sources, step):
                self._assemble(lines)
        self.units += [_compile_unit(unit, self.shared) for unit in units]

    def _assemble(self, lines: list[int]) -> None:
        shared, start = self.shared, Token("", lines[0], 1)
        module = assembler.assemble(shared.faults, lines)
        if not module.entries:
            shared.faults.add(start, "nothing can call this assembly; name it on a CSECT, START or ENTRY card")
        for name in module.entries:
            if name in shared.defined:
                shared.faults.add(start, f"{name} is defined twice")
            shared.defined[name] = "assembler"
        for name in module.externals.values():
            self._externals.setdefault(name, start)
            shared.refer(name, start)
        self.modules.append(module)

    def search(self, library: Library) -> None:
        """Add what is called and not yet defined, and then what that calls."""
        shared, sought = self.shared, 0
        while names := list(shared.references)[sought:]:
            sought += len(names)
            for name in names:
                member = None if name in shared.defined else library.find(name)
                if member and not (member.kind == "SUBROUTINE" and self._is_supplied_function(name)):
                    self._add_member(library, member)
        own = [unit.scope for unit in self.units if unit.scope.unit.heading.keyword == "BLOCK DATA"]
        for member in library.block_data(shared.blocks.keys() - {name for scope in own for name in scope.common}):
            self._add_member(library, member)
        library.note_linked()

    def _is_supplied_function(self, name: str) -> bool:
        return name in INTRINSICS and all(call.name.text != name for call in self.shared.calls)

    def _add_member(self, library: Library, member: Member) -> None:
        lines = library.take(member)
        if member.kind == "assembler":
            self.add([], [lines])
        else:
            self.add([lines])

    def finish(self) -> None:
        """Supply what the compiler has to, and raise `InputError` if there has been any fault."""
        shared = self.shared
        self.supplied = [_compile_unit(unit, shared) for unit in _supply_functions(shared)]
        for name in self._externals.keys() & shared.blocks.keys():
            shared.defined.setdefault(name, "COMMON")
        if shared.generation > 1:  # an old state holds the routines that it calls, whether or not the library has them
            _report_unknown_names(shared, self.units)
        shared.faults.check()
        if not any(unit.scope.unit.heading.keyword == "PROGRAM" for unit in self.units):
            raise InputError(f"{', '.join(shared.faults.files)}: there is no main program")


@contextmanager
def _room_to_compile() -> Iterator[None]:
    """Allow deep recursion, and pause the garbage collector, which would spend a quarter of the time on live trees."""
    limit, collecting = sys.getrecursionlimit(), gc.isenabled()
    sys.setrecursionlimit(limit + _FRAMES)
    gc.disable()
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)
        if collecting:
            gc.enable()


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
            if not token.text:  # an assembly refers to it
                what = "not a subprogram or a COMMON block"
            if other := other_spelling(name):
                hint = f"FORTRAN IV calls it {other}"
            else:
                hint = FOREIGN_ROUTINES.get(name, "a subprogram may be in another file, or in a folder for --library")
            shared.faults.add(token, f"{name} is {what} of this source or of the library; {hint}")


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
