"""The layout of storage in saved states of version 1, which hold a program's image and source but not its map.

This layout is part of that format, so it never follows a change to the linker's. It needs nothing from the library,
whose routines lie above all that a map describes.
"""

from __future__ import annotations

from collections.abc import Sequence

from simulators.fortran.check.symbols import Globals
from simulators.fortran.link.linker import code_of, place_code
from simulators.fortran.link.program import CompiledUnit
from simulators.fortran.object_code import Area, aligned
from simulators.s360.machine import S360

_PAGE_TABLE = 0xE00
_ORIGIN = 0x1000
_BOUNDARY = 8


def lay_out_as_in(machine: S360, units: Sequence[CompiledUnit], shared: Globals) -> bool:
    """Give the units their addresses, and say whether a machine's storage holds their code and addresses there."""
    areas = [area for scope, _ in units for area in (scope.data, scope.texts, scope.arrays) if area.size]
    areas += shared.blocks.values()
    sections = [unit.section for unit in units if unit.section.items]
    address = _ORIGIN
    for area in areas:
        area.address = aligned(address, _BOUNDARY)
        address = area.address + area.size
    for section in sections:
        address = place_code(section, aligned(address, _BOUNDARY))
    if address > machine.storage[-1].stop:
        return False
    pieces = [(section.items[0].address, code_of(section, _PAGE_TABLE)) for section in sections]
    pieces += [piece for area in areas for piece in _address_constants(area, shared)]
    return all(machine.read(start, len(content)) == content for start, content in pieces)


def _address_constants(area: Area, shared: Globals) -> list[tuple[int, bytes]]:
    """List the words of an area that hold addresses, but for those of library routines."""
    library = {anchor for name, anchor in shared.entries.items() if name not in shared.defined}
    return [
        (area.address + offset, (place.address % 2**32).to_bytes(4, "big"))
        for offset, place in area.addresses
        if place.anchor not in library
    ]
