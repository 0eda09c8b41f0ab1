"""What differs on the screen from one machine to another. A machine offers it as `consoles.NAME.VIEW`."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import NamedTuple, TypeAlias

# Three rows of slots. A slot names the panes that take turns in it, with spaces between the names.
Layout: TypeAlias = tuple[Sequence[str], Sequence[str], Sequence[str]]


class MachineView(NamedTuple):
    """How the app shows a machine. Its cards are described by its `MediaForms`, and its drum by its `Portrait`."""

    layout: Layout = (["Console"], ["Code", "Output Storage"], ["Log", "Check"])
    brief_registers: tuple[tuple[str, str], ...] = ()  # name and label of those shown while the console is hidden
    typing_stops: tuple[str, ...] = ()  # the causes of the stops that wait for someone to type
    register_addresses: Sequence[int] = ()  # outside storage, from which an instruction can be taken
    words_to_a_line: tuple[int, ...] = (8, 4, 2, 1)  # the choices for the Storage pane, widest first
    word_width: int = 8  # the most characters in a written word
    code_width: int = 9  # of the Code pane's column of stored instructions
    output_width: int = 138  # the most characters in a line of the Output pane, with its margin
    carriage_control: bool = True  # a printer's record begins with a character that moves the paper


@cache
def console_module(machine: str) -> ModuleType:
    """Import the module that has a machine's `CONSOLE` and `VIEW`, or the plain one if it has none of its own."""
    name = f"anovarium.app.consoles.{machine}"
    return import_module(name if find_spec(name) else "anovarium.app.consoles.plain")


def view_of(machine: str) -> MachineView:
    view: MachineView = console_module(machine).VIEW
    return view
