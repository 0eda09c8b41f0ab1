"""A batch of 1,000 HI-AOV decks of the sample's size, on two cores and on one, and then again with nothing to do."""

from __future__ import annotations

import json
import os
import random
import tempfile
from collections.abc import Iterator
from itertools import product
from pathlib import Path

from benchmarks.measure import ANOVARIUM, Process, Row, process

JOBS = 1000
REPEATS = 2


def sample_sized_deck(draw: random.Random) -> str:
    """As in the thesis: two classes at each of five stages, three variables, and a memory dump half-way."""
    cards = []
    for labels in product((1, 2), repeat=5):
        values = "".join(f"{draw.randrange(100):05}" for _ in range(3))
        cards.append(("".join(f"{label:04}" for label in labels) + "1110000000" + values).ljust(80, "0"))
    cards.insert(16, "?000001400".ljust(80, "0"))
    return "\n".join([*cards, "0" * 80, ""])


def write_jobs(folder: Path, count: int) -> Path:
    """Every deck is different, so that nothing worked out for one job can serve another."""
    draw = random.Random(1959)
    (folder / "decks").mkdir(parents=True)
    for number in range(count):
        (folder / "decks" / f"{number}.txt").write_text(sample_sized_deck(draw))
    (folder / "jobs.toml").write_text('schema = 1\n[[job]]\nname = "d"\nexhibit = "hiaov"\ndata = "decks/*.txt"\n')
    return folder / "jobs.toml"


def batch(job_file: Path, out: str, cores: int) -> Process:
    """Where the system allows it, the batch is kept to that many cores, its own process included."""
    allowed = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else None
    if allowed:
        os.sched_setaffinity(0, sorted(allowed)[:cores])
    try:
        done = process([*ANOVARIUM, "batch", job_file, "--out", job_file.parent / out, f"-j{cores}", "--json"], 1)
    finally:
        if allowed:
            os.sched_setaffinity(0, allowed)
    if not all(job["exact"] + job["arithmetic"] >= 96 for job in json.loads(done.stdout)["jobs"]):
        raise RuntimeError("a job was not cross-checked")
    return done


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        many, few = write_jobs(Path(scratch, "many"), JOBS), write_jobs(Path(scratch, "few"), JOBS // 10)
        pairs = [(batch(many, f"two-{turn}", 2), batch(many, f"one-{turn}", 1)) for turn in range(REPEATS)]
        two, one = map(min, zip(*pairs, strict=True))
        yield Row(f"{JOBS:,} HI-AOV jobs with cross-checks, two cores", two.seconds, "s", at_most=30)
        yield Row("The same on one core", one.seconds, "s")
        yield Row("Two cores against one", one.seconds / two.seconds, "times as fast", at_least=1.7)
        yield Row("The same command again, with all finished", batch(many, "two-0", 2).seconds, "s")
        small = batch(few, "two", 2)
        yield Row(f"Peak memory of the largest process, {JOBS // 10:,} jobs", small.megabytes, "MB")
        yield Row(f"The same for {JOBS:,} jobs", two.megabytes, "MB", at_most=round(1.1 * small.megabytes))
