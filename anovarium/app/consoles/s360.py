"""The Model 44's console: registers, the program status word in lights, and the precision knob."""

from __future__ import annotations

from anovarium.app import colours
from anovarium.app.consoles.console import Console
from anovarium.app.machine_view import MachineView
from anovarium.display.machines.s360 import PRECISIONS, WAIT_BIT
from simulators.s360.hexfloat import to_fraction
from simulators.s360.machine import S360

# The fields of each half of the PSW, with their widths in bits.
_PSW_FIELDS = (
    (("system mask", 8), ("key", 4), ("AMWP", 4), ("interruption code", 16)),
    (("ILC", 2), ("CC", 2), ("mask", 4), ("instruction address", 24)),
)
_POINTERS = "←↖↗→"
_PSW_ROW, _KEY_ROW = 6, 10


class S360Console(Console):
    WIDTH = 98

    def __init__(self) -> None:
        super().__init__()
        self._moment = -1
        self._registers: dict[str, str] = {}
        self._before: dict[str, str] = {}

    def paint(self) -> None:
        machine = self.frame.machine
        assert isinstance(machine, S360)
        if machine.instructions != self._moment:
            self._moment, self._before = machine.instructions, self._registers
        self._registers = machine.registers()
        roomy = self.canvas.width >= 96
        self._register_files(machine, roomy)
        self._psw(machine, roomy)
        self._knob(machine.switches()["precision"], self.canvas.width - 17)
        x = self.key(0, _KEY_ROW, "start", " START ", style=colours.START_KEY)
        x = self.key(x + 1, _KEY_ROW, "psw-restart", " PSW RESTART ")
        stop = self.frame.stop
        x = self.canvas.lamp(x + 3, _KEY_ROW, self.frame.activity != "idle", "SYSTEM", colours.GOOD + colours.STRONG)
        x = self.canvas.lamp(x + 2, _KEY_ROW, self.frame.activity == "idle", "MANUAL")
        self.canvas.lamp(x + 2, _KEY_ROW, bool(machine.psw & WAIT_BIT or (stop and stop.cause == "pause")), "WAIT")

    def footing(self) -> str:
        switches = self.frame.machine.switches()
        return f"{switches['storage']}K storage · {switches['registers']} registers"

    def _register_files(self, machine: S360, roomy: bool) -> None:
        canvas, pitch = self.canvas, 14 if roomy else 13
        canvas.put(0, 0, "GENERAL REGISTERS", colours.FAINT)
        for register in range(16):
            self._register(register // 4 * pitch, 1 + register % 4, f"r{register}", 3)
        canvas.put(4 * pitch + 1, 0, "FLOATING POINT", colours.FAINT)
        for row in range(4):
            after = self._register(4 * pitch + 1, 1 + row, f"f{2 * row}", 2)
            if roomy:
                canvas.put(after + 2, 1 + row, f"{float(to_fraction(machine.floating(2 * row))):.12G}", colours.FAINT)

    def _register(self, x: int, y: int, name: str, width: int) -> int:
        word = self._registers[name]
        changed = self._before.get(name, word) != word
        x = self.canvas.put(x, y, name.upper().rjust(width) + ("*" if changed else " "), colours.BLUE)
        return self.canvas.put(x, y, word, colours.LIT if changed else colours.PLAIN)

    def _psw(self, machine: S360, roomy: bool) -> None:
        canvas, pitch = self.canvas, 2 if roomy else 1
        canvas.put(0, _PSW_ROW - 1, "PSW", colours.FAINT)
        for half, fields in enumerate(_PSW_FIELDS):
            word, y = machine.psw >> 32 * (1 - half) & 0xFFFFFFFF, _PSW_ROW + 2 * half
            bits, x = iter(f"{word:032b}"), canvas.put(0, y, f"{word:08X}", colours.LIT) + 2
            for name, width in fields:
                canvas.put(x, y - 1, name, colours.FAINT)
                for _ in range(width):
                    x = canvas.lamp(x, y, next(bits) == "1") + pitch - 1
                x += 1 if roomy else 4

    def _knob(self, precision: str, x: int) -> None:
        canvas, rising = self.canvas, PRECISIONS
        canvas.put(x + 4, _PSW_ROW, "PRECISION", colours.FAINT)
        for position, (across, down) in zip(rising, ((3, 3), (4, 1), (11, 1), (12, 3)), strict=True):
            canvas.put(x + across, _PSW_ROW + down, position, colours.LIT if position == precision else colours.FAINT)
        for down, outline in enumerate(("╭───╮", "│   │", "╰───╯"), 2):
            canvas.put(x + 6, _PSW_ROW + down, outline, colours.BLUE)
        self.switch(x + 7, _PSW_ROW + 3, "precision", rising, f" {_POINTERS[rising.index(precision)]} ", colours.LIT)


CONSOLE = S360Console
VIEW = MachineView(
    layout=(["Console"], ["Code", "Storage"], ["Log"]),
    brief_registers=(("cc", "cc"), ("f0", "f0")),
)
