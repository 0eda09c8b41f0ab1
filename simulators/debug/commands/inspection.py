"""Commands that show the machine as it is."""

from __future__ import annotations

import math
from collections.abc import Iterator

from simulators.columns import columns
from simulators.debug import status_text, variables
from simulators.debug.commands.breakpoints import term_names
from simulators.debug.commands.command import Command, code_address, count, place, variable_names
from simulators.debug.conditions import find_term
from simulators.debug.session import Session
from simulators.debug.variables import Reference
from simulators.errors import InputError
from simulators.media.page import plain

MAX_LINES = 100_000
ELEMENTS_SHOWN = 8  # of each array, in a list of variables


def _examine(session: Session, text: str, words: str = "") -> list[str]:
    machine = session.machine
    try:
        found = place(session, text)
    except InputError:
        if find_term(session.job, text):
            return _print(session, text)
        raise
    if found.reference:
        return _print(session, text)
    first = found.addresses.start
    addresses = range(first, first + count(words, 1, MAX_LINES) * machine.word_length) if words else found.addresses
    later = addresses[machine.word_length :: machine.word_length]
    return [
        _word_line(session, address) for address in (first, *later) if address == first or _stored(session, address)
    ]


def _stored(session: Session, address: int) -> bool:
    return any(part.start <= address < part.stop for part in session.machine.storage)


def _word_line(session: Session, address: int) -> str:
    machine = session.machine
    line = f"{machine.format_address(address)}  {machine.examine(address)}"
    return f"{line}  ({session.target.notes[address]})" if address in session.target.notes else line


def _print(session: Session, text: str) -> list[str]:
    job = session.job
    if reference := variables.find_reference(job, text):
        return [f"{each.name} = {variables.format_value(job, each)}" for each in _elements(reference, MAX_LINES)]
    if term := find_term(job, text):
        return [f"{text} = {term.shown()}"]
    raise InputError(f"{text[:40]!r} is not a variable, a register or an [ADDRESS]")


def _elements(reference: Reference, most: int) -> list[Reference]:
    if reference.element is not None:
        return [reference]
    return [reference._replace(element=at) for at in range(min(most, math.prod(reference.variable.bounds)))]


def _variables(session: Session, name: str = "") -> list[str]:
    job = session.job
    unit = variables.unit_named(job, name) if name else variables.units(job)[0]
    rows = []
    for variable in variables.source_of(job).variables(job.machine, unit):
        elements = _elements(Reference(variable), ELEMENTS_SHOWN)
        try:
            values = [variables.format_value(job, each) for each in elements]
        except InputError as error:
            values = [str(error)]
        if math.prod(variable.bounds) > len(elements):
            values.append("...")
        bounds = f"({','.join(map(str, variable.bounds))})" if variable.bounds else ""
        address = job.machine.format_address(variable.address)
        rows.append((variable.name + bounds, variable.type, address, ", ".join(values)))
    return [f"Variables of {unit}:", *columns(rows, "<<<<")]


def _disassemble(session: Session, text: str = "") -> list[str]:
    machine, source = session.machine, session.job.source
    words = text.split()
    named = bool(words) and words[0].lower() in ("line", "label", "statement", "in")
    number = count(words.pop(), 1, MAX_LINES) if len(words) == 2 and not named else 0
    first = code_address(session, " ".join(words))[0] if words else machine.next_address
    statement = source.statement_at(first) if source and (named or not words) else None
    if statement and statement.addresses:
        return list(_code_lines(session, statement.addresses.start, MAX_LINES, statement.addresses.stop))
    return list(_code_lines(session, first, number or 8, machine.address_limit))


