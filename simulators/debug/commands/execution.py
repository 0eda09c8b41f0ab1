"""Commands that move the machine forwards and backwards."""

from __future__ import annotations

from collections.abc import Callable

from simulators.debug import status_text
from simulators.debug.commands.command import Command, code_address, count
from simulators.debug.session import Halt, Session
from simulators.errors import InputError

_ANSWERS_SHOWN = 10


def _reported(move: Callable[..., object]) -> Callable[..., list[str]]:
    """Follow a move with its trace, the stops that the operator answered on the way, and where it ended."""

    def run(session: Session, *arguments: str) -> list[str]:
        logged = session.timeline.logged
        move(session, *arguments)
        lines = status_text.trace_lines(session.machine, session.trace or ())
        if session.trace:
            session.trace.clear()
        ended = session.timeline.ended
        answered = session.timeline.entries[logged : session.timeline.logged]
        if ended and ended.note:
            answered = answered[:-1]  # the job's ending is shown with the halt
        if len(answered) > _ANSWERS_SHOWN:
            lines.append(f"The operator answered {len(answered):,} stops; `log` lists them all.")
        lines += [f"Operator, at {entry.address}: {entry.note}" for entry in answered[-_ANSWERS_SHOWN:]]
        return lines + status_text.halt_lines(session)

    return run


def _repeat(move: Callable[[], Halt], times: str) -> None:
    for _ in range(count(times, 1)):
        if move().reason != "arrived":
            break


def _goto(session: Session, target: str, number: str = "") -> None:
    devices = list(session.machine.lines_out())
    target = target.lower()
    if not number:
        session.goto(0 if target == "start" else count(target))
    elif target in ("card", "line", "output"):
        # Of a machine's devices, a card is the punch's, and a line any other's.
        fitting = [device for device in devices if (device == "punch") == (target == "card")]
        session.goto_output((fitting or devices)[0], count(number, 1))
    elif target == "instruction":
        session.goto(count(number))
    else:
        session.goto_output(target, count(number, 1))


def _limit(session: Session, instructions: str = "") -> list[str]:
    if instructions:
        session.max_instructions = count(instructions, 1)
    return [f"A run stops at instruction {session.limit:,}."]


def _run_for(session: Session, seconds: str) -> None:
    try:
        time = float(seconds.removesuffix("s"))
    except ValueError:
        time = -1
    if not 0 <= time < 1e9:
        raise InputError(f"expected a number of seconds, not {seconds[:40]!r}")
    session.run(seconds=time)


COMMANDS = (
    Command(
        "step [N]", "Execute exactly N instructions, passing any marks.",
        _reported(lambda session, n="1": session.step(count(n))), ("s", "stepi", "si"),
    ),
    Command(
        "back [N]", "Undo exactly N instructions, passing any marks.",
        _reported(lambda session, n="1": session.back(count(n))), ("bs", "reverse-step"),
    ),
    Command(
        "continue", "Run to a breakpoint, a watchpoint or the end of the job.",
        _reported(lambda session: session.run()), ("c", "cont", "run", "go"),
    ),
    Command(
        "reverse", "Run backwards to a breakpoint, a watchpoint or the start.",
        _reported(lambda session: session.reverse()), ("r", "rc", "reverse-continue"),
    ),
    Command(
        "next [N]", "Step, but run through the subroutine that an instruction calls.",
        _reported(lambda session, n="1": _repeat(session.step_over, n)), ("n",),
    ),
    Command(
        "until PLACE...", "Run until an address or a statement is next.",
        _reported(lambda session, place: session.run_to(code_address(session, place)[0])), ("u",),
    ),
    Command(
        "output [N]", "Run until N more cards or lines have been made.",
        _reported(lambda session, n="1": _repeat(session.run_to_output, n)), ("o",),
    ),
    Command("for SECONDS", "Run for about so much of the machine's own time.", _reported(_run_for)),
    Command(
        "goto COUNT|card|line|DEVICE [N]",
        "Go to an instruction count, or to the moment at which card or line N was made.",
        _reported(_goto), choices=lambda session: ["start", "card", "line", *session.machine.lines_out()],
    ),
    Command(
        "statement [N]", "Run to the start of the next FORTRAN statement.",
        _reported(lambda session, n="1": _repeat(session.step_statement, n)), ("ss",), source=True,
    ),
    Command(
        "over [N]", "The same, but run through the subprograms that a statement calls.",
        _reported(lambda session, n="1": _repeat(lambda: session.step_statement(over=True), n)), source=True,
    ),
    Command(
        "previous [N]", "Go back to the last start of a FORTRAN statement.",
        _reported(lambda session, n="1": session.back_statement(count(n, 1))), ("prev",), source=True,
    ),
    Command("limit [N]", "Show or set the instruction count at which a run is taken for a runaway.", _limit),
)  # fmt: skip
