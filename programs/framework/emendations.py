"""An exhibit's table of emendations: where its listing departs from the scan, and how to put the scan back."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from simulators.catalog import new_machine
from simulators.errors import InputError
from simulators.media.source import Source

REQUIRED_COLUMNS = ("place", "scanned", "reading", "kind", "evidence")
POSITION_COLUMNS = ("file", "line", "column")
OPTIONAL_COLUMNS = ("address", "restored text", "scanned text", *POSITION_COLUMNS)
SEPARATOR = "|"  # between the texts in one cell, where an emendation touches several lines


class Emendation(NamedTuple):
    """A place where our reading departs from the scan."""

    place: str
    scanned: str
    reading: str
    kind: str
    evidence: str
    address: int | None = None  # where the loaded word lies, if it is one


class EmendationRow(NamedTuple):
    """An emendation, with the replacements that undo it."""

    emendation: Emendation
    replacements: tuple[tuple[str, str], ...]  # restored text, then scanned text; none if the scan cannot be loaded
    location: str  # the table's name and line, for messages
    position: tuple[str, int, int] | None = None  # file, line and column, if the replacement is only there
    file: str = ""  # in which the replacements are made; if empty, they are made throughout the listing

    def undone(self, texts: dict[str, str]) -> dict[str, str]:
        """Make the replacements in the listing's texts, by file name, and return those that have changed."""
        if self.position:
            return self._undone_at(texts, *self.position)
        if self.file:
            if self.file not in texts:
                return {}
            texts = {self.file: texts[self.file]}
        changed: dict[str, str] = {}
        for restored, scanned in self.replacements:
            holders = {name: text for name, text in (texts | changed).items() if restored in text}
            if not holders:
                where = self.file or "the listing"
                raise InputError(f"{self.location}: the restored text {restored!r} is not in {where}")
            changed |= {name: text.replace(restored, scanned) for name, text in holders.items()}
        return changed

    def _undone_at(self, texts: dict[str, str], file: str, line: int, column: int) -> dict[str, str]:
        """Make the replacement at its place. None is made in another kind of file, or where a later edit has been."""
        ((restored, scanned),) = self.replacements
        lines = texts.get(file, "").split("\n")
        text = lines[line - 1].ljust(column + len(restored) - 1) if line <= len(lines) else ""
        if file not in texts or not text.startswith(restored, column - 1):
            return {}
        lines[line - 1] = text[: column - 1] + scanned + text[column - 1 + len(restored) :]
        return {file: "\n".join(lines)}


def read_rows(source: Source) -> Iterator[tuple[str, dict[str, str]]]:
    """Yield each row of a table of emendations by its columns, after its location."""
    filled = _rows(source)
    if (header := next(filled, None)) is None:
        raise InputError(f"{source.name}: the file is empty; its first line must name the columns")
    columns = _columns(*header)
    for location, cells in filled:
        if len(cells) > len(columns):
            raise InputError(f"{location}: {len(cells)} cells under {len(columns)} columns")
        yield location, dict(zip_longest(columns, cells, fillvalue=""))


def read_emendations(source: Source, machine: str | None) -> Iterator[EmendationRow]:
    """Read a tab-separated table of emendations. Its addresses are in the notation of `machine`."""
    rows = list(read_rows(source))
    parse_address = new_machine(machine).parse_address if machine and rows and "address" in rows[0][1] else None
    for location, given in rows:
        row = dict.fromkeys(OPTIONAL_COLUMNS, "") | given
        address = None
        if row["address"].strip():
            if not parse_address:
                raise InputError(f"{location}: an exhibit with no machine has no addresses")
            try:
                address = parse_address(row["address"].strip())
            except InputError as error:
                raise InputError(f"{location}: {error}") from None
        emendation = Emendation(row["place"], row["scanned"], row["reading"], row["kind"], row["evidence"], address)
        texts = row["restored text"], row["scanned text"]
        file = row["file"].strip()
        if row["line"].strip() or row["column"].strip():
            yield EmendationRow(emendation, (texts,) if texts[0] else (), location, _position(location, row), file)
        else:
            yield EmendationRow(emendation, _replacements(location, *texts), location, None, file)


def _position(location: str, row: dict[str, str]) -> tuple[str, int, int]:
    file, line, column = (row[name].strip() for name in POSITION_COLUMNS)
    if not (file and all(re.fullmatch("[1-9][0-9]{0,6}", number) for number in (line, column))):
        raise InputError(f"{location}: give a file, and a line and a column that are counted from 1, or none of them")
    return file, int(line), int(column)


def _rows(source: Source) -> Iterator[tuple[str, list[str]]]:
    """Yield each row that is not blank, with its location. A cell may be quoted, as spreadsheets do it."""
    text = source.text(keep_punctuation=True).lstrip("\ufeff")
    reader = csv.reader((f"{line.rstrip()}\n" for line in io.StringIO(text)), delimiter="\t", strict=True)
    location = f"{source.name}, line 1"
    try:
        for cells in reader:
            if any(cells):
                yield location, cells
            location = f"{source.name}, line {reader.line_num + 1}"
    except csv.Error as error:
        raise InputError(
            f"{location}: cannot be read ({error}); a cell that begins with a quotation mark must end with one"
        ) from None


def _columns(location: str, header: list[str]) -> list[str]:
    columns = [name.strip().lower() for name in header]
    known = REQUIRED_COLUMNS + OPTIONAL_COLUMNS
    for name in columns:
        if name not in known:
            raise InputError(
                f"{location}: unknown column {name[:40]!r}; the columns, between tabs, are {', '.join(known)}"
            )
        if columns.count(name) > 1:
            raise InputError(f"{location}: there are two columns named {name!r}")
    if missing := [name for name in REQUIRED_COLUMNS if name not in columns]:
        raise InputError(f"{location}: there is no column {missing[0]!r}")
    return columns


def _replacements(location: str, restored: str, scanned: str) -> tuple[tuple[str, str], ...]:
    if not (restored or scanned):
        return ()
    old, new = restored.split(SEPARATOR), scanned.split(SEPARATOR)
    if len(old) != len(new) or not all(old):
        raise InputError(f"{location}: each restored text needs one scanned text, and none may be empty")
    return tuple(zip(old, new, strict=True))
