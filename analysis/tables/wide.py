"""Wide tables, which have a column of values for each treatment, block or repeat."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from analysis.errors import DataError
from analysis.prose import listed
from analysis.tables.roles import SINGLE_ROLES, Roles, flag, folded
from analysis.tables.summary_words import is_total_or_mean


class Wide(NamedTuple):
    """How the columns of values are stacked."""

    roles: Roles  # of the stacked table
    factor: str  # the new column that takes the headings as its labels; empty if the columns are mere repeats
    headings: tuple[str, ...]


def wide_columns(name: str, header: list[str], roles: Roles, given: Sequence[str]) -> tuple[Roles, Wide]:
    """Give the roles of the table as it stands, and its stacking. Repeated headings are renamed in `header`."""
    if len(roles.response) != 1:
        raise DataError(f"{name}: with --wide, give one --response, as a name for the stacked values")
    places = list(dict.fromkeys(place for each in given for place in _places(name, header, each)))
    headings = tuple(header[place] for place in places)
    known = set(map(folded, header)) - set(map(folded, headings))
    new = [factor for factor in roles.factors if folded(factor) not in known]
    if len(new) > 1:
        raise DataError(
            f"{name}: no columns {listed(new)}; with --wide one role can take the headings as its labels, and the "
            f"others must be among the columns: {listed([cell for cell in header if cell])}"
        )
    if len(set(headings)) < len(headings):
        for place in places:
            header[place] = f"{header[place]} (column {place + 1})"
    spelling = {folded(cell): cell for cell in header} | {folded(each): each for each in new}

    def spelt(column: str) -> str:
        return column if column in header else spelling.get(folded(column), column)

    singles: dict[str, Any] = {role: spelt(getattr(roles, role)) for role in SINGLE_ROLES if getattr(roles, role)}
    stacked = roles._replace(levels=tuple(map(spelt, roles.levels)), **singles)
    if roles.response[0] in stacked.factors:
        raise DataError(f"{name}: column {roles.response[0]!r} is named twice among the roles")
    standing = Roles(
        tuple(header[place] for place in places), tuple(each for each in stacked.factors if each not in new)
    )
    return standing, Wide(stacked, "".join(new), headings)


def advice(header: Sequence[str], numeric: Sequence[str], roles: Roles) -> str:
    """Suggest --wide, if the response is no single column and several that have no role hold numbers."""
    taken = set(map(folded, roles.factors))
    spare = [cell for cell in numeric if folded(cell) not in taken]
    if len(spare) < 2 or len(roles.response) != 1 or list(map(folded, header)).count(folded(roles.response[0])) == 1:
        return ""
    names = list(dict.fromkeys(spare))
    columns = ",".join(names) if len(names) <= 4 else f"{names[0]}:{names[-1]}"
    return f". If the table is wide, with a column for each treatment or repeat, stack them: {flag('wide')} {columns!r}"


def _places(name: str, header: Sequence[str], given: str) -> Iterator[int]:
    """Yield the columns that a name stands for, or a range such as `first:last`."""

    def of(column: str) -> list[int]:
        exact = [place for place, cell in enumerate(header) if cell and cell == column]
        return exact or [place for place, cell in enumerate(header) if cell and folded(cell) == folded(column)]

    first, _, last = given.partition(":")
    if of(given):
        yield from of(given)
        return
    if not (of(first) and of(last) and of(first)[0] <= of(last)[-1]):
        columns = listed([cell for cell in header if cell])
        raise DataError(f"{name}: no column or range {given!r} for --wide; the columns are: {columns}")
    for place in range(of(first)[0], of(last)[-1] + 1):
        if is_total_or_mean(header[place]) or not header[place]:
            raise DataError(
                f"{name}: --wide {given} takes in column {place + 1}, headed {header[place]!r}; name each column"
            )
        yield place
