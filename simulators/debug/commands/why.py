"""The command that asks where a figure came from."""

from __future__ import annotations

from typing import Any

from simulators.debug import variables
from simulators.debug.commands.command import Command, count, place, variable_names
from simulators.debug.session import Session
from simulators.debug.target import OutputPlace
from simulators.errors import InputError
from simulators.flow import kinds


def account_of(session: Session, text: str) -> dict[str, Any]:
    """Answer the arguments of `why`."""
    from simulators.debug import origins  # few sessions need it

    words = text.split()
    control = len(words) > 1 and words[-1].lower() == "control"
    words = words[:-1] if control else words
    machine = session.machine
    if words[0].lower() in machine.lines_out() and len(words) > 1:
        if len(words) != 3:
            raise InputError(f"write: why {words[0].lower()} LINE COLUMN")
        return origins.of_output(
            session, OutputPlace(words[0].lower(), count(words[1], 1), count(words[2], 1)), control
        )
    if words[0].lower() == "check" and len(words) > 1:
        if not session.target.bearings or not (named := session.target.bearings().place_of):
            raise InputError("only an exhibit has cross-checked figures")
        return origins.of_output(session, named(" ".join(words[1:])), control)
    found = place(session, " ".join(words))
    if found.reference:
        shown = variables.format_value(session.job, found.reference)
        form = kinds.SHORT if found.reference.variable.type.startswith(("REAL", "COMPLEX")) else kinds.INTEGER
    elif len(found.addresses) > machine.word_length:
        raise InputError("`why` takes one word, or one variable")
    else:
        shown, form = machine.examine(found.addresses.start), kinds.INTEGER
    return origins.of_storage(session, found.addresses, found.name, shown, form, control)


def _why(session: Session, text: str) -> list[str]:
    lines: list[str] = account_of(session, text)["text"]
    return lines


COMMANDS = (
    Command(
        "why PLACE...",
        "Trace a word, a variable, `DEVICE LINE COLUMN` or `check SOURCE QUANTITY` back to its inputs.",
        _why,
        choices=lambda session: [*session.machine.lines_out(), "check", *variable_names(session)],
    ),
)
