"""Compile anyone's source, and run it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from simulators.catalog import Starter
from simulators.errors import InputError
from simulators.fortran.compiler import compile_files, map_of_generation_1
from simulators.fortran.decks.libraries import FORTRAN_SUFFIXES, read_library
from simulators.fortran.devices import DECK, DISK, PRINTER, PUNCH, READER, READER_UNIT, REELS, TAPE, UNITS
from simulators.fortran.link import program_map
from simulators.fortran.link.program import Program
from simulators.fortran.parse.screening import is_hopeless
from simulators.fortran.runtime.machine import FortranMachine
from simulators.fortran.runtime.operator import operator_for
from simulators.fortran.runtime.units import DELIMITER
from simulators.job import Job, SavedStart
from simulators.media.source import Source
from simulators.options import Option, Settings
from simulators.s360.card_images import read_images
from simulators.s360.startup import OPTIONS as MACHINE_OPTIONS

_DEVICES = (READER, PRINTER, PUNCH, TAPE, DISK)
_ASSIGNMENT = re.compile(r"0?([1-9][0-9]?) *[=: ] *(\w+)")

OPTIONS = (
    Option("data", "The cards for the reader, unit 5.", "file", metavar="DECK"),
    Option("unit", f"Make a unit one of: {', '.join(_DEVICES)}. May be repeated.", "list", metavar="N=DEVICE"),
    Option("tape1", "Mount a file on unit 1, one record a line; and so on, to --tape99.", "file"),
    *(Option(f"tape{unit}", f"Mount a file on unit {unit}.", "file", hidden=True) for unit in UNITS[1:]),
    Option("library", "A folder of subprograms, from which those that are called are linked.", "folder", metavar="DIR"),
    Option("check_subscripts", "Stop at an element that is outside its array.", "flag"),
    *MACHINE_OPTIONS,
)


def start(sources: Sequence[Source], settings: Settings) -> Job:
    """Compile and load a program. The options take the place of what its job control says."""
    chosen = dict(map(_assignment, settings["unit"]))
    library, notes = read_library(settings["library"]) if settings["library"] else ((), [])
    program = compile_files(tuple(sources), library, settings["check_subscripts"])
    machine = FortranMachine(**{option.name: settings[option.name] for option in MACHINE_OPTIONS})
    program.load(machine)
    machine.assign(program.deck.devices | chosen)
    notes += program.sources.notes()
    notes += _load_units(machine, program, settings, chosen)
    operator = operator_for(machine, program, _data_name(sources, settings["data"], machine))
    return Job(machine, operator, source=program, notes=notes, remarks=machine.remarks)


def _assignment(text: str) -> tuple[int, str]:
    found = _ASSIGNMENT.fullmatch(text.lower())
    if not found or found[2] not in _DEVICES:
        devices = ", ".join(_DEVICES)
        raise InputError(f"--unit takes a number from 1 to 99 and one of {devices}, as in 3=printer; not {text!r}")
    return int(found[1]), found[2]


def _load_units(machine: FortranMachine, program: Program, settings: Settings, chosen: dict[int, str]) -> Iterator[str]:
    """Give the reader and each other unit its file, or else its cards from the job deck. Yield any notes."""
    for unit in (0, *UNITS):  # 0 stands for the reader, since unit 5 may be something else
        option = f"tape{unit}" if unit else "data"
        file: Source | None = settings[option]
        in_deck = program.deck.data.get(unit or READER_UNIT, []) if unit != READER_UNIT else []
        place = program.sources.place(in_deck[0][0]) if in_deck and in_deck[0] else program.sources.name
        device = chosen.get(unit)
        if in_deck and (file or device in (PRINTER, PUNCH)):
            yield f"{place}: the data cards from here on are passed over for --{option if file else 'unit'}."
        if file and device in (PRINTER, PUNCH):
            raise InputError(f"--{option}: unit {unit} is the {device}, and no file can be mounted on it")
        if device in (PRINTER, PUNCH) or not (file or in_deck):
            continue
        if file:
            name, (lines, notes) = file.name, read_images(file, cards=not unit or device == READER)
            yield from notes
        else:
            name, lines = f"the data in {place.rpartition(', line')[0] or place}", _deck_cards(program, in_deck)
        if device == READER or (unit and not device and not file):
            machine.assign({unit: DECK})
        elif unit and machine.device(unit) not in REELS:
            machine.assign({unit: TAPE})
        try:
            machine.load(option if unit else "reader", [line.expandtabs() for line in lines])
        except InputError as error:
            raise InputError(f"{name}, {error}") from None


def _deck_cards(program: Program, files: list[list[int]]) -> list[str]:
    """Give a unit's cards from a job deck, with a /* card between its files."""
    return [card for file in files for card in (DELIMITER, *(program.lines[line - 1] for line in file))][1:]


def resume(sources: Sequence[Source], settings: Settings, saved: SavedStart) -> Job:
    """Make a saved state's job."""
    machine = FortranMachine()
    machine.restore(saved.machine)
    data_name = _data_name(sources, settings["data"], machine)
    job = saved_job(machine, saved, sources[0], data_name, settings["check_subscripts"])
    job.remarks = machine.remarks
    return job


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


def _data_name(sources: Sequence[Source], data: Source | None, machine: FortranMachine) -> str:
    """Name the reader's deck, for messages."""
    if data:
        return data.name
    if not machine.cards:
        return "the reader (no --data given)"
    return f"the data in {sources[0].name}" if len(sources) == 1 else "the data in the job deck"


STARTER = Starter(
    OPTIONS,
    start,
    "s360",
    (*FORTRAN_SUFFIXES, ".jcl"),
    r"^(?: {6,}|\t) *END *(?:\S{1,8} *)?$",
    precedence=2,
    compiles=True,
    resume=resume,
    is_hopeless=is_hopeless,
    usual_changes=({"unit": ["1=reader", "2=punch", "3=printer"]}, {"unit": ["2=reader", "3=printer"]}),
)
