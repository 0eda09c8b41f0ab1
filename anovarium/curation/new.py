"""Make an exhibit's folder from a program, its data and its published output."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from anovarium.api.inputs import File, source_of
from anovarium.curation import recorded
from anovarium.curation.draft import Draft, name_from
from anovarium.curation.fitting import FIRST_LIMIT, Trial, fitted
from anovarium.curation.template import toml_value
from anovarium.files import write_folder
from programs.framework import catalog
from simulators.errors import InputError
from simulators.media.source import Source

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
