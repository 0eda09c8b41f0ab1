"""Find a machine's parts by name. They are imported on demand, so that a command pays only for its own machine."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from simulators.errors import InputError
from simulators.job import Job
from simulators.machine import Machine
from simulators.media.source import Source
from simulators.options import Option, Settings


class Starter(NamedTuple):
    """How anyone's decks, tapes or source become a job. A package offers one as `startup.STARTER`."""

    options: tuple[Option, ...]
    start: Callable[[Sequence[Source], Settings], Job]


class Assembly(NamedTuple):
    """What a package's `assembler.assemble(source)` returns."""

    medium: str  # the text of a deck or tape that the machine's starter loads
    listing: str
    symbols: dict[str, int]


def packages_with(module: str) -> list[str]:
    """The names of the packages that have a `machine`, a `startup` or an `assembler`."""
    return sorted(path.parent.name for path in Path(__file__).parent.glob(f"*/{module}.py"))


def new_machine(name: str) -> Machine:
    """A machine as at power-on. A package offers its class as `machine.MACHINE`."""
    machine: Machine = _module(name, "machine").MACHINE()
    return machine


def starter(name: str) -> Starter:
    found: Starter = _module(name, "startup").STARTER
    return found


def assemble(name: str, source: Source) -> Assembly:
    assembly: Assembly = _module(name, "assembler").assemble(source)
    return assembly


def _module(package: str, module: str) -> ModuleType:
    if package not in packages_with(module):
        raise InputError(f"unknown machine {package!r}; choose from {', '.join(packages_with(module))}")
    return import_module(f"simulators.{package}.{module}")
