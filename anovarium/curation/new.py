"""Make an exhibit's folder from a program, its data and its published output."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from anovarium.api.inputs import File, source_of
from anovarium.curation import recorded
from anovarium.curation.fitting import FIRST_LIMIT, Job, Trial, fitted
from anovarium.curation.template import manifest_text, toml_value
from anovarium.files import write_folder
from anovarium.report.media import plain_name
from programs.framework import catalog
from programs.framework.checksums import checksum
from programs.framework.folders.definition import files_under
from programs.framework.folders.exhibit import FolderExhibit
from programs.framework.manifest import MANIFEST, Part, Role
from simulators import catalog as machines
from simulators.errors import InputError
from simulators.media.folder import Folder
from simulators.media.source import Source
from simulators.options import Option, resolve_options
from simulators.procedures.procedure import read_procedure

RESPACED = 0.9  # if this share of the lines differs in spacing alone, the page was not copied column for column


class NewExhibit(NamedTuple):
    """A folder that has just been written."""

    path: Path
    name: str
    files: list[str]
    job: dict[str, Any]  # the options that its manifest states
    reproduced: bool | None  # whether the published output comes out; None if there is none
    notes: list[str]

    def to_json(self) -> dict[str, Any]:
        return {"schema": 1, "ok": True, **self._asdict(), "path": str(self.path)}


def new_exhibit(
    folder: str | os.PathLike[str],
    *,
    machine: str,
    program: File | Sequence[File] = (),
    data: File | None = None,
    published: File | None = None,
    excerpt: bool = False,
    title: str = "",
    author: str = "",
    date: str = "",
    **options: object,
) -> NewExhibit:
    """Copy a program's files into a new or empty folder, and write its manifest.

    `machine` and the options are those of the command that would run the program, such as `ibm650`. A program that
    does not yet run or give the published output is taken all the same, since it may only need mending.
    """
    path = Path(folder)
    if os.path.lexists(path) and (not path.is_dir() or any(path.iterdir())):
        raise InputError(f"{path}: it is there already, and nothing is ever overwritten; give a new or empty folder")
    name = name_from(os.path.basename(os.path.abspath(path)))
    files = [program] if isinstance(program, str | os.PathLike | Source) else program
    draft = Draft(name, machine, [source_of(file) for file in files], source_of(data) if data else None, options)
    draft.facts |= {"title": title or name, "author": author, "date": date}
    if published:
        draft.add(source_of(published), "published")
    if excerpt:
        draft.of_published["excerpt"] = True
    trial = fitted(draft.facts["machine"], draft.job, draft.exhibit_with)
    notes = list(_settle(draft, trial))
    exhibit = draft.exhibit_with(trial.job)
    figures = exhibit.compared(trial.result) if trial.result else []
    reproduced = bool(figures) and all(figure.status != "failed" for figure in figures)
    if os.fspath(folder) in catalog.manifests():
        notes.append(f"{name} is also one of Anovarium's own exhibits, so call yours ./{name}.")
    contents = {name: source.data for name, source in exhibit.definition.files.items()}
    write_folder(path, contents | recorded.copies(exhibit))
    has_published = any(page.lines for page in exhibit.definition.published)
    return NewExhibit(path, name, sorted(contents), dict(trial.job), reproduced if has_published else None, notes)


def name_from(text: str) -> str:
    """Make an exhibit's name from that of a file or a folder."""
    return re.sub("[^A-Za-z0-9_-]+", "-", text).strip("-_")[:60] or "exhibit"


