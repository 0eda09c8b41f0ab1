"""How far HI-AOV's arithmetic can take each figure from its true value, as derived in docs/exhibits/hiaov.md."""

from __future__ import annotations

import math
import sys

from programs.hiaov.modern import Variable

HUNDREDTH = 0.01  # the last place of a mean, a sum of squares or a mean square
CUT = 0.001  # a class's squared total over its size is cut off at this place

# An eight-digit result is off by half a unit in its last place at most, which is 5e-8 of a mantissa of 10000000.
# An addition that carries has rounded once before, one place further down.
FLOATING_ROUNDING = 5.5e-8
EXACT_INTEGERS = 10**8  # whole numbers below this are added and multiplied without rounding

# The modern analysis rounds too, in binary; it matters only in sums of thirteen digits or more.
MODERN_ROUNDING = 8 * sys.float_info.epsilon

CUT_REASON = "each class's squared total over its size is cut to three decimals"
FLOATING_REASON = "the coefficients are summed in eight-digit floating point"


def mean() -> float:
    """Bound a mean. Cutting to three decimals and then rounding to two is the same as rounding once."""
    return HUNDREDTH / 2 + MODERN_ROUNDING * 10**5


def squares(classes: int, scale: float, df: int = 1) -> float:
    """Bound a sum of squares, or with `df` a mean square, in which no term sums more than `classes` quotients.

    The cuts all go one way, so those of the term that is subtracted offset those of the other.
    """
    return (classes * CUT + MODERN_ROUNDING * scale) / df + HUNDREDTH / 2


def coefficient(variable: Variable, depth: int, component: int) -> float:
    """Bound the coefficient of the variance at depth `component` in the mean square of the classes at `depth`."""
    ratios = variable.ratios
    squares_are_exact = ratios[0][component] * variable.size < EXACT_INTEGERS - 1
    inner_roundings = 0 if squares_are_exact else variable.classes[component] + 1

    def error(outer: int) -> float:
        if outer == component:
            return 0.0  # the sum is the number of values, and the program uses that
        return ratios[outer][component] * ((1 + FLOATING_ROUNDING) ** (inner_roundings + variable.classes[outer]) - 1)

    # The subtraction and the last division each round by no more than the larger term's last place.
    last_steps = 2 * FLOATING_ROUNDING * ratios[depth][component]
    return (error(depth) + error(depth - 1) + last_steps) / variable.df(depth - 1)


def floating_unit(value: float) -> float:
    """The last place of an eight-digit number of this size."""
    return 10.0 ** (math.floor(math.log10(abs(value)) + 1e-12) - 7) if value else 0.0
