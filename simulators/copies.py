"""A quick copy of a decimal machine, for a search that goes back to the same moment many thousand times."""

from __future__ import annotations

from typing import Any, Protocol

from simulators.machine import Machine


class Copy(Protocol):
    """It is never stored, and is only put back in the machine from which it was taken."""

    address_fields: tuple[range, ...]  # among the digits of an instruction

    def put_back(self, machine: Machine) -> None: ...

    def word(self, address: int) -> str:
        """Give a word as the machine's `examine` would have, with its digits first."""

    def differences(self, other: Any) -> list[int] | None:
        """List the addresses at which another copy differs; None if anything else does, but for cards already read."""

    def unnamed(self) -> set[int]:
        """Give the addresses of the words that are not zero, and that no word names."""
