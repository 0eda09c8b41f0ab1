"""What calamine leaves out of a sheet, read from the workbook itself: errors, formulas with no result, merged cells.

calamine gives the first two as empty cells, which would pass for missing values.
"""

from __future__ import annotations

import io
import re
import struct
import zipfile
from collections.abc import Iterator
from functools import reduce
from html import unescape
from typing import NamedTuple, TypeAlias
from xml.etree import ElementTree

Span: TypeAlias = tuple[tuple[int, int], tuple[int, int]]  # the row and column of two corners, from 0

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_CELL = re.compile(
    rb'<(?:\w+:)?c(?=[^<>]* r="([A-Z]{1,3})([0-9]{1,7})")( [^<>]*)(?<!/)>\s*'
    rb"(<(?:\w+:)?f\b[^<>]*>(?:([^<]*)</(?:\w+:)?f>)?)?\s*(?:<(?:\w+:)?v>([^<]*)|<(?:\w+:)?v ?/>|</)"
)
_SIGNS = (b't="e"', b"<f", b":f>", b":f ")
_FILLED = re.compile(rb'<(?:\w+:)?c(?=[^<>]* r="([A-Z]{1,3})([0-9]{1,7})") [^<>]*(?<!/)>\s*<(?!/)')
_DIMENSION = re.compile(rb'dimension ref="[A-Z0-9]+:([A-Z]{1,3})([0-9]{1,9})"')
_CALCULATE_ON_OPENING = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_REPEATS = 300  # of one failed cell of an ods, each way; the first in a column is enough to refuse it
# The numbers of xlsb's records, from Microsoft's [MS-XLSB], section 2.3.
_ROW, _CELL_ERROR, _FORMULA_ERROR, _SHEET, _MERGE = 0, 3, 11, 156, 176


class Omissions(NamedTuple):
    """What calamine does not give of one sheet."""

    cells: dict[tuple[int, int], str]  # by row and column: such as #DIV/0! or =A1+B1
    merged: list[Span]


def omissions(data: bytes, sheet: str) -> Omissions:
    """Read a sheet of any of the four formats."""
    if not data.startswith(b"PK"):
        return Omissions(dict(_xls_errors(data, sheet)), [])
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            return _of_ods(archive.read("content.xml"), sheet)
        if "xl/workbook.bin" in archive.namelist():
            return _of_xlsb(archive, sheet)
        return Omissions(dict(_xlsx_cells(archive, sheet)), [])


def far_corner(data: bytes, sheet: str, most: int) -> tuple[int, int] | None:
    """Give the rows and columns that an xlsx sheet's filled cells span, if that is more than `most` cells.

    The sheet's own statement of its size counts empty cells that have a format, so it is believed only if it is small.
    """
    if not data.startswith(b"PK"):
        return None
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if not (part := _xlsx_part(archive, sheet)):
            return None
        with archive.open(part) as file:
            stated = _DIMENSION.search(file.read(4096))
        if stated and int(stated[2]) * _column_number(stated[1]) <= most:
            return None
        rows, letters = 0, set()
        for found in _FILLED.finditer(archive.read(part)):
            rows = max(rows, int(found[2]))
            letters.add(found[1])
    columns = max(map(_column_number, letters), default=0)
    return (rows, columns) if rows * columns > most else None


def cell_name(row: int, column: int) -> str:
    """Name a cell as a spreadsheet does, given its row and column from 0."""
    letters = ""
    while column >= 0:
        letters, column = chr(65 + column % 26) + letters, column // 26 - 1
    return f"{letters}{row + 1}"


def _column_number(letters: bytes) -> int:
    return reduce(lambda number, letter: 26 * number + letter - 64, letters, 0)


def _xlsx_cells(archive: zipfile.ZipFile, sheet: str) -> Iterator[tuple[tuple[int, int], str]]:
    content = archive.read(part) if (part := _xlsx_part(archive, sheet)) else b""
    if not any(sign in content for sign in _SIGNS):
        return
    # A library that cannot calculate saves 0 as each formula's result, and asks for them all to be worked out.
    unsaved = (b"", b"0") if _CALCULATE_ON_OPENING.search(archive.read("xl/workbook.xml")) else (b"",)
    for found in _CELL.finditer(content):
        letters, row, attributes, element, formula, value = found.groups(b"")
        empty_text = b't="str"' in attributes and not value  # a formula may well give one
        if b't="e"' in attributes:
            yield (int(row) - 1, _column_number(letters) - 1), value.decode(errors="replace") or "#ERROR!"
        elif element and value in unsaved and not empty_text:
            yield (int(row) - 1, _column_number(letters) - 1), "=" + unescape(formula.decode(errors="replace"))


