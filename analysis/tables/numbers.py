"""Numbers as people write them, read in exact decimal."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from analysis.errors import DataError
from analysis.tables.cells import Cells
from analysis.tables.table import Response

MISSING = frozenset({"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "--", *".*-\u2013\u2014"})
MARKS = {".": ".", ",": ",", "point": ".", "comma": ","}
# Satterthwaite's formula takes the fourth power of a value, which must stay within a float's range.
MAX_DIGITS = 60  # before the decimal mark
MAX_DECIMALS = 80
MAX_LENGTH = 200
PLAIN_LENGTH = 18  # so many digits fit an int64
UNSAVED = "is a formula whose result was not saved; recalculate the file in a spreadsheet and save it again"

_WRITTEN = {
    mark: re.compile(
        rf"([-+]?) ?([0-9]*|[1-9][0-9]{{0,2}}(?:[{other} '](?:[0-9]{{2}},)*[0-9]{{3}})+)"
        rf"(?:[{mark}]([0-9]*))?(?:[eEdD]([-+]?[0-9]{{1,4}}))?"
    )
    for mark, other in (".,", ",.")
}
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_TYPOGRAPHY = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2019": "'"})


class Exact(NamedTuple):
    """`digits / 10**decimals`."""

    digits: int
    decimals: int


def reading(text: str, mark: str) -> Exact | None:
    """The value of a text in which `mark` is the decimal mark, if it has one."""
    if len(text) > MAX_LENGTH:
        return None
    if not text.isascii():
        # Wide digits and narrow spaces become plain ones, but a footnote's raised figure must not become a digit.
        if any(unicodedata.category(char) == "No" for char in text):
            return None
        text = unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY)
    found = _WRITTEN[mark].fullmatch(text.removeprefix("'"))  # a spreadsheet's sign of a number kept as text
    if not found or not (found[2] or found[3]):
        return None
    sign, whole, fraction, exponent = found.groups("")
    digits, decimals = int(sign + re.sub("[^0-9]", "", whole) + fraction), len(fraction) - int(exponent or 0)
    if decimals < 0:
        digits, decimals = digits * 10**-decimals, 0
    while decimals and not digits % 10:
        digits, decimals = digits // 10, decimals - 1
    return Exact(digits, decimals)


def is_number(text: str) -> bool:
    return bool(reading(text, ".") or reading(text, ","))


def is_missing(text: str) -> bool:
    return text.casefold() in MISSING


def decimal_mark(texts: Sequence[str], usual: str) -> str:
    """The decimal mark that some text proves, or else `usual` if no text has the other. Empty if it is in doubt."""
    if usual == "." and "," not in "".join(texts):
        return "."
    marked = [text for text in texts if ("." in text or "," in text) and not is_missing(text)]
    seen = [mark for mark in ".," if mark in "".join(marked)]
    if not seen:
        return "."
    proved = [
        mark
        for mark, other in (".,", ",.")
        if mark in seen and any(mark in text and not reading(text, other) and reading(text, mark) for text in marked)
    ]
    if not proved and any(text.count(seen[0]) > 1 and is_number(text) for text in marked):
        return "," if seen[0] == "." else "."  # only a thousands mark comes twice
    if proved:
        return proved[0] if len(proved) == 1 else ""
    return usual if seen == [usual] else ""


def may_be_grouped(texts: Sequence[str], mark: str) -> str:
    """Give a text such as 1.120 if the whole numbers beside it suggest that its mark parts thousands."""
    whole = [int(text.lstrip("+-")) for text in texts if mark not in text and re.fullmatch("[-+]?[0-9]{1,9}", text)]
    if not 0 < max(whole, default=0) < 1000:
        return ""
    marked = [text for text in texts if mark in text and not is_missing(text)]
    if not marked or not all(map(_GROUPED.fullmatch, marked)):
        return ""
    # A format that kept the last zero of 1.120 would have written 950 as 950.000.
    padded = any(text.endswith("0") for text in marked)
    return marked[0] if padded or max(whole) > 3 * max(abs(int(text[:-4])) + 1 for text in marked) else ""


def rough_values(cells: Cells, mark: str, missing: Sequence[str]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Give each row's value as a float, or NaN if it has none, and the unit of its last digit. Nothing is refused."""
    whole, places = _plain(cells.texts, mark)
    digits = np.where(places < 0, np.nan, whole)
    for at in np.flatnonzero(places < 0).tolist():
        value = reading(cells.texts[at].removesuffix("%").strip(), mark)
        if value and value.decimals <= MAX_DECIMALS and abs(value.digits) < 10**MAX_DIGITS:
            digits[at], places[at] = float(value.digits), value.decimals
    values, units = digits / 10.0**places, (10.0**-places).astype(np.float64)
    values[np.isin(values, [float(text) for text in missing if re.fullmatch(r"-?[0-9]+\.?[0-9]*", text)])] = np.nan
    return values[cells.codes], units[cells.codes]


