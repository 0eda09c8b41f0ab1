"""The files that are searched, as lines of characters, and the words that those fall into."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

from simulators.errors import InputError
from simulators.media.source import Source

MAX_CHARACTERS = 400_000
FORTRAN_COLUMNS = 72

# A card image has no blanks between its words, so a long run is cut at the length of a 650's word.
_WORD = re.compile(r"[^\s']{1,12}(?![^\s'])[ ']?|[^\s']{10}|'")
_COMMENT = re.compile(r"^\s*#|\s#(?=\s)")

Language: TypeAlias = Literal["fortran", "assembler", "medium"]


class Edit(NamedTuple):
    """Another reading of one character. The scan, the line and the column all count from 0."""

    scan: int
    line: int
    column: int
    reading: str


Edits: TypeAlias = tuple[Edit, ...]  # in order, and each at its own place


class Word(NamedTuple):
    """Characters that act together, so that what a trial shows of one bears on the rest. In FORTRAN it is a card."""

    scan: int
    line: int
    columns: range


class Scan(NamedTuple):
    """A file, with its lines and columns as an editor shows them. A tab is one column."""

    key: str | None  # its name in the exhibit's listing; None for the sample
    name: str
    lines: tuple[str, ...]
    language: Language
    doubt: float = 1.0  # how likely it is to hold a misreading, beside a file that was scanned

    @classmethod
    def of(cls, key: str | None, source: Source, language: Language, doubt: float = 1.0) -> Scan:
        text = source.text(keep_punctuation=True).removeprefix("\ufeff")
        if len(text) > MAX_CHARACTERS:
            raise InputError(f"{source.name}: longer than the {MAX_CHARACTERS:,} characters that can be searched")
        return cls(key, source.name, tuple(text.split("\n")), language, doubt)

    def character(self, line: int, column: int) -> str:
        """Give the character at a place. Past the end of a line it is a blank."""
        return self.lines[line][column : column + 1] or " "

    def code(self, line: int) -> str:
        """Give the part of a line that is no comment. The mark that begins a comment stays, since it may be misread."""
        text = self.lines[line].rstrip()
        if self.language != "medium" and text.startswith(tuple("Cc*!") if self.language == "fortran" else "*"):
            return text[0]
        if self.language == "fortran":
            return text[:FORTRAN_COLUMNS].rstrip()
        # Elsewhere a number sign may itself be the misreading.
        return text[: comment.end()] if (comment := _COMMENT.search(text)) else text

    def spans(self, line: int) -> Iterator[range]:
        """Yield the columns of each word of a line, with the blank behind it, where a character may have been lost."""
        code = self.code(line)
        is_whole = code == self.lines[line].rstrip()
        if self.language == "fortran" and code:
            yield range(len(code) + (1 < len(code) < FORTRAN_COLUMNS))
        else:
            yield from (range(*found.span()) for found in _WORD.finditer(f"{code} " if is_whole else code))

    def edited(self, edits: Iterable[Edit]) -> list[str]:
        lines = list(self.lines)
        for _, line, column, reading in edits:
            lines[line] = lines[line][:column].ljust(column) + reading + lines[line][column + 1 :]
        return lines


def words_of(scans: Sequence[Scan]) -> list[Word]:
    return [
        Word(index, line, span)
        for index, scan in enumerate(scans)
        for line in range(len(scan.lines))
        for span in scan.spans(line)
    ]


def lines_with(scans: Sequence[Scan], index: int, edits: Edits) -> list[str]:
    """Give the lines of one scan, with those of the edits that belong to it."""
    return scans[index].edited(edit for edit in edits if edit.scan == index)


def joined(edits: Iterable[Edit], edit: Edit) -> Edits:
    """Add an edit, in place of any other at the same character."""
    return tuple(sorted([*(each for each in edits if each[:3] != edit[:3]), edit]))
