"""The 653's floating point: `mmmmmmmm cc` stands for 0.mmmmmmmm times ten to the power cc - 50.

One operand is the upper half, which also takes the result. Each operation returns the word times that it works for.
The results rest on SIMH alone [1E], apart from its subtraction, which is wrong; the times are estimates.
"""

# Compiled by mypyc.
from typing import Final

from mypy_extensions import i64

from simulators.ibm650.accumulator import Accumulator, digit_sum
from simulators.ibm650.words import POWERS

_ONE: Final = 10**8  # one more than the largest mantissa
_NORMAL: Final = 10**7  # the smallest normalized one
_EXCESS: Final = 50


def add(accumulator: Accumulator, magnitude: i64, minus: bool, normalize: bool) -> i64:
    """Add with no guard digit: the smaller number is rounded before the addition."""
    first = accumulator.upper // 100
    second = magnitude // 100
    characteristic = max(accumulator.upper % 100, magnitude % 100)
    gap = accumulator.upper % 100 - magnitude % 100
    length: i64 = 6
    if gap > 0:
        second = _aligned(second, gap)
        length += 2 * gap + 2 if gap <= 8 else i64(0)
    elif gap < 0:
        first = _aligned(first, -gap)
        length += -2 * gap if gap >= -8 else i64(0)
    if accumulator.upper_minus() != minus and first != 0 and second != 0:
        length += 4
    total = (-first if accumulator.upper_minus() else first) + (-second if minus else second)
    mantissa = -total if total < 0 else total
    if mantissa == 0:
        accumulator.reset()
        return length + 2
    if mantissa >= _ONE:
        length += i64(8) if mantissa % 10 >= 5 else i64(4)
        mantissa = (mantissa + 5) // 10
        characteristic += 1
    return length + 3 * _deliver(accumulator, mantissa, characteristic, total < 0, normalize)


def multiply(accumulator: Accumulator, magnitude: i64, minus: bool) -> i64:
    multiplier = accumulator.upper // 100
    product = multiplier * (magnitude // 100)
    if product == 0:
        accumulator.reset()
        return 6
    characteristic = accumulator.upper % 100 + magnitude % 100 - _EXCESS
    short = product < 10**15
    shifts = _round(accumulator, product // 10**5 if short else product // 10**6, characteristic, minus, short)
    return 26 + 2 * digit_sum(multiplier) + 2 * shifts


def can_divide(accumulator: Accumulator, magnitude: i64) -> bool:
    """False for a zero divisor, and [R] for one so far from normalized that the quotient would not fit."""
    return accumulator.upper // 100 < 10 * (magnitude // 100)


def divide(accumulator: Accumulator, magnitude: i64, minus: bool) -> i64:
    dividend = accumulator.upper // 100
    divisor = magnitude // 100
    if dividend == 0:
        accumulator.reset()
        return 22
    characteristic = accumulator.upper % 100 - magnitude % 100 + _EXCESS
    length: i64 = 38
    if dividend >= divisor:
        characteristic += 1
    else:
        dividend *= 10
        length += 2
    quotient = dividend * _ONE // divisor
    short = quotient < _ONE
    shifts = _round(accumulator, quotient * 100 if short else quotient * 10, characteristic, minus, short)
    return length + 2 * digit_sum(quotient) + 2 * shifts


def _aligned(mantissa: i64, places: i64) -> i64:
    return (mantissa + 5 * POWERS[places - 1]) // POWERS[places] if places <= 8 else i64(0)


def _round(accumulator: Accumulator, digits: i64, characteristic: i64, operand_minus: bool, stepped_down: bool) -> i64:
    """Round a product or quotient of ten digits to eight and deliver it. Returns the shifts made."""
    shifts: i64 = 0
    if stepped_down:
        shifts += 1
        if characteristic == 0:
            accumulator.overflowed = True
        else:
            characteristic -= 1
    mantissa = (digits + 50) // 100
    if mantissa == _ONE:
        shifts += 1
        mantissa = _NORMAL
        if characteristic == 99:
            accumulator.overflowed = True
        else:
            characteristic += 1
    return shifts + _deliver(accumulator, mantissa, characteristic, accumulator.upper_minus() != operand_minus, True)


def _deliver(accumulator: Accumulator, mantissa: i64, characteristic: i64, minus: bool, normalize: bool) -> i64:
    """Put a result in the accumulator. Returns the shifts that normalized it."""
    shifts: i64 = 0
    while normalize and 0 < mantissa < _NORMAL:
        if characteristic == 0:
            accumulator.overflowed = True
            break
        mantissa *= 10
        characteristic -= 1
        shifts += 1
    if not 0 <= characteristic <= 99:
        accumulator.overflowed = True
    accumulator.reset()
    if mantissa:
        accumulator.upper = mantissa * 100 + characteristic % 100
        accumulator.minus = minus
    return shifts
