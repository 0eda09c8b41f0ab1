"""The buttons of the computer and the levers of the Flexowriter [PM]."""

from __future__ import annotations

import re
from itertools import pairwise

from simulators.errors import InputError
from simulators.lgp30 import running, stops
from simulators.lgp30.cpu import MANUAL_INPUT, NORMAL, ONE_OPERATION, Cpu
from simulators.lgp30.timing import seek
from simulators.lgp30.words import LAST_ADDRESS, SECTORS, address_of

KEYS = (
    "start", "clear-counter", "fill-instruction", "execute-instruction", "start-read", "stop-read", "start-computer",
)  # fmt: skip
MODES = ("normal", "one-operation", "manual-input")
BREAK_POINTS = (4, 8, 16, 32)
LAST_COLUMN = 250

_BUTTON = ("up", "down")
# Each two-way switch: the part that it is on, its attribute there, and its positions for false and true.
_TWO_WAY = {
    "transfer-control": ("cpu", "transfer_control", _BUTTON),
    "six-bit": ("cpu", "six_bit", _BUTTON),
    "connect": ("flexowriter", "connected", ("off", "on")),
    "manual": ("flexowriter", "manual", _BUTTON),
    "conditional-stop": ("flexowriter", "passes_stop_codes", _BUTTON),
    "paper": ("flexowriter", "has_paper", ("out", "in")),
}
_BREAKS = {f"break-{button}": button for button in BREAK_POINTS}
POSITIONS: dict[str, tuple[str, ...]] = {
    "mode": MODES,
    **dict.fromkeys(_BREAKS, _BUTTON),
    **{switch: positions for switch, (_, _, positions) in _TWO_WAY.items()},
}


