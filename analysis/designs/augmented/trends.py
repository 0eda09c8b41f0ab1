"""Polynomial trends over the rows and columns of a field."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from analysis.arrays import Floats
from analysis.errors import DataError
from analysis.linear import Term, polynomials
from analysis.tables.table import Factor

TREND_NAME = re.compile(r"(?:R([1-9][0-9]{0,2}))?(?:(?<=[0-9])[:*X](?=C))?(?:C([1-9][0-9]{0,2}))?")
_NUMBER = re.compile(r"[-+]?[0-9]{1,15}(?:[.,][0-9]+)?")


def trend_terms(wanted: Sequence[str], row: Factor | None, column: Factor | None, notes: list[str]) -> list[Term]:
    """`wanted` holds degrees, or terms such as R2 and R1:C2. Anything assumed is added to `notes`."""
    powers = list(dict.fromkeys(pair for item in wanted for pair in _powers(item, bool(row), bool(column))))
    if not powers:
        return []
    rows = _polynomials("R", "--row", row, max(power for power, _ in powers), notes)
    columns = _polynomials("C", "--column", column, max(power for _, power in powers), notes)
    return [rows[r - 1] * columns[c - 1] if r and c else rows[r - 1] if r else columns[c - 1] for r, c in powers]


def _powers(item: str, has_rows: bool, has_columns: bool) -> list[tuple[int, int]]:
    """The degree in rows and the degree in columns of each term that one item stands for."""
    text = "".join(item.upper().split())
    if re.fullmatch("[0-9]{1,3}", text):
        if int(text) and not (has_rows or has_columns):
            raise DataError("--trend needs --row, --column or both")
        degrees = range(1, int(text) + 1)
        rows, columns = [(power, 0) for power in degrees], [(0, power) for power in degrees]
        products = [(1, power) for power in degrees[:2]]  # Federer's choice
        return rows * has_rows + columns * has_columns + products * (has_rows and has_columns)
    found = TREND_NAME.fullmatch(text)
    if not text or not found:
        raise DataError(f"--trend takes a degree such as 4, or terms such as R1,R2,C1,R1:C1, not {item!r}")
    return [(int(found[1] or 0), int(found[2] or 0))]


def _polynomials(prefix: str, flag: str, given: Factor | None, degree: int, notes: list[str]) -> list[Term]:
    if not degree:
        return []
    if given is None:
        raise DataError(f"the trend {prefix}{degree} needs {flag}")
    if degree >= len(given.labels):
        raise DataError(
            f"a trend of degree {degree} needs {degree + 1} positions, and {given.name!r} has {len(given.labels)}; "
            "give --trend a lower degree, or name its terms, as in R1,C1,C2"
        )
    return polynomials(prefix, _positions(given, notes)[given.codes], degree)


def _positions(given: Factor, notes: list[str]) -> Floats:
    if all(map(_NUMBER.fullmatch, given.labels)):
        return np.array([float(label.replace(",", ".")) for label in given.labels])
    notes.append(
        f"The labels of {given.name} are not numbers, so the trend takes them as evenly spaced, in order from "
        f"{given.labels[0]} to {given.labels[-1]}."
    )
    return np.arange(len(given.labels), dtype=float)
