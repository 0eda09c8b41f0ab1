"""Punch a data tape from each response of a table. Lamm counts levels from the inside: his level 0 is the residual."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from pathlib import PurePath

import numpy as np

from analysis.errors import DataError
from analysis.nested import nested_anova
from analysis.prose import without_accents
from analysis.tables.table import Cell, Table
from programs.framework.checks import Check
from programs.framework.coding import Coding, Limits, Whole, code, rescaled
from programs.framework.nesting import Nesting, line_names
from programs.framework.punching import PunchedInput
from programs.framework.table_figures import NestedFigures
from programs.lamm.crosscheck import LOW_WORD, WORD
from programs.lamm.data import (
    COUNT_SCALE,
    END_OF_GROUP,
    FOLLOW_ON,
    MAX_DIGITS,
    MAX_LINES,
    MEAN_LIMIT,
    OBSERVATION_SCALE,
    STORAGE,
)
from programs.lamm.output import cell_name, line_name
from simulators.lgp30.words import format_address
from simulators.media.source import Source
from simulators.options import Settings

PROGRAM = "Lamm's program"
SPARE_DIGITS = 3
LOG_POWER = 3  # with Transfer Control, the program analyses 1000 log10 x
NUMBERS_A_LINE = 10


def punch(table: Table, settings: Settings) -> Iterator[PunchedInput]:
    logarithms = settings["transfer_control"]
    for at, (name, response) in enumerate(table.responses.items(), 1):
        place = f"{table.name}, column {name!r}"
        cells = _Cells.of(Nesting.of(table.take(response.present)))
        cells.check_room(place)
        safe = cells.safely_ordered(place)
        given = safe.nesting.table
        if logarithms and (given.responses[name].scaled <= 0).any():
            row = int((given.responses[name].scaled <= 0).argmax())
            raise DataError(
                f"{given.where(row)}, column {name!r}: {given.responses[name].exact(row):f} has no logarithm; "
                "with --transfer-control every value must be positive"
            )
        limits = Limits(PROGRAM, MAX_DIGITS, SPARE_DIGITS, partial(_objection, safe))
        if logarithms:
            limits = Limits(PROGRAM, MAX_DIGITS, 0, partial(_objection_to_logarithms, safe), shift=False)
        coding = code(given, given.responses[name], limits, settings)
        notes = [*safe.notes(), f"The tape holds {coding.formula(name)}.", *coding.rounding_notes()]
        if safe is not cells:
            notes.append("The larger classes come first, so that the program's totals overwrite no unread value.")
        if missing := len(table) - len(given):
            notes.append(f"Rows with no value of {name}, which are not on the tape: {missing:,}.")
        number = f"-{at}" if len(table.responses) > 1 else ""
        file = f"{PurePath(table.name).stem}-tape{number}.txt"
        relabel = partial(_relabel, dict(safe.names()), coding, logarithms)
        figures = NestedFigures(table, name, coding.rounded_to, LOG_POWER if logarithms else None)
        tape = _tape(safe, coding)
        cell_at = partial(_cell_at, given, name, tape.split("\n")[:-1])
        yield PunchedInput(Source.of_text(file, tape), relabel, notes, [coding.key()], figures.figure, cell_at)


@dataclass(frozen=True, slots=True)
class _Cells:
    """The part of a nesting that the tape describes."""

    nesting: Nesting
    depths: range  # of Lamm's levels, from his level 0 to the one that has a single cell

    @classmethod
    def of(cls, nesting: Nesting) -> _Cells:
        """The program ends at a level with one cell, and goes wrong if every lowest cell has just one value."""
        lowest = max(1, nesting.replicated)
        top = max(depth for depth in range(lowest) if len(nesting.starts[depth]) == 1)
        return cls(nesting, range(lowest, top - 1, -1))

    def counts(self) -> list[Whole]:
        lowest, *others = self.depths
        return [self.nesting.sizes(lowest), *map(self.nesting.subclasses, others)]

    def check_room(self, place: str) -> None:
        if len(self.depths) > MAX_LINES:
            raise DataError(
                f"{place}: the limit of {PROGRAM} is {MAX_LINES} lines, which are {MAX_LINES - 1} levels and the "
                f"values within the last; this analysis would have {len(self.depths)}"
            )
        counts, values = self.counts(), len(self.nesting.table)
        needed = sum(map(len, counts)) + 1 + max(values, 2 * len(counts[1]))
        if needed > len(STORAGE):
            raise DataError(
                f"{place}: {values:,} values and the counts of their classes need {needed:,} words of the LGP-30's "
                f"drum, and the limit of {PROGRAM} is {len(STORAGE):,}"
            )

    def overwrites(self) -> bool:
        """Each cell of level 1 leaves two words where the first values were."""
        return bool((np.cumsum(self.nesting.sizes(self.depths[1]) - 2)[:-1] < 0).any())

    def safely_ordered(self, place: str) -> _Cells:
        """Order the classes so that the program overwrites no data.

        If any order is safe, it is that in which each class comes before those with fewer words to spare.
        """
        if not self.overwrites():
            return self
        nesting, rows = self.nesting, self.depths[1]
        spare = np.ones(len(nesting.table))
        spare[nesting.starts[rows]] -= 2
        keys = [np.arange(len(spare))]
        for members in map(nesting.members, range(rows, 0, -1)):
            keys += [members, -np.bincount(members, spare).astype(np.intp)[members]]
        ordered = replace(self, nesting=Nesting.as_sorted(nesting.table.take(np.lexsort(keys))))
        if ordered.overwrites():
            raise DataError(
                f"{place}: {len(nesting.starts[rows]):,} classes of {nesting.table.roles.levels[rows - 1]} have only "
                f"{len(spare):,} values. The limit of {PROGRAM} is two values for each on average, since it writes "
                "their totals over the data"
            )
        return ordered

    def lines(self) -> list[str]:
        """Name the lines of the analysis.

        The line of each of Lamm's levels is the variation within that level's cells.
        """
        names = line_names(self.nesting.table.roles.levels)
        return [names[depth] for depth in self.depths]

    def names(self) -> Iterator[tuple[str, str]]:
        """Each source of the page, and what the table calls it."""
        for level, (depth, line) in enumerate(zip(self.depths, self.lines(), strict=True)):
            yield line_name(level), line
            for cell, row in enumerate(self.nesting.starts[depth].tolist()):
                yield cell_name(level, cell), self.nesting.name(0 if depth == self.depths[-1] else depth, row)

    def notes(self) -> Iterator[str]:
        levels = ", ".join(f"{level} is {line}" for level, line in enumerate(self.lines()))
        yield f"Levels in the typed table: {levels}."
        if absent := [name for name in line_names(self.nesting.table.roles.levels) if name not in self.lines()]:
            yield f"Without degrees of freedom, and so left off the tape: {', '.join(absent)}."


def _objection(cells: _Cells, values: Whole) -> str:
    members = [cells.nesting.members(depth) for depth in cells.depths]
    anova = nested_anova(values, members[-2::-1])
    if np.abs(anova.classes[-1].mean).max() > MEAN_LIMIT - 1:
        return f"a class's mean would reach its limit of {MEAN_LIMIT:,} steps"
    for level, (line, ss) in enumerate(zip(cells.lines(), anova.ss[::-1].tolist(), strict=True)):
        limit = LOW_WORD if level else WORD
        if ss + len(values) >= limit:  # the cut quotients can add one for each cell
            return f"the sum of squares for {line} would be {ss:,.0f} squared steps, and its limit is {limit - 1:,}"
    return ""


def _objection_to_logarithms(cells: _Cells, values: Whole) -> str:
    if values.min() < 1:
        return "a value is rounded to zero, which has no logarithm"
    return _objection(cells, np.floor(10**LOG_POWER * np.log10(values)).astype(np.int64))


def _tape(cells: _Cells, coding: Coding) -> str:
    groups = [(COUNT_SCALE, counts.tolist()) for counts in cells.counts()]
    groups += [(COUNT_SCALE, [1]), (OBSERVATION_SCALE, coding.values.tolist())]
    locations = [format_address(STORAGE[0]), *[FOLLOW_ON] * (len(groups) - 1)]
    written = [_group(scale, location, numbers) for (scale, numbers), location in zip(groups, locations, strict=True)]
    return "\n".join([f"{_typeable(coding.response)}'{coding.formula('x')}'", *written]) + "'\n"


def _cell_at(table: Table, response: str, lines: Sequence[str], line: int, column: int) -> Cell | None:
    """The values are the tape's last group, whose first line begins with its identifying word."""
    within = line - 1 - (len(lines) - len(range(0, len(table), NUMBERS_A_LINE)))
    word = lines[line - 1].count("'", 0, column - 1) - (within == 0)
    row = within * NUMBERS_A_LINE + word
    return table.cell(row, response) if within >= 0 and word >= 0 and row < len(table) else None


def _group(scale: int, location: str, numbers: Sequence[int]) -> str:
    words = [f"{number}'" if number >= 0 else f"-{-number:0{MAX_DIGITS}}'" for number in numbers]
    lines = ("".join(words[at : at + NUMBERS_A_LINE]) for at in range(0, len(words), NUMBERS_A_LINE))
    return f"0+{scale}{location}'" + "\n".join(lines) + f"{END_OF_GROUP}'"


def _typeable(text: str) -> str:
    """Spell a text as nearly as the Flexowriter can."""
    bare = without_accents(text[:60])
    return re.sub(r"[^-A-Za-z0-9 ()%/.,:;+=*_$]", "?", bare)


def _relabel(names: dict[str, str], coding: Coding, logarithms: bool, check: Check) -> Check | None:
    if check.source not in names:
        return None
    if check.quantity == "mean":
        check = rescaled(check, LOG_POWER, Decimal(-coding.power)) if logarithms else coding.mean(check)
    elif check.quantity in ("ss", "ms"):
        check = rescaled(check, 2 * LOG_POWER) if logarithms else coding.square(check)
    return check._replace(variable=("log10 " if logarithms else "") + coding.response, source=names[check.source])
