"""anovarium gallery"""

import click

from anovarium.cli.common import json_flag, print_json, print_lines
from anovarium.report.text import printable


@click.command("gallery")
@click.option("--out", required=True, type=click.Path(readable=False), metavar="DIR", help="The folder for the pages.")
@json_flag
def command(out: str, as_json: bool) -> int:
    """Write a page for every exhibit, and an index.

    Each page shows the exhibit's published sample, and is one file that needs no network.

    \b
    Example:
      anovarium gallery --out gallery
    """
    from anovarium.pages import gallery

    paths = [str(path) for path in gallery(out)]
    if as_json:
        print_json({"schema": 1, "ok": True, "pages": paths})
    else:
        print_lines(map(printable, paths))
    return 0
