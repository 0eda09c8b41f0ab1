"""From the cells of the columns that have roles to a table, whatever they were read from."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import filterfalse
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from analysis.errors import DataError
from analysis.prose import named_lines
from analysis.tables.cells import Cells
from analysis.tables.labels import doubtful_labels, factor_of, filled_down, look_alikes, no_labels
from analysis.tables.numbers import (
    MARKS,
    MISSING,
    decimal_mark,
    is_missing,
    is_number,
    may_be_grouped,
    response_of,
    rough_values,
)
from analysis.tables.roles import Reading, Roles
from analysis.tables.summaries import Figures, find_summaries
from analysis.tables.summary_words import is_total_or_mean
from analysis.tables.table import Factor, Table
from analysis.tables.wide import Wide

_SUMMARY = re.compile(r"(grand |overall )?(totals?|sums?|means?|averages?|summe|gesamt|mittelwert|moyenne):?", re.I)
# These are no labels of a class if the row lacks one of its other labels.
_STATISTIC = re.compile(
    r"(.+ |sub-?)(total|mean|average)|(s\.?[de]|se[dm]|c\.?v|lsd|std|st\.? ?dev|variance|median|min|max|count|n)\b.*",
    re.I,
)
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
    others: tuple[Cells, ...] = ()  # some of the columns that have no role
    wide: Wide | None = None  # how its responses are to be stacked as one
    passed_over: tuple[int, ...] = ()  # the lines of notes and totals that are left out already
    places: tuple[int, ...] = ()  # in the file, from 0, of `roles.columns`


def build(body: Body, reading: Reading) -> Table:
    if reading.decimal and reading.decimal not in MARKS:
        raise DataError(f"--decimal must be point or comma, not {reading.decimal!r}")
    worded = {name: _words(body.cells(name), reading) for name in body.roles.model_columns}
    labels = {name: body.cells(name) for name in body.roles.factors}
    labels |= {name: body.cells(name) for name, words in worded.items() if 2 * words.sum() > words.size}
    if reading.fill_down:
        labels = {name: filled_down(cells) for name, cells in labels.items()}
    summaries, doubts = _summaries(body, labels, reading)
    keep = _data_rows(body, labels, summaries, reading)
    keep[:1] &= not _begins_with_units(body, labels)
    # A few words among numbers make a column a factor only if they are not in the notes that are passed over.
    mixed = {name: words & keep for name, words in worded.items() if name not in labels and (words & keep).any()}
    # Labels recur. Among numbers that do not, a word is a slip, and is refused when they are read.
    mixed = {name: words for name, words in mixed.items() if 2 * len(set(body.cells(name).texts)) <= words.size}
    if mixed:
        labels |= {name: filled_down(body.cells(name)) if reading.fill_down else body.cells(name) for name in mixed}
        keep &= _data_rows(body, labels, summaries, reading)
    fillers = _fillers(body, labels, ~keep, reading)
    unlabelled = body.lines[fillers].tolist()
    passed_over = sorted([*body.passed_over, *body.lines[~keep & ~fillers].tolist()])
    places = {name: place + 1 for name, place in zip(body.roles.columns, body.places, strict=False)}
    stacked_from = None
    if body.wide:
        of_values = np.tile([places.get(name, 0) for name in body.roles.response], len(keep))
        body, labels, keep = _stacked(body, body.wide, labels, keep)
        stacked_from = of_values[keep]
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
        if body.unit == "line" and mark and not (reading.decimal or reading.as_is):
            doubts += _on_grouping(name, cells, mark)
        if not numbers[name].present.any():
            raise DataError(f"{body.name}: column {name!r} has no values")
    remarks = [*body.remarks, *(remark for factor in factors.values() for remark in look_alikes(factor))]
    remarks += [remark for factor in factors.values() for remark in _on_labels(factor, reading)]
    remarks += doubts
    remarks += [
        f"column {name!r} is taken as a factor, since it has {body.cells(name).text(int(words.argmax()))[:40]!r} "
        f"in {body.unit} {body.lines[words.argmax()]}"
        for name, words in mixed.items()
    ]
    if passed_over:
        remarks.append(f"{named_lines(body.unit, passed_over, 30)} passed over as notes or totals")
    if unlabelled:
        remarks.append(f"{named_lines(body.unit, unlabelled, 30)} passed over for having no label and no value")
    responses = {name: numbers.pop(name) for name in body.roles.response}
    return Table(
        body.name, body.roles, factors, responses, lines, body.unit, tuple(remarks), numbers, places, stacked_from
    )


def _summaries(body: Body, labels: Mapping[str, Cells], reading: Reading) -> tuple[NDArray[np.bool_], list[str]]:
    """Find the rows that are subtotals or statistics, and remark on those that are in doubt."""
    if reading.as_is or not body.roles.response or not body.lines.size:
        return np.zeros(len(body.lines), bool), []

    def figures() -> Figures:
        cells = body.cells(body.roles.response[0])
        mark = MARKS.get(reading.decimal) or decimal_mark(cells.texts, body.usual_mark) or body.usual_mark
        return Figures(*rough_values(cells, mark, reading.missing))

    found = find_summaries(len(body.lines), list(labels.values()), body.others, figures)
    for row in found.contradictory[:1].tolist():
        texts = ", ".join(filter(None, (cells.text(row) for cells in (*labels.values(), *body.others[:2]))))
        raise DataError(
            f"{body.name}, {body.unit} {body.lines[row]}: {texts[:80]!r} reads as a total or a mean, but its value "
            f"in column {body.roles.response[0]!r} does not agree with the rows; remove such rows, "
            "or give --as-is if they are data"
        )
    return found.summaries, [
        f"{named_lines(body.unit, body.lines[rows].tolist())}: taken as data, but may hold summaries of other rows; "
        "if so, remove them"
        for rows in found.doubtful
    ]


def _stacked(
    body: Body, wide: Wide, labels: Mapping[str, Cells], keep: NDArray[np.bool_]
) -> tuple[Body, dict[str, Cells], NDArray[np.bool_]]:
    """Make a row of each cell of a wide table. An empty cell is no observation, since columns may differ in length."""
    count = len(wide.headings)
    columns = [body.cells(name) for name in body.roles.response]
    starts = np.cumsum([0, *(len(cells.texts) for cells in columns)])
    codes = np.column_stack([cells.codes + start for cells, start in zip(columns, starts, strict=False)])
    values = Cells(codes.ravel(), [text for cells in columns for text in cells.texts])
    stacked = {name: Cells(cells.codes.repeat(count), cells.texts) for name, cells in labels.items()}
    if wide.factor:
        stacked[wide.factor] = Cells(np.tile(np.arange(count), len(keep)), list(wide.headings))

    def cells_of(name: str) -> Cells:
        if name in wide.roles.response:
            return values
        cells = body.cells(name)
        return Cells(cells.codes.repeat(count), cells.texts)

    long = body._replace(roles=wide.roles, cells=cells_of, lines=body.lines.repeat(count))
    in_order = {name: stacked[name] for name in wide.roles.columns if name in stacked}
    return long, in_order, keep.repeat(count) & ~values.among(frozenset({""}))


def _on_labels(factor: Factor, reading: Reading) -> Iterator[str]:
    lead = f"column {factor.name!r} has the label"
    for label in filterfalse(str.isdigit, factor.labels):
        if is_total_or_mean(label):
            yield f"{lead} {label!r}, which is taken as a class; if those rows are summaries, remove them"
    for label in () if reading.as_is else doubtful_labels(factor):
        yield f"{lead} {label!r}, which is taken as a class; if it marks a missing label, correct or remove those rows"


def _on_grouping(name: str, cells: Cells, mark: str) -> Iterator[str]:
    if text := may_be_grouped(cells.texts, mark):
        yield (
            f"column {name!r} has {text} beside whole numbers under 1000, and {mark!r} is taken as the decimal mark; "
            f"if it parts thousands, give --decimal {'comma' if mark == '.' else 'point'}"
        )


def _words(cells: Cells, reading: Reading) -> NDArray[np.bool_]:
    """Say for each row whether it holds neither a number nor the mark of a missing one. "None" is a treatment."""
    marks = (MISSING - {"none"}) | {mark.casefold() for mark in reading.missing}
    return cells.among(frozenset(text for text in cells.texts if text.casefold() not in marks and not is_number(text)))


def _data_rows(
    body: Body, labels: Mapping[str, Cells], summaries: NDArray[np.bool_], reading: Reading
) -> NDArray[np.bool_]:
    """A row that lacks a label is a note if it has no number either. One that has a number is never dropped unasked."""
    lacking = np.zeros(len(body.lines), dtype=bool)
    absent = {name: no_labels(cells, reading.as_is) for name, cells in labels.items()}
    for name, cells in labels.items():
        lacking |= cells.among(absent[name])
    if not lacking.any():
        return ~summaries
    numbered = np.zeros_like(lacking)
    for name in body.roles.response:
        cells = body.cells(name).take(lacking)
        numbers = frozenset(text for text in cells.texts if not is_missing(text) and is_number(text))
        numbered[lacking] |= cells.among(numbers)
    for name, cells in labels.items():  # a row whose formulas have all failed is no note
        numbered |= cells.among(frozenset(text for text in absent[name] if text.endswith(("!", "?"))))
    numbered &= ~summaries
    in_use = {text for cells in labels.values() for text in cells.take(~lacking).texts} if numbered.any() else set()
    for row in np.flatnonzero(numbered).tolist():
        texts = {name: cells.text(row) for name, cells in labels.items()}
        if not (
            is_summary(texts.values())
            or any(map(_STATISTIC.fullmatch, set(texts.values()).difference(in_use, *absent.values())))
        ):
            name = next(name for name, text in texts.items() if text in absent[name])
            found, fix = f"{texts[name]!r} marks a missing label", "give it another, or remove the row"
            if texts[name].startswith(("#", "Err:")):
                found = f"{texts[name]!r} is a spreadsheet's error, and marks a missing label"
            elif not texts[name]:
                found, fix = (
                    "the label is empty",
                    "fill it in, remove the row, or repeat the one above with --fill-down",
                )
            raise DataError(f"{body.name}, {body.unit} {body.lines[row]}, column {name!r}: {found}; {fix}")
    return ~(lacking | summaries)


def _fillers(
    body: Body, labels: Mapping[str, Cells], dropped: NDArray[np.bool_], reading: Reading
) -> NDArray[np.bool_]:
    """Find the dropped rows that have nothing in any column with a role, as a field's filler plots have."""
    fillers = dropped.copy()
    if dropped.any():
        for cells in labels.values():
            fillers &= cells.among(no_labels(cells, reading.as_is))
        for cells in map(body.cells, body.roles.response):
            fillers &= cells.among(frozenset(filter(is_missing, cells.take(dropped).texts)))
    return fillers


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
