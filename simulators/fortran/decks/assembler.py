"""Subprograms in assembler language, to be linked with FORTRAN."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from simulators.fortran.sources import Sources
from simulators.media.source import Source
from simulators.s360.assembler import Module, assemble_module

SUFFIXES = (".asm", ".s", ".bal", ".alc", ".mlc")

_SECTION = re.compile(r"[A-BD-Z$#@][\w$#@]* +(CSECT|START)\b", re.IGNORECASE)  # C would begin a comment
_NAMED = re.compile(r"([A-Z$#@][\w$#@]*) +(?:CSECT|START)\b| +ENTRY +(\S+)", re.IGNORECASE)
_USING = re.compile(r" +USING +\S+,\w", re.IGNORECASE)
_END = re.compile(r" +END\b", re.IGNORECASE)


def is_assembler(name: str, lines: Sequence[str]) -> bool:
    """Say whether a file is in assembler language, by its name or else by its cards. A job deck is not."""
    if any(line.startswith("//") for line in lines):
        return False
    return name.lower().endswith(SUFFIXES) or any(_SECTION.match(line) or _USING.match(line) for line in lines)


def assemblies(sources: Sources, numbers: Sequence[int]) -> Iterator[list[int]]:
    """Part a step's lines after each END card."""
    piece: list[int] = []
    for number in numbers:
        line = sources.lines[number - 1]
        if piece or (line.strip() and not line.startswith("*")):
            piece.append(number)
        if _END.match(line):
            yield piece
            piece = []
    if piece:
        yield piece


def entry_names(sources: Sources, numbers: Sequence[int]) -> list[str]:
    """Find the names that an assembly defines, without assembling it."""
    found = (_NAMED.match(sources.lines[number - 1]) for number in numbers)
    return [name.upper() for each in found if each for name in (each[1] or each[2]).split(",")]


def assemble(sources: Sources, numbers: Sequence[int]) -> Module:
    """Assemble some lines of a file. Blank lines stand for the others, so that messages have the right numbers."""
    lines = [""] * sources.own_number(numbers[-1])
    for number in numbers:
        lines[sources.own_number(number) - 1] = sources.lines[number - 1]
    return assemble_module(Source.of_text(sources.file_of(numbers[0]), "\n".join(lines)))
