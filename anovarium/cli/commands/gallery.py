"""anovarium gallery"""

import click

from anovarium.cli.common import exhibit_names, json_flag, print_json, print_lines
from anovarium.report.text import printable


@click.command("gallery")
@click.argument("exhibits", nargs=-1, metavar="[EXHIBIT|DIR]...", shell_complete=exhibit_names)
@click.option("--out", required=True, type=click.Path(readable=False), metavar="DIR", help="The folder for the pages.")
@json_flag
def command(exhibits: tuple[str, ...], out: str, as_json: bool) -> int:
    """Write a page for every exhibit, and an index.

    Each page shows the exhibit's published sample, and is one file that needs no network. With no names or
    folders, the gallery has all of Anovarium's own exhibits.

    \b
    Examples:
      anovarium gallery --out gallery
      anovarium gallery my-exhibit hiaov --out gallery
    """
    from anovarium.pages import gallery

    paths = [str(path) for path in gallery(out, *exhibits)]
    if as_json:
        print_json({"schema": 1, "ok": True, "pages": paths})
    else:
        print_lines(map(printable, paths))
    return 0
