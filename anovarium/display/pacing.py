"""Speeds, and the tie between a machine's time and the host's."""

from __future__ import annotations

from time import monotonic
from typing import Literal, TypeAlias

from simulators.debug.session import Halt, Session

Speed: TypeAlias = Literal["step", "slow", "authentic", "full"]
SPEEDS: tuple[Speed, ...] = ("step", "slow", "authentic", "full")

SLOW_RATE = 4  # instructions a second
_BEAT = 0.02  # seconds between spells of running, at authentic pace
_MAX_ARREARS = 2.0  # a host that falls further behind than this, or is suspended, does not race to catch up


class Pacer:
    """One spell of running at one speed. The pace is kept against its beginning, so errors do not add up."""

    def __init__(self, session: Session, speed: Speed) -> None:
        self._session = session
        self._speed = speed
        self._due = monotonic()
        self._lead = session.machine.seconds - monotonic()
        self.behind = False  # whether the host has failed to keep the authentic pace

    def advance(self) -> Halt | None:
        """Do what has fallen due. The result is None if the run is to go on."""
        session, now = self._session, monotonic()
        if self._speed == "step":
            return session.run(instructions=1)
        if self._speed == "slow":
            self._due = max(self._due, now - 1 / SLOW_RATE) + 1 / SLOW_RATE
            halt = session.run(instructions=1)
        elif self._speed == "authentic":
            self._due = now + _BEAT
            most = session.machine.seconds + _MAX_ARREARS - now
            if most < self._lead:
                self._lead, self.behind = most, True
            owed = now + self._lead - session.machine.seconds
            if owed <= 0:
                return None
            halt = session.run(seconds=owed)
        else:
            halt = session.run()
        return None if halt.reason in ("arrived", "interrupted") else halt

    def make_way(self) -> None:
        """Leave the interpreter to the screen for a moment. Sharing it would make a frame take twice as long."""
        self._due = max(self._due, monotonic() + _BEAT)

    def rest(self) -> float:
        """Seconds until there is more to do."""
        return max(0.0, self._due - monotonic())

    def clock(self) -> float:
        """The time to show. An instruction that waits for a card or a typewriter puts the machine ahead of it."""
        seconds = self._session.machine.seconds
        return min(seconds, monotonic() + self._lead) if self._speed == "authentic" else seconds


def pass_over_loading(session: Session, lead_in: float) -> float:
    """Take a new exhibit's job to `lead_in` seconds before its first output, and give the seconds passed over.

    Nobody would stay for twenty minutes of tape.
    """
    machine, began = session.machine, session.machine.seconds
    if session.target.spec.kind == "exhibit" and session.timeline.history and not machine.instructions:
        session.run_to_output()
        spare = machine.seconds - lead_in - began
        session.goto(0)
        if spare > lead_in:
            session.run(seconds=spare)
    return machine.seconds - began
