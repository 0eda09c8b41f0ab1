"""Read a table of analysis of variance as someone typed it in: CSV, a workbook or aligned text.

Each way of cutting the file up is tried with each decimal mark, and the reading that makes most sense is kept. Only the
file is consulted, never the data, so that the choice cannot favour agreement with them.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from analysis.errors import DataError
from analysis.printed.figures import QUANTITIES, Printed, PrintedFigure, is_blank, printed_value
from analysis.printed.headings import quantity_of
from analysis.printed.layouts import Layout, Row, grid_layout, text_layouts
from analysis.prose import listed
from analysis.tables.cells import text_of
from analysis.tables.decoding import decode
from analysis.tables.numbers import MARKS
from analysis.tables.reading import WORKBOOK_MARKS

MOST_LINES = 500
WIDEST = 500  # characters in a line, or cells in a row

_FOOTNOTE = re.compile(
    r"^\W*[*\u2020\u2021]|=|%|significan|^(?:n\.?s\b|notes?\b|signif|source:|table\b|c\.? ?v\b|l\.?s\.?d|"
    r"s\.? ?e\.?[dm]?\b|c\.?d\b|coef|r.?squared?|standard error|(?:grand|general) mean)",
    re.IGNORECASE,
)
_UNIT = re.compile(r"\( ?% ?\)")  # as in "Moisture (%)", which is no sign of a footnote


@dataclass
class PrintedTable:
    """The figures of a file, and what was passed over in reading it."""

    mark: str  # the decimal mark
    figures: list[PrintedFigure] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)  # each begins with its line
    sense: float = 0  # how well the figures hang together


def read_printed(name: str, data: bytes, sheet: str = "", decimal: str = "") -> PrintedTable:
    unit = "line"
    remarks: tuple[str, ...] = ()
    if data.startswith(WORKBOOK_MARKS):
        unit, layouts = "row", _sheet_layouts(name, data, sheet)
    elif sheet:
        raise DataError(f"{name}: a text file has no sheets; leave out --published-sheet")
    else:
        text, remarks = decode(name, data, "", ())
        lines = [line.rstrip() for line in text.rstrip().split("\n")]
        _check_size(name, len(lines), max(map(len, lines)))
        layouts = list(text_layouts("\n".join(lines)))
    if not layouts:
        raise DataError(f"{name}: no header can be found; head the columns Source, and any of d.f., SS, MS and F")
    readings = [_read(layout, mark, unit) for layout in layouts for mark in decimal_marks(decimal, layout.marks)]
    best = max(readings, key=lambda each: each.sense)
    if best.faults:
        raise DataError(f"{name}, {best.faults[0]}")
    if not best.figures:
        raise DataError(f"{name}: there are no figures below the header")
    rival = next((each for each in readings if each.sense == best.sense and each.mark != best.mark), None)
    if rival and any(printed_value(each.text, ".") != printed_value(each.text, ",") for each in best.figures):
        word = "point" if best.mark == "." else "comma"
        best.notes.append(f"the decimal mark is in doubt, and is taken to be a {word}; --published-decimal settles it")
    best.notes = [f"{name}: {note}" for note in (*remarks, *best.notes)]
    return best


def decimal_marks(decimal: str, usual: str) -> str:
    """The mark that the user has named, or else the `usual` ones."""
    if decimal and decimal not in MARKS:
        raise DataError(f"--published-decimal must be point or comma, not {decimal!r}")
    return MARKS.get(decimal, usual)


def _check_size(name: str, lines: int, width: int) -> None:
    if lines > MOST_LINES:
        raise DataError(f"{name}: has {lines:,} lines, and the limit for a printed table is {MOST_LINES}")
    if width > WIDEST:
        raise DataError(f"{name}: a line is {width:,} wide, and the limit for a printed table is {WIDEST}")


def _sheet_layouts(name: str, data: bytes, sheet: str) -> list[Layout]:
    from analysis.tables.workbook import Workbook

    book = Workbook(name, data)
    found = {}
    for title in [book.named(sheet)] if sheet else book.visible:
        cells = book.read(title).rows
        rows = [(at, list(map(_cell_text, row))) for at, row in enumerate(cells, 1)]
        rows = [(at, row) for at, row in rows if any(row)]
        if layout := grid_layout([(at, row[:WIDEST]) for at, row in rows[: MOST_LINES + 1]]):
            found[title] = layout, len(rows), max(len(row) for _, row in rows)
    # A sheet of data may well have one column headed P or F.
    likely = [title for title, (layout, *_) in found.items() if len(set(map(quantity_of, layout.headings)) - {""}) > 1]
    if len(titles := likely or list(found)) > 1:
        raise DataError(f"{name}: several sheets have such a table ({listed(titles)}); give --published-sheet")
    for title in titles:
        _check_size(name, *found[title][1:])
    return [found[title][0] for title in titles]


def _cell_text(cell: object) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else text_of(cell)


def _read(layout: Layout, mark: str, unit: str) -> PrintedTable:
    table = PrintedTable(mark)
    places: dict[str, int] = {}
    for at, heading in enumerate(layout.headings):
        places.setdefault(quantity_of(heading), at)
    places.pop("", None)
    passed = list(layout.above)
    closed = False  # by the total, after which footnotes are to be expected
    taken: list[Row] = []
    for row in layout.rows:
        texts = {quantity: row.cells[at] for quantity, at in places.items() if not is_blank(row.cells[at])}
        values = {quantity: value for quantity, text in texts.items() if (value := _value(quantity, text, mark))}
        faults = list(_faults(row, len(layout.headings), texts, values))
        if faults:
            footnote = closed or bool(_FOOTNOTE.search(_UNIT.sub("", row.text)))
        else:  # "CD" and "NS" can be interactions too
            footnote = bool(_FOOTNOTE.search(row.source)) and (closed or len(values) < 2)
        if footnote or not any(re.search("[0-9#]", text) for text in texts.values()) or not (values or row.source):
            passed.append(row)
            continue
        table.faults += [f"{unit} {row.line}: {fault}" for fault in faults]
        table.figures += [PrintedFigure(row.source, each, texts[each], None, row.line) for each in values]
        table.sense += _sense(row, values) - 2 * len(faults)
        closed |= bool(taken and re.match(r"(?:corrected |grand )?total\W*$", row.source, re.IGNORECASE))
        taken.append(row)
    table.notes = [
        f"{unit} {row.line} passed over: {row.text[:60]}" for row in passed if re.search(r"[^\W_]", row.text)
    ]
    for at, heading in enumerate(layout.headings):
        if at not in places.values() and any(not is_blank(row.cells[at]) for row in taken):
            table.notes.append(f"the column headed {heading!r} is passed over")
            table.sense -= 0 if heading else 1
    return table


def _value(quantity: str, text: str, mark: str) -> Printed | None:
    # A tab parts two words of aligned text that fell under one heading.
    value = None if re.search("\t[0-9]", text) else printed_value(text, mark)
    return None if value and quantity == "df" and (value.value % 1 or value.relation) else value


def _faults(row: Row, width: int, texts: dict[str, str], values: dict[str, Printed]) -> Iterator[str]:
    for quantity, text in texts.items():
        if quantity not in values:
            wanted = "a whole number" if quantity == "df" else "a number"
            shown = " ".join(text.split())[:40]
            yield f"the {QUANTITIES[quantity]} of {row.source!r} is {shown!r}, which is not {wanted}"
    if any(re.search("[0-9]", cell) for cell in row.cells[width:]):
        yield "there are more figures than headings; in a CSV file, a figure with a comma needs quotes"
    if not row.source:
        yield "the figures have no source"


def _sense(row: Row, values: dict[str, Printed]) -> float:
    """Score a line: it should have figures, none of them left in its source, and a mean square that fits the others."""
    sense = 1.0 if values else 0.0
    if re.search(r"\s[0-9][0-9.,]+(?:\s|$)|[,;]\s*[0-9]", row.source):
        sense -= 1.5
    if "df" in values and "ss" in values and "ms" in values:
        df, ss, ms = values["df"], values["ss"], values["ms"]
        sense += 0.5 if abs(ms.value * df.value - ss.value) <= ms.unit * df.value + ss.unit else -0.5
    return sense
