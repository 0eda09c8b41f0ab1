"""Punch a data deck from a table: the levels become stages A to D, and the responses variables 10 down to 1."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import PurePath

import numpy as np

from analysis.errors import DataError
from analysis.tables.table import Cell, Response, Table
from programs.framework.checks import Check
from programs.framework.coding import Coding, Limits, Whole, code
from programs.framework.nesting import TOTAL, Nesting, line_names
from programs.framework.punching import PunchedInput
from programs.framework.table_figures import NestedFigures
from programs.hiaov.crosscheck import SOURCES
from programs.hiaov.data import MAX_TOTAL
from programs.hiaov.dump import MAX_VALUES, SQUARE_LIMIT
from simulators.media.source import Source
from simulators.options import Settings

STAGES = 4  # A to D; E numbers the values of a D class
VARIABLES = 10
DIGITS = 5
SPARE_DIGITS = 2
MAX_LABEL = 9_999
MAX_CLASS_TOTAL = math.isqrt(SQUARE_LIMIT)
TRAILER = " ".join(["0" * 10] * 8)

_WITHIN = "within D "


def punch(table: Table, settings: Settings) -> PunchedInput:
    if settings["restart"]:
        raise DataError("--restart goes on with a deck's remaining cards, and cannot be given with a table")
    if len(table.responses) > VARIABLES:
        raise DataError(f"{table.name}: HI-AOV's limit is {VARIABLES} variables, not {len(table.responses)}")
    given = np.logical_or.reduce([response.present for response in table.responses.values()])
    nesting = Nesting.of(table.take(given))
    labels = _labels(nesting)
    codings = [_coded(nesting, response, settings) for response in nesting.table.responses.values()]
    key = _Key(nesting, labels, {str(VARIABLES - at): coding for at, coding in enumerate(codings)})
    comments = [f"# {' '.join(filter(str.isprintable, note.split()))}" for note in key.notes()]
    rows, cards = zip(*_cards(nesting.table, labels, codings), strict=True)
    text = "\n".join([*comments, *cards, TRAILER, ""])
    notes = [*key.notes(), *(note for coding in codings for note in coding.rounding_notes())]
    if not given.all():
        notes.append(f"Rows with no value, which have no card: {np.count_nonzero(~given):,}.")
    described = [coding.key() | {"variable": number} for number, coding in key.codings.items()]
    deck = Source.of_text(f"{PurePath(table.name).stem}-deck.txt", text)
    figures = {coding.response: NestedFigures(table, coding.response, coding.rounded_to) for coding in codings}
    cell_at = partial(_cell_at, nesting.table, rows, len(comments))
    return PunchedInput(
        deck, key.relabel, notes, described, lambda check: figures[check.variable].figure(check), cell_at
    )


def _cell_at(table: Table, rows: Sequence[int], comments: int, line: int, column: int) -> Cell | None:
    """Columns 1 to 20 number a row's classes, and those from 31 on hold its values."""
    if not 0 <= (card := line - 1 - comments) < len(rows):
        return None
    if column <= 20:
        levels = table.roles.levels[(column - 1) // 4 :]
        return table.cell(rows[card], levels[0]) if levels else None
    names = list(table.responses)[(column - 31) // DIGITS :] if column > 30 else []
    if not names or math.isnan(table.responses[names[0]].centred[rows[card]]):
        return None
    return table.cell(rows[card], names[0])


def _labels(nesting: Nesting) -> Whole:
    """Columns 1 to 20 of each row's card. Classes are numbered from 1 within the class that holds them."""
    table, levels = nesting.table, nesting.table.roles.levels
    if nesting.replicated > STAGES:
        raise DataError(
            f"{table.name}: HI-AOV's limit is {STAGES + 1} stages, which are {STAGES} levels and the values within "
            f"the last; --levels names {len(levels)}"
        )
    labels = np.ones((len(table), STAGES + 1), np.int64)
    depth = min(STAGES, len(levels))
    for outer in range(depth):
        inner = nesting.members(outer + 1)
        labels[:, outer] += inner - inner[nesting.starts[outer]][nesting.members(outer)]
        if (most := labels[:, outer].max()) > MAX_LABEL:
            place = f" within {nesting.name(outer, int(labels[:, outer].argmax()))}" if outer else ""
            raise DataError(
                f"{table.name}, column {levels[outer]!r}: {most:,} classes{place} are past HI-AOV's limit of "
                f"{MAX_LABEL:,}, since a class's number has four columns"
            )
    # The program asks only that the cards do not descend, so the last number can serve for any further values.
    places = np.arange(len(table)) - nesting.starts[depth][nesting.members(depth)]
    labels[:, STAGES] = np.minimum(places + 1, MAX_LABEL)
    return labels


def _coded(nesting: Nesting, response: Response, settings: Settings) -> Coding:
    table = nesting.table
    if (count := np.count_nonzero(response.present)) > MAX_VALUES:
        raise DataError(
            f"{table.name}, column {response.name!r}: {count:,} values are past HI-AOV's limit of {MAX_VALUES:,}"
        )
    classes = [nesting.members(depth)[response.present] for depth in range(len(nesting.starts))]
    return code(table, response, Limits("HI-AOV", DIGITS, SPARE_DIGITS, partial(_objection, classes)), settings)


def _objection(classes: Sequence[Whole], values: Whole) -> str:
    if np.abs(values).sum() > MAX_TOTAL:
        return f"their sizes would add up to more than its limit of {MAX_TOTAL:,}"
    if any(np.abs(np.bincount(members, values)).max() > MAX_CLASS_TOTAL for members in classes):
        return f"a class's total would pass its limit of {MAX_CLASS_TOTAL:,}, above which the square overflows"
    return ""


def _cards(table: Table, labels: Whole, codings: Sequence[Coding]) -> Iterator[tuple[int, str]]:
    """Write the data cards, in the word form, each after the number of its row.

    Two variables share a word's sign, so where theirs differ the second has a card of its own.
    """
    values = np.zeros((len(table), VARIABLES), np.int64)
    present = np.zeros(values.shape, bool)
    for at, (response, coding) in enumerate(zip(table.responses.values(), codings, strict=True)):
        present[:, at] = response.present
        values[response.present, at] = coding.values
    apart = np.zeros_like(present)
    apart[:, 1::2] = values[:, ::2] * values[:, 1::2] < 0
    shown = np.stack([present & ~apart, apart], axis=1)  # by row, then card, then variable
    rows, cards = np.nonzero(shown.any(axis=2))
    shown = shown[rows, cards]
    values = values[rows] * shown
    controls = shown @ 10 ** np.arange(VARIABLES - 1, -1, -1)
    sizes = np.abs(values[:, ::2]) * 10**DIGITS + np.abs(values[:, 1::2])
    signs = np.where(values[:, ::2] + values[:, 1::2] < 0, "-", "")
    for row, label, control, size, sign in zip(rows.tolist(), labels[rows], controls, sizes, signs, strict=True):
        digits = "{:04}{:04}{:04}{:04}{:04}".format(*label.tolist())
        words = " ".join(map("{:010}{}".format, size.tolist(), sign.tolist()))
        yield row, f"{digits[:10]} {digits[10:]} {control:010} {words}"


@dataclass(frozen=True)
class _Key:
    """The map from the program's stages and variables to the table's columns."""

    nesting: Nesting
    labels: Whole
    codings: dict[str, Coding]  # by variable

    @cached_property
    def lines(self) -> dict[str, str]:
        """A stage that is not needed has no name. A fifth level, which only numbers the values, is stage E."""
        *levels, residual = line_names(self.nesting.table.roles.levels)
        return dict(zip(SOURCES, levels[: STAGES + 1], strict=False)) | ({} if levels[STAGES:] else {"E": residual})

    @cached_property
    def d_classes(self) -> dict[str, str]:
        depth = min(STAGES, len(self.nesting.starts) - 1)
        return {
            _WITHIN + ".".join(map(str, self.labels[row, :STAGES].tolist())): f"within {self.nesting.name(depth, row)}"
            for row in self.nesting.starts[depth].tolist()
        }

    def notes(self) -> list[str]:
        stages = ", ".join(f"{stage} is {name}" for stage, name in self.lines.items())
        return [
            f"Stages on the cards: {stages}. Classes are numbered from 1 in the order of their labels.",
            *(f"Variable {number} is {coding.formula(coding.response)}." for number, coding in self.codings.items()),
        ]

    def relabel(self, check: Check) -> Check | None:
        coding = self.codings.get(check.variable)
        source = (self.d_classes if check.source.startswith(_WITHIN) else self.lines | {"total": TOTAL}).get(
            check.source
        )
        quantity = check.quantity
        if not (coding and source):
            return None
        if found := re.fullmatch("coefficient ([A-D])", quantity):
            if found[1] not in self.lines:
                return None
            quantity = f"coefficient {self.lines[found[1]]}"
        elif quantity == "mean":
            check = coding.mean(check)
        elif quantity in ("ss", "ms", "raw ss"):
            check = coding.square(check)
            if quantity == "raw ss" and coding.origin:
                quantity = "ss about origin"
        return check._replace(variable=coding.response, source=source, quantity=quantity)
