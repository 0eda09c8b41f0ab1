"""anovarium ibm650"""

from typing import Any, Literal

import click

from anovarium.cli.common import PATH, warn
from anovarium.cli.program import program_command, report_program, run_files
from anovarium.cli.saving import check_targets
from anovarium.files import write_file
from simulators.ibm650.decks import write_deck


@program_command("ibm650", "DECK...")
@click.option("--punch", type=PATH, metavar="FILE", help="Save the punched cards.")
@click.option(
    "--form", type=click.Choice(["simh", "words"]), default="simh", show_default=True, help="The form of that file."
)
def command(
    files: tuple[str, ...], punch: str | None, form: Literal["simh", "words"], as_json: bool, **options: Any
) -> int:
    """Run any self-loading deck on the IBM 650.

    The decks go into the hopper in the order given, each in word form or in SIMH's 80-column text form.

    \b
    Example:
      anovarium ibm650 program.dck data.dck --punch results.dck
    """
    check_targets({"--punch": punch}, files, as_json)
    result = run_files("ibm650", files, options)
    if punch:
        write_file(punch, write_deck(result.output["punch"], form))
        if not result.output["punch"]:
            warn(f"note: the machine punched no cards, so {punch} is empty")
    return report_program(result, as_json)
