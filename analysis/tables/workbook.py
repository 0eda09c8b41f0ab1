"""Spreadsheets: xlsx, and whatever else calamine reads (xls, xlsb, ods)."""

from __future__ import annotations

import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeAlias
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from analysis.errors import DataError
from analysis.tables.building import Body
from analysis.tables.cells import has_comma, text_of, without_mark
from analysis.tables.error_cells import column_number, unvalued_cells
from analysis.tables.grid import HEADER_WITHIN, ROWS_AT_A_TIME, Gatherer, Piece, Row, find_header
from analysis.tables.numbers import MARKS
from analysis.tables.roles import Reading, Roles, folded, listed

MAX_UNPACKED = 2**30
MAX_CELLS = 50_000_000  # in the rectangle that a sheet spans, empty ones too

Span: TypeAlias = tuple[tuple[int, int], tuple[int, int]]  # the row and column of two corners

_LAST_CELL = re.compile(rb'<dimension ref="[A-Z0-9]+:([A-Z]{1,3})([0-9]{1,9})"')


def read_workbook(name: str, data: bytes, roles: Roles, reading: Reading) -> Body:
    try:
        if data.startswith(b"PK"):
            _check_size(name, data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheet = _named_sheet(name, book, reading.sheet) if reading.sheet else _likeliest_sheet(name, book, roles)
        cells = book.get_sheet_by_name(sheet)
        rows: list[list[Any]] = cells.to_python(skip_empty_area=False)
        merged = cells.merged_cell_ranges or []
        for row, column, text in unvalued_cells(data, sheet) if data.startswith(b"PK") else ():
            if row < len(rows) and column < len(rows[row]):
                rows[row][column] = text
    except (CalamineError, ParseError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as error:
        raise DataError(f"{name}: cannot be read as a workbook ({error}); save it again as xlsx or CSV") from None
    if len(book.sheet_names) > 1:
        name = f"{name}, sheet {sheet!r}"
    at = find_header(_texts(rows[:HEADER_WITHIN]), roles.columns).at
    if at < 0:
        raise DataError(f"{name}: the sheet is empty")
    gatherer = Gatherer(name, "row", _texts([rows[at]])[0], roles)
    responses = len(gatherer.roles.response)
    _spread_labels(rows, at, merged, gatherer.places[responses:])
    for place in gatherer.places[:responses]:
        if MARKS.get(reading.decimal) == "," or any(has_comma(row[place]) for row in rows[at + 1 :]):
            _drop_marks(rows[at + 1 :], place)
    return gatherer.gather(_pieces(rows, at + 1), ".")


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


def _check_size(name: str, data: bytes) -> None:
    """calamine sets out a sheet's whole rectangle, and ends the process if there is no room for it."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
            raise DataError(f"{name}: unpacks to more than the limit of {MAX_UNPACKED // 2**30} GiB")
        for member in archive.namelist():
            if member.startswith("xl/worksheets/sheet"):
                with archive.open(member) as sheet:
                    found = _LAST_CELL.search(sheet.read(4096))
                if found and int(found[2]) * column_number(found[1]) > MAX_CELLS:
                    raise DataError(
                        f"{name}: a sheet reaches to cell {(found[1] + found[2]).decode()}, which is past the limit of "
                        f"{MAX_CELLS:,} cells; delete the unused rows and columns, or save the table as CSV"
                    )


def _named_sheet(name: str, book: CalamineWorkbook, wanted: str) -> str:
    sheets = book.sheet_names
    numbered = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
    known = numbered | {folded(sheet): sheet for sheet in sheets}
    if wanted not in sheets and folded(wanted) not in known:
        raise DataError(f"{name}: no sheet {wanted!r}; the sheets are: {listed(sheets)}")
    return wanted if wanted in sheets else known[folded(wanted)]


def _likeliest_sheet(name: str, book: CalamineWorkbook, roles: Roles) -> str:
    """The sheet that has the columns. A hidden one is not what the user means."""
    sheets = [
        sheet.name
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
    ]
    if len(sheets) == 1:
        return sheets[0]
    if not sheets:
        raise DataError(f"{name}: every worksheet is hidden; choose one with --sheet")
    tops = {sheet: book.get_sheet_by_name(sheet).to_python(nrows=HEADER_WITHIN) for sheet in sheets}
    headers = {sheet: find_header(_texts(rows), roles.columns) for sheet, rows in tops.items()}
    complete = [sheet for sheet in sheets if headers[sheet].named == len(roles.columns)]
    if len(complete) > 1:
        raise DataError(f"{name}: these columns are in several sheets ({listed(complete)}); choose one with --sheet")
    return max(sheets, key=headers.__getitem__)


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
