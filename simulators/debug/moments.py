"""Points in a run, and what the user did at them."""

from __future__ import annotations

from typing import Literal, NamedTuple, TypeAlias

from simulators.job import PhaseStart, Response

Verb: TypeAlias = Literal["press", "set", "load", "deposit", "jump", "operator"]


class Moment(NamedTuple):
    """A point in a run. Moments compare in the order in which they come.

    Much can happen between two instructions: a read may stall, the operator may answer, the user may press keys.
    """

    instructions: int
    substep: int = 0  # how many answers and actions there have been since the last instruction
    stopped: bool = False  # a stall stops the machine with no instruction and no substep


class UserAction(NamedTuple):
    """Something that the user did. A replay does it again at the same moment."""

    moment: Moment
    cycles: int
    verb: Verb
    target: str  # a key, switch, device or written address; for the operator, `on` or `off`
    values: tuple[str, ...] = ()


class RunPosition(NamedTuple):
    """Where a run has got to: all that is needed to go on from there, besides the machine's own state."""

    moment: Moment
    actions: int = 0  # how many have been done
    logged: int = 0  # entries in the operator's log
    answers: int = 0  # stops that the operator has answered
    idle: int = 0  # and how many of them since the last instruction or action
    attended: bool = True  # the operator is on duty
    ended: Response | None = None  # the answer with which the operator ended the job
    phases: tuple[PhaseStart, ...] = ()  # of the job's procedure, those that have been begun
