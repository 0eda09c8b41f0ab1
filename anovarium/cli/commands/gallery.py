"""anovarium gallery"""

import click

from anovarium.cli.common import exhibit_names, json_flag, print_json, print_lines, warn
from anovarium.report.text import printable


@click.command("gallery")
@click.argument("exhibits", nargs=-1, metavar="[EXHIBIT|DIR]...", shell_complete=exhibit_names)
@click.option("--out", required=True, type=click.Path(readable=False), metavar="DIR", help="The folder for the pages.")
@click.option("--live", is_flag=True, help="Add NAME-live.html, on which the machine runs in the visitor's browser.")
@click.option(
    "--runtime",
    type=click.Path(readable=False),
    metavar="DIR",
    help="With --live, take the runtime's five files from this folder, and fetch nothing.",
)
@click.option(
    "--without",
    multiple=True,
    metavar="NAME",
    shell_complete=exhibit_names,
    help="Leave an exhibit out of the folder altogether; may be repeated.",
)
@json_flag
def command(
    exhibits: tuple[str, ...], out: str, live: bool, runtime: str | None, without: tuple[str, ...], as_json: bool
) -> int:
    """Write a page for every exhibit, and an index.

    Each page shows the exhibit's published sample, and is one file that needs no network. With no names or
    folders, the gallery has all of Anovarium's own exhibits. The first use of --live fetches a runtime of 12 MB
    through npm and pip, and keeps it.

    \b
    Examples:
      anovarium gallery --out gallery
      anovarium gallery my-exhibit hiaov --out gallery
      anovarium gallery --out gallery --live --without lamm
    """
    from anovarium.pages import gallery

    notes: list[str] = []

    def notify(note: str) -> None:
        notes.append(note)
        warn(note)

    paths = [str(path) for path in gallery(out, *exhibits, live=live, without=without, runtime=runtime, notify=notify)]
    if as_json:
        print_json({"schema": 1, "ok": True, "pages": paths, **({"notes": notes} if live else {})})
    else:
        print_lines(map(printable, paths))
    return 0
