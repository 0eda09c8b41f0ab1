"""CSV, TSV and their kin."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, chain, islice

from analysis.errors import DataError
from analysis.tables.building import Body
from analysis.tables.decoding import decode
from analysis.tables.grid import ROWS_AT_A_TIME, Gatherer, Piece
from analysis.tables.headers import HEADER_WITHIN, Row, find_header, layout_of, sought
from analysis.tables.roles import Reading, Roles

DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}  # a tie goes to the earlier
MAX_LINES = 10_000_000

_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.I)
_THOUSANDS = re.compile(r"-?[0-9]{1,3},[0-9]{3}(\.[0-9]+)?")
_CHARACTERS_AT_A_TIME = 2**16


def read_delimited(name: str, data: bytes, roles: Roles, reading: Reading) -> Body:
    if (data.count(b"\n") or data.count(b"\r")) > MAX_LINES:
        raise DataError(f"{name}: longer than the limit of {MAX_LINES:,} lines")
    wanted = sought(roles, reading)
    text, remarks = decode(name, data, reading.encoding, wanted)
    delimiter = DELIMITERS.get(reading.delimiter, reading.delimiter.replace("\\t", "\t"))
    if len(delimiter) > 1 or delimiter in ('"', "\n", "\r"):
        raise DataError(f"--delimiter must be one character or one of {', '.join(DELIMITERS)}, not {delimiter!r}")
    if (declared := _DECLARED.match(text)) and declared[1] != '"':
        delimiter, text = delimiter or declared[1], text[declared.end() - 1 :]
    tops = {each: _top(text, each) for each in delimiter or DELIMITERS.values()}
    headers = {each: find_header(rows, wanted, reading.as_is) for each, rows in tops.items()}
    # Spaces part the words of titles and labels too, so they count only where the columns' names bear them out.
    delimiter = max(headers, key=lambda each: (headers[each].named, each != " " and headers[each].alike))
    at = headers[delimiter].at
    if at < 0:
        raise DataError(f"{name}: the file is empty" if not text.strip() else f"{name}: no header row can be found")
    below = tops[delimiter][at + 1 :]
    header = _aligned(headers[delimiter].cells, below, text[:100_000], delimiter)
    gatherer = Gatherer(name, "line", layout_of(name, header, below, roles, reading))
    body = gatherer.gather(_pieces(name, text, delimiter, at + 1), "," if delimiter == ";" else ".", remarks)
    if delimiter == " " and gatherer.short:
        raise DataError(
            f"{name}, line {gatherer.short[0]}: fewer cells than the header, and spaces do not show which is left "
            "out; write NA for a missing value"
        )
    if delimiter == "," and gatherer.split and gatherer.ends_empty and not reading.as_is:
        line, row = gatherer.split
        raise DataError(
            f"{name}, line {line}: {len(row)} cells, but the header has {len(header)}; "
            "put quotes round a number that holds a comma, such as 1,120"
        )
    if (
        delimiter == ","
        and gatherer.split
        and all(_is_cut(row, gatherer.places[0], len(header)) for row in below if row)
    ):
        remark = (
            f"each row has more cells than the header, and column {body.roles.columns[0]!r} is followed by three "
            "digits; if its numbers have a comma for thousands, put them in quotes"
        )
        return body._replace(remarks=(*body.remarks, remark))
    return body


def _is_cut(row: Row, place: int, width: int) -> bool:
    return len(row) > width and bool(_THOUSANDS.fullmatch(",".join(row[place : place + 2])))


def _aligned(header: Row, below: Sequence[Row], text: str, delimiter: str) -> Row:
    """R gives its row names no heading, and numpy puts # before the header."""
    rows = [row for row in below if row]
    widths = set(map(len, rows))
    if widths == {len(header) + 1} and any(row[-1] for row in rows):
        names = [row[0] for row in rows]
        quoted = all(f'\n"{name}"{delimiter}' in text for name in names[:5])
        # Without quotes, a decimal comma or a space in a label could have made the further cell.
        evident = (quoted and f'"{header[0]}"' in text) or delimiter == "\t"
        numbered = all(map(str.isdigit, names)) and (quoted or delimiter == " ")
        if f'\n"1"{delimiter}' in text or (len(set(names)) == len(names) and (evident or numbered)):
            return ["", *header]
    if header[0] == "#" and widths == {len(header) - 1}:
        return header[1:]
    return header


def _lines(text: str, delimiter: str) -> Iterator[str]:
    def some() -> Iterator[io.StringIO]:
        start = 0
        while start < len(text):
            end = text.find("\n", start + _CHARACTERS_AT_A_TIME) + 1 or len(text)
            yield io.StringIO(text[start:end])  # four bytes a character, so never the whole text
            start = end

    lines = chain.from_iterable(some())
    return map(str.strip, lines) if delimiter == " " else lines


def _top(text: str, delimiter: str) -> list[Row]:
    rows: list[Row] = []
    reader = csv.reader(_lines(text, delimiter), delimiter=delimiter, skipinitialspace=True)
    with suppress(csv.Error):  # either this is not the delimiter, or the fault is met again and reported with its line
        rows.extend(islice(reader, HEADER_WITHIN))
    return rows


def _pieces(name: str, text: str, delimiter: str, skip: int) -> Iterator[Piece]:
    reader = csv.reader(_lines(text, delimiter), delimiter=delimiter, skipinitialspace=True)
    for _ in range(skip):
        next(reader)
    while True:
        first = reader.line_num + 1
        rows: list[Row] = []
        try:
            rows.extend(islice(reader, ROWS_AT_A_TIME))
        except csv.Error:
            line = first + sum(map(_height, rows))
            limit = f"{csv.field_size_limit():,} characters"
            raise DataError(
                f"{name}, line {line}: a cell is past the limit of {limit}; is a quote not closed?"
            ) from None
        if not rows:
            return
        if reader.line_num - first + 1 == len(rows):
            yield range(first, first + len(rows)), rows
            continue
        lines = list(accumulate(map(_height, rows[:-1]), initial=first))
        for line, row in zip(lines, rows, strict=True):
            # A stray quote makes one cell of all the rows up to the next, and they would be lost without a word.
            if any(part.count(delimiter) >= max(1, len(row) - 1) for cell in row for part in cell.split("\n")[1:]):
                raise DataError(
                    f"{name}, line {line}: a quote is opened and not closed, so that it takes in other rows"
                )
        yield lines, rows


def _height(row: Row) -> int:
    return 1 + "".join(row).count("\n")