def _xlsx_part(archive: zipfile.ZipFile, sheet: str) -> str:
    keys = {each.get("name"): each.get("id") for each in _elements(archive, "xl/workbook.xml", "sheet")}
    return _related_part(archive, "xl/_rels/workbook.xml.rels", keys.get(sheet))


def _related_part(archive: zipfile.ZipFile, relations: str, key: str | None) -> str:
    targets = {each.get("Id"): each.get("Target", "") for each in _elements(archive, relations, "Relationship")}
    target = targets.get(key, "")
    part = target[1:] if target.startswith("/") else f"xl/{target}"
    return part if target and part in archive.namelist() else ""


def _elements(archive: zipfile.ZipFile, part: str, tag: str) -> Iterator[dict[str, str]]:
    """Yield the attributes of each element of a kind, with namespaces ignored, since strict xlsx has its own."""
    if part in archive.namelist():
        yield from map(_attributes, ElementTree.fromstring(archive.read(part).lstrip()).iterfind(f".//{{*}}{tag}"))


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.items()}


def _xls_errors(data: bytes, sheet: str) -> Iterator[tuple[tuple[int, int], str]]:
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), on_demand=True, ignore_workbook_corruption=True, ragged_rows=True
        )
        cells = book.sheet_by_name(sheet)
    except Exception as error:  # xlrd meets damage with whatever its parsing happens to raise
        raise OSError(error) from None
    for row in range(cells.nrows):
        for column, kind in enumerate(cells.row_types(row)):
            if kind == xlrd.XL_CELL_ERROR:
                yield (row, column), _ERRORS.get(cells.cell_value(row, column), "#ERROR!")


def _of_xlsb(archive: zipfile.ZipFile, sheet: str) -> Omissions:
    keys = {}
    for kind, record in _records(archive.read("xl/workbook.bin")):
        if kind == _SHEET:  # eight bytes, then its key and its name, each after its length
            end = 12 + 2 * int.from_bytes(record[8:12], "little")
            keys[record[end + 4 :].decode("utf-16-le", "replace")] = record[12:end].decode("utf-16-le", "replace")
    part = _related_part(archive, "xl/_rels/workbook.bin.rels", keys.get(sheet))
    found, row = Omissions({}, []), 0
    for kind, record in _records(archive.read(part) if part else b""):
        if kind == _ROW:
            row = int.from_bytes(record[:4], "little")
        elif kind in (_CELL_ERROR, _FORMULA_ERROR) and len(record) > 8:
            found.cells[row, int.from_bytes(record[:4], "little")] = _ERRORS.get(record[8], "#ERROR!")
        elif kind == _MERGE and len(record) == 16:
            top, bottom, left, right = struct.unpack("<4I", record)
            found.merged.append(((top, left), (bottom, right)))
    return found


def _records(content: bytes) -> Iterator[tuple[int, bytes]]:
    """Yield the number and the body of each record of an xlsb part. Its number and its size come seven bits a byte."""
    stream = io.BytesIO(content)

    def number() -> int:
        value = 0
        for shift in range(0, 28, 7):
            byte = int.from_bytes(stream.read(1))
            value |= (byte & 0x7F) << shift
            if byte < 0x80:
                break
        return value

    while stream.tell() < len(content):
        yield number(), stream.read(number())


def _of_ods(content: bytes, sheet: str) -> Omissions:
    found = Omissions({}, [])
    if not any(sign in content for sign in (b"-spanned=", b":formula=", b'"error"')):
        return found
    row, inside = 0, False
    for event, element in ElementTree.iterparse(io.BytesIO(content.lstrip()), ("start", "end")):
        tag = element.tag.rpartition("}")[2]
        if (event, tag) == ("start", "table"):
            inside = _attributes(element).get("name") == sheet
        elif (event, tag) == ("end", "table-row"):
            if inside:
                rows = range(row, row + int(_attributes(element).get("number-rows-repeated", 1)))
                _add_ods_row(found, element, rows)
                row = rows.stop
            element.clear()
    return found


def _add_ods_row(found: Omissions, element: ElementTree.Element, rows: range) -> None:
    columns = range(0)
    for cell in element:
        said = _attributes(cell)
        columns = range(columns.stop, columns.stop + int(said.get("number-columns-repeated", 1)))
        down, across = (int(said.get(f"number-{each}-spanned", 1)) - 1 for each in ("rows", "columns"))
        if down or across:
            found.merged.append(((rows.start, columns.start), (rows.start + down, columns.start + across)))
        text = ""
        if any(name.endswith("}value-type") and value == "error" for name, value in cell.items()):
            text = "".join(cell.itertext()).strip() or "#ERROR!"
        elif "formula" in said and "value-type" not in said and not len(cell):
            text = "=" + said["formula"].split("=", 1)[-1]
        if text:
            found.cells.update({(row, column): text for row in rows[:_REPEATS] for column in columns[:_REPEATS]})
