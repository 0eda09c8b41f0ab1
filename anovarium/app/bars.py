"""The lines above and below the panes."""

from __future__ import annotations

from collections.abc import Sequence

from textual import events
from textual.content import Content
from textual.widgets import Static

from anovarium.app import colours
from anovarium.app.actions import FooterEntry
from anovarium.app.canvas import Picture
from anovarium.app.frame import Frame
from anovarium.app.machine_view import view_of
from anovarium.app.stop_advice import Explanation
from anovarium.display.pacing import SPEEDS
from anovarium.report.text import printable

_SPEEDS_WIDTH = sum(len(speed) + 2 for speed in SPEEDS)
_SHORT_NAMES = {"Variables": "Vars", "Storage": "Store", "Output": "Out", "Reader": "In"}
_SIGNS = {"calm": "‖", "mark": "◆", "done": "✓", "fault": "✗"}
_COLOURS = {"calm": "$secondary", "mark": "$warning", "done": "$success", "fault": "$error"}


def clock_text(seconds: float) -> str:
    minutes, rest = divmod(round(seconds * 1000), 60_000)
    return f"{minutes}:{rest / 1000:06.3f}"


class TitleBar(Static):
    """The job, the count of instructions, and the machine's own time."""

    def show(self, frame: Frame) -> None:
        duty = "" if frame.attended else "operator off · "
        right = f" {duty}instruction {frame.machine.instructions:,} · {clock_text(frame.clock)} "
        left = Content.assemble((" Anovarium ", "bold $primary"), printable(frame.target.title))
        self.update(left.truncate(max(0, self.size.width - len(right)), ellipsis=True, pad=True) + right, layout=False)


class ActionBar(Picture):
    """A line whose parts, when clicked, run actions of the screen."""

    def __init__(self) -> None:
        super().__init__()
        self._spots: list[tuple[range, str]] = []

    def on_click(self, event: events.Click) -> None:
        if action := next((action for columns, action in self._spots if event.x in columns), ""):
            self.screen.call_later(self.screen.run_action, action)


class KeyBar(ActionBar):
    """The footer. Textual's own builds its widgets again whenever the focus moves, which is too slow."""

    def show(self, entries: Sequence[FooterEntry]) -> None:
        canvas, x = self.blank(), 0
        if sum(len(entry.key) + len(entry.title) + 3 for entry in entries) > canvas.width + 2:
            entries = [entry for entry in entries if not entry.spare]
        self._spots = []
        for key, title, action, _ in entries:
            if x + len(key) + len(title) < canvas.width:
                after = canvas.put(canvas.put(x, 0, key, colours.AMBER + colours.STRONG) + 1, 0, title)
                self._spots.append((range(x, after), action))
                x = after + 2
        self.show_canvas(canvas)


class TabBar(ActionBar):
    """The panes by number, and the speeds."""

    def show(self, frame: Frame, names: list[str], shown: list[bool], chosen: int) -> None:
        canvas, x = self.blank(), 0
        self._spots = []
        pad = " " if sum(len(name) + 5 for name in names) + _SPEEDS_WIDTH <= canvas.width else ""
        if sum(len(name) + 3 for name in names) + len(frame.speed) + 2 > canvas.width:
            names = [_SHORT_NAMES.get(name, name) for name in names]
        for number, name in enumerate(names):
            style = (
                colours.AMBER + colours.CURSOR
                if number == chosen
                else colours.PLAIN
                if shown[number]
                else colours.FAINT
            )
            text = f"{pad}{number + 1} {name}{pad}"
            after = canvas.put(x, 0, text, style)
            self._spots.append((range(x, after), f"pane({number})"))
            x = after + 1
        every = canvas.width - x >= _SPEEDS_WIDTH
        speeds = SPEEDS if every else (frame.speed,)
        x = canvas.width - sum(len(speed) + 2 for speed in speeds)
        for speed in speeds:
            now = speed == frame.speed
            after = canvas.put(x, 0, f"[{speed}]" if now else f" {speed} ", colours.LIT if now else colours.FAINT)
            self._spots.insert(0, (range(x, after), f"speed({speed!r})" if every else "cycle_speed"))
            x = after
        self.show_canvas(canvas)


class RegisterBar(Picture):
    """What matters most on the console, for when that is out of sight."""

    def show(self, frame: Frame) -> None:
        machine, canvas = frame.machine, self.blank()
        text = " ".join(machine.disassemble(machine.next_address).text.split())
        x = canvas.put(0, 0, f"▶{machine.format_address(machine.next_address)} {text:<16}", colours.LIT)
        registers = machine.registers()
        for name, label in view_of(machine.name).brief_registers:
            x = canvas.put(x + 2, 0, f"{label} ", colours.FAINT)
            x = canvas.put(x, 0, registers[name])
        self.show_canvas(canvas)


class Banner(Static):
    """Why the machine has stopped, and the way forward."""

    explanation: Explanation | None = None

    def show(self, explanation: Explanation) -> None:
        if explanation == self.explanation:
            return
        self.explanation = label, tone, text, way_on = explanation
        sign = "▶" if label in ("RUNNING", "WORKING") else _SIGNS[tone]
        words = " ".join(map(printable, text.split()))
        content = Content.assemble(
            (f" {sign} {label} ", f"bold reverse {_COLOURS[tone]}"), f" {words}".rstrip(), (f" {way_on}", "$primary")
        )
        # A new layout is slow, and most texts fit the two lines that the banner always has.
        self.update(content, layout=self.size.height > 2 or len(content) > 1.5 * self.size.width)
