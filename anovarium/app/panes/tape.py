"""The Flexowriter's tape: its text, and its holes as they pass the reader."""

from __future__ import annotations

from bisect import bisect_right

from textual.app import ComposeResult

from anovarium.app import colours
from anovarium.app.canvas import Canvas, Picture
from anovarium.app.panes.rows import ListPane, Pieces
from simulators.lgp30 import codes
from simulators.lgp30.machine import Lgp30

# Across the tape the channels lie in the order 6 1 2, sprocket, 3 4 5; channel 1 is a code's highest bit.
_CHANNELS = (1, 32, 16, None, 8, 4, 2)
_CONTROLS = {
    codes.CARRIAGE_RETURN: "↵", codes.TAB: "→", codes.BACKSPACE: "←", codes.UPPER_CASE: "↑", codes.LOWER_CASE: "↓",
    codes.COLOUR_SHIFT: "¤",
}  # fmt: skip
_SIGNS = "".join(_CONTROLS.get(code, mark.replace("\0", "·")) for code, mark in enumerate(codes.LOWER))
_HEIGHT = len(_CHANNELS) + 2


class TapePane(ListPane):
    NAME = "Tape"
    HELP = "The tape's text, and its holes at the reader or at the cursor."
    EMPTY = "No tape."

    def __init__(self) -> None:
        super().__init__()
        self._holes = Picture()
        self._holes.styles.height = _HEIGHT
        self._cut: object = None
        self._starts = [0]
        self._lit: frozenset[int] = frozenset()

    def compose(self) -> ComposeResult:
        yield self.rows
        yield self._holes

    @property
    def _machine(self) -> Lgp30:
        machine = self.frame.machine
        assert isinstance(machine, Lgp30)
        return machine

    def draw(self) -> None:
        tape, position, width = self._machine.tape, self._machine.tape_position, max(8, self.size.width - 2)
        if (tape, width) != self._cut:
            self._cut, self._starts, self._followed = (tape, width), _line_starts(tape, width), None
        self.rows.fill(len(self._starts) - 1)
        row = min(bisect_right(self._starts, position), len(self._starts) - 1) - 1
        self.follow(position, row)
        self._draw_holes(position if self.rows.cursor == max(0, row) else self._starts[self.rows.cursor])

    def line(self, row: int) -> Pieces:
        start, end = self._starts[row : row + 2]
        text = "".join(_SIGNS[code] for code in self._machine.tape[start:end])
        read = self._machine.tape_position - start
        if not self._lit.isdisjoint(range(start + 1, end + 1)):
            marks = enumerate(text, start + 1)
            return [
                ("»", colours.LIT),
                *((mark, colours.LIT if at in self._lit else colours.FAINT) for at, mark in marks),
            ]
        if not 0 <= read < len(text):
            return [(f" {text}", colours.FAINT if read > 0 else colours.PLAIN)]
        return [
            ("▶", colours.LIT),
            (text[:read], colours.FAINT),
            (text[read], colours.NEXT),
            (text[read + 1 :], colours.PLAIN),
        ]

    def light(self, positions: frozenset[int]) -> None:
        """Mark the frames, counted from 1, that a figure came from."""
        self._lit = positions
        if positions:
            self.rows.go(bisect_right(self._starts, max(positions) - 1) - 1)
        self.redraw()

    def heading(self) -> str:
        return f"Tape · {self._machine.tape_position:,} of {len(self._machine.tape):,} read"

    def _draw_holes(self, middle: int) -> None:
        tape, canvas = self._machine.tape, Canvas(self.size.width, _HEIGHT)
        first = middle - canvas.width // 2
        canvas.put(self._machine.tape_position - first, 0, "▼ reader", colours.LIT)
        for frame in range(max(0, first), min(len(tape), first + canvas.width)):
            for y, bit in enumerate(_CHANNELS, 1):
                canvas.put(frame - first, y, "·" if bit is None else "●" if tape[frame] & bit else " ", colours.CARD)
            canvas.put(frame - first, _HEIGHT - 1, _SIGNS[tape[frame]], colours.FAINT)
        self._holes.show_canvas(canvas)


def _line_starts(tape: bytes, width: int) -> list[int]:
    """Lines end at a carriage return, or else at the last stop code that fits. The tape's end comes last."""
    starts = [0]
    while (start := starts[-1]) < len(tape):
        end = min(len(tape), start + width)
        after_word = tape.rfind(codes.STOP_CODE, start, end) + 1 if end < len(tape) else 0
        starts.append(tape.find(codes.CARRIAGE_RETURN, start, end) + 1 or after_word or end)
    return starts
