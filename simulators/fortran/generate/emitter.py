"""The code of a unit as it is being generated, with its constants and temporaries."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from simulators.fortran.calls import Call
from simulators.fortran.check.symbols import Scope
from simulators.fortran.object_code import PAGE, WORK_REGISTERS, Anchor, Instruction, Place, Span
from simulators.fortran.parse.datatypes import BYTE, DOUBLE, HALFWORD, REAL, Constant, Type

# Masks of BC. After a test or an arithmetic result, LOW is negative, EQUAL zero and HIGH positive.
EQUAL, LOW, HIGH, ALWAYS = 8, 4, 2, 15

_SUFFIXES = {REAL: "E", DOUBLE: "D", HALFWORD: "H"}


class Free(NamedTuple):
    """The first general and floating registers not in use. A result goes to the one that suits its type."""

    general: int
    floating: int

    def register(self, type: Type) -> int:
        return self.floating if type.floating else self.general

    def after(self, type: Type) -> Free:
        if type.floating:
            return Free(self.general, self.floating + (4 if type.kind == "COMPLEX" else 2))
        return Free(self.general + 1, self.floating)

    @property
    def exhausted(self) -> bool:
        return self.general not in WORK_REGISTERS or self.floating > 6


ALL_FREE = Free(WORK_REGISTERS[0], 0)


class Emitter:
    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.data = scope.data
        self.items: list[Instruction | Anchor] = []
        self.spans: list[Span] = []
        self._temporaries: dict[int, list[Place]] = {8: [], 16: []}
        self._in_use = {8: 0, 16: 0}
        self._scratch: dict[bytes, Place] = {}

    def emit(self, mnemonic: str, first: int, second: int | Place) -> None:
        self.items.append(Instruction(mnemonic, first, second))

    def operate(self, stem: str, type: Type, register: int, operand: int | Place) -> None:
        """The instruction that suits a type and an operand: for the stem A, one of A, AR, AE, AER, AD and ADR."""
        self.emit(stem + _SUFFIXES.get(type, "") + ("R" if isinstance(operand, int) else ""), register, operand)

    def load(self, type: Type, register: int, operand: int | Place) -> None:
        if type == BYTE:
            self.emit("SR", 0, 0)  # the register itself may hold the index
            self.emit("IC", 0, operand)
            self.emit("LR", register, 0)
        elif type.kind == "COMPLEX":
            self.operate_on_parts("L", type, operand)
        elif operand != register:
            self.operate("L", type, register, operand)

    def store(self, type: Type, register: int, place: Place) -> None:
        if type == BYTE:
            self.emit("STC", register, place)
        elif type.kind == "COMPLEX":
            self.operate_on_parts("ST", type, place)
        else:
            self.operate("ST", type, register, place)

    def operate_on_parts(self, stem: str, type: Type, place: int | Place) -> None:
        """Emit an operation on both parts of a complex number.

        A complex number is always in floating registers 0 and 2.
        """
        assert isinstance(place, Place)
        self.operate(stem, type.part, 0, place)
        self.operate(stem, type.part, 2, place.plus(type.part.size))

    def load_integer(self, register: int, number: int) -> None:
        if 0 <= number < PAGE:
            self.emit("LA", register, Place(None, number))
        else:
            self.emit("L", register, self.integer(number))

    def shift(self, mnemonic: str, register: int, places: int) -> None:
        self.emit(mnemonic, register, Place(None, places))

    def supervisor_call(self, call: Call) -> None:
        self.emit("SVC", *divmod(call, 16))

    def load_address(self, register: int, place: Place) -> None:
        """Load an address from an address constant, which needs no base for a text that is far away."""
        self.emit("L", register, self.data.address_constant(place))

    # Branches

    def mark(self, label: Anchor) -> None:
        self.items.append(label)

    def branch(self, mask: int, label: Anchor) -> None:
        self.emit("BC", mask, Place(label))

    @contextmanager
    def skipped_if(self, mask: int) -> Iterator[None]:
        label = Anchor()
        self.branch(mask, label)
        yield
        self.mark(label)

    @contextmanager
    def statement(self, number: int) -> Iterator[None]:
        span = Span(number, Anchor(), Anchor())
        self.mark(span.start)
        self._in_use = {8: 0, 16: 0}
        yield
        self.mark(span.end)
        self.spans.append(span)

    @contextmanager
    def diverted(self) -> Iterator[list[Instruction | Anchor]]:
        """Collect code that is to go somewhere else."""
        kept, self.items = self.items, []
        yield self.items
        self.items = kept

    # Storage

    def integer(self, number: int) -> Place:
        return self.data.constant(Constant.of_integer(number).data)

    def hexadecimal(self, digits: str) -> Place:
        return self.data.constant(bytes.fromhex(digits))

    def scratch(self, digits: str) -> Place:
        """A doubleword of which a conversion overwrites one half."""
        data = bytes.fromhex(digits)
        if data not in self._scratch:
            self._scratch[data] = self.data.store(data)
        return self._scratch[data]

    def temporary(self, type: Type) -> Place:
        """Room for a value until the statement ends."""
        size = max(8, type.size)
        pool = self._temporaries[size]
        if self._in_use[size] == len(pool):
            pool.append(self.data.reserve(size, 8))
        self._in_use[size] += 1
        return pool[self._in_use[size] - 1]

    def retire_temporaries(self) -> None:
        """Keep the present temporaries from being used again.

        Those of a statement function are in use along with those of the statement that calls it.
        """
        self._temporaries = {8: [], 16: []}
        self._in_use = {8: 0, 16: 0}
