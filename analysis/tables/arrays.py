"""A table from a mapping of arrays, a data frame or a record array."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.errors import DataError
from analysis.tables.building import Body, build
from analysis.tables.cells import Cells, has_comma, text_of, without_mark
from analysis.tables.roles import Reading, Roles
from analysis.tables.summaries import CLOSE_READING, MOST_OTHERS
from analysis.tables.table import Table
from analysis.tables.wide import wide_columns

NAME = "the data"
_EXACT_IN_FLOAT = 2**53


def table_of(data: Any, roles: Roles, reading: Reading | None = None) -> Table:
    """A float counts as the shortest decimal that stands for it, so that arrays give what their CSV file would."""
    data = _with_index(data)
    keys = _keys(data)
    header = [str(key).strip() for key in keys]
    reading = reading or Reading()
    wide = None
    if reading.wide:
        roles, wide = wide_columns(NAME, header, roles, reading.wide)
    roles = roles.spelt_as(header, NAME)
    given = {name: data[keys[header.index(name)]] for name in roles.columns}
    columns = {name: _cells(name, column, name in roles.response) for name, column in given.items()}
    sizes = {name: len(cells.codes) for name, cells in columns.items()}
    if len(set(sizes.values())) > 1:
        lengths = ", ".join(f"{name} has {size:,}" for name, size in sizes.items())
        raise DataError(f"{NAME}: the columns differ in length: {lengths}")
    _check_alignment(given)
    lines = np.arange(1, max(sizes.values(), default=0) + 1)
    spare = [key for key, name in zip(keys, header, strict=True) if name not in columns]
    others = tuple(_others(data, spare[:MOST_OTHERS], len(lines))) if len(lines) <= CLOSE_READING else ()
    return build(Body(NAME, roles, columns.__getitem__, lines, "row", others=others, wide=wide), reading)


def _others(data: Any, keys: Iterable[Any], size: int) -> Iterator[Cells]:
    """Yield the columns without roles, in which a subtotal may be marked. They need not be fit to use."""
    for key in keys:
        with suppress(ValueError, TypeError):
            if len((cells := _cells(str(key), data[key], False)).codes) == size:
                yield cells


def _with_index(data: Any) -> Any:
    """Turn the named levels of a pandas index into columns, since `set_index` and `groupby` leave them there."""
    if not hasattr(data, "reset_index"):
        return data
    frame = data.to_frame() if data.ndim == 1 else data
    return frame.reset_index([name for name in frame.index.names if name is not None and name not in frame.columns])


def _check_alignment(columns: Mapping[str, Any]) -> None:
    """pandas pairs the values of two series by their index, and a table pairs them by their place."""
    indexes = [(name, column.index) for name, column in columns.items() if hasattr(column, "reset_index")]
    for name, index in indexes[1:]:
        if not index.equals(indexes[0][1]):
            raise DataError(
                f"{NAME}: the series {indexes[0][0]!r} and {name!r} have different indexes; "
                "join them in a data frame, or give their values as arrays"
            )


def _keys(data: Any) -> list[Any]:
    if hasattr(data, "collect"):
        raise DataError(f"a {type(data).__name__} holds no values yet; give the result of its collect()")
    if isinstance(data, np.ndarray) and data.dtype.names:
        return list(data.dtype.names)
    if callable(getattr(data, "keys", None)):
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
    if values.dtype == np.float64 and (np.abs(values) >= _EXACT_IN_FLOAT).any():
        values = _as_held(column, values)
    if np.ma.is_masked(values):
        values = np.where(np.ma.getmaskarray(values), "", np.asarray(values).astype(str))
    if values.dtype.kind not in "iufbmM":
        items = values.tolist()
        if response and any(map(has_comma, items)):
            items = map(without_mark, items)
        return Cells.of([list(map(text_of, items))])
    distinct, codes = np.unique(np.asarray(values), return_inverse=True)
    # Python's floats are doubles: a narrower one would gain digits by becoming one.
    return Cells(codes, list(map(text_of, distinct.tolist() if distinct.dtype == np.float64 else distinct)))


def _as_held(column: Any, floats: NDArray[Any]) -> NDArray[Any]:
    """A frame's integers reach numpy as floats if one is missing, and long ones, such as ear tags, run together."""
    to_list = getattr(column, "to_pylist", None) or getattr(column, "to_list", None)
    return np.array(to_list(), dtype=object) if to_list else floats
