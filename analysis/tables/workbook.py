"""Spreadsheets: xlsx, and whatever else calamine reads (xls, xlsb, ods)."""

from __future__ import annotations

import io
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple
from xml.etree.ElementTree import ParseError

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from analysis.errors import DataError
from analysis.prose import listed
from analysis.tables.building import Body
from analysis.tables.cells import has_comma, text_of, without_mark
from analysis.tables.grid import ROWS_AT_A_TIME, Gatherer, Piece
from analysis.tables.headers import HEADER_WITHIN, Layout, Row, find_header, layout_of, sought
from analysis.tables.numbers import MARKS, UNSAVED
from analysis.tables.roles import Reading, Roles, folded
from analysis.tables.sheet_parts import Omissions, Span, cell_name, far_corner, omissions

MAX_UNPACKED = 2**30
MAX_CELLS = 50_000_000  # in the rectangle that a sheet's filled cells span, the empty ones among them too

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")  # the stream that holds an xlsx with a password
_FAULTS = (CalamineError, ParseError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError)


class Sheet(NamedTuple):
    """A sheet's cells from A1. An error is its text, such as #REF!, and a formula with no result is the formula."""

    rows: list[list[Any]]
    merged: list[Span]
    failed: dict[tuple[int, int], str]  # those errors and formulas, by row and column


class Workbook:
    """A workbook, whose faults and limits all raise `DataError`."""

    def __init__(self, name: str, data: bytes) -> None:
        self.name, self.data = name, data
        with self._faults():
            if data.startswith(b"PK"):
                with zipfile.ZipFile(io.BytesIO(data)) as archive:
                    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
                        raise DataError(f"{name}: unpacks to more than the limit of {MAX_UNPACKED // 2**30} GiB")
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self.sheets = self._book.sheet_names
        self.visible = [
            sheet.name
            for sheet in self._book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        ]

    def named(self, wanted: str) -> str:
        """Find the sheet that the user means by a name or a number."""
        numbered = {str(number): sheet for number, sheet in enumerate(self.sheets, 1)}
        known = numbered | {folded(sheet): sheet for sheet in self.sheets}
        if wanted not in self.sheets and folded(wanted) not in known:
            raise DataError(f"{self.name}: no sheet {wanted!r}; the sheets are: {listed(self.sheets)}")
        return wanted if wanted in self.sheets else known[folded(wanted)]

    def read(self, sheet: str, as_is: bool = False) -> Sheet:
        """Read a sheet. With `as_is`, a saved result is believed, and only an xlsx table's own errors are sought."""
        with self._faults():
            cells = self._load(sheet)
            rows: list[list[Any]] = cells.to_python(skip_empty_area=False)
            unexamined = as_is and not self.data.startswith(b"PK")
            failed, merged = Omissions({}, []) if unexamined else omissions(self.data, sheet)
        if as_is and b"xl/workbook.xml" not in self.data:
            failed = {}
        elif as_is:
            empty = {(row, column) for row, column in failed if row < len(rows) and rows[row][column:][:1] == [""]}
            failed = {place: text for place, text in failed.items() if place in empty}
        if failed:  # they may be all that the last rows or columns hold
            height = max(len(rows), 1 + max(row for row, _ in failed))
            width = max(len(rows[0]) if rows else 0, 1 + max(column for _, column in failed))
            self._check_size(sheet, height, width)
            rows += [[] for _ in range(height - len(rows))]
            for each in rows:
                each += [""] * (width - len(each))
        for (row, column), text in failed.items():
            rows[row][column] = text
        return Sheet(rows, cells.merged_cell_ranges or merged, failed)

    def top(self, sheet: str) -> list[Row]:
        with self._faults():
            return _texts(self._load(sheet).to_python(nrows=HEADER_WITHIN))

    def _load(self, sheet: str) -> CalamineSheet:
        """calamine sets out a sheet's whole rectangle, so its size is looked at first."""
        self._check_size(sheet, *far_corner(self.data, sheet, MAX_CELLS) or (0, 0))
        cells = self._book.get_sheet_by_name(sheet)
        if cells.end:
            self._check_size(sheet, cells.end[0] + 1, cells.end[1] + 1)
        return cells

    def _check_size(self, sheet: str, rows: int, columns: int) -> None:
        if rows * columns > MAX_CELLS:
            raise DataError(
                f"{self.name}: sheet {sheet!r} reaches to cell {cell_name(rows - 1, columns - 1)}, which is past the "
                f"limit of {MAX_CELLS:,} cells; delete what lies far from the table, or save the table as CSV"
            )

    @contextmanager
    def _faults(self) -> Iterator[None]:
        try:
            yield
        except DataError:
            raise
        except _FAULTS as error:
            if isinstance(error, PasswordError) or _ENCRYPTED in self.data:
                raise DataError(f"{self.name}: the workbook has a password; save a copy without one") from None
            raise DataError(
                f"{self.name}: cannot be read as a workbook ({error}); save it again as xlsx or CSV"
            ) from None


