"""A two-pass assembler for the basic System/360 assembler language, which docs/machines/s360.md describes."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from simulators.assembly import Faults, Token
from simulators.catalog import Assembly
from simulators.errors import InputError
from simulators.media.source import Source
from simulators.s360.constants import Address, Constant, read_constant
from simulators.s360.cpu import MAX_STORAGE
from simulators.s360.decks import Program, write_deck
from simulators.s360.encoding import MNEMONICS, REACH, encode
from simulators.s360.expressions import NAME, Fault, Scanner, Value
from simulators.s360.operations import MISSING
from simulators.s360.statements import Statement, statements

DEFAULT_ORIGIN = 0x1000  # clear of the PSWs in low storage
MAX_EQUATE_DEPTH = 50  # of EQUs that each use a name defined later
MAX_GENERATED = 16 * MAX_STORAGE  # bytes; ORG lets a source fill storage again and again

_LITERAL = re.compile(r"(?:^|,\s*)=")
_NO_OPERATION = b"\x07\x00"
_LISTING_CONTROLS = ("TITLE", "EJECT", "SPACE", "PRINT")


class Module(NamedTuple):
    """Code assembled at 0, for a linker to place."""

    code: bytes
    entries: dict[str, int]  # the names given to ENTRY, START and CSECT
    relocations: list[int]  # offsets of the words to which the module's address must be added
    externals: dict[int, str]  # offsets of the words that must be filled with the address of a name


def assemble_module(source: Source) -> Module:
    done = _Assembler(source, linked=True)
    entries = {name: done.symbols[name].number for name in done.entries}
    return Module(bytes(done.image), entries, sorted(done.relocations), done.externals)


def assemble(source: Source) -> Assembly:
    """A whole program, as an object deck."""
    done = _Assembler(source, linked=False)
    program = Program(done.origin, bytes(done.image[done.origin :]), done.entry_point)
    if not program.code:
        raise InputError(f"{source.name}: there are no instructions or constants to assemble")
    return Assembly(write_deck(program), done.listing(), {name: value.number for name, value in done.symbols.items()})


class _Assembler:
    """The first pass gives every statement its place, and leaves in `_later` what must wait for the names."""

    def __init__(self, source: Source, linked: bool) -> None:
        self._faults = Faults(source)
        self._linked = linked
        self.origin = self.entry_point = self._location = 0 if linked else DEFAULT_ORIGIN
        self._highest = self._location
        self._generated = 0
        self.symbols: dict[str, Value] = {}
        self.entries: list[str] = []
        self.relocations: set[int] = set()
        self.externals: dict[int, str] = {}
        self._later: list[Callable[[], None]] = []
        self._equates: list[tuple[Statement, int]] = []
        self._usings: dict[int, Value] = {}
        self._pool: dict[str, tuple[Constant, int]] = {}  # literals still to be placed, with where each was first used
        self._pools = 0
        self._literals: dict[tuple[int, str], Value] = {}
        self._listed: dict[int, list[tuple[int, int, str]]] = {}  # by line: address, size, and a literal's text

        self._first_pass()
        self.image = bytearray(self._highest)
        for work in self._later:
            self._attempt(work)
        self._faults.check()

    def _attempt(self, work: Callable[[], None]) -> None:
        try:
            work()
        except Fault as fault:
            self._faults.add(fault.token, fault.cause)

    def _scanner(self, field: Token, location: int | None = None) -> Scanner:
        return Scanner(field, self.symbols, self._location if location is None else location)

    # The first pass

    def _first_pass(self) -> None:
        last = Token("", max(1, len(self._faults.lines)), 1)
        for statement in statements(self._faults):
            self._attempt(partial(self._place, statement))
            if statement.name.text and statement.operation.text not in ("EQU", *_LISTING_CONTROLS):
                # Even a faulty statement defines its name, so that the uses of it are not reported too.
                self.symbols.setdefault(statement.name.text, Value(self._location, 1))
            if statement.operation.text == "END":
                last = statement.operation
                break
        self._attempt(partial(self._place_literals, last))
        self._settle_equates()

    def _place(self, statement: Statement) -> None:
        name, operation, _ = statement
        directives = self._DIRECTIVES
        if operation.text in MNEMONICS:
            self._instruction(statement)
        elif operation.text in directives:
            directives[operation.text](self, statement)
        elif operation.text in MISSING.values():
            raise Fault(operation, f"the Model 44 has no {operation.text}: only other System/360 models have it")
        elif name.text in MNEMONICS or name.text in directives:
            raise Fault(name, f"column 1 is for names; put a blank before {name.text}")
        elif not operation.text:
            raise Fault(name, "a name needs an operation; DS 0H names a place by itself")
        elif operation.text not in _LISTING_CONTROLS:
            raise Fault(operation, f"unknown operation {operation.text}")

    def _define(self, name: Token, value: Value) -> None:
        if not name.text:
            return
        if not NAME.fullmatch(name.text):
            self._faults.add(name, f"{name.text} is no name: it must be letters and digits, and begin with a letter")
        elif name.text in self.symbols:
            self._faults.add(name, f"{name.text} is already defined")
        else:
            self.symbols[name.text] = value

    def _reserve(self, place: Token, size: int, alignment: int = 1, literal: str = "") -> int:
        address = self._location + -self._location % alignment
        if address + size > MAX_STORAGE:
            raise Fault(place, f"the program passes the end of the largest storage, {MAX_STORAGE // 1024} KiB")
        self._location = address + size
        self._highest = max(self._highest, self._location)
        self._listed.setdefault(place.line, []).append((address, size, literal))
        return address

    def _instruction(self, statement: Statement) -> None:
        length = MNEMONICS[statement.operation.text][0].length
        address = self._reserve(statement.operation, length, 2)
        self._define(statement.name, Value(address, 1, length))
        literal = None
        if found := _LITERAL.search(statement.operands.text):
            scanner = self._scanner(statement.operands, address)
            scanner.at = found.end()
            constant = read_constant(scanner, needs_value=True)
            if not constant.repeats:
                raise scanner.fault("a literal cannot have a duplication factor of 0", found.end())
            text = scanner.token(found.end() - 1).text
            if "*" in text and isinstance(constant.values[0], Address):
                text += f" at {address:06X}"  # its value may depend on where it is used
            self._pool.setdefault(text, (constant, address))
            literal = (self._pools, text), scanner.at
        self._later.append(partial(self._encode, statement, address, literal))

    def _place_literals(self, place: Token) -> None:
        """Those whose sizes are multiples of 8 go first, then of 4 and of 2, so that all are aligned."""
        pool, self._pool = self._pool, {}
        self._pools += 1
        alignment = 8
        for text, (constant, used_at) in sorted(pool.items(), key=lambda item: -_evenness(item[1][0].size)):
            address = self._reserve(place, constant.size, alignment, text)
            alignment = 1
            self._literals[self._pools - 1, text] = Value(address, 1, constant.length)
            self._later.append(partial(self._generate, place, constant, address, used_at))

    def _settle_equates(self) -> None:
        for _ in range(MAX_EQUATE_DEPTH):
            waiting, self._equates = self._equates, []
            for statement, location in waiting:
                self._equ(statement, location)
            if len(self._equates) == len(waiting):
                break
        else:
            if self._equates:
                cause = f"past the limit of {MAX_EQUATE_DEPTH} EQUs in a chain that each use a later name"
                self._faults.add(self._equates[-1][0].operation, cause)
                self._faults.check()
        for statement, location in self._equates:
            self._attempt(partial(self._equate, statement, location))

    # Directives

    def _start(self, statement: Statement) -> None:
        if self._highest > self.origin:
            raise Fault(statement.operation, "START must come before every instruction and constant")
        scanner = self._scanner(statement.operands)
        origin = scanner.absolute("the origin", 0 if self._linked else MAX_STORAGE - 8) if scanner.peek() else 0
        scanner.finish()
        if origin:
            self.origin = self.entry_point = self._location = self._highest = origin + -origin % 8
        self._csect(statement)

    def _csect(self, statement: Statement) -> None:
        self._location = self._highest
        self._define(statement.name, Value(self._reserve(statement.operation, 0, 8), 1))
        if statement.name.text in self.symbols:
            self.entries.append(statement.name.text)

    def _storage(self, statement: Statement) -> None:
        name, operation, operands = statement
        scanner = self._scanner(operands)
        while True:
            constant = read_constant(scanner, needs_value=operation.text == "DC")
            address = self._reserve(operation, constant.size, constant.alignment)
            self._define(name, Value(address, 1, constant.length))
            name = name._replace(text="")
            if operation.text == "DC" and constant.repeats:
                self._later.append(partial(self._generate, operation, constant, address))
            if not scanner.take(","):
                break
        scanner.finish()

    def _equ(self, statement: Statement, location: int | None = None) -> None:
        location = self._location if location is None else location
        try:
            self._equate(statement, location)
        except Fault:
            self._equates.append((statement, location))  # it may use a name that is defined later

    def _equate(self, statement: Statement, location: int) -> None:
        if not statement.name.text:
            raise Fault(statement.operation, "EQU needs a name")
        scanner = self._scanner(statement.operands, location)
        value = scanner.expression()
        scanner.finish()
        self._define(statement.name, value)

    def _org(self, statement: Statement) -> None:
        scanner = self._scanner(statement.operands)
        value = scanner.expression() if scanner.peek() else Value(self._highest, 1)
        scanner.finish()
        if not value.relocatable or not self.origin <= value.number <= MAX_STORAGE:
            raise scanner.fault("ORG needs an address in the program, such as NAME+8 or *-4", 0)
        self._define(statement.name, Value(self._location, 1))
        self._location = value.number
        self._highest = max(self._highest, self._location)

    def _cnop(self, statement: Statement) -> None:
        scanner = self._scanner(statement.operands)
        byte = scanner.absolute("the byte", 6)
        scanner.expect(",")
        boundary = scanner.absolute("the boundary", 8)
        scanner.finish()
        if boundary not in (4, 8) or byte not in range(0, boundary, 2):
            raise scanner.fault("CNOP takes 0,4 or 2,4 or 0,8 or 2,8 or 4,8 or 6,8", 0)
        count = (byte - self._location) % boundary // 2
        address = self._reserve(statement.operation, 2 * count, 2)
        self._define(statement.name, Value(address, 1))
        self._later.append(
            partial(self._generate, statement.operation, Constant(count, 2, 2, [_NO_OPERATION]), address)
        )

    def _ltorg(self, statement: Statement) -> None:
        self._define(statement.name, Value(self._reserve(statement.operation, 0, 8), 1))
        self._place_literals(statement.operation)

    def _extrn(self, statement: Statement) -> None:
        for name in self._names(statement):
            self._define(name, Value(0, external=name.text))

    def _names(self, statement: Statement) -> list[Token]:
        scanner = self._scanner(statement.operands)
        names = [scanner.name()]
        while scanner.take(","):
            names.append(scanner.name())
        scanner.finish()
        return names

    def _defer(self, statement: Statement) -> None:
        work = {"USING": self._using, "DROP": self._drop, "ENTRY": self._entry, "END": self._end}
        self._later.append(partial(work[statement.operation.text], statement, self._location))

    _DIRECTIVES: dict[str, Callable[[_Assembler, Statement], None]] = {  # noqa: RUF012
        "START": _start,
        "CSECT": _csect,
        "DC": _storage,
        "DS": _storage,
        "EQU": _equ,
        "ORG": _org,
        "CNOP": _cnop,
        "LTORG": _ltorg,
        "EXTRN": _extrn,
        **dict.fromkeys(("USING", "DROP", "ENTRY", "END"), _defer),
    }

    # The second pass

    def _using(self, statement: Statement, location: int) -> None:
        scanner = self._scanner(statement.operands, location)
        base = scanner.expression()
        if base.external:
            raise scanner.fault("an external name cannot be a base", 0)
        scanner.expect(",")
        while True:
            start = scanner.at
            register = scanner.absolute("a base register", 15)
            if register == 0 and (base.number or (base.relocatable and self._linked)):
                raise scanner.fault("register 0 cannot be a base: it counts as zero", start)
            self._usings[register] = base
            base = base._replace(number=base.number + REACH)
            if not scanner.take(","):
                break
        scanner.finish()

    def _drop(self, statement: Statement, location: int) -> None:
        scanner = self._scanner(statement.operands, location)
        if not scanner.peek():
            self._usings.clear()
            return
        self._usings.pop(scanner.absolute("a base register", 15), None)
        while scanner.take(","):
            self._usings.pop(scanner.absolute("a base register", 15), None)
        scanner.finish()

    def _entry(self, statement: Statement, location: int) -> None:
        for name in self._names(statement):
            if not self._scanner(name, location).expression().relocatable:
                raise Fault(name, f"{name.text} is not an address in the program")
            self.entries.append(name.text)

    def _end(self, statement: Statement, location: int) -> None:
        scanner = self._scanner(statement.operands, location)
        if scanner.peek():
            value = scanner.expression()
            scanner.finish()
            if not value.relocatable or not self.origin <= value.number < self._highest:
                raise scanner.fault("the entry point must be an address in the program", 0)
            self.entry_point = value.number

    def _encode(self, statement: Statement, address: int, literal: tuple[tuple[int, str], int] | None) -> None:
        if literal and literal[0] not in self._literals:
            return  # its pool did not fit, as has been reported
        placed = (self._literals[literal[0]], literal[1]) if literal else None
        code = encode(statement.operation.text, self._scanner(statement.operands, address), self._usings, placed)
        self.image[address : address + len(code)] = code

    def _generate(self, place: Token, constant: Constant, address: int, used_at: int | None = None) -> None:
        self._generated += constant.size
        if self._generated > MAX_GENERATED:
            raise Fault(place, f"the constants come to more than the limit of {MAX_GENERATED // 2**20} MiB")
        for value in constant.values * constant.repeats:
            if isinstance(value, Address):
                value = self._address_constant(value, address, address if used_at is None else used_at)
            self.image[address : address + len(value)] = value
            address += len(value)

    def _address_constant(self, constant: Address, address: int, location: int) -> bytes:
        scanner = self._scanner(constant.expression, location)
        value = Value(0, external=scanner.name().text) if constant.external else scanner.expression()
        scanner.finish()
        if not self._linked and (name := value.external):
            if name not in self.symbols or not self.symbols[name].relocatable:
                raise scanner.fault(f"{name} is not in this source, and a whole program is linked with no other", 0)
            value = self.symbols[name]
        if self._linked and (value.relocatable or value.external):
            if constant.length != 4:
                raise scanner.fault("an address that the linker fills in must be 4 bytes long", 0)
            if value.external:
                self.externals[address] = value.external
            else:
                self.relocations.add(address)
        limit = 1 << 8 * constant.length
        if not -limit // 2 <= value.number < limit:
            raise scanner.fault(f"{value.number} does not fit in a length of {constant.length}", 0)
        return (value.number % limit).to_bytes(constant.length)

    def listing(self) -> str:
        rows = ["   LOC  OBJECT CODE        LINE  SOURCE"]
        for number, line in enumerate(self._faults.lines, 1):
            pieces = self._listed.get(number, [])
            own = [piece for piece in pieces if not piece[2]]
            rows.append(f"{self._shown(own[0][0], own[-1][0] + own[-1][1]) if own else '':24}  {number:5}  {line}")
            rows += [f"{self._shown(at, at + size):33}{literal}" for at, size, literal in pieces if literal]
        return "".join(f"{row.rstrip()}\n" for row in rows)

    def _shown(self, start: int, end: int) -> str:
        return f"{start:06X}  {self.image[start : min(end, start + 8)].hex().upper()}"


def _evenness(size: int) -> int:
    return min(size & -size, 8)
