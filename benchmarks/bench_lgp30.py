"""The LGP-30's core, with its timing on as always, beside SIMH's `lgp` on the same loop."""

from __future__ import annotations

import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import Row, best_seconds, process
from simulators.lgp30.machine import Lgp30
from simulators.lgp30.words import format_address, parse_address
from simulators.probe import BREAK, COMPILED, WRITE, Probe

SPEED = "million instructions/s"
ROUNDS = 1_000_000 if COMPILED else 5_000

# Sum scaled random numbers, counting the rounds in 0108. It uses all the arithmetic, and branches both ways.
LOOP = (
    "b0100 n0101 a0102 e0103 h0100 m0104 d0105 s0106 t0010 a0106 a0107 e0103 c0107 b0108 s0109 h0108 t0018 u0000 z0000"
)
CONSTANTS = "0x01234566 0x00000002 0x00303038 0x0ffffffe 0x30000000 0x50000000 0x04000000 0 0 2"
TOTAL, COUNT = parse_address("0107"), parse_address("0108")


def loaded(rounds: int) -> Lgp30:
    machine = Lgp30()
    for first, words in ((0, LOOP), (parse_address("0100"), CONSTANTS), (COUNT, f"0x{2 * (rounds - 1):x}")):
        for address, word in enumerate(words.split(), first):
            machine.deposit(address, word)
    return machine


def finished(probe: Probe | None = None) -> Lgp30:
    machine = loaded(ROUNDS)
    if (stop := machine.run(100 * ROUNDS, probe)).cause != "programmed":
        raise RuntimeError(f"the loop did not reach its end: {stop}")
    return machine


def simh_seconds(total: int) -> float:
    """For the loop alone: the time of a run of one round is taken off. Its sum must be ours."""
    runs = []
    with tempfile.TemporaryDirectory() as folder:
        for rounds in (1, ROUNDS):
            drum = loaded(rounds).cpu.drum
            deposits = [f"d {format_address(address)} {word:08X}" for address, word in enumerate(drum) if word]
            script = Path(folder, "loop.ini")
            script.write_text("\n".join([*deposits, "go 0", f"e {format_address(TOTAL)}", "quit", ""]))
            runs.append(process(["lgp", script]))
    if f"{total:08X}" not in runs[1].stdout:
        raise RuntimeError(f"SIMH's sum is not {total:08X}: {runs[1].stdout[-200:]}")
    return runs[1].seconds - runs[0].seconds


def probed_seconds(profile: bool) -> float:
    probe = Probe(Lgp30().address_limit, profile)
    probe.marks[4095] = BREAK | WRITE
    return best_seconds(lambda: finished(probe), repeats=5)


def type_page(characters: int) -> None:
    machine = Lgp30()
    for address, word in enumerate(["p0500", "z0000", "u0000"]):
        machine.deposit(address, word)
    machine.run(3 * characters)
    if machine.output()["typewriter"] != ["b" * characters]:
        raise RuntimeError("the page was not typed")


def measure() -> Iterator[Row]:
    machine, seconds = finished(), best_seconds(finished, repeats=5)
    yield Row("LGP-30: add, multiply, divide, extract, store and branch", machine.instructions / seconds / 1e6, SPEED)
    if COMPILED and shutil.which("lgp"):
        simh = simh_seconds(machine.word_at(TOTAL))
        yield Row("LGP-30: the same loop on SIMH's lgp", machine.instructions / simh / 1e6, SPEED)
        yield Row("LGP-30: against SIMH", simh / seconds, "times", at_least=32)
    else:
        yield Row("LGP-30: against SIMH", None, "simh is not installed" if COMPILED else "the cores are not compiled")
    yield Row("LGP-30: speed kept with breakpoints set", 100 * seconds / probed_seconds(False), "%", at_least=60)
    yield Row("LGP-30: speed kept while profiling", 100 * seconds / probed_seconds(True), "%")
    yield Row("LGP-30: type 100,000 characters", 1000 * best_seconds(lambda: type_page(100_000)), "ms")
