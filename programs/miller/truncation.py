"""Running error analysis of the Model 44's long floating point.

A `Bounded` number is the value that exact arithmetic would give, with the most by which the machine's can differ.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from decimal import Context, Decimal
from typing import Final

# A fraction has 14 hexadecimal digits, and its first may be 1: cutting it loses under this share of the number.
LAST_PLACE: Final = 16.0**-13
_LONGEST_INTEGER: Final = 16**14
_UNDERFLOW: Final = 16.0**-65
_EXACT: Final = Context(prec=120)


class Bounded:
    """A value, with a bound on the error that the machine's arithmetic has gathered in it."""

    __slots__ = ("_magnitude", "digits", "error", "value")

    def __init__(self, value: Decimal, error: float, digits: int, magnitude: float | None = None) -> None:
        self.value = value
        self.error = error  # infinite after a division by what may be zero
        self.digits = digits  # the precision switch
        self._magnitude = abs(float(value)) if magnitude is None else magnitude  # kept, since converting is slow

    @classmethod
    def read(cls, value: Decimal | int, digits: int) -> Bounded:
        """A number as input conversion stores it."""
        exact = cls(Decimal(value), 0.0, digits)
        return exact if exact._fits(_LONGEST_INTEGER) else exact._with_error(LAST_PLACE * exact.size)

    @property
    def size(self) -> float:
        """The greatest magnitude that the machine's number can have."""
        return self._magnitude + self.error

    def __add__(self, other: Bounded | int) -> Bounded:
        other = self._like(other)
        total = Bounded(_EXACT.add(self.value, other.value), self.error + other.error, self.digits)
        if total._fits(_LONGEST_INTEGER) and self._fits(_LONGEST_INTEGER) and other._fits(_LONGEST_INTEGER):
            return total
        # The smaller operand is cut after the guard digit of the larger, and then the sum is cut.
        return total._losing(LAST_PLACE * (max(self.size, other.size) / 16 + total.size))

    def __sub__(self, other: Bounded) -> Bounded:
        return self + Bounded(other.value.copy_negate(), other.error, other.digits, other._magnitude)

    def __mul__(self, other: Bounded | int) -> Bounded:
        left, right = self._operand(), self._like(other)._operand()
        error = math.inf
        if math.isfinite(left.error + right.error):
            error = left.error * right.size + right.error * left._magnitude
        product = Bounded(_EXACT.multiply(left.value, right.value), error, self.digits)
        return product if product._fits(_LONGEST_INTEGER) else product._losing(LAST_PLACE * product.size)

    def __truediv__(self, other: Bounded | int) -> Bounded:
        top, bottom = self._operand(), self._like(other)._operand()
        least = bottom._magnitude - bottom.error
        value = _EXACT.divide(top.value, bottom.value) if bottom.value else top.value
        if least <= 0:
            return Bounded(value, math.inf, self.digits)
        return Bounded(value, (top.error + abs(float(value)) * bottom.error) / least, self.digits)._operand()

    def root(self) -> Bounded:
        """DSQRT, which goes on with the magnitude of a negative argument."""
        value = _EXACT.sqrt(self.value.copy_abs())
        error = min(math.sqrt(self.error), self.error / float(value)) if value else math.sqrt(self.error)
        # Its last Newton step has a product and a quotient, each with operands that the switch cuts.
        return Bounded(value, error + 4 * self._cut * (float(value) + error), self.digits)

    @property
    def _cut(self) -> float:
        return 16.0 ** (1 - self.digits)

    def _operand(self) -> Bounded:
        """Cut to the precision switch, as factors, dividends, divisors and quotients are."""
        return self if self._fits(16**self.digits) else self._losing(self._cut * self.size)

    def _fits(self, limit: int) -> bool:
        """Whether it is a whole number that the machine holds exactly."""
        return not self.error and -limit < self.value < limit and self.value == self.value.to_integral_value()

    def _losing(self, loss: float) -> Bounded:
        return self._with_error(self.error + loss + _UNDERFLOW)

    def _with_error(self, error: float) -> Bounded:
        return Bounded(self.value, error, self.digits, self._magnitude)

    def _like(self, other: Bounded | int) -> Bounded:
        return other if isinstance(other, Bounded) else Bounded.read(other, self.digits)


def total(numbers: Iterable[Bounded]) -> Bounded:
    """Sum the numbers in order. There must be at least one."""
    first, *rest = numbers
    return sum(rest, first)


def squares(numbers: Iterable[Bounded]) -> Bounded:
    return total(number * number for number in numbers)
