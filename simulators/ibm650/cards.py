"""The card code, as SIMH writes cards in text, and the 80-80 layout of eight words in ten columns each."""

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
KEYPUNCH: Final = NO_ZONE + ZONE_12 + ZONE_11 + NO_DIGIT
# SIMH has holes for these too, and its decks have them in remarks. They are multiple punches with no alphabetic code.
FOREIGN: Final = '":;>[\\]^_`{|}'
UNNAMED: Final = "|"  # stands for a pattern of holes that has no character
PUNCHABLE: Final = KEYPUNCH + FOREIGN

# What a column that holds no single digit is read as, by the positions of the `blanks` switch.
BLANKS: Final = ("strict", "lenient", "zeros")
STRICT: Final = 0  # an invalid digit
_MULTIPLE: Final = len(NO_DIGIT + FOREIGN)
_DIGITS: Final = [
    str.maketrans(PUNCHABLE, "0123456789_" * 3 + "_" * _MULTIPLE),
    str.maketrans(PUNCHABLE, "01234567890" * 3 + "_" * _MULTIPLE),
    str.maketrans(PUNCHABLE, "01234567890" * 3 + "234567891".ljust(_MULTIPLE, "0")),  # S-Z and / by their lower hole
]


def card_digits(columns: str, blanks: i64) -> str:
    """The digits in some columns, whatever their zones, with `_` for an invalid one."""
    return columns.translate(_DIGITS[blanks])


def read_word(image: str, index: i64, blanks: i64) -> i64:
    """One of a card's words, counted from 0."""
    field = image[10 * index : 10 * index + 10]
    if field.isdigit():
        return int(field)
    return of_digits(card_digits(field, blanks), field[9] in ZONE_11)


def with_zone(column: str, zone: str) -> str:
    """A column's digit, if it has one, under ZONE_12 or ZONE_11."""
    return zone["0123456789_".index(card_digits(column, STRICT))]


def punch_word(word: i64) -> str:
    """A word's ten columns. Minus is an 11 punch over the units; an invalid digit is left blank [R]."""
    field = digits_of(word).replace("_", " ")
    return field[:9] + with_zone(field[9], ZONE_11) if word & MINUS else field


def is_load_card(image: str, column: int = 1) -> bool:
    """Whether the column wired to the load hub has a 12 punch."""
    return len(image) >= column and image[column - 1] in ZONE_12
