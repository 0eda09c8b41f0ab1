"""The command line, with history and completion. It is also the Flexowriter's keyboard."""

from __future__ import annotations

import os.path
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

from textual import events
from textual.binding import Binding, BindingType
from textual.message import Message
from textual.suggester import Suggester
from textual.widgets import Input

from simulators.debug.interpreter import MAX_LINE

_AT_REST = "Press : to type a command"
_FOR_COMMANDS = "A command, such as help · Tab completes · ↑ recalls · Esc leaves"
_FOR_TYPING = "Flexowriter: type an entry; Enter presses Start Computer · Esc leaves"


class _FromHistory(Suggester):
    def __init__(self, history: list[str]) -> None:
        super().__init__(use_cache=False, case_sensitive=True)
        self._history = history

    async def get_suggestion(self, value: str) -> str | None:
        return next((line for line in reversed(self._history) if line.startswith(value)), None)


class CommandLine(Input):
    """The history lasts as long as the job is open, and is never written to a file."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "recall(-1)", "Recall"),
        Binding("down", "recall(1)", show=False),
        Binding("tab", "complete", "Complete"),
        Binding("escape", "leave", "Leave the line", priority=True),
    ]

    @dataclass
    class Entered(Message):
        text: str
        typed: bool  # on the Flexowriter

    @dataclass
    class Unfinished(Message):
        text: str

    def __init__(self, leave: Callable[[], None]) -> None:
        self._leave = leave
        self.history: list[str] = []
        super().__init__(
            placeholder=_AT_REST,
            suggester=_FromHistory(self.history),
            max_length=MAX_LINE,
            select_on_focus=False,
            compact=True,
        )
        self.cursor_blink = False
        self.typing = False
        self._place = 0
        self._draft = ""

    def begin(self, text: str = "", typing: bool = False) -> None:
        self.call_later(self._prepare, text, typing)
        # At once, and not as `focus` would, or the keys that follow in a burst would go to the panes.
        self.screen.set_focus(self)

    def _prepare(self, text: str, typing: bool) -> None:
        self.typing = typing
        self.put(text)
        self.on_focus()

    def put(self, text: str) -> None:
        self.value, self.cursor_position = text, len(text)

    def offer(self, line: str, choices: list[str]) -> None:
        """Complete the line as far as the choices agree, unless more has been typed meanwhile."""
        if self.value == line and choices:
            agreed = f"{choices[0]} " if len(choices) == 1 else os.path.commonprefix(choices)  # noqa: RUF071
            self.put(agreed if len(agreed) >= len(line) else line)

    def on_key(self, event: events.Key) -> None:
        # A binding would act only after the keys that follow Enter in a burst had joined this line.
        if event.key == "enter":
            event.stop()
            event.prevent_default()
            self._submit()

    def _submit(self) -> None:
        # Someone who has not noticed that the line is still open presses the colon again.
        text = self.value if self.typing else self.value.lstrip(": ")
        self.put("")
        if not self.typing and text.strip() and self.history[-1:] != [text]:
            self.history.append(text)
        self._place = len(self.history)
        if self.typing or text.strip():
            self.post_message(self.Entered(text, self.typing))

    def action_recall(self, step: int) -> None:
        if self._place == len(self.history):
            self._draft = self.value
        self._place = max(0, min(len(self.history), self._place + step))
        self.put([*self.history, self._draft][self._place])

    def action_complete(self) -> None:
        if not self.typing:
            self.post_message(self.Unfinished(self.value))

    def action_leave(self) -> None:
        self.call_later(self.put, "")  # after any keys that are still on their way
        self._leave()

    def on_focus(self) -> None:
        self.placeholder = _FOR_TYPING if self.typing else _FOR_COMMANDS

    def on_blur(self) -> None:
        self.typing, self.placeholder = False, _AT_REST
