"""The one table of what the keys do. The footer, the help screen and the command palette are all made from it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, NamedTuple

from textual.binding import Binding, BindingType


class KeyAction(NamedTuple):
    """What a key does. Either it stands for a debugger command, or the workbench has a method `action_NAME`."""

    name: str
    keys: str  # as Textual spells them; the first is the one shown
    title: str
    help: str
    command: str = ""
    needs: Literal["", "source", "keyboard", "no-kiosk"] = ""
    footer: bool = False

    @property
    def key_names(self) -> str:
        return " ".join(KEY_NAMES.get(key, key.capitalize() if len(key) > 1 else key) for key in self.keys.split(","))


class FooterEntry(NamedTuple):
    key: str
    title: str
    action: str
    spare: bool = False  # left out where the footer is too narrow for all


PALETTE = FooterEntry("^p", "Palette", "app.command_palette", spare=True)
SPEED = FooterEntry("-+", "Speed", "cycle_speed")
KEY_NAMES = {"plus": "+", "equals_sign": "=", "minus": "-", "colon": ":", "question_mark": "?", "escape": "Esc"}

KEY_ACTIONS = (
    KeyAction("run", "space,c,f5", "Run", "Run at the chosen speed, or pause.", footer=True),
    KeyAction("pause", "escape", "Pause", "Pause, or interrupt a long command."),
    KeyAction("step", "s,f8", "Step", "Execute one instruction.", "step", footer=True),
    KeyAction("back", "b,f7", "Back", "Undo one instruction.", "back", footer=True),
    KeyAction("reverse", "r,f6", "Reverse", "Run backwards to a mark, or to the start.", "reverse", footer=True),
    KeyAction("next", "n,f10", "Next", "Step, but run through a subroutine; in FORTRAN, a whole statement."),
    KeyAction(
        "statement", "i", "Next statement", "Run to the next FORTRAN statement, in any unit.", "statement", "source"
    ),
    KeyAction("previous", "p", "Previous statement", "Go back to the last FORTRAN statement.", "previous", "source"),
    KeyAction("output", "o", "Next output", "Run until one more card or line has been made.", "output"),
    KeyAction("why", "y", "Why", "Trace the chosen figure of the Output or Check pane back to its cards."),
    KeyAction("rewind", "0", "Rewind", "Go back to the start of the run.", "goto start"),
    KeyAction("slower", "minus", "Slower", "Slow down. The speeds are full, authentic, slow and step.", footer=True),
    KeyAction("faster", "plus,equals_sign", "Faster", "Speed up."),
    KeyAction("go_on", "g", "Go on", "Press the console key that goes on from this stop."),
    KeyAction("operator", "a", "Operator", "Send the operator off duty, or call the operator back."),
    KeyAction("type", "t", "Type", "Type on the Flexowriter.", needs="keyboard", footer=True),
    KeyAction("command", "colon,f2", "Command", "Go to the command line.", footer=True),
    KeyAction("zoom", "z", "Zoom", "Give one pane the whole screen, or bring the others back."),
    KeyAction("gallery", "e", "Exhibits", "Choose another exhibit from the gallery.", footer=True),
    KeyAction("help", "question_mark,f1", "Help", "Explain the keys, the signs and the commands.", footer=True),
    KeyAction("leave", "q", "Quit", "Leave the debugger.", needs="no-kiosk", footer=True),
)
BY_NAME = {action.name: action for action in KEY_ACTIONS}


def bindings() -> list[BindingType]:
    """Bind every key to its action.

    With priority a key acts before the next is read, so a burst such as `:step` reaches the command line.

    Escape has none, since it means something else there.
    """
    return [
        *(
            Binding(action.keys, f"key_action({action.name!r})", action.title, priority=action.name != "pause")
            for action in KEY_ACTIONS
        ),
        *(Binding(str(number + 1), f"pane({number})", priority=True) for number in range(9)),
    ]


def footer(key_actions: Iterable[KeyAction], kiosk: bool) -> list[FooterEntry]:
    """The footer while a pane has the keyboard. A visitor to a kiosk leaves a job only for the gallery."""
    spare = ("type",) if kiosk else ("type", "gallery")
    entries = [
        SPEED
        if action.name == "slower"
        else FooterEntry(
            action.key_names.split()[0], action.title, f"key_action({action.name!r})", action.name in spare
        )
        for action in key_actions
        if action.footer
    ]
    return [*entries, PALETTE]


def footer_of_command_line() -> list[FooterEntry]:
    """The footer while the command line has the keyboard. Letters are typed there, so only function keys act."""
    entries = [
        FooterEntry(action.key_names.split()[-1], action.title, f"key_action({action.name!r})")
        for action in KEY_ACTIONS
        if action.footer and action.name != "command" and action.keys.split(",")[-1][1:].isdigit()
    ]
    return [FooterEntry("Esc", "Leave the line", "leave_command_line"), *entries, PALETTE]
