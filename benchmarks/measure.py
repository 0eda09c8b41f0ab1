"""What the benchmarks share. Each `bench_NAME.py` has a `measure()` that yields `Row`s."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

CHECKOUT = Path(__file__).resolve().parent.parent
ANOVARIUM = (sys.executable, "-P", "-m", "anovarium")


class Row(NamedTuple):
    """One measured figure, with its target if it has one."""

    name: str
    value: float | None  # None if it could not be measured; `unit` then says why
    unit: str
    at_least: float | None = None
    at_most: float | None = None


class Process(NamedTuple):
    seconds: float
    megabytes: float  # peak resident size
    stdout: str


def best_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The shortest of several timings: other load on the host only ever adds time."""
    timings = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        timings.append(time.perf_counter() - began)
    return min(timings)


def process(
    command: Sequence[str | Path], repeats: int = 3, cwd: Path | None = None, env: Mapping[str, str] | None = None
) -> Process:
    """The fastest of several runs of a whole process, which must succeed."""
    return min(_run(command, cwd, os.environ | dict(env or {})) for _ in range(repeats))


def _run(command: Sequence[str | Path], cwd: Path | None, env: Mapping[str, str]) -> Process:
    # A child's peak size starts at its parent's, so a small go-between starts it and reports the figures.
    go_between = (
        "import resource, subprocess, sys, time; began = time.perf_counter(); status = subprocess.call(sys.argv[2:]); "
        "print(time.perf_counter() - began, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, "
        "file=open(sys.argv[1], 'w')); sys.exit(status)"
    )
    with tempfile.NamedTemporaryFile("r") as figures:
        done = subprocess.run(
            [sys.executable, "-IS", "-c", go_between, figures.name, *command],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            cwd=cwd,
            env=env,
            check=False,
        )
        if done.returncode:
            raise RuntimeError(f"{' '.join(map(str, command))} exited with {done.returncode}: {done.stderr[-500:]}")
        seconds, peak = map(float, figures.read().split())
    return Process(seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024), done.stdout)
