"""anovarium audit"""

import click

from anovarium.api.audit import audit
from anovarium.cli.common import exhibit_names, jobs_flag, json_flag, print_json, print_lines
from anovarium.cli.searching import shown_progress, time_limit_flag
from anovarium.cli.status import INTERRUPTED
from anovarium.report.audit import audit_lines


@click.command("audit")
@click.argument("exhibit", shell_complete=exhibit_names)
@click.option("--figures", is_flag=True, help="List every figure that fails, with its published and computed values.")
@click.option("--characters", is_flag=True, help="Find which characters of the listing the published output pins down.")
@time_limit_flag
@jobs_flag
@json_flag
def command(exhibit: str, figures: bool, characters: bool, time_limit: float, jobs: int | None, as_json: bool) -> int:
    """Show how much of a listing the published figures vouch for.

    Reports the listing's coverage by the published sample. Then puts each emendation back as it was scanned, where
    that can be loaded, and names the published figures that fail.

    \b
    Example:
      anovarium audit hiaov
    """
    with shown_progress() as progress:
        found = audit(exhibit, characters, time_limit=time_limit, jobs=jobs, progress=progress)
    if as_json:
        print_json(found.to_json())
    else:
        print_lines(audit_lines(found, figures))
    if found.characters and found.characters.ending == "interrupted":
        return INTERRUPTED
    return 0 if found.ok else 1
