"""anovarium show"""

from dataclasses import fields

import click

from anovarium.cli.common import exhibit_names, json_flag, print_json, print_lines
from anovarium.report.provenance import provenance_lines
from programs.framework import catalog
from programs.framework.result import json_ready


@click.command("show")
@click.argument("exhibit", shell_complete=exhibit_names)
@click.option("--file", "name", metavar="NAME", help="Print one of its files instead; `sample` is the sample data.")
@json_flag
def command(exhibit: str, name: str | None, as_json: bool) -> int:
    """Show where an exhibit comes from, with its emendations, defects and misprints.

    \b
    Examples:
      anovarium show hiaov
      anovarium show hiaov --file sample > mydeck.txt
    """
    chosen = catalog.exhibit(exhibit)
    manifest = chosen.manifest
    if name:
        names = [part.file for part in manifest.parts]
        name = next(iter(manifest.files("sample")), name) if name == "sample" else name
        if name not in names:
            offer = ["sample", *names] if manifest.files("sample") else names
            raise click.UsageError(f"{exhibit} has no file {name!r}; choose from {', '.join(offer)}")
        if as_json:
            print_json({"schema": 1, "file": name, "text": chosen.file(name).text(keep_punctuation=True)})
        else:
            click.echo(chosen.file(name).data, nl=False)
    elif as_json:
        described = {field.name: getattr(manifest, field.name) for field in fields(manifest) if field.name != "folder"}
        print_json(json_ready({"schema": 1} | described | {"emendations": chosen.emendations()}))
    else:
        print_lines(provenance_lines(manifest, chosen.emendations()))
    return 0
