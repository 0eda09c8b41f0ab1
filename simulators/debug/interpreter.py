"""Obey a command line or a script; explain the commands, and complete them."""

from __future__ import annotations

import difflib
import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from simulators.columns import columns
from simulators.debug import status_text
from simulators.debug.commands import breakpoints, console, execution, history, inspection, why
from simulators.debug.commands.command import Command, Failed, Quit, unquoted
from simulators.debug.session import Session
from simulators.debug.timeline import Interrupted
from simulators.errors import InputError

MAX_LINE = 10_000
FAILED, BAD_COMMAND, FAULT = 1, 2, 3

# A comment begins at any # outside double quotes. Single quotes are the LGP-30's stop codes.
_BEFORE_COMMENT = re.compile(r'(?:[^#"]+|"[^"]*"|")*+')


class Reply(NamedTuple):
    lines: list[str]  # plain text, which may hold anything that a user or a program wrote
    status: int = 0  # FAILED or BAD_COMMAND, and then `lines` begins with the message
    quit: bool = False


class Verdict(NamedTuple):
    """How a script ended."""

    status: int  # the exit status
    message: str = ""


def execute(session: Session, line: str) -> Reply:
    """Obey one line. A bad command gives a message, and leaves the machine as it was. Notices are in the reply."""
    notices: list[str] = []
    notify, session.notify = session.notify, notices.append
    try:
        reply = obey(session, line)
        session.give_notices()
    finally:
        session.notify = notify
    return reply._replace(lines=[*reply.lines, *notices] if reply.status else [*notices, *reply.lines])


def obey(session: Session, line: str) -> Reply:
    """Obey one line, and leave any notice about a saved state to `session.notify`."""
    try:
        if len(line) > MAX_LINE:
            raise InputError(f"the line is longer than the limit of {MAX_LINE:,} characters")
        words = _BEFORE_COMMENT.findall(line)[0].strip().split(None, 1)
        if not words:
            return Reply([])
        command = _find(session, words[0])
        shown = command.run(session, *command.arguments("".join(words[1:])))
        return Reply([line for text in shown for line in text.split("\n")])  # an operator's note may have several
    except InputError as error:
        return Reply([str(error)], BAD_COMMAND)
    except Failed as failure:
        return Reply([str(failure)], FAILED)
    except Interrupted:
        return Reply(["Interrupted."])
    except Quit:
        return Reply([], quit=True)


def run_script(session: Session, name: str, lines: Iterable[str], show: Callable[[list[str]], None]) -> Verdict:
    """Obey lines until they end, or one is bad or fails."""
    for number, line in enumerate(lines, 1):
        reply = execute(session, line)
        if reply.status:
            show(reply.lines[1:])
            return Verdict(reply.status, f"{name}, line {number}: {reply.lines[0]}")
        if reply.quit:
            break
        show(reply.lines)
    if session.ending in (None, "done"):
        return Verdict(0)
    why = status_text.stop_lines(session) or status_text.reason_lines(session)
    return Verdict(BAD_COMMAND if session.ending == "bad-input" else FAULT, why[0])


def offered(session: Session) -> list[Command]:
    """List the commands that this session can use."""
    return [
        command
        for command in COMMANDS
        if (session.host or not command.files) and (session.job.source or not command.source)
    ]


def complete(session: Session, line: str) -> list[str]:
    """List the whole lines that an unfinished one may become, by its command or its first argument."""
    name, space, begun = line.lstrip().partition(" ")
    if not space:
        return [command.name for command in offered(session) if command.name.startswith(name.lower())]
    command = _BY_NAME.get(name.lower())
    choices = command.choices(session) if command in offered(session) and command and command.choices else ()
    return [f"{name} {choice}" for choice in dict.fromkeys(choices) if choice.lower().startswith(begun.lower())]


def usage(command: Command) -> str:
    """Write a command's usage as it is shown, without the sign for an argument that takes the rest of the line."""
    return command.usage.replace("...", "")


def _find(session: Session, name: str) -> Command:
    command = _BY_NAME.get(name.lower())
    if command and (session.host or not command.files):
        return command
    close = difflib.get_close_matches(name.lower()[:40], [each.name for each in offered(session)], 1)
    advice = f"did you mean `{close[0]}`?" if close else "`help` lists the commands"
    raise InputError(f"unknown command {name[:40]!r}; {advice}")


def _help(session: Session, name: str = "") -> list[str]:
    if not name:
        return columns([(usage(command), command.help) for command in offered(session)], "<<")
    command = _find(session, name)
    lines = [usage(command), f"  {command.help}"]
    if command.aliases:
        lines.append(f"  Also: {', '.join(command.aliases)}")
    return lines


def _quit(session: Session) -> list[str]:
    raise Quit


GROUPS: dict[str, tuple[Command, ...]] = {
    "Moving": execution.COMMANDS,
    "Marks and assertions": breakpoints.COMMANDS,
    "Looking": inspection.COMMANDS,
    "The past": (*why.COMMANDS, *history.COMMANDS),
    "Operating": console.COMMANDS,
    "Others": (
        Command("echo [TEXT...]", "Print some text.", lambda session, text="": [unquoted(text)]),
        Command(
            "help [COMMAND]", "List the commands, or explain one.",
            _help, ("h", "?"), lambda session: [command.name for command in offered(session)],
        ),
        Command("quit", "Leave the debugger.", _quit, ("q", "exit")),
    ),
}  # fmt: skip
COMMANDS = tuple(command for group in GROUPS.values() for command in group)
_BY_NAME = {name: command for command in COMMANDS for name in (command.name, *command.aliases)}
