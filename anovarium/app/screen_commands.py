"""The few commands that only a screen has."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from anovarium.display.pacing import SPEEDS


class OwnCommand(NamedTuple):
    """A command of the screen, which the debugger does not know.

    The workbench's method `action_NAME` obeys it, and is given the rest of the line.
    """

    usage: str
    help: str
    choices: Sequence[str] = ()


OWN_COMMANDS = {
    "speed": OwnCommand(f"speed {'|'.join(SPEEDS)}", "Set the speed at which the machine runs.", SPEEDS),
    "view": OwnCommand("view ADDRESS", "Bring an address into sight in the code and storage panes."),
}


def completions(line: str) -> list[str]:
    name, space, begun = line.lstrip().lower().partition(" ")
    if not space:
        return [each for each in OWN_COMMANDS if each.startswith(name)]
    choices = OWN_COMMANDS[name].choices if name in OWN_COMMANDS else ()
    return [f"{name} {choice}" for choice in choices if choice.startswith(begun)]
