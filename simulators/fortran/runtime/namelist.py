"""NAMELIST input and output. IBM's was not observed: the rules are recalled, and the field widths are our own."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable, Iterator
from math import prod
from typing import Final, NamedTuple

from simulators.errors import InputError
from simulators.fortran.calls import Item
from simulators.fortran.runtime.reading import read_field
from simulators.fortran.runtime.writing import write_field
from simulators.media import ebcdic
from simulators.s360.machine import S360

_MAX_DIMENSIONS: Final = 7
_FIELDS: Final = {  # the descriptor, width and decimals for each part of a value
    Item.LOGICAL_1: ("L", 1, 0),
    Item.LOGICAL_4: ("L", 1, 0),
    Item.INTEGER_2: ("I", 6, 0),
    Item.INTEGER_4: ("I", 11, 0),
    Item.REAL_4: ("G", 14, 7),
    Item.REAL_8: ("G", 23, 16),
    Item.COMPLEX_8: ("G", 14, 7),
    Item.COMPLEX_16: ("G", 23, 16),
}

_WRITTEN: Final = re.compile(r"(?<=[ ,])(?:[^,=]*=)?\(?([^,()=]+)")
_SEPARATORS: Final = re.compile("[ ,]*")
_END: Final = re.compile(r"[&$]END\b", re.IGNORECASE)
_TARGET: Final = re.compile(r"([A-Z$][A-Z0-9$]*) *(?:\(((?: *[0-9]{1,9} *,)* *[0-9]{1,9} *)\))? *=", re.IGNORECASE)
_REPEAT: Final = re.compile(r"(0*[1-9][0-9]{0,6})\*")
_QUOTED: Final = re.compile("'((?:[^']|'')+)'")
_COUNTED: Final = re.compile("(0*[1-9][0-9]{0,2})[Hh]")
_INTEGER: Final = "[+-]?[0-9]{1,99}"
_REAL: Final = r"[+-]?(?:[0-9]{1,99}(?:\.[0-9]{0,99})?|\.[0-9]{1,99})(?:[ED][+-]?[0-9]{1,3})?"
_CONSTANTS: Final = {
    "LOGICAL": r"(\.TRUE\.|\.FALSE\.|T|F)",
    "INTEGER": f"({_INTEGER})",
    "REAL": f"({_REAL})",
    "COMPLEX": rf"\( *({_REAL}) *, *({_REAL}) *\)",
}


class NamelistError(Exception):
    """A fault in the data, at a column of the record last read."""

    def __init__(self, column: int, cause: str) -> None:
        super().__init__(cause)
        self.column = column


class Member(NamedTuple):
    name: str
    address: int
    item: Item
    extents: list[int]

    @property
    def kind(self) -> str:
        return self.item.name.partition("_")[0]

    @property
    def addresses(self) -> range:
        return range(self.address, self.address + prod(self.extents) * self.item.size, self.item.size)

    @property
    def part_size(self) -> int:
        return self.item.size // 2 if self.kind == "COMPLEX" else self.item.size


class Namelist:
    """A group of variables, as the table that `calls.py` describes has them."""

    def __init__(self, machine: S360, address: int) -> None:
        self.machine = machine
        self.name = self._name_at(address)
        self.members: dict[str, Member] = {}
        self._written: deque[tuple[Member, int]] = deque()  # the parts of values that `fields_in` has still to place
        address += 8
        while name := self._name_at(address):
            start, item, dimensions = self._words(address + 8, 3)
            if item not in _FIELDS or dimensions > _MAX_DIMENSIONS:
                raise InputError("the table of a NAMELIST has been overwritten")
            self.members[name] = Member(name, start, Item(item), self._words(address + 20, dimensions))
            machine.read(self.members[name].addresses.stop - 1, 1)  # refuses an array that ends beyond storage
            address += 20 + 4 * dimensions

    def _name_at(self, address: int) -> str:
        return ebcdic.decode(self.machine.read(address, 8)).rstrip(" \0")

    def _words(self, address: int, count: int) -> list[int]:
        return [int.from_bytes(self.machine.read(address + 4 * at, 4)) for at in range(count)]

    # Output

    def records(self, width: int) -> Iterator[str]:
        """Write the group as records that the same NAMELIST can read back."""
        yield f" &{self.name}"
        record = ""
        for member in self.members.values():
            for address in member.addresses:
                field = (f"{member.name}=" if address == member.address else "") + self._field(member, address)
                if len(record) + len(field) + 2 > width:
                    yield f" {record}"
                    record = ""
                record += f"{field},"
                self._written += [(member, at) for at in range(address, address + member.item.size, member.part_size)]
        yield f" {record[:-1]}"
        yield " &END"

    def fields_in(self, record: str) -> Iterator[tuple[str, int, int, int, int]]:
        """Give the descriptor, column, width, address and size of each value in the record that was last made."""
        for found in _WRITTEN.finditer(record) if self._written else ():
            member, address = self._written.popleft()
            yield _FIELDS[member.item][0], found.start(1), len(found[1]), address, member.part_size

    def _field(self, member: Member, address: int) -> str:
        size = member.part_size
        parts = [
            # A blank would part the exponent from its number when the record is read.
            re.sub("(?<=[ED]) ", "+", write_field(*_FIELDS[member.item], 0, self.machine.read(at, size)))
            for at in range(address, address + member.item.size, size)
        ]
        return f"({','.join(parts)})" if member.kind == "COMPLEX" else parts[0]

    # Input

    def read(self, next_record: Callable[[], str], took: Callable[[str, int, str, int, int], None]) -> None:
        """Read the group's values. Records are passed over until one starts the group. Column 1 of each is ignored.

        `took` is given the descriptor, column, text, address and size of each value that is stored.
        """
        heading = re.compile(rf". *[&$]{re.escape(self.name)}(?![^ ,])", re.IGNORECASE)
        while not (start := heading.match(record := next_record())):
            pass
        column = start.end()
        member: Member | None = None
        unfilled = range(0)
        while True:
            separators = _SEPARATORS.match(record, column)
            column = separators.end() if separators else column
            if column >= len(record):
                record, column = next_record(), 1
            elif _END.match(record, column):
                return
            elif target := _TARGET.match(record, column):
                member, unfilled = self._target(target)
                column = target.end()
            elif member is None:
                raise NamelistError(column + 1, "expected a name and '=', or &END")
            else:
                data, times, end = _constant(member, record, column)
                count = times * len(data) // member.item.size
                if count > len(unfilled):
                    raise NamelistError(column + 1, f"there are more values than {member.name} has room for")
                self.machine.write(unfilled.start, data * times)
                for at in range(unfilled.start, unfilled.start + len(data) * times, member.part_size):
                    took(_FIELDS[member.item][0], column, record[column:end], at, member.part_size)
                unfilled, column = unfilled[count:], end

    def _target(self, target: re.Match[str]) -> tuple[Member, range]:
        """The variable, and the addresses from the element named to the last."""
        member = self.members.get(target[1].upper())
        if member is None:
            raise NamelistError(target.start() + 1, f"{target[1][:40]} is not in the NAMELIST {self.name}")
        if not target[2]:
            return member, member.addresses
        subscripts = [int(text) - 1 for text in target[2].split(",")]
        within = (0 <= subscript < extent for subscript, extent in zip(subscripts, member.extents, strict=True))
        if len(subscripts) != len(member.extents) or not all(within):
            raise NamelistError(target.start(2) + 1, f"{member.name} has no such element")
        first = sum(subscript * prod(member.extents[:at]) for at, subscript in enumerate(subscripts))
        return member, member.addresses[first:]


def _constant(member: Member, record: str, column: int) -> tuple[bytes, int, int]:
    """The bytes of whole elements, how often they are repeated, and where the constant ends."""
    times, size = 1, member.item.size
    if repeat := _REPEAT.match(record, column):
        times, column = int(repeat[1]), repeat.end()
    if quoted := _QUOTED.match(record, column):
        text, end = quoted[1].replace("''", "'"), quoted.end()
    elif counted := _COUNTED.match(record, column):
        end = counted.end() + int(counted[1])
        text = record[counted.end() : end].ljust(int(counted[1]))
    elif number := re.compile(_CONSTANTS[member.kind] + "(?![^ ,&$])", re.IGNORECASE).match(record, column):
        code = _FIELDS[member.item][0]
        parts = [read_field(code, 0, 0, part, member.part_size)[0] for part in number.groups()]
        return b"".join(parts), times, number.end()
    else:
        raise NamelistError(column + 1, f"expected a constant for {member.name}, which is {member.kind}")
    return ebcdic.encode(text + " " * (-len(text) % size)), times, end
