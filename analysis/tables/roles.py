"""What the user says of a table: which column is which, and how its text is to be read. No numpy is needed here."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from difflib import get_close_matches
from typing import NamedTuple

from analysis.errors import DataError
from analysis.prose import listed

SINGLE_ROLES = ("treatment", "block", "replicate", "row", "column", "strip_a", "strip_b", "split", "location")


class Roles(NamedTuple):
    """The names of the columns that play each part. A role that is not given is empty."""

    response: tuple[str, ...] = ()
    levels: tuple[str, ...] = ()  # outermost first
    treatment: str = ""
    block: str = ""
    replicate: str = ""
    row: str = ""
    column: str = ""
    checks: tuple[str, ...] = ()  # labels of the treatment column, not columns
    strip_a: str = ""
    strip_b: str = ""
    split: str = ""
    location: str = ""
    model_factors: tuple[str, ...] = ()  # the columns of a formula that hold labels, even if those are numbers
    model_columns: tuple[str, ...] = ()  # its other columns: covariates if they hold numbers, and factors if not

    @property
    def factors(self) -> tuple[str, ...]:
        """The columns that hold labels."""
        return (*self.levels, *filter(None, (getattr(self, role) for role in SINGLE_ROLES)), *self.model_factors)

    @property
    def columns(self) -> tuple[str, ...]:
        return (*self.response, *self.factors, *self.model_columns)

    def require(self, owner: str, needed: Sequence[str], optional: Sequence[str] = ()) -> None:
        """Refuse roles that `owner`, a design or an exhibit, cannot do without or has no use for."""
        if absent := [flag(role) for role in needed if not getattr(self, role)]:
            raise DataError(f"{owner} needs {', '.join(absent)}")
        if unused := [flag(role) for role in self._fields if getattr(self, role) and role not in (*needed, *optional)]:
            offer = ", ".join(map(flag, (*needed, *optional)))
            raise DataError(f"{owner} has no use for {', '.join(unused)}; its roles are {offer}")

    def spelt_as(self, header: Sequence[str], table: str) -> Roles:
        """The same roles with each column named as the header has it."""
        askers = {
            "response": "the response" if self.model_factors or self.model_columns else "--response",
            "levels": "--levels",
            "model_factors": "--formula or --factors",
            "model_columns": "--formula",
        }
        lists = {
            role: tuple(_find(name, asker, header, table) for name in _rejoined(getattr(self, role), header))
            for role, asker in askers.items()
        }
        singles = {
            role: _find(name, flag(role), header, table) for role in SINGLE_ROLES if (name := getattr(self, role))
        }
        roles = Roles(*((lists | singles).get(role, given) for role, given in zip(self._fields, self, strict=True)))  # type: ignore[arg-type]
        for name in roles.columns:
            if roles.columns.count(name) > 1:
                raise DataError(f"{table}: column {name!r} is named twice among the roles; a column can have only one")
        return roles


class Reading(NamedTuple):
    """Answers to what a file leaves in doubt. Whatever is empty is found from the file."""

    sheet: str = ""
    delimiter: str = ""
    decimal: str = ""
    encoding: str = ""
    missing: tuple[str, ...] = ()  # further marks of a missing response, such as -99
    fill_down: bool = False  # an empty label repeats the one above it
    wide: tuple[str, ...] = ()  # columns of values to be stacked, each by its name or as first:last
    as_is: bool = False  # believe the header, the labels and the saved results, however they look


def flag(role: str) -> str:
    return "--" + role.replace("_", "-")


def folded(name: str) -> str:
    """A name without what people vary: letter case, spacing, and underscores or hyphens for spaces."""
    if not name.isascii():  # in an ASCII locale, what is typed arrives as escaped bytes
        with suppress(UnicodeError):
            name = name.encode(errors="surrogateescape").decode()
    return re.sub(r"[\s_-]+", "", unicodedata.normalize("NFKC", name).casefold())


def _rejoined(names: Sequence[str], header: Sequence[str]) -> Iterator[str]:
    """Join again the parts of a column's name that has a comma in it.

    A list of names is cut at its commas, and so is a name such as "Yield, kg".
    """
    known = set(map(folded, header))
    start = 0
    while start < len(names):
        ends = [end for end in range(start + 1, len(names) + 1) if folded(",".join(names[start:end])) in known]
        end = min(ends, default=start + 1)
        yield ",".join(names[start:end])
        start = end


def _find(name: str, asker: str, header: Sequence[str], table: str) -> str:
    found = [column for column in header if column == name.strip()]
    found = found or [column for column in header if column and folded(column) == folded(name)]
    found = found or [column for column in header[:1] if folded(column) == f"#{folded(name)}"]  # as numpy writes it
    if len(found) == 1:
        return found[0]
    if found:
        raise DataError(f"{table}: {asker} {name} could be any of {len(found)} columns: {listed(found)}; rename one")
    names = {folded(column): column for column in header if column}
    near = get_close_matches(folded(name), names, 1, cutoff=0.7)
    hint = f" (did you mean {names[near[0]]!r}?)" if near else ""
    columns = listed([column for column in header if column])
    raise DataError(f"{table}: no column {name!r} for {asker}{hint}; the columns are: {columns}")
