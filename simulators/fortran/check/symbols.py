"""What the specification statements of a program unit say about its names."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from simulators.assembly import Token
from simulators.fortran.check.values import StatementFunction
from simulators.fortran.object_code import Anchor, Area, Place
from simulators.fortran.parse import syntax
from simulators.fortran.parse.datatypes import INTEGER, REAL, Type
from simulators.fortran.parse.tokens import Fault
from simulators.fortran.sources import Sources

SAVE_AREA_SIZE = 72
MAX_ARGUMENTS = 1000

_BEFORE_PARENTHESIS = re.compile(r"[A-Z0-9$]{1,6}(?=\()")

Role: TypeAlias = Literal["variable", "subprogram", "NAMELIST"]


class Symbol:
    def __init__(self, token: Token, type: Type) -> None:
        self.token = token  # its first mention, or its dimensions
        self.name = token.text
        self.type = type
        self.typed = False  # by a type statement
        self.role: Role | None = None
        self.bounds: list[syntax.Expression] = []
        self.extents: list[int | Place] = []  # an adjustable one is a word, set on entry
        self.block: str | None = None
        self.dummy = False
        self.by_location = False
        self.function: StatementFunction | None = None
        self.place: Place | None = None
        # For a dummy that is not copied in: the word with the argument's address. For a dummy array, the next
        # word has the address that an element with all subscripts 0 would have.
        self.pointer: Place | None = None

    @property
    def size(self) -> int:
        """The size in bytes, unless the array is adjustable."""
        size = self.type.size
        for extent in self.extents:
            size *= extent if isinstance(extent, int) else 1
        return size


class CallSite(NamedTuple):
    name: Token
    arguments: list[Type | None]  # None for a subprogram
    result: Type | None  # None in a CALL statement


class Globals:
    """What the units of a program share."""

    def __init__(self, faults: Sources, check_subscripts: bool, generation: int) -> None:
        self.faults = faults
        self.check_subscripts = check_subscripts
        self.generation = generation  # 1 asks for the code of the first release; see `compiler.GENERATION`
        self.blocks: dict[str, Area] = {}
        self.initial_values = 0  # how many the DATA statements have given so far
        self.linkage_size = 0  # the least that the prologues and epilogues made so far can take, in bytes
        self.defined: dict[str, str] = {}  # the source's own subprograms and entries, each with its unit's keyword
        self.entries: dict[str, Anchor] = {}
        self.references: dict[str, Token] = {}  # the first to each external name
        self.calls: list[CallSite] = []

    def entry(self, name: str) -> Anchor:
        return self.entries.setdefault(name, Anchor(name))

    def refer(self, name: str, token: Token) -> Place:
        self.references.setdefault(name, token)
        return Place(self.entry(name))


class Scope:
    """The names and the storage of one unit."""

    def __init__(self, unit: syntax.Unit, shared: Globals) -> None:
        self.unit = unit
        self.name = unit.heading.name.text
        self.shared = shared
        self.symbols: dict[str, Symbol] = {}
        self.common: dict[str, list[Symbol]] = {}
        # Register 13 points to the save area, and so serves as base for the scalars and constants behind it.
        self.data = Area(f"{self.name} scalars")
        self.data.reserve(SAVE_AREA_SIZE)
        self.arrays = Area(f"{self.name} arrays")
        self.texts = Area(f"{self.name} texts")
        self._implicit = dict.fromkeys("IJKLMN", INTEGER)
        # Names that may be declared in a statement that could not be read, which is then their only fault.
        self.in_doubt = {
            word[start:]
            for statement in unit.statements
            if isinstance(statement.body, syntax.Faulty) and "=" not in statement.token.text
            for word in _BEFORE_PARENTHESIS.findall(statement.token.text.replace(" ", "").upper())
            for start in range(len(word))
            if word[start].isalpha()
        }

    @contextmanager
    def noting_faults(self) -> Iterator[None]:
        try:
            yield
        except Fault as fault:
            if fault.token.text not in self.in_doubt:
                self.shared.faults.add(fault.token, fault.cause)

    def symbol(self, token: Token) -> Symbol:
        if token.text not in self.symbols:
            self.symbols[token.text] = Symbol(token, self._implicit.get(token.text[0], REAL))
        return self.symbols[token.text]

    def use(self, token: Token, role: Role) -> Symbol:
        symbol = self.symbol(token)
        if symbol.function or symbol.role not in (None, role):
            known = "statement function" if symbol.function else symbol.role
            hint = (
                "; an array needs a DIMENSION"
                if (role, known) == ("subprogram", "variable") and not symbol.bounds
                else ""
            )
            raise Fault(token, f"{symbol.name} is a {known} elsewhere in this unit, so it cannot be a {role}{hint}")
        symbol.role = role
        return symbol

    def variable(self, token: Token) -> Symbol:
        """A scalar that no specification has placed gets its storage when it is first used."""
        symbol = self.use(token, "variable")
        if symbol.by_location:
            symbol.pointer = symbol.pointer or self.data.reserve(4)
        elif not (symbol.place or symbol.pointer):
            symbol.place = self.data.reserve(symbol.type.size, symbol.type.part.size)
        return symbol

    @cached_property
    def headings(self) -> list[syntax.Heading]:
        return [statement.body for statement in self.unit.statements if isinstance(statement.body, syntax.Heading)]

    @cached_property
    def _results(self) -> set[str]:
        """The names of a FUNCTION and its entries."""
        return {heading.name.text for heading in self.headings if self.unit.heading.keyword == "FUNCTION"}

    def declare(self) -> None:
        """Enter the unit's declarations. IMPLICIT is read first, since it also types the names in the heading."""
        for statement in self.unit.statements:
            if isinstance(statement.body, syntax.Implicit):
                self._implicit |= statement.body.types
        for heading in self.headings:
            with self.noting_faults():
                self._declare_heading(heading)
        for statement in self.unit.statements:
            if isinstance(statement.body, syntax.Declaration):
                for declarator in statement.body.declarators:
                    with self.noting_faults():
                        self._declare(declarator)

    def _declare_heading(self, heading: syntax.Heading) -> None:
        if self.unit.heading.keyword == "FUNCTION":
            self.use(heading.name, "variable")
            self._declare(syntax.Declarator(heading.name, type=heading.type))
        if len(heading.parameters) > MAX_ARGUMENTS:
            raise Fault(heading.name, f"more than the limit of {MAX_ARGUMENTS:,} arguments")
        for name, by_location in heading.parameters:
            if name.text == heading.name.text:
                raise Fault(name, f"{name.text} cannot be both the subprogram and one of its arguments")
            symbol = self.symbol(name)
            symbol.dummy = True
            symbol.by_location |= by_location

    def _declare(self, declarator: syntax.Declarator) -> None:
        token = declarator.name
        symbol = self.symbol(token)
        if declarator.type:
            if symbol.typed and symbol.type != declarator.type:
                raise Fault(token, f"{symbol.name} already has the type {symbol.type}")
            symbol.type, symbol.typed = declarator.type, True
        if declarator.bounds:
            if symbol.bounds:
                raise Fault(token, f"{symbol.name} already has dimensions")
            if symbol.name in self._results:
                raise Fault(token, f"the function {symbol.name} cannot be an array")
            self.use(token, "variable")
            symbol.bounds, symbol.token = declarator.bounds, token
        if declarator.block is not None:
            if symbol.dummy or symbol.block is not None:
                known = "a dummy argument" if symbol.dummy else "in COMMON already"
                raise Fault(token, f"{symbol.name} is {known}, so it cannot be put in COMMON")
            self.use(token, "variable").block = declarator.block
            self.common.setdefault(declarator.block, []).append(symbol)
        if declarator.external:
            self.use(token, "subprogram")
