"""Miller's programs: each sample as a whole process, and Type II with as many treatments as it holds."""

from __future__ import annotations

import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import ANOVARIUM, Row, process
from programs.miller.layouts import LAYOUTS, Control, punch_problem


def all_pairs_deck(treatments: int, groups: int) -> str:
    """Every pair in a block of two. The rounds of a tournament are the replicates."""
    draw = random.Random(1969)
    rounds = treatments - 1
    plots = []
    for day in range(rounds):
        for step in range(treatments // 2):
            level = draw.gauss(5000, 300)
            pair = ((day + step) % rounds + 1, (day - step) % rounds + 1 if step else treatments)
            plots += [(label, round(draw.gauss(level + 3 * label, 100))) for label in pair]
    control = Control(treatments, 2, rounds, len(plots) // 2 // groups, groups, punch=1)
    return "\n".join([*punch_problem(LAYOUTS["type2"], control, plots, decimals=2), ""])


def measure() -> Iterator[Row]:
    for name in LAYOUTS:
        whole = process([*ANOVARIUM, "run", name])
        yield Row(f"anovarium run {name}: compiled, run and checked, whole process", whole.seconds, "s", at_most=1)
    with tempfile.TemporaryDirectory() as folder:
        deck = Path(folder, "pairs.txt")
        deck.write_text(all_pairs_deck(100, 9))
        whole = process([*ANOVARIUM, "run", "type2", deck])
    yield Row("Type II, 100 treatments and 9,900 cards, whole process", whole.seconds, "s")
    yield Row("Type II, 100 treatments and 9,900 cards, peak memory", whole.megabytes, "MB")
