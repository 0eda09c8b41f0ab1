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
from analysis.tables.grid import HEADER_WITHIN, ROWS_AT_A_TIME, Gatherer, Piece, Row, find_header
from analysis.tables.roles import Reading, Roles

DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}  # a tie goes to the earlier

_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.I)
_CHARACTERS_AT_A_TIME = 2**16


def read_delimited(name: str, data: bytes, roles: Roles, reading: Reading) -> Body:
    text, remarks = decode(name, data, reading.encoding, roles.columns)
    delimiter = DELIMITERS.get(reading.delimiter, reading.delimiter.replace("\\t", "\t"))
    if len(delimiter) > 1 or delimiter in ('"', "\n", "\r"):
        raise DataError(f"--delimiter must be one character or one of {', '.join(DELIMITERS)}, not {delimiter!r}")
    if (declared := _DECLARED.match(text)) and declared[1] != '"':
        delimiter, text = delimiter or declared[1], text[declared.end() - 1 :]
    tops = {each: _top(text, each) for each in delimiter or DELIMITERS.values()}
    headers = {each: find_header(rows, roles.columns) for each, rows in tops.items()}
    # Spaces part the words of titles and labels too, so they count only where the columns' names bear them out.
    delimiter = max(headers, key=lambda each: (headers[each].named, each != " " and headers[each].alike))
    at = headers[delimiter].at
    if at < 0:
        raise DataError(f"{name}: the file is empty" if not text.strip() else f"{name}: no header row can be found")
    header, *below = tops[delimiter][at:]
    gatherer = Gatherer(name, "line", _aligned(header, below, f'\n"1"{delimiter}' in text[:100_000]), roles)
    body = gatherer.gather(_pieces(name, text, delimiter, at + 1), "," if delimiter == ";" else ".", remarks)
    if delimiter == " " and gatherer.short:
        raise DataError(
            f"{name}, line {gatherer.short[0]}: fewer cells than the header, and spaces do not show which is left "
            "out; write NA for a missing value"
        )
    return body


def _aligned(header: Row, below: Sequence[Row], numbered: bool) -> Row:
    """R gives its quoted row numbers no heading, and numpy puts # before the header."""
    widths = {len(row) for row in below if row}
    if numbered and widths == {len(header) + 1} and any(row[-1] for row in below if row):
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
