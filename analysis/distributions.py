"""Tail areas and quantiles. Each gives NaN where its degrees of freedom are not positive.

Importing scipy.special takes longer than most analyses, so they are computed here, all from the F distribution.
"""

from __future__ import annotations

from math import inf, lgamma, log, log1p
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Floats
from analysis.errors import DataError

MOST_DF = 1e20  # stands for any more, since the distributions then differ from their limits by less than rounding
FEW = 20
MOST_STEPS = 20_000  # of the continued fraction, which needs about the square root of the fewer degrees of freedom


def f_tail(f: float, df: float, error_df: float) -> float:
    """The chance of an F ratio as large as `f`."""
    return float(_tails(f, df, error_df))


def chi_square_tail(chi_square: float, df: float) -> float:
    return f_tail(chi_square / df, df, inf) if df > 0 else np.nan


def t_tails(t: ArrayLike, df: ArrayLike) -> Floats:
    """The two-sided p-value of each `t`. Infinite `df` gives the normal distribution's."""
    with np.errstate(over="ignore"):
        return _tails(np.square(t, dtype=float), 1, df)


def t_critical(df: ArrayLike, alpha: float = 0.05) -> Floats:
    """The t whose two tails together hold `alpha`."""
    if not 0 < alpha < 1:
        raise DataError(f"the significance level must lie between 0 and 1, not {alpha}")
    distinct, places = np.unique(_halved(df), return_inverse=True)
    with np.errstate(over="ignore"):
        return np.asarray(np.exp(_log_quantile(alpha, np.full(distinct.size, 0.5), distinct) / 2)[places])


def variance_interval(variance: float, se: float, alpha: float = 0.05) -> tuple[float, float]:
    """Satterthwaite's interval, which takes the estimate for a multiple of chi-square.

    NaN under one degree of freedom, where its limits are many orders of magnitude apart and not to be trusted.
    """
    df = 2 * (variance / se) ** 2 if variance > 0 and se > 0 else 0
    if df < 1 - 1e-9:
        return np.nan, np.nan
    lower, upper = np.exp(_log_quantile(alpha / 2, _halved([df, inf]), _halved([inf, df]))).tolist()
    return variance / lower, variance * upper


def _halved(df: ArrayLike) -> Floats:
    given = np.asarray(df, dtype=float)
    return np.where(given > 0, np.minimum(given, MOST_DF) / 2, np.nan)


def _tails(f: ArrayLike, df: ArrayLike, error_df: ArrayLike) -> Floats:
    ratios, top, bottom = np.broadcast_arrays(np.asarray(f, dtype=float), _halved(df), _halved(error_df))
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.asarray(np.exp(_log_tail(np.log(ratios), top, bottom, _log_beta(top, bottom))[0]))


def _log_quantile(tail: float, top: Floats, bottom: Floats) -> Floats:
    """The logarithm of the F that has this `tail`. Newton's method cannot fail, since the function is concave."""
    log_f, log_beta = np.minimum(2 * np.sqrt(1 / top + 1 / bottom), 1.5), _log_beta(top, bottom)
    for _ in range(200):
        with np.errstate(invalid="ignore"):
            log_tail, log_density = _log_tail(log_f, top, bottom, log_beta)
        step = (log_tail - log(tail)) * np.exp(log_tail - log_density)
        log_f += np.minimum(step, 2 + 100 / bottom**2)  # a long step would take as many to come back
        if not (np.abs(step) > 1e-8 / np.sqrt(np.minimum(top, bottom))).any():
            break
    return np.asarray(log_f)


def _log_tail(log_f: Floats, top: Floats, bottom: Floats, log_beta: Floats) -> tuple[Floats, Floats]:
    """The logarithms of the upper tail and of the density of log F. `top` and `bottom` are half the d.f."""
    odds = log_f + np.log(top / bottom)
    log_x, log_y = -np.logaddexp(0, odds), -np.logaddexp(0, -odds)
    log_density = bottom * log_x + top * log_y - log_beta
    x, y = np.exp(log_x), np.exp(log_y)
    upper = (bottom + 1) * y > (top + 1) * x  # the fraction converges for the lesser tail
    pairs = ((bottom, top), (top, bottom), (x, y), (y, x))
    lesser = log_density - np.log(_fractions(*(np.where(upper, one, other) for one, other in pairs)))
    with np.errstate(divide="ignore"):
        return np.where(upper, lesser, np.log1p(-np.exp(lesser))), log_density


def _fractions(*arguments: Floats) -> Floats:
    """Work the fraction on whole arrays, or on a few values singly, which is many times quicker."""
    if arguments[0].size > FEW:
        return np.asarray(_fraction(*arguments))
    each = zip(*(argument.ravel().tolist() for argument in arguments), strict=True)
    return np.reshape([_fraction(*values) for values in each], arguments[0].shape)


def _fraction(a: Any, b: Any, x: Any, y: Any) -> Any:
    """DiDonato and Morris's continued fraction for the incomplete beta function, by Lentz's method. y is 1 - x."""
    excess = a * y - b * x + 1
    value = above = a * excess / (a + 1)
    below = 0.0
    for m in range(1, MOST_STEPS):
        share = m * (b - m) * x / (a + 2 * m - 1)
        numerator = (a + m - 1) * (a + b + m - 1) * x / (a + 2 * m - 1) * share
        denominator = m + share + (a + m) * (excess + m * (1 + y)) / (a + 2 * m + 1)
        above, below = denominator + numerator / above, 1 / (denominator + numerator * below)
        change = above * below
        value = value * change
        moving = abs(change - 1) > 1e-15
        if not (moving if isinstance(moving, bool) else moving.any()):
            break
    return value


def _log_beta(a: Floats, b: Floats) -> Floats:
    pairs, places = np.unique(np.minimum(a, b) + 1j * np.maximum(a, b), return_inverse=True)
    return np.array([_one_log_beta(pair.real, pair.imag) for pair in pairs.tolist()])[places]


def _one_log_beta(less: float, more: float) -> float:
    if not more > 100:
        return lgamma(less) + lgamma(more) - lgamma(less + more)
    # The two large logarithms would cancel, so their difference is taken from Stirling's series.
    both = less + more
    rests = [1 / (12 * z) - 1 / (360 * z**3) + 1 / (1260 * z**5) for z in (more, both)]
    return lgamma(less) + less * (1 - log(both)) - (more - 0.5) * log1p(less / more) + rests[0] - rests[1]
