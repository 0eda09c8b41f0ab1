"""The exact value of a word in each of the forms of `kinds`, as a whole mantissa and a power of the form's radix."""

# Compiled by mypyc.
import math

from mypy_extensions import i64

from simulators.flow import kinds


def mantissa_of(word: int, form: i64) -> int:
    if form == kinds.INTEGER:
        return word
    if form == kinds.DECIMAL:
        return -(-word // 100) if word < 0 else word // 100
    fraction = word & 0xFFFFFF if form == kinds.SHORT else word & 0xFFFFFFFFFFFFFF
    return -fraction if word < 0 else fraction


def exponent_of(word: int, form: i64) -> i64:
    if form == kinds.INTEGER:
        return 0
    if form == kinds.DECIMAL:
        return abs(word) % 100 - 58
    return (word >> 24 & 127) - 70 if form == kinds.SHORT else (word >> 56 & 127) - 78


def number_of(word: int, form: i64) -> float:
    return float(word) if form == kinds.INTEGER else scaled(mantissa_of(word, form), exponent_of(word, form), form)


def scaled(mantissa: int, exponent: i64, form: i64) -> float:
    """Give the value of a mantissa at an exponent."""
    if form == kinds.DECIMAL:
        return float(mantissa) * math.pow(10.0, float(exponent))
    return math.ldexp(float(mantissa), 4 * int(exponent))


def raised(mantissa: int, places: i64, form: i64) -> int:
    """Move a mantissa some digits of its radix to the left."""
    if form == kinds.DECIMAL:
        factor: int = 10 ** int(places)
        return mantissa * factor
    return mantissa << 4 * int(places)


def excess(first: int, first_at: i64, second: int, second_at: i64, form: i64) -> float:
    """Give one mantissa less another, each at its own exponent."""
    at = min(first_at, second_at)
    return scaled(raised(first, first_at - at, form) - raised(second, second_at - at, form), at, form)
