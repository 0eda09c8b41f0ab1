"""Compile anyone's source, and run it."""

from __future__ import annotations

from collections.abc import Sequence

from simulators.catalog import Starter
from simulators.errors import InputError
from simulators.fortran.compiler import compile_source, map_of_generation_1
from simulators.fortran.link import program_map
from simulators.fortran.runtime.machine import FortranMachine
from simulators.fortran.runtime.operator import operator_for
from simulators.job import Job, SavedStart
from simulators.media.source import Source
from simulators.options import Option, Settings
from simulators.s360.startup import OPTIONS as MACHINE_OPTIONS

TAPE_UNITS = (1, 2, 3, 4)

OPTIONS = (
    Option("data", "The cards for the reader, unit 5.", "file", metavar="DECK"),
    *(Option(f"tape{unit}", f"Mount a file on unit {unit}, one record a line.", "file") for unit in TAPE_UNITS),
    Option("check_subscripts", "Stop at an element that is outside its array.", "flag"),
    *MACHINE_OPTIONS,
)


def start(sources: Sequence[Source], settings: Settings) -> Job:
    """Compile and load a source. A data deck takes the place of any data cards in the source's own job deck."""
    if len(sources) != 1:
        raise InputError("give one FORTRAN source, with its subprograms in it; data cards go after --data")
    program = compile_source(sources[0], settings["check_subscripts"])
    machine = FortranMachine(**{option.name: settings[option.name] for option in MACHINE_OPTIONS})
    program.load(machine)
    data: Source | None = settings["data"]
    data_name = _data_name(sources[0], data, bool(program.data))
    _load(machine, "reader", data_name, data.lines() if data else program.data)
    for unit in TAPE_UNITS:
        if tape := settings[f"tape{unit}"]:
            _load(machine, f"tape{unit}", tape.name, tape.lines())
    return Job(machine, operator_for(machine, program, data_name), source=program)


def resume(sources: Sequence[Source], settings: Settings, saved: SavedStart) -> Job:
    """Make a saved state's job."""
    machine = FortranMachine()
    machine.restore(saved.machine)
    data_name = _data_name(sources[0], settings["data"], bool(machine.cards))
    return saved_job(machine, saved, sources[0], data_name, settings["check_subscripts"])


def saved_job(
    machine: FortranMachine, saved: SavedStart, source: Source, data_name: str, check_subscripts: bool = False
) -> Job:
    """Give a machine, which is in the run's first state, its map and operator. Only version 1 needs the source."""
    if saved.source_map is None:
        found = map_of_generation_1(source, check_subscripts, machine)
    else:
        found = program_map.rebuild(saved.source_map)
    job = Job(machine, operator_for(machine, found, data_name), source=found)
    if found is None:
        job.caveat = (
            f"This release does not compile {source.name} to the code in the saved state, so FORTRAN's names and "
            "statements cannot be used. The machine is exact, and can be examined by address and run."
        )
    return job


def _data_name(source: Source, data: Source | None, has_cards: bool) -> str:
    """Name the reader's deck, for messages."""
    if data:
        return data.name
    return f"the data in {source.name}" if has_cards else "the reader (no --data given)"


def _load(machine: FortranMachine, device: str, name: str, lines: Sequence[str]) -> None:
    try:
        machine.load(device, [line.expandtabs() for line in lines])
    except InputError as error:
        raise InputError(f"{name}, {error}") from None


STARTER = Starter(
    OPTIONS,
    start,
    "s360",
    (".f", ".for", ".ftn", ".f66", ".f77"),
    r"^(?: {6,}|\t) *END *(?:\S{1,8} *)?$",
    precedence=2,
    compiles=True,
    resume=resume,
)
