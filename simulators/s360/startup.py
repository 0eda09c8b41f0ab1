"""Run anyone's object deck, called as a subroutine of the loader."""

from __future__ import annotations

from collections.abc import Sequence

from simulators.catalog import Starter
from simulators.errors import InputError
from simulators.job import Job, Response
from simulators.machine import Stop
from simulators.media.source import Source
from simulators.options import Option, Settings
from simulators.s360 import hexfloat
from simulators.s360.decks import read_deck
from simulators.s360.machine import S360
from simulators.s360.state import POSITIONS

OPTIONS = (
    Option("storage", "The size of storage in KiB.", "integer", 256, POSITIONS["storage"]),
    Option(
        "precision", "The precision switch: digits in a long multiply or divide.", "integer", 14, POSITIONS["precision"]
    ),
    Option(
        "registers", "Where the general registers are; core is slower.", "text", "high-speed", POSITIONS["registers"]
    ),
)

# The loader keeps the top of storage: a save area of 18 words, then the instruction that the program returns to.
_SAVE_AREA = 72
_LOADER = 80
_EXIT = b"\x0a\x00"  # SVC 0


def start(sources: Sequence[Source], settings: Settings) -> Job:
    """Load every deck, and enter the first."""
    machine = S360(**{option.name: settings[option.name] for option in OPTIONS})
    top = machine.cpu.size - _LOADER
    programs = [(source.name, read_deck(source)) for source in sources]
    for count, (name, program) in enumerate(programs):
        end = program.origin + len(program.code)
        if end > top:
            raise InputError(
                f"{name}: the program runs to {end - 1:06X}, but with --storage {settings['storage']} "
                f"the last address free is {top - 1:06X}"
            )
        for earlier, other in programs[:count]:
            if program.origin < other.origin + len(other.code) and other.origin < end:
                raise InputError(f"{name}: it overlaps {earlier} in storage; give it another origin with START")
        machine.write(program.origin, program.code)
    entry = programs[0][1].entry
    machine.write(top + _SAVE_AREA, _EXIT)
    for register, address in ((13, top), (14, top + _SAVE_AREA), (15, entry)):
        machine.set_general(register, address)
    machine.jump(entry)
    return Job(machine, lambda stop: _respond(stop, machine, top + _SAVE_AREA))


def _respond(stop: Stop, machine: S360, exit_address: int) -> Response:
    if stop.cause == "svc" and machine.read(stop.address, len(_EXIT)) == _EXIT:
        note = "The program returned." if stop.address == exit_address else f"Ended by SVC 0 at {stop.address:06X}."
        return Response(f"{note}\n{_registers(machine)}", ending="done")
    return Response(f"{stop.message}\n{_registers(machine)}", ending="done" if stop.cause == "wait" else "fault")


def _registers(machine: S360) -> str:
    rows = [
        "  ".join(f"R{register:<2} {machine.general(register):08X}" for register in range(first, first + 4))
        for first in range(0, 16, 4)
    ]
    for register in range(0, 8, 2):
        bits = machine.floating(register)
        rows.append(f"F{register}  {bits:016X}  {float(hexfloat.to_fraction(bits)):.16g}")
    return "\n".join([*rows, f"PSW {machine.psw:016X}  condition code {machine.cpu.condition}"])


STARTER = Starter(
    OPTIONS,
    start,
    "s360",
    (".obj",),
    r"^ *S360 +[0-9]+ +[0-9A-F]{6}\b",
    precedence=3,
    ordinary_stops=("wait", "svc"),
)
