"""How far the program's arithmetic can take each figure from its true value, as derived in docs/exhibits/lamm.md."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterable

THOUSANDTH = 0.001  # the last place of a mean
# The D order rounds a mean to 1/2048. The print routine then adds 17/32 of a thousandth and cuts off the rest.
MEAN = 2**-12 + 17 / 32 * THOUSANDTH
RECIPROCAL_ROUNDING = 2**-31
LOG_ERROR = 1e-6  # what the log routine promises

# The modern analysis rounds too, in binary.
_MODERN_ROUNDING = 64 * sys.float_info.epsilon

MEAN_REASON = "the mean is rounded to 1/2048, and the print routine rounds up by a little over half a digit"
SQUARES_REASON = "each cell's squared total over its size is cut to a whole number"
MEAN_SQUARE_REASON = f"{SQUARES_REASON}, and so is the sum's product with a rounded reciprocal"
LOG_REASON = "; a logarithm within the routine's error of a whole thousandth may be cut either way"
POWER_REASON = "; your log routine may fall just short at a power of ten, whose logarithm is then cut one unit low"


def cuts(sizes: Iterable[int]) -> float:
    """The most that cutting takes from a sum of squared totals over these sizes: a remainder is at most n - 1."""
    return sum((size - 1) / size for size in sizes)


def squares(ss: float, cut: float, doubt: float) -> float:
    """Bound a sum of squares.

    A sum of squares is the squared length of a projection of the data, which moves no further than the data do.

    `doubt` is the length of the vector by which the machine's logarithms may differ from ours.
    """
    return cut + 2 * math.sqrt(ss) * doubt + doubt**2 + _MODERN_ROUNDING * ss


def division(ss: float, df: int) -> float:
    """What a mean square loses beyond its sum's own error. Below two degrees of freedom nothing is divided."""
    return 1 + abs(ss) * RECIPROCAL_ROUNDING if df > 1 else 0.0