def _code_lines(session: Session, address: int, most: int, end: int) -> Iterator[str]:
    machine, source = session.machine, session.job.source
    breaks = {mark.addresses.start for mark in session.marks.values() if mark.kind == "break"}
    heading = None
    for _ in range(most):
        if source and (statement := source.statement_at(address)) and statement != heading:
            heading = statement
            yield variables.describe_statement(statement)
        signs = ("*" if address in breaks else " ") + (">" if address == machine.next_address else " ")
        note = f"  ({session.target.notes[address]})" if address in session.target.notes else ""
        yield f"{signs} {status_text.code_line(machine, address)}{note}"
        address += machine.disassemble(address).length
        if address >= end or not _stored(session, address):
            return


def _list(session: Session, line: str = "", lines: str = "11") -> list[str]:
    source = variables.source_of(session.job)
    current = source.current(session.machine)
    here = current.line if current else 0
    first = count(line, 1, len(source.lines)) if line else max(1, here - 5)
    starts = {mark.addresses.start for mark in session.marks.values() if mark.kind == "break"}
    marked = {statement.line for statement in source.statements if statement.addresses.start in starts}
    return [
        f"{'*' if number in marked else ' '}{'>' if number == here else ' '}{number:>5}  {text}".rstrip()
        for number, text in enumerate(source.lines[first - 1 : first - 1 + count(lines, 1)], first)
    ]


def _page(session: Session, lines: str = "") -> list[str]:
    shown = []
    for device, records in session.machine.output().items():
        page = [plain(line) for line in session.machine.pages()[device]]
        if len(page) != len(records):
            page = records  # carriage control has added lines, and `goto line` counts the records
        first = max(0, len(page) - count(lines, 1)) if lines else 0
        shown += [f"{device} {number:>4}  {line}".rstrip() for number, line in enumerate(page[first:], first + 1)]
    return shown or ["There is no output yet."]


def _log(session: Session) -> list[str]:
    machine, timeline = session.machine, session.timeline
    events = [
        (entry.instructions, entry.cycles, f"operator, at {entry.address}: {entry.note}") for entry in session.log
    ]
    for number, action in enumerate(timeline.actions):
        values = [f"({len(action.values):,} lines)"] if action.verb == "load" else action.values
        doer = "you" if number < timeline.done else "you, still to come"
        events.append(
            (action.moment.instructions, action.cycles, " ".join([f"{doer}:", action.verb, action.target, *values]))
        )
    events.sort(key=lambda event: event[:2])
    return [f"At {status_text.when(machine, *time)}, {text}" for *time, text in events] or ["The log is empty."]


def _check(session: Session) -> list[str]:
    if not session.target.cross_check:
        raise InputError("only an exhibit has a cross-check")
    return session.target.cross_check(session.is_over)


COMMANDS = (
    Command("where", "Say where the machine is, and why.", status_text.halt_lines, ("status",)),
    Command(
        "examine ADDRESS [N]", "Show a word, N words, a range FIRST-LAST, a register or a variable.",
        _examine, ("x", "e", "ex"), variable_names,
    ),
    Command(
        "disassemble [PLACE... N]", "Show N instructions, or the machine code of a FORTRAN statement.",
        _disassemble, ("dis", "disasm"),
    ),
    Command(
        "registers", "Show the registers.",
        lambda session: columns(list(session.machine.registers().items()), "<<"), ("regs",),
    ),
    Command("print NAME...", "Show a register, a counter, a variable or a whole array.", _print, ("p",), term_names),
    Command(
        "variables [UNIT]", "Show the variables of a FORTRAN program unit.",
        _variables, ("vars", "locals"), lambda session: variables.units(session.job), source=True,
    ),
    Command("list [LINE] [N]", "Show N lines of the FORTRAN source.", _list, ("l",), source=True),
    Command("page [N]", "Show the output so far, or its last N cards or lines.", _page, ("cards",)),
    Command("log", "Show what the operator has done, and what you have.", _log),
    Command("check", "Cross-check the exhibit's output so far.", _check),
    Command("digest", "Print the SHA-256 of the machine's whole state.", lambda session: [session.machine.digest()]),
)  # fmt: skip
