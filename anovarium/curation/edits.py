"""The places at which a file differs from its recorded copy."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from programs.framework.manifest import Part
from simulators.errors import InputError
from simulators.media.source import Source


class Edit(NamedTuple):
    """A place where a file differs from what was recorded."""

    file: str
    line: int  # of the file as it now is, counted from 1; 0 if the earlier text is not known
    column: int  # 0 if whole lines were put in or taken out
    scanned: str
    reading: str

    @property
    def place(self) -> str:
        numbers = {"line": self.line, "column": self.column}
        return ", ".join([self.file, *(f"{name} {number}" for name, number in numbers.items() if number)])


def edits_of(part: Part, before: Source | None, now: Source, rows: Sequence[dict[str, str]]) -> Iterator[Edit]:
    """Find a file's edits, and move the earlier rows of the table to where their lines now are."""
    try:
        old, new = ([line.rstrip() for line in each.lines()] for each in (before or now, now))
    except InputError:
        before = None  # a binary file has no lines to compare
    if before is None:
        yield Edit(part.file, 0, 0, f"the file whose SHA-256 is {part.sha256}", "the file as it now is")
        return
    moved = {}
    for _, old_start, old_end, new_start, new_end in _blocks(old, new):
        if old_end - old_start != new_end - new_start:
            scanned, reading = (" / ".join(lines) for lines in (old[old_start:old_end], new[new_start:new_end]))
            yield Edit(part.file, new_start + 1, 0, scanned, reading)
            continue
        for was, at in zip(range(old_start, old_end), range(new_start, new_end), strict=True):
            moved[str(was + 1)] = str(at + 1)
            if old[was] != new[at]:
                yield from (Edit(part.file, at + 1, *span) for span in _spans(old[was], new[at]))
    for row in rows:
        if row.get("file") == part.file and row.get("line") in moved:
            row["line"] = moved[row["line"]]


def _blocks(old: Sequence[str], new: Sequence[str]) -> Sequence[tuple[str, int, int, int, int]]:
    """Align two texts. Where few lines differ in place, none has moved, however much alike the lines may be."""
    if len(old) == len(new) and 4 * sum(a != b for a, b in zip(old, new, strict=True)) <= max(len(old), 8):
        return [("replace", 0, len(old), 0, len(new))]
    return difflib.SequenceMatcher(None, old, new).get_opcodes()


def _spans(old: str, new: str) -> Iterator[tuple[int, str, str]]:
    """Give the column, the old text and the new text of each change to a line."""
    if len(old) == len(new):
        differing = "".join("x" if a != b else " " for a, b in zip(old, new, strict=True))
        yield from (
            (run.start() + 1, old[slice(*run.span())], new[slice(*run.span())]) for run in re.finditer("x+", differing)
        )
        return
    start = _alike(old, new)
    end = _alike(old[start:][::-1], new[start:][::-1])
    if start + end == min(len(old), len(new)):  # something was only put in or taken out, so a neighbour marks the place
        start, end = (start - 1, end) if start else (0, max(end - 1, 0))
    yield start + 1, old[start : len(old) - end], new[start : len(new) - end]


def _alike(old: str, new: str) -> int:
    """Count the characters with which both texts begin."""
    return next((at for at, (a, b) in enumerate(zip(old, new, strict=False)) if a != b), min(len(old), len(new)))
