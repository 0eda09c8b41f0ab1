"""Give everything its address, and make the image of storage.

Data comes first, then the code of each unit, then the library routines that are needed. An instruction whose
operand no base register reaches is preceded by a load from a table of all the pages, which needs no base itself.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from simulators.errors import InputError
from simulators.fortran.check.symbols import Globals, Scope
from simulators.fortran.library import module_for
from simulators.fortran.object_code import LINK, MAX_STORAGE, PAGE, Anchor, Area, Instruction, Place, Section, aligned
from simulators.s360.assembler import Module
from simulators.s360.operations import BY_MNEMONIC

PAGE_TABLE = 0xE00  # storage below this is the supervisor's
ORIGIN = PAGE

_PAGES = (ORIGIN - PAGE_TABLE) // 4
_LOAD = BY_MNEMONIC["L"].code


class Routine(NamedTuple):
    """An assembled module, as linked."""

    names: list[str]
    addresses: range


class Image(NamedTuple):
    content: bytes  # of storage from PAGE_TABLE on
    areas: list[Area]
    routines: list[Routine]

    @property
    def end(self) -> int:
        return PAGE_TABLE + len(self.content)


def link(scopes: Sequence[Scope], sections: Sequence[Section], shared: Globals, own: Sequence[Module]) -> Image:
    """Link the compiled units, the user's `own` assembled modules, and what they need of the library."""
    areas = [area for scope in scopes for area in (scope.data, scope.texts, scope.arrays) if area.size]
    areas += shared.blocks.values()
    address = ORIGIN
    for area in areas:
        area.address = aligned(address, 8)
        address = area.address + area.size
    for section in sections:
        address = place_code(section, aligned(address, 8))
    modules = {}
    for module in own:
        address = aligned(address, 8)
        modules[address] = module
        for entry, offset in module.entries.items():
            shared.entry(entry).address = address + offset
        address += max(1, len(module.code))
    for name, block in shared.blocks.items():  # which a module may refer to
        if shared.defined.get(name) == "COMMON":
            shared.entry(name).address = block.address
    modules |= _place_library(shared, address)
    end = max([address, *(start + len(module.code) for start, module in modules.items())])
    check_room(end, MAX_STORAGE, scopes)

    storage = bytearray(end)
    for page in range(-1, _PAGES - 1):
        _put_word(storage, PAGE_TABLE + 4 * (page % _PAGES), page * PAGE)
    for area in areas:
        _put_area(storage, area)
    for section in sections:
        start, code = section.items[0].address, code_of(section, PAGE_TABLE, page_below_zero=_PAGES - 1)
        storage[start : start + len(code)] = code
    for start, module in modules.items():
        _put_module(storage, start, module, shared)
    routines = [
        Routine(list(module.entries), range(start, start + len(module.code))) for start, module in modules.items()
    ]
    return Image(bytes(storage[PAGE_TABLE:]), areas, routines)


def check_room(needed: int, available: int, scopes: Sequence[Scope]) -> None:
    if needed <= available:
        return
    message = f"the program is too large for storage: it needs {needed:,} bytes, and there are {available:,}"
    if arrays := [symbol for scope in scopes for symbol in scope.symbols.values() if symbol.bounds and symbol.place]:
        largest = max(arrays, key=lambda symbol: symbol.size)
        sources, line = scopes[0].shared.faults, largest.token.line
        place = f"in {sources.place(line)}" if len(sources.files) > 1 else f"on line {line}"
        message += f". Its largest array is {largest.name}, {place}, with {largest.size:,} bytes"
    if needed <= MAX_STORAGE:
        message += ". Give a larger --storage"
    raise InputError(f"{scopes[0].shared.faults.name}: {message}")


def place_code(section: Section, start: int) -> int:
    """Give each instruction its address and base, and return the address after the last.

    A far instruction is longer, which may put a label out of another's reach; so go on until none is added.
    """
    referring = [
        (item, item.second)
        for item in section.items
        if isinstance(item, Instruction) and isinstance(item.second, Place) and item.second.anchor
    ]
    while True:
        address = start
        for item in section.items:
            item.address = address
            if isinstance(item, Instruction):
                address += 2 if isinstance(item.second, int) else 8 if item.far else 4
        bases = [(register, place.address) for register, place in section.bases.items()]
        referring = [(item, place) for item, place in referring if not item.far]
        for item, place in referring:
            target = place.address
            for register, base in bases:
                if 0 <= target - base < PAGE:
                    item.base = register
                    break
            else:
                item.far = True
        if not any(item.far for item, _ in referring):
            return address


def _place_library(shared: Globals, address: int) -> dict[int, Module]:
    modules: dict[int, Module] = {}
    wanted = [name for name in shared.references if name not in shared.defined]
    for name in wanted:
        if shared.entry(name).address:
            continue
        module = module_for(name)
        assert module
        address = aligned(address, 8)
        modules[address] = module
        for entry, offset in module.entries.items():
            if entry not in shared.defined:
                shared.entry(entry).address = address + offset
        wanted += module.externals.values()
        address += len(module.code)
    return modules


def _put_word(storage: bytearray, address: int, value: int) -> None:
    storage[address : address + 4] = (value % 2**32).to_bytes(4, "big")


def _put_area(storage: bytearray, area: Area) -> None:
    for offset, data in area.contents:
        storage[area.address + offset : area.address + offset + len(data)] = data
    for offset, place in area.addresses:
        _put_word(storage, area.address + offset, place.address)


def _put_module(storage: bytearray, start: int, module: Module, shared: Globals) -> None:
    storage[start : start + len(module.code)] = module.code
    origins = dict.fromkeys(module.relocations, start)
    origins |= {offset: shared.entry(name).address for offset, name in module.externals.items()}
    for offset, origin in origins.items():
        _put_word(storage, start + offset, origin + int.from_bytes(module.code[offset : offset + 4], "big"))


def code_of(section: Section, page_table: int, page_below_zero: int = -1) -> bytes:
    """Encode a section that has been placed.

    A base register points before its array, and so may point below address 0. `page_below_zero` is the entry of the
    table for that page; the first release had none, and took the word before the table.
    """
    bases = {register: place.address for register, place in section.bases.items()}
    instructions = [item for item in section.items if not isinstance(item, Anchor)]
    return bytes(byte for each in instructions for byte in _encode(each, bases, page_table, page_below_zero))


def _encode(instruction: Instruction, bases: dict[int, int], page_table: int, page_below_zero: int) -> Iterator[int]:
    first, second = instruction.first, instruction.second
    code = BY_MNEMONIC[instruction.mnemonic].code
    if isinstance(second, int):
        yield from (code, first << 4 | second)
    elif not second.anchor:
        yield from _with_address(code, first, 0, second.register, second.offset)
    elif instruction.far:
        page, displacement = divmod(second.address, PAGE)
        yield from _with_address(_LOAD, LINK, 0, 0, page_table + 4 * (page if page >= 0 else page_below_zero))
        yield from _with_address(code, first, second.register, LINK, displacement)
    else:
        base = instruction.base
        yield from _with_address(code, first, second.register, base, second.address - bases[base])


def _with_address(code: int, first: int, index: int, base: int, displacement: int) -> tuple[int, int, int, int]:
    assert 0 <= displacement < PAGE
    return code, first << 4 | index, base << 4 | displacement >> 8, displacement & 0xFF
