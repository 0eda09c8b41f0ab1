"""Find a machine's parts by name. They are imported on demand, so that a command pays only for its own machine."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, NamedTuple

from simulators.copies import Copy
from simulators.errors import InputError
from simulators.job import Job, SavedStart
from simulators.machine import Machine
from simulators.media.forms import MediaForms
from simulators.media.source import Source
from simulators.options import Option, Settings

if TYPE_CHECKING:
    from simulators.procedures.procedure import Procedure

_PROCEDURE_OPTIONS = (
    Option("procedure", "Follow an operator's procedure.", "file-in-folder", metavar="FILE"),
    Option("software", "Your copy of the software that the system or procedure loads.", "folder", metavar="DIR"),
    Option("data", "The data for the program to read.", "file", metavar="DECK"),
    Option("start", "Once the program has loaded, start it here.", metavar="ADDRESS"),
)


class Starter(NamedTuple):
    """How anyone's decks, tapes or source become a job. A package offers one as `startup.STARTER`."""

    options: tuple[Option, ...]
    start: Callable[[Sequence[Source], Settings], Job]
    machine: str  # that runs the job
    suffixes: tuple[str, ...] = ()  # of the names of its files
    telltale: str = ""  # a regular expression for a line that its files have
    precedence: int = 0  # where a file has the lines of several starters, the highest takes it
    compiles: bool = False  # its files are source, and its messages explain best what is wrong with a file
    # The stops at which a program on a blank machine has simply finished, or waits for someone. Any other is a fault.
    ordinary_stops: tuple[str, ...] = ()
    # Makes a saved state's job, where `start` would depend on the release's own files or compiler.
    resume: Callable[[Sequence[Source], Settings, SavedStart], Job] | None = None
    # Rules out a change of one character without compiling; see the FORTRAN starter's for its arguments.
    is_hopeless: Callable[[Sequence[str], int, int, str, bool], bool] | None = None
    # Settings that programs often need, for `exhibit new` to try. `data_as` names another option to take the data.
    usual_changes: tuple[Mapping[str, object], ...] = ()
    # Lets `mend` start its trials from checkpoints. It gives None for a machine that it cannot copy.
    copy: Callable[[Machine], Copy | None] | None = None


class Assembly(NamedTuple):
    """What a package's `assembler.assemble(source)` returns."""

    medium: str  # the text of a deck or tape that the machine's starter loads
    listing: str
    symbols: dict[str, int]
    notes: tuple[str, ...] = ()  # on what is allowed, but is seldom meant


def packages_with(module: str) -> list[str]:
    """Name the packages that have a module, such as `machine`, `startup` or `assembler`."""
    return sorted(path.parent.name for path in Path(__file__).parent.glob(f"*/{module}.py"))


def new_machine(name: str) -> Machine:
    """A machine as at power-on. A package offers its class as `machine.MACHINE`."""
    machine: Machine = _module(name, "machine").MACHINE()
    return machine


def starter(name: str) -> Starter:
    """Give a package's starter. That of a machine gains the options for procedures."""
    found: Starter = _module(name, "startup").STARTER
    if found.compiles:
        return found
    offered = list(_PROCEDURE_OPTIONS)
    if systems := tuple(systems_of(name)):
        offered.insert(0, Option("system", "Work a historical system on the source.", choices=systems))
    added = tuple(option for option in offered if option.name not in (own.name for own in found.options))

    def start(sources: Sequence[Source], settings: Settings, saved: SavedStart | None = None) -> Job:
        as_usual = partial(_as_usual, found, saved)
        given = {option.name for option in added if settings.get(option.name) is not None}
        if given - {"data"}:
            return _start_by_procedure(name, found._replace(start=as_usual), sources, settings)
        return as_usual([*sources, settings["data"]] if given else sources, settings)

    return found._replace(options=found.options + added, start=start, resume=start)


def start_by(
    procedure: Procedure, name: str, sources: Sequence[Source], settings: Settings, saved: SavedStart | None = None
) -> Job:
    """Start any starter's job by a procedure that has been read. `settings["procedure"]` is the folder of its files."""
    found: Starter = _module(name, "startup").STARTER
    own = found._replace(start=partial(_as_usual, found, saved))
    return _start_by_procedure(name, own, sources, {"software": None, "start": None, **settings}, procedure)


def _as_usual(found: Starter, saved: SavedStart | None, sources: Sequence[Source], settings: Settings) -> Job:
    return found.resume(sources, settings, saved) if saved and found.resume else found.start(sources, settings)


def _start_by_procedure(
    name: str, own: Starter, sources: Sequence[Source], settings: Settings, procedure: Procedure | None = None
) -> Job:
    from simulators.procedures.starting import MachineParts, start
    from simulators.procedures.support import ProcedureSupport

    support = ProcedureSupport()
    if name in packages_with("procedure_support"):
        support = _module(name, "procedure_support").SUPPORT
    forms = media_forms(own.machine)
    parts = MachineParts(own.options, own.start, partial(new_machine, own.machine), forms, support, systems_of(name))
    return start(parts, sources, settings, procedure)


def starter_for(source: Source, machine: str | None = None) -> str:
    """Name the starter that takes a file, by the file's name or else by its lines."""
    starters = {name: starter(name) for name in packages_with("startup")}
    offered = [name for name, each in starters.items() if machine in (None, each.machine)]
    if machine and len(offered) < 2:
        return machine
    if fitting := _fitting_starters(source, offered):
        return max(fitting, key=lambda name: starters[name].precedence)
    if machine:
        return max(offered, key=lambda name: starters[name].compiles)
    raise InputError(f"{source.name}: cannot tell which machine this file is for; give --machine")


def is_program(source: Source, machine: str) -> bool:
    """Say whether a file looks like a program for a machine, in source or otherwise, and not like data."""
    offered = [name for name in packages_with("startup") if starter(name).machine == machine]
    return bool(_fitting_starters(source, offered)) or source.name.lower().endswith(".asm")


def _fitting_starters(source: Source, offered: Sequence[str]) -> list[str]:
    fitting = [name for name in packages_with("startup") if source.name.lower().endswith(starter(name).suffixes)]
    if not fitting:
        text = re.sub("(?m)^ *#.*", "", source.text())
        fitting = [name for name in offered if re.search(starter(name).telltale or "(?!)", text, re.I | re.M)]
    return [name for name in fitting if name in offered]


def starter_by_options(options: Mapping[str, object], machine: str | None) -> str | None:
    """Name the starter that has the system asked for, if one is. A system's source need not look like a deck."""
    having = [name for name in packages_with("startup") if options.get("system") in systems_of(name)]
    return machine if machine and having else next(iter(having), None)


def systems_of(name: str) -> dict[str, Path]:
    """Give the procedures that a package has under `systems/`, by their names."""
    return {path.stem: path for path in sorted(Path(__file__).parent.glob(f"{name}/systems/*.toml"))}


@cache
def media_forms(machine: str) -> MediaForms:
    forms: MediaForms = _module(machine, "media").FORMS
    return forms


def assemble(name: str, source: Source) -> Assembly:
    assembly: Assembly = _module(name, "assembler").assemble(source)
    return assembly


def _module(package: str, module: str) -> ModuleType:
    if package not in packages_with(module):
        raise InputError(f"unknown machine {package!r}; choose from {', '.join(packages_with(module))}")
    return import_module(f"simulators.{package}.{module}")
