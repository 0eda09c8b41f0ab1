"""The interface that every exhibit offers."""

from __future__ import annotations

import csv
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, NamedTuple, Self, TypeAlias

from analysis.errors import DataError
from analysis.tables.roles import Reading, Roles, flag
from programs.framework.checks import Check, weak_notes
from programs.framework.emendations import Emendation, EmendationRow, read_emendations
from programs.framework.manifest import Manifest
from programs.framework.punching import PunchedInput, joined, looks_like_table
from programs.framework.result import Figure, Result, Verification
from programs.framework.table_options import (
    ROUNDING_OPTIONS,
    as_typed,
    load_table,
    roles_of,
    table_notes,
    table_options,
)
from simulators.errors import InputError
from simulators.job import Job, Outcome, SavedStart
from simulators.machine import Machine
from simulators.media.source import Source
from simulators.options import Option, Settings, resolve_options

if TYPE_CHECKING:
    from analysis.designs.results import Analysis
    from analysis.tables.table import Table

# The files that a job loads, by their names in the manifest. An archive or an audit supplies its own.
Listing: TypeAlias = Mapping[str, Source]


class ExhibitInput(NamedTuple):
    """All that a run depends on."""

    listing: Listing
    data: Source  # as the user gave it: the program's own deck or tape, or a table
    settings: Settings
    punched_inputs: tuple[PunchedInput, ...] = ()  # made from a table: one for each job that it needs
    remarks: tuple[str, ...] = ()  # on the reading of the arrays that `data` was made from

    @property
    def medium(self) -> Source:
        """The deck or tape that the program reads."""
        if len(self.punched_inputs) > 1:
            raise InputError("one job of this program analyses one variable, so give only one --response here")
        return self.punched_inputs[0].medium if self.punched_inputs else self.data

    def by_job(self) -> list[ExhibitInput]:
        """Give the input of each job. A table needs several if the program takes one variable at a time."""
        return [self._replace(punched_inputs=(punched,)) for punched in self.punched_inputs] or [self]

    def reported(self, checks: Iterable[Check], ended: bool = True) -> list[Check]:
        """The checks of the medium, in the labels and units of the table if it was punched from one."""
        return self.punched_inputs[0].checks(checks, ended) if self.punched_inputs else list(checks)


class Region(NamedTuple):
    """The place in storage of a file of the listing, or of a routine that comes with the machine."""

    name: str
    addresses: Sequence[int]
    origin: tuple[str, int] = ("", 0)  # if the document counts its addresses from a place: its name and address


