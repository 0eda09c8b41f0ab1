"""Compile anyone's source, and run it."""

from __future__ import annotations

from collections.abc import Sequence
from unicodedata import normalize

from simulators.catalog import Starter
from simulators.errors import InputError
from simulators.fortran.compiler import compile_source
from simulators.fortran.runtime.machine import FortranMachine
from simulators.fortran.runtime.operator import operator_for
from simulators.job import Job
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
    """A data deck takes the place of any data cards in the source's own job deck."""
    if len(sources) != 1:
        raise InputError("give one FORTRAN source, with its subprograms in it; data cards go after --data")
    program = compile_source(sources[0], settings["check_subscripts"])
    machine = FortranMachine(**{option.name: settings[option.name] for option in MACHINE_OPTIONS})
    program.load(machine)
    data: Source | None = settings["data"]
    data_name = data.name if data else f"the data in {program.name}" if program.data else "the reader (no --data given)"
    _load(machine, "reader", data_name, data.lines() if data else program.data)
    for unit in TAPE_UNITS:
        if tape := settings[f"tape{unit}"]:
            _load(machine, f"tape{unit}", tape.name, tape.lines())
    return Job(machine, operator_for(machine, program, data_name), source=program)


def _load(machine: FortranMachine, device: str, name: str, lines: Sequence[str]) -> None:
    try:
        machine.load(device, [normalize("NFC", line).expandtabs() for line in lines])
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
)
