"""anovarium audit"""

import click

from anovarium.api.audit import audit
from anovarium.cli.common import exhibit_names, json_flag, print_json, print_lines
from anovarium.report.audit import audit_lines


@click.command("audit")
@click.argument("exhibit", shell_complete=exhibit_names)
@click.option("--figures", is_flag=True, help="List every figure that fails, with its published and computed values.")
@json_flag
def command(exhibit: str, figures: bool, as_json: bool) -> int:
    """Show how much of a listing the published figures vouch for.

    Reports the listing's coverage by the published sample. Then puts each emendation back as it was scanned, where
    that can be loaded, and names the published figures that fail.

    \b
    Example:
      anovarium audit hiaov
    """
    found = audit(exhibit)
    if as_json:
        print_json(found.to_json())
    else:
        print_lines(audit_lines(found, figures))
    return 0 if found.ok else 1
