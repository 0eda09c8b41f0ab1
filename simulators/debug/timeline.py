"""One run of a job, along which the machine can be moved either way.

The run follows from its first state, the operator (who remembers nothing) and the user's actions. So any moment can
be reached by restoring an earlier checkpoint and running on.

A saved state is the exception, since another release may have made its past. That past is replayed and compared when it
is first wanted. If it differs, questions are still answered from it, but a move into it gives up the saved run.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Literal, NamedTuple, TypeAlias

from simulators.debug.checkpoints import Checkpoint, Checkpoints
from simulators.debug.divergence import Arrival, different_replay_notice, short_replay_notice
from simulators.debug.moments import Moment, RunPosition, UserAction, Verb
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

Tick: TypeAlias = Literal["ran", "answered", "acted", "blocked"]


class Interrupted(Exception):
    """The poll asked for a long operation to end."""


class Snapshot(NamedTuple):
    position: RunPosition
    state: State


class Timeline:
    """A run and its checkpoints. Without `history` only the first is kept, which costs nothing as the machine runs."""

    def __init__(self, job: Job, history: bool, poll: Callable[[], bool]) -> None:
        self.job = job
        self.machine = job.machine
        self.history = history
        self.actions: list[UserAction] = []  # these two run on into the future, after a move back
        self.entries: list[LogEntry] = []
        self.checkpoints = Checkpoints()
        self.stop: Stop | None = None  # the machine's own, if it stands at one
        self.away = False  # inside `returning_to_present`
        self.notices = [note for note in (job.caveat, *job.notes) if note]  # for the user, who has not been told
        self.stand_in: Callable[[int], Stop] | None = None  # runs the machine in its own place, while it is traced
        self._poll = poll
        self._saved: Checkpoint | None = None  # a restored state, unless the replay of its past is known to reach it
        self._saved_checked = False
        self._reach = 0  # the job is known not to end before this many instructions
        self._take_up(RunPosition(Moment(0), phases=job.phases))
        self._checkpoint()
        self.first = self.checkpoints.first  # of the run, even if the history begins later

    @property
    def now(self) -> Moment:
        return Moment(self.machine.instructions, self._substep, self.stop is not None)

    @property
    def start(self) -> Moment:
        return self.checkpoints.first.moment

    @property
    def position(self) -> RunPosition:
        return RunPosition(
            self.now, self.done, self.logged, self._answers, self._idle, self.attended, self.ended, self.job.phases
        )

    # Forwards

    def tick(self, until: Moment = FOREVER, probe: Probe | None = None, budget: int = SLICE) -> Tick:
        """Do the next thing: replay an action, answer a stop, or run a slice that does not pass `until`."""
        if self._poll():
            raise Interrupted
        action = self.actions[self.done] if self.done < len(self.actions) else None
        tick: Tick
        if action and action.moment <= self.now:
            self._perform(action)
            tick = "acted"
        elif self.ended or (self.stop and not self.attended):
            return "blocked"
        elif self.stop:
            self._answer(self.stop)
            tick = "answered"
        else:
            self._run(min(until, action.moment) if action else until, probe, budget)
            tick = "ran"
        if self.history and self._effort() - self.checkpoints.latest(self.now).effort >= SPACING:
            self._checkpoint()
        return tick

    def ticks(self, until: Moment, probe: Probe | None = None, budget: int = SLICE) -> Iterator[Tick]:
        """Go on to a moment, or as far towards it as the job goes."""
        while self.now < until and (tick := self.tick(until, probe, budget)) != "blocked":
            yield tick

    def settled(self, moment: Moment) -> Moment:
        """Give the moment itself or, if the user acted before the next instruction, the one after the last action."""
        at = bisect_right(self.actions, moment.instructions, key=lambda action: action.moment.instructions)
        if not at:
            return moment
        last = self.actions[at - 1].moment
        return max(moment, Moment(last.instructions, last.substep + 1))

    def replay_pending_actions(self) -> None:
        """Replay what the user did before the next instruction."""
        for _ in self.ticks(self.settled(self.now)):
            pass

    def end_if_over(self) -> None:
        """If the job ends with no further instruction, go on to its end. Only running ahead can tell."""
        here = self.machine.instructions
        if here < self._reach or self.ended or not self.attended:
            return
        with self.returning_to_present():
            self.seek(Moment(here + LOOK_AHEAD))
            self._reach = self.machine.instructions
        if self._reach == here:
            self.seek(Moment(here + 1))

    # Either way

    def move(self, moment: Moment, max_cycles: int | None = None) -> None:
        """Go to an earlier moment and stay there; or further back, if the clock there is past `max_cycles`."""
        with self.returning_to_present(stay=True):
            self._check_saved_past(moment)
            if self._saved and moment < self._saved.moment:
                self._move_to_replay(moment, max_cycles)
            else:
                self.seek(moment)

    def seek(self, moment: Moment) -> None:
        self._check_saved_past(moment)
        nearest = self.checkpoints.latest(moment)
        if moment < self.now or nearest.moment > self.now:
            self.rewind(nearest)
        for _ in self.ticks(moment):
            pass

    def rewind(self, checkpoint: Checkpoint) -> None:
        self._check_saved_past(checkpoint.moment)
        self._resume_at(checkpoint if checkpoint.moment >= self.start else self.checkpoints.first)

    def snapshot(self) -> Snapshot:
        return Snapshot(self.position, self.machine.state())

    def resume(self, snapshot: Snapshot) -> None:
        self.machine.restore(snapshot.state)
        self._take_up(snapshot.position)

    @contextmanager
    def returning_to_present(self, stay: bool = False) -> Iterator[None]:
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
        action = UserAction(self.now, self.machine.cycles, verb, target, values)
        self._apply(action)
        self._forget_after(action.moment)
        self.actions.append(action)
        self._count_action()

    def forget(self) -> int:
        """Drop the actions that lie ahead, and say how many there were."""
        ahead = len(self.actions) - self.done
        self._forget_after(self.now)
        return ahead

    def adopt(self, first: Snapshot, present: Snapshot, actions: list[UserAction], entries: list[LogEntry]) -> None:
        """Become a saved run. What lies between its two states is found again by replay when it is wanted."""
        self.actions, self.entries, self.checkpoints = actions, entries, Checkpoints()
        if present.position.phases[:1] != self.job.phases:
            raise InputError("the saved state is damaged: its phases do not agree with its job")
        for snapshot in (first, present):
            self.resume(snapshot)
            if self.now != snapshot.position.moment:
                raise InputError("the saved state is damaged: its history does not agree with its machine")
            self._checkpoint()
        self.first = self.checkpoints.first
        self._saved = self.checkpoints.pinned = self.checkpoints.latest(self.now)

    def _check_saved_past(self, wanted: Moment) -> None:
        """Replay a restored state's past, once, if a moment in it is wanted. The machine is left where it was."""
        checkpoint = self._saved
        if not checkpoint or self._saved_checked or wanted >= checkpoint.moment:
            return
        here = self.snapshot()
        self._resume_at(checkpoint)
        saved = Arrival.of(self.machine, self.position)
        self._resume_at(self.first)
        with suppress(InputError):  # the machine may now refuse an action, which ends the replay
            for _ in self.ticks(checkpoint.moment):
                pass
        replayed = Arrival.of(self.machine, self.position)
        self.resume(here)
        self._saved_checked = True
        if replayed == saved:
            self._saved = None
        elif replayed.instructions < saved.instructions:
            self.notices.append(short_replay_notice(saved, replayed))
            self.checkpoints.drop_before(checkpoint.moment)
            self._saved = None
        else:
            self.notices.append(different_replay_notice(saved, replayed))

    def _move_to_replay(self, moment: Moment, max_cycles: int | None) -> None:
        """Make the checkpoints, the log and the times of the actions afresh, so that there is one run and not two."""
        saved_run = self._saved, self.checkpoints, self.entries, self.actions
        self._saved, self.checkpoints, self.entries, self.actions = None, Checkpoints(), [], list(self.actions)
        self._reach = 0
        try:
            self._resume_at(self.first)
            self._checkpoint()
            self.seek(moment)
            if max_cycles is not None and self.machine.cycles > max_cycles:
                counts = range(self.start.instructions, self.machine.instructions)
                self._cycles_at(counts.start + bisect_right(counts, max_cycles, key=self._cycles_at) - 1)
        except BaseException:
            self._saved, self.checkpoints, self.entries, self.actions = saved_run
            raise

    def _cycles_at(self, instructions: int) -> int:
        """Go to an instruction count, and read the clock."""
        self.seek(self.settled(Moment(instructions)))
        return self.machine.cycles

    @property
    def _doubtful(self) -> bool:
        """Whether this may be a replay that differs from a saved run, and so must add nothing to that run's record."""
        return self.away and self._saved is not None

    def _resume_at(self, checkpoint: Checkpoint) -> None:
        self.resume(Snapshot(checkpoint.position, checkpoint.state()))

    def _forget_after(self, moment: Moment) -> None:
        del self.actions[self.done :]
        del self.entries[self.logged :]
        self.checkpoints.drop_after(moment)
        self._reach = 0

    def _take_up(self, position: RunPosition) -> None:
        self._substep = position.moment.substep
        self._answers = position.answers
        self._idle = position.idle
        self.done = position.actions
        self.logged = position.logged
        self.attended = position.attended
        self.ended = position.ended
        self.job.phases = position.phases
        self._see(self.machine.run(0))

    def _see(self, stop: Stop) -> None:
        self.stop = None if stop.cause in PAUSES else stop

    def _run(self, until: Moment, probe: Probe | None, budget: int) -> None:
        before = self.machine.instructions
        # A later moment with the same count lies beyond a stall, which it takes a budget of one to meet.
        budget = max(1, min(budget, until.instructions - before))
        self._see(self.stand_in(budget) if self.stand_in else self.machine.run(budget, probe))
        if self.machine.instructions != before:
            self._substep = self._idle = 0

    def _answer(self, stop: Stop) -> None:
        if self._idle < MAX_IDLE_STOPS:
            response = self.job.operator(stop)
        else:
            response = Response(f"The machine makes no progress. {stop.message}".strip(), ending="fault")
        if response.note:
            if self.logged == len(self.entries) and not self._doubtful:
                self.entries.append(self.job.log_entry(stop, response))
            self.logged += 1
        self.job.obey(response)
        self.ended = response if response.ending else None
        self._answers += 1
        self._idle += 1
        self._substep += 1
        self._see(self.machine.run(0))

    def _perform(self, action: UserAction) -> None:
        if not self._doubtful:
            self.actions[self.done] = action._replace(cycles=self.machine.cycles)
        self._apply(action)
        self._count_action()

    def _apply(self, action: UserAction) -> None:
        if action.verb == "operator":
            self.attended = action.target == "on"
        else:
            self.machine.act(Action(action.verb, action.target, action.values))

    def _count_action(self) -> None:
        self.done += 1
        self._substep += 1
        self._idle = 0
        self.ended = None  # the operator looks again
        self._see(self.machine.run(0))

    def _effort(self) -> int:
        return self.machine.instructions + SLOW_WORK * (self._answers + sum(self.machine.lines_out().values()))

    def _checkpoint(self) -> None:
        if self._doubtful and self._saved and self.now >= self._saved.moment:
            return
        self.checkpoints.add(self.position, self._effort(), self.machine.lines_out(), self.machine.state())
