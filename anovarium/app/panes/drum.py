"""The drum, seen from its end. It turns under a fixed head."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable

from rich.style import Style
from textual.app import ComposeResult

from anovarium.app import colours
from anovarium.app.canvas import Canvas, Picture
from anovarium.app.panes.pane import Pane
from anovarium.display.portrait import Drum, portrait_of
from simulators.machine import Machine

_BRAILLE = ((0x01, 0x02, 0x04, 0x40), (0x08, 0x10, 0x20, 0x80))  # the bit of each dot, by column and row


def drum_of(machine: Machine) -> Drum:
    describe = portrait_of(machine.name).drum
    assert describe, "a layout with a Drum pane needs a drum"
    return describe(machine)


class DrumPane(Pane, can_focus=True):
    NAME = "Drum"
    HELP = "The place under the head, and the wait for the next instruction (I) and its data (D)."

    def __init__(self) -> None:
        super().__init__()
        self._picture = Picture()

    def compose(self) -> ComposeResult:
        yield self._picture

    def draw(self) -> None:
        machine, drum = self.frame.machine, drum_of(self.frame.machine)
        canvas = Canvas(*self.size)
        now, around = round(self.frame.clock / machine.seconds_per_cycle), len(drum.numbers)
        dial = _Dial(canvas, around, now % around)
        wait = None if drum.instruction is None else (drum.instruction - now) % around
        dial.ring(1.0, range(around), colours.FAINT)
        for place in range(0, around, drum.labelled):
            dial.label(place, 0.74, f"{drum.numbers[place]:02}", colours.FAINT)
        if wait:
            for radius in (0.95, 1.0):
                dial.ring(radius, range(now, now + wait), colours.AMBER)
        for spot, sign, style in ((drum.operand, "D", colours.BLUE), (drum.instruction, "I", colours.LIT)):
            if spot is not None:
                dial.label(spot, 1.0, sign, style + colours.CURSOR)
        middle = canvas.width // 2
        canvas.put(middle - 5, 0, f"head ▼ {drum.numbers[now % around]:02}", colours.LIT)
        for row, text in enumerate(["I is not on", "the drum"] if wait is None else [f"I in {wait}", "word times"]):
            canvas.put(middle - len(text) // 2, canvas.height // 2 + row, text, colours.FAINT if row else colours.PLAIN)
        self._picture.show_canvas(canvas)

    def heading(self) -> str:
        around = len(drum_of(self.frame.machine).numbers)
        return f"Drum · turn {round(self.frame.clock / self.frame.machine.seconds_per_cycle) // around:,}"

    def footing(self) -> str:
        return "I instruction · D data"


class _Dial:
    """A circle below the canvas's first line. It is drawn in braille, whose dots are two across and four down."""

    def __init__(self, canvas: Canvas, around: int, at_head: int) -> None:
        self._canvas, self._around, self._at_head = canvas, around, at_head
        self._radius = max(1, min(canvas.width - 2, 2 * (canvas.height - 1) - 1))
        self._centre = canvas.width // 2 * 2 + 1, 2 * (canvas.height + 1) - 0.5
        self._dots: dict[tuple[int, int], int] = defaultdict(int)

    def ring(self, radius: float, places: Iterable[int], style: Style) -> None:
        steps = math.ceil(8 * self._radius / self._around)
        for x, y in {self._dot(place + step / steps, radius) for place in places for step in range(steps)}:
            self._dots[x // 2, y // 4] |= _BRAILLE[x % 2][y % 4]
            self._canvas.put(x // 2, y // 4, chr(0x2800 + self._dots[x // 2, y // 4]), style)

    def label(self, place: int, radius: float, text: str, style: Style) -> None:
        x, y = self._dot(place, radius)
        self._canvas.put((x + 1 - len(text)) // 2, y // 4, text, style)

    def _dot(self, place: float, radius: float) -> tuple[int, int]:
        angle, reach = math.tau * (place - self._at_head) / self._around, radius * self._radius
        return round(self._centre[0] + reach * math.sin(angle)), round(self._centre[1] - reach * math.cos(angle))