def read_workbook(name: str, data: bytes, roles: Roles, reading: Reading) -> Body:
    book = Workbook(name, data)
    wanted = sought(roles, reading)
    chosen = book.named(reading.sheet) if reading.sheet else _likeliest_sheet(book, wanted)
    rows, merged, failed = book.read(chosen, reading.as_is)
    if len(book.sheets) > 1:
        name = f"{name}, sheet {chosen!r}"
    top = _texts(rows[:HEADER_WITHIN])
    if (header := find_header(top, wanted, reading.as_is)).at < 0:
        raise DataError(f"{name}: the sheet is empty")
    covered = {
        column
        for (first, left), (last, right) in merged
        if first <= header.at <= last
        for column in range(left + 1, min(right + 1, len(header.cells)))
        if any(isinstance(row[column], int | float) for row in rows[header.at + 1 :])
    }
    layout = layout_of(name, header.cells, top[header.at + 1 :], roles, reading, covered)
    responses = len(layout.roles.response)
    if not reading.as_is:
        _refuse_formula_labels(name, layout, header.at, failed)
    _spread_labels(rows, header.at, merged, layout.places[responses:])
    for place in layout.places[:responses]:
        if MARKS.get(reading.decimal) == "," or any(has_comma(row[place]) for row in rows[header.at + 1 :]):
            _drop_marks(rows[header.at + 1 :], place)
    return Gatherer(name, "row", layout).gather(_pieces(rows, header.at + 1), ".")


def _refuse_formula_labels(name: str, layout: Layout, header: int, failed: dict[tuple[int, int], str]) -> None:
    """Only here is a formula known from a label that happens to begin with an equals sign."""
    places = layout.places[len(layout.roles.response) :]
    for (row, column), text in failed.items():
        if row > header and column in places and text.startswith("="):
            raise DataError(f"{name}, row {row + 1}, column {layout.header[column]!r}: {text[:40]!r} {UNSAVED}")


def _drop_marks(rows: Iterable[list[Any]], place: int) -> None:
    for row in rows:
        if isinstance(row[place], float):
            row[place] = without_mark(float(f"{row[place]:.15g}"))


def _spread_labels(rows: list[list[Any]], header: int, merged: Iterable[Span], places: Sequence[int]) -> None:
    """A label that is merged downwards belongs to each of its rows, but is stored only in the first."""
    for (top, left), (bottom, _) in merged:
        if left in places and header < top < len(rows):
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left]


def _likeliest_sheet(book: Workbook, wanted: Sequence[str]) -> str:
    """The sheet that has the columns. A hidden one is not what the user means, and nor is one that cannot be read."""
    if len(book.visible) == 1:
        return book.visible[0]
    if not book.visible:
        raise DataError(f"{book.name}: every worksheet is hidden; choose one with --sheet")
    headers, faults = {}, []
    for sheet in book.visible:
        try:
            headers[sheet] = find_header(book.top(sheet), wanted)
        except DataError as error:
            faults.append(error)
    complete = [sheet for sheet, header in headers.items() if header.named == len(wanted)]
    if len(complete) > 1:
        raise DataError(
            f"{book.name}: these columns are in several sheets ({listed(complete)}); choose one with --sheet"
        )
    if faults and not complete:
        raise faults[0]
    return max(headers, key=lambda sheet: headers[sheet][:3])


def _pieces(rows: Sequence[Sequence[object]], first: int) -> Iterator[Piece]:
    for start in range(first, len(rows), ROWS_AT_A_TIME):
        some = _texts(rows[start : start + ROWS_AT_A_TIME])
        yield range(start + 1, start + 1 + len(some)), some


def _texts(rows: Sequence[Sequence[object]]) -> list[Row]:
    """A spreadsheet keeps 15 digits: what lies beyond them is left by its formulas, and is never shown."""
    return [
        [f"{cell:.15g}" if isinstance(cell, float) and cell % 1 else text_of(cell).replace("\0", "") for cell in row]
        for row in rows
    ]
