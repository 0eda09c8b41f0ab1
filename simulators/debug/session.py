"""A job under the debugger: the one object that a screen or a script needs."""

from __future__ import annotations

import re
import warnings
from collections import deque
from collections.abc import Callable, Iterable
from time import perf_counter
from typing import Literal, NamedTuple, TypeAlias

from simulators.debug import inquiries, state_file
from simulators.debug.conditions import parse_condition
from simulators.debug.inquiries import Traced, Tracer
from simulators.debug.marks import BreakpointChecker, Hit, Mark, MarkKind
from simulators.debug.moments import Moment, Verb
from simulators.debug.target import DebugTarget, Host
from simulators.debug.timeline import FOREVER, SLICE, Interrupted, Timeline
from simulators.debug.variables import source_of
from simulators.errors import InputError
from simulators.job import Ending, Job, LogEntry, Response
from simulators.machine import Machine, Stop
from simulators.media.source import Source

_MAY_RETURN = re.compile(r"RETURN\w*$|^[0-9]*END$", re.IGNORECASE)
_QUICK_SLICE = 0.005  # seconds

# `arrived`: the move went as far as was asked. `start`: there is no earlier moment. `stopped`: the machine stands at a
# stop, and the operator is off duty. The last four are a job's endings.
Reason: TypeAlias = Literal[
    "arrived", "start", "breakpoint", "watchpoint", "interrupted", "stopped", "done", "bad-input", "fault", "limit"
]


class Halt(NamedTuple):
    """Why a move ended. `status_text.halt_lines` puts it in words."""

    reason: Reason
    hit: Hit | None = None


