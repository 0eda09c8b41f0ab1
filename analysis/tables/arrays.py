"""A table from a mapping of arrays, a data frame or a record array."""

from __future__ import annotations

from typing import Any

import numpy as np

from analysis.errors import DataError
from analysis.tables.building import Body, build
from analysis.tables.cells import Cells, has_comma, text_of, without_mark
from analysis.tables.roles import Reading, Roles
from analysis.tables.table import Table

NAME = "the data"


def table_of(data: Any, roles: Roles, reading: Reading | None = None) -> Table:
    """A float counts as the shortest decimal that stands for it, so that arrays give what their CSV file would."""
    keys = _keys(data)
    header = [str(key).strip() for key in keys]
    roles = roles.spelt_as(header, NAME)
    columns = {name: _cells(name, data[keys[header.index(name)]], name in roles.response) for name in roles.columns}
    sizes = {name: len(cells.codes) for name, cells in columns.items()}
    if len(set(sizes.values())) > 1:
        lengths = ", ".join(f"{name} has {size:,}" for name, size in sizes.items())
        raise DataError(f"{NAME}: the columns differ in length: {lengths}")
    lines = np.arange(1, max(sizes.values(), default=0) + 1)
    return build(Body(NAME, roles, columns.__getitem__, lines, "row"), reading or Reading())


def _keys(data: Any) -> list[Any]:
    if isinstance(data, np.ndarray) and data.dtype.names:
        return list(data.dtype.names)
    if hasattr(data, "keys"):
        return list(data.keys())
    for attribute in ("column_names", "columns"):
        if hasattr(data, attribute):
            return list(getattr(data, attribute))
    raise DataError(f"a table is a file, a mapping of names to arrays or a data frame, not {type(data).__name__}")


def _cells(name: str, column: Any, response: bool) -> Cells:
    # numpy would turn a list of mixed kinds, or of very long integers, into something else.
    values = np.asanyarray(column, dtype=None if hasattr(column, "__array__") else object)
    if values.ndim != 1:
        raise DataError(f"{NAME}: column {name!r} must be one row of values, such as a list or a 1-dimensional array")
    if np.ma.is_masked(values):
        values = np.where(np.ma.getmaskarray(values), "", np.asarray(values).astype(str))
    if values.dtype.kind not in "iufbM":
        items = values.tolist()
        if response and any(map(has_comma, items)):
            items = map(without_mark, items)
        return Cells.of([list(map(text_of, items))])
    distinct, codes = np.unique(np.asarray(values), return_inverse=True)
    # Python's floats are doubles: a narrower one would gain digits by becoming one.
    return Cells(codes, list(map(text_of, distinct.tolist() if distinct.dtype == np.float64 else distinct)))
