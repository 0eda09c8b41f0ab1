"""Hercules as a rival. It runs an image of storage and is timed by its own clock, which leaves out its start-up."""

from __future__ import annotations

import os
import subprocess
import tempfile
from pathlib import Path

from simulators.media.source import Source
from simulators.s360.assembler import assemble_module
from simulators.s360.cpu import MAX_STORAGE
from simulators.s360.machine import S360

CLOCK_UNITS_PER_SECOND = 4096e6
ASSIGNED = 0x100  # the PSWs, the timer and the frame's exit lie below this address
CLOCKS = 0xC0

# Hercules wants one device. With no terminal among them, it opens no port.
_FILES = {
    "hercules.cnf": "ARCHMODE S/370\nMAINSIZE 2\nNUMCPU 1\n000E 1403 printer.txt\n",
    "hercules.rc": "hao tgt HHCCP011I\nhao cmd script end.rc\nloadcore before.bin 0\nrestart\n",
    "end.rc": f"pause 1\nsavecore after.bin 0 {MAX_STORAGE - 1:X}\nquit\n",
}

# It gives a program its registers and PSW, and reads the System/370 clock then and at the first supervisor call.
_FRAME = """
ZERO     DC    A(0,ENTER)         the restart PSW
         USING ZERO,12
         ORG   ZERO+X'60'
         DC    A(0,LEAVE)         the supervisor call's new PSW
         ORG   ZERO+X'70'
PSW      DC    X'{psw:016X}'
WAIT     DC    X'0002000000000000'
{registers}
CLOCKS   DS    2D
ENTER    DC    X'B205',Y(CLOCKS-ZERO)
         DC    X'980F0080'        LM, which the Model 44 lacks
         DC    X'8200',Y(PSW-ZERO)
LEAVE    DC    X'B205',Y(CLOCKS+8-ZERO)
         DC    X'8200',Y(WAIT-ZERO)
"""


def as_it_stands(machine: S360) -> bytes:
    """Make an image that runs on from a machine's state to its next supervisor call, with the clocks at CLOCKS."""
    registers = "\n".join(f"         DC    X'{machine.general(number) & 0xFFFFFFFF:08X}'" for number in range(16))
    frame = assemble_module(Source.of_text("frame", _FRAME.format(psw=machine.psw, registers=registers))).code
    return frame + machine.read(len(frame), machine.cpu.size - len(frame))


def run(image: bytes, clocks: int) -> tuple[float, bytes]:
    """Run from the restart PSW to a wait. Give the seconds between the two clocks stored at `clocks`, and storage."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in _FILES.items():
            Path(folder, name).write_text(text)
        Path(folder, "before.bin").write_bytes(image)
        log = subprocess.run(
            ["hercules", "-d", "-f", "hercules.cnf"],
            cwd=folder,
            env=os.environ | {"HERCULES_RC": "hercules.rc"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=30,
            check=False,
        ).stdout
        after = Path(folder, "after.bin")
        if not after.exists():
            raise RuntimeError(f"Hercules did not finish: {log[-500:]}")
        storage = after.read_bytes()
    began, ended = (int.from_bytes(storage[at : at + 8]) for at in (clocks, clocks + 8))
    return (ended - began) / CLOCK_UNITS_PER_SECOND, storage
