"""The options that name a table's columns and settle how it is read, for every command that takes a table."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from numbers import Real
from typing import TYPE_CHECKING, Any

from analysis.tables.roles import Reading, Roles
from simulators.media.source import Source
from simulators.options import Option, Settings

if TYPE_CHECKING:
    from analysis.tables.table import Table

ROLE_OPTIONS = (
    Option("response", "The column of values to analyse; may be repeated.", "list", metavar="COLUMN"),
    Option("levels", "The columns of a nested classification, outermost first.", "list", metavar="A,B"),
    Option("treatment", "The column of treatments or entries.", metavar="COLUMN"),
    Option("block", "The column of blocks.", metavar="COLUMN"),
    Option("replicate", "The column of replicates, which hold the blocks.", metavar="COLUMN"),
    Option("row", "The column that gives each plot's row in the field.", metavar="COLUMN"),
    Option("column", "The column that gives each plot's column in the field.", metavar="COLUMN"),
    Option("checks", "The treatments that are checks.", "list", metavar="V1,V2"),
    Option("strip_a", "The column of the factor on the first set of strips.", metavar="COLUMN"),
    Option("strip_b", "The column of the factor on the strips that cross them.", metavar="COLUMN"),
    Option("split", "The column of the factor on the split plots.", metavar="COLUMN"),
    Option("location", "The column of locations.", metavar="COLUMN"),
)
READING_OPTIONS = (
    Option("sheet", "The sheet of a workbook, by name or number.", metavar="NAME"),
    Option("delimiter", "What parts the cells: comma, semicolon, tab, bar, space or a character.", metavar="MARK"),
    Option("decimal", "The decimal mark, where the numbers leave it in doubt.", metavar="point|comma"),
    Option("encoding", "The encoding of a text table, such as cp1250.", metavar="NAME"),
    Option("missing", "Further marks of a missing value, such as -99.", "list", metavar="MARKS"),
    Option("fill_down", "An empty label repeats the one above it.", "flag"),
    Option("wide", "Stack these columns of values as the response; FIRST:LAST is a range.", "list", metavar="A,B"),
    Option("as_is", "Believe rows and labels that look like subtotals or errors.", "flag"),
)
ROUNDING_OPTIONS = (
    Option("round", "Round a table's values to N decimals before punching them; -1 gives tens.", "integer"),
    Option("round_to_fit", "Round a table's values as far as the program's limits require, and say so.", "flag"),
)
EVERY_TABLE_OPTION = (*ROLE_OPTIONS, *READING_OPTIONS, *ROUNDING_OPTIONS)


def table_options(roles: Iterable[str]) -> tuple[Option, ...]:
    """The options of the named roles, and then those of reading; none if there are no roles."""
    known = {option.name: option for option in ROLE_OPTIONS}
    chosen = tuple(known[role] for role in roles)
    return chosen and (*chosen, *READING_OPTIONS)


def as_typed(options: Iterable[Option], given: Mapping[str, object]) -> dict[str, object]:
    """Turn options given from Python into their command-line form.

    In Python a level, a sheet or a label may well be a number, and a list an array.
    """
    kinds = {option.name: option.kind for option in options}
    return {name: _typed(value, kinds.get(name)) for name, value in given.items()}


def _typed(value: object, kind: str | None) -> object:
    if kind in ("text", "list") and isinstance(value, Real) and not isinstance(value, bool):
        return str(value).removesuffix(".0")
    if kind == "list" and isinstance(value, Iterable) and not isinstance(value, str):
        return [_typed(item, "text") for item in value]
    return value


def as_stored(settings: Mapping[str, Any]) -> dict[str, Any]:
    """Give the settings of a bag or a saved state. One from before `as_is` read its table so, and must do so again."""
    return {"as_is": True, **settings} if settings.get("response") else dict(settings)


def roles_of(settings: Settings) -> Roles:
    """The roles among settled options. `any(roles)` tells whether the user gave one, and so means a table."""
    return Roles(**{name: settings[name] for name in Roles._fields if settings.get(name)})


def load_table(data: Source | Any, settings: Settings) -> Table:
    """Read a file, or take a mapping of arrays or a data frame. `table.roles` names its columns as it spells them."""
    reading = Reading(**{name: settings[name] for name in Reading._fields if settings.get(name)})
    if isinstance(data, Source):
        from analysis.tables.reading import read_table

        return read_table(data.name, data.data, roles_of(settings), reading)
    from analysis.tables.arrays import table_of

    return table_of(data, roles_of(settings), reading)


def table_notes(table: Table) -> list[str]:
    """Word what was guessed or passed over in reading a table, as notes of a run."""
    return [f"{table.name}: {remark}." for remark in table.remarks]
