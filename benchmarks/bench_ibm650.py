"""The IBM 650's core, with its timing on as always: compiled, uncompiled, under a probe, and with cards."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator

from benchmarks.measure import ANOVARIUM, CHECKOUT, Row, best_seconds, process
from simulators.ibm650.decks import punch_card, read_deck, write_deck
from simulators.ibm650.machine import Ibm650
from simulators.media.source import Source
from simulators.probe import BREAK, COMPILED, WRITE, Probe

SPEED = "million instructions/s"
CARDS = 100_000

# A random-number generator, so that the operands, and the times that depend on them, keep changing.
ARITHMETIC = {
    0: "6001000001",  # RAU x
    1: "1901010002",  # MPY by the multiplier
    2: "3000030003",  # SRT 3
    3: "1501020004",  # ALO the increment
    4: "1401030005",  # DIV by the modulus
    5: "2101000006",  # STU the remainder as x
    6: "4500000000",  # NZE
    100: "0123456789",
    101: "3141592621",
    102: "0000012347",
    103: "9999999967",
}
# Read a card into core, and punch it.
COPY = {0: "7090000001", 1: "7190000000"}


def loaded(program: dict[int, str]) -> Ibm650:
    machine = Ibm650()
    for address, word in program.items():
        machine.deposit(address, word)
    machine.jump(0)
    return machine


def loop_speed(probe: Probe | None = None) -> float:
    """Millions of instructions a second on the arithmetic loop."""
    machine = loaded(ARITHMETIC)
    count = 10_000_000 if COMPILED else 50_000
    seconds = best_seconds(lambda: machine.run(count, probe), repeats=5)
    if machine.instructions != 5 * count:
        raise RuntimeError(f"the loop ended early: {machine.run(0).message}")
    return count / seconds / 1e6


def marked_probe(profile: bool) -> Probe:
    probe = Probe(Ibm650().address_limit, profile)
    probe.marks[1999] = BREAK | WRITE
    return probe


def copy_deck(images: list[str]) -> None:
    machine = loaded(COPY)
    machine.load("reader", images)
    machine.press("end-of-file")
    machine.run(2 * len(images))
    if machine.output()["punch"] != images:
        raise RuntimeError("the deck was not copied")


def for_transit() -> Iterator[Row]:
    """Time the manual's one-way analysis through all the phases of FOR TRANSIT."""
    name = "650: the FOR TRANSIT example"
    if not (software := os.environ.get("IBM650_SOFTWARE")):
        yield Row(name, None, "IBM650_SOFTWARE is not set")
        return
    folder = CHECKOUT / "tests" / "procedures"
    system = ["ibm650", "--system", "fortransit", "--software", software]
    whole = process([*ANOVARIUM, *system, folder / "one-way.fortransit", "--data", folder / "one-way.data"])
    if "10.576251" not in whole.stdout:
        raise RuntimeError("the example did not give its F")
    yield Row(f"{name}, whole process", whole.seconds, "s", at_most=1.5)
    yield Row(f"{name}, peak memory", whole.megabytes, "MB", at_most=100)


def measure() -> Iterator[Row]:
    speed = loop_speed()
    yield Row("650: add, multiply, divide, shift, store and branch", speed, SPEED, at_least=50)
    if COMPILED:
        script = "from benchmarks import bench_ibm650 as b; assert not b.COMPILED; print(b.loop_speed())"
        source = float(process([sys.executable, "-c", script], 1, CHECKOUT, {"PYTHONPATH": str(CHECKOUT)}).stdout)
        yield Row("650: the same, uncompiled", source, SPEED)
        yield Row("650: compiled against uncompiled", speed / source, "times", at_least=25)
    else:
        yield Row("650: compiled against uncompiled", None, "the cores are not compiled")
    yield Row("650: speed kept with breakpoints set", 100 * loop_speed(marked_probe(False)) / speed, "%", at_least=60)
    yield Row("650: speed kept while profiling", 100 * loop_speed(marked_probe(True)) / speed, "%")

    images = [punch_card([f"{card * 7919 + word}{'-' * (word == 3)}" for word in range(8)]) for card in range(CARDS)]
    yield Row("650: load, read and punch 100,000 cards", best_seconds(lambda: copy_deck(images)), "s")
    deck = Source.of_text("deck", write_deck(images, "words"))
    yield Row("650: parse a file of 100,000 cards in word form", best_seconds(lambda: read_deck(deck)), "s")
    yield from for_transit()
