"""The card code of the 533's 80-80 board: eight words of ten columns, as SIMH writes cards in text."""

# Compiled by mypyc.
from typing import Final

from mypy_extensions import i64

from simulators.ibm650.words import MINUS, digits_of, of_digits

COLUMNS: Final = 80
CARD_WORDS: Final = 8

# A column with the digit 0 to 9 or with none, under each zone punch.
NO_ZONE: Final = "0123456789 "
ZONE_12: Final = "?ABCDEFGHI+"
ZONE_11: Final = "!JKLMNOPQR-"
# The rest of the 026 keypunch's characters, commercial and FORTRAN. The 650 finds no digit in them.
NO_DIGIT: Final = "STUVWXYZ/.,$*()='&<%#@"
PUNCHABLE: Final = NO_ZONE + ZONE_12 + ZONE_11 + NO_DIGIT

_STRICT: Final = str.maketrans(PUNCHABLE, "0123456789_" * 3 + "_" * len(NO_DIGIT))
_LENIENT: Final = str.maketrans(PUNCHABLE, "01234567890" * 3 + "_" * len(NO_DIGIT))


def read_word(image: str, index: i64, lenient: bool) -> i64:
    """One of a card's words, counted from 0. If `lenient`, a column with no digit punch reads as zero."""
    field = image[10 * index : 10 * index + 10]
    if field.isdigit():
        return int(field)
    return of_digits(field.translate(_LENIENT if lenient else _STRICT), field[9] in ZONE_11)


def punch_word(word: i64) -> str:
    """A word's ten columns. Minus is an 11 punch over the units; an invalid digit is left blank [R]."""
    field = digits_of(word).replace("_", " ")
    return field[:9] + ZONE_11[NO_ZONE.index(field[9])] if word & MINUS else field


def is_load_card(image: str, column: int = 1) -> bool:
    """Whether the column wired to the load hub has a 12 punch."""
    return len(image) >= column and image[column - 1] in ZONE_12
