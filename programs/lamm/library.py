"""The tape of the library routines that Lamm's program calls.

The originals were not available to us; `library/` holds our reconstructions. A user's tape can take the place of any.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from programs.lamm.data import STORAGE
from programs.lamm.listing import LENGTH, ORIGIN
from simulators.errors import InputError
from simulators.lgp30.assembler import FIRST_FREE, Program
from simulators.lgp30.codes import STOP_CODE
from simulators.lgp30.loading import INPUT_ROUTINE, bootstrap_of, input_routine_tape, origin_words
from simulators.lgp30.tapes import Tape, read_tape
from simulators.lgp30.winding import Contents, check_room, survey, without_trailer
from simulators.lgp30.words import parse_address
from simulators.media.source import Source
from simulators.options import Settings

_WORDS_A_LINE = 8


class Routine(NamedTuple):
    """A library routine that Lamm's program calls."""

    name: str  # of our source under `library/`
    title: str
    entry: str  # where Lamm's program calls it, which is also where a relocatable tape is loaded

    @property
    def option(self) -> str:
        return f"{self.name.replace('-', '_')}_routine"

    @property
    def file(self) -> str:
        return f"library/{self.name}.asm"


LOADER = Routine("input", "Program Input Routine (10.4)", "0000")
LOG = Routine("log", "Log (18.0)", "1700")
LIBRARY = (
    Routine("data-input", "Data Input No. 3 (11.2)", "0300"),
    Routine("integer-printout", "Integer Printout", "1000"),
    Routine("data-output", "Data Output No. 2 (12.1)", "1300"),
    LOG,
    Routine("alphanumeric", "Alphanumeric (19.0)", "1900"),
    Routine("output-30", "Output 30", "2500"),
    Routine("sum-of-squares", "Sum of Squares or Products (F4-164)", "6000"),
)


def library_tape(listing: Mapping[str, Source], settings: Settings | None = None) -> str:
    """Give the entries named `library/*.asm`, or the user's routines in their place, as one tape with no transfer."""
    given = {routine: _surveyed(routine, source) for routine, source in _given(settings or {})}
    replaced = {routine.file for routine in given}
    ours = {
        name: _assembled(source)
        for name, source in listing.items()
        if name.startswith("library/") and name.endswith(".asm") and name not in replaced
    }
    if given:
        _check_places(given, ours)
    return "".join([*map(_tape, ours.values()), *(_punched(*each) for each in given.items())])


def loader_tape(settings: Settings) -> Tape:
    """Give the bootstrap tape of the input routine: the user's, or else ours."""
    if not (source := settings[LOADER.option]):
        return input_routine_tape()
    tape = _read(source)
    if not bootstrap_of(tape).transfers:
        raise InputError(f"{tape.name}: an input routine begins with pairs of a c order and a word, then a u order")
    return tape


def remarks(settings: Settings) -> Iterator[str]:
    """Say what was passed over on the user's tapes."""
    yield from loader_tape(settings).remarks
    for routine, source in _given(settings):
        yield from _surveyed(routine, source).tape.remarks


def _given(settings: Settings) -> list[tuple[Routine, Source]]:
    return [(routine, settings[routine.option]) for routine in LIBRARY if settings.get(routine.option)]


def _read(source: Source) -> Tape:
    tape = without_trailer(read_tape(source, "auto"))
    if tape.codes[-1] != STOP_CODE:
        raise InputError(f"{tape.place(len(tape.codes))}: the last word has no stop code (')")
    return tape


@lru_cache(maxsize=16)
def _surveyed(routine: Routine, source: Source) -> Contents:
    contents = survey(_read(source), parse_address(routine.entry))
    if parse_address(routine.entry) not in contents.stored:
        raise InputError(f"{source.name}: it puts no word at {routine.entry}, where {routine.title} is called")
    if contents.is_cut_short:
        raise InputError(f"{source.name}: the tape ends within a group of hexadecimal words")
    return contents


def _check_places(given: Mapping[Routine, Contents], ours: Mapping[str, Program]) -> None:
    filled = {
        "the input routine": set(INPUT_ROUTINE),
        "Lamm's program": set(range(ORIGIN, ORIGIN + LENGTH)),
        "the space for the data": set(STORAGE),
        **{f"our {name}": set(program.words) for name, program in ours.items()},
    }
    for routine, contents in given.items():
        check_room(contents.tape.name, contents.stored, filled)
        filled[f"your {routine.title}"] = contents.stored


def _punched(routine: Routine, contents: Contents) -> str:
    """Copy a user's routine behind its origin, without its remarks and its transfer."""
    words = [f"{word.written}'" for word in contents.words]
    lines = ("".join(words[at : at + _WORDS_A_LINE]) for at in range(0, len(words), _WORDS_A_LINE))
    return "".join(f"{line}\n" for line in (origin_words(parse_address(routine.entry)), *lines))


@lru_cache(maxsize=64)
def _assembled(source: Source) -> Program:
    return Program(source, FIRST_FREE)


@lru_cache(maxsize=64)
def _tape(program: Program) -> str:
    return program.tape()
