"""Check an archive's files, and run its job again. None of a bag's code is ever run."""

import json
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from anovarium import corrections
from anovarium.api.inputs import input_errors
from anovarium.archive import contents, diff
from anovarium.archive.bag import PAYLOAD, TAG_FILES, TAG_MANIFEST, Bag, Problem
from anovarium.archive.contents import RESULT, VERSIONS
from anovarium.archive.revisions import MALFORMED, RerunComparison, Revision
from anovarium.archive.settings import SETTINGS, ArchivedJob, NewerFormat
from anovarium.archive.software import REPLAY, source_files, versions
from programs.framework.exhibit import Exhibit, ExhibitInput
from programs.framework.folders.exhibit import FolderExhibit
from programs.framework.result import Result, json_ready
from simulators.errors import InputError


@dataclass(slots=True)
class ArchiveVerification:
    """What was found in a bag."""

    files: int  # how many the bag holds
    sha512: str | None  # of its tag manifest
    problems: list[Problem] = field(default_factory=list)  # at most one for each file
    result: Result | None = None  # of the fresh run, if the job could be run
    identical: bool = False  # whether all that the run makes, the page included, came again byte for byte
    notes: list[str] = field(default_factory=list)
    revised: list[Revision] = field(default_factory=list)  # of the files that have no problem

    @property
    def ok(self) -> bool:
        return self.result is not None and not self.problems

    def add(self, problems: Iterable[Problem]) -> None:
        """Record the first problem of each file. Nothing in a file that is at fault counts as revised."""
        named = {problem.file: problem for problem in self.problems}
        for problem in problems:
            named.setdefault(problem.file, problem)
        self.problems = sorted(named.values())
        self.revised = [revision for revision in self.revised if revision.file not in named]

    def to_json(self) -> dict[str, Any]:
        run = {name: json_ready(getattr(self.result, name, None)) for name in ("exhibit", "machine")}
        names = ("files", "sha512", "problems", "identical", "notes", "revised")
        own = {name: json_ready(getattr(self, name)) for name in names}
        return {"schema": 1, "ok": self.ok, "rerun": self.result is not None, **run, **own}


def verify_archive(path: str | os.PathLike[str], *, max_instructions: int | None = None) -> ArchiveVerification:
    """Check the checksums, run the job again from the bag's own listing and data, and compare.

    What is wrong with the archive is in `problems`, and what later corrections have changed is in `revised`.
    `InputError` means that this is no bag, or one of a newer format.
    """
    root = Path(path)
    if not os.path.isdir(root):
        raise InputError(f"{root}: {'it is not a' if os.path.exists(root) else 'no such'} folder")
    if not any(os.path.lexists(root / name) for name in (*TAG_FILES, SETTINGS)):
        raise InputError(f"{root}: this is not an archive: it has no bagit.txt and no manifest")
    bag = Bag(root)
    found = ArchiveVerification(len(bag.sizes), bag.checksums.get(TAG_MANIFEST))
    found.add(bag.problems())
    try:
        if job := _sound_job(bag, found):
            _run_again(bag, job, max_instructions, found)
    except NewerFormat as error:
        raise InputError(f"{root}: {error}") from None
    except InputError as error:
        found.add([Problem(SETTINGS, "differs", f"the job cannot be run again: {error}")])
    if not found.problems:
        found.add(bag.oxum_problems())
    return found


def _sound_job(bag: Bag, found: ArchiveVerification) -> ArchivedJob | None:
    """Read the job, unless a file that it needs is damaged: a run would then only put the blame on sound files."""
    if SETTINGS not in bag.sizes:
        found.add([Problem(SETTINGS, "missing", "every archive of Anovarium's has it")])
    if any(problem.file == SETTINGS for problem in found.problems):
        return None
    job = ArchivedJob.parse(bag.read(SETTINGS))
    if strays := set(job.inputs) - {path for path in job.contents if path.startswith(PAYLOAD) and "/../" not in path}:
        raise InputError(f"it names {min(strays)!r}, which is not among the bag's contents")
    held, listed = {path for path in bag.sizes if path.startswith(PAYLOAD)}, {*job.contents, RESULT}
    found.add(Problem(path, "missing", f"{SETTINGS} lists it") for path in listed - held)
    found.add(Problem(path, "extra", f"{SETTINGS} does not list it") for path in held - listed)
    return None if any(problem.file in job.inputs for problem in found.problems) else job


def _run_again(bag: Bag, job: ArchivedJob, max_instructions: int | None, found: ArchiveVerification) -> None:
    exhibit = job.make_exhibit(bag.read)
    inputs = job.prepare(exhibit, bag.read)
    recorded = _document(bag, RESULT)
    with input_errors():
        found.result = result = exhibit.run(inputs, max_instructions or job.max_instructions or _limit_met(recorded))
    fresh = contents.results(exhibit, result)
    made_by = _document(bag, VERSIONS)
    comparison = RerunComparison(bag, {problem.file for problem in found.problems}, recorded, fresh)
    subject = exhibit.definition.starter if isinstance(exhibit, FolderExhibit) else job.exhibit
    problems, found.revised = comparison.judge(_later_corrections(made_by, found), subject)
    found.add(problems)
    if unfamiliar := contents.unfamiliar_listing(exhibit, inputs):
        owner = "its exhibit's" if job.folder else "this release's"
        found.notes.append(f"The bag's listing was run, and it is not {owner}: {', '.join(unfamiliar)}.")
    if found.problems:
        return
    if made_by != versions():
        found.notes.append("Other software made this bag, so its page and its wording were checked by checksum alone.")
    elif list(diff.floats(recorded)) != list(diff.floats(json.loads(fresh[RESULT]))):
        found.notes.append("numpy's last digits differ here, so the page and wording were checked by checksum alone.")
    else:
        found.add(_byte_differences(bag, exhibit, inputs, result, fresh))
        found.identical = not found.problems


def _later_corrections(made_by: Any, found: ArchiveVerification) -> list[corrections.Correction]:
    """Give the corrections that came after the bag was made. If that cannot be told, there are none."""
    if any(problem.file == VERSIONS for problem in found.problems):
        return []
    number = made_by.get("corrections", 0) if isinstance(made_by, dict) else None
    if type(number) is not int or number < 0:
        found.add([Problem(VERSIONS, "differs", "it does not give the number of a correction")])
        return []
    if number > (known := corrections.last_number()):
        found.notes.append(
            f"A newer release made this bag, after correction {number}. This one knows {known}, so upgrade it "
            "before you trust any difference."
        )
    return corrections.since(number)


def _document(bag: Bag, path: str) -> Any:
    try:
        return json.loads(bag.read(path))
    except MALFORMED:
        return None


def _limit_met(recorded: Any) -> int | None:
    """Give the count at which the default limit ended the run, which must hold whatever the default has become."""
    try:
        alone = "runs" not in recorded["details"]  # or the count is the sum of several jobs'
        return int(recorded["machine"]["instructions"]) if recorded["ending"] == "limit" and alone else None
    except MALFORMED:
        return None


def _byte_differences(
    bag: Bag, exhibit: Exhibit, inputs: ExhibitInput, result: Result, fresh: dict[str, bytes]
) -> Iterator[Problem]:
    with input_errors():
        made = fresh | contents.accounts(exhibit, inputs, result)
    if REPLAY in bag.sizes:
        made |= source_files(exhibit)
    for path, data in made.items():
        if path not in bag.sizes:
            yield Problem(path, "missing", "the release that made the bag always writes this file")
        elif bag.read(path) != data:
            yield Problem(path, "differs", "the same release now gives different bytes for this file")
