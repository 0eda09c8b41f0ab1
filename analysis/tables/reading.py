"""Read a table from a file's content, which says more of its kind than the file's name does."""

from __future__ import annotations

from analysis.errors import DataError
from analysis.tables.building import build
from analysis.tables.delimited import read_delimited
from analysis.tables.roles import Reading, Roles
from analysis.tables.table import Table

WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_table(name: str, data: bytes, roles: Roles, reading: Reading | None = None) -> Table:
    """Read the columns that have roles. Their names also show which row is the header, and what parts its cells."""
    reading = reading or Reading()
    if data.startswith(WORKBOOK_MARKS):
        from analysis.tables.workbook import read_workbook

        return build(read_workbook(name, data, roles, reading), reading)
    if reading.sheet:
        raise DataError(f"{name}: a text file has no sheets; leave out --sheet")
    return build(read_delimited(name, data, roles, reading), reading)
