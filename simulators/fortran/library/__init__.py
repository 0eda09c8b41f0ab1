"""The FORTRAN library: System/360 assembly sources, assembled when a program first asks for them.

Each file here is a module. Its COPY lines bring in routines from `parts/`, so no module needs another. A file that
uses the variable symbols below is assembled twice, as one module for each precision, and its COPY lines can also
name a paragraph of that precision's approximations: `parts/short.asm` or `parts/long.asm`.
"""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path

from simulators.media.source import Source
from simulators.s360.assembler import Module, assemble_module

_FOLDER = Path(__file__).parent
_ENTRY = re.compile(r"^ +ENTRY +(\S+)", re.MULTILINE)
_COPY = re.compile(r"^ +COPY +(\S+)\n", re.MULTILINE)
_SYMBOL = re.compile(r"&([A-Z])\.?")

_PRECISIONS = ("short", "long")
_SYMBOLS = {
    "P": ("E", "D"),  # in an operation: M&P.R is MER or MDR
    "A": ("A", "D"),  # in an entry's name
    "D": ("", "D"),
    "R": ("R", "D"),
    "S": ("", "*"),  # in column 1, so that the line is a comment in the other precision
    "L": ("*", ""),
    "B": ("4", "8"),  # bytes in a number
    "W": ("3", "4"),  # the shift that indexes a table of values
    "N": ("0", "10"),  # added to an error's number
}


def module_for(name: str) -> Module | None:
    """The module that has an entry, or None if the library has no such routine. Its other entries come with it."""
    found = _directory().get(name)
    return None if found is None else _assemble(*found)


@cache
def _directory() -> dict[str, tuple[Path, str]]:
    return {
        name: (path, precision)
        for path in _FOLDER.glob("*.asm")
        for names in _ENTRY.findall(path.read_text("ascii"))
        for precision in _PRECISIONS
        for name in _substituted(names, precision).split(",")
    }


@cache
def _assemble(path: Path, precision: str) -> Module:
    return assemble_module(Source.of_text(path.name, _expanded(path.read_text("ascii"), precision)))


def _substituted(text: str, precision: str) -> str:
    return _SYMBOL.sub(lambda symbol: _SYMBOLS[symbol[1]][_PRECISIONS.index(precision)], text)


def _expanded(text: str, precision: str) -> str:
    def part(copy: re.Match[str]) -> str:
        found = _approximations(precision).get(copy[1])
        return found or _expanded((_FOLDER / "parts" / f"{copy[1].lower()}.asm").read_text("ascii"), precision)

    return _COPY.sub(part, _substituted(text, precision))


@cache
def _approximations(precision: str) -> dict[str, str]:
    """Each paragraph after the heading, by the name with which its first comment begins."""
    _, *paragraphs = (_FOLDER / "parts" / f"{precision}.asm").read_text("ascii").split("\n\n")
    return {text.split()[1].rstrip(":"): text.rstrip() + "\n" for text in paragraphs}
