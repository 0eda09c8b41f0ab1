"""Read the figures from the typed page, as far as it has got."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import count
from typing import TypeAlias

from programs.framework.checks import Reading

Label: TypeAlias = tuple[str, str]  # source and quantity

_MEANS = re.compile(r"Means: Level +([0-9]+)\s*")
_TABLE = "Level\td.f.\tS O S\tMean Square"
_NUMBER = re.compile(r" *([0-9]{1,10}(?:\.[0-9]{3})?)([- ]?)")


def line_name(level: int | str) -> str:
    return f"level {level}"


def cell_name(level: int | str, cell: int) -> str:
    return f"level {level} cell {cell + 1}"


def read_figures(lines: Sequence[str], stop_codes: int, alternate_output: bool) -> Iterator[tuple[Label, Reading]]:
    """The page begins with the data tape as it was read. Its heading may say anything, so all of that is passed."""
    parts = "\n".join(lines).split("'", stop_codes)
    if len(parts) <= stop_codes:
        return
    level, in_table, turns = "", False, count()
    for line in parts[-1].split("\n"):
        fields = line.split("\t")[:-1]  # a number is complete when its tab has been typed
        if found := _MEANS.fullmatch(line):
            level, turns = found[1], count()
        elif line == _TABLE:
            in_table = True
        elif in_table:
            for quantity, field in zip(("df", "ss", "ms"), fields[1:], strict=False):
                yield (line_name(fields[0].strip()), quantity), _reading(field)
        elif level:
            quantities = ("mean", "ms") if alternate_output and level == "0" else ("mean",)
            for field in filter(None, fields):
                cell, turn = divmod(next(turns), len(quantities))
                yield (cell_name(level, cell), quantities[turn]), _reading(field)


def _reading(field: str) -> Reading:
    if not (found := _NUMBER.fullmatch(field)):
        return Reading(None, field.strip())
    printed = found[2].strip() + found[1]
    return Reading(float(printed), printed)
