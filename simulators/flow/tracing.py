"""What a machine's package offers as `tracing.TRACING`: its recorder, and the way from the graph to page and file."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import ClassVar, Literal, NamedTuple, TypeAlias

from simulators.flow.graph import Origin
from simulators.flow.recorder import Recorder
from simulators.job import Job
from simulators.media.source import Source

# `program` is a file of the user's that may hold data too; `listing` holds none.
Role: TypeAlias = Literal["data", "program", "listing"]


class JobFile(NamedTuple):
    source: Source
    role: Role


class Figure(NamedTuple):
    """A field of the output, or some storage."""

    columns: range  # from 1
    roots: Sequence[tuple[int, int]]  # the nodes that it was made from, each with a mask of units
    instruction: int  # the count at which it was complete
    form: int = 0  # if it is known how its number is held
    spelt: bool = False  # the program made each character apart, so the number itself has still to be found


class Spot(NamedTuple):
    """A column of a file."""

    file: str
    line: int
    column: int
    character: str


class Tracing(ABC):
    fractional: ClassVar[bool] = False  # the machine's words have no fixed point
    recorder: Recorder

    @abstractmethod
    def __init__(self, job: Job, files: Sequence[JobFile], settings: Mapping[str, object], control: bool) -> None:
        """Begin with a job's machine in its first state."""

    @abstractmethod
    def figure(self, device: str, line: int, column: int, last: int | None = None) -> Figure | None:
        """Find the field that holds a column of the machine's output, or the one from there to `last`."""

    @abstractmethod
    def stored(self, addresses: range) -> Figure:
        """Give what some storage holds now."""

    @abstractmethod
    def sort_origins(self) -> None:
        """Say of each origin whether it is data, once the replay is over."""

    @abstractmethod
    def spot(self, origin: Origin, column: int) -> Spot | None:
        """Find one of an origin's columns in the job's files; None if it is in none."""
