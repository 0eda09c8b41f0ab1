"""Commands, their replies, and what the operator has done."""

from __future__ import annotations

import textwrap

from rich.cells import cell_len
from rich.style import Style

from anovarium.app import colours
from anovarium.app.driver import LogLines, Voice
from anovarium.app.panes.rows import ListPane, Pieces

MAX_LINES = 5000
STYLES: dict[Voice, Style] = {
    "command": colours.LIT,
    "reply": colours.PLAIN,
    "move": colours.PLAIN,
    "operator": colours.BLUE,
    "error": colours.BAD,
}
_LEADS: dict[Voice, str] = {"command": "> ", "error": "error: "}


def lines_of(said: LogLines) -> list[str]:
    return [_LEADS.get(said.voice, "") + line for text in said.lines[-MAX_LINES:] for line in text.split("\n")]


def wrapped(line: str, width: int) -> list[str]:
    """Wrap a line of sentences. A table, which is known by its gaps, is left to be scrolled sideways."""
    if len(line) <= width or "  " in line:
        return [line]
    return textwrap.wrap(line, max(20, width), subsequent_indent=" ", break_on_hyphens=False)


class LogPane(ListPane):
    NAME = "Log"
    HELP = "Your commands, their replies, and what the operator has done."
    EMPTY = "Replies and the operator's notes come here."

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[tuple[str, Style]] = []
        self._wrapped: list[tuple[str, Style]] = []
        self._width = 0
        self._widest = 0
        self._additions = 0

    def add(self, said: LogLines) -> None:
        lines = [(line, STYLES[said.voice]) for line in lines_of(said)]
        self.lines = (self.lines + lines)[-MAX_LINES:]
        self._wrapped = (self._wrapped + self._wrap(lines))[-MAX_LINES:]
        self._additions += 1
        self.redraw()

    def draw(self) -> None:
        if self.size.width != self._width:
            self._width = self.size.width
            self._wrapped = self._wrap(self.lines)
        self.rows.fill(len(self._wrapped), self._widest)
        self.follow((self._additions, self._width), len(self._wrapped) - 1)

    def line(self, row: int) -> Pieces:
        return [self._wrapped[row]] if row < len(self._wrapped) else []

    def has_room_for(self, said: LogLines) -> bool:
        parts = [part for line in lines_of(said) for part in wrapped(line, self._width - 1)]
        return self.display and len(parts) <= self.size.height and all(len(part) < self._width for part in parts)

    def _wrap(self, lines: list[tuple[str, Style]]) -> list[tuple[str, Style]]:
        parts = [(part, style) for line, style in lines for part in wrapped(line, self._width - 1)]
        self._widest = max([self._widest, *(cell_len(part) for part, _ in parts)])
        return parts
