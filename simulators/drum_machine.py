"""What the two drum machines have in common: a compiled CPU that holds its own stop, and a console beside it."""

from __future__ import annotations

from abc import abstractmethod
from typing import Protocol

from simulators.machine import Machine, Stop, bounded
from simulators.probe import Probe


class _Cpu(Protocol):
    @property
    def instructions(self) -> int: ...


class _Console(Protocol):
    def press(self, key: str) -> None: ...

    def switches(self) -> dict[str, str]: ...

    def set_switch(self, switch: str, position: str) -> None: ...


class DrumMachine(Machine):
    cycle_name = "word times"
    cpu: _Cpu
    _console: _Console

    def run(self, budget: int, probe: Probe | None = None) -> Stop:
        pause = self._execute(bounded(budget), probe)
        return self._stop() or Stop(pause, self.next_address)

    @abstractmethod
    def _execute(self, budget: int, probe: Probe | None) -> str:
        """Run the core, and give the cause of its pause, which a stop overrides."""

    @abstractmethod
    def _stop(self) -> Stop | None:
        """The stop that the machine stands at, if it does."""

    @property
    def instructions(self) -> int:
        return self.cpu.instructions

    def press(self, key: str) -> None:
        self._console.press(key)

    def switches(self) -> dict[str, str]:
        return self._console.switches()

    def set_switch(self, switch: str, position: str) -> None:
        self._console.set_switch(switch, position)