class Draft:
    """An exhibit that is being put together, in memory."""

    def __init__(
        self, name: str, machine: str, program: Sequence[Source], data: Source | None, options: Mapping[str, object]
    ) -> None:
        kind = _kind(machine, program)
        starter = machines.starter(kind)
        given = {key.replace("-", "_"): value for key, value in options.items() if value is not None}
        limit = given.pop("max_instructions", None)
        settings = resolve_options(starter.options, given, kind)
        if not program and not settings.get("procedure"):
            raise InputError("an exhibit needs a --program")
        self.facts = {"name": name, "machine": kind, "title": name, "author": "", "date": ""}
        self.files: dict[str, Source] = {}
        self.parts: list[Part] = []
        self.of_published: dict[str, object] = {}
        self.job: dict[str, Any] = {} if limit is None else {"max_instructions": limit}
        for option in starter.options:
            if option.name in given:
                self.job[option.name] = self._stated(option, settings[option.name])
        for source in program:
            self.add(source, "listing")
        if data:
            self.add(data, "sample")

    def add(self, source: Source, role: Role, name: str = "") -> str:
        """Take a file in, under its own name unless that is taken."""
        if role == "listing" and not source.data.strip():
            raise InputError(f"{source.name}: the file is empty")
        if role == "published":
            source.lines()  # so that a binary file is refused by the name that the user gave
        if not name:
            name = own = plain_name(source.name)
            taken = {each.lower().partition("/")[0] for each in (*self.files, MANIFEST, recorded.EMENDATIONS)}
            for number in range(2, len(taken) + 3):
                if name.lower() in taken:
                    name = f"{number}-{own}"
        self.files[name] = Source(name, source.data)
        self.parts.append(Part(name, role, "read", "", checksum(source.data)))
        return name

    def exhibit_with(self, job: Job) -> FolderExhibit:
        """Make the exhibit, as it would be with these options in its manifest."""
        parts = sorted(self.parts, key=lambda part: part.role == "support")
        text = manifest_text(self.facts, job, parts, self.of_published)
        return FolderExhibit(Folder({**self.files, MANIFEST: Source(MANIFEST, text.encode(errors="replace"))}))

    def _stated(self, option: Option, value: Any) -> Any:
        """Give an option's value for the manifest, and take in the files that it names."""
        if isinstance(value, Source):
            return self.add(value, "support")
        if not isinstance(value, Folder):
            return list(value) if isinstance(value, tuple) else value
        if option.kind == "folder":
            names = files_under(value.path) if value.path else list(value.files)
        else:
            media = read_procedure(value.read(value.main)).media.values()
            names = list(dict.fromkeys([value.main, *(medium.name for medium in media if medium.origin == "file")]))
        for name in names:
            self.add(value.read(name), "support", f"{option.name}/{name}")
        return option.name if option.kind == "folder" else f"{option.name}/{value.main}"


def _kind(machine: str, program: Sequence[Source]) -> str:
    """Name the starter. A machine stands for its compiler too, where the program is named as source for that."""
    own = machines.starter(machine)
    for name in machines.packages_with("startup"):
        other = machines.starter(name)
        if other.machine == own.machine and program and program[0].name.lower().endswith(other.suffixes):
            return name if other.compiles else machine
    return machine


def _settle(draft: Draft, trial: Trial) -> Iterator[str]:
    """Decide how the published file is to be compared, and say what was found."""
    if found := [f"{key} = {toml_value(value)}" for key, value in trial.job.items() if key not in draft.job]:
        gain = "comes closer to the published output" if trial.closeness else "finishes"
        yield f"The run {gain} with {', '.join(found)}, so the manifest has that under [job]. It is inferred: check it."
    if trial.result is None:
        yield f"The program cannot be started as it stands: {trial.refusal}"
        return
    if trial.instructions >= FIRST_LIMIT:
        yield f"The run had not ended after {FIRST_LIMIT:,} instructions; `verify` runs it for longer."
        return
    if trial.result.ending != "done":
        yield f"The run does not finish. {trial.result.message}"
    elif trial.result.output and not any(trial.result.output.values()):
        yield f"The run gives no output. {trial.result.message}"
    for page in draft.exhibit_with(trial.job).definition.published:
        exact = sum(figure.status != "failed" for figure in page.figures(trial.result))
        is_squeezed = all(line.text == " ".join(line.text.split()) for line in page.lines)
        if exact < trial.agreeing and (is_squeezed or trial.agreeing - exact >= max(4, RESPACED * trial.agreeing)):
            draft.of_published["spacing"] = "any"
            page = replace(page, any_spacing=True)
            yield f'{page.source.name} is not spaced as the output is, so the manifest has spacing = "any" for it.'
        failed = [figure for figure in page.figures(trial.result) if figure.status == "failed"]
        if not page.lines:
            yield f"{page.source.name} is empty, so there is nothing to compare a run with."
        elif not failed:
            yield f"The run reproduces every line of {page.source.name}."
        elif not any(figure.published for figure in failed):
            yield (
                f"The run gives every line of {page.source.name}, and {len(failed):,} more. If that file is only a "
                "part of the output, give it `excerpt = true` in the manifest."
            )
        else:
            yield (
                f"The run does not reproduce {page.source.name}. Lines that differ: {len(failed):,}. `verify` lists "
                "them, and `mend` looks for misread characters."
            )
