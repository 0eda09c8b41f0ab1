"""Rows of text set in columns, for the debugger, the reports and the pages."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence


def columns(rows: Sequence[Sequence[str]], align: str) -> list[str]:
    """Set rows of equal length in columns. `align` has < or > for each column; its last mark stands for the rest."""
    widths = [max(map(text_width, column)) for column in zip(*rows, strict=True)]
    sides = align.ljust(len(widths), align[-1])
    return ["  ".join(map(_padded, row, widths, sides)).rstrip() for row in rows]


def text_width(text: str) -> int:
    """Count the cells that text takes on a terminal: two for a wide character, and none for a combining mark."""
    if text.isascii():
        return len(text)
    spacing = [char for char in text if unicodedata.category(char) not in ("Mn", "Me", "Cf")]
    return len(spacing) + sum(unicodedata.east_asian_width(char) in "WF" for char in spacing)


def _padded(cell: str, width: int, side: str) -> str:
    gap = " " * (width - text_width(cell))
    return cell + gap if side == "<" else gap + cell
