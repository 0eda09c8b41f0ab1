"""Lists of names and of lines, as messages word them, and names as they are compared. No numpy is needed here."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Sequence


def listed(names: Sequence[str], most: int = 40) -> str:
    """Name the first `most` of some things, and count the rest, as in "a, b and 2 more"."""
    shown = ", ".join(name[:60] for name in names[:most])
    return shown + (f" and {len(names) - most:,} more" if len(names) > most else "")


def named_lines(unit: str, lines: Iterable[int], most: int = 5) -> str:
    """Name some lines or rows, as in "lines 3, 4, 9 and 2 more"."""
    numbers = list(map(str, lines))
    return f"{unit}{'s' if len(numbers) > 1 else ''} {listed(numbers, most)}"


def without_accents(text: str) -> str:
    """Give a text with plain letters in the place of accented, wide and joined ones."""
    return "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
