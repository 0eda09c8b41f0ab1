"""What a machine's package offers as `tracing.TRACING`: its recorder, and the way from the graph to page and file."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from importlib import import_module
from typing import ClassVar, Literal, NamedTuple, TypeAlias

from librt.vecs import vec
from mypy_extensions import i32

from simulators.catalog import packages_with
from simulators.errors import InputError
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


def statement_numbers(job: Job) -> vec[i32]:
    """Give the statement at each halfword of a compiled program, counted from 1; 0 between statements."""
    statements = job.source.statements if job.source else ()
    numbers = [0] * (max((each.addresses.stop for each in statements), default=0) // 2)
    for number, statement in enumerate(statements, 1):
        halfwords = range(statement.addresses.start // 2, statement.addresses.stop // 2)
        numbers[halfwords.start : halfwords.stop] = [number] * len(halfwords)
    return vec[i32](numbers)


def tracing_for(job: Job) -> type[Tracing]:
    package = type(job.machine).__module__.split(".")[1]
    if package not in packages_with("tracing"):
        raise InputError(f"the flow of data cannot be followed on the {job.machine.title}")
    found: type[Tracing] = import_module(f"simulators.{package}.tracing").TRACING
    return found
