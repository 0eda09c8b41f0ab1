"""The job that the debugger is given, and what it asks of the world outside."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Literal, NamedTuple, Protocol

from simulators.job import Job, SavedStart
from simulators.media.source import Source
from simulators.options import Settings

if TYPE_CHECKING:
    from simulators.flow.tracing import JobFile, Spot


class JobSpec(NamedTuple):
    """All that is needed to make a job again in another process."""

    kind: Literal["exhibit", "program", "blank"]
    name: str  # of the exhibit, the starter or the machine
    files: tuple[Source, ...] = ()  # an exhibit's data, or the program's own files
    listing: Mapping[str, Source] = MappingProxyType({})
    settings: Settings = MappingProxyType({})
    saved: SavedStart | None = None  # only while a saved state is being opened


class OutputPlace(NamedTuple):
    """A figure of the machine's raw output. All count from 1."""

    device: str
    line: int
    column: int
    last: int | None = None  # if the figure is just the columns from `column` to this, and not their whole field
    name: str = ""


class Bearings(NamedTuple):
    """What `why` must know of a job's files and figures."""

    files: Sequence[JobFile]
    in_table: Callable[[Spot], Spot | None] | None = None  # where the data were punched from a table: the cell
    place_of: Callable[[str], OutputPlace] | None = None  # of a cross-checked figure, by its name


class DebugTarget(NamedTuple):
    spec: JobSpec
    job: Job
    title: str
    medium: Callable[[Source], list[str]]  # reads cards or tape into the lines that the machine's `load` takes
    cross_check: Callable[[bool], list[str]] | None = None  # the lines to show, given whether the job is over
    notes: Mapping[int, str] = MappingProxyType({})  # on addresses: the evidence for an emended word
    bearings: Callable[[], Bearings] | None = None  # an exhibit's


class Host(Protocol):
    """The host's files. A session that has no host offers no command that needs one."""

    def read(self, path: str) -> Source: ...

    def write(self, path: str, text: str | bytes) -> None:
        """Write the file whole, or not at all."""

    def rebuild(self, spec: JobSpec) -> DebugTarget: ...
