"""A machine with its program loaded and an operator beside it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias

from simulators.machine import PAUSES, Action, Machine, State, Stop
from simulators.media.page import Line
from simulators.probe import Probe
from simulators.source_map import SourceMap

DEFAULT_LIMIT = 200_000_000
# Compiled code does not look for signals, so Ctrl-C is seen only between slices.
SLICE = 1_000_000
SHORTEST_SLICE = 1000
# An operator who answers this many stops with no instruction between them is getting nowhere.
MAX_IDLE_STOPS = 10_000

Ending: TypeAlias = Literal["done", "bad-input", "fault", "limit"]


class Response(NamedTuple):
    """What an operator makes of a stop."""

    note: str  # what the stop means and what is done about it; if empty, the stop is routine and is not logged
    actions: tuple[Action, ...] = ()
    ending: Ending | None = None  # None if the job goes on after the actions
    phase: int | None = None  # the number of the procedure's phase that the actions begin


class PhaseStart(NamedTuple):
    """How far the machine had got when a phase of a procedure began."""

    number: int
    instructions: int
    lines_in: Mapping[str, int]  # given to each input device
    lines_out: Mapping[str, int]


class Showing(NamedTuple):
    """What a job shows of its run, where that is not simply all the machine's output."""

    output: dict[str, list[str]]
    pages: dict[str, list[Line]]
    details: dict[str, Any]


# An operator remembers nothing and changes nothing: the answer follows from the machine's state, the job's `phases` and
# its fixed inputs. That is what lets a debugger go back in time, or restore a state, and keep the same operator.
Operator: TypeAlias = Callable[[Stop], Response]


class LogEntry(NamedTuple):
    """A stop, and what was done."""

    instructions: int
    cycles: int
    cause: str
    address: str
    note: str


class Outcome(NamedTuple):
    ending: Ending
    message: str
    log: list[LogEntry]


class SavedStart(NamedTuple):
    """What a saved state holds of its job's start, so that the job is made again without loading or compiling."""

    machine: State  # the run's first state
    source_map: State | None  # None unless the program was compiled; a state of version 1 has none


@dataclass(slots=True)
class Job:
    """A machine and its operator. The machine has been started, and its first instruction is still to come."""

    machine: Machine
    operator: Operator
    limit: int = DEFAULT_LIMIT  # more instructions than this job can need
    source: SourceMap | None = None  # if the program was compiled
    max_lines: int | None = None  # of output, where the machine's devices would take any amount
    caveat: str = ""  # what the user is to be told, if the job could not be made whole from a saved state
    phases: tuple[PhaseStart, ...] = ()  # those begun so far; it is saved and restored with the machine's state
    max_stops: int | None = None  # that are answered in one run, where a user's rules could answer them for ever
    showing: Callable[[], Showing] | None = None
    notes: list[str] = field(default_factory=list)  # on what was passed over or assumed in the job's files
    remarks: Callable[[], list[str]] = list  # on the run so far, where its output does not show something

    def run(
        self, max_instructions: int | None = None, probe: Probe | None = None, look: Callable[[], None] | None = None
    ) -> Outcome:
        """Run to the end, with the operator answering each stop. `look` is called at every stop and pause."""
        machine = self.machine
        limit = self.limit if max_instructions is None else max_instructions
        log: list[LogEntry] = []
        idle = answered = 0
        while idle < MAX_IDLE_STOPS:
            before = machine.instructions
            stop = machine.run(max(0, min(self.slice(), limit - before)), probe)
            if look:
                look()
            idle = idle + 1 if machine.instructions == before else 0
            if stop.cause in PAUSES:
                if machine.instructions >= limit:
                    return Outcome("limit", self._over_limit(limit), log)
                if excess := self.over_lines():
                    return Outcome("limit", excess, log)
                continue
            response = self.operator(stop)
            if response.note:
                log.append(self.log_entry(stop, response))
            self.obey(response)
            if response.ending:
                return Outcome(response.ending, response.note, log)
            answered += 1
            if answered == self.max_stops:
                excess = f"Stopped on answering {answered:,} stops: the procedure may be in an endless loop."
                return Outcome("limit", f"{excess} {stop.message}".strip(), log)
        return Outcome("fault", f"The machine makes no progress. {stop.message}".strip(), log)

    def obey(self, response: Response) -> None:
        """Do what the operator has decided on."""
        machine = self.machine
        if response.phase is not None:
            given = {device: count for device, (_, count) in machine.lines_in().items()}
            self.phases += (PhaseStart(response.phase, machine.instructions, given, dict(machine.lines_out())),)
        for action in response.actions:
            machine.act(action)

    def log_entry(self, stop: Stop, response: Response) -> LogEntry:
        machine = self.machine
        place = machine.format_address(stop.address)
        return LogEntry(machine.instructions, machine.cycles, stop.cause, place, response.note)

    def place(self) -> str:
        """Say where the program has got to, for messages."""
        address = self.machine.format_address(self.machine.next_address)
        if statement := self.source and self.source.current(self.machine):
            return f"{address}, in {statement.unit} statement {statement.number:04} ({statement.text.strip()}),"
        return address

    def _lines_left(self) -> int:
        return SLICE if self.max_lines is None else self.max_lines - sum(self.machine.lines_out().values())

    def slice(self) -> int:
        """The number of instructions to run between looks at the limits.

        An instruction makes a line at most, so a runaway program gets little further than `max_lines`.
        """
        return min(SLICE, max(SHORTEST_SLICE, self._lines_left()))

    def over_lines(self) -> str:
        """The message for a job that has passed `max_lines`; empty if it has not."""
        if self._lines_left() >= 0:
            return ""
        return (
            f"Stopped at {self.place()} on passing the limit of {self.max_lines:,} lines of output: "
            "the program may be in an endless loop."
        )

    def _over_limit(self, limit: int) -> str:
        return (
            f"Stopped at {self.place()} on reaching the limit of {limit:,} instructions: "
            "the program may be in an endless loop. If it needs more, raise --max-instructions."
        )
