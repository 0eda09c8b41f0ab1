"""One run of a job, along which the machine can be moved either way.

The run follows from its first state, the operator (who remembers nothing) and the user's deeds. So any moment can be
reached by restoring an earlier checkpoint and running on.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Literal, NamedTuple, TypeAlias

from simulators.debug.checkpoints import Checkpoint, Checkpoints
from simulators.debug.moments import Bookmark, Deed, Moment, Verb
from simulators.errors import InputError
from simulators.job import MAX_IDLE_STOPS, Job, LogEntry, Response
from simulators.machine import PAUSES, Action, State, Stop
from simulators.probe import COMPILED, Probe

# The engine may not read the clock, so it measures its effort in instructions. A slice takes a few milliseconds.
SLICE = 25_000 if COMPILED else 1_000
SPACING = 12 * SLICE  # between checkpoints
SLOW_WORK = SLICE // 25  # an answer by the operator or a line of output, neither of which is compiled
LOOK_AHEAD = SLICE // 4

FOREVER = Moment(2**62)

Tick: TypeAlias = Literal["ran", "answered", "deed", "blocked"]


class Interrupted(Exception):
    """The poll asked for a long operation to end."""


class Snapshot(NamedTuple):
    bookmark: Bookmark
    state: State


class Timeline:
    """Without `history` only the first checkpoint is kept, which costs nothing as the machine runs."""

    def __init__(self, job: Job, history: bool, poll: Callable[[], bool]) -> None:
        self.job = job
        self.machine = job.machine
        self.history = history
        self.deeds: list[Deed] = []  # these two run on into the future, after a move back
        self.entries: list[LogEntry] = []
        self.checkpoints = Checkpoints()
        self.stop: Stop | None = None  # the machine's own, if it stands at one
        self.away = False  # on an excursion
        self._poll = poll
        self._reach = 0  # the job is known not to end before this many instructions
        self._take_up(Bookmark(Moment(0)))
        self._checkpoint()

    @property
    def now(self) -> Moment:
        return Moment(self.machine.instructions, self._beat, self.stop is not None)

    @property
    def start(self) -> Moment:
        return self.checkpoints.first.moment

    @property
    def bookmark(self) -> Bookmark:
        return Bookmark(self.now, self.done, self.logged, self._answers, self._idle, self.attended, self.ended)

    # Forwards

    def tick(self, until: Moment = FOREVER, probe: Probe | None = None, budget: int = SLICE) -> Tick:
        """Do the next thing: replay a deed, answer a stop, or run a slice that does not pass `until`."""
        if self._poll():
            raise Interrupted
        deed = self.deeds[self.done] if self.done < len(self.deeds) else None
        tick: Tick
        if deed and deed.moment <= self.now:
            self._perform(deed)
            tick = "deed"
        elif self.ended or (self.stop and not self.attended):
            return "blocked"
        elif self.stop:
            self._answer(self.stop)
            tick = "answered"
        else:
            self._run(min(until, deed.moment) if deed else until, probe, budget)
            tick = "ran"
        if self.history and self._effort() - self.checkpoints.latest(self.now).effort >= SPACING:
            self._checkpoint()
        return tick

    def ticks(self, until: Moment, probe: Probe | None = None, budget: int = SLICE) -> Iterator[Tick]:
        """Go on to a moment, or as far towards it as the job goes."""
        while self.now < until and (tick := self.tick(until, probe, budget)) != "blocked":
            yield tick

    def settled(self, moment: Moment) -> Moment:
        """The moment itself or, if the user did things before the next instruction, the one after the last deed."""
        at = bisect_right(self.deeds, moment.instructions, key=lambda deed: deed.moment.instructions)
        if not at:
            return moment
        last = self.deeds[at - 1].moment
        return max(moment, Moment(last.instructions, last.beat + 1))

    def settle(self) -> None:
        """Replay what the user did before the next instruction."""
        for _ in self.ticks(self.settled(self.now)):
            pass

    def end_if_over(self) -> None:
        """If the job ends with no further instruction, go on to its end. Only running ahead can tell."""
        here = self.machine.instructions
        if here < self._reach or self.ended or not self.attended:
            return
        with self.excursion():
            self.seek(Moment(here + LOOK_AHEAD))
            self._reach = self.machine.instructions
        if self._reach == here:
            self.seek(Moment(here + 1))

    # Either way

    def seek(self, moment: Moment) -> None:
        nearest = self.checkpoints.latest(moment)
        if moment < self.now or nearest.moment > self.now:
            self.rewind(nearest)
        for _ in self.ticks(moment):
            pass

    def rewind(self, checkpoint: Checkpoint) -> None:
        self.resume(Snapshot(checkpoint.bookmark, checkpoint.state()))

    def snapshot(self) -> Snapshot:
        return Snapshot(self.bookmark, self.machine.state())

    def resume(self, snapshot: Snapshot) -> None:
        self.machine.restore(snapshot.state)
        self._take_up(snapshot.bookmark)

    @contextmanager
    def excursion(self, stay: bool = False) -> Iterator[None]:
        """Come back to the present afterwards; with `stay`, only if the move is cut short."""
        present = self.snapshot()
        self.away, arrived = True, False
        try:
            yield
            arrived = True
        finally:
            self.away = False
            if not (stay and arrived):
                self.resume(present)

    # Changing the run

    def do(self, verb: Verb, target: str, values: tuple[str, ...] = ()) -> None:
        """Do something new, which ends the future that was. If the machine refuses it, nothing changes."""
        deed = Deed(self.now, self.machine.cycles, verb, target, values)
        self._apply(deed)
        self._forget_after(deed.moment)
        self.deeds.append(deed)
        self._count_deed()

    def forget(self) -> int:
        """Drop the deeds that lie ahead, and say how many there were."""
        ahead = len(self.deeds) - self.done
        self._forget_after(self.now)
        return ahead

    def adopt(self, first: Snapshot, present: Snapshot, deeds: list[Deed], entries: list[LogEntry]) -> None:
        """Become a saved run. What lies between its two states is found again by replay when it is wanted."""
        self.deeds, self.entries, self.checkpoints = deeds, entries, Checkpoints()
        for snapshot in (first, present):
            self.resume(snapshot)
            if self.now != snapshot.bookmark.moment:
                raise InputError("the saved state is damaged: its history does not agree with its machine")
            self._checkpoint()

    def _forget_after(self, moment: Moment) -> None:
        del self.deeds[self.done :]
        del self.entries[self.logged :]
        self.checkpoints.drop_after(moment)
        self._reach = 0

    def _take_up(self, bookmark: Bookmark) -> None:
        self._beat = bookmark.moment.beat
        self._answers = bookmark.answers
        self._idle = bookmark.idle
        self.done = bookmark.deeds
        self.logged = bookmark.logged
        self.attended = bookmark.attended
        self.ended = bookmark.ended
        self._see(self.machine.run(0))

    def _see(self, stop: Stop) -> None:
        self.stop = None if stop.cause in PAUSES else stop

    def _run(self, until: Moment, probe: Probe | None, budget: int) -> None:
        before = self.machine.instructions
        # A later moment with the same count lies beyond a stall, which it takes a budget of one to meet.
        self._see(self.machine.run(max(1, min(budget, until.instructions - before)), probe))
        if self.machine.instructions != before:
            self._beat = self._idle = 0

    def _answer(self, stop: Stop) -> None:
        if self._idle < MAX_IDLE_STOPS:
            response = self.job.operator(stop)
        else:
            response = Response(f"The machine makes no progress. {stop.message}".strip(), ending="fault")
        if response.note:
            if self.logged == len(self.entries):
                self.entries.append(self.job.log_entry(stop, response))
            self.logged += 1
        for action in response.actions:
            self.machine.act(action)
        self.ended = response if response.ending else None
        self._answers += 1
        self._idle += 1
        self._beat += 1
        self._see(self.machine.run(0))

    def _perform(self, deed: Deed) -> None:
        self._apply(deed)
        self._count_deed()

    def _apply(self, deed: Deed) -> None:
        machine = self.machine
        if deed.verb == "deposit":
            machine.deposit(machine.parse_address(deed.target), " ".join(deed.values))
        elif deed.verb == "jump":
            machine.jump(machine.parse_address(deed.target))
        elif deed.verb == "operator":
            self.attended = deed.target == "on"
        else:
            machine.act(Action(deed.verb, deed.target, deed.values))

    def _count_deed(self) -> None:
        self.done += 1
        self._beat += 1
        self._idle = 0
        self.ended = None  # the operator looks again
        self._see(self.machine.run(0))

    def _effort(self) -> int:
        return self.machine.instructions + SLOW_WORK * (self._answers + sum(self.machine.lines_out().values()))

    def _checkpoint(self) -> None:
        self.checkpoints.add(self.bookmark, self._effort(), self.machine.lines_out(), self.machine.state())
