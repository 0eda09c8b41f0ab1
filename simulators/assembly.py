"""What the assemblers share: every fault of a source is reported at once, each with its line and a caret."""

from typing import NamedTuple

from simulators.errors import InputError
from simulators.media.source import Source

MAX_LINES = 100_000
MAX_LINE_LENGTH = 1000
MAX_SHOWN = 50


class Token(NamedTuple):
    """A field of the source, with its place; lines and columns count from 1."""

    text: str
    line: int
    column: int


class Faults:
    """The lines of a source, and the faults found in them so far."""

    def __init__(self, source: Source) -> None:
        self.name = source.name
        self.lines = source.lines(MAX_LINES)
        self._found: dict[tuple[int, int], str] = {}
        self.check_lengths()

    def check_lengths(self, first: int = 1) -> None:
        for number, line in enumerate(self.lines[first - 1 :], first):
            if len(line) > MAX_LINE_LENGTH:
                raise InputError(f"{self.place(number)}: longer than the limit of {MAX_LINE_LENGTH:,} characters")

    def place(self, line: int) -> str:
        """Name a line, for messages."""
        return f"{self.name}, line {line}"

    def add(self, token: Token, cause: str) -> None:
        """Record a fault. Only the first fault at a place is kept; any other would follow from it."""
        self._found.setdefault((token.line, token.column), cause)

    def first_fault(self) -> tuple[int, int] | None:
        """Give the line and column of the first fault, if there is one."""
        return min(self._found, default=None)

    def check(self) -> None:
        """Raise `InputError` if there are any."""
        reports = []
        for (line, column), cause in sorted(self._found.items())[:MAX_SHOWN]:
            text = self.lines[line - 1]
            caret = " " * len(text[: column - 1].expandtabs()) + "^"
            reports.append(f"{self.place(line)}, column {column}: {cause}\n  {text.expandtabs()}\n  {caret}")
        if len(self._found) > MAX_SHOWN:
            reports.append(f"and {len(self._found) - MAX_SHOWN} more")
        if reports:
            raise InputError("\n".join(reports))
