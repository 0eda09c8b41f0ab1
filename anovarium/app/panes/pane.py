"""What every pane is."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

from textual.content import Content
from textual.message import Message
from textual.widget import Widget

from anovarium.app.frame import Frame
from anovarium.report.text import printable
from simulators.debug.session import Session


@dataclass
class Wanted(Message):
    """A debugger command, or the way to make one from how things stand when its turn comes."""

    command: str | Callable[[Session], str]


class Pane(Widget):
    """A bordered part of the screen. It is given frames only while it is shown."""

    ALLOW_MAXIMIZE = False
    NAME: ClassVar[str]  # on its tab
    HELP: ClassVar[str]
    HINT: ClassVar[str] = ""  # its own keys, in brief

    frame: Frame

    def __init__(self) -> None:
        super().__init__(id=self.NAME.lower())
        self._labels = ("", "")
        self._has_frame = False

    def show(self, frame: Frame) -> None:
        self.frame, self._has_frame = frame, True
        self.redraw()

    def redraw(self) -> None:
        if self._has_frame and self.display:
            self.draw()
            self._label()

    def draw(self) -> None:
        raise NotImplementedError

    def tab(self) -> str:
        return self.NAME

    def heading(self) -> str:
        return self.NAME

    def footing(self) -> str:
        return self.HINT if self.has_focus_within else ""

    def figure(self) -> str:
        """Name the chosen figure as `why` takes it; empty if there is none."""
        return ""

    def take_keyboard(self) -> None:
        self.screen.set_focus(next(part for part in (self, *self.children) if part.can_focus), scroll_visible=False)

    def want(self, command: str | Callable[[Session], str]) -> None:
        self.post_message(Wanted(command))

    def on_resize(self) -> None:
        self.redraw()

    def on_descendant_focus(self) -> None:
        self.redraw()

    def on_descendant_blur(self) -> None:
        self.redraw()

    def _label(self) -> None:
        labels = self.heading(), self.footing()
        if labels != self._labels:
            self._labels = labels
            self.border_title, self.border_subtitle = (Content(printable(label)) for label in labels)


def toggled(kind: str, addresses: range, place: str) -> Callable[[Session], str]:
    """The command that sets a `break` or a `watch`, or deletes the one that is there."""

    def command(session: Session) -> str:
        for mark in session.marks.values():
            if (mark.kind == "break") == (kind == "break") and addresses.start in mark.addresses:
                return f"delete {mark.number}"
        return f"{kind} {place}"

    return command
