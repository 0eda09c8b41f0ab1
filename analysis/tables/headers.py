"""Find a table's header, which may take two rows, and the place in it of each column that has a role."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from itertools import zip_longest
from typing import NamedTuple, TypeAlias

import numpy as np

from analysis.errors import DataError
from analysis.tables.numbers import is_missing, is_number
from analysis.tables.roles import Reading, Roles, folded
from analysis.tables.wide import Wide, advice, wide_columns

HEADER_WITHIN = 200  # rows from the top
MAX_COLUMNS = 20_000

Row: TypeAlias = list[str]


class Header(NamedTuple):
    """The likeliest header of some rows."""

    named: int  # how many of the wanted columns it has
    alike: int  # how many rows have as many cells as it
    at: int  # its last row
    cells: Row


class Layout(NamedTuple):
    """Where the columns that have roles are."""

    header: Row
    roles: Roles  # as the header spells them. In a wide table, each column of values is a response
    places: list[int]  # of `roles.columns`
    wide: Wide | None


def sought(roles: Roles, reading: Reading) -> tuple[str, ...]:
    """The names by which the header is known."""
    return (*roles.columns, *reading.wide, *(end for each in reading.wide if ":" in each for end in each.split(":")))


def find_header(rows: Sequence[Row], wanted: Sequence[str], one_row: bool = False) -> Header:
    """The row that names most of the wanted columns; failing that, the first that is more than half full.

    If a row beside it has more of the names, the two make the header.
    """
    names = set(map(folded, wanted))
    filled = [sum(map(bool, map(str.strip, row[:MAX_COLUMNS]))) for row in rows]
    named = [len(names.intersection(map(folded, row[:MAX_COLUMNS]))) for row in rows]
    widths = Counter(len(row) for row, count in zip(rows, filled, strict=True) if count > 1)
    usual = int(np.median([count for count in filled if count] or [0]))
    at = max(range(len(rows)), key=lambda at: (named[at], filled[at] > 0, filled[at] >= usual, -at), default=-1)
    if not (rows and filled[at]):
        return Header(0, 0, -1, [])
    best = Header(named[at], widths[len(rows[at])], at, rows[at])
    if one_row:
        return best
    # Two columns named "yield" may be told apart by the years above them, so only a name that comes once counts.
    most = _named_once(best.cells, names)
    for last in range(max(at, 1), min(at + 2, len(rows))):
        cells = _joined(rows[last - 1][:MAX_COLUMNS], rows[last][:MAX_COLUMNS], names)
        if (count := _named_once(cells, names)) > most:
            best, most = Header(count, widths[len(cells)], last, cells), count
    return best


def _named_once(cells: Row, names: Collection[str]) -> int:
    return sum(count == 1 and name in names for name, count in Counter(map(folded, cells[:MAX_COLUMNS])).items())


def _joined(upper: Row, lower: Row, names: Collection[str]) -> Row:
    """Make one row of two, or none if the lower is data. An upper heading reaches over the empty cells to its right."""
    pairs = [(above.strip(), below.strip()) for above, below in zip_longest(upper, lower, fillvalue="")]
    cells, group = [], ""
    for above, below in pairs:
        group = above or group
        choices = (f"{group} {below}", f"{below} {group}", below) if below else ()
        if chosen := [name.strip() for name in choices if folded(name) in names]:
            cells.append(chosen[0])
        elif folded(above) in names and below[:1].isalnum():
            return []
        else:
            cells.append(above if folded(above) in names else below or above)
    return cells


def layout_of(
    name: str, cells: Row, below: Sequence[Row], roles: Roles, reading: Reading, covered: Collection[int] = ()
) -> Layout:
    """Find the roles' columns. `below` holds the first rows of data.

    `covered` are the columns with numbers that are known to lie under a merged heading.
    """
    if len(cells) > MAX_COLUMNS:
        raise DataError(f"{name}: {len(cells):,} columns are past the limit of {MAX_COLUMNS:,}")
    header = [" ".join(cell.split()) for cell in cells]
    below = [row for row in below if any(row)]
    unheaded = {at for at, cell in enumerate(header) if not cell and (at in covered or _holds_numbers(below, at))}
    wide = None
    if reading.wide:
        header = _with_spanned(header, unheaded, set(map(folded, reading.wide)))
        roles, wide = wide_columns(name, header, roles, reading.wide)
    try:
        roles = roles.spelt_as(header, name)
    except DataError as error:
        numeric = [cell for place, cell in enumerate(header) if cell and _holds_numbers(below, place)]
        raise DataError(f"{error}{'' if wide else advice(header, numeric, roles)}") from None
    places = [header.index(column) for column in roles.columns]
    for column, place in zip(() if reading.as_is else roles.response, places, strict=False):
        if place + 1 in unheaded and not header[place + 1]:
            raise DataError(
                f"{name}: the heading {column!r} seems to be merged over several columns, since column {place + 2} "
                f"has numbers and no heading; stack them with --wide {column!r}, or give that column a heading"
            )
    return Layout(header, roles, places, wide)


def _with_spanned(header: Row, unheaded: Collection[int], names: Collection[str]) -> Row:
    """Repeat each of some headings over the columns of numbers that follow it with none of their own."""
    cells: Row = []
    for place, cell in enumerate(header):
        cells.append(cells[-1] if place in unheaded and cells and folded(cells[-1]) in names else cell)
    return cells


def _holds_numbers(rows: Sequence[Row], place: int) -> bool:
    """Whether a column has numbers in a third of its rows, and in more than one. A remark in the margin has not."""
    texts = [text for row in rows if place < len(row) and (text := row[place].strip())]
    numbers = sum(is_number(text) and not is_missing(text) for text in texts)
    return numbers > 1 and 3 * numbers >= len(rows)
