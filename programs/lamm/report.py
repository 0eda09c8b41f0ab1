"""The notes and details that go with a run's result."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from programs.lamm.data import MAX_LINES, DataTape
from programs.lamm.operator import LOADED
from simulators.job import LogEntry
from simulators.lgp30.machine import Lgp30

LINES_IN_WRITE_UP = 11


def times(machine: Lgp30, log: Sequence[LogEntry]) -> dict[str, Any]:
    """Loading ends at the input routine's last stop. Computing includes reading the data and typing the page."""
    end = machine.instructions, machine.cycles
    loaded = next(((entry.instructions, entry.cycles) for entry in log if entry.note == LOADED), end)
    parts = {"loading": loaded, "computing": (end[0] - loaded[0], end[1] - loaded[1])}
    return {
        part: {"instructions": count, "cycles": cycles, "seconds": round(cycles * machine.seconds_per_cycle, 9)}
        for part, (count, cycles) in parts.items()
    }


def details(data: DataTape, machine: Lgp30, log: Sequence[LogEntry]) -> dict[str, Any]:
    return times(machine, log) | {
        "heading": data.heading.strip(),
        "coding": data.coding.strip(),
        "observations": len(data.observations),
        "cells": [len(counts) for counts in data.counts],
        "early_prints": machine.early_prints,
        "lost_signals": machine.lost_signals,
    }


def notes(data: DataTape, logarithms: bool, found: dict[str, Any]) -> Iterator[str]:
    yield "The library routines are lost: those that ran are our reconstruction, in LGP-30 code."
    if logarithms:
        yield "Transfer Control was down, so both analyses are of 1000 log10 x, cut to a whole number."
    if len(data.counts) > LINES_IN_WRITE_UP:
        yield f"The write-up allows {LINES_IN_WRITE_UP} lines, but the program works with up to {MAX_LINES}."
    loading, computing = (_minutes(found[part]["seconds"]) for part in ("loading", "computing"))
    yield f"Loading time: {loading}. Computing time, with reading the data and typing the page: {computing}."


def _minutes(seconds: float) -> str:
    return "{} min {} s".format(*divmod(round(seconds), 60))
