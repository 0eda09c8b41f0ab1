"""Find the misread characters of a listing, and the characters that its published output pins down."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from time import monotonic

from anovarium.api.inputs import File, check_counts, input_errors, source_of
from anovarium.mending import pinning
from anovarium.mending.cases import case_of, searchable
from anovarium.mending.leads import Field
from anovarium.mending.pool import Pool
from anovarium.mending.readings import look_alike
from anovarium.mending.scans import Scan
from anovarium.mending.search import Find, Search, Tag
from anovarium.mending.trials import Case, Rig
from anovarium.records import (
    MOST_CHANGES,
    TIME_LIMIT,
    Change,
    Mending,
    PinnedFile,
    PinnedLine,
    Pins,
    Progress,
    Repair,
    SearchEnding,
)
from anovarium.workers import cores
from programs.framework import catalog
from simulators.errors import InputError

MOST_REPAIRS = 50  # that are listed
NO_PROOF = (
    "A fit is no proof. Another reading may give the same output, and a misreading that the sample does not use "
    "cannot be found. Hold each change against the scan."
)


def mend(
    exhibit: catalog.ExhibitName,
    listing: File | None = None,
    *,
    sample: bool = False,
    max_changes: int = MOST_CHANGES,
    thorough: bool = False,
    time_limit: float = TIME_LIMIT,
    jobs: int | None = None,
    max_instructions: int | None = None,
    progress: Callable[[Progress], object] = lambda _: None,
) -> Mending:
    """Search for the fewest changes of single characters that make an exhibit's published output come out.

    The arguments are those of `anovarium mend`. No file is changed. Ctrl-C ends the search, and what it has found is
    returned with `ending` set to "interrupted".
    """
    began = monotonic()
    _check_limits(time_limit, max_changes=max_changes, jobs=jobs, max_instructions=max_instructions)
    stand_in = None if listing is None else source_of(listing)
    chosen = searchable(exhibit)
    with input_errors():
        case, notes = case_of(exhibit, chosen, stand_in, sample, max_instructions)
        case = _failing_run_first(case)
        rig = Rig(case, began + time_limit)
    scanned = rig.examine(())
    found = Mending(chosen.manifest.name, scanned.behaviour.fits, scanned.behaviour.match.failed, scanned.message)
    if found.fits_as_it_stands:
        return replace(found, notes=notes, seconds=monotonic() - began)
    search = Search(Field(case.scans), rig, scanned, max_changes, thorough)

    def work() -> None:
        with Pool[Tag](case, jobs or cores(), rig) as pool:
            search.run(pool, lambda: progress(Progress(search.trials, len(search.fits), monotonic() - began)))

    ending = _ending_of(work)
    names = [
        stand_in.name if stand_in and scan.key else scan.key or chosen.manifest.files("sample")[0]
        for scan in case.scans
    ]
    if search.crashes:
        notes.append(f"{len(search.crashes):,} readings could not be tried; the first met {search.crashes[0]}.")
    fits, furthest = search.repairs(), search.furthest()
    found = replace(
        found,
        repairs=[_repair(find, case, names) for find in fits[:MOST_REPAIRS]],
        furthest=_repair(furthest, case, names) if furthest and not fits else None,
        ending=ending,
        trials=search.trials,
        tried_every_single_change=ending == "finished" and not search.crashes and search.tried_every_single_change,
        seconds=monotonic() - began,
    )
    return replace(found, notes=[*_notes(found, len(fits), sample), *notes])


def pins(
    exhibit: catalog.ExhibitName,
    time_limit: float = TIME_LIMIT,
    jobs: int | None = None,
    progress: Callable[[Progress], object] = lambda _: None,
) -> Pins:
    """Try the other readings of each character of a sound listing, to see which the published output forbids."""
    began = monotonic()
    _check_limits(time_limit, jobs=jobs)
    case, _ = case_of(exhibit, searchable(exhibit))
    case = case._replace(scans=tuple(scan for scan in case.scans if scan.doubt == 1) or case.scans)
    rig = Rig(case, math.inf)
    usual = rig.trial(())
    if not usual.fits:
        raise InputError(f"--characters: {exhibit} does not give its published output; `anovarium mend` looks for why")
    rig.deadline = began + time_limit
    search = pinning.Pinning(Field(case.scans), usual)

    def work() -> None:
        with Pool[pinning.Earned](case, jobs or cores(), rig) as pool:
            search.run(pool, lambda: progress(Progress(search.trials, None, monotonic() - began)))

    ending = _ending_of(work)
    return Pins([_pinned(index, scan, search.marks) for index, scan in enumerate(case.scans)], ending, search.trials)


def _check_limits(time_limit: float, **counts: int | None) -> None:
    if not (isinstance(time_limit, int | float) and time_limit > 0):
        raise InputError(f"the time limit must be a number of seconds above 0, not {time_limit!r}")
    check_counts(**counts)


def _failing_run_first(case: Case) -> Case:
    """Where the published output comes from several runs, begin with one that fails, to spare making the others."""
    if len(case.runs) == 1:
        return case
    return case._replace(runs=tuple(sorted(case.runs, key=lambda run: Rig(case._replace(runs=(run,))).trial(()).fits)))


def _ending_of(work: Callable[[], None]) -> SearchEnding:
    try:
        work()
    except TimeoutError:
        return "time-limit"
    except KeyboardInterrupt:
        return "interrupted"
    return "finished"


def _repair(find: Find, case: Case, names: list[str]) -> Repair:
    changes = []
    for index, line, column, reading in find.edits:
        scan = case.scans[index]
        changes.append(
            Change(names[index], line + 1, column + 1, scan.character(line, column), reading, scan.lines[line])
        )
    alike = sum(look_alike(change.scanned, change.reading) for change in changes)
    return Repair(changes, alike, find.behaviour.ending or "bad-input")


def _notes(found: Mending, count: int, sample: bool) -> list[str]:
    notes = {
        "finished": [],
        "time-limit": ["The search reached its time limit; --time-limit gives it longer."],
        "interrupted": ["The search was interrupted. This is what it had found."],
    }[found.ending]
    if not found.repairs and found.ending != "finished":
        return [*notes, "None of the readings that were tried fits, but others were still to be tried."]
    if not found.repairs:
        tried = "No single change fits" if found.tried_every_single_change else "No change that was tried fits"
        data = "" if sample else "in the sample data, which --sample searches too, or "
        return [
            *notes,
            f"{tried}, and no repair was found. The fault may be a character that was dropped or added, or lie {data}"
            "in the published file.",
        ]
    if found.equal > 1:
        notes.append(
            f"{found.equal} readings fit equally, and the published output cannot choose among them. They are in order "
            "of how like the scan, and how like the rest of the listing, they are."
        )
    if count > len(found.repairs):
        notes.append(f"Only the first {len(found.repairs)} of {count:,} repairs are listed.")
    if not found.tried_every_single_change:
        notes.append("Not every change was tried, so others may fit too; --thorough goes on looking after a fit.")
    return [*notes, NO_PROOF]


def _pinned(index: int, scan: Scan, marks: dict[pinning.Place, str]) -> PinnedFile:
    lines = []
    for line, text in enumerate(scan.lines):
        if under := "".join(marks.get((index, line, column), " ") for column in range(len(text))).rstrip():
            lines.append(PinnedLine(line + 1, text, under))
    every = "".join(line.marks for line in lines)
    counts = map(every.count, (pinning.PINNED, pinning.FREE, pinning.UNLIKE, pinning.UNTRIED))
    return PinnedFile(scan.key or scan.name, next(counts), next(counts), next(counts), next(counts), lines)
