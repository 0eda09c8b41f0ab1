"""Lamm's program: the sample as a whole process and as one job of many, and a full drum."""

from __future__ import annotations

import random
from collections.abc import Iterator
from itertools import count

from benchmarks.measure import ANOVARIUM, Row, best_seconds, process
from programs.framework.catalog import exhibit
from programs.lamm.data import STORAGE
from simulators.media.source import Source


def full_drum() -> str:
    """Four lines, with counts and observations that take every free word."""
    draw = random.Random(1959)
    counts = [[3] * 320, [8] * 40, [8] * 5, [5], [1]]
    observations = len(STORAGE) - sum(map(len, counts))
    for _ in range(observations - sum(counts[0])):
        counts[0][draw.randrange(320)] += 1
    groups = [*counts, [draw.randint(1000, 2000) for _ in range(observations)]]
    openings = ["0+293400", *["0+296363"] * 4, "0+306363"]
    lines = (
        "'".join([opening, *map(str, group), "-0000000'"]) for opening, group in zip(openings, groups, strict=True)
    )
    return "A full drum'x'\n" + "\n".join(lines) + "'"


def measure() -> Iterator[Row]:
    whole = process([*ANOVARIUM, "run", "lamm"])
    yield Row("anovarium run lamm, whole process", whole.seconds, "s", at_most=0.3)
    yield Row("anovarium run lamm, peak memory", whole.megabytes, "MB", at_most=100)

    lamm = exhibit("lamm")
    serial = count()

    def run_and_check(text: str) -> None:
        # A new name each time, or the tape would be read only once.
        result = lamm.run(lamm.prepare(Source.of_text(f"tape-{next(serial)}.txt", text)))
        if not result.ok:
            raise RuntimeError(f"Lamm's program failed its cross-check. {result.message}")

    sample, full = lamm.prepare().data.text(), full_drum()
    yield Row("Lamm's sample, loaded, run and checked", 1000 * best_seconds(lambda: run_and_check(sample), 10), "ms")
    yield Row("Lamm, a full drum, loaded, run and checked", 1000 * best_seconds(lambda: run_and_check(full)), "ms")
