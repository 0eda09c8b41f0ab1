"""The System/360's core, with its timing on as always, beside Hercules running the same bytes."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from functools import partial

from benchmarks import hercules
from benchmarks.measure import CHECKOUT, Row, best_seconds
from simulators.fortran.compiler import compile_files
from simulators.fortran.runtime.machine import FortranMachine
from simulators.media.source import Source
from simulators.probe import BREAK, COMPILED, WRITE, Probe
from simulators.s360 import running
from simulators.s360.assembler import assemble_module
from simulators.s360.interruptions import SUPERVISOR_CALL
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
         ENTRY BEGIN,X,BEFORE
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


INVERSION = "360: a FORTRAN matrix inversion"
INVERSIONS = 20 if COMPILED else 1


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
    """The same for Hercules."""
    seconds, storage = hercules.run(MODULE.code, MODULE.entries["BEFORE"])
    return LOOP_LENGTH * PASSES / seconds / 1e6, storage[MODULE.entries["X"] :][:8].hex().upper()


def inversion() -> Iterator[Row]:
    """Time our compiler's code for inversion.f up to its STOP, which is its first call on the supervisor."""
    text = (CHECKOUT / "benchmarks" / "inversion.f").read_text().replace("TIMES /1/", f"TIMES /{INVERSIONS}/")
    machine = FortranMachine()
    compile_files((Source.of_text("inversion.f", text),), (), False).load(machine)
    loaded = machine.state()
    start = hercules.as_it_stands(machine)
    timings = []
    for _ in range(5):
        machine.restore(loaded)
        cpu = machine.cpu
        timings.append(best_seconds(partial(running.run, cpu, 10**9), repeats=1))
        if cpu.event < SUPERVISOR_CALL:
            raise RuntimeError(f"the inversion ended early, at {cpu.address:X}")
    yield Row(f"{INVERSION}, of order 50", machine.instructions / min(timings) / 1e6, SPEED)
    if not shutil.which("hercules"):
        yield Row(f"{INVERSION}, against Hercules", None, "hercules is not installed")
        return
    seconds, storage = min(hercules.run(start, hercules.CLOCKS) for _ in range(3))
    if storage[hercules.ASSIGNED : cpu.size] != machine.read(0, cpu.size)[hercules.ASSIGNED :]:
        raise RuntimeError("the inversion left other storage on Hercules")
    yield Row("360: the same code on Hercules, leaving the same storage", machine.instructions / seconds / 1e6, SPEED)
    yield Row(f"{INVERSION}, against Hercules", seconds / min(timings), "times", at_least=1.5)


def marked_probe(profile: bool) -> Probe:
    probe = Probe(S360().address_limit, profile)
    probe.marks[0x8000] = BREAK | WRITE
    return probe


def measure() -> Iterator[Row]:
    speed, result = loop_speed()
    yield Row("360: LD, MD, AD, DD, STD and BCT", speed, SPEED)
    if shutil.which("hercules"):
        rival, rival_result = max(hercules_speed() for _ in range(3))
        if rival_result != result:
            raise RuntimeError(f"the loop gave {result}, but {rival_result} on Hercules")
        yield Row("360: the same on Hercules, with the same result", rival, SPEED)
        yield Row("360: speed against Hercules", speed / rival, "times", at_least=2)
    else:
        yield Row("360: speed against Hercules", None, "hercules is not installed")
    yield from inversion()
    yield Row(
        "360: speed kept with breakpoints set", 100 * loop_speed(marked_probe(False))[0] / speed, "%", at_least=60
    )
    yield Row("360: speed kept while profiling", 100 * loop_speed(marked_probe(True))[0] / speed, "%")

    machine = S360()
    machine.write(0, MODULE.code * 100)
    yield Row(
        "360: save and restore 60 KB of program", 1e3 * best_seconds(lambda: machine.restore(machine.state())), "ms"
    )
