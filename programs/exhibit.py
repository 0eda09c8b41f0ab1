"""The interface that every exhibit offers."""

from __future__ import annotations

import csv
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from programs.checks import Check
from programs.manifest import Manifest
from programs.result import Figure, Result, Verification
from simulators.job import Job, Outcome
from simulators.machine import Machine
from simulators.media.source import Source
from simulators.options import Settings, settle

# The files that a job loads, by their names in the manifest. An archive or an audit supplies its own.
Listing: TypeAlias = Mapping[str, Source]


class Task(NamedTuple):
    """All that a run depends on."""

    listing: Listing
    data: Source
    settings: Settings


class Emendation(NamedTuple):
    """A place where our reading departs from the scan."""

    place: str
    scanned: str
    reading: str
    kind: str
    evidence: str
    address: int | None = None  # where the loaded word lies, if it is one


class Exhibit(ABC):
    """A historical document whose figures can be made again."""

    def __init__(self, manifest: Manifest) -> None:
        self.manifest = manifest

    def file(self, name: str) -> Source:
        return Source(name, (self.manifest.folder / name).read_bytes())

    def rows(self, name: str) -> list[dict[str, str]]:
        """The rows of one of the exhibit's tab-separated files."""
        lines = self.file(name).data.decode().splitlines()
        return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE, restval=""))

    def listing(self) -> Listing:
        return {name: self.file(name) for name in self.manifest.files("listing")}

    def task(
        self, data: Source | None = None, options: Mapping[str, object] | None = None, listing: Listing | None = None
    ) -> Task:
        """Check the options, and supply the sample and the exhibit's own listing where none is given."""
        return Task(
            listing or self.listing(),
            data or self.file(self.manifest.files("sample")[0]),
            settle(self.manifest.options, options or {}, self.manifest.name),
        )

    @abstractmethod
    def run(self, task: Task, max_instructions: int | None = None) -> Result:
        """Do the task and cross-check it. Bad input raises `InputError` or `DataError`."""

    @abstractmethod
    def figures(self, listing: Listing) -> list[Figure]:
        """Every published figure, against a fresh run. A listing that goes wrong gives failed figures."""

    def verify(self, listing: Listing | None = None) -> Verification:
        return Verification(self.manifest.name, self.figures(listing or self.listing()), self.manifest.caveats)

    def emendations(self) -> list[Emendation]:
        return []

    def unemended(self, emendation: Emendation) -> Listing | None:
        """The listing with one emendation put back as scanned, or None if that reading cannot be loaded."""
        return None


class MachineExhibit(Exhibit):
    """An exhibit whose figures come from its listing on an emulated machine."""

    @abstractmethod
    def start(self, task: Task) -> Job:
        """Check the data, put the listing and the data on a new machine, and start it."""

    @abstractmethod
    def check(self, task: Task, machine: Machine) -> list[Check]:
        """Cross-check the output so far. A figure that is still to come has None for the machine's value."""

    def finish(self, task: Task, job: Job, outcome: Outcome) -> Result:
        """The result of a job that has ended. An exhibit extends this to add its notes and details."""
        result = Result.of_job(job, outcome, self.manifest.name)
        result.checks = self.check(task, job.machine)
        return result

    def run(self, task: Task, max_instructions: int | None = None) -> Result:
        job = self.start(task)
        return self.finish(task, job, job.run(max_instructions))
