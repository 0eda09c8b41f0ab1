"""Tail areas and quantiles. Each gives NaN where its degrees of freedom are not positive.

scipy takes longer to import than most analyses take to run, so it is imported when a probability is first asked for.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Floats
from analysis.errors import DataError


def f_tail(f: float, df: float, error_df: float) -> float:
    """The chance of an F ratio as large as `f`."""
    from scipy.special import fdtrc

    return float(fdtrc(df, error_df, f)) if df > 0 and error_df > 0 else np.nan


def chi_square_tail(chi_square: float, df: float) -> float:
    from scipy.special import chdtrc

    return float(chdtrc(df, chi_square)) if df > 0 else np.nan


def t_tails(t: ArrayLike, df: ArrayLike) -> Floats:
    """The two-sided p-value of each `t`. Infinite `df` gives the normal distribution's."""
    from scipy.special import stdtr

    return np.asarray(2 * stdtr(_positive(df), -np.abs(t)), dtype=float)


def t_critical(df: ArrayLike, alpha: float = 0.05) -> Floats:
    """The t whose two tails together hold `alpha`."""
    from scipy.special import stdtrit

    if not 0 < alpha < 1:
        raise DataError(f"the significance level must lie between 0 and 1, not {alpha}")
    return np.asarray(-stdtrit(_positive(df), alpha / 2), dtype=float)


def normal_below(z: Floats) -> Floats:
    """The chance that a standard normal variable is less than each `z`."""
    from scipy.special import ndtr

    return np.asarray(ndtr(z))


def normal_quantile(p: Floats) -> Floats:
    from scipy.special import ndtri

    return np.asarray(ndtri(p))


def variance_interval(variance: float, se: float, alpha: float = 0.05) -> tuple[float, float]:
    """Satterthwaite's interval, which takes the estimate for a multiple of chi-square.

    NaN under one degree of freedom, where its limits are many orders of magnitude apart and not to be trusted.
    """
    from scipy.special import chdtri

    df = 2 * (variance / se) ** 2 if variance > 0 and se > 0 else 0
    if df < 1 - 1e-9:
        return np.nan, np.nan
    return float(df * variance / chdtri(df, alpha / 2)), float(df * variance / chdtri(df, 1 - alpha / 2))


def _positive(df: ArrayLike) -> Floats:
    given = np.asarray(df, dtype=float)
    return np.where(given > 0, given, np.nan)
