"""The FORTRAN library: System/360 assembly sources, assembled when a program first asks for them.

Each file here is one module. Its COPY lines bring in routines from `parts/`, so no module needs another.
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


def module_for(name: str) -> Module | None:
    """The module that has an entry, or None if the library has no such routine. Its other entries come with it."""
    path = _directory().get(name)
    return None if path is None else _assemble(path)


@cache
def _directory() -> dict[str, Path]:
    return {
        name: path
        for path in _FOLDER.glob("*.asm")
        for names in _ENTRY.findall(path.read_text("ascii"))
        for name in names.split(",")
    }


@cache
def _assemble(path: Path) -> Module:
    return assemble_module(Source.of_text(path.name, _source(path)))


def _source(path: Path) -> str:
    return _COPY.sub(lambda copy: _source(_FOLDER / "parts" / f"{copy[1].lower()}.asm"), path.read_text("ascii"))
