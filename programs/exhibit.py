"""The interface that every exhibit offers."""

from __future__ import annotations

import csv
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from analysis.tables.roles import Roles
from programs.checks import Check
from programs.manifest import Manifest
from programs.result import Figure, Result, Verification
from programs.roles import load_table, roles_of, table_options
from simulators.job import Job, Outcome
from simulators.machine import Machine
from simulators.media.source import Source
from simulators.options import Option, Settings, settle

if TYPE_CHECKING:
    from analysis.tables.table import Table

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

    # An exhibit that can take a table names its roles, as the fields of `Roles`.
    required_roles: tuple[str, ...] = ()
    optional_roles: tuple[str, ...] = ()
    sample_roles = Roles()  # where the sample is a table: what stands if the user gives no role

    def __init__(self, manifest: Manifest) -> None:
        self.manifest = manifest

    @property
    def options(self) -> tuple[Option, ...]:
        """The manifest's, and those for a table."""
        return (*self.manifest.options, *table_options((*self.required_roles, *self.optional_roles)))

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
            settle(self.options, options or {}, self.manifest.name),
        )

    def table(self, task: Task) -> Table:
        """The task's data, read as a table."""
        settings = task.settings if any(roles_of(task.settings)) else {**task.settings, **self.sample_roles._asdict()}
        roles_of(settings).require(self.manifest.name, self.required_roles, self.optional_roles)
        return load_table(task.data, settings)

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
