"""Storage, several words to a line."""

from __future__ import annotations

from bisect import bisect_right
from typing import ClassVar

from textual.binding import Binding, BindingType

from anovarium.app import colours
from anovarium.app.machine_view import view_of
from anovarium.app.panes.pane import toggled
from anovarium.app.panes.rows import ListPane, Pieces
from simulators.machine import Machine


class StoragePane(ListPane):
    NAME = "Storage"
    HELP = "Enter asks who wrote a word; w sets or clears a watchpoint."
    HINT = "Enter who · w watch"
    WHOLE_ROW_CURSOR = False
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("w", "watch", show=False),
        Binding("h", "choose", show=False),
        Binding("left", "column(-1)", show=False, priority=True),
        Binding("right", "column(1)", show=False, priority=True),
    ]

    def __init__(self) -> None:
        super().__init__()
        self._starts: list[int] = []
        self._shape: object = None
        self._across = 1
        self._column = 0
        self._now: Machine | None = None
        self._before: Machine | None = None  # as it was at the last other moment shown

    @property
    def address(self) -> int:
        return self._starts[self.rows.cursor] + self._column * self.frame.machine.word_length

    def draw(self) -> None:
        machine = self.frame.machine
        if self._now and self._now.instructions != machine.instructions:
            self._before = self._now
        self._now = machine
        room = (self.size.width - self._indent()) // self._pitch()
        across = next((count for count in view_of(machine.name).words_to_a_line if count <= room), 1)
        if (machine.storage, across) != self._shape:
            address = self.address if self._starts else machine.next_address
            self._shape, self._across, self._before = (machine.storage, across), across, None
            self._starts = [start for part in machine.storage for start in part[::across]]
            self._aim = address if self._aim is None else self._aim
        self.rows.fill(len(self._starts))
        if self._aim is not None:
            self._view(self._aim)
            self._aim = None

    def _view(self, address: int) -> None:
        row = max(0, bisect_right(self._starts, address) - 1)
        self._column = min(self._across - 1, (address - self._starts[row]) // self.frame.machine.word_length)
        self.rows.go(row)
        self.rows.refresh()

    def line(self, row: int) -> Pieces:
        frame, machine, start = self.frame, self.frame.machine, self._starts[row]
        pieces = [(f"{machine.format_address(start)} ", colours.FAINT)]
        for column in range(self._across):
            address = start + column * machine.word_length
            word = machine.examine(address)
            style = colours.PLAIN if word.strip("0") else colours.UNLIT
            sign = "◆" if frame.watch_on(address) else "†" if address in frame.evidence.words else " "
            if self._before and self._before.examine(address) != word:
                style, sign = colours.LIT, sign.replace(" ", "*")
            if (row, column) == (self.rows.cursor, self._column):
                style += colours.CURSOR if self.rows.has_focus else colours.RESTING_CURSOR
            pieces += [(sign, colours.DOUBT), (word, style), (" " * (self._pitch() - 1 - len(word)), colours.PLAIN)]
        return pieces

    def heading(self) -> str:
        return f"Storage · {self.frame.machine.format_address(self.address)}"

    def on_rows_moved(self) -> None:
        if self.rows.clicked_column:
            self.action_column((self.rows.clicked_column - self._indent()) // self._pitch() - self._column)
            self.rows.clicked_column = 0

    def action_column(self, step: int) -> None:
        self._column = max(0, min(self._across - 1, self._column + step))
        self.redraw()

    def action_choose(self) -> None:
        self.want(f"who {self._place()}")

    def action_watch(self) -> None:
        self.want(toggled("watch", range(self.address, self.address + 1), self._place()))

    def _place(self) -> str:
        return f"[{self.frame.machine.format_address(self.address)}]"

    def _indent(self) -> int:
        return len(self.frame.machine.format_address(0)) + 1

    def _pitch(self) -> int:
        """The columns that a word takes, with the sign before it."""
        return 1 + view_of(self.frame.machine.name).word_width
