"""Commands for breakpoints, watchpoints and assertions."""

from __future__ import annotations

from functools import partial

from simulators.debug.commands.command import (
    Command,
    Failed,
    code_address,
    count,
    place,
    split_condition,
    variable_names,
)
from simulators.debug.conditions import COUNTERS, parse_condition
from simulators.debug.marks import MarkKind
from simulators.debug.session import Session
from simulators.debug.status_text import mark_line
from simulators.errors import InputError


def _break(session: Session, text: str) -> list[str]:
    where, condition = split_condition(text)
    address, name = code_address(session, where)
    return [mark_line(session.add_mark("break", range(address, address + 1), name, condition))]


def _watch(kind: MarkKind, session: Session, text: str) -> list[str]:
    where, condition = split_condition(text)
    watched = place(session, where)
    return [mark_line(session.add_mark(kind, watched.addresses, watched.name, condition))]


def _delete(session: Session, which: str = "all") -> list[str]:
    if which.lower() == "all":
        numbers = list(session.marks)
    elif which.isascii() and which.isdigit() and len(which) < 4 and count(which) in session.marks:
        numbers = [count(which)]
    else:
        addresses = place(session, which).addresses
        numbers = [number for number, mark in session.marks.items() if mark.addresses.start in addresses]
        if not numbers:
            raise InputError(f"no mark has the number or address {which}; `marks` lists them")
    return [f"Deleted: {mark_line(session.marks.pop(number))}" for number in numbers]


def _marks(session: Session) -> list[str]:
    return [mark_line(mark) for mark in session.marks.values()] or ["There are no breakpoints or watchpoints."]


def _assert(session: Session, text: str) -> list[str]:
    condition = parse_condition(session.job, text)
    if not condition.holds():
        message = f"assertion failed: {condition.text}"
        if evidence := condition.evidence():
            message += f" ({evidence})"
        raise Failed(message)
    return []


def term_names(session: Session) -> list[str]:
    return [*session.machine.registers(), "pc", *COUNTERS, *variable_names(session)]


COMMANDS = (
    Command(
        "break PLACE... [if CONDITION]", "Stop before the instruction at an address, or before a FORTRAN statement.",
        _break, ("b",), lambda session: ["line", "label", "statement", "in"] if session.job.source else [],
    ),
    Command(
        "watch ADDRESS... [if CONDITION]", "Stop after a write to a word, a range FIRST-LAST or a variable.",
        partial(_watch, "write"), ("w",), variable_names,
    ),
    Command("rwatch ADDRESS... [if CONDITION]", "Stop after a read.", partial(_watch, "read"), (), variable_names),
    Command("awatch ADDRESS... [if CONDITION]", "Stop after either.", partial(_watch, "access"), (), variable_names),
    Command(
        "delete [NUMBER|ADDRESS]", "Remove a breakpoint or watchpoint, or all of them.",
        _delete, ("clear", "unbreak", "unwatch"), lambda session: ["all", *map(str, session.marks)],
    ),
    Command("marks", "List the breakpoints and watchpoints.", _marks, ("breakpoints", "watchpoints")),
    Command("assert CONDITION...", "End a script with status 1 unless a condition holds.", _assert, (), term_names),
)  # fmt: skip
