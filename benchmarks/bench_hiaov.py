"""HI-AOV: the sample as a whole process and as one job of many, and a full deck."""

from __future__ import annotations

import random
from collections.abc import Iterator
from itertools import count

from benchmarks.measure import ANOVARIUM, Row, best_seconds, process
from programs.framework.catalog import exhibit
from simulators.media.source import Source


def full_deck(cards: int) -> str:
    """Ten variables on every card, in unequal classes of about ten cards."""
    draw = random.Random(1959)
    labels = sorted([draw.randint(1, width) for width in (5, 4, 3, 3, 9999)] for _ in range(cards))
    images = ("".join(f"{label:04}" for label in row) + "1" * 10 + f"{draw.randrange(10**50):050}" for row in labels)
    return "\n".join([*images, "0" * 30, ""])


def measure() -> Iterator[Row]:
    whole = process([*ANOVARIUM, "run", "hiaov"], repeats=5)
    yield Row("anovarium run hiaov, whole process", whole.seconds, "s", at_most=0.3)
    yield Row("anovarium run hiaov, peak memory", whole.megabytes, "MB", at_most=50)

    hiaov = exhibit("hiaov")
    serial = count()

    def run_and_check(text: str) -> None:
        # A new name each time, or the deck would be read only once.
        result = hiaov.run(hiaov.prepare(Source.of_text(f"deck-{next(serial)}.txt", text)))
        if not result.ok:
            raise RuntimeError(f"HI-AOV failed its cross-check. {result.message}")

    sample, full = hiaov.prepare().data.text(), full_deck(2000)
    yield Row(
        "HI-AOV sample, run and checked", 1000 * best_seconds(lambda: run_and_check(sample), 10), "ms", at_most=30
    )
    yield Row("HI-AOV, 2,000 cards of ten variables, run and checked", best_seconds(lambda: run_and_check(full)), "s")
