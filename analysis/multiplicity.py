"""The p-values of Tukey's and Dunnett's comparisons: tail areas of the largest of several t statistics.

Each is worked out once for normal statistics, on a grid, and then averaged over the distribution of the estimated
error. So every comparison may have its own degrees of freedom, and a thousand cost little more than one.
"""

from __future__ import annotations

from math import isqrt

import numpy as np

from analysis.arrays import Floats
from analysis.distributions import normal_below, normal_quantile, t_tails

STEP = 0.05
GRID = np.arange(481) * STEP  # ranges or sizes of normal statistics; past the last, the tail is under 1e-58
MOST_LOADING = 0.995  # nearer to 1, the integrand is too steep for the grid
LATTICE_WORK = 300_000  # normal probabilities that the lattice may take for one size of statistic
LEAST_POINTS, MOST_POINTS = 1_024, 16_384


def tukey_tails(t: Floats, df: Floats, means: int) -> Floats:
    """The chance that any of the differences among so many `means` has a t as large, by the studentized range."""
    # The largest of the means is at z, and the range passes w unless all the others lie above z - w.
    first, last = -180, 400
    below = normal_below(np.arange(first - GRID.size + 1, last) * STEP)
    places = np.arange(GRID.size - 1, below.size, 2)
    z = np.arange(first, last, 2) * STEP
    share = np.minimum(below[places - np.arange(GRID.size)[:, None]] / below[places], 1 - 1e-16)
    density = np.exp(-(z**2) / 2) * below[places] ** (means - 1)
    tails = -np.expm1((means - 1) * np.log1p(-share)) @ density / density.sum()
    return _bounded(_studentized(tails, np.sqrt(2) * np.abs(t), df), t, df, means * (means - 1) // 2)


def dunnett_tails(t: Floats, df: Floats, correlation: Floats) -> Floats:
    """The chance that any of the statistics with this `correlation` is as large in size.

    Where the means are independent, one common factor accounts for the correlations, and the integral is exact.
    Elsewhere the nearest such matrix is taken, and the difference that this makes is found on a lattice.
    """
    loadings = _loadings(correlation)
    z = np.arange(0, 16, 0.1 if np.abs(loadings).max() < 0.95 else 0.04)
    density = np.exp(-(z**2) / 2) * np.where(z > 0, 2, 1)
    sizes = GRID[:241, None]  # and the grid's last value stands for the rest, which are under 1e-30
    inside = np.zeros((sizes.size, z.size))
    for loading, count in zip(*np.unique(np.abs(loadings).round(9), return_counts=True), strict=True):
        spread = np.sqrt(1 - loading**2)
        outside = normal_below((loading * z - sizes) / spread) + normal_below((-loading * z - sizes) / spread)
        inside += count * np.log1p(-np.minimum(outside, 1 - 1e-16))
    tails = -np.expm1(inside) @ density / density.sum()
    nearest = np.outer(loadings, loadings) + np.diag(1 - loadings**2)
    if np.abs(correlation - nearest).max() > 1e-7:
        tails = np.maximum(tails + _difference(correlation, nearest, sizes[:, 0]), 2 * normal_below(-sizes[:, 0]))
    return _bounded(_studentized(tails, np.abs(t), df), t, df, len(correlation))


def _bounded(tails: Floats, t: Floats, df: Floats, comparisons: int) -> Floats:
    """Hold each p between that of a single test and Bonferroni's, which are exact in the far tail."""
    single = t_tails(t, df)
    return np.clip(tails, single, np.minimum(comparisons * single, 1))


def _studentized(tails: Floats, statistics: Floats, df: Floats) -> Floats:
    """Average the `tails` on the grid at each statistic times s, where df s^2 has the chi-square distribution."""
    logarithms = np.log(tails)
    found = np.full(statistics.size, np.nan)
    known = np.flatnonzero((df > 0) & ~np.isnan(statistics))
    for rows in np.array_split(known, known.size // 1000 + 1) if known.size else []:
        freedom = np.minimum(df[rows, None], 1e9)
        low, high = -25 / freedom - 5 / np.sqrt(freedom), np.log1p(50 / freedom + 10 / np.sqrt(freedom)) / 2
        x = low + (high - low) * np.linspace(0, 1, int(np.clip((high - low).max() / STEP, 40, 2000)))  # log s
        weights = np.exp(freedom * (x - np.expm1(2 * x) / 2))
        values = np.exp(_interpolated(logarithms, statistics[rows, None] * np.exp(x) / STEP))
        found[rows] = (values * weights).sum(axis=1) / weights.sum(axis=1)
    return found


def _interpolated(values: Floats, places: Floats) -> Floats:
    """The cubic through the four nearest values."""
    places = np.minimum(places, values.size - 1)
    first = np.clip(places.astype(np.intp) - 1, 0, values.size - 4)
    u = places - first
    one, two, three = (np.diff(values, order)[first] for order in (1, 2, 3))
    return np.asarray(values[first] + u * (one + (u - 1) / 2 * (two + (u - 2) / 3 * three)))


def _loadings(correlation: Floats) -> Floats:
    """The loadings whose products come nearest to the correlations."""
    apart = correlation - np.eye(len(correlation))
    loadings = np.full(len(correlation), 0.7)
    for _ in range(200):
        others = np.maximum(loadings @ loadings - loadings**2, 1e-12)
        loadings = np.clip((loadings + apart @ loadings / others) / 2, -MOST_LOADING, MOST_LOADING)
    return loadings


def _difference(correlation: Floats, nearest: Floats, sizes: Floats) -> Floats:
    """How much the tail at each size exceeds that for `nearest`. Both take the same points, so errors mostly cancel."""
    count = len(correlation)
    points = int(np.clip(LATTICE_WORK // count**2 * 4, LEAST_POINTS, MOST_POINTS))
    primes = [n for n in range(2, 10 * count + 20) if all(n % d for d in range(2, isqrt(n) + 1))][:count]
    lattice = np.abs(2 * (np.sqrt(primes)[:, None] * (np.arange(points) + 0.5) % 1) - 1)
    factors = [np.linalg.cholesky(each + 1e-10 * np.eye(count)) for each in (nearest, correlation)]
    reach = 4.5 + np.log(count) / 4

    def excess(places: Floats) -> Floats:
        within = [[_within(each, size, lattice) for size in (places + 1) * reach / 2] for each in factors]
        return np.asarray(np.subtract(*within))

    series = np.polynomial.chebyshev.chebinterpolate(excess, 15)
    return np.where(sizes < reach, np.polynomial.chebyshev.chebval(2 * sizes / reach - 1, series), 0)


def _within(factor: Floats, size: float, lattice: Floats) -> float:
    """The chance that all the statistics are smaller than `size`, by Genz's separation of variables."""
    drawn, chance = np.zeros(lattice.shape), np.ones(lattice.shape[1])
    for at, row in enumerate(factor):
        centre = row[:at] @ drawn[:at]
        low, high = normal_below((-size - centre) / row[at]), normal_below((size - centre) / row[at])
        chance *= high - low
        drawn[at] = normal_quantile(np.clip(low + lattice[at] * (high - low), 1e-16, 1 - 1e-16))
    return float(chance.mean())
