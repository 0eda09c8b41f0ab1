"""The 650's word, a sign and ten decimal digits, held in one integer.

The low 34 bits are the magnitude. The sign has a bit of its own, so that minus zero differs from plus zero. Above it
is a bit for each position that holds no valid digit (a blank or double-punched column); such a digit counts as zero.
"""

# Compiled by mypyc.
import re
from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from simulators.errors import InputError

WORD: Final = 10**10  # one more than the largest magnitude
MINUS: Final = 1 << 34
MAGNITUDE: Final = MINUS - 1
INVALID: Final = MINUS << 1  # the bit of position 1, the units; a word is valid if it is less than this

POWERS: Final = vec[i64]([10**exponent for exponent in range(11)])

_WRITTEN: Final = re.compile(r"([+-]?)([0-9_]{1,10})([+-]?)")


def signed(magnitude: i64, minus: bool) -> i64:
    return magnitude | MINUS if minus else magnitude


def of_number(number: i64) -> i64:
    return -number | MINUS if number < 0 else number


def of_digits(digits: str, minus: bool) -> i64:
    """The word with these digits, where `_` is an invalid one."""
    word = signed(int(digits.replace("_", "0")), minus)
    if "_" in digits:
        flag: i64 = INVALID
        for digit in digits[::-1]:
            if digit == "_":
                word |= flag
            flag <<= 1
    return word


def digits_of(word: i64) -> str:
    """The ten digits, with `_` for an invalid one."""
    digits = str((word & MAGNITUDE) + WORD)[1:]
    if word < INVALID:
        return digits
    return "".join(["_" if word & (INVALID << (9 - place)) else digits[place] for place in range(10)])


def format_word(word: i64) -> str:
    """A word as listings show it: `6010031007`, or `0000000123-`."""
    return digits_of(word) + "-" if word & MINUS else digits_of(word)


def parse_word(text: str) -> i64:
    """Read a written word. The sign may lead or trail, and leading zeros may be left out."""
    found = _WRITTEN.fullmatch(text.strip())
    if not found or (found[1] and found[3]):
        raise InputError(f"{text[:40]!r} is not a word: write up to ten digits and a sign, as in 6010031007 or 123-")
    return of_digits(found[2], "-" in text)


def format_words(words: vec[i64]) -> list[str]:
    return [format_word(word) for word in words]


def replace_field(word: i64, position: i64, value: i64) -> i64:
    """Put four digits into a word. `position` is that of their lowest: 5 for the data address, 1 for the other."""
    unit = POWERS[position - 1]
    old = (word & MAGNITUDE) // unit % 10_000
    return (word + (value - old) * unit) & ~(15 * INVALID << (position - 1))
