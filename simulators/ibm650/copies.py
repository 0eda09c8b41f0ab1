"""A quick copy of a 650. A saved state is as slow to restore as a small program is to run."""

from __future__ import annotations

from operator import attrgetter

from simulators.ibm650.addresses import BAND, SWITCHES
from simulators.ibm650.disassembler import fields
from simulators.ibm650.machine import Ibm650
from simulators.ibm650.operations import CONTROL_UNIT
from simulators.ibm650.state import PLAIN
from simulators.ibm650.words import MAGNITUDE, format_word
from simulators.machine import Machine

_FIELDS = {part: tuple(names) for part, names in PLAIN.items()}
_FIELDS["cpu"] += ("stop", "distributor", "invalid_word", "panel")
# The first name is repeated, since a getter of one name gives no tuple.
_GETTERS = {part: attrgetter(*names, names[0]) for part, names in _FIELDS.items()}
_WORD_BYTES = 8


def copy_of(machine: Machine) -> Copy650 | None:
    """Copy a 650, unless it has tapes or disks."""
    assert isinstance(machine, Ibm650)
    return Copy650(machine) if machine.switches()[CONTROL_UNIT] == "off" else None


class Copy650:
    address_fields: tuple[range, ...] = (range(2, 6), range(6, 10))

    def __init__(self, machine: Ibm650) -> None:
        cpu = machine.cpu
        self._fields = [getter(getattr(cpu, part, cpu)) for part, getter in _GETTERS.items()]
        self._index, self._switches = list(cpu.index), machine.switches()
        self._cards, self._read = list(cpu.reader.cards), machine.cards_read
        self._punched, self._listed = list(cpu.punch.cards), list(cpu.punch.listing)
        self._drum = machine.storage[0]
        storage = _bytes_of(machine)
        firsts = [first for part in machine.storage for first in part[::BAND]]
        self._bands = {first: storage[first * _WORD_BYTES : (first + BAND) * _WORD_BYTES] for first in firsts}

    def put_back(self, machine: Machine) -> None:
        assert isinstance(machine, Ibm650)
        cpu = machine.cpu
        for switch, _ in machine.switches().items() - self._switches.items():
            machine.set_switch(switch, self._switches[switch])
        for (part, names), values in zip(_FIELDS.items(), self._fields, strict=True):
            owner = getattr(cpu, part, cpu)
            for name, value in zip(names, values, strict=False):
                setattr(owner, name, value)
        for register, value in enumerate(self._index):
            cpu.index[register] = value
        cpu.reader.cards = list(self._cards)
        cpu.punch.cards, cpu.punch.listing = list(self._punched), list(self._listed)
        storage, now = cpu.storage, _bytes_of(machine)
        for first, band in self._bands.items():
            if not now.startswith(band, first * _WORD_BYTES):
                for address, word in enumerate(memoryview(band).cast("q"), first):
                    storage[address] = word

    def word(self, address: int) -> str:
        return format_word(self._word(address))

    def differences(self, other: Copy650) -> list[int] | None:
        if self._all_but_storage() != other._all_but_storage():
            return None
        return [
            address
            for first, band in self._bands.items()
            if band != other._bands[first]
            for address in range(first, first + len(band) // _WORD_BYTES)
            if self._word(address) != other._word(address)
        ]

    def unnamed(self) -> set[int]:
        words = {address: word for address in self._drum if (word := self._word(address) & MAGNITUDE)}
        named = (address for word in words.values() for address in fields(word)[1:] if address < SWITCHES)
        return words.keys() - {address % len(self._drum) for address in named}  # an index register's tag is dropped

    def _word(self, address: int) -> int:
        return memoryview(self._bands[address - address % BAND]).cast("q")[address % BAND]

    def _all_but_storage(self) -> tuple[object, ...]:
        return self._fields, self._index, self._switches, self._punched, self._cards[self._read :]


def _bytes_of(machine: Ibm650) -> bytes:
    return memoryview(machine.cpu.storage).tobytes()
