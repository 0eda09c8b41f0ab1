"""The p-values of Tukey's and Dunnett's comparisons: tail areas of the largest of several t statistics.

Each is worked out once for normal statistics, on a grid, and then averaged over the distribution of the estimated
error. So every comparison may have its own degrees of freedom, and a thousand cost little more than one.
"""

from __future__ import annotations

from functools import cache
from math import erfc, isqrt, pi, sqrt

import numpy as np

from analysis.arrays import Floats
from analysis.distributions import t_tails

STEP = 0.05
GRID: Floats = (
    np.arange(481, dtype=np.float64) * STEP
)  # ranges or sizes of normal statistics; past the last, the tail is under 1e-58
MOST_LOADING = 0.995  # nearer to 1, the integrand is too steep for the grid
LATTICE_WORK = 600_000  # its points times the comparisons, for a departure of 1 from the common factor's correlations
LEAST_POINTS, MOST_POINTS = 1_024, 8_192
WIDENING = 1.6
FINENESS = 512  # entries to a unit in the tables of the normal distribution


def tukey_tails(t: Floats, df: Floats, means: int) -> Floats:
    """The chance that any of the differences among so many `means` has a t as large, by the studentized range."""
    # The largest of the means is at z, and the range passes w unless all the others lie above z - w.
    first, last = -180, 400
    below = _normal_below(np.arange(first - GRID.size + 1, last, dtype=np.float64) * STEP)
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
        outside = _normal_below((loading * z - sizes) / spread) + _normal_below((-loading * z - sizes) / spread)
        inside += count * np.log1p(-np.minimum(outside, 1 - 1e-16))
    tails = -np.expm1(inside) @ density / density.sum()
    departure = np.abs(np.triu(correlation - np.outer(loadings, loadings), 1)).max()
    if departure > 1e-7:
        points = int(np.clip(LATTICE_WORK * min(departure, 0.25) / loadings.size, LEAST_POINTS, MOST_POINTS))
        tails += _difference(correlation, loadings, sizes[:, 0], points) * np.sqrt(np.abs(tails * (1 - tails)))
        tails = np.maximum(tails, 2 * _normal_below(-sizes[:, 0]))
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
    explained = loadings @ np.linalg.solve(correlation, loadings)  # what is left must be a covariance matrix
    return np.asarray(loadings / np.sqrt(max(explained / 0.999, 1)))


def _difference(correlation: Floats, loadings: Floats, sizes: Floats, lattice_size: int) -> Floats:
    """How much the tail at each size exceeds the p that the common factor alone gives, over the root of p(1 - p)."""
    count = len(correlation)
    points = np.arange(lattice_size) + 0.5
    primes = [n for n in range(2, 10 * count + 20) if all(n % d for d in range(2, isqrt(n) + 1))][:count]
    # The factor is drawn with a wider spread than its own, since its far values make the tail.
    common = WIDENING * _normal_quantile((1 + points / points.size) / 2)
    weights = np.exp(-(common**2) / 2 * (1 - WIDENING**-2))
    factor = np.linalg.cholesky(correlation - np.outer(loadings, loadings) + 1e-9 * np.eye(count))
    spreads = np.sqrt(1 - loadings**2)
    reach = 4.5 + np.log(count) / 4

    def excess(size: float, turn: int) -> float:
        """Genz's separation of variables gives the chance that all are within `size`, at each value of the factor."""
        lattice = np.abs(2 * (np.sqrt(primes)[:, None] * (points + turn * points.size) % 1) - 1)
        drawn, true, simple = np.zeros(lattice.shape), np.ones(points.size), np.ones(points.size)
        ends = np.array([[-size], [size]])
        for at, row in enumerate(factor):
            limits = ends - loadings[at] * common
            simple *= np.diff(_normal_below(limits / spreads[at]), axis=0)[0]
            low, high = _normal_below((limits - row[:at] @ drawn[:at]) / row[at])
            true *= high - low
            drawn[at] = _normal_quantile(low + lattice[at] * (high - low))
        # In this unit the excess is smooth, and the series cannot disturb a p that is near to 0 or 1.
        unit = sqrt(max(float(simple @ weights) * float((1 - simple) @ weights), 1e-20))
        return float((simple - true) @ weights / unit)

    places = np.polynomial.chebyshev.chebpts1(16)
    excesses = [excess((place + 1) * reach / 2, turn) for turn, place in enumerate(places.tolist())]
    series = np.polynomial.chebyshev.chebfit(places, excesses, places.size - 1)
    return np.where(sizes < reach, np.polynomial.chebyshev.chebval(2 * sizes / reach - 1, series), 0)


@cache
def _normal_table() -> tuple[Floats, Floats, Floats]:
    """Values of z, with the chance of less and the density. numpy has no error function of its own."""
    z = np.arange(-37 * FINENESS, 8 * FINENESS + 1) / FINENESS
    return z, np.array([erfc(each) / 2 for each in (z * -(0.5**0.5)).tolist()]), np.exp(-(z**2) / 2) / sqrt(2 * pi)


def _normal_below(z: Floats) -> Floats:
    """The chance that a standard normal variable is less than each `z`, by Taylor's series from the table."""
    grid, below, density = _normal_table()
    z = np.clip(z, grid[0], grid[-1])
    places = ((z - grid[0]) * FINENESS + 0.5).astype(np.intp)
    near = grid[places]
    step = z - near
    return np.asarray(below[places] + density[places] * step * (1 - near * step / 2))


@cache
def _quantile_table() -> Floats:
    """The size of z whose tail is exp(-r^2 / 2), for r at even steps from 0."""
    z, below, _ = _normal_table()
    return np.interp(np.arange(9 * FINENESS) / FINENESS, np.sqrt(-2 * np.log(below[::-1])), -z[::-1])


def _normal_quantile(p: Floats) -> Floats:
    """The z that has each chance `p` below it, to five decimals."""
    table = _quantile_table()
    root = np.sqrt(-2 * np.log(np.maximum(np.minimum(p, 1 - p), 1e-16))) * FINENESS
    places = root.astype(np.intp)
    return np.asarray(np.copysign(table[places] + (root - places) * (table[places + 1] - table[places]), p - 0.5))