def response_of(name: str, cells: Cells, mark: str, missing: Sequence[str], where: Callable[[int], str]) -> Response:
    """Read a column. With no `mark`, each number must show by itself which decimal mark it has."""
    marks_of_missing = {text.casefold() for text in missing} | MISSING
    digits, places = _plain(cells.texts, mark or "\0")
    others = np.flatnonzero(places < 0)
    values: dict[str, Exact] = {}
    for at in others.tolist():
        if (text := cells.texts[at]) not in values:
            try:
                values[text] = Exact(0, -1) if text.casefold() in marks_of_missing else _value(text, mark)
            except DataError as error:
                row = int((cells.codes == at).argmax())
                raise DataError(f"{where(row)}, column {name!r}: {text[:40]!r} {error}") from None
    if any(abs(value.digits) >= 10**PLAIN_LENGTH for value in values.values()):
        digits = digits.astype(object)
    found = [values[cells.texts[at]] for at in others.tolist()]
    digits[others], places[others] = [value.digits for value in found], [value.decimals for value in found]
    for code in filter(None, (reading(text, ".") for text in missing)):
        places[(digits == code.digits) & (places == code.decimals)] = -1
    return _centred(name, cells.codes, np.where(places < 0, 0, digits), places)


def _plain(texts: Sequence[str], mark: str) -> tuple[NDArray[Any], NDArray[np.intp]]:
    """The digits and decimals of all the texts like -12.5, a character at a time. Any other has -1 decimals."""
    characters = np.frombuffer("\0".join(texts).encode("ascii", "replace") + bytes(PLAIN_LENGTH + 2), np.uint8)
    lengths = np.fromiter(map(len, texts), np.intp, len(texts))
    starts = np.cumsum(lengths + 1) - lengths - 1
    negative = characters[starts] == ord("-")
    starts, lengths = starts + negative, lengths - negative
    digits = np.zeros(len(texts), np.int64)
    figures, marks, places = np.zeros((3, len(texts)), np.int8)
    for at in range(min(lengths.max(initial=0), PLAIN_LENGTH)):
        character, inside = characters[starts + at], at < lengths
        figure = inside & (character >= ord("0")) & (character <= ord("9"))
        np.copyto(digits, digits * 10 + (character - ord("0")), where=figure)
        figures += figure
        places += figure & (marks > 0)
        marks += inside & (character == ord(mark))
    plain = (figures > 0) & (marks <= 1) & (figures + marks == lengths)
    zeros = np.flatnonzero(plain)
    while (zeros := zeros[(places[zeros] > 0) & (digits[zeros] % 10 == 0)]).size:
        digits[zeros] //= 10
        places[zeros] -= 1
    return np.where(negative, -digits, digits), np.where(plain, places, -1).astype(np.intp)


def _value(text: str, mark: str) -> Exact:
    values = {value for each in mark or ".," if (value := reading(text, each))}
    if len(values) > 1:
        raise DataError("may have a decimal mark or a thousands mark; say --decimal point or --decimal comma")
    if not values:
        if is_number(text):
            raise DataError(f"is not a number with {mark!r} as its decimal mark; correct it, or change --decimal")
        if text.startswith("="):
            raise DataError(UNSAVED)
        raise DataError("is not a number; correct it, or name it with --missing if it marks a missing value")
    value = values.pop()
    if value.decimals > MAX_DECIMALS or abs(value.digits) >= 10 ** (MAX_DIGITS + value.decimals):
        raise DataError(
            f"is past the limit of {MAX_DIGITS} digits before the point and {MAX_DECIMALS} after; rescale it"
        )
    return value


def _centred(name: str, codes: NDArray[np.intp], digits: NDArray[Any], places: NDArray[np.intp]) -> Response:
    present = places >= 0
    decimals = int(places.max(initial=0))
    shifts = np.where(present, decimals - places, 0)
    sizes = digits.astype(float) * 10.0**shifts
    scaled: NDArray[Any]
    if decimals <= 18 and np.abs(sizes).max(initial=0) < 4e18:
        scaled = digits.astype(np.int64) * 10**shifts
    else:
        scaled = digits.astype(object) * 10 ** shifts.astype(object)
    # The median does not depend on the order of the rows, and no wild value can draw it away from the rest.
    given = codes[present[codes]]
    origin = int(scaled[given[np.argpartition(sizes[given], given.size // 2)[given.size // 2]]]) if given.size else 0
    centred = np.where(present, ((scaled - origin) / 10**decimals).astype(float), np.nan)
    return Response(name, centred[codes], origin / 10**decimals, scaled[codes], decimals)
