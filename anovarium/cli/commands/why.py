"""anovarium why"""

from typing import Any

import click

from anovarium.api.why import why
from anovarium.cli.common import (
    PATH,
    exhibit_names,
    flags,
    given,
    json_flag,
    limit_flag,
    listing_flag,
    print_json,
    print_lines,
)
from anovarium.cli.job_flags import job_options, scanned_flag
from anovarium.cli.progress import progress_line
from anovarium.report.text import printable
from simulators import catalog

_COUNT = click.IntRange(min=1)
_OWN = ("line", "column", "width", "device", "source", "quantity", "variable", "control")
_OF_THE_JOB = ("machine", "scanned", "listing", "max_instructions")


@click.command("why")
@click.argument("target", metavar="EXHIBIT|FILE", required=False, shell_complete=exhibit_names)
@click.argument("files", metavar="[DATA|FILE...]", nargs=-1, type=PATH)
@click.option("--line", type=_COUNT, metavar="N", help="The figure's line, from 1, in the output as --json gives it.")
@click.option("--column", type=_COUNT, metavar="C", help="Any column of the figure, from 1.")
@click.option("--width", type=_COUNT, metavar="N", help="Take just N columns from that one on as the figure.")
@click.option("--device", metavar="NAME", help="punch, printer or typewriter. The default is the first with output.")
@click.option("--source", metavar="NAME", help="The source of a cross-checked figure.")
@click.option("--quantity", metavar="NAME", help="Its quantity, such as mean, df, ss or ms.")
@click.option("--variable", metavar="NAME", help="Its variable, if there are several; 2:NAME in a second problem.")
@click.option("--control", is_flag=True, help="Also follow the values that only chose a branch or an address.")
@click.option(
    "--machine", type=click.Choice(catalog.packages_with("machine")), help="The machine that the files are for."
)
@scanned_flag
@listing_flag
@limit_flag
@json_flag
@flags(option for option in job_options() if option.name not in _OWN)  # no machine's table has a --column
def command(target: str | None, files: tuple[str, ...], as_json: bool, **options: Any) -> int:
    """Trace a figure of the output back to its inputs, and show where its digits went.

    The job is named as for `debug`. The figure is the field that holds a column of a line, or else a cross-checked one.

    \b
    Examples:
      anovarium why lamm --line 37 --column 16
      anovarium why lamm --source "level 1" --quantity ss
      anovarium why program.f --data cards.txt --line 3 --column 12 --json
    """
    own = {name: options.pop(name) for name in (*_OWN, *_OF_THE_JOB)}
    with progress_line(delay=1, seconds_a_line=2) as progress:
        account = why(target, *files, options=given(options), progress=progress, **own)
    if as_json:
        print_json(account)
    else:
        print_lines(map(printable, account["text"]))
    return 0
