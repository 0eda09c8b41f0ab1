"""anovarium lgp30"""

import sys
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import click

from anovarium.cli.common import given, warn
from anovarium.cli.program import program_command, report_program, run_files
from anovarium.report.run import output_lines
from programs.framework.result import Result
from simulators.errors import InputError
from simulators.job import Response
from simulators.lgp30.console import BREAK_POINTS, passing_buttons
from simulators.lgp30.loading import button
from simulators.lgp30.operator import Operator, typing
from simulators.lgp30.startup import STARTER
from simulators.lgp30.tapes import MAX_FRAMES, read_entries
from simulators.machine import Action, Stop
from simulators.media.source import Source
from simulators.options import resolve_options

_BUTTONS = {str(number): f"break-{number}" for number in BREAK_POINTS} | {"t": "transfer-control"}
_CHOICES = "Enter presses Start; 4, 8, 16 or 32 works a Break Point button, and t Transfer Control; q ends the run."


@program_command("lgp30", "TAPE...")
def command(files: tuple[str, ...], as_json: bool, max_instructions: int | None, **options: Any) -> int:
    """Run any tape on the LGP-30.

    The tapes pass the reader in the order given. A bootstrap tape is filled from the console; any other is loaded by
    an input routine compatible with 10.4. When the tapes have run out, the program reads what you type, or standard
    input: each line is an entry, and its end presses Start Computer. At a terminal, a stop offers Start and the
    Break Point buttons.

    \b
    Examples:
      anovarium lgp30 program.tape --data numbers.tape --hide-loading
      anovarium lgp30 main.tape log.asc --origin 1000,1700 --start 1000
      anovarium lgp30 bkjck.tx --start 4500 --hide-loading
      anovarium lgp30 game.tape --dialect simh --break-points 16 --typed answers.txt
    """
    if options["procedure"] or options["software"]:  # its operator answers the stops, and no typist stands by
        return report_program(run_files("lgp30", files, options | {"max_instructions": max_instructions}), as_json)
    settings = resolve_options(STARTER.options, given(options), "lgp30")
    job = STARTER.start([Source.read(file) for file in files], settings)
    assert isinstance(job.operator, Operator)
    typist = Typist(job.operator, at_console=not as_json)
    if sys.stdin and not settings["typed"]:
        job = replace(job, operator=typist)
    result = Result.of_job(job, job.run(max_instructions))
    if sys.stdout.isatty():
        result.pages["typewriter"] = result.pages["typewriter"][typist.lines_shown :]
    return report_program(result, as_json)


@dataclass(slots=True)
class Typist:
    """Stands beside the operator, and types a line of standard input whenever the program asks.

    At a terminal the user also has the buttons, at any stop that would end the run.
    """

    operator: Operator
    lines_shown: int = 0
    at_console: bool = False

    def __call__(self, stop: Stop) -> Response:
        if self.operator.program_asks(stop):
            entry = self._ask() if sys.stdin.isatty() else read_entries(Source.read("-"))
            if entry:
                return Response("", typing(entry))
        response = self.operator(stop)
        if self.at_console and sys.stdin.isatty() and stop.key == "start" and response.ending in ("done", "fault"):
            return self._offer_buttons(stop) or response
        return response

    def _offer_buttons(self, stop: Stop) -> Response | None:
        """Let the user work the buttons until Start is pressed. To quit gives None."""
        machine = self.operator.machine
        self._show_page()
        click.echo(stop.message, err=True)
        if stop.cause == "programmed" and (passing := passing_buttons(machine.cpu.instruction)):
            click.echo(f"With Break Point {passing[0]} down, the machine does not stop here.", err=True)
        down = {key for key, switch in _BUTTONS.items() if machine.switches()[switch] == "down"}
        click.echo(_CHOICES, err=True)
        while (line := _prompt(f"stop{_shown(down)}> ")) is not None:
            keys = line.decode(errors="replace").lower().replace(",", " ").split()
            if keys in ([], ["s"], ["start"]):
                buttons = (button(switch, key in down) for key, switch in _BUTTONS.items())
                return Response("", (*buttons, Action("press", "start")))
            if keys in (["q"], ["quit"]):
                break
            if set(keys) <= set(_BUTTONS):
                down ^= set(keys)
            else:
                click.echo(_CHOICES, err=True)
        return None

    def _ask(self) -> list[str]:
        """Show what has been typed since the last question, and take a line. The end of input gives none."""
        self._show_page()
        while (typed := _prompt("type> ")) is not None:
            try:
                return read_entries(Source("the keyboard", typed)) or [""]
            except InputError as error:
                warn(str(error))
        return []

    def _show_page(self) -> None:
        machine = self.operator.machine
        for line in islice(output_lines(Result(pages=machine.pages())), self.lines_shown, None):
            click.echo(line, err=True)
        self.lines_shown = machine.lines_out()["typewriter"]


def _prompt(text: str) -> bytes | None:
    """Take a line from the terminal, or None at the end of input."""
    click.echo(text, err=True, nl=False)
    if line := sys.stdin.buffer.readline(MAX_FRAMES):
        return line
    click.echo(err=True)
    return None


def _shown(down: set[str]) -> str:
    return f" ({' '.join(key for key in _BUTTONS if key in down)} down)" if down else ""
