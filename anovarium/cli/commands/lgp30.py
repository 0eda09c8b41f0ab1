"""anovarium lgp30"""

import sys
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import click

from anovarium.cli.common import given, warn
from anovarium.cli.program import program_command, report_program
from anovarium.report.run import output_lines
from programs.framework.result import Result
from simulators.errors import InputError
from simulators.job import Response
from simulators.lgp30.operator import Operator, typing
from simulators.lgp30.startup import STARTER
from simulators.lgp30.tapes import MAX_FRAMES, read_entries
from simulators.machine import Stop
from simulators.media.source import Source
from simulators.options import resolve_options


@program_command("lgp30", "TAPE...")
def command(files: tuple[str, ...], as_json: bool, max_instructions: int | None, **options: Any) -> int:
    """Run any tape on the LGP-30.

    The tapes pass the reader in the order given. A bootstrap tape is filled from the console; any other is loaded by
    an input routine compatible with 10.4. When the tapes have run out, the program reads what you type, or standard
    input: each line is an entry, and its end presses Start Computer.

    \b
    Examples:
      anovarium lgp30 program.tape --data numbers.tape --hide-loading
      anovarium lgp30 game.tape --dialect simh --break-points 16 --typed answers.txt
    """
    settings = resolve_options(STARTER.options, given(options), "lgp30")
    job = STARTER.start([Source.read(file) for file in files], settings)
    assert isinstance(job.operator, Operator)
    typist = Typist(job.operator)
    if sys.stdin and not settings["typed"]:
        job = replace(job, operator=typist)
    result = Result.of_job(job, job.run(max_instructions))
    if sys.stdout.isatty():
        result.pages["typewriter"] = result.pages["typewriter"][typist.lines_shown :]
    return report_program(result, as_json)


@dataclass(slots=True)
class Typist:
    """Stands beside the operator, and types a line of standard input whenever the program asks."""

    operator: Operator
    lines_shown: int = 0

    def __call__(self, stop: Stop) -> Response:
        if self.operator.program_asks(stop):
            entry = self._ask() if sys.stdin.isatty() else read_entries(Source.read("-"))
            if entry:
                return Response("", typing(entry))
        return self.operator(stop)

    def _ask(self) -> list[str]:
        """Show what has been typed since the last question, and take a line. The end of input gives none."""
        machine = self.operator.machine
        for line in islice(output_lines(Result(pages=machine.pages())), self.lines_shown, None):
            click.echo(line, err=True)
        self.lines_shown = machine.lines_out()["typewriter"]
        while True:
            click.echo("type> ", err=True, nl=False)
            if not (typed := sys.stdin.buffer.readline(MAX_FRAMES)):
                click.echo(err=True)
                return []
            try:
                return read_entries(Source("the keyboard", typed)) or [""]
            except InputError as error:
                warn(str(error))
