"""The files that a command saves beside its report."""

import os
from collections.abc import Iterable, Mapping

import click

from anovarium.cli.common import PATH
from anovarium.files import guard, write_file
from anovarium.report.spreadsheet import csv_bytes

csv_flag = click.option(
    "--csv", type=PATH, metavar="FILE", help="Save the results as CSV; - prints that instead of tables."
)


def check_targets(targets: Mapping[str, str | None], inputs: Iterable[str | None], as_json: bool) -> None:
    """Refuse, before anything runs, a flag's file that is also an input or another flag's, or is read-only.

    This spares the user a run whose result cannot be saved. `write_file` guards the file whether or not it is called.
    """
    if targets.get("--csv") == "-" and as_json:
        raise click.UsageError("--csv - and --json both want standard output; give --csv a file")
    taken = {_identity(path): f"the input, {path}" for path in inputs if path and os.path.isfile(path)}
    for flag, path in targets.items():
        if path == "-" and flag != "--csv":
            raise click.UsageError(f"{flag} needs the name of a file")
        if path and path != "-" and (os.path.isfile(path) or not os.path.exists(path)):
            if holder := taken.get(_identity(path)):
                raise click.UsageError(f"{flag} {path} would overwrite {holder}")
            guard(path)
            taken[_identity(path)] = f"the file of {flag}"


def save_csv(path: str, text: str) -> None:
    if path == "-":
        click.echo(text, nl=False)
    else:
        write_file(path, csv_bytes(text))


def _identity(path: str) -> object:
    if not os.path.exists(path):
        return os.path.realpath(path)
    status = os.stat(path)
    return status.st_dev, status.st_ino