class Exhibit(ABC):
    """A historical document whose figures can be made again."""

    # An exhibit that can take a table names its roles, as the fields of `Roles`.
    required_roles: tuple[str, ...] = ()
    optional_roles: tuple[str, ...] = ()
    sample_roles = Roles()  # where the sample is a table: what stands if the user gives no role

    def __init__(self, manifest: Manifest) -> None:
        self.manifest = manifest
        self._stand_ins: Mapping[str, Source] = {}

    @property
    def roles(self) -> tuple[str, ...]:
        """Every role that a table's columns may be given, the required ones first."""
        return (*self.required_roles, *self.optional_roles)

    @property
    def options(self) -> tuple[Option, ...]:
        """The manifest's, and those for a table."""
        return (*self.manifest.options, *table_options(self.roles))

    def file(self, name: str) -> Source:
        return self._stand_ins.get(name) or Source(name, (self.manifest.folder / name).read_bytes())

    def with_files(self, files: Mapping[str, Source]) -> Self:
        """Make an exhibit like this one, but for the content of some of its files."""
        other = type(self)(self.manifest)
        other._stand_ins = files
        return other

    def rows(self, name: str) -> list[dict[str, str]]:
        """The rows of one of the exhibit's tab-separated files."""
        lines = self.file(name).data.decode().splitlines()
        return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE, restval=""))

    def listing(self, stand_in: Source | None = None) -> Listing:
        """Give the files that a job loads, perhaps with a user's file in the place of one."""
        listing = {name: self.file(name) for name in self.manifest.files("listing")}
        if stand_in:
            name = self.replaced_by(stand_in)
            # The end of a file's name can say how it is written, and it is written as the exhibit's own is.
            is_alike = PurePath(stand_in.name).suffix.lower() == PurePath(name).suffix.lower()
            listing[name] = stand_in if is_alike else Source(f"{stand_in.name} as {name}", stand_in.data)
        return listing

    def replaced_by(self, stand_in: Source) -> str:
        """Name the file of the listing that another stands in for: the one of the same name, or else the main one."""
        if not (main := self.manifest.main_listing):
            raise InputError(f"--listing: {self.manifest.name} has no listing; numpy makes its figures from the data")
        wanted = PurePath(stand_in.name).name
        return next((name for name in self.manifest.files("listing") if PurePath(name).name == wanted), main)

    def prepare(
        self, data: Source | None = None, options: Mapping[str, object] | None = None, listing: Listing | None = None
    ) -> ExhibitInput:
        """Check the options, and supply the sample and the exhibit's own listing where none is given."""
        sample = self.manifest.files("sample")[0]
        return ExhibitInput(listing or self.listing(), data or self.file(sample), self.resolve_options(options or {}))

    def resolve_options(self, options: Mapping[str, object]) -> Settings:
        of_tables = table_options(self.roles)
        return resolve_options(self.options, as_typed(of_tables, options), self.manifest.name)

    def prepare_table(self, table: Table, options: Mapping[str, object]) -> ExhibitInput:
        """Prepare a table that has been read already, perhaps from arrays. Its data become plain CSV."""
        from analysis.tables.writing import table_text

        roles = {role: columns for role, columns in table.roles._asdict().items() if columns}
        settings = self.resolve_options({**options, **dict.fromkeys(Reading._fields), "as_is": True, **roles})
        return ExhibitInput(
            self.listing(), Source.of_text(table.name, table_text(table)), settings, remarks=table.remarks
        )

    def table(self, inputs: ExhibitInput) -> Table:
        """Read the input's data as a table."""
        settings = (
            inputs.settings if any(roles_of(inputs.settings)) else {**inputs.settings, **self.sample_roles._asdict()}
        )
        roles_of(settings).require(self.manifest.name, self.required_roles, self.optional_roles)
        try:
            table = load_table(inputs.data, settings)
            return replace(table, remarks=inputs.remarks or table.remarks)
        except DataError as error:
            if settings is inputs.settings:
                raise
            raise DataError(
                f"{self.manifest.name} needs the table's columns named by {', '.join(map(flag, self.required_roles))}. "
                f"It cannot be read as if it were the sample: {error}"
            ) from None

    @abstractmethod
    def run(self, inputs: ExhibitInput, max_instructions: int | None = None) -> Result:
        """Run the input and cross-check it. Bad input raises `InputError` or `DataError`."""

    @abstractmethod
    def figures(self, listing: Listing) -> list[Figure]:
        """Every published figure, against a fresh run. A listing that goes wrong gives failed figures."""

    def verify(self, listing: Listing | None = None) -> Verification:
        return Verification(self.manifest.name, self.figures(listing or self.listing()), self.manifest.caveats)

    def numbers(self, listing: Listing) -> list[Figure]:
        """The published figures one number at a time, where `figures` compares something larger, such as cards."""
        return []

    def analyses(self, inputs: ExhibitInput) -> Iterable[Analysis]:
        """The modern analysis of each variable of the input, with means and variance components, for plots."""
        return ()

    def emendations(self) -> list[Emendation]:
        return [row.emendation for row in self._emendation_rows]

    def unemended(self, emendation: Emendation) -> Listing | None:
        """The listing with one emendation put back as scanned, or None if that reading cannot be loaded."""
        for row in self._emendation_rows:
            if row.emendation == emendation and row.replacements:
                listing = self.listing()
                changed = row.undone({name: self.emended_text(source) for name, source in listing.items()})
                if changed:
                    return {**listing, **{name: Source.of_text(name, text) for name, text in changed.items()}}
        return None

    def unemended_data(self, emendation: Emendation) -> dict[str, Source]:
        """Give the sample or the published file with one emendation put back, if the emendation names that file."""
        names = [*self.manifest.files("sample"), *self.manifest.files("published")]
        for row in self._emendation_rows:
            if row.emendation == emendation and row.replacements and row.file in names:
                changed = row.undone({row.file: self.file(row.file).text()})
                return {name: Source.of_text(name, text) for name, text in changed.items()}
        return {}

    def emended_text(self, source: Source) -> str:
        """A file of the listing, in the form in which the table of emendations quotes it."""
        return source.text()

    @cached_property
    def _emendation_rows(self) -> list[EmendationRow]:
        tables = map(self.file, self.manifest.files("emendations"))
        return [row for table in tables for row in read_emendations(table, self.manifest.machine)]


