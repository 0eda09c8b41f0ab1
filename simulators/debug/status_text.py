"""How things stand, in plain lines of text."""

from __future__ import annotations

from collections.abc import Iterable

from simulators.columns import columns
from simulators.debug.inquiries import Traced
from simulators.debug.marks import Hit, Mark
from simulators.debug.session import Session
from simulators.debug.variables import describe_statement
from simulators.machine import Machine

_MARKS = {"break": "Breakpoint", "write": "Watchpoint", "read": "Read watchpoint", "access": "Access watchpoint"}
_ENDINGS = {"done": "The job is finished.", "bad-input": "The job has met bad input:", "fault": "The job has failed."}


def halt_lines(session: Session) -> list[str]:
    """Say why the machine is where it is, where that is, and the way forward."""
    return [*reason_lines(session), *stop_lines(session), *place_lines(session)]


def reason_lines(session: Session) -> list[str]:
    """Say why the last move ended, unless it simply arrived or met a stop."""
    halt = session.halt
    if halt.hit:
        return [_hit_line(session.machine, halt.hit)]
    if halt.reason == "limit" and not session.timeline.ended:
        return [
            session.job.over_lines()
            or f"Stopped at {session.job.place()} on reaching the limit of {session.limit:,} instructions: "
            "the program may be in an endless loop. If it needs more, `limit N` raises the limit."
        ]
    return {"start": [f"At {start_name(session)}."], "interrupted": ["Interrupted."]}.get(halt.reason, [])


def start_name(session: Session) -> str:
    """Name the place where the history begins."""
    timeline = session.timeline
    return "the start of the run" if timeline.start == timeline.first.moment else "the restored state"


def stop_lines(session: Session) -> list[str]:
    """Describe the machine's stop, what the operator makes of it, and the key that goes on."""
    stop, advice = session.stop, session.advice
    if advice and advice.ending:
        verdict = "" if session.target.spec.kind == "blank" else _ENDINGS.get(advice.ending, "")
        lines = [f"{verdict} {advice.note}".strip()]
    elif stop and advice:
        lines = [stop.message]
        if advice.note:
            lines.append(f"The operator's answer{'' if session.attended else ' would be'}: {advice.note}")
        if session.attended:
            return lines
    else:
        return []
    return [*lines, f"Key: press {stop.key}"] if stop and stop.key else lines


def place_lines(session: Session) -> list[str]:
    machine, source = session.machine, session.job.source
    lines = [f"At {when(machine, machine.instructions, machine.cycles)}. Next:"]
    if statement := source and source.current(machine):
        lines.append(f"  {describe_statement(statement)}")
    return [*lines, f"  {code_line(machine, machine.next_address)}"]


def when(machine: Machine, instructions: int, cycles: int) -> str:
    return f"instruction {instructions:,}, {cycles * machine.seconds_per_cycle:,.6f} s"


def code_line(machine: Machine, address: int) -> str:
    instruction = machine.disassemble(address)
    text = "" if instruction.text == instruction.code else instruction.text
    return f"{machine.format_address(address)}  {instruction.code:<{_code_width(machine)}}  {text}".rstrip()


def mark_line(mark: Mark) -> str:
    condition = f" if {mark.condition.text}" if mark.condition else ""
    return f"{_MARKS[mark.kind]} {mark.number} {'at' if mark.kind == 'break' else 'on'} {mark.place}{condition}"


def trace_lines(machine: Machine, trace: Iterable[Traced]) -> list[str]:
    rows = [
        (
            f"{each.instructions:,}", machine.format_address(each.address), each.instruction.code,
            each.instruction.text, " ".join(f"{name}={word}" for name, word in each.changed.items()),
        )
        for each in trace
    ]  # fmt: skip
    return columns(rows, "><<<<")


def _code_width(machine: Machine) -> int:
    """Give the room for an instruction's code: where lengths differ, that of the longest."""
    return 12 if machine.word_length > 1 else 0


def _hit_line(machine: Machine, hit: Hit) -> str:
    line = mark_line(hit.mark)
    if hit.by is not None:
        address = hit.address - hit.address % machine.word_length
        line += (
            f": {machine.format_address(hit.by)} {'wrote' if hit.wrote else 'read'} "
            f"{machine.examine(address)} at {machine.format_address(address)}"
        )
    return f"{line}. Its condition cannot be tested: {hit.trouble}." if hit.trouble else f"{line}."
