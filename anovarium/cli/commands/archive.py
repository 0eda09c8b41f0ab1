"""anovarium archive"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from anovarium.cli.commands.run import exhibit_options
from anovarium.cli.common import PATH, exhibit_names, flags, given, json_flag, limit_flag, print_json, print_lines, warn
from anovarium.report.run import tally, time_sentence
from anovarium.report.text import paragraph, printable, styled

if TYPE_CHECKING:
    from anovarium.archive import Archive, ArchiveVerification, Revision

SHOWN = 12  # revised values for one reason; the JSON has them all


@click.group("archive")
def command() -> None:
    """Keep a run as a BagIt bag, or prove that a bag still gives the same result.

    \b
    Examples:
      anovarium archive create hiaov --out pulley-1959
      anovarium archive verify pulley-1959
    """


@command.command("create")
@click.argument("exhibit", shell_complete=exhibit_names)
@click.argument("data", required=False, type=PATH)
@click.option("--out", required=True, type=PATH, metavar="DIR", help="A new or empty folder for the bag.")
@flags(exhibit_options())
@limit_flag
@json_flag
def create(exhibit: str, data: str | None, out: str, as_json: bool, **options: Any) -> int:
    """Run an exhibit as `run` does, and keep everything about the run.

    The same inputs give the same bytes. The bag is dated only if SOURCE_DATE_EPOCH is set. The exit status is the
    run's: one that meets a defect or a fault is archived too.

    \b
    Example:
      anovarium archive create hiaov mydeck.txt --console 0019511298+ --out mybag
    """
    from anovarium.archive import create_archive

    archive = create_archive(exhibit, data, out=out, **given(options))
    if as_json:
        print_json(archive.to_json())
    else:
        print_lines(_created_lines(archive))
    if archive.result.ending != "done":
        warn(f"error: {archive.result.message}")
    return archive.result.exit_status


@command.command("verify")
@click.argument("folder", metavar="DIR", type=PATH)
@limit_flag
@json_flag
def verify(folder: str, max_instructions: int | None, as_json: bool) -> int:
    """Check a bag's checksums, run its job again, and compare.

    The job runs from the bag's own listing and data. Each file that is changed, missing or extra is named, and so is
    each that differs from the fresh run; the exit status is then 1. A value that a later correction to Anovarium has
    changed is shown as revised, with the old value, the new one and the reason, and is no fault.

    \b
    Example:
      anovarium archive verify mybag --json
    """
    from anovarium.archive import verify_archive

    found = verify_archive(folder, max_instructions=max_instructions)
    if as_json:
        print_json(found.to_json())
    else:
        print_lines(_verified_lines(found, folder))
    return int(not found.ok)


def _created_lines(archive: Archive) -> Iterator[str]:
    result = archive.result
    if result.checks:
        yield tally(result.checks)
    if result.machine:
        yield from paragraph(time_sentence(result.machine))
    yield styled(f"Archived {result.exhibit} in {archive.path}: {len(archive.files):,} files.", bold=True)
    yield from _fingerprint_lines(archive.sha512)


def _verified_lines(found: ArchiveVerification, folder: str) -> Iterator[str]:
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
    from anovarium.archive.diff import shown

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
