"""The table reader, as a whole process: five columns of labels and a response that never repeats."""

from __future__ import annotations

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.measure import Row, process

READ = """
import pathlib, sys
from analysis.tables.reading import Roles, read_table
read_table("table", pathlib.Path(sys.argv[1]).read_bytes(), Roles(("y",), tuple("abcde")))
"""


def write_table(path: Path, rows: int) -> None:
    draw = np.random.default_rng(5)
    labels = np.sort(draw.integers(rows, size=rows))
    values = draw.normal(50, 10, rows)
    lines = (
        f"site {n // 10000},F{n // 1000},{n // 100},{n // 10 % 10},{n // 3 % 3},{value:.8f}\n"
        for n, value in zip(labels.tolist(), values.tolist(), strict=True)
    )
    path.write_text("a,b,c,d,e,y\n" + "".join(lines))


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        runs = []
        for rows in (100_000, 1_000_000):
            write_table(path := Path(folder, f"{rows}.csv"), rows)
            runs.append(process([sys.executable, "-P", "-c", READ, path], repeats=2))
    small, large = runs
    yield Row("Read a million rows of six columns", large.seconds, "s", at_most=3)
    yield Row("Read a million rows, peak memory", large.megabytes, "MB", at_most=500)
    yield Row("Read a million rows, against 100,000", large.seconds / small.seconds, "times", at_most=12)
