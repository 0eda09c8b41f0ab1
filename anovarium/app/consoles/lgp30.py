"""The LGP-30's console: the scope with its three traces, the buttons, and the Flexowriter's levers."""

from __future__ import annotations

from functools import partial

from anovarium.app import colours
from anovarium.app.consoles.console import Console
from anovarium.app.machine_view import MachineView
from anovarium.display.keys import key_name
from simulators.lgp30 import words
from simulators.lgp30.console import BREAK_POINTS, MODES, POSITIONS
from simulators.lgp30.disassembler import disassemble
from simulators.lgp30.machine import Lgp30
from simulators.machine import Machine

_BITS = 32
_FIELDS = ((0, 1, "±"), (12, 16, "order"), (18, 24, "track"), (24, 30, "sector"))  # bits are counted from the sign
_SCOPE_WIDTH = 2 * _BITS + 4
_SCOPE_HEIGHT = 8
_EDGES = {"00": " ─", "01": "┌┘", "10": "┐└", "11": "─ "}  # above and below, between two levels
_LATCHES = {"six-bit": "6 BIT", "transfer-control": "TRANSFER CONTROL"}
_LEVERS = {"manual": "MANUAL", "conditional-stop": "COND STOP", "connect": "CONNECT"}


def trace(word: int) -> tuple[str, str]:
    """Two lines of a square wave, in which a raised stretch is a 1."""
    levels = "0" + "".join(2 * bit for bit in f"{word:0{_BITS}b}") + "0"
    edges = [_EDGES[levels[at : at + 2]] for at in range(len(levels) - 1)]
    return "".join(edge[0] for edge in edges), "".join(edge[1] for edge in edges)


class Lgp30Console(Console):
    WIDTH = 98

    def paint(self) -> None:
        machine = self.frame.machine
        assert isinstance(machine, Lgp30)
        self._scope(machine)
        roomy = self.canvas.width >= 94
        pad, gap = (" ", 2) if roomy else ("", 1)
        switches, y = machine.switches(), _SCOPE_HEIGHT + 1

        x = 0
        for mode in MODES:
            down = switches["mode"] == mode
            text, style = f"{'●' if down else '○'} {key_name(mode)}", colours.LIT if down else colours.BLUE
            x = gap + self.control(x, y, [text], style, key_name(mode), partial(_mode_chosen, mode), turns=False)
        for key in ("start", "clear-counter", "fill-instruction", "execute-instruction"):
            text = key_name(key).replace(" INSTRUCTION", " INSTR" if roomy else "")
            x = 1 + self.key(x, y, key, f"{pad}{text}{pad}", style=colours.START_KEY if key == "start" else colours.KEY)

        x = self.canvas.put(0, y + 1, "BREAK POINT ", colours.FAINT)
        latches = {f"break-{button}": str(button) for button in reversed(BREAK_POINTS)} | _LATCHES
        for switch, label in latches.items():
            x = 2 + self._latch(x, y + 1, switch, label, switches)

        x = self.canvas.put(0, y + 3, "FLEXOWRITER " if roomy else "", colours.FAINT)
        for switch, label in _LEVERS.items():
            x = gap + self._latch(x, y + 3, switch, label, switches)
        for key in ("start-read", "stop-read", "start-computer"):
            x = 1 + self.key(x, y + 3, key, f"{pad}{key_name(key)}{pad}")
        self.canvas.lamp(x + 1, y + 3, machine.cpu.flexowriter.lamp, "TYPE")

    def _scope(self, machine: Lgp30) -> None:
        canvas, cpu = self.canvas, machine.cpu
        for y in range(_SCOPE_HEIGHT):
            canvas.put(0, y, " " * _SCOPE_WIDTH, colours.GLASS)
        for first, end, name in _FIELDS:
            canvas.put(2 + 2 * first, _SCOPE_HEIGHT - 1, f"└{name.center(2 * (end - first) - 1, '─')}┘", colours.GLASS)
        canvas.put(2 + 2 * _FIELDS[-1][0], _SCOPE_HEIGHT - 1, "┴", colours.GLASS)
        if cpu.r == cpu.instruction:
            middle = disassemble(cpu.r), "instruction"
        else:
            middle = words.format_word(cpu.r), "operand"
        traces = (
            ("C", cpu.counter << 2, words.format_address(cpu.counter), "counter"),
            ("R", cpu.r, *middle),
            ("A", cpu.accumulator, words.format_word(cpu.accumulator), "accumulator"),
        )
        for row, (letter, word, written, name) in enumerate(traces):
            y = 1 + 2 * row
            canvas.put(0, y + 1, letter, colours.GLASS)
            for line, text in enumerate(trace(word)):
                canvas.put(2, y + line, text, colours.TRACE)
            canvas.put(_SCOPE_WIDTH + 1, y + 1, written, colours.LIT)
            if canvas.width >= _SCOPE_WIDTH + 22:
                canvas.put(_SCOPE_WIDTH + 11, y + 1, name, colours.FAINT)
        computing = self.frame.stop is None
        after = canvas.lamp(_SCOPE_WIDTH + 1, 0, computing, "COMPUTE", colours.GOOD + colours.STRONG)
        x, y = (after + 2, 0) if canvas.width >= after + 8 else (_SCOPE_WIDTH + 1, 1)
        canvas.lamp(x, y, not computing, "STOP", colours.BAD)

    def _latch(self, x: int, y: int, switch: str, label: str, switches: dict[str, str]) -> int:
        down = switches[switch] == POSITIONS[switch][1]
        text = f"{'●' if down else '○'} {label}"
        return self.switch(x, y, switch, POSITIONS[switch], text, colours.LIT if down else colours.BLUE)


def _mode_chosen(mode: str, machine: Machine, turn: int) -> str:
    return f"set mode {mode}"


CONSOLE = Lgp30Console
VIEW = MachineView(
    layout=(["Console", "Drum"], ["Code", "Output", "Tape Storage"], ["Log", "Check"]),
    brief_registers=(("c", "c"), ("r", "r"), ("a", "a")),
    typing_stops=("keyboard", "reader"),
    output_width=256,
)
