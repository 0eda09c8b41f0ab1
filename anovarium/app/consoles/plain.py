"""The console of a machine that has none of its own: its keys, registers and switches as text."""

from __future__ import annotations

from anovarium.app import colours
from anovarium.app.consoles.console import Console
from anovarium.app.machine_view import MachineView
from anovarium.display.keys import key_name


class PlainConsole(Console):
    WIDTH = 98

    def paint(self) -> None:
        machine, x = self.frame.machine, 0
        for key in machine.keys:
            x = self.key(x, 0, key, f" {key_name(key)} ") + 1
        for y, (name, value) in enumerate((machine.registers() | machine.switches()).items(), 2):
            self.canvas.put(self.canvas.put(0, y, f"{name} ", colours.FAINT), y, value)


CONSOLE = PlainConsole
VIEW = MachineView()
