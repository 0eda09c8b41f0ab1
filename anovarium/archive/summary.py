"""What the making or the verifying of an archive came to, for the terminal."""

from collections.abc import Iterator

from anovarium.archive.create import Archive
from anovarium.archive.diff import shown
from anovarium.archive.revisions import Revision
from anovarium.archive.software import REPLAY
from anovarium.archive.verify import ArchiveVerification
from anovarium.report.run import tally, time_sentence
from anovarium.report.text import paragraph, printable, styled

SHOWN = 12  # revised values for one reason; the JSON has them all


def created_lines(archive: Archive) -> Iterator[str]:
    result = archive.result
    if result.checks:
        yield tally(result.checks)
    else:
        yield "No figure was checked."
    if result.machine:
        yield from paragraph(time_sentence(result.machine))
    yield styled(f"Archived {result.exhibit} in {archive.path}: {len(archive.files):,} files.", bold=True)
    if REPLAY in archive.files and result.machine:
        yield printable(f"To run it again with Python alone: python -I -S {archive.path / 'data' / 'replay.py'}")
    elif REPLAY in archive.files:
        yield "Its figures are numpy's and no machine's, so replay.py can check only its checksums."
    yield from _fingerprint_lines(archive.sha512)


def verified_lines(found: ArchiveVerification, folder: str) -> Iterator[str]:
    for problem in found.problems:
        yield styled(f"{problem.kind}: {problem.file}", "red") + printable(f" ({problem.detail})")
    if not found.result:
        yield "The job was not run again."
    elif time := found.result.machine:
        counts = f"{time.instructions:,} instructions, {time.cycles:,} {time.cycle_name}"
        yield f"Ran {found.result.exhibit} again from the bag's listing and data: {counts}."
    else:
        yield f"Ran {found.result.exhibit} again from the bag's data."
    yield from _revised_lines(found.revised)
    for note in found.notes:
        yield from paragraph(note)
    if not found.ok:
        yield styled(f"FAILED: {folder}. Files at fault: {len(found.problems):,}.", "red", bold=True)
        return
    if found.revised:
        same = "the same run apart from the revised values"
    elif found.result and found.result.machine:
        same = "the same output and cycle count"
    else:
        same = "the same figures"
    yield styled(f"Verified {folder}: {found.files:,} files intact, and {same}.", "green", bold=True)
    yield from _fingerprint_lines(found.sha512)


def _revised_lines(revised: list[Revision]) -> Iterator[str]:
    """Give each reason once, and under it the values that it explains. Several files may hold the same value."""
    by_reason: dict[str, dict[str, None]] = {}
    for each in revised:
        numbers = " or ".join(map(str, each.corrections))
        values = by_reason.setdefault(f"Correction {numbers}, made after this bag: {each.reason}", {})
        values[f" {each.place} was {shown(each.old)}, and is now {shown(each.new)}"] = None
    for reason, values in by_reason.items():
        yield from paragraph(reason)
        for value in list(values)[:SHOWN]:
            yield "  " + styled("revised:", "yellow") + printable(value)
        if len(values) > SHOWN:
            yield f"  and {len(values) - SHOWN:,} more, which --json lists"


def _fingerprint_lines(sha512: str | None) -> Iterator[str]:
    yield "The SHA-512 of its tag manifest, which stands for the whole bag:"
    yield f"{sha512}"
