"""anovarium debug"""

from typing import Any

import click

from anovarium.api.debug import open_session
from anovarium.app import launch
from anovarium.cli.common import PATH, exhibit_names, flags, given, limit_flag, listing_flag, print_lines, warn
from anovarium.cli.job_flags import job_options, scanned_flag
from anovarium.report.text import printable
from programs.framework.catalog import is_folder, manifest, manifests
from simulators import catalog
from simulators.debug.interpreter import run_script
from simulators.errors import InputError
from simulators.media.source import Source


@click.command("debug")
@click.argument("target", metavar="[EXHIBIT|FILE]", required=False, shell_complete=exhibit_names)
@click.argument("files", metavar="[DATA|FILE...]", nargs=-1, type=PATH)
@click.option(
    "--machine",
    type=click.Choice(catalog.packages_with("machine")),
    help="The machine that the files are for. With no files, a blank machine.",
)
@click.option(
    "--script", type=PATH, metavar="FILE", help="Obey a file of commands with no screen; - is standard input."
)
@click.option("--no-history", is_flag=True, help="Keep no checkpoints: full speed, but no going back.")
@scanned_flag
@listing_flag
@click.option("--kiosk", is_flag=True, help="Play the exhibits in turn, and offer no command that touches a file.")
@limit_flag
@flags(job_options())
def command(
    target: str | None,
    files: tuple[str, ...],
    machine: str | None,
    script: str | None,
    no_history: bool,
    scanned: str | None,
    listing: str | None,
    kiosk: bool,
    max_instructions: int | None,
    **options: Any,
) -> int:
    """Run a job forwards and backwards under the debugger.

    The job is an exhibit with its data, anyone's decks, tapes or FORTRAN source, or a saved state. With no argument,
    a gallery offers the exhibits. A script's exit status is 1 for a failed assertion, 2 for a bad command, and 3 if it
    leaves the machine on a fault or a limit.

    \b
    Examples:
      anovarium debug hiaov
      anovarium debug --kiosk
      anovarium debug --kiosk my-exhibit hiaov
      anovarium debug program.f --data cards.txt
      anovarium debug --machine lgp30 --script commands.txt
    """
    session = None
    exhibits = _collection([target, *files] if target else [], kiosk)
    if exhibits[1:]:
        files = ()
    if not (target or machine or script) and (scanned or listing or given(options)):
        raise InputError("those options need an exhibit, a file or a --machine")
    if target or machine or script:
        # A script with no job can still begin with `restore`.
        session = open_session(
            target,
            *files,
            machine=machine or (None if target else "ibm650"),
            options=given(options),
            scanned=scanned,
            history=not no_history,
            max_instructions=max_instructions,
            kiosk=kiosk,
            listing=listing,
        )
    if not (session and script):
        return launch(session, kiosk, history=not no_history, max_instructions=max_instructions, exhibits=exhibits)
    source = Source.read(script)
    verdict = run_script(
        session, source.name, source.lines(compose=False), lambda lines: print_lines(map(printable, lines))
    )
    if verdict.status:
        warn(f"error: {verdict.message}")
    return verdict.status


def _collection(words: list[str], kiosk: bool) -> list[str]:
    """Give the exhibits that a kiosk is to play in turn, if they are not simply all of ours."""
    if not kiosk or not words:
        return []
    if not all(word in manifests() or is_folder(word) for word in words):
        return words[:1] if is_folder(words[0]) else []
    for word in words:
        if not manifest(word).machine:
            raise InputError(f"{word} runs on no machine, so the kiosk cannot play it")
    return words if len(words) > 1 or is_folder(words[0]) else []
