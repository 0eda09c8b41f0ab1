"""What the columns of a card image hold."""

from __future__ import annotations

from collections.abc import Iterable

from simulators.errors import InputError
from simulators.ibm650.cards import NO_ZONE, ZONE_11, ZONE_12
from simulators.ibm650.decks import Card

_WITHOUT_ZONES = str.maketrans(ZONE_12 + ZONE_11, NO_ZONE * 2)


def digits_of(image: str) -> str:
    """The 80 columns without their zones. A column that has no single digit does not become one."""
    return image.ljust(80).translate(_WITHOUT_ZONES)


def words_of(image: str) -> list[int] | None:
    """The eight signed words, or None if a column has no digit."""
    digits = digits_of(image)
    if not digits.isdigit():
        return None
    return [int(digits[at : at + 10]) * (-1 if image[at + 9] in ZONE_11 else 1) for at in range(0, 80, 10)]


def double_length(high: int, low: int) -> int:
    """A number stored from both halves of the accumulator."""
    return high * 10**10 + low


def floating(word: int) -> float:
    """The 653's floating number: eight digits after the point, then the power of ten plus 50."""
    mantissa, characteristic = divmod(abs(word), 100)
    sign = "-" if word < 0 else ""
    return float(f"{sign}{mantissa}e{characteristic - 58}")


def refusal(card: Card, column: int, cause: str) -> InputError:
    return InputError(f"{card.place}, column {column}: {cause}")


def unreadable(card: Card, words: Iterable[int]) -> tuple[int, str] | None:
    """The first column of these words, counted from 1, that the 650 cannot use, and why."""
    digits = digits_of(card.image)
    for word in words:
        for at in range(10 * word - 10, 10 * word):
            if not digits[at].isdigit():
                fault = "is blank" if card.image[at] == " " else f"holds {card.image[at]!r}, which is not a digit"
                return at + 1, f"the column {fault}, and word {word} is used, so all its ten columns need digits"
    return None
