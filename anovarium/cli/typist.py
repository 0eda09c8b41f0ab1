"""The user of `anovarium lgp30`, at the typewriter and the console's buttons."""

import sys
from dataclasses import dataclass
from itertools import islice

import click

from anovarium.cli.common import warn
from anovarium.report.run import output_lines
from programs.framework.result import Result
from simulators.errors import InputError
from simulators.job import Response
from simulators.lgp30.console import BREAK_POINTS, passing_buttons
from simulators.lgp30.loading import button
from simulators.lgp30.operator import Operator, typing
from simulators.lgp30.tapes import MAX_FRAMES, read_entries
from simulators.machine import Action, Stop
from simulators.media.source import Source

_BUTTONS = {str(number): f"break-{number}" for number in BREAK_POINTS} | {"t": "transfer-control"}
_CHOICES = "Enter presses Start; 4, 8, 16 or 32 works a Break Point button, and t Transfer Control; q ends the run."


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
