"""FORTRAN: the host's speed at I/O and compiling, the pace by the emulated clock, and the library's errors."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

import anovarium
from benchmarks import library_reference as reference
from benchmarks.measure import ANOVARIUM, CHECKOUT, Row, best_seconds, process
from simulators.media.source import Source
from simulators.s360.operations import OPS
from simulators.s360.timing import SECONDS_PER_TICK, TIMES, ticks_by_code

THOUSANDS = "thousand a second"
TRIALS = 2000

# The CCTA's weights, as R. Longbottom gives them, with the instructions that we take each class to mean.
GIBSON_MIX = {
    "A": 0.33,
    "M": 0.006,
    "D": 0.002,
    "BC": 0.065,
    "C": 0.04,
    "LD STD": 0.175,
    "SLL": 0.046,
    "N": 0.017,
    "index": 0.19,
    "AE": 0.073,
    "ME": 0.04,
    "DE": 0.016,
}
BITS_SHIFTED = 6

# A third of a million passes, each with two statements and a record.
REREAD = """\
      DIMENSION X(10)
      DATA X /10*{value}/
      WRITE (1,1) X
    1 FORMAT (10F8.2)
      DO 5 I = 1,333000
      REWIND 1
    5 READ (1,1) X
      STOP
      END
"""


def gibson_mix(core_registers: bool) -> float:
    """Thousands of instructions a second, in short floating point."""
    register = TIMES["core-register"].ticks if core_registers else 0
    times = ticks_by_code(14, core_registers)
    ticks = {OPS[code].mnemonic: each + register for code, each in times.items()}  # with its base register
    ticks["SLL"] += BITS_SHIFTED * TIMES["bit-shifted"].ticks - register
    ticks["index"] = TIMES["index"].ticks + register
    mean = sum(weight * ticks[name] for names, weight in GIBSON_MIX.items() for name in names.split())
    return 1e-3 / (mean * SECONDS_PER_TICK)


def whetstone(long: bool = False, registers: str = "high-speed", size: int = 10) -> float:
    """Thousands of Whetstone instructions in a second of computing."""
    text = (CHECKOUT / "benchmarks" / "whetstone.f").read_text()
    if long:
        text = re.sub(r"\b(?=(ATAN|SIN|COS|SQRT|EXP)\()", "D", text).replace("ALOG", "DLOG").replace("REAL*4", "REAL*8")
        text = re.sub(r"(?m)^(.{6}. = DAMP.DATAN.*?/)", r"\1\n     1", text)  # these outgrow their cards
    data = Source.of_text("size", f"{size:5}")
    result = anovarium.run_program("fortran", Source.of_text("whetstone.f", text), data=data, registers=registers)
    if not (result.ok and result.machine and result.machine.computing_seconds):
        raise RuntimeError(f"Whetstone did not finish: {result.message}")
    return 100 * size / result.machine.computing_seconds


def reread_seconds(value: str) -> float:
    def work() -> None:
        if not (result := anovarium.run_program("fortran", Source.of_text("reread.f", REREAD.format(value=value)))).ok:
            raise RuntimeError(result.message)

    return best_seconds(work)


def compiling() -> Iterator[Row]:
    cards = [f"      X{at % 50} = X{at % 49} + {at % 7}.5*Y" for at in range(9998)]
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "long.f")
        program.write_text("\n".join([*cards, "      STOP", "      END", ""]))
        whole = process([*ANOVARIUM, "fortran", program])
    yield Row("10,000 cards compiled and run, whole process", whole.seconds, "s", at_most=2.5)
    yield Row("10,000 cards compiled and run, peak memory", whole.megabytes, "MB", at_most=100)


def measure() -> Iterator[Row]:
    yield Row("A million I/O statements and records, with 3.3 million zeros", reread_seconds("0."), "s", at_most=3)
    yield Row("The same, with numbers of 6 digits", reread_seconds("1234.56"), "s")
    yield from compiling()
    yield Row("Emulated: Whetstone, short", whetstone(), THOUSANDS, at_least=170, at_most=230)
    yield Row("Emulated: Whetstone, long", whetstone(long=True), THOUSANDS)
    yield Row("Emulated: Whetstone, short, registers in core", whetstone(registers="core"), THOUSANDS)
    yield Row("Emulated: Whetstone, long, registers in core", whetstone(long=True, registers="core"), THOUSANDS)
    yield Row("Emulated: Gibson mix", gibson_mix(core_registers=False), THOUSANDS)
    yield Row("Emulated: Gibson mix, registers in core", gibson_mix(core_registers=True), THOUSANDS)
    for name, ibm in reference.IBM_TIMES.items():
        yield Row(f"Emulated: {name}", reference.mean_microseconds(name), "µs", at_most=1.5 * ibm)
    for short_name, long_name, function, *draws in reference.FUNCTIONS:
        for name, size in ((short_name, 4), (long_name, 8)):
            errors = reference.greatest_errors(name, size, function, draws, TRIALS)
            unit = f"last places; {errors.relative:.1E} of the result"
            yield Row(f"Greatest error: {name}", errors.places, unit, at_most=reference.IBM_PLACES.get(name))
