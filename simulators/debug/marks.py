"""Breakpoints and watchpoints, and how a run is seen to meet one."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, NamedTuple, TypeAlias

from simulators.debug.conditions import Condition
from simulators.debug.timeline import Tick, Timeline
from simulators.errors import InputError
from simulators.probe import BREAK, READ, WRITE, Probe

MarkKind: TypeAlias = Literal["break", "write", "read", "access"]

_BITS: dict[MarkKind, int] = {"break": BREAK, "write": WRITE, "read": READ, "access": READ | WRITE}


class Mark(NamedTuple):
    """A breakpoint, or a watchpoint on writes, reads or both."""

    number: int  # 0 for one that a command sets for its own use
    kind: MarkKind
    addresses: range
    place: str  # as it is shown
    condition: Condition | None = None


class Hit(NamedTuple):
    mark: Mark
    address: int  # the one that was marked
    by: int | None = None  # for a watchpoint, where the instruction that used it came from
    wrote: bool = False
    trouble: str = ""  # why its condition could not be tested, which counts as a hit


class BreakpointChecker:
    """Watches one stretch of running for some marks. Call `hit` after every tick."""

    def __init__(self, timeline: Timeline, marks: Iterable[Mark], output: bool = False) -> None:
        self._timeline = timeline
        self._breaks: dict[int, list[Mark]] = {}
        self._watches: list[Mark] = []
        probe = Probe(timeline.machine.address_limit)
        probe.stop_on_output = output
        for mark in marks:
            if mark.kind == "break":
                self._breaks.setdefault(mark.addresses.start, []).append(mark)
            else:
                self._watches.append(mark)
            for address in mark.addresses:
                if address < len(probe.marks):
                    probe.marks[address] |= _BITS[mark.kind]
        # With nothing to look for, the core takes its bare loop.
        self.probe = probe if self._breaks or self._watches or output else None
        self.reset()

    def reset(self) -> None:
        """Start afresh from the present."""
        self._instructions = self._timeline.machine.instructions
        self._next_address = self._timeline.machine.next_address

    def hit(self, tick: Tick) -> Hit | None:
        probe = self.probe
        if probe is None:
            return None
        arrived = self._arrived(tick, probe)
        self.reset()
        if tick == "ran" and probe.touched >= 0:
            for mark in self._watches:
                if probe.touched in mark.addresses and _BITS[mark.kind] & probe.touched_as:
                    hit = _tested(Hit(mark, probe.touched, probe.last_address, probe.touched_as == WRITE))
                    if hit:
                        return hit
        for mark in self._breaks.get(self._next_address, ()) if arrived else ():
            if hit := _tested(Hit(mark, self._next_address)):
                return hit
        return None

    def _arrived(self, tick: Tick, probe: Probe) -> bool:
        """Say whether this tick has brought the program to its next address."""
        machine, stop = self._timeline.machine, self._timeline.stop
        if tick != "ran":
            return tick == "answered" and machine.next_address != self._next_address
        if machine.instructions == self._instructions:
            return False
        # An instruction that has failed, or that waits, has led nowhere yet.
        return stop is None or probe.last_address == stop.address != machine.next_address


def _tested(hit: Hit) -> Hit | None:
    try:
        return hit if hit.mark.condition is None or hit.mark.condition.holds() else None
    except InputError as error:
        return hit._replace(trouble=str(error))
