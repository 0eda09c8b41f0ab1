"""The files of one program, end to end, with the faults and the notes that are found in them."""

from __future__ import annotations

from bisect import bisect_right

from simulators.assembly import MAX_LINES, Faults
from simulators.errors import InputError
from simulators.media.source import Source
from simulators.prose import named_spans
from simulators.s360.card_images import read_images

MAX_NOTES = 50
_MAX_SPANS = 20  # of lines, in one note


class Sources(Faults):
    """Lines are numbered on through all the files, and messages turn such a number back into a file and its line."""

    def __init__(self, name: str) -> None:
        super().__init__(Source(name, b""))
        self.files: list[str] = []
        self.starts: list[int] = []  # the number of each file's first line
        self._remarks: list[str] = []
        self._noted: dict[tuple[int, str], set[int]] = {}  # the lines of each file that a cause applies to

    def read(self, source: Source) -> range:
        """Add a file, and give the numbers of its lines."""
        lines, notes = read_images(source, MAX_LINES, program=True)
        self._remarks += notes
        return self.append(source.name, lines)

    def append(self, name: str, lines: list[str]) -> range:
        first = len(self.lines) + 1
        self.files.append(name)
        self.starts.append(first)
        self.lines += lines
        if len(self.lines) > MAX_LINES:
            raise InputError(f"{name}: with this file the source passes the limit of {MAX_LINES:,} lines")
        self.check_lengths(first)
        return range(first, len(self.lines) + 1)

    def file_of(self, line: int) -> str:
        return self.files[self._index(line)]

    def own_number(self, line: int) -> int:
        """Give a line's number within its own file."""
        return line - self.starts[self._index(line)] + 1

    def place(self, line: int) -> str:
        return f"{self.file_of(line)}, line {self.own_number(line)}"

    def _index(self, line: int) -> int:
        return bisect_right(self.starts, line) - 1

    def note(self, line: int, cause: str) -> None:
        """Record something that the user should know, and that is no reason to refuse the program."""
        self._noted.setdefault((self._index(line), cause), set()).add(self.own_number(line))

    def remark(self, sentence: str) -> None:
        """Record a note that belongs to no line."""
        self._remarks.append(sentence)

    def notes(self) -> list[str]:
        """Word the notes in the order of the source. The lines of a file that have one cause share a sentence."""
        noted = sorted((file, sorted(lines), cause) for (file, cause), lines in self._noted.items())
        notes = [
            f"{self.files[file]}, {named_spans('line', lines, _MAX_SPANS)}: {cause}."
            for file, lines, cause in noted[:MAX_NOTES]
        ]
        if len(noted) > MAX_NOTES:
            notes.append(f"There are {len(noted) - MAX_NOTES:,} more notes on the source.")
        return [*self._remarks, *notes]
