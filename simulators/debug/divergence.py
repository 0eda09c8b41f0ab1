"""Compare a saved run with this release's replay of it, and word the difference."""

from __future__ import annotations

from typing import NamedTuple

from simulators.debug.moments import RunPosition
from simulators.machine import Machine

_OPENING = "This state's past does not replay as it was saved, since the emulation has changed."


class Arrival(NamedTuple):
    """Where a run has got to, in the respects in which a replay must agree with it."""

    instructions: int
    seconds: float
    output: dict[str, list[str]]
    digest: str
    position: RunPosition

    @classmethod
    def of(cls, machine: Machine, position: RunPosition) -> Arrival:
        # An operator's wording may change without changing the run.
        position = position._replace(ended=position.ended and position.ended._replace(note="", actions=()))
        return cls(machine.instructions, machine.seconds, machine.output(), machine.digest(), position)


def short_replay_notice(saved: Arrival, replayed: Arrival) -> str:
    return (
        f"{_OPENING} The replay ends at instruction {replayed.instructions:,}, and the state was saved at "
        f"{saved.instructions:,}. The saved state is exact, and the history now begins there."
    )


def different_replay_notice(saved: Arrival, replayed: Arrival) -> str:
    output = "the same" if saved.output == replayed.output else "different"
    if saved.seconds == replayed.seconds:
        difference = f"the same clock and {output} output, but in another state"
    else:
        difference = f"{output} output, at {replayed.seconds:,.6f} s and not {saved.seconds:,.6f} s"
    notice = (
        f"{_OPENING} The replay reaches instruction {saved.instructions:,} with {difference}. "
        "Earlier moments are shown as replayed, and going back to one replaces the saved run with the replay."
    )
    if replayed.seconds > saved.seconds:
        notice += " That first `back` may undo more than was asked, so that the clock does not advance."
    return notice
