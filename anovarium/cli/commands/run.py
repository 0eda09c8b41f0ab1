"""anovarium run"""

from functools import partial
from pathlib import Path
from typing import Any

import click

from anovarium.api.run import run
from anovarium.cli.common import PATH, exhibit_names, flags, given, json_flag, limit_flag, listing_flag, report, warn
from anovarium.cli.job_flags import exhibit_options
from anovarium.cli.saving import check_targets, csv_flag, save_csv
from anovarium.files import write_file
from anovarium.report.answer import answer_lines
from anovarium.report.media import numbered_files, text_file
from anovarium.report.run import result_rows, run_lines
from anovarium.report.spreadsheet import csv_text
from programs.framework import catalog


@click.command("run")
@click.argument("exhibit", shell_complete=exhibit_names)
@click.argument("data", required=False, type=PATH)
@listing_flag
@flags(exhibit_options())
@click.option("--punch", type=PATH, metavar="FILE", help="Save the cards that the machine punches.")
@click.option("--save-medium", type=PATH, metavar="FILE", help="Save the deck or tape that is punched from a table.")
@click.option("--save-program", type=PATH, metavar="FILE", help="lamm: Save the whole program as a tape for 10.4.")
@click.option("--html", type=PATH, metavar="FILE", help="Save the run as a page that needs no network.")
@click.option("--full", is_flag=True, help="Print all of the output, and every checked figure with its bound.")
@csv_flag
@limit_flag
@json_flag
def command(
    exhibit: str,
    data: str | None,
    punch: str | None,
    save_medium: str | None,
    save_program: str | None,
    html: str | None,
    full: bool,
    csv: str | None,
    as_json: bool,
    **options: Any,
) -> int:
    """Run an exhibit, and cross-check its output.

    DATA is the program's own deck or tape, or a table (CSV, TSV or xlsx) whose columns are named by --response and
    the other roles. Without it, the published sample is run. The report opens with the table of analysis of
    variance, and shortens the machine's own output.

    \b
    Examples:
      anovarium run hiaov
      anovarium run hiaov mydeck.txt --console 0019511298+ --json
      anovarium run lamm calves.csv --response gain --levels sire,dam --save-medium tape.txt
    """
    inputs = [
        data,
        options["listing"],
        *(options[option.name] for option in exhibit_options() if option.kind == "file"),
    ]
    saved = {"--punch": punch, "--save-medium": save_medium, "--save-program": save_program}
    check_targets({**saved, "--html": html, "--csv": csv}, inputs, as_json)
    if save_program:
        if not any(option.name == "program_tape" for option in catalog.exhibit(exhibit).options):
            raise click.UsageError(f"--save-program: {exhibit} is not loaded from a tape")
        options["program_tape"] = True
    if html:
        from anovarium.pages.publish import run_with_page

        result, page = run_with_page(exhibit, data, **given(options))
    else:
        result = run(exhibit, data, **given(options))
    program = result.media.pop() if save_program else None
    if punch and "punch" not in result.output:
        raise click.UsageError(f"--punch: {exhibit} has no card punch")
    if punch and not result.output["punch"] and result.ending == "done":
        advice = "; --save-medium saves the deck that is made from the table" if result.media else ""
        raise click.UsageError(f"--punch: {exhibit} punched no cards, since its deck asks for none{advice}")
    if save_medium and not result.media:
        raise click.UsageError("--save-medium: a deck or tape is punched only when a machine is given a table")
    if save_medium:
        media = numbered_files(save_medium, result.media)
        for path in media:
            check_targets({"--save-medium": path}, inputs, as_json)
        for path, content in media.items():
            write_file(path, content)
    if punch:
        write_file(punch, text_file(result.output["punch"]))
        if not result.output["punch"]:
            warn(f"note: the machine stopped before it punched a card, so {punch} is empty")
    if save_program and program:
        write_file(save_program, program.data)
    if html:
        write_file(html, page)
    if csv:
        save_csv(csv, csv_text(result_rows(result)))
    if csv == "-":
        return report(result, as_json, lambda _: ())
    return report(result, as_json, run_lines if full else partial(answer_lines, data_name=_data_name(data)))


def _data_name(data: str | None) -> str:
    if data is None:
        return "the published sample"
    return "standard input" if data == "-" else Path(data).name
