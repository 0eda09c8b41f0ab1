"""Questions about the past. Each is answered by replay, and leaves the machine where it was."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from simulators.debug.marks import BreakpointChecker, Hit, Mark
from simulators.debug.moments import Moment
from simulators.debug.timeline import Timeline
from simulators.machine import Instruction, Machine
from simulators.probe import Probe


class Write(NamedTuple):
    """The last change to a word."""

    moment: Moment  # just after it
    cycles: int
    by: int | None  # the address of the instruction; None if it was done from the console
    instruction: str  # as it was then; or else `you` or `the operator`
    before: str
    after: str


class Traced(NamedTuple):
    """An instruction that was executed."""

    instructions: int  # the count after it
    cycles: int
    address: int
    instruction: Instruction
    changed: dict[str, str]  # registers, with their new contents


class Cost(NamedTuple):
    """The cycles spent on the instructions from one address."""

    executed: int
    work: int
    drum_wait: int
    device_wait: int

    @property
    def cycles(self) -> int:
        return self.work + self.drum_wait + self.device_wait


class Tracer:
    """Follows a machine that is run one instruction at a time. Call `see` after every tick."""

    _instruction: Instruction
    _registers: dict[str, str]

    def __init__(self, machine: Machine, keep: Callable[[Traced], object]) -> None:
        self._machine = machine
        self._keep = keep
        self._look()

    def see(self, stopped: bool) -> None:
        machine = self._machine
        if machine.instructions != self._instructions:
            changed = {name: word for name, word in machine.registers().items() if word != self._registers[name]}
            self._keep(Traced(machine.instructions, machine.cycles, self._address, self._instruction, changed))
        elif stopped or machine.next_address == self._address:
            self._instruction = machine.disassemble(self._address)
            return  # the instruction in hand is still to come
        self._look()

    def _look(self) -> None:
        machine = self._machine
        self._instructions = machine.instructions
        self._address = machine.next_address
        self._instruction = machine.disassemble(self._address)
        self._registers = machine.registers()


def stretches(timeline: Timeline) -> Iterator[Moment]:
    """Put the machine at each earlier checkpoint in turn, and give the moment up to which its stretch runs."""
    end = timeline.now
    while checkpoint := timeline.checkpoints.before(end):
        timeline.rewind(checkpoint)
        yield end
        end = checkpoint.moment


def last_hit(timeline: Timeline, marks: list[Mark], count: int = 1) -> tuple[Moment, Hit] | None:
    """Find the `count`th latest place before the present at which a run would have stopped for a mark."""
    present = timeline.now
    checker = BreakpointChecker(timeline, marks)
    with timeline.returning_to_present():
        for end in stretches(timeline) if marks else ():
            checker.reset()
            hits = [
                (moment, hit)
                for tick in timeline.ticks(end, checker.probe)
                if (hit := checker.hit(tick)) and (moment := timeline.settled(timeline.now)) < present
            ]
            if len(hits) >= count:
                return hits[-count]
            count -= len(hits)
    return None


def last_write(timeline: Timeline, addresses: range, read: Callable[[], str]) -> Write | None:
    """Find the last write to some addresses. `read` gives their contents, as they are to be shown."""
    machine = timeline.machine
    checker = BreakpointChecker(timeline, [Mark(0, "write", addresses, "")])
    with timeline.returning_to_present():
        for end in stretches(timeline):
            found, after = None, read()
            for tick in timeline.ticks(end, checker.probe):
                before, after = after, read()
                if hit := checker.hit(tick):
                    found = Write(timeline.now, machine.cycles, hit.by, "", before, after)
                elif tick != "ran" and after != before:
                    doer = "you" if tick == "acted" else "the operator"
                    found = Write(timeline.now, machine.cycles, None, doer, before, after)
            if found and found.by is not None:
                # Programs change their own instructions, so this one is read as it was about to be obeyed.
                timeline.seek(timeline.settled(Moment(found.moment.instructions - 1)))
                return found._replace(instruction=machine.disassemble(found.by).text)
            if found:
                return found
    return None


def moment_of_line(timeline: Timeline, device: str, number: int) -> Moment:
    """Find the moment at which a line of output that has already been made was complete."""
    present = timeline.now
    checker = BreakpointChecker(timeline, [], output=True)
    with timeline.returning_to_present():
        timeline.rewind(timeline.checkpoints.before_line(device, number))
        ticks = timeline.ticks(present, checker.probe)
        while timeline.machine.lines_out()[device] < number and next(ticks, None):
            pass
        return timeline.now


def last_instructions(timeline: Timeline, count: int) -> list[Traced]:
    present = timeline.now
    traced: list[Traced] = []
    with timeline.returning_to_present():
        timeline.seek(Moment(present.instructions - count))
        tracer = Tracer(timeline.machine, traced.append)
        for _ in timeline.ticks(present, budget=1):
            tracer.see(timeline.stop is not None)
    return traced


def profile(timeline: Timeline) -> dict[int, Cost]:
    """Measure the cost of each address that has been executed, from the start of the run to the present."""
    present = timeline.now
    probe = Probe(timeline.machine.address_limit, profile=True)
    with timeline.returning_to_present():
        timeline.rewind(timeline.checkpoints.first)
        for _ in timeline.ticks(present, probe):
            pass
    return {
        address: Cost(executed, probe.work[address], probe.drum_wait[address], probe.device_wait[address])
        for address, executed in enumerate(probe.executed)
        if executed
    }
