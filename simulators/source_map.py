"""What a compiler tells the debugger: which statement an address belongs to, and where each name is stored."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from simulators.machine import Machine, State


class Statement(NamedTuple):
    """An executable statement. Its code lies in one piece."""

    unit: str  # the program unit
    number: int  # as the listing numbers it, within its unit
    label: int | None
    line: int  # of its first card in `SourceMap.lines`, counted from 1
    text: str
    addresses: range


class Variable(NamedTuple):
    unit: str
    name: str
    type: str  # as declared, such as REAL*8
    address: int
    size: int  # of one element, in addresses
    bounds: tuple[int, ...] = ()  # empty for a scalar; the first subscript varies fastest


class SourceMap(ABC):
    lines: Sequence[str]  # the source, one card each
    statements: Sequence[Statement]  # in order of address

    def place(self, line: int) -> str:
        """Name one of `lines`, for messages."""
        return f"source line {line}"

    @abstractmethod
    def statement_at(self, address: int) -> Statement | None: ...

    @abstractmethod
    def current(self, machine: Machine) -> Statement | None:
        """Find the statement being executed; inside a library routine, the one that called it."""

    @abstractmethod
    def variables(self, machine: Machine, unit: str) -> list[Variable]:
        """List a unit's variables. A dummy array has the address and bounds of the latest call."""

    @abstractmethod
    def value(self, machine: Machine, variable: Variable, element: int = 0) -> bool | int | float | complex:
        """Read the value of an element, counted from 0 in storage order."""

    @abstractmethod
    def state(self) -> State:
        """Give the map as JSON data, for a saved state to hold."""
