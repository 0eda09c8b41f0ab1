"""A console: a picture with controls on it, worked by the mouse or by the arrow keys and Enter."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import ClassVar, NamedTuple

from rich.style import Style
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.geometry import Region

from anovarium.app import colours
from anovarium.app.canvas import Canvas, Picture
from anovarium.app.panes.pane import Pane
from anovarium.display.keys import key_name
from simulators.machine import Machine


class Control(NamedTuple):
    name: str
    region: Region
    command: Callable[[Machine, int], str]  # for a turn of 1 or -1, from where the switch then stands
    turns: bool = True


class Console(Pane, can_focus=True):
    NAME = "Console"
    HELP = "Arrows choose a switch or key. Enter or a click works it; Backspace turns a switch back."
    WIDTH: ClassVar[int]  # the most that it uses
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left", "along(-1)", show=False),
        Binding("right", "along(1)", show=False),
        Binding("up", "across(-1)", show=False),
        Binding("down", "across(1)", show=False),
        Binding("enter", "operate(1)", show=False),
        Binding("backspace", "operate(-1)", show=False),
    ]

    canvas: Canvas

    def __init__(self) -> None:
        super().__init__()
        self.controls: list[Control] = []
        self._chosen = -1
        self._picture = Picture()

    def compose(self) -> ComposeResult:
        yield self._picture

    def paint(self) -> None:
        """Draw on `canvas`, adding the same controls in the same order every time."""
        raise NotImplementedError

    def draw(self) -> None:
        self.canvas, self.controls = Canvas(min(self.WIDTH, self.size.width), self.size.height), []
        self.paint()
        if self._chosen < 0:
            starts = (index for index, control in enumerate(self.controls) if control.name.endswith("START"))
            self._chosen = next(starts, 0)
            self.draw()
        self._picture.styles.width = self.canvas.width
        self._picture.show_canvas(self.canvas)

    def heading(self) -> str:
        title = self.frame.machine.title
        if not self.has_focus:
            return title
        control = self.controls[self._chosen]
        return f"{title} · {control.name}: {'Enter and Backspace turn it' if control.turns else 'Enter presses it'}"

    # For `paint`

    def control(
        self,
        x: int,
        y: int,
        lines: Sequence[str],
        style: Style,
        name: str,
        command: Callable[[Machine, int], str],
        turns: bool = True,
    ) -> int:
        """Draw a control, and return the column after it."""
        width = max(map(len, lines))
        chosen = self.has_focus and len(self.controls) == self._chosen
        self.controls.append(Control(name, Region(x, y, width, len(lines)), command, turns))
        for row, line in enumerate(lines):
            self.canvas.put(x, y + row, line.center(width), colours.CHOSEN if chosen else style)
        return x + width

    def key(self, x: int, y: int, key: str, *lines: str, style: Style = colours.KEY) -> int:
        return self.control(x, y, lines, style, key_name(key), lambda machine, turn: f"press {key}", turns=False)

    def switch(self, x: int, y: int, switch: str, positions: Sequence[str], text: str, style: Style) -> int:
        def turned(machine: Machine, turn: int) -> str:
            return f"set {switch} {positions[(positions.index(machine.switches()[switch]) + turn) % len(positions)]}"

        return self.control(x, y, [text], style, key_name(switch), turned)

    # Working it

    def action_along(self, step: int) -> None:
        self._chosen = (self._chosen + step) % len(self.controls)
        self.redraw()

    def action_across(self, step: int) -> None:
        here = self.controls[self._chosen].region

        def distance(index: int) -> tuple[int, float]:
            there = self.controls[index].region
            return abs(there.y - here.y), abs(there.center[0] - here.center[0])

        beyond = [index for index, control in enumerate(self.controls) if (control.region.y - here.y) * step > 0]
        self._chosen = min(beyond, key=distance, default=self._chosen)
        self.redraw()

    def action_operate(self, turn: int) -> None:
        control = self.controls[self._chosen]
        if control.turns or turn > 0:
            self.want(lambda session: control.command(session.machine, turn))

    def on_click(self, event: events.Click) -> None:
        spot = event.screen_offset - self._picture.region.offset
        for index, control in enumerate(self.controls):
            if control.region.contains(*spot):
                self._chosen = index
                self.action_operate(1 if event.button == 1 else -1)

    def on_focus(self) -> None:
        self.call_later(self.redraw)

    def on_blur(self) -> None:
        self.call_later(self.redraw)
