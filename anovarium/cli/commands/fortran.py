"""anovarium fortran"""

import os
from typing import Any

import click

from anovarium.cli.common import PATH, given, print_lines
from anovarium.cli.program import program_command, report_program
from anovarium.cli.saving import check_targets
from anovarium.files import write_file
from anovarium.report.media import text_file
from anovarium.report.text import printable
from programs.framework.result import Result
from simulators.errors import InputError
from simulators.fortran.devices import REELS, UNITS
from simulators.fortran.link import listing as listings
from simulators.fortran.link.program import Program
from simulators.fortran.runtime.machine import FortranMachine
from simulators.fortran.startup import STARTER
from simulators.media.inputs import input_name
from simulators.media.source import Source
from simulators.options import resolve_options

LISTINGS = {"listing": listings.source_listing, "object_listing": listings.object_listing, "map": listings.storage_map}


@program_command("fortran", "SOURCE...")
@click.option("--listing", is_flag=True, help="First print the source, with its statements numbered.")
@click.option("--object-listing", is_flag=True, help="First print the machine code of each statement.")
@click.option("--map", is_flag=True, help="First print the address of each variable and routine.")
@click.option("--punch", type=PATH, metavar="FILE", help="Save the punched cards.")
@click.option(
    "--save-tape",
    type=(click.IntRange(UNITS[0], UNITS[-1]), PATH),
    multiple=True,
    metavar="UNIT FILE",
    help="Save the formatted records of a tape or a disk, one a line. May be repeated.",
)
def command(
    files: tuple[str, ...],
    punch: str | None,
    save_tape: tuple[tuple[int, str], ...],
    max_instructions: int | None,
    as_json: bool,
    **options: Any,
) -> int:
    """Compile a FORTRAN IV program and run it on the System/360 Model 44.

    The files are FORTRAN, assembler subprograms or job decks. Unit 5 is the card reader, 6 the printer, 7 the punch,
    and the others are tapes, unless job control or --unit says otherwise.

    \b
    Examples:
      anovarium fortran anova.f --data yields.txt --check-subscripts
      anovarium fortran main.f plot.f --library ssp --unit 3=printer
    """
    if folder := next(filter(os.path.isdir, files), None):
        raise InputError(f"{folder}: this is a folder; to link what is called from it, give --library {folder}")
    targets = {"--punch": punch} | {f"--save-tape {unit}": path for unit, path in save_tape}
    check_targets(targets, [*files, options["data"]], as_json)
    wanted = [name for name in LISTINGS if options.pop(name)]
    job = STARTER.start(
        [Source.read(file) for file in files], resolve_options(STARTER.options, given(options), "fortran")
    )
    assert isinstance(job.source, Program) and isinstance(job.machine, FortranMachine)
    listed = {name: list(LISTINGS[name](job.source)) for name in wanted}
    if not as_json:
        print_lines(printable(line) for lines in listed.values() for line in [*lines, ""])
    result = Result.of_job(job, job.run(max_instructions))
    result.details.update(listed)
    saved = {job.machine.unseen_records(unit) for unit, _ in save_tape}
    result.notes = [note for note in result.notes if note not in saved]
    try:
        if punch:
            write_file(punch, text_file(result.output["punch"]))
        for unit, path in save_tape:
            mounted = options.get(f"tape{unit}")
            own = bool(mounted) and input_name(path) == mounted  # a tape may be saved over the file that it came from
            write_file(path, text_file(_formatted_records(job.machine, unit, path)), updating=own)
    except InputError:
        if not as_json:  # the run's output is not to be lost with the file
            report_program(result, as_json)
        raise
    return report_program(result, as_json)


def _formatted_records(machine: FortranMachine, unit: int, path: str) -> list[str]:
    if (device := machine.device(unit)) not in REELS:
        raise InputError(f"{path}: not written, since unit {unit} is the {device}; --unit {unit}=tape makes it a tape")
    records = machine.tape(unit)
    while records and records[-1] is None:
        records.pop()
    lines = [record.rstrip(" ") for record in records if isinstance(record, str) and not {"\n", "\r"} & set(record)]
    if len(lines) < len(records):
        raise InputError(
            f"{path}: not written, since tape {unit} has binary records or several files, which text cannot hold"
        )
    return lines
