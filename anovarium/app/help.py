"""The help screen."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import ClassVar

from rich.table import Table
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import Static

from anovarium.app import colours
from anovarium.app.actions import KeyAction
from anovarium.app.panes.pane import Pane
from anovarium.app.screen_commands import OWN_COMMANDS
from simulators.debug import interpreter
from simulators.debug.commands.command import Command

_MORE_KEYS = (
    ("1 to 9", "Show a pane, and give it the keyboard. Tab goes from one to the next."),
    ("Ctrl+p", "Search all the actions and commands."),
)
_SIGNS = (
    ("▶", "What comes next: an instruction, a statement, a card or a frame of tape."),
    ("● ◆", "A breakpoint; a watchpoint."),
    ("†", "An emended word or statement. Put the cursor on it in the code or the source to read the evidence."),
    ("*", "A word or register that has just changed."),
    ("= ≈ ! ✗", "A figure that is exact; within its arithmetic's bound; spoilt by a known defect; a mismatch."),
)


class HelpScreen(ModalScreen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape,q,question_mark,f1", "dismiss", "Close")]

    def __init__(self, key_actions: Sequence[KeyAction], panes: Sequence[Pane], commands: Sequence[Command]) -> None:
        super().__init__()
        self.sections: dict[str, list[tuple[str, str]]] = {
            "Keys": [*((action.key_names, action.help) for action in key_actions), *_MORE_KEYS],
            "Panes": [(f"{number} {pane.NAME}", pane.HELP) for number, pane in enumerate(panes, 1)],
            "Signs": list(_SIGNS),
        }
        for group, members in interpreter.GROUPS.items():
            rows = [(interpreter.usage(command), command.help) for command in members if command in commands]
            self.sections[f"Commands: {group.lower()}"] = rows
        self.sections["Commands: the screen"] = [(command.usage, command.help) for command in OWN_COMMANDS.values()]

    def compose(self) -> ComposeResult:
        page = VerticalScroll(*self._parts())
        page.border_title, page.border_subtitle = "Help", "↑ ↓ scroll · Esc closes"
        yield page

    def _parts(self) -> Iterator[Static]:
        for title, rows in self.sections.items():
            yield Static(title, classes="heading", markup=False)
            yield Static(_table(rows))


def _table(rows: Iterable[tuple[str, str]]) -> Table:
    table = Table.grid(padding=(0, 2))
    table.add_column(style=colours.BLUE, min_width=12, max_width=32)
    table.add_column()
    for row in rows:
        table.add_row(*map(Text, row))
    return table
