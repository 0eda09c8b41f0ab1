"""Commands that ask about the past."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator

from simulators.columns import columns
from simulators.debug import inquiries, status_text, variables
from simulators.debug.commands.command import Command, count, on_or_off, place, variable_names
from simulators.debug.inquiries import Cost
from simulators.debug.session import Session
from simulators.errors import InputError
from simulators.machine import Machine

MAX_TRACE = 100_000


def _who(session: Session, text: str) -> list[str]:
    session.need_history()
    job, machine = session.job, session.machine
    found = place(session, text)
    if len(found.addresses) > machine.word_length and not found.reference:
        raise InputError("`who` takes one word, or one variable")

    def read() -> str:
        if found.reference:
            return variables.format_value(job, found.reference)
        return machine.examine(found.addresses.start)

    contents = read()
    write = inquiries.last_write(session.timeline, found.addresses, read)
    if not write:
        return [f"{found.name} has not been written since {status_text.start_name(session)}; it holds {contents}."]
    doer = write.instruction if write.by is None else f"{machine.format_address(write.by)} ({write.instruction})"
    lines = [
        f"{found.name} was last written by {doer} at "
        f"{status_text.when(machine, write.moment.instructions, write.cycles)}: "
        f"{write.before} became {write.after}."
    ]
    if write.by is not None and job.source and (statement := job.source.statement_at(write.by)):
        lines.append(f"  {variables.describe_statement(statement)}")
    return [*lines, f"`goto {write.moment.instructions}` goes there."]


def _trace(session: Session, argument: str = "10") -> list[str]:
    if argument.isalpha():
        session.trace = deque(maxlen=MAX_TRACE) if on_or_off(argument) == "on" else None
        return []
    session.need_history()
    traced = inquiries.last_instructions(session.timeline, count(argument, 1, MAX_TRACE))
    return status_text.trace_lines(session.machine, traced) or ["No instruction has been executed yet."]


def _profile(session: Session, rows: str = "20") -> list[str]:
    machine, source = session.machine, session.job.source
    most = None if rows.lower() == "all" else count(rows, 1)
    costs = inquiries.profile(session.timeline)
    if not costs:
        return ["No instruction has been executed yet."]
    total = _sum(costs.values())

    def table(heading: str, parts: Iterable[tuple[str, Cost, str]]) -> list[str]:
        slowest = sorted(parts, key=lambda part: -part[1].cycles)[:most]
        body = [
            (name, *(f"{figure:,}" for figure in cost), f"{cost.cycles / max(1, total.cycles):.1%}", text)
            for name, cost, text in (*slowest, ("Total", total, ""))
        ]
        header = (heading, "Executed", "Work", "Drum wait", "Device wait", "Share", "")
        return columns([header, *body], "<>>>>><")

    lines = table("Address", ((machine.format_address(at), cost, _text(machine, at)) for at, cost in costs.items()))
    if source:
        parts = [
            (
                f"{each.unit} {each.number:04}",
                _sum(costs[at] for at in each.addresses if at in costs),
                each.text.strip(),
            )
            for each in source.statements
        ]
        lines += ["", *table("Statement", (part for part in parts if part[1].executed))]
    start = status_text.start_name(session)
    return [*lines, f"Times are in {machine.cycle_name}, from {start}. Timing: {machine.timing}."]


def _text(machine: Machine, address: int) -> str:
    return machine.disassemble(address).text


def _sum(costs: Iterable[Cost]) -> Cost:
    return Cost(*map(sum, zip(Cost(0, 0, 0, 0), *costs, strict=True)))


def _coverage(session: Session, text: str = "") -> list[str]:
    machine, source = session.machine, session.job.source
    within = place(session, text).addresses if text else range(machine.address_limit)
    executed = [address for address in inquiries.profile(session.timeline) if address in within]
    lines = [f"Instructions have been executed from {len(executed):,} addresses."]
    if source and not text:
        reached = set(executed)
        statements = [each for each in source.statements if each.addresses]
        missed = [each for each in statements if reached.isdisjoint(each.addresses)]
        lines.append(f"{len(statements) - len(missed):,} of {len(statements):,} statements have been reached.")
        return lines + [f"Not reached: {variables.describe_statement(each)}" for each in missed]
    lines += _ranges(machine, "Executed", executed, lambda at: machine.disassemble(at).length)
    if text:
        covered = {at for address in executed for at in range(address, address + machine.disassemble(address).length)}
        words = [at for part in machine.storage for at in part if at in within and at not in covered]
        filled = [at for at in words if machine.value_of(machine.examine(at))]
        lines += _ranges(machine, "Not executed, and not zero", filled, lambda at: machine.word_length)
    return lines


def _ranges(machine: Machine, heading: str, addresses: list[int], length: Callable[[int], int]) -> Iterator[str]:
    runs: list[list[int]] = []
    for address in addresses:
        if runs and address <= runs[-1][1] + length(runs[-1][1]):
            runs[-1][1] = address
        else:
            runs.append([address, address])
    names = ["-".join(dict.fromkeys(map(machine.format_address, run))) for run in runs]
    for first in range(0, len(names), 6):
        yield f"{heading}: {' '.join(names[first : first + 6])}"


COMMANDS = (
    Command(
        "who ADDRESS...", "Name the instruction that last wrote a word or a variable, and say when.",
        _who, choices=variable_names,
    ),
    Command(
        "trace [N|on|off]", "Show the last N instructions executed; or show each from now on.",
        _trace, choices=lambda session: ["on", "off"],
    ),
    Command("profile [N|all]", "Show the N addresses that take the most time, and how much is waiting.", _profile),
    Command("coverage [FIRST-LAST]", "Show which addresses or statements have been executed.", _coverage),
)  # fmt: skip
