"""One printed figure: where it stands, and what its digits say."""

from __future__ import annotations

import re
from typing import NamedTuple

from analysis.tables.numbers import is_missing, reading

QUANTITIES = {"df": "d.f.", "ss": "SS", "ms": "MS", "f": "F", "p": "p"}  # each with its name in a sentence

# Stars, daggers, "n.s." and the letters of footnotes follow a figure, or stand alone in a cell. A run of them is
# taken whole, or else every way of parting a rule of stars would be tried.
_MARK = (
    r"[*\u2217\u2020\u2021+]++|\(?(?:n\.? ?s\.?|h\.? ?s\.?|sig\.?)\)?|[\u00b9\u00b2\u00b3\u2070-\u2079\u1d43-\u1d9c]++"
)
_TRAILING = re.compile(rf"(?: ?(?:{_MARK})| \.|(?<=[0-9]) ?[a-c])+$", re.IGNORECASE)
_ALONE = re.compile(rf"{_MARK}|[-_.\u2026\u2013\u2014]+|s", re.IGNORECASE)
_RAISED_POINTS = str.maketrans("\u00b7\u2219\u22c5\u2022", "....")
LONGEST = 60  # characters of a figure with its marks


class PrintedFigure(NamedTuple):
    """A figure of a table. Those that have the same `source` and `line` make up one of its lines."""

    source: str  # as it is printed, such as "Between varieties"
    quantity: str  # a key of QUANTITIES
    text: str  # such as "1,786.36" or "37.69**"
    tolerance: float | None = None  # how far it may be from the modern value, if further than its digits allow
    line: int = 0  # of the file


class Printed(NamedTuple):
    """What a figure says."""

    value: float
    unit: float  # of its last digit
    relation: str = ""  # "<" or ">", if it gives only a limit

    def agrees(self, modern: float) -> bool:
        """Say whether a value would be printed so. Digits past the tenth are beyond what least squares can promise."""
        if self.relation:
            return modern <= self.value if self.relation == "<" else modern >= self.value
        return abs(self.value - modern) <= self.unit / 2 + 1e-10 * abs(modern)


def is_blank(text: str) -> bool:
    """Say whether a cell holds no figure: nothing, a dash, or only a mark of significance."""
    return is_missing(text.strip()) or bool(_ALONE.fullmatch(text.strip()))


def printed_value(text: str, mark: str = ".") -> Printed | None:
    """Read a figure in which `mark` is the decimal mark. None if it is no figure."""
    if len(text) > LONGEST:
        return None
    bare = _TRAILING.sub("", " ".join(text.translate(_RAISED_POINTS).split()))
    if bare[:1] + bare[-1:] in ("()", "[]"):  # as the parts of a line are often set
        bare = bare[1:-1]
    relation = bare[0] if bare.startswith(("<", ">")) else ""
    bare = bare.removeprefix(relation).strip()
    exact = reading(bare, mark)
    if exact is None:
        return None
    digits, _, exponent = re.sub("[EdD]", "e", bare).replace("\u2212", "-").replace("\u2013", "-").partition("e")
    power = int(exponent or 0) - len(digits.partition(mark)[2])
    if abs(power) > 200:
        return None
    return Printed(float(f"{exact.digits}e-{exact.decimals}"), 10.0**power, relation)