class Console:
    """What the operator can do. The operator takes no time, but the Flexowriter takes its own."""

    def __init__(self, cpu: Cpu) -> None:
        self._cpu = cpu
        self._flexowriter = cpu.flexowriter
        self._parts = {"cpu": cpu, "flexowriter": cpu.flexowriter}
        self.tab_stops: tuple[int, ...] = (8,)

    def switches(self) -> dict[str, str]:
        return {
            "mode": MODES[self._cpu.mode],
            **{switch: _BUTTON[bool(self._cpu.break_points & button)] for switch, button in _BREAKS.items()},
            **{switch: ends[getattr(self._parts[part], name)] for switch, (part, name, ends) in _TWO_WAY.items()},
            "tabs": ",".join(map(str, self.tab_stops)),
        }

    def place_switch(self, switch: str, position: str) -> None:
        """Put a switch in a position, with none of the effects of moving it."""
        if switch == "tabs":
            self.tab_stops = _tab_stops(position)
            return
        if switch not in POSITIONS:
            raise InputError(f"the LGP-30 has no switch {switch!r}; it has {', '.join(self.switches())}")
        if position not in POSITIONS[switch]:
            raise InputError(f"{switch} can be {' or '.join(POSITIONS[switch])}, not {position!r}")
        index = POSITIONS[switch].index(position)
        if switch == "mode":
            self._cpu.mode = index
        elif switch in _BREAKS:
            self._cpu.break_points = self._cpu.break_points & ~_BREAKS[switch] | index * _BREAKS[switch]
        else:
            part, name, _ = _TWO_WAY[switch]
            setattr(self._parts[part], name, bool(index))

    def set_switch(self, switch: str, position: str) -> None:
        cpu, flexowriter = self._cpu, self._flexowriter
        if switch == "mode" and position in MODES and abs(MODES.index(position) - cpu.mode) > 1:
            raise InputError("the modes are interlocked: set the mode to one-operation first")
        self.place_switch(switch, position)
        flexowriter.catch_up(cpu.now)
        if switch == "mode" and (cpu.mode == MANUAL_INPUT or (cpu.mode == ONE_OPERATION and not cpu.stop)):
            self._halt()
        elif switch == "manual" and flexowriter.manual and flexowriter.reading:
            flexowriter.reading, flexowriter.lamp = False, True
        elif switch == "manual" and not flexowriter.manual and flexowriter.lamp:
            flexowriter.lamp = False
            flexowriter.start_reader(cpu.now)
        elif switch == "connect" and not flexowriter.connected:
            flexowriter.signal = False
        if switch in ("mode", "manual"):
            self._let_flexowriter_work()

    def press(self, key: str) -> None:
        cpu, flexowriter = self._cpu, self._flexowriter
        if key not in KEYS:
            raise InputError(f"the LGP-30 has no key {key!r}; it has {', '.join(KEYS)}")
        if key in ("clear-counter", "fill-instruction") and cpu.mode == NORMAL:
            raise InputError(f"{key} does nothing in normal mode: set the mode to one-operation first")
        if key == "execute-instruction" and cpu.mode != ONE_OPERATION:
            raise InputError("execute-instruction works only with the mode at one-operation")
        flexowriter.catch_up(cpu.now)
        if key == "start":
            cpu.starts += 1
            self._start()
        elif key == "start-computer":
            flexowriter.lamp = False
            if flexowriter.connected and cpu.mode != MANUAL_INPUT:
                self._start()
        elif key == "start-read":
            flexowriter.start_reader(cpu.now)
            self._let_flexowriter_work()
        elif key == "stop-read":
            flexowriter.reading = False
            self._let_flexowriter_work()
        else:
            self._halt()
            if key == "clear-counter":
                cpu.counter = 0
            elif key == "fill-instruction":
                cpu.instruction = cpu.r = cpu.accumulator
            else:
                running.execute_filled(cpu)

    def mount(self, frames: bytes) -> None:
        flexowriter = self._flexowriter
        flexowriter.catch_up(self._cpu.now)
        if flexowriter.reading:
            flexowriter.start_reader(self._cpu.now)  # if it had run out, it begins again from now
        flexowriter.tape += frames
        self._let_flexowriter_work()

    def type(self, keys: bytes) -> None:
        self._flexowriter.keys += keys
        self._let_flexowriter_work()

    def transfer(self, address: int) -> None:
        self._halt()
        self._cpu.counter = address
        self._cpu.stop = stops.RUNNING
        if self._cpu.mode == MANUAL_INPUT:
            self._cpu.mode = NORMAL

    def _halt(self) -> None:
        self._cpu.in_input = self._cpu.input_ended = False
        self._cpu.stop = stops.CONSOLE

    def _start(self) -> None:
        cpu = self._cpu
        self._flexowriter.missed = False
        if cpu.mode == MANUAL_INPUT:
            cpu.address = cpu.counter
            cpu.instruction = cpu.r = cpu.drum[cpu.address]
            cpu.counter = (cpu.address + 1) & LAST_ADDRESS
            cpu.now = seek(cpu.now + 1, cpu.address) + 1
        else:
            cpu.input_ended = cpu.in_input
            cpu.stop = stops.RUNNING

    def _let_flexowriter_work(self) -> None:
        """An I order takes up its wait in the next run. At any other stop the Flexowriter does at once what it can."""
        cpu = self._cpu
        if cpu.in_input or (cpu.stop != stops.RUNNING and cpu.await_start()):
            cpu.stop = stops.RUNNING


def passing_buttons(stop_order: int) -> list[int]:
    """Give the Break Point buttons of which any one, when down, takes the machine past a Z order."""
    return [button for button in BREAK_POINTS if address_of(stop_order) // SECTORS & button]


def _tab_stops(text: str) -> tuple[int, ...]:
    parts = text.replace(",", " ").split()
    columns = tuple(int(part) if re.fullmatch("[0-9]{1,3}", part) else 0 for part in parts)
    if not columns or columns[-1] > LAST_COLUMN or any(left >= right for left, right in pairwise((0, *columns))):
        raise InputError(f"tab stops are rising numbers from 1 to {LAST_COLUMN}, such as 10,24,40; not {text[:40]!r}")
    return columns
