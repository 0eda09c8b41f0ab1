"""The commands that run anyone's program are all made alike, from the machine's own options."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from anovarium.api.run import run_program
from anovarium.cli.common import PATH, flags, given, json_flag, limit_flag, report, warn
from anovarium.report.run import closing_lines, output_lines
from programs.framework.result import Result
from simulators.catalog import starter


def program_command(kind: str, metavar: str) -> Callable[[Callable[..., int]], click.Command]:
    """Make a command of a function that takes `files`, `as_json`, its own flags and `**options`."""

    def decorate(function: Callable[..., int]) -> click.Command:
        @wraps(function)
        def checked(files: tuple[str, ...], **options: Any) -> int:
            if not files and not options.get("procedure"):  # a procedure may have all its files beside it
                raise click.UsageError(f"Missing argument '{metavar}'.")
            return function(files=files, **options)

        flagged = flags(starter(kind).options)(limit_flag(json_flag(checked)))
        return click.command(kind)(click.argument("files", nargs=-1, type=PATH, metavar=metavar)(flagged))

    return decorate


def run_files(kind: str, files: tuple[str, ...], options: dict[str, Any]) -> Result:
    return run_program(kind, *files, **given(options))


def report_program(result: Result, as_json: bool) -> int:
    """Print a program's result, and return the exit status.

    Only the machine's output goes to standard output, so that it can be piped on as a deck or a page.
    """
    status = report(result, as_json, output_lines)
    if not as_json:
        for line in closing_lines(result):
            warn(line)
    return status
