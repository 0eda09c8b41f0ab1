"""What a command is, and how its arguments are read."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from simulators.debug import variables
from simulators.debug.session import Session
from simulators.errors import InputError

MAX_COUNT = 10**15


class Failed(Exception):
    """An assertion does not hold."""


class Quit(Exception):
    """The user has asked to leave."""


class Command(NamedTuple):
    """A row of the table that serves parsing, help and completion.

    `run` is given the session and one string for each argument in `usage` that is present. An argument in brackets may
    be left out; one that ends with `...` takes the rest of the line.
    """

    usage: str
    help: str
    run: Callable[..., list[str]]
    aliases: tuple[str, ...] = ()
    choices: Callable[[Session], Iterable[str]] | None = None  # for its first argument
    files: bool = False  # it needs the host's files
    source: bool = False  # it needs FORTRAN source

    @property
    def name(self) -> str:
        return self.usage.split()[0]

    def arguments(self, text: str) -> list[str]:
        wanted = re.findall(r"\[[^]]*\]|\S+", self.usage)[1:]
        rest = next((at for at, argument in enumerate(wanted) if "..." in argument), -1)
        given = text.split(None, rest)
        needed = sum(not argument.startswith("[") for argument in wanted)
        if not needed <= len(given) <= len(wanted):
            fault = "an argument is missing" if len(given) < needed else "there are too many arguments"
            raise InputError(f"{fault}; write: {self.usage}")
        return given


class Place(NamedTuple):
    """Some storage, by address or by name."""

    addresses: range
    name: str
    reference: variables.Reference | None = None


def count(text: str, least: int = 0, most: int = MAX_COUNT) -> int:
    digits = re.sub("[,_]", "", text)
    if found := re.fullmatch(r"([0-9]{1,18})(?:[eE]([0-9]{1,2}))?", digits):
        number: int = int(found[1]) * 10 ** int(found[2] or 0)
        if least <= number <= most:
            return number
    raise InputError(f"expected a whole number from {least} to {most:,}, not {text[:40]!r}")


def on_or_off(text: str) -> str:
    if text.lower() not in ("on", "off"):
        raise InputError(f"expected `on` or `off`, not {text[:40]!r}")
    return text.lower()


def unquoted(text: str) -> str:
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] == '"' else text


def place(session: Session, text: str) -> Place:
    """Read a FORTRAN variable, an address, or `FIRST-LAST`. Brackets make an address of what is also a name."""
    machine = session.machine
    if reference := variables.find_reference(session.job, text):
        return Place(reference.addresses, reference.name, reference)
    ends = [
        machine.parse_address(end.strip()) for end in re.split(r"(?<=\w)\s*(?:-|\.\.)", text.strip("[]"), maxsplit=1)
    ]
    if ends[0] > ends[-1]:
        raise InputError(f"the range {text} ends before it begins")
    return Place(range(ends[0], ends[-1] + machine.word_length), "-".join(map(machine.format_address, ends)))


def split_condition(text: str) -> tuple[str, str]:
    """Split `PLACE if CONDITION`."""
    where, *condition = re.split(r"\s+if\b\s*", text, maxsplit=1, flags=re.IGNORECASE)
    if condition == [""]:
        raise InputError("a condition must follow `if`")
    return where, "".join(condition)


def code_address(session: Session, text: str) -> tuple[int, str]:
    """Read an address, `line N`, `label N [UNIT]`, `statement N [UNIT]` or `in UNIT`; give its address and name."""
    job = session.job
    match text.lower().split():
        case [_]:
            parsed = session.machine.parse_address(text)
            return parsed, session.machine.format_address(parsed)
        case ["in", name]:
            statement = variables.first_statement(job, variables.unit_named(job, name))
        case ["line", number]:
            statement = variables.find_statement(job, "line", count(number))
        case ["label" | "statement" as kind, number, *names] if len(names) < 2:
            statement = variables.find_statement(job, kind, count(number), "".join(names))
        case _:
            raise InputError(
                f"{text[:40]!r} is not a place: write an address or, for FORTRAN, "
                "`line N`, `label N [UNIT]`, `statement N [UNIT]` or `in UNIT`"
            )
    return statement.addresses.start, f"{statement.unit} statement {statement.number:04} (line {statement.line})"


def variable_names(session: Session) -> list[str]:
    job = session.job
    if not job.source:
        return []
    return [each.name for unit in variables.units(job) for each in job.source.variables(job.machine, unit)]
