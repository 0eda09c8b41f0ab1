"""anovarium list"""

import click

from anovarium.cli.common import json_flag, print_json, print_lines
from anovarium.report.text import table
from programs.framework.catalog import manifests


@click.command("list")
@json_flag
def command(as_json: bool) -> int:
    """List the exhibits.

    \b
    Example:
      anovarium list
    """
    found = manifests().values()
    if as_json:
        fields = ("name", "title", "author", "date", "machine", "summary")
        print_json({"schema": 1, "exhibits": [{field: getattr(each, field) for field in fields} for each in found]})
    else:
        rows = [(each.name, each.machine or "numpy", each.date, each.summary) for each in found]
        print_lines(table(("Exhibit", "Runs on", "Date", "What it does"), rows, "<<<<"))
    return 0
