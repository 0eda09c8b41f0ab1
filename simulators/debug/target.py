"""The job that the debugger is given, and what it asks of the world outside."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import Literal, NamedTuple, Protocol

from simulators.job import Job, SavedStart
from simulators.media.source import Source
from simulators.options import Settings


class JobSpec(NamedTuple):
    """All that is needed to make a job again in another process."""

    kind: Literal["exhibit", "program", "blank"]
    name: str  # of the exhibit, the starter or the machine
    files: tuple[Source, ...] = ()  # an exhibit's data, or the program's own files
    listing: Mapping[str, Source] = MappingProxyType({})
    settings: Settings = MappingProxyType({})
    saved: SavedStart | None = None  # only while a saved state is being opened


class DebugTarget(NamedTuple):
    spec: JobSpec
    job: Job
    title: str
    medium: Callable[[Source], list[str]]  # reads cards or tape into the lines that the machine's `load` takes
    cross_check: Callable[[bool], list[str]] | None = None  # the lines to show, given whether the job is over
    notes: Mapping[int, str] = MappingProxyType({})  # on addresses: the evidence for an emended word


class Host(Protocol):
    """The host's files. A session that has no host offers no command that needs one."""

    def read(self, path: str) -> Source: ...

    def write(self, path: str, text: str | bytes) -> None:
        """Write the file whole, or not at all."""

    def rebuild(self, spec: JobSpec) -> DebugTarget: ...
