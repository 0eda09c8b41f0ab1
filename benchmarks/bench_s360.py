"""The System/360's core, with its timing on as always, beside Hercules running the same bytes."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import Row, best_seconds
from simulators.media.source import Source
from simulators.probe import BREAK, COMPILED, WRITE, Probe
from simulators.s360.assembler import assemble_module
from simulators.s360.machine import S360

SPEED = "million instructions/s"
LOOP_LENGTH = 6
PASSES = 5_000_000 if COMPILED else 10_000

# Assembled at 0, so its addresses need no base. Each pass feeds the next, and all 14 digits keep changing.
# Hercules enters at TIMED, and reads the System/370 clock around the loop; a 360 enters at BEGIN.
PROGRAM = """
ZERO     DC    A(0,TIMED)         the restart PSW
         USING ZERO,12
         ORG   ZERO+X'200'
BEFORE   DS    D
AFTER    DS    D
X        DC    D'1.2345678901234567'
FACTOR   DC    D'3.1415926535897932'
TERM     DC    D'2.7182818284590452'
DIVISOR  DC    D'3.1415926535897001'
WAIT     DC    X'0002000000000000'
PASSES   DC    F'{passes}'
         ENTRY BEGIN,X
TIMED    DC    X'B205',Y(BEFORE-ZERO)
         BAL   14,BEGIN
         DC    X'B205',Y(AFTER-ZERO)
         LPSW  WAIT
BEGIN    L     3,PASSES
LOOP     LD    0,X
         MD    0,FACTOR
         AD    0,TERM
         DD    0,DIVISOR
         STD   0,X
         BCT   3,LOOP
         BR    14
"""
MODULE = assemble_module(Source.of_text("loop", PROGRAM.format(passes=PASSES)))

# Hercules wants one device. With no terminal among them, it opens no port.
HERCULES_FILES = {
    "hercules.cnf": "ARCHMODE S/370\nMAINSIZE 2\nNUMCPU 1\n000E 1403 printer.txt\n",
    "hercules.rc": "hao tgt HHCCP011I\nhao cmd script end.rc\nloadcore loop.bin 0\nrestart\n",
    "end.rc": "r 200.20\npause 1\nquit\n",
}
CLOCK_UNITS_PER_SECOND = 4096e6


def loop_speed(probe: Probe | None = None) -> tuple[float, str]:
    """Millions of instructions a second, and the last value of X."""
    machine = S360()

    def work() -> None:
        machine.write(0, MODULE.code)
        machine.jump(MODULE.entries["BEGIN"])
        if (stop := machine.run(1 + LOOP_LENGTH * PASSES, probe)).cause != "budget" or machine.general(3):
            raise RuntimeError(f"the loop ended early: {stop}")

    seconds = best_seconds(work, repeats=5)
    return LOOP_LENGTH * PASSES / seconds / 1e6, machine.read(MODULE.entries["X"], 8).hex().upper()


def hercules_speed() -> tuple[float, str]:
    """The same for Hercules, by its own clock, so that its start-up is not counted."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in HERCULES_FILES.items():
            Path(folder, name).write_text(text)
        Path(folder, "loop.bin").write_bytes(MODULE.code)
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
    rows = re.findall(r"R:000002[01]0:K:\w\w=((?:\w{8} ){4})", log)
    if len(rows) != 2:
        raise RuntimeError(f"Hercules did not finish the loop: {log[-500:]}")
    shown = bytes.fromhex("".join(rows))
    seconds = (int.from_bytes(shown[8:16]) - int.from_bytes(shown[:8])) / CLOCK_UNITS_PER_SECOND
    return LOOP_LENGTH * PASSES / seconds / 1e6, shown[16:24].hex().upper()


def marked_probe(profile: bool) -> Probe:
    probe = Probe(S360().address_limit, profile)
    probe.marks[0x8000] = BREAK | WRITE
    return probe


def measure() -> Iterator[Row]:
    speed, result = loop_speed()
    yield Row("360: LD, MD, AD, DD, STD and BCT", speed, SPEED)
    if shutil.which("hercules"):
        rival, rival_result = max(hercules_speed() for _ in range(5))
        if rival_result != result:
            raise RuntimeError(f"the loop gave {result}, but {rival_result} on Hercules")
        yield Row("360: the same on Hercules, with the same result", rival, SPEED)
        yield Row("360: speed against Hercules", speed / rival, "times", at_least=1)
    else:
        yield Row("360: speed against Hercules", None, "hercules is not installed")
    yield Row(
        "360: speed kept with breakpoints set", 100 * loop_speed(marked_probe(False))[0] / speed, "%", at_least=60
    )
    yield Row("360: speed kept while profiling", 100 * loop_speed(marked_probe(True))[0] / speed, "%")

    machine = S360()
    machine.write(0, MODULE.code * 100)
    yield Row(
        "360: save and restore 60 KB of program", 1e3 * best_seconds(lambda: machine.restore(machine.state())), "ms"
    )
