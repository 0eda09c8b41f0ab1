"""Numbers as people write them, read in exact decimal."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from analysis.errors import DataError
from analysis.tables.cells import Cells
from analysis.tables.table import Response

MISSING = frozenset({"", ".", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "-", "--", "\u2014", "*"})
MARKS = {".": ".", ",": ",", "point": ".", "comma": ","}
# Satterthwaite's formula takes the fourth power of a value, which must stay within a float's range.
MAX_DIGITS = 60  # before the decimal mark
MAX_DECIMALS = 80
MAX_LENGTH = 200

_PLAIN = {mark: re.compile(rf"[-+]?[0-9]{{1,{MAX_DIGITS}}}(?:[{mark}][0-9]{{0,{MAX_DECIMALS}}})?") for mark in ".,"}
_WRITTEN = {
    mark: re.compile(
        rf"([-+]?) ?([0-9]*|[1-9][0-9]{{0,2}}(?:[{other} '](?:[0-9]{{2}},)*[0-9]{{3}})+)"
        rf"(?:[{mark}]([0-9]*))?(?:[eEdD]([-+]?[0-9]{{1,4}}))?"
    )
    for mark, other in (".,", ",.")
}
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


def decimal_mark(texts: Iterable[str], usual: str) -> str:
    """The decimal mark that some text proves, or else `usual` if no text has the other. Empty if it is in doubt."""
    marked = [text for text in texts if "." in text or "," in text]
    seen = [mark for mark in ".," if any(mark in text and text != "." for text in marked)]
    if not seen or seen == [usual] == ["."]:
        return "."
    proved = [
        mark for mark, other in (".,", ",.") if any(not reading(text, other) and reading(text, mark) for text in marked)
    ]
    if proved:
        return proved[0] if len(proved) == 1 else ""
    return usual if seen == [usual] else ""


def response_of(name: str, cells: Cells, mark: str, missing: Sequence[str], where: Callable[[int], str]) -> Response:
    """Read a column. With no `mark`, each number must show by itself which decimal mark it has."""
    marks_of_missing = {text.casefold() for text in missing} | MISSING
    codes_of_missing = {reading(text, ".") for text in missing} - {None}
    plain = _PLAIN[mark].fullmatch if mark and not missing else None
    digits: list[int] = []
    places: list[int] = []  # -1 for a missing value
    for text in cells.texts:
        if plain and plain(text):
            whole, _, fraction = text.partition(mark)
            fraction = fraction.rstrip("0")
            digits.append(int(whole + fraction))
            places.append(len(fraction))
            continue
        try:
            value = None if text.casefold() in marks_of_missing else _value(text, mark)
        except DataError as error:
            row = int((cells.codes == len(digits)).argmax())
            raise DataError(f"{where(row)}, column {name!r}: {text[:40]!r} {error}") from None
        if value is None or value in codes_of_missing:
            value = Exact(0, -1)
        digits.append(value.digits)
        places.append(value.decimals)
    return _centred(name, cells.codes, digits, np.array(places, dtype=np.intp))


def _value(text: str, mark: str) -> Exact:
    values = {value for each in mark or ".," if (value := reading(text, each))}
    if len(values) > 1:
        raise DataError("may have a decimal mark or a thousands mark; say --decimal point or --decimal comma")
    if not values:
        if is_number(text):
            raise DataError(f"is not a number with {mark!r} as its decimal mark; correct it, or change --decimal")
        raise DataError("is not a number; correct it, or name it with --missing if it marks a missing value")
    value = values.pop()
    if value.decimals > MAX_DECIMALS or abs(value.digits) >= 10 ** (MAX_DIGITS + value.decimals):
        raise DataError(
            f"is past the limit of {MAX_DIGITS} digits before the point and {MAX_DECIMALS} after; rescale it"
        )
    return value


def _centred(name: str, codes: NDArray[np.intp], digits: list[int], places: NDArray[np.intp]) -> Response:
    present = places >= 0
    decimals = int(places.max(initial=0))
    shifts = np.where(present, decimals - places, 0)
    sizes = np.array(digits, dtype=float) * 10.0**shifts
    scaled: NDArray[Any]
    if decimals <= 18 and np.abs(sizes).max(initial=0) < 4e18:
        scaled = np.array(digits, dtype=np.int64) * 10**shifts
    else:
        scaled = np.array(digits, dtype=object) * 10 ** shifts.astype(object)
    # The median does not depend on the order of the rows, and no wild value can draw it away from the rest.
    given = codes[present[codes]]
    origin = int(scaled[given[np.argpartition(sizes[given], given.size // 2)[given.size // 2]]]) if given.size else 0
    centred = np.where(present, ((scaled - origin) / 10**decimals).astype(float), np.nan)
    return Response(name, centred[codes], origin / 10**decimals, scaled[codes], decimals)
