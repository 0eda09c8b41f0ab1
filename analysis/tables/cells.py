"""The text of a column before it is understood."""

from __future__ import annotations

import datetime
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import compress, count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Cells(NamedTuple):
    """A column as codes into a list of texts, so that a label which recurs is looked at only once."""

    codes: NDArray[np.intp]  # for each row, its place in `texts`
    texts: list[str]  # without the spaces around them

    @classmethod
    def of(cls, pieces: Iterable[Sequence[str]]) -> Cells:
        """Collect the cells of a column, some rows at a time."""
        places: defaultdict[str, int] = defaultdict(count().__next__)
        codes = [np.fromiter(map(places.__getitem__, piece), np.intp, len(piece)) for piece in pieces]
        return cls(np.concatenate([np.empty(0, np.intp), *codes]), list(map(str.strip, places)))

    @classmethod
    def each(cls, texts: Iterable[str]) -> Cells:
        """Keep every cell apart. Values seldom recur, and looking for those that do would cost more than it saves."""
        stripped = list(map(str.strip, texts))
        return cls(np.arange(len(stripped)), stripped)

    def text(self, row: int) -> str:
        return self.texts[int(self.codes[row])]

    def among(self, wanted: frozenset[str]) -> NDArray[np.bool_]:
        """Say for each row whether its text is one of these."""
        return np.fromiter(map(wanted.__contains__, self.texts), bool, len(self.texts))[self.codes]

    def take(self, rows: NDArray[np.bool_]) -> Cells:
        if rows.all():
            return self
        codes = self.codes[rows]
        used = np.bincount(codes, minlength=len(self.texts)) > 0
        return Cells((np.cumsum(used) - 1)[codes], list(compress(self.texts, used.tolist())))


def has_comma(value: object) -> bool:
    return isinstance(value, str) and "," in value


def without_mark(value: object) -> object:
    """2.125 as 2125e-3. Among texts such as 1,5, a true number's point could be taken for a thousands mark."""
    if not isinstance(value, float) or not math.isfinite(value):
        return value
    digits, _, exponent = repr(float(value)).partition("e")
    return f"{digits.replace('.', '')}e{int(exponent or 0) - len(digits.partition('.')[2])}"


def text_of(value: object) -> str:
    """A value of a sheet or an array, as it would be typed."""
    if isinstance(value, str):
        return value
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return "" if value is None else str(value).removesuffix(".0")
