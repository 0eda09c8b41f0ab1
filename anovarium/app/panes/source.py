"""The FORTRAN source. The machine code beside it follows its cursor."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.message import Message

from anovarium.app import colours
from anovarium.app.evidence import described
from anovarium.app.panes.pane import toggled
from anovarium.app.panes.rows import ListPane, Pieces
from simulators.debug.variables import source_of
from simulators.source_map import Statement

_WIDTH = 88  # the signs, the line's number and a card


class SourcePane(ListPane):
    NAME = "Source"
    HELP = "Enter sets or clears a breakpoint; u runs until the cursor. The code follows the cursor."
    HINT = "Enter break · u until"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("u", "until", show=False)]

    @dataclass
    class Pointed(Message):
        address: int

    _current: Statement | None = None

    @cached_property
    def _statements(self) -> dict[int, Statement]:
        """The first on each line that has any code."""
        return {each.line: each for each in reversed(source_of(self.frame.job).statements) if each.addresses}

    def draw(self) -> None:
        source, machine = source_of(self.frame.job), self.frame.machine
        self._current = source.current(machine)
        self.rows.fill(len(source.lines), _WIDTH)
        if self._current:
            self.follow(machine.instructions, self._current.line - 1)
        resting = self.frame.activity == "idle"
        self.note.say(described(self.frame.evidence.lines.get(self.rows.cursor + 1)) if resting else "")

    def line(self, row: int) -> Pieces:
        text, statement = source_of(self.frame.job).lines[row].rstrip(), self._statements.get(row + 1)
        sign = ("●" if statement and self.frame.break_at(statement.addresses.start) else " ", colours.BAD)
        emended = "†" if row + 1 in self.frame.evidence.lines else " "
        if self._current and self._current.line == row + 1:
            return [sign, (f"▶{row + 1:4}{emended}{text}", colours.NEXT)]
        margin = [sign, (f" {row + 1:4}", colours.FAINT), (emended, colours.DOUBT)]
        if text[:1] in ("C", "c", "*"):
            return [*margin, (text, colours.FAINT)]
        return [*margin, (text[:6], colours.AMBER), (text[6:72], colours.PLAIN), (text[72:], colours.FAINT)]

    def heading(self) -> str:
        return f"Source · {self._current.unit}" if self._current else "Source"

    def on_rows_moved(self) -> None:
        if statement := self._statements.get(self.rows.cursor + 1):
            self.post_message(self.Pointed(statement.addresses.start))

    def action_choose(self) -> None:
        line = min((line for line in self._statements if line > self.rows.cursor), default=self.rows.cursor + 1)
        addresses = self._statements[line].addresses if line in self._statements else range(-1, 0)
        self.want(toggled("break", addresses, f"line {line}"))

    def action_until(self) -> None:
        self.want(f"until line {self.rows.cursor + 1}")
