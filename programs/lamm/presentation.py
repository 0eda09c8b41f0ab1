"""What a report, a page and an audit show besides the checks: notes, details, data for plots, and storage."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PureWindowsPath
from typing import TYPE_CHECKING, Any

import numpy as np

from analysis.tables.roles import Roles
from programs.framework.exhibit import Listing, Region
from programs.framework.plots import default_analyses, table_from
from programs.lamm.data import MAX_LINES, DataTape
from programs.lamm.library import LIBRARY, LOADER, LOG, remarks
from programs.lamm.listing import LENGTH, ORIGIN
from programs.lamm.operator import LOADED
from simulators.job import LogEntry
from simulators.lgp30.assembler import FIRST_FREE, Program
from simulators.lgp30.machine import Lgp30
from simulators.options import Settings

if TYPE_CHECKING:
    from analysis.designs.results import Analysis
    from analysis.tables.table import Table


def analyses(data: DataTape, logarithms: bool) -> Iterator[Analysis]:
    """Analyse a data tape for the plots.

    Each factor is named after the line of Lamm's table that tests it; his level 0 is the residual.
    """
    name = "1000 log y" if logarithms else "y"
    values = np.array(data.observations, dtype=float)
    factors = {}
    member = np.arange(len(values))
    for level, sizes in enumerate(data.counts[:-1], 1):
        member = np.repeat(np.arange(len(sizes)), sizes)[member]
        factors[f"level {level}"] = member + 1
    if factors and len(values) > 1:
        columns = {**factors, name: 1000 * np.log10(values) if logarithms else values}
        yield from default_analyses("nested", table_from(columns, Roles((name,), levels=tuple(reversed(factors)))))


def table_analyses(table: Table, logarithms: bool) -> Iterator[Analysis]:
    if logarithms:
        logged = (
            replace(each, name=f"log {each.name}", centred=np.log10(each.centred + each.origin), origin=0.0)
            for each in table.responses.values()
        )
        table = replace(table, responses={each.name: each for each in logged})
    return default_analyses("nested", table)


def regions(program: str, listing: Listing) -> list[Region]:
    """Lamm's sheets, then the library, and the input routine, which is no part of the listing."""
    library = [
        Region(name, sorted(Program(source, FIRST_FREE).words)) for name, source in listing.items() if name != program
    ]
    sheets = Region(program, range(ORIGIN, ORIGIN + LENGTH), ("Lo+", ORIGIN))
    return [sheets, *library, Region("input routine", range(FIRST_FREE))]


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


def routines(settings: Settings) -> list[dict[str, Any]]:
    """Say whose each routine is. Only the logarithm can be loaded and never called."""
    return [
        {
            "name": routine.title,
            "tape": PureWindowsPath(settings[routine.option].name).name if settings[routine.option] else None,
            "called": routine != LOG or settings["transfer_control"],
        }
        for routine in (LOADER, *LIBRARY)
    ]


def _routine_notes(loaded: Sequence[dict[str, Any]]) -> Iterator[str]:
    if not any(routine["tape"] for routine in loaded):
        yield "The original library was not available to us: what ran is our reconstruction, in LGP-30 code."
        return
    for routine in loaded:
        if routine["tape"] and routine["called"]:
            yield f"{routine['name']} ran from your tape {routine['tape']}, in place of our reconstruction."
        elif routine["tape"]:
            yield f"{routine['name']} was loaded from your {routine['tape']}, but only --transfer-control calls it."
    if ours := [routine["name"] for routine in loaded if routine["called"] and not routine["tape"]]:
        yield f"Our reconstruction ran for: {'; '.join(ours)}."


def notes(data: DataTape, settings: Settings, found: dict[str, Any]) -> Iterator[str]:
    yield from _routine_notes(found["routines"])
    yield from remarks(settings)
    if settings["transfer_control"]:
        yield "Transfer Control was down, so both analyses are of 1000 log10 x, cut to a whole number."
    if len(data.counts) > LINES_IN_WRITE_UP:
        yield f"The write-up allows {LINES_IN_WRITE_UP} lines, but the program works with up to {MAX_LINES}."
    loading, computing = (_minutes(found[part]["seconds"]) for part in ("loading", "computing"))
    yield f"Loading time: {loading}. Computing time, with reading the data and typing the page: {computing}."


def _minutes(seconds: float) -> str:
    return "{} min {} s".format(*divmod(round(seconds), 60))