class Session:
    """A job with its past and its marks.

    One thread must own a session. Methods that refuse their input raise `InputError`, and change nothing.

    "The state at instruction N" is the state just after the Nth instruction, before the operator answers any stop. If
    the user did things there, it is the state after the last of them; if the job ends there, it is the job's last.

    Every long operation calls `poll` between slices of a few milliseconds. A screen can take its snapshots there, and
    return True to interrupt: a run forwards then stays where it has got to, and any other move is undone. A question
    about the past (`inquiries`) raises `Interrupted`. While `searching`, the machine is not at the present.

    What the user must be told about a saved state goes once to `notify`, which by default gives a Python warning.
    """

    def __init__(
        self, target: DebugTarget, host: Host | None = None, history: bool = True, max_instructions: int | None = None
    ) -> None:
        self.target = target  # this and `timeline` are replaced by `restore`, and so are the job and the machine
        self.host = host  # None for a kiosk
        self.max_instructions = max_instructions
        self.poll: Callable[[], bool] = lambda: False
        self._told: set[str] = set()  # the notes on the job that the user has seen
        self.notify: Callable[[str], object] = warnings.warn
        self.timeline = self._new_timeline(target, history)
        self.marks: dict[int, Mark] = {}
        self.halt = Halt("start")
        self.trace: deque[Traced] | None = None  # while tracing, the instructions that have not yet been shown
        self._marks_made = 0

    # How things stand

    @property
    def job(self) -> Job:
        return self.target.job

    @property
    def machine(self) -> Machine:
        return self.target.job.machine

    @property
    def limit(self) -> int:
        return self.job.limit if self.max_instructions is None else self.max_instructions

    @property
    def searching(self) -> bool:
        return self.timeline.away

    @property
    def stop(self) -> Stop | None:
        """The machine's own stop, if it stands at one, with its message and the key that goes on."""
        return self.timeline.stop

    @property
    def advice(self) -> Response | None:
        """What the operator makes of that stop, whether on duty or not."""
        return self.timeline.ended or (self.job.operator(self.stop) if self.stop else None)

    @property
    def ending(self) -> Ending | None:
        """How the job has ended, if it has."""
        if self.halt.reason == "limit":
            return "limit"
        return advice.ending if (advice := self.advice) else None

    @property
    def is_over(self) -> bool:
        """Whether the job has ended for good, so that output which is missing will never come."""
        return self.ending not in (None, "limit")

    @property
    def attended(self) -> bool:
        """Whether the operator answers stops."""
        return self.timeline.attended

    @property
    def log(self) -> list[LogEntry]:
        """The operator's log up to the present."""
        return self.timeline.entries[: self.timeline.logged]

    # Forwards

    def step(self, count: int = 1) -> Halt:
        """Execute exactly so many instructions, whatever is marked, unless the job ends first."""
        return self._forward([], Moment(self.machine.instructions + count))

    def run(self, instructions: int | None = None, seconds: float | None = None) -> Halt:
        """Continue to a mark or the end. It has `arrived` if so many instructions or emulated seconds pass first.

        The time may be overrun a little, so pace a run by `machine.seconds` and not by adding up what was asked for.
        """
        machine = self.machine
        until = FOREVER if instructions is None else Moment(machine.instructions + instructions)
        cycles = None if seconds is None else machine.cycles + round(seconds / machine.seconds_per_cycle)
        return self._forward(self.marks.values(), until, cycles=cycles)

    def run_to(self, *addresses: int) -> Halt:
        """Continue until one of the addresses is next."""
        return self._forward([*self.marks.values(), *_goals(addresses)])

    def step_over(self) -> Halt:
        """Step, but run through a subroutine that the instruction calls."""
        returns_to = self.machine.disassemble(self.machine.next_address).returns_to
        return self.step() if returns_to is None else self.run_to(returns_to)

    def run_to_output(self) -> Halt:
        """Continue until one more card or line is complete."""
        lines = sum(self.machine.lines_out().values())
        return self._forward(self.marks.values(), made=lambda: sum(self.machine.lines_out().values()) > lines)

    def step_statement(self, over: bool = False) -> Halt:
        """Continue to the start of a FORTRAN statement. With `over`, pass those of the units that this one calls."""
        source = source_of(self.job)
        current = source.current(self.machine)
        # FORTRAN IV has no recursion, so a statement that ends in its own unit has returned from all its calls.
        if over and current and not _MAY_RETURN.search(current.text.replace(" ", "")):
            return self.run_to(*self._statement_starts(current.unit))
        return self.run_to(*self._statement_starts())

    # Backwards

    def back(self, count: int = 1) -> Halt:
        """Undo so many instructions, whatever is marked, or as many as there have been.

        The clock never advances: if a saved state's past now replays more slowly, more instructions are undone.
        """
        self.need_history()
        if count <= 0:
            return self.step(-count) if count else self._halted("arrived")
        return self._move(Moment(self.machine.instructions - count), Halt("arrived"), self.machine.cycles)

    def reverse(self) -> Halt:
        """Go back to the last place at which `run` would have stopped for a mark; failing that, to the start."""
        return self._backward(list(self.marks.values()))

    def back_statement(self, count: int = 1) -> Halt:
        return self._backward(_goals(self._statement_starts()), count)

    def goto(self, instructions: int) -> Halt:
        """Go to the state at an instruction count, earlier or later."""
        if instructions > self.machine.instructions:
            return self.step(instructions - self.machine.instructions)
        self.need_history()
        if instructions == self.machine.instructions and self.timeline.ended:
            return self._halted("arrived")
        return self._move(Moment(instructions), Halt("arrived"))

    def goto_output(self, device: str, number: int) -> Halt:
        """Go to the moment at which a card or line, counted from 1, was complete."""
        timeline, machine = self.timeline, self.machine
        if device not in machine.lines_out():
            raise InputError(f"there is no output device {device!r}; choose from {', '.join(machine.lines_out())}")
        if machine.lines_out()[device] < number:
            return self._forward([], made=lambda: machine.lines_out()[device] >= number)
        self.need_history()
        try:
            moment = inquiries.moment_of_line(timeline, device, number)
        except Interrupted:
            return self._halted("interrupted")
        return self._move(moment, Halt("arrived"))

    def need_history(self) -> None:
        if not self.timeline.history:
            raise InputError("this needs the history, which --no-history has turned off")

    # Actions and marks

    def do(self, verb: Verb, target: str, *values: str) -> None:
        """Act on the machine. The action becomes part of the run, and replaces whatever was done later.

        `do("press", key)`, `do("set", switch, position)`, `do("load", device, *lines)`, `do("operator", "off")`,
        `do("deposit", address, word)`, `do("jump", address)`; addresses and words are written ones.
        """
        self.timeline.do(verb, target, values)
        self.halt = Halt("arrived")

    def add_mark(self, kind: MarkKind, addresses: range, place: str = "", condition: str = "") -> Mark:
        parsed = parse_condition(self.job, condition) if condition else None
        self._marks_made += 1
        mark = Mark(self._marks_made, kind, addresses, place or self.machine.format_address(addresses.start), parsed)
        self.marks[mark.number] = mark
        return mark

    # Saved states

    def saved(self) -> str:
        """Give the text of a state file. Marks are no part of it."""
        return state_file.encode(self.target.spec, self.timeline)

    def restore(self, source: Source) -> None:
        """Become a saved session, of any job on any machine. Marks stay if the job is the same."""
        saved = state_file.decode(source)
        same = state_file.without_folders(saved.spec)._replace(saved=None) == state_file.without_folders(
            self.target.spec
        )
        try:
            target = self.need_host().rebuild(saved.spec)
            timeline = self._new_timeline(target, self.timeline.history)
            timeline.adopt(saved.first, saved.present, saved.actions, saved.log)
        except InputError as error:
            raise InputError(f"{source.name}: {error}") from None
        self.target, self.timeline, self.halt = target, timeline, Halt("arrived")
        self.marks = {
            number: mark._replace(condition=mark.condition and parse_condition(target.job, mark.condition.text))
            for number, mark in self.marks.items()
            if same
        }

    def give_notices(self) -> None:
        """Pass to `notify` what the user has not yet been told. Every move and every command ends with this."""
        for note in (*self.job.notes, *(self.job.remarks() if self.timeline.ended else ())):
            if note not in self._told:
                self._told.add(note)
                self.notify(note)
        while self.timeline.notices:
            self.notify(self.timeline.notices.pop(0))

    def need_host(self) -> Host:
        if self.host is None:
            raise InputError("the kiosk cannot save or load files")
        return self.host

    def _new_timeline(self, target: DebugTarget, history: bool) -> Timeline:
        return Timeline(target.job, history, lambda: self.poll())

    def _statement_starts(self, unit: str | None = None) -> list[int]:
        statements = source_of(self.job).statements
        return [each.addresses.start for each in statements if each.addresses and unit in (None, each.unit)]

    def _halted(self, reason: Reason, hit: Hit | None = None) -> Halt:
        ended = self.timeline.ended
        self.halt = Halt(ended.ending if ended and ended.ending and reason == "arrived" else reason, hit)
        self.give_notices()
        return self.halt

    def _forward(
        self,
        marks: Iterable[Mark],
        until: Moment = FOREVER,
        cycles: int | None = None,
        made: Callable[[], bool] | None = None,
    ) -> Halt:
        timeline, machine = self.timeline, self.machine
        checker = BreakpointChecker(timeline, marks, output=made is not None or cycles is not None)
        tracer = None if self.trace is None else Tracer(machine, self.trace.append)
        began = machine.instructions, machine.cycles
        # Without history the user has asked for speed, and can wait a little longer for a poll.
        full = SLICE if timeline.history else 4 * SLICE
        hit = None
        try:
            while not hit and timeline.now < until and not (made and made()):
                if cycles is not None and machine.cycles >= cycles:
                    return self._halted("arrived")
                left = self.limit - machine.instructions
                if (left <= 0 or self.job.over_lines()) and not timeline.stop and not timeline.ended:
                    return self._halted("limit")
                budget = 1 if tracer else full if cycles is None else _budget_for(machine, began, cycles)
                count, clock = machine.instructions, perf_counter()
                tick = timeline.tick(until, checker.probe, min(budget, left, self.job.slice()))
                if not timeline.history and machine.instructions - count == full:
                    full = _next_slice(full, perf_counter() - clock)
                if tick == "blocked":
                    return self._halted("arrived" if timeline.ended else "stopped")
                if tracer:
                    tracer.see(timeline.stop is not None)
                hit = checker.hit(tick)
            timeline.replay_pending_actions()
            if not hit and began[0] < machine.instructions < self.limit:
                timeline.end_if_over()
        except Interrupted:
            if not hit:  # a run that is taken up again must not pass a mark that it has met
                return self._halted("interrupted")
        return self._halted(*_halt_at(hit))

    def _backward(self, marks: list[Mark], count: int = 1) -> Halt:
        self.need_history()
        try:
            found = inquiries.last_hit(self.timeline, marks, count)
        except Interrupted:
            return self._halted("interrupted")
        return self._move(found[0], _halt_at(found[1])) if found else self._move(self.timeline.start, Halt("start"))

    def _move(self, moment: Moment, halt: Halt, max_cycles: int | None = None) -> Halt:
        timeline = self.timeline
        try:
            timeline.move(timeline.settled(max(moment, timeline.start)), max_cycles)
        except Interrupted:
            return self._halted("interrupted")
        if moment.instructions < timeline.start.instructions:
            return self._halted("start")
        return self._halted(*halt)


def _goals(addresses: Iterable[int]) -> list[Mark]:
    return [Mark(0, "break", range(address, address + 1), "") for address in addresses]


def _halt_at(hit: Hit | None) -> Halt:
    if not hit or not hit.mark.number:
        return Halt("arrived")
    return Halt("breakpoint" if hit.mark.kind == "break" else "watchpoint", hit)


def _next_slice(size: int, seconds: float) -> int:
    """Size the next slice. A fast core gets long ones, so that the time between them does not count."""
    return min(2 * size, 32 * SLICE) if seconds < _QUICK_SLICE else max(size // 2, 4 * SLICE)


def _budget_for(machine: Machine, began: tuple[int, int], goal: int) -> int:
    """Estimate the instructions in half the time that is left, and allow no more than the pace is known from."""
    done, spent = machine.instructions - began[0], machine.cycles - began[1]
    return max(1, min(SLICE, done, (goal - machine.cycles) * done // (2 * spent + 1)))
