"""The accumulator and its fixed-point arithmetic. Each operation returns the word times that it works for."""

# Compiled by mypyc.
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64, u8

from simulators.ibm650.words import POWERS, WORD, signed

# Twenty digits do not fit in 64 bits, so products and quotients are formed five digits at a time.
_HALF: Final = 10**5
_TOP_DIGIT: Final = 10**9


def _digit_sums() -> vec[u8]:
    sums = bytes(1)
    for _ in range(5):
        sums = b"".join([sums.translate(bytes(range(digit, 256)) + bytes(digit)) for digit in range(10)])
    return vec[u8](sums)


_DIGIT_SUMS: Final = _digit_sums()


def digit_sum(number: i64) -> i64:
    """The sum of up to ten digits: the additions that a multiplier causes, or that gave a quotient."""
    return i64(_DIGIT_SUMS[number // _HALF]) + i64(_DIGIT_SUMS[number % _HALF])


@final
class Accumulator:
    """Twenty digits with one sign. After a division the upper half has a sign of its own, the remainder's."""

    def __init__(self) -> None:
        self.upper: i64 = 0
        self.lower: i64 = 0
        self.minus = False
        self.has_remainder = False
        self.remainder_minus = False  # means nothing unless `has_remainder`
        self.overflowed = False  # raised by an operation, and taken down by the CPU before the instruction ends

    def reset(self) -> None:
        self.upper = 0
        self.lower = 0
        self.minus = False
        self.has_remainder = False

    def upper_minus(self) -> bool:
        return self.remainder_minus if self.has_remainder else self.minus

    def upper_word(self) -> i64:
        return signed(self.upper, self.upper_minus())

    def lower_word(self) -> i64:
        return signed(self.lower, self.minus)

    def add(self, upper: i64, lower: i64, minus: bool) -> i64:
        """Add a signed number of twenty digits. Minus zero survives only a sum of like signs [2E]."""
        if minus == self.minus:
            self._add_magnitude(upper, lower)
            return 2
        was_minus = self.minus
        upper = self.upper - upper
        lower = self.lower - lower
        if upper < 0 or (upper == 0 and lower < 0):
            upper = -upper
            lower = -lower
            self.minus = minus
        elif upper == 0 and lower == 0:
            self.minus = False
        if lower < 0:
            lower += WORD
            upper -= 1
        self.upper = upper
        self.lower = lower
        return i64(2) if self.minus == was_minus else i64(4)  # a change of sign takes a complement cycle [MAN]

    def multiply(self, magnitude: i64, minus: bool) -> i64:
        """Multiply by the upper half."""
        self.remainder_minus = self.minus  # [MAN]
        self.minus = self.minus != minus
        if self.lower:
            return 20 + 2 * self._multiply_by_steps(magnitude)
        multiplier = self.upper
        low = multiplier % _HALF * magnitude
        high = multiplier // _HALF * magnitude + low // _HALF
        self.upper = high // _HALF
        self.lower = high % _HALF * _HALF + low % _HALF
        return 20 + 2 * digit_sum(multiplier)

    def divide(self, magnitude: i64, minus: bool) -> i64:
        """Leave the quotient below and the remainder above. The divisor must be greater than the upper half."""
        dividend = self.upper * _HALF + self.lower // _HALF
        high = dividend // magnitude
        dividend = (dividend - high * magnitude) * _HALF + self.lower % _HALF
        low = dividend // magnitude
        self.upper = dividend - low * magnitude
        self.lower = high * _HALF + low
        self.has_remainder = True
        self.remainder_minus = self.minus  # the dividend's sign [MAN]; SIMH gives it the quotient's
        self.minus = self.minus != minus
        return 60 + 2 * digit_sum(self.lower)

    def shift_right(self, places: i64) -> i64:
        unit = POWERS[places]
        kept = self.upper // unit
        self.lower = (self.upper - kept * unit) * POWERS[10 - places] + self.lower // unit
        self.upper = kept
        return 2 * places

    def shift_left(self, places: i64) -> i64:
        unit = POWERS[10 - places]
        carried = self.lower // unit
        self.upper = self.upper % unit * POWERS[places] + carried
        self.lower = (self.lower - carried * unit) * POWERS[places]
        return 2 * places

    def shift_and_round(self, places: i64) -> i64:
        last_lost = self.lower // POWERS[places - 1] % 10
        length = self.shift_right(places) + 2
        if last_lost >= 5:
            self._add_magnitude(0, 1)
        return length

    def shift_and_count(self, limit: i64) -> i64:
        """Shift out up to `limit` leading zeros, and leave the count in the two lowest digits."""
        places: i64 = 0
        while places < limit and self.upper < POWERS[9 - places]:
            places += 1
        length = self.shift_left(places)
        self.lower += (10 - limit + places if places else i64(0)) - self.lower % 100
        if self.upper < _TOP_DIGIT:
            self.overflowed = True
        return length

    def _add_magnitude(self, upper: i64, lower: i64) -> None:
        upper += self.upper
        lower += self.lower
        if lower >= WORD:
            lower -= WORD
            upper += 1
        if upper >= WORD:
            upper -= WORD
            self.overflowed = True
        self.upper = upper
        self.lower = lower

    def _multiply_by_steps(self, magnitude: i64) -> i64:
        """Shift and add as the machine does, since what was in the lower half can carry into the multiplier [1E]."""
        additions: i64 = 0
        for _ in range(10):
            count = self.upper // _TOP_DIGIT
            lower = self.lower * 10 + count * magnitude
            upper = self.upper % _TOP_DIGIT * 10 + lower // WORD
            self.upper = upper % WORD
            self.lower = lower % WORD
            if upper >= WORD:  # a carry out of the top raises the count
                self.overflowed = True
                self._add_magnitude(0, magnitude)
                count += 1
            additions += count
        return additions
