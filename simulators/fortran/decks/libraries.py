"""The user's library: a folder of source, from which only the subprograms that are called get compiled."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from pathlib import PurePath
from typing import NamedTuple

from simulators.errors import InputError
from simulators.fortran.decks import assembler
from simulators.fortran.decks.job_control import JobDeck, sort_cards
from simulators.fortran.parse.cards import read_statements
from simulators.fortran.sources import Sources
from simulators.media.folder import Folder
from simulators.media.source import Source

FORTRAN_SUFFIXES = (".f", ".for", ".ftn", ".f66", ".f77")
SUFFIXES = (*FORTRAN_SUFFIXES, ".f4", ".fort", ".ssp", ".txt", "", *assembler.SUFFIXES)
MAX_BYTES = 32 * 2**20

_NAME = r"([A-Z$][A-Z0-9$]{0,5})"
_TYPE = r"(?:(?:INTEGER|REAL|DOUBLEPRECISION|COMPLEX|LOGICAL)(?:\*[0-9]+)?)?"
_HEADING = re.compile(rf"(?:(SUBROUTINE|ENTRY)|{_TYPE}(FUNCTION)){_NAME}(?:\*[0-9]+)?(?:[(%][^=#]*)?$")
_BLOCK = re.compile(f"/{_NAME}/")


class Member(NamedTuple):
    """A program unit or an assembly in a library."""

    file: Source
    kind: str  # SUBROUTINE, FUNCTION, BLOCK DATA or assembler
    names: list[str]  # that it defines; for BLOCK DATA, its COMMON blocks
    lines: list[int]  # within its file


class Library:
    """The units of some files, which are not looked at until a name is wanted."""

    def __init__(self, files: Sequence[Source], sources: Sources) -> None:
        self._files = files
        self._sources = sources
        self._offsets: dict[str, int] = {}  # of the files that have joined the program's source
        self._linked: list[str] = []

    @cached_property
    def _members(self) -> list[Member]:
        members: list[Member] = []
        for file in self._files:
            try:
                members += _members_of(file)
            except InputError as error:
                self._sources.remark(f"A file of the library is passed over: {error}.")
        # Where two files have a subprogram, the one that is named after it comes first.
        return sorted(members, key=lambda member: PurePath(member.file.name).stem.upper() not in member.names)

    @cached_property
    def _by_name(self) -> dict[str, list[Member]]:
        index: dict[str, list[Member]] = {}
        for member in self._members:
            for name in member.names if member.kind != "BLOCK DATA" else ():
                index.setdefault(name, []).append(member)
        return index

    def find(self, name: str) -> Member | None:
        return self._by_name[name][0] if name in self._by_name else None

    def take(self, member: Member) -> list[int]:
        """Add a member's file to the source, and give the numbers that the member's lines have there."""
        if member.file.name not in self._offsets:
            self._offsets[member.file.name] = self._sources.read(member.file).start - 1
        lines = [line + self._offsets[member.file.name] for line in member.lines]
        name = "BLOCK DATA" if member.kind == "BLOCK DATA" else member.names[0]
        self._linked.append(name)
        for other in self._by_name.get(name, ())[1:2]:
            self._sources.remark(f"{name} is taken from {member.file.name}, and not from {other.file.name}.")
        return lines

    def block_data(self, blocks: Collection[str]) -> Iterator[Member]:
        """Find the BLOCK DATA for some COMMON blocks. Nothing calls one, so it comes only with a file in use."""
        for member in self._members if blocks else ():
            if member.kind == "BLOCK DATA" and (shared := [name for name in member.names if name in blocks]):
                if member.file.name in self._offsets:
                    yield member
                else:
                    self._sources.remark(
                        f"{member.file.name} has BLOCK DATA for /{shared[0]}/, which is not linked, since nothing in "
                        "that file is called. Name the file beside the program to have it."
                    )

    def note_linked(self) -> None:
        if self._linked:
            self._sources.remark(f"Linked from the library: {', '.join(self._linked)}.")


def read_library(folder: Folder) -> tuple[tuple[Source, ...], list[str]]:
    """Read the files of a folder that may be source, and give notes on any that cannot be read."""
    names = [name for name in folder.names() if PurePath(name).suffix.lower() in SUFFIXES]
    if not names:
        endings = " ".join(filter(None, SUFFIXES))
        raise InputError(
            f"{folder.name}: it has no files for a library, whose names end in {endings} or have no suffix"
        )
    files, notes, size = [], [], 0
    for name in names:
        try:
            files.append(folder.read(name))
        except InputError as error:
            notes.append(f"A file of the library is passed over: {error}.")
            continue
        size += len(files[-1].data)
        if size > MAX_BYTES:
            raise InputError(f"{folder.name}: the library is larger than the limit of {MAX_BYTES // 2**20} MiB")
    return tuple(files), notes


def read_file(sources: Sources, source: Source, deck: JobDeck) -> None:
    """Add a file of FORTRAN, of assembler language or of job control to a job."""
    lines = sources.read(source)
    if assembler.is_assembler(source.name, sources.lines[lines.start - 1 :]):
        deck.assembler.append(list(lines))
    else:
        sort_cards(sources, lines, deck)


def _members_of(file: Source) -> Iterator[Member]:
    """Find the units of a file by their headings alone, so that a fault in one that is not called does no harm."""
    sources, deck = Sources(file.name), JobDeck()
    read_file(sources, file, deck)
    for step in deck.assembler:
        for lines in assembler.assemblies(sources, step):
            if names := assembler.entry_names(sources, lines):
                yield Member(file, "assembler", names, lines)
    for step in deck.fortran:
        member, position = None, {number: at for at, number in enumerate(step)}
        for cards in read_statements(sources, step):
            text = cards.text.replace(" ", "").upper()
            heading = _HEADING.match(text)
            if not member and (text.startswith("BLOCKDATA") or (heading and heading[1] != "ENTRY")):
                member = Member(file, heading[1] or heading[2] if heading else "BLOCK DATA", [], [cards.lines[0]])
            if member and heading:
                member.names.append(heading[3])
            elif member and member.kind == "BLOCK DATA" and text.startswith("COMMON"):
                member.names.extend(_BLOCK.findall(text))
            elif member and text == "END":
                yield member._replace(lines=step[position[member.lines[0]] : position[cards.lines[-1]] + 1])
                member = None
        if member:
            yield member._replace(lines=step[position[member.lines[0]] :])
