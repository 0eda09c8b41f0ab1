"""The 650's console: bi-quinary lights, operating and checking lights, switches and keys."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from textual.geometry import Region

from anovarium.app import colours
from anovarium.app.consoles.console import Console
from anovarium.app.machine_view import MachineView
from anovarium.display.keys import key_name
from anovarium.display.machines.ibm650 import SWITCHES
from anovarium.display.portrait import dial_turned
from simulators.ibm650.console import POSITIONS, biquinary
from simulators.ibm650.machine import Ibm650
from simulators.machine import Machine

_LIGHT_NAMES = {
    "data-address": "DATA ADDR", "instruction-address": "INST ADDR", "accumulator": "ACCUM", "input-output": "IN-OUT",
    "program-register": "PROG REG", "storage-selection": "STOR SEL", "distributor": "DISTRIB",
    "storage-unit": "STOR UNIT", "error-sense": "ERR SENSE",
}  # fmt: skip
_KEYS = {
    "transfer": ("TRANSFER", ""),
    "program-start": ("PROGRAM", "START"),
    "program-stop": ("PROGRAM", "STOP"),
    "program-reset": ("PROGRAM", "RESET"),
    "computer-reset": ("COMPUTER", "RESET"),
    "accumulator-reset": ("ACCUM", "RESET"),
    "error-reset": ("ERROR", "RESET"),
    "error-sense-reset": ("SENSE", "RESET"),
    "read-start": ("READ", "START"),
    "end-of-file": ("END OF", "FILE"),
}
_KEY_STYLES = {"program-start": colours.START_KEY, "program-stop": colours.STOP_KEY}
_DIGITS, _DIALS, _SWITCH_ROW, _KEY_ROW = 7, 8, 9, 11
_LIGHTS_WIDTH = 12
_ROOMY = 94


class Ibm650Console(Console):
    WIDTH = 100

    def paint(self) -> None:
        machine, canvas = self.frame.machine, self.canvas
        assert isinstance(machine, Ibm650)
        lights, switches = machine.lights(), machine.switches()
        roomy = canvas.width >= _ROOMY
        pitch = 4 if roomy else 3
        display = 4 if canvas.width >= 98 else 0
        sign = display + 10 * pitch
        operation = sign + 3 + roomy
        address = operation + 2 * pitch + 1 + roomy
        operating = canvas.width - 2 * _LIGHTS_WIDTH + 1

        for row, legend in enumerate(("0 5", " 0", " 1", " 2", " 3", " 4") if display else ()):
            canvas.put(0, 1 + row, legend, colours.UNLIT)
        self._digits(display, pitch, f"DISPLAY · {key_name(switches['display'])}", lights.display[:10])
        self._digits(operation, pitch, "OPER", lights.operation)
        self._digits(address, pitch, "ADDRESS", lights.address)
        minus = lights.display.endswith("-")
        for y, mark, lit in ((1, "+", not minus), (2, "-", minus)):
            canvas.put(canvas.lamp(sign, y, lit), y, mark, colours.FAINT)
        canvas.put(sign + roomy, _DIGITS, "-" if minus else "+", colours.LIT)
        for x, title, lamps, colour in (
            (operating, "OPERATING", lights.operating, colours.LIT),
            (operating + _LIGHTS_WIDTH, "CHECKING", lights.checking, colours.BAD),
        ):
            canvas.put(x, 0, title, colours.FAINT)
            for y, (name, lit) in enumerate(lamps.items(), 1):
                canvas.lamp(x, y, lit, _LIGHT_NAMES.get(name, key_name(name)), colour)

        self._dials(display, pitch, "console", "STORAGE ENTRY", switches["console"])
        self._dials(address, pitch, "address", "ADDRESS SELECTION", switches["address"])
        canvas.put(sign + pitch, _DIALS, "◂ ENTRY" if roomy else "◂ENTRY", colours.FAINT)
        canvas.put(address + 4 * pitch, _DIALS, "◂ ADDRESS SELECTION", colours.FAINT)
        self._switches(switches)
        self._keys()

    def heading(self) -> str:
        machine = self.frame.machine
        assert isinstance(machine, Ibm650)
        return super().heading().replace(machine.title, " · ".join([machine.title, *_equipment(machine)]), 1)

    def footing(self) -> str:
        registers = self.frame.machine.registers()
        shown = [f"{name} {registers[name]}" for name in ("upper", "lower")] + [f"dist {registers['distributor']}"]
        shown = shown if self.size.width >= _ROOMY else []  # a small screen has them above the pane
        return "  ".join([*shown, *(f"{name.upper()} {registers[name]}" for name in "abc")])

    def _digits(self, left: int, pitch: int, title: str, digits: str) -> None:
        """Draw digits in bi-quinary lights. Each has a pair of lamps for 0 or 5, over a column for 0 to 4."""
        canvas = self.canvas
        canvas.put(left, 0, title, colours.FAINT)
        for place, digit in enumerate(digits):
            x, (bi, quinary) = left + place * pitch, biquinary(digit) or (None, None)
            canvas.lamp(x, 1, bi == 0)
            canvas.lamp(x + pitch - 2, 1, bi == 5)
            for row in range(5):
                canvas.lamp(x + pitch - 3, 2 + row, quinary == row)
            canvas.put(x + pitch - 3, _DIGITS, digit, colours.LIT)
            canvas.shade(Region(x, 1, pitch - 1, _DIGITS - 1), colours.WINDOW)

    def _dials(self, left: int, pitch: int, switch: str, name: str, setting: str) -> None:
        for place, digit in enumerate(setting):
            x, text = left + place * pitch, f"[{digit}]" if pitch > 3 else f"{digit}↕"
            self.control(x, _DIALS, [text], colours.BLUE, name, partial(_dial_turned, switch, place))

    def _switches(self, switches: dict[str, str]) -> None:
        widths = [max(len(name), *(len(position) + 2 for position in POSITIONS[name])) for name in SWITCHES]
        x, gap = 0, max(1, (self.canvas.width - sum(widths)) // (len(widths) - 1))
        for name, width in zip(SWITCHES, widths, strict=True):
            self.canvas.put(x, _SWITCH_ROW, key_name(name).center(width), colours.FAINT)
            self.switch(x, _SWITCH_ROW + 1, name, POSITIONS[name], f"[{switches[name]}]".center(width), colours.BLUE)
            x += width + gap

    def _keys(self) -> None:
        x = 0
        for key, lines in _KEYS.items():
            width = 9 if self.canvas.width >= 99 else 0
            x = 1 + self.key(
                x, _KEY_ROW, key, *(line.center(width) for line in lines), style=_KEY_STYLES.get(key, colours.KEY)
            )


def _equipment(machine: Ibm650) -> Iterator[str]:
    """The panel; the records passed and held by each tape in use; and the face and track of each disk's arms."""
    cpu = machine.cpu
    yield f"panel {cpu.panel.name}"
    for number, tape in enumerate(cpu.tapes.units):
        if tape.in_use:
            yield f"tape{number} {tape.position}/{len(tape.records)}"
    for number, disk in enumerate(cpu.disks.units):
        if disk.in_use:
            yield f"disk{number} " + " ".join(f"{track // 100:02}.{track % 100:02}" for track in disk.arms)


def _dial_turned(switch: str, place: int, machine: Machine, turn: int) -> str:
    return f"set {switch} {dial_turned(machine.switches()[switch], place, turn)}"


CONSOLE = Ibm650Console
VIEW = MachineView(
    layout=(["Console", "Drum"], ["Code", "Output Reader Storage"], ["Log", "Check"]),
    brief_registers=(("upper", "upper"), ("lower", "lower"), ("distributor", "dist")),
    register_addresses=range(8000, 8004),
    words_to_a_line=(10, 5, 2, 1),
    word_width=11,
    code_width=11,
    output_width=98,
    carriage_control=False,
)
