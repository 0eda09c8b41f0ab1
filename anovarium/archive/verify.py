"""Check an archive's files, and run its job again. A bag gives data and the name of an exhibit, and never any code."""

import csv
import json
import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from anovarium.api.inputs import input_errors
from anovarium.archive import contents, diff
from anovarium.archive.bag import PAYLOAD, TAG_FILES, TAG_MANIFEST, Bag, Problem
from anovarium.archive.contents import CROSS_CHECK, LOG, OUTPUT, PUNCHED, RESULT, VERSIONS
from anovarium.archive.settings import SETTINGS, ArchivedJob, NewerFormat
from anovarium.archive.software import versions
from programs.framework import catalog
from programs.framework.exhibit import Exhibit, ExhibitInput
from programs.framework.result import Result, json_ready
from simulators.errors import InputError

# What reading a record raises if it has been given another shape.
_MALFORMED = (ValueError, KeyError, TypeError, AttributeError, RecursionError, OverflowError, csv.Error)


@dataclass(slots=True)
class ArchiveVerification:
    files: int  # how many the bag holds
    sha512: str | None  # of its tag manifest
    problems: list[Problem] = field(default_factory=list)  # at most one for each file
    result: Result | None = None  # of the fresh run, if the job could be run
    identical: bool = False  # whether all that the run makes, the page included, came again byte for byte
    notes: list[str] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return self.result is not None and not self.problems

    def add(self, problems: Iterable[Problem]) -> None:
        named = {problem.file: problem for problem in self.problems}
        for problem in problems:
            named.setdefault(problem.file, problem)
        self.problems = sorted(named.values())

    def to_json(self) -> dict[str, Any]:
        run = {name: json_ready(getattr(self.result, name, None)) for name in ("exhibit", "machine")}
        names = ("files", "sha512", "problems", "identical", "notes")
        own = {name: json_ready(getattr(self, name)) for name in names}
        return {"schema": 1, "ok": self.ok, "rerun": self.result is not None, **run, **own}


def verify_archive(path: str | os.PathLike[str], *, max_instructions: int | None = None) -> ArchiveVerification:
    """Check the checksums, run the job again from the bag's own listing and data, and compare.

    What is wrong with the archive is in `problems`. `InputError` means that this is no bag, or one of a newer format.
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
    """The job, unless a file that it needs is damaged: a run would then only put the blame on sound files."""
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
    exhibit = catalog.exhibit(job.exhibit)
    inputs = job.prepare(exhibit, bag.read)
    recorded = _document(bag, RESULT)
    with input_errors():
        found.result = result = exhibit.run(inputs, max_instructions or job.max_instructions or _limit_met(recorded))
    fresh = contents.results(exhibit, result)
    found.add(_differences(bag, recorded, fresh))
    if unfamiliar := contents.unfamiliar_listing(exhibit, inputs):
        found.notes.append(f"The bag's listing was run, and it is not this release's: {', '.join(unfamiliar)}.")
    if found.problems:
        return
    if _document(bag, VERSIONS) != versions():
        found.notes.append("Other software made this bag, so its page and its wording were checked by checksum alone.")
    elif list(diff.floats(recorded)) != list(diff.floats(json.loads(fresh[RESULT]))):
        found.notes.append("numpy's last digits differ here, so the page and wording were checked by checksum alone.")
    else:
        found.add(_byte_differences(bag, exhibit, inputs, result, fresh))
        found.identical = not found.problems


def _document(bag: Bag, path: str) -> Any:
    try:
        return json.loads(bag.read(path))
    except _MALFORMED:
        return None


def _limit_met(recorded: Any) -> int | None:
    """A run that the default limit ended must end at the same place, whatever the default has become."""
    try:
        alone = "runs" not in recorded["details"]  # or the count is the sum of several jobs'
        return int(recorded["machine"]["instructions"]) if recorded["ending"] == "limit" and alone else None
    except _MALFORMED:
        return None


def _differences(bag: Bag, recorded: Any, fresh: dict[str, bytes]) -> Iterator[Problem]:
    """Each file is held against the run by itself, so that only those that are wrong are named."""
    again = json.loads(fresh[RESULT])

    def table(path: str, compare: Callable[[Any, Any], Iterator[str]]) -> Iterator[str]:
        return compare(diff.rows(bag.read(path)), diff.rows(fresh[path]))

    def medium(path: str) -> Iterator[str]:
        old, new = (data.decode().split("\n") for data in (bag.read(path), fresh[path]))
        if again["machine"]:
            yield from diff.lines(old, new)
            return
        yield from diff.figures(old, new)
        if old != new and recorded:  # one release wrote both of these, so they must agree to the letter
            yield from diff.lines(old, [*recorded["output"][Path(path).stem], ""], RESULT)

    comparisons = {
        RESULT: partial(diff.result, recorded, again),
        LOG: partial(table, LOG, diff.stops),
        CROSS_CHECK: partial(table, CROSS_CHECK, diff.checks),
    }
    for path in fresh:
        if path.startswith(OUTPUT) or (path.startswith(PUNCHED) and path in bag.sizes):
            comparisons[path] = partial(medium, path)
    for path, compare in comparisons.items():
        try:
            difference = next(compare(), None)
        except _MALFORMED:
            difference = "it is not in the form that an archive has"
        if difference:
            yield Problem(path, "differs" if path in bag.sizes else "missing", difference)


def _byte_differences(
    bag: Bag, exhibit: Exhibit, inputs: ExhibitInput, result: Result, fresh: dict[str, bytes]
) -> Iterator[Problem]:
    with input_errors():
        made = fresh | contents.accounts(exhibit, inputs, result)
    for path, data in made.items():
        if path not in bag.sizes:
            yield Problem(path, "missing", "the software that made the bag writes it")
        elif bag.read(path) != data:
            yield Problem(path, "differs", "the software that made the bag now writes it otherwise")
