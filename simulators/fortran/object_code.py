"""Code and data whose addresses the linker has yet to settle."""

from __future__ import annotations

from typing import NamedTuple

PAGE = 4096  # the reach of a base register
MAX_STORAGE = 256 * 1024

# General registers. Expressions are worked out in 2 to 7, and 8 to 11 are further bases where a unit needs them.
ARGUMENTS, CODE_BASE, SAVE_AREA, LINK, ENTRY = 1, 12, 13, 14, 15
WORK_REGISTERS = range(2, 8)
SPARE_BASES = range(8, 12)


def aligned(address: int, boundary: int) -> int:
    return -(-address // boundary) * boundary


class Anchor:
    """Something that will have an address: a point in the code, an external name, or an area."""

    __slots__ = ("address", "name")

    def __init__(self, name: str = "") -> None:
        self.name = name
        self.address = 0


class Place(NamedTuple):
    """An anchor's address, plus an offset, plus the content of a register unless that is 0."""

    anchor: Anchor | None
    offset: int = 0
    register: int = 0

    def plus(self, offset: int) -> Place:
        return Place(self.anchor, self.offset + offset, self.register)

    @property
    def address(self) -> int:
        """Known after linking."""
        return self.offset + (self.anchor.address if self.anchor else 0)


class Area(Anchor):
    """A piece of storage for data. It starts on a doubleword boundary."""

    __slots__ = ("_pool", "addresses", "contents", "size")

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.size = 0
        self.contents: list[tuple[int, bytes]] = []  # initial values, by offset
        self.addresses: list[tuple[int, Place]] = []  # address constants, by offset
        self._pool: dict[bytes | Place, Place] = {}

    def reserve(self, size: int, boundary: int = 4) -> Place:
        offset = aligned(self.size, boundary)
        self.size = offset + size
        return Place(self, offset)

    def store(self, data: bytes, boundary: int = 8) -> Place:
        place = self.reserve(len(data), boundary)
        self.contents.append((place.offset, data))
        return place

    def constant(self, data: bytes) -> Place:
        """A number, shared by all its uses."""
        if data not in self._pool:
            self._pool[data] = self.store(data, min(len(data), 8))
        return self._pool[data]

    def address_list(self, targets: list[Place]) -> Place:
        place = self.reserve(4 * len(targets))
        self.addresses += [(place.offset + 4 * at, target) for at, target in enumerate(targets)]
        return place

    def address_constant(self, target: Place) -> Place:
        if target not in self._pool:
            self._pool[target] = self.address_list([target])
        return self._pool[target]


class Instruction:
    """One generated instruction. The second operand is a register or a place."""

    __slots__ = ("address", "base", "far", "first", "mnemonic", "second")

    def __init__(self, mnemonic: str, first: int, second: int | Place, far: bool = False) -> None:
        self.mnemonic = mnemonic
        self.first = first
        self.second = second
        self.far = far  # no base register reaches the place, so its page is loaded first
        self.base = 0
        self.address = 0


class Span(NamedTuple):
    """The code of one statement, which is numbered from 1 within its unit."""

    number: int
    start: Anchor
    end: Anchor


class Section(NamedTuple):
    """The code of one program unit."""

    items: list[Instruction | Anchor]  # the first and the last are anchors
    bases: dict[int, Place]  # what each base register holds
    spans: list[Span]
