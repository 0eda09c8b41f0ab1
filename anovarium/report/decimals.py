"""Write the figures of a table so that the decimal points of each column stand under one another."""

import math
import re
from collections.abc import Sequence

from analysis.designs.results import Cell
from anovarium.report.text import number

# The significant digits of a column's largest figure.
DIGITS = {"ss": 7, "ms": 7, "variance": 7, "minus2_log_likelihood": 8, "aic": 8, "bic": 8, "objective": 10}
USUAL_DIGITS = 5
DECIMALS = {"f": 4, "t": 3, "z": 3, "chi_square": 3, "studentized": 2, "percent": 1}
# These are in the units of a mean or a fitted value, and where they stand beside one they all have the same decimals.
IN_UNITS = {"mean", "se", "lower", "upper", "blup", "difference", "sed", "fitted", "residual"}
SIGNED = {"residual", "blup", "difference", "lower", "upper", "mean", "fitted"}  # near zero, digits tell nothing
WIDEST = 17  # digits, past which a column has exponents


def aligned_columns(names: Sequence[str], columns: Sequence[Sequence[Cell]]) -> list[list[str]]:
    """Write each column of a table. `names` are their keys, such as "ss" and "error_df"."""
    decimals = [_decimals(name, _floats(cells)) for name, cells in zip(names, columns, strict=True)]
    if centres := [decimals[at] for at, name in enumerate(names) if name in ("mean", "fitted")]:
        errors = [se for se in _floats(columns[names.index("se")]) if se > 0] if "se" in names else []
        shared = max(*centres, _to_show(max(errors), 3) if errors else 0)
        decimals = [shared if name in IN_UNITS else own for name, own in zip(names, decimals, strict=True)]
    return [_column(*each) for each in zip(names, columns, decimals, strict=True)]


def cell_text(value: Cell, column: str = "") -> str:
    """Write one figure by itself."""
    if value is None or not given(value):
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, float):
        return str(value)
    if _is_p(column):
        return f"{value:.4f}" if value >= 0.0001 else "<0.0001"
    if _is_df(column):
        return number(round(value, 2))
    return number(value, 5 if column in DECIMALS else 7)


def given(value: Cell) -> bool:
    return value is not None and value != "" and value == value


def on_points(texts: Sequence[str]) -> list[str]:
    """Pad the figures among some texts to one width, with their points in line."""
    parts = [re.fullmatch(r"([-<]?[0-9]+)([-+.e0-9]*)", text) for text in texts]
    before, after = (max((len(found[side]) for found in parts if found), default=0) for side in (1, 2))
    return [
        found[1].rjust(before) + found[2].ljust(after) if found else text
        for text, found in zip(texts, parts, strict=True)
    ]


def _is_p(column: str) -> bool:
    return column == "p" or column.startswith("p_")


def _is_df(column: str) -> bool:
    return column == "df" or column.endswith("_df")


def _floats(cells: Sequence[Cell]) -> list[float]:
    return [cell for cell in cells if isinstance(cell, float) and math.isfinite(cell)]


def _decimals(name: str, values: Sequence[float]) -> int:
    """Choose decimals that show the largest figure well, tell the figures apart, and lose no small one."""
    if name in DECIMALS:
        return DECIMALS[name]
    largest = max(map(abs, values), default=0.0)
    if not largest:
        return 0
    wanted = [_to_show(largest, DIGITS.get(name, USUAL_DIGITS))]
    if (spread := max(values) - min(values)) > 1e-13 * largest and name in (*SIGNED, "observed", "value"):
        wanted.append(_to_show(spread, 3))
    if name not in SIGNED:
        wanted.append(_to_show(min(abs(value) for value in values if abs(value) > 1e-13 * largest), 3))
    decimals = max(0, *wanted)
    if name == "observed":  # the user's own figures are shown as they were given
        exact = (count for count in range(decimals + 7) if all(_has_only(value, count) for value in values))
        return next(exact, decimals)
    return decimals


def _has_only(value: float, decimals: int) -> bool:
    return math.isclose(round(value, decimals), value, rel_tol=1e-14)


def _to_show(size: float, digits: int) -> int:
    return digits - 1 - math.floor(math.log10(size))


def _column(name: str, cells: Sequence[Cell], decimals: int) -> list[str]:
    values = _floats(cells)
    if not values:
        return [cell_text(cell) for cell in cells]
    if _is_p(name):
        return [cell_text(cell, name) for cell in cells]
    if _is_df(name):
        decimals = 2
    digits = len(f"{max(map(abs, values)):.0f}") + decimals
    form = f"z.{decimals}f" if digits <= WIDEST else "z.6e"
    texts = [format(cell, form) if isinstance(cell, float) and given(cell) else cell_text(cell) for cell in cells]
    if _is_df(name):
        texts = [text.removesuffix(".00") for text in texts]
    return on_points(texts)
