"""anovarium archive"""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

import click

from anovarium.cli.common import (
    PATH,
    TakesPrograms,
    exhibit_names,
    flags,
    given,
    json_flag,
    limit_flag,
    print_json,
    print_lines,
    warn,
)
from anovarium.cli.groups import WholeHelpGroup
from anovarium.cli.job_flags import job_options
from programs.framework.catalog import is_folder, manifests
from simulators import catalog as machines
from simulators.media.source import Source

if TYPE_CHECKING:
    from anovarium.archive import Archive

KINDS = machines.packages_with("startup")


@click.group("archive", cls=WholeHelpGroup)
def command() -> None:
    """Keep a run as a BagIt bag, or prove that a bag still gives the same result.

    \b
    Examples:
      anovarium archive create hiaov --out pulley-1959
      anovarium archive verify pulley-1959
    """


@command.command("create", cls=TakesPrograms)
@click.argument("first", required=False, metavar="EXHIBIT|FILE", shell_complete=exhibit_names)
@click.argument("second", required=False, type=PATH, metavar="[DATA|FILE]")
@click.argument("others", nargs=-1, type=PATH, metavar="[FILE...]")
@click.option("--out", required=True, type=PATH, metavar="DIR", help="A new or empty folder for the bag.")
@click.option("--with-software", is_flag=True, help="Add the emulator's source and replay.py, which need only Python.")
@click.option("--machine", type=click.Choice(KINDS), help="The command that runs the files, if they do not show it.")
@click.option("--program", multiple=True, type=PATH, hidden=True)
@flags(job_options())
@limit_flag
@json_flag
def create(
    first: str | None,
    second: str | None,
    others: tuple[str, ...],
    program: tuple[str, ...],
    machine: str | None,
    out: str,
    as_json: bool,
    **options: Any,
) -> int:
    """Run an exhibit as `run` does, or anyone's program as its machine's command does, and keep the whole run.

    The same inputs give the same bytes. The bag is dated only if SOURCE_DATE_EPOCH is set. The exit status is the
    run's: one that meets a defect or a fault is archived too.

    \b
    Examples:
      anovarium archive create hiaov mydeck.txt --console 0019511298+ --out mybag
      anovarium archive create my-exhibit --with-software --out mybag
      anovarium archive create --machine fortran anova.f --data yields.txt --out mybag
    """
    from anovarium.archive.summary import created_lines

    words = [word for word in (first, second, *others, *program) if word is not None]
    archive = _created(words, machine, out, given(options))
    if as_json:
        print_json(archive.to_json())
    else:
        print_lines(created_lines(archive))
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
    from anovarium.archive.summary import verified_lines

    found = verify_archive(folder, max_instructions=max_instructions)
    if as_json:
        print_json(found.to_json())
    else:
        print_lines(verified_lines(found, folder))
    return int(not found.ok)


def _created(words: list[str], machine: str | None, out: str, options: dict[str, Any]) -> Archive:
    """Tell an exhibit from a program's files, and archive its run."""
    from anovarium.archive import archive_program, create_archive

    if words and not machine and words[0] in KINDS and not os.path.exists(words[0]):
        machine, *words = words
    if not (words or machine):
        raise click.UsageError("Missing argument 'EXHIBIT'.")
    if not machine and (words[0] in manifests() or is_folder(words[0]) or not os.path.exists(words[0])):
        exhibit, *data = words
        if "data" in options:
            data.append(options.pop("data"))
        if len(data) > 1:
            raise click.UsageError(f"{exhibit} takes one file of data, not {len(data)}")
        return create_archive(exhibit, *data, out=out, **options)
    files = [Source.read(word) for word in words]
    kind = machine or machines.starter_by_options(options, None) or machines.starter_for(files[0])
    return archive_program(kind, *files, out=out, **options)
