"""The IBM 650's core, with its timing on as always, beside Open SIMH's i650 with its timing off.

SIMH_I650 gives the path of that program, and IBM650_SOFTWARE the folder of the historical decks.
"""

from __future__ import annotations

import os
import random
import shutil
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.measure import ANOVARIUM, CHECKOUT, Process, Row, best_seconds, process
from simulators.ibm650.decks import punch_card, read_deck, write_deck
from simulators.ibm650.machine import Ibm650
from simulators.media.source import Source
from simulators.probe import BREAK, COMPILED, WRITE, Probe

SPEED = "million instructions/s"
CARDS = 100_000
SOAP_CARDS = 1000
NO_SIMH = "SIMH_I650 is not set"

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


def simh(commands: Sequence[str], folder: Path) -> Process:
    """Run a script on SIMH, with its timing off."""
    script = folder / "job.ini"
    script.write_text("\n".join(["set cpu 2k", "set cpu fast", *commands, "quit", ""]))
    return process([Path(os.environ["SIMH_I650"]).resolve(), script], cwd=folder)


def loop_on_simh(speed: float) -> Iterator[Row]:
    """Time the loop alone, by taking off the time of a run of one pass. SIMH's last number must be ours."""
    name = "650: against SIMH with its timing off"
    if not (COMPILED and os.environ.get("SIMH_I650")):
        yield Row(name, None, NO_SIMH if COMPILED else "the cores are not compiled")
        return
    passes = 500_000
    deposits = [f"d {address} {word}" for address, word in ARITHMETIC.items()]
    with tempfile.TemporaryDirectory() as folder:
        idle, busy = (simh([*deposits, "d ar 0", f"step {7 * count}", "e 100"], Path(folder)) for count in (1, passes))
    machine = loaded(ARITHMETIC)
    machine.run(7 * passes)
    if machine.examine(100) not in busy.stdout:
        raise RuntimeError(f"SIMH's last number is not {machine.examine(100)}: {busy.stdout[-200:]}")
    rival = 7 * (passes - 1) / (busy.seconds - idle.seconds) / 1e6
    yield Row("650: the same on SIMH's i650, with the same result", rival, SPEED)
    yield Row(name, speed / rival, "times", at_least=10)


def soap_source() -> str:
    """Make up a program in SOAP's columns: blocks of ten cards that share 100 variables and branch to each other."""
    draw = random.Random(1957)
    blocks = SOAP_CARDS // 10
    cards = []
    for block in range(blocks):
        operations = ["RAU", *draw.choices(["AUP", "SUP", "ALO", "SLO", "MPY", "DIV", "LDD", "STL"], k=7), "STU"]
        for at, operation in enumerate(operations):
            location = "" if at else f"GO{block}"
            cards.append(f"{location:5}{operation}VA{draw.randrange(100)}")
        cards.append(f"{'':5}BMI{f'GO{draw.randrange(blocks)}':6}GO{(block + 1) % blocks}")
    return "".join(f"{'':42}{card}\n" for card in cards).lower()  # as SIMH's own sources are


def soap() -> Iterator[Row]:
    """Time the real SOAP II, from loading its deck to saving the cards that it punches. SIMH's words must be ours."""
    name = f"650: SOAP II assembles {SOAP_CARDS:,} cards"
    if not (software := os.environ.get("IBM650_SOFTWARE")):
        yield Row(name, None, "IBM650_SOFTWARE is not set")
        return
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "source.txt").write_text(soap_source())
        system = ["ibm650", "--system", "soap", "--software", software]
        ours = process([*ANOVARIUM, *system, folder / "source.txt", "--punch", folder / "ours.dck"])
        yield Row(f"{name}, whole process", ours.seconds, "s")
        if not os.environ.get("SIMH_I650"):
            yield Row("650: SOAP II against SIMH", None, NO_SIMH)
            return
        shutil.copy(Path(software, "soap", "soapII.dck"), folder)
        load = ["set cdr1 wiring=8word", "att cdr1 -q soapII.dck", "d csw 7019519999", "d ar 8000", "go"]
        feed = ["att cdr1 -q source.txt", "set cdr1 wiring=soap", "att cdp1 -n -q theirs.dck", "set cdp1 wiring=soap"]
        theirs = simh([*load, *feed, "d ar 1000", "go"], folder)
        our_words, their_words = (assembled_words(folder / deck) for deck in ("ours.dck", "theirs.dck"))
    if our_words != their_words or len(our_words) != SOAP_CARDS:
        raise RuntimeError(f"SOAP II's {len(our_words)} words are not the {len(their_words)} that it gave on SIMH")
    yield Row("650: the same on SIMH's i650, with the same words", theirs.seconds, "s")
    yield Row("650: SOAP II against SIMH", theirs.seconds / ours.seconds, "times", at_least=3)


def assembled_words(deck: Path) -> list[str]:
    """Read the first four words of each of SOAP's cards, which hold its number, its location and its word."""
    return [card.image[:40] for card in read_deck(Source(deck.name, deck.read_bytes()))]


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
    yield Row("650: add, multiply, divide, shift, store and branch", speed, SPEED)
    yield from loop_on_simh(speed)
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
    yield from soap()
    yield from for_transit()
