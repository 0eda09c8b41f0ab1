"""What the compiler prints on request: the source, the object code and the storage map."""

from __future__ import annotations

from collections.abc import Iterator

from simulators.fortran.check.symbols import Scope, Symbol
from simulators.fortran.link.linker import ORIGIN, PAGE_TABLE
from simulators.fortran.link.program import CompiledUnit, Program
from simulators.fortran.object_code import Instruction, Place
from simulators.s360.disassembler import disassemble
from simulators.s360.operations import length_of


def source_listing(program: Program) -> Iterator[str]:
    """List the source. Statements are numbered from 0001 in each unit, as messages and the debugger number them."""
    numbers = {
        statement.token.line: f"{number:04}"
        for scope, _ in program.units
        for number, statement in enumerate(scope.unit.statements, 1)
    }
    ends = [*program.file_starts[1:], len(program.lines) + 1]
    for name, start, end in zip(program.files, program.file_starts, ends, strict=True):
        yield f"SOURCE LISTING OF {name}"
        yield " LINE  STMT"
        for line in range(start, end):
            yield f"{line - start + 1:5}  {numbers.get(line, ''):4}  {program.lines[line - 1]}".rstrip()


def object_listing(program: Program) -> Iterator[str]:
    for unit in program.units:
        if unit.section.items:
            yield f"OBJECT CODE OF {unit.scope.name}"
            yield from _unit_code(program, unit)


def _unit_code(program: Program, unit: CompiledUnit) -> Iterator[str]:
    statements = {span.start: span.number for span in unit.section.spans}
    names = _names(unit.scope)
    for item in unit.section.items:
        if isinstance(item, Instruction):
            name = ""
            if isinstance(item.second, Place) and item.second.anchor:
                name = "" if item.second.register else names.get(item.second.address, "")
                name = item.second.anchor.name if item.mnemonic in ("BC", "BAL") else name
            if item.far:
                yield _instruction(program, item.address, "")
            yield _instruction(program, item.address + 4 if item.far else item.address, name)
        elif item in statements:
            token, label, _ = unit.scope.unit.statements[statements[item] - 1]
            yield f"{statements[item]:04} {label.text if label else '':>5} {token.text}"


def _names(scope: Scope) -> dict[int, str]:
    """Name the words that instructions refer to, by address."""
    names = {scope.data.address + offset: f"=X'{data.hex().upper()}'" for offset, data in scope.data.contents}
    for offset, place in scope.data.addresses:
        if place.anchor and scope.shared.entries.get(place.anchor.name) is place.anchor:
            names[scope.data.address + offset] = f"=V({place.anchor.name})"
    for symbol in scope.symbols.values():
        if home := symbol.place or symbol.pointer:
            names[home.address] = symbol.name
    return names


def _instruction(program: Program, address: int, name: str) -> str:
    content, at = program.image.content, address - PAGE_TABLE
    code = content[at : at + length_of(content[at])]
    return f"           {address:06X}  {code.hex().upper():8}  {disassemble(code):22}{name}".rstrip()


def storage_map(program: Program) -> Iterator[str]:
    for scope, _ in program.units:
        variables = [symbol for symbol in scope.symbols.values() if symbol.role == "variable"]
        if rows := sorted(row for symbol in variables if (row := _variable(symbol))):
            yield f"STORAGE MAP OF {scope.name}"
            yield from rows
    yield "LOAD MAP"
    pieces = [(PAGE_TABLE, ORIGIN - PAGE_TABLE, "page addresses")]
    pieces += [(area.address, area.size, area.name) for area in program.image.areas]
    pieces += [
        (items[0].address, items[-1].address - items[0].address, f"{scope.name} code")
        for scope, (items, _, _) in program.units
        if items
    ]
    pieces += [(span.start, len(span), "library: " + " ".join(names)) for names, span in program.image.routines]
    yield from (f"  {address:06X}  {size:7,} bytes  {name}" for address, size, name in sorted(pieces))
    yield f"  {program.image.end:06X}  is the end; the program starts at {program.start:06X}"


def _variable(symbol: Symbol) -> str | None:
    place = symbol.place or symbol.pointer
    if not place:
        return None
    shape = f"({','.join(bound.token.text for bound in symbol.bounds)})" if symbol.bounds else ""
    note = "address of the argument" if symbol.pointer else "copy of the argument" if symbol.dummy else ""
    if symbol.block is not None:
        note = f"COMMON /{symbol.block}/ + {place.offset}"
    return f"  {place.address:06X}  {symbol.name + shape:20} {symbol.type!s:11} {note}".rstrip()
