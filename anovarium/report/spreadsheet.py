"""CSV that is safe to open in a spreadsheet."""

import csv
import io
import math
from collections.abc import Iterable

# A spreadsheet takes a cell that begins so for a formula, even after white space.
FORMULA_STARTS = ("=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20")


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Write CSV. Numbers keep every digit, a missing one is empty, and text like a formula gains an apostrophe."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def csv_bytes(text: str) -> bytes:
    """Encode CSV for a file. Without a byte-order mark, Excel would take UTF-8 for a legacy code page."""
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="replace")


def _cell(value: object) -> object:
    if isinstance(value, str):
        value = value.replace("\r", " ")  # the writer quotes only the line end that it uses itself
        return "'" + value if value.lstrip().startswith(FORMULA_STARTS) or value.startswith("\t") else value
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    return value
