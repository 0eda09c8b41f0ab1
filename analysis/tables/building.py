"""From the cells of the columns that have roles to a table, whatever they were read from."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from analysis.errors import DataError
from analysis.tables.cells import Cells
from analysis.tables.labels import NO_LABEL, factor_of, filled_down, look_alikes
from analysis.tables.numbers import MARKS, MISSING, decimal_mark, is_missing, is_number, response_of
from analysis.tables.roles import Reading, Roles
from analysis.tables.table import Table

_SUMMARY = re.compile(r"(grand |overall )?(totals?|sums?|means?|averages?|summe|gesamt|mittelwert|moyenne):?", re.I)
# These are no labels of a class if the row lacks one of its other labels.
_STATISTIC = re.compile(
    r"(.+ |sub-?)(total|mean|average)|(s\.?[de]|se[dm]|c\.?v|lsd|std|st\.? ?dev|variance|median|min|max|count|n)\b.*",
    re.I,
)
_TOTAL_LABELS = frozenset({"total", "totals", "subtotal", "sub-total", "grand total", "sum", "mean", "means"})
_UNIT = re.compile(r"(?:[^0-9]|(?<=[^\W\d])\^?-?[0-9])*")  # kg/ha, (%), m2 or t ha-1


class Body(NamedTuple):
    """The rows below the header."""

    name: str
    roles: Roles
    cells: Callable[[str], Cells]  # made on demand, so that only one large column is spelt out at a time
    lines: NDArray[np.intp]
    unit: str
    usual_mark: str = "."  # the decimal mark that goes with the delimiter
    remarks: tuple[str, ...] = ()


def build(body: Body, reading: Reading) -> Table:
    if reading.decimal and reading.decimal not in MARKS:
        raise DataError(f"--decimal must be point or comma, not {reading.decimal!r}")
    worded = {name: _words(body.cells(name), reading) for name in body.roles.model_columns}
    labels = {name: body.cells(name) for name in body.roles.factors}
    labels |= {name: body.cells(name) for name, words in worded.items() if 2 * words.sum() > words.size}
    if reading.fill_down:
        labels = {name: filled_down(cells) for name, cells in labels.items()}
    keep = _data_rows(body, labels)
    keep[:1] &= not _begins_with_units(body, labels)
    # A few words among numbers make a column a factor only if they are not in the notes that are passed over.
    mixed = {name: words & keep for name, words in worded.items() if name not in labels and (words & keep).any()}
    if mixed:
        labels |= {name: filled_down(body.cells(name)) if reading.fill_down else body.cells(name) for name in mixed}
        keep &= _data_rows(body, labels)
    lines = body.lines[keep]
    if not lines.size:
        raise DataError(f"{body.name}: there are no rows of data")
    factors = {name: factor_of(name, labels.pop(name).take(keep)) for name in list(labels)}

    def where(row: int) -> str:
        return f"{body.name}, {body.unit} {lines[row]}"

    numbers = {}
    for name in (*body.roles.response, *(name for name in worded if name not in factors)):
        cells = body.cells(name).take(keep)
        mark = MARKS.get(reading.decimal) or decimal_mark(cells.texts, body.usual_mark)
        # A column that leaves the mark in doubt follows the others.
        mark = mark or decimal_mark([text for each in body.roles.response for text in body.cells(each).texts], "")
        numbers[name] = response_of(name, cells, mark, reading.missing, where)
        if not numbers[name].present.any():
            raise DataError(f"{body.name}: column {name!r} has no values")
    remarks = [*body.remarks, *(remark for factor in factors.values() for remark in look_alikes(factor))]
    remarks += [
        f"column {name!r} has the label {label!r}, which is taken as a class; if those rows are summaries, remove them"
        for name, factor in factors.items()
        for label in factor.labels
        if label.lower() in _TOTAL_LABELS
    ]
    remarks += [
        f"column {name!r} is taken as a factor, since it has {body.cells(name).text(int(words.argmax()))[:40]!r} "
        f"in {body.unit} {body.lines[words.argmax()]}"
        for name, words in mixed.items()
    ]
    if not keep.all():
        remarks.append(f"{spans(body.unit, body.lines[~keep].tolist())} passed over as notes or totals")
    responses = {name: numbers.pop(name) for name in body.roles.response}
    return Table(body.name, body.roles, factors, responses, lines, body.unit, tuple(remarks), numbers)


def _words(cells: Cells, reading: Reading) -> NDArray[np.bool_]:
    """Say for each row whether it holds neither a number nor the mark of a missing one. "None" is a treatment."""
    marks = (MISSING - {"none"}) | {mark.casefold() for mark in reading.missing}
    return cells.among(frozenset(text for text in cells.texts if text.casefold() not in marks and not is_number(text)))


def spans(unit: str, lines: Iterable[int]) -> str:
    """Name some lines for a message, such as "lines 3, 4, 9 and 2 more"."""
    numbers = list(map(str, lines))
    more = f" and {len(numbers) - 5:,} more" if len(numbers) > 5 else ""
    return f"{unit}{'s' if len(numbers) > 1 else ''} {', '.join(numbers[:5])}{more}"


def _data_rows(body: Body, labels: Mapping[str, Cells]) -> NDArray[np.bool_]:
    """A row that lacks a label is a note if it has no number either. One that has a number is never dropped unasked."""
    lacking = np.zeros(len(body.lines), dtype=bool)
    for cells in labels.values():
        lacking |= cells.among(NO_LABEL)
    if not lacking.any():
        return ~lacking
    numbered = np.zeros_like(lacking)
    for name in body.roles.response:
        cells = body.cells(name).take(lacking)
        numbers = frozenset(text for text in cells.texts if not is_missing(text) and is_number(text))
        numbered[lacking] |= cells.among(numbers)
    in_use = {text for cells in labels.values() for text in cells.take(~lacking).texts} if numbered.any() else set()
    for row in np.flatnonzero(numbered).tolist():
        texts = {name: cells.text(row) for name, cells in labels.items()}
        if not (is_summary(texts.values()) or any(map(_STATISTIC.fullmatch, set(texts.values()) - in_use))):
            name = next(name for name, text in texts.items() if text in NO_LABEL)
            found, fix = f"{texts[name]!r} marks a missing label", "give it another, or remove the row"
            if not texts[name]:
                found, fix = (
                    "the label is empty",
                    "fill it in, remove the row, or repeat the one above with --fill-down",
                )
            raise DataError(f"{body.name}, {body.unit} {body.lines[row]}, column {name!r}: {found}; {fix}")
    return ~lacking


def _begins_with_units(body: Body, labels: Mapping[str, Cells]) -> bool:
    """Whether the first row goes on with the header: its labels are in no other row, and it has units for values."""
    if len(body.lines) < 2 or not labels or any((cells.codes[1:] == cells.codes[0]).any() for cells in labels.values()):
        return False
    texts = [cells.text(0) for cells in labels.values()]
    values = [body.cells(name).text(0) for name in body.roles.response]
    if not all(map(_UNIT.fullmatch, (*texts, *values))):
        return False
    return not all(map(is_missing, values)) or not any(map(str.isalnum, "".join(texts)))


def is_summary(texts: Iterable[str]) -> bool:
    """Whether a row calls itself a total or a mean."""
    return any(_SUMMARY.fullmatch(text.strip()) for text in texts)
