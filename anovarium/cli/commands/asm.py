"""anovarium asm"""

import click

from anovarium.api.run import assemble
from anovarium.cli.common import PATH, json_flag, print_json, warn
from anovarium.cli.saving import check_targets
from anovarium.files import write_file
from simulators.catalog import packages_with


@click.command("asm")
@click.argument("machine", type=click.Choice(packages_with("assembler")))
@click.argument("source", type=PATH)
@click.option("-o", "--out", type=PATH, metavar="FILE", help="Write the deck or tape here, not to standard output.")
@click.option("--listing", type=PATH, metavar="FILE", help="Write a listing here; - is standard output.")
@json_flag
def command(machine: str, source: str, out: str | None, listing: str | None, as_json: bool) -> int:
    """Assemble symbolic source into a deck or tape.

    \b
    Example:
      anovarium asm ibm650 squares.asm -o squares.dck && anovarium ibm650 squares.dck
    """
    targets = {"--out": out, "--listing": listing}
    check_targets({flag: path for flag, path in targets.items() if path != "-"}, [source], as_json)
    assembly = assemble(machine, source)
    for path, text in ((listing, assembly.listing), (out or "-", assembly.medium)):
        if path == "-" and not as_json:
            click.echo(text, nl=False)
        elif path and path != "-":
            write_file(path, text)
    for note in assembly.notes:
        warn(f"note: {note}")
    if as_json:
        print_json({"schema": 1, "ok": True} | assembly._asdict())
    return 0
