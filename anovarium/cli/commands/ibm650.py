"""anovarium ibm650"""

import os
from pathlib import Path
from typing import Any, Literal

import click

from anovarium.cli.common import PATH, warn
from anovarium.cli.program import program_command, report_program, run_files
from anovarium.cli.saving import check_targets
from anovarium.files import make_folder, write_file, write_files
from anovarium.report.media import text_file
from simulators.ibm650.decks import shown_form, word_form, write_deck
from simulators.ibm650.machine import DISKS, TAPES
from simulators.media.source import Source


@program_command("ibm650", "DECK...")
@click.option("--punch", type=PATH, metavar="FILE", help="Save the punched cards.")
@click.option(
    "--form", type=click.Choice(["simh", "words"]), default="simh", show_default=True, help="The form of that file."
)
@click.option("--save-listing", type=PATH, metavar="FILE", help="Save the 407's listing of the punched cards.")
@click.option(
    "--save-tape",
    type=(click.IntRange(0, len(TAPES) - 1), PATH),
    multiple=True,
    metavar="UNIT FILE",
    help="Save a tape as the run leaves it.",
)
@click.option(
    "--save-disk",
    type=(click.IntRange(0, len(DISKS) - 1), PATH),
    multiple=True,
    metavar="UNIT FILE",
    help="Save a disk as the run leaves it.",
)
@click.option(
    "--save-phases", type=PATH, metavar="DIR", help="Save the deck and listing of each phase of a system or procedure."
)
def command(
    files: tuple[str, ...],
    punch: str | None,
    form: Literal["simh", "words"],
    save_listing: str | None,
    save_tape: tuple[tuple[int, str], ...],
    save_disk: tuple[tuple[int, str], ...],
    save_phases: str | None,
    as_json: bool,
    **options: Any,
) -> int:
    """Run any self-loading deck on the IBM 650.

    The decks go into the hopper in the order given, each in word form or in one of SIMH's forms.

    \b
    Examples:
      anovarium ibm650 program.dck data.dck --punch results.dck
      anovarium ibm650 --system fortransit --software I650/sw one-way.fortransit --data one-way.data
    """
    volumes = {f"--save-tape {unit}": (TAPES[unit], path) for unit, path in save_tape}
    volumes |= {f"--save-disk {unit}": (DISKS[unit], path) for unit, path in save_disk}
    if len(volumes) < len(save_tape + save_disk):
        raise click.UsageError("each tape or disk can be saved once")
    targets = {"--punch": punch, "--save-listing": save_listing} | {flag: path for flag, (_, path) in volumes.items()}
    check_targets(targets, [*files, *(options[device] for device in ("panel", *TAPES, *DISKS))], as_json)
    if save_phases and not (options["system"] or options["procedure"]):
        raise click.UsageError("--save-phases needs --system or --procedure")
    if save_phases and os.path.lexists(save_phases) and not os.path.isdir(save_phases):
        raise click.UsageError(f"--save-phases needs a folder, and {save_phases} is a file")
    result = run_files("ibm650", files, options | {"list_cards": options["list_cards"] or bool(save_listing) or None})
    for device, path in volumes.values():
        if device in result.volumes:
            write_file(path, result.volumes[device].data)
        else:
            write_file(path, Source.read(options[device]).data if options[device] else b"")
            warn(f"note: the machine did not write on {device}, so {path} is what it held at the start")
    if save_listing:
        write_file(save_listing, text_file(result.output["printer"]))
        if not options["list_cards"]:
            del result.pages["printer"]
    if punch:
        write_file(punch, write_deck(result.output["punch"], form))
        if not result.output["punch"]:
            warn(f"note: the machine punched no cards, so {punch} is empty")
        if form == "words" and any(shown_form(image) != word_form(image) for image in result.output["punch"]):
            warn(f"note: the word form has no letters or zone punches, so {punch} lacks them; --form simh keeps them")
    if save_phases:
        _save_phases(Path(save_phases), result.details["phases"])
    return report_program(result, as_json)


def _save_phases(folder: Path, phases: list[dict[str, Any]]) -> None:
    files = {}
    for phase in phases:
        if cards := phase["output"]["punch"]:
            files[folder / f"{phase['name']}.dck"] = text_file(cards)
        if phase["listing"]:
            files[folder / f"{phase['name']}.lst"] = text_file(phase["listing"])
    write_files(files)
    make_folder(folder)  # even if no phase gave anything
