"""anovarium run"""

from typing import Any

import click

from anovarium.cli.common import PATH, exhibit_names, flags, given, json_flag, limit_flag, report
from anovarium.files import write_file
from anovarium.report.run import run_lines
from anovarium.running import exhibits, run
from programs.roles import READING_OPTIONS, ROLE_OPTIONS
from simulators.options import Option


def exhibit_options() -> list[Option]:
    """Every exhibit's options, each with the names of the exhibits that take it."""
    takers: dict[str, list[str]] = {}
    options: dict[str, Option] = {}
    for manifest in exhibits():
        for option in manifest.options:
            takers.setdefault(option.name, []).append(manifest.name)
            options.setdefault(option.name, option)
    return [option._replace(help=f"{', '.join(takers[name])}: {option.help}") for name, option in options.items()]


@click.command("run")
@click.argument("exhibit", shell_complete=exhibit_names)
@click.argument("data", required=False, type=PATH)
@flags([*exhibit_options(), *ROLE_OPTIONS, *READING_OPTIONS])
@click.option("--punch", type=PATH, metavar="FILE", help="Save the cards that the machine punches.")
@limit_flag
@json_flag
def command(exhibit: str, data: str | None, punch: str | None, as_json: bool, **options: Any) -> int:
    """Run an exhibit, and cross-check its output.

    DATA is the program's own deck or tape, or a table (CSV, TSV or xlsx) whose columns are named by --response and
    the other roles. Without it, the published sample is run.

    \b
    Examples:
      anovarium run hiaov
      anovarium run hiaov mydeck.txt --console 0019511298+ --json
    """
    result = run(exhibit, data, **given(options))
    if punch:
        if "punch" not in result.output:
            raise click.UsageError(f"--punch: {exhibit} has no card punch")
        write_file(punch, "".join(f"{card}\n" for card in result.output["punch"]))
    return report(result, as_json, run_lines)
