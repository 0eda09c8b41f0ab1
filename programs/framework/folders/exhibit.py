"""The class of every exhibit that is a folder of data."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Self

from programs.framework.checks import Check, weak_notes
from programs.framework.checksums import checksum, has_checksum
from programs.framework.exhibit import ExhibitInput, Listing, MachineExhibit
from programs.framework.folders.definition import read_definition
from programs.framework.folders.published import View, views
from programs.framework.folders.rules import FigureRule, OutputFigure
from programs.framework.manifest import MANIFEST, Part
from programs.framework.result import Figure, Result, Verification
from simulators import catalog as machines
from simulators.errors import InputError
from simulators.job import Job, Outcome, SavedStart
from simulators.machine import Machine
from simulators.media.folder import Folder
from simulators.media.source import Source
from simulators.options import Settings, resolve_options
from simulators.prose import unknown

if TYPE_CHECKING:
    from programs.framework.folders.crosscheck import Judge

NO_DATA = Source("no data", b"")
ASSEMBLED = ".asm"
RENEW = "`anovarium exhibit emend` records an edit, and renews the checksum"


class FolderExhibit(MachineExhibit):
    """Anyone's program, started as its machine's own command would start it, and judged as its manifest says."""

    def __init__(self, folder: Folder) -> None:
        self.definition = read_definition(folder)
        super().__init__(self.definition.manifest)

    @classmethod
    def at(cls, path: str | os.PathLike[str]) -> FolderExhibit:
        """Read the exhibit in a folder, which is named by its own path or by its manifest's."""
        name = os.fspath(path)
        if os.path.basename(name) == MANIFEST and not os.path.isdir(name):
            name = os.path.dirname(name) or os.curdir
        folder = Folder.at(name)
        if not os.path.lexists(os.path.join(name, MANIFEST)):
            raise InputError(
                f"{name}: this is no exhibit, since it has no {MANIFEST}; `anovarium exhibit new` makes one"
            )
        return cls(folder)

    @classmethod
    def holding(cls, files: Mapping[str, Source]) -> FolderExhibit:
        """Make the exhibit whose files a saved state or an archive holds. Nothing is read from the disk."""
        return _holding(tuple(files.items()))

    def held(self) -> Folder:
        """Give all of the exhibit's files, for a saved state or an archive to keep."""
        return Folder(dict(self.definition.files), MANIFEST)

    def file(self, name: str) -> Source:
        return self.definition.files[name]

    def with_files(self, files: Mapping[str, Source]) -> Self:
        return type(self)(Folder({**self.definition.files, **files}))

    def prepare(
        self, data: Source | None = None, options: Mapping[str, object] | None = None, listing: Listing | None = None
    ) -> ExhibitInput:
        return ExhibitInput(listing or self.listing(), data or self._sample, self.resolve_options(options or {}))

    def resolve_options(self, options: Mapping[str, object]) -> Settings:
        given = {name.replace("-", "_"): value for name, value in options.items() if value is not None}
        stated = {option.name: option.default for option in self.options}
        return resolve_options(self.options, stated | given, self.manifest.name)

    def start(self, inputs: ExhibitInput) -> Job:
        return self._job(inputs, None)

    def resume(self, inputs: ExhibitInput, saved: SavedStart) -> Job:
        return self._job(inputs, saved)

    def _job(self, inputs: ExhibitInput, saved: SavedStart | None) -> Job:
        definition = self.definition
        kind, starter = definition.starter, machines.starter(definition.starter)
        given = {**definition.fixed, **inputs.settings}
        given |= {name: replace(each, files=dict(each.files)) for name, each in given.items() if type(each) is Folder}
        if inputs.data != NO_DATA:
            given[definition.data_option] = inputs.data
        folder = given.pop("procedure", None)
        settings = resolve_options(starter.options, given, self.manifest.name)
        sources = [inputs.listing.get(name) or self.file(name) for name in self.manifest.files("listing")]
        if not (starter.compiles or settings.get("system")):
            sources = [_assembled(kind, each) if each.name.lower().endswith(ASSEMBLED) else each for each in sources]
        if definition.procedure:
            job = machines.start_by(definition.procedure, kind, sources, {**settings, "procedure": folder}, saved)
        elif saved and starter.resume:
            job = starter.resume(sources, settings, saved)
        else:
            job = starter.start(sources, settings)
        job.limit = definition.limit or job.limit
        return job

    # The published output

    def figures(self, listing: Listing) -> list[Figure]:
        if not self.definition.published:
            return []
        try:
            job = self.start(self.prepare(listing=listing))
        except InputError as error:
            lines = [(page.source.name, line) for page in self.definition.published for line in page.lines]
            unmade = [Figure(name, f"line {line.number}", line.text, "", "failed") for name, line in lines]
            return [Figure("The run", "start", "", str(error).partition("\n")[0], "failed", str(error)), *unmade]
        return self.compared(Result.of_job(job, job.run()))

    def compare(self, inputs: ExhibitInput, job: Job) -> list[Figure]:
        machine = job.machine
        # A machine with no device shows its result only in what the operator makes of its last stop.
        message = "" if machine.lines_out() else job.run(machine.instructions + 1).message
        return self.compared(Result.of_job(job, Outcome("done", message, [])))

    def compared(self, result: Result) -> list[Figure]:
        """Set a run of the sample beside the published output, line by line."""
        figures = [figure for page in self.definition.published for figure in page.figures(result)]
        if result.ending != "done" and any(figure.status == "failed" for figure in figures):
            figures.append(Figure("The run", "ending", "", result.ending, "failed", result.message))
        return figures

    def verify(self, listing: Listing | None = None) -> Verification:
        """Compare the published output with a fresh run's, and each file that the run takes with its checksum."""
        listing = listing or self.listing()
        figures, caveats = self.figures(listing), list(self.manifest.caveats)
        caveats += [figure.note for figure in figures if figure.table == "The run"]
        for part in self.edited():
            if listing.get(part.file, self.file(part.file)) == self.file(part.file):
                now = checksum(self.file(part.file).data)
                figures.append(Figure(part.file, "checksum", part.sha256[:12], now[:12], "failed", RENEW))
                caveats.append(_edited_note(part))
        caveats += [
            f"{page.source.name} is an excerpt, so the lines that it leaves out were not compared."
            for page in self.definition.published
            if page.excerpt
        ]
        if unsummed := [part.file for part in self.manifest.parts if not part.sha256]:
            caveats.append(f"There is no checksum for {', '.join(unsummed)}; `anovarium exhibit emend` adds it.")
        if not any(page.lines for page in self.definition.published):
            caveats.append("The exhibit has no published output, so there is nothing to compare a run with.")
        return Verification(self.manifest.name, figures, tuple(caveats))

    def edited(self) -> list[Part]:
        """List the parts that no longer have the manifest's checksum."""
        parts = self.manifest.parts
        return [part for part in parts if part.sha256 and not has_checksum(self.file(part.file).data, part.sha256)]

    # The cross-check

    def cross_check(self, inputs: ExhibitInput, machine: Machine) -> list[Check]:
        return self._checks(inputs, Result(output=machine.output(), pages=machine.pages()))

    def finish(self, inputs: ExhibitInput, job: Job, outcome: Outcome) -> Result:
        result = Result.of_job(job, outcome, self.manifest.name)
        result.manifest = self.manifest
        result.checks = self._checks(inputs, result)
        result.details["has_data"] = inputs.data != NO_DATA
        if self.definition.rules:
            result.details["figures"] = [figure for _, found in self._read(result) for figure in found]
        result.notes += [*self._notes(inputs, result), *weak_notes(result.checks)]
        return result

    @cached_property
    def _judge(self) -> Judge | None:
        if self.definition.cross_check is None:
            return None
        from programs.framework.folders.crosscheck import Judge

        return Judge(self.definition.cross_check)

    @property
    def _sample(self) -> Source:
        return next(map(self.file, self.manifest.files("sample")), NO_DATA)

    def _is_sample(self, data: Source) -> bool:
        return has_checksum(data.data, checksum(self._sample.data))

    def _read(self, result: Result) -> Iterator[tuple[FigureRule, list[OutputFigure]]]:
        pages: dict[str, View] = {view.device: view for view in views(result) if view.form == "page"}
        first = next((device for device, view in pages.items() if view.lines), next(iter(pages)))
        for rule in self.definition.rules:
            if rule.device and rule.device not in pages:
                raise rule.entry.at("device").fault(unknown("device", rule.device, pages))
            yield rule, list(rule.read(pages[rule.device or first].lines))

    def _checks(self, inputs: ExhibitInput, result: Result) -> list[Check]:
        if not (self._is_sample(inputs.data) and self._judge):
            return []
        read = list(self._read(result))
        figures = sorted(dict.fromkeys(figure for _, found in read for figure in found), key=lambda each: each.line)
        checks = self._judge.checks(figures) if figures else []
        for number, (rule, found) in enumerate(read, 1):
            missing = [name for name in rule.sources if name and name not in {figure.source for figure in found}]
            for source in missing if found or missing else [f"rule {number}"]:
                reason = f"no line of the output fits rule {number} of [[figures]]"
                checks.append(Check(self._judge.response.name, source, "line", None, None, None, "mismatch", reason))
        return checks

    def _notes(self, inputs: ExhibitInput, result: Result) -> Iterator[str]:
        yield from map(_edited_note, self.edited())
        if not self.definition.cross_check:
            yield "This run has no cross-check: the manifest has no [check], so no figure was checked against its data."
        elif not self._is_sample(inputs.data):
            yield "This run has no cross-check: the manifest's [check] is for the sample, and these are other data."
        elif self._judge:
            yield from self._judge.notes
        if self._is_sample(inputs.data) and (figures := self.compared(result)):
            if failed := sum(figure.status == "failed" and figure.table != "The run" for figure in figures):
                yield f"The output is not the published output. Lines that differ: {failed:,}; `verify` lists them."
            else:
                misprints = ", but for its misprints" if any(figure.status == "misprint" for figure in figures) else ""
                yield f"Every line of the published output was reproduced{misprints}."


def _edited_note(part: Part) -> str:
    return f"{part.file} has changed, and no longer has the manifest's checksum; {RENEW}."


@lru_cache(maxsize=8)
def _assembled(kind: str, source: Source) -> Source:
    return Source.of_text(source.name, machines.assemble(kind, source).medium)


# A debugger asks for its exhibit whenever it checks the output.
@lru_cache(maxsize=2)
def _holding(files: tuple[tuple[str, Source], ...]) -> FolderExhibit:
    return FolderExhibit(Folder(dict(files)))