class MachineExhibit(Exhibit):
    """An exhibit whose figures come from its listing on an emulated machine.

    To take tables it names its roles, defines `punch`, and reads `inputs.medium`.
    """

    published_runs: tuple[Mapping[str, object], ...] = ({},)  # the options of each run behind the published figures

    @property
    def options(self) -> tuple[Option, ...]:
        return (*super().options, *(ROUNDING_OPTIONS if self.required_roles else ()))

    def prepare(
        self, data: Source | None = None, options: Mapping[str, object] | None = None, listing: Listing | None = None
    ) -> ExhibitInput:
        """Put the inputs together. Data that come with roles are a table, which is punched here."""
        inputs = super().prepare(data, options, listing)
        of_tables = [option for option in self.options if option not in self.manifest.options]
        if given := [option.flag for option in of_tables if _is_given(inputs.settings[option.name])]:
            if data is None:
                raise InputError(f"{given[0]} is for a table; give its file after {self.manifest.name}")
            try:
                return inputs._replace(punched_inputs=_punched(self, data, tuple(inputs.settings.items())))
            except DataError as error:
                raise InputError(str(error)) from None
        if data and self.required_roles and looks_like_table(data):
            self._refuse_unless_medium(inputs)
        return inputs

    def prepare_table(self, table: Table, options: Mapping[str, object]) -> ExhibitInput:
        # Punching comes first, since it may refuse a large table at once.
        punched_inputs = self.punched_inputs(table, self.resolve_options(options))
        return super().prepare_table(table, options)._replace(punched_inputs=punched_inputs)

    def punch(self, table: Table, settings: Settings) -> Iterable[PunchedInput]:
        """Sort, code and punch a table. What does not fit the program raises `DataError`."""
        raise DataError(f"{self.manifest.name} cannot take a table")

    def punched_inputs(self, table: Table, settings: Settings) -> tuple[PunchedInput, ...]:
        remarks = table_notes(table)
        return tuple(replace(each, notes=[*remarks, *each.notes]) for each in self.punch(table, settings))

    def _refuse_unless_medium(self, inputs: ExhibitInput) -> None:
        try:
            self.start(inputs)
        except InputError as error:
            raise InputError(
                f"{inputs.data.name} looks like a table, so {self.manifest.name} needs its columns named by "
                f"{', '.join(map(flag, self.required_roles))}. As the program's own input it is refused: {error}"
            ) from None

    @abstractmethod
    def start(self, inputs: ExhibitInput) -> Job:
        """Check the data, put the listing and the data on a new machine, and start it."""

    def resume(self, inputs: ExhibitInput, saved: SavedStart) -> Job:
        """Make a saved state's job, whose machine is then restored. Override this to load or compile nothing."""
        return self.start(inputs)

    @abstractmethod
    def cross_check(self, inputs: ExhibitInput, machine: Machine) -> list[Check]:
        """Judge the output so far against `inputs.medium`. A missing figure has None for the machine's value."""

    def check(self, inputs: ExhibitInput, machine: Machine, ended: bool = True) -> list[Check]:
        """Give the cross-check as it is reported: for a table, in its labels and units, and held against it."""
        checks = self.cross_check(inputs, machine)
        if not ended:
            # A count of things, or output that answers to no figure, may be of something that is still being made.
            checks = [check for check in checks if check.ok or (check.modern is not None and check.quantity != "count")]
        return inputs.reported(checks, ended)

    def compare(self, inputs: ExhibitInput, job: Job) -> list[Figure]:
        """Set the published figures beside the output of a job of the sample, however far it has run."""
        return self.figures(inputs.listing)

    def regions(self, listing: Listing) -> list[Region]:
        """Say where the listing's words are loaded. A compiled program has its job's source map instead."""
        return []

    def finish(self, inputs: ExhibitInput, job: Job, outcome: Outcome) -> Result:
        """The result of a job that has ended. An exhibit extends this to add its notes and details."""
        result = Result.of_job(job, outcome, self.manifest.name)
        result.checks = self.check(inputs, job.machine)
        result.notes += weak_notes(result.checks)
        for punched in inputs.punched_inputs:
            result.notes += punched.notes
            result.details["responses"] = list(punched.key)
            result.media.append(punched.medium)
        return result

    def run(self, inputs: ExhibitInput, max_instructions: int | None = None) -> Result:
        results = []
        for part in inputs.by_job():
            job = self.start(part)
            results.append(self.finish(part, job, job.run(max_instructions)))
        return joined(results)


def _is_given(value: object) -> bool:
    return value is not False and value not in (None, (), "")


# A debugger prepares its input afresh whenever it checks the output.
@lru_cache(maxsize=1)
def _punched(exhibit: MachineExhibit, data: Source, settings: tuple[tuple[str, Any], ...]) -> tuple[PunchedInput, ...]:
    inputs = ExhibitInput({}, data, dict(settings))
    return exhibit.punched_inputs(exhibit.table(inputs), inputs.settings)
