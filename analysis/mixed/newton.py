"""Newton's method on the variance ratios, with step halving and an active set for the bound at zero."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats
from analysis.mixed.likelihood import Point

MOST_ITERATIONS = 200
MOST_STALLS = 4  # steps in a row that get nowhere: the search is pressing against a singular covariance matrix
# The decrement g' inverse(H) g is twice the squared distance to the optimum, measured in standard errors.
CONVERGED = 1e-18


@dataclass(frozen=True, eq=False, slots=True)
class Iteration:
    variances: Floats  # the residual's is last
    objective: float  # -2 log likelihood without its constant
    criterion: float  # g' inverse(H) g / |objective|; NaN for iteration 0, which is ordinary least squares


@dataclass(frozen=True, eq=False, slots=True)
class Search:
    point: Point
    steps: tuple[Iteration, ...]
    converged: bool


def minimise(
    evaluate: Callable[[Floats], Point | None], point: Point, bounded: bool, tolerance: float | None, ceiling: float
) -> Search:
    """Descend from `point`. `evaluate` gives None where the covariance matrix is not positive definite.

    A ratio that passes `ceiling` ends the search: the residual variance is then on its way to zero.
    """
    steps: list[Iteration] = []
    stalls = 0
    direction, decrement = _direction(point, bounded)
    for _ in range(MOST_ITERATIONS):
        following, length = _advance(evaluate, point, direction, bounded, decrement < _noise(point))
        if following is None:
            break
        stalls = stalls + 1 if length < 1e-3 or point.objective - following.objective < 1e-11 else 0
        if stalls > MOST_STALLS:
            break
        point, before = following, decrement
        direction, decrement = _direction(point, bounded)
        criterion = decrement / (abs(point.objective) or 1)
        steps.append(Iteration(point.variances, point.objective, criterion))
        if (
            decrement < CONVERGED
            or before / 2 < decrement < _noise(point)
            or (tolerance is not None and criterion < tolerance)
            or point.ratios.max(initial=0) > ceiling
        ):
            return Search(point, tuple(steps), True)
    return Search(point, tuple(steps), decrement < _noise(point))


def _noise(point: Point) -> float:
    """A change of the objective that may be only rounding.

    Under it a step squares the decrement, so one that fails to halve it has gone as far as the arithmetic allows.
    """
    return 1e-8 + 1e-13 * abs(point.objective) + min(1e-14 * point.df * float(point.ratios.max(initial=0)), 1e-4)


def _direction(point: Point, bounded: bool) -> tuple[Floats, float]:
    """Newton's step in the ratios that are free to move, and its decrement."""
    gradient, hessian = point.gradient, point.hessian
    on_bound = (point.ratios <= 0) & bounded
    free = ~(on_bound & (gradient >= 0))
    unit = np.sqrt(np.maximum(np.abs(np.diag(point.overlaps)), 1e-300))
    while True:
        roots, vectors = np.linalg.eigh((hessian / unit / unit[:, None])[np.ix_(free, free)])
        # Where the surface curves the wrong way, the size of the curvature still says how far to go downhill.
        roots = np.maximum(np.abs(roots), 1e-10)
        step = np.zeros(gradient.size)
        step[free] = -(vectors / roots) @ (vectors.T @ (gradient / unit)[free]) / unit[free]
        blocked = on_bound & (step < 0)
        if not blocked.any():
            return step, abs(float(gradient @ step))
        free &= ~blocked


def _advance(
    evaluate: Callable[[Floats], Point | None], point: Point, direction: Floats, bounded: bool, near: bool
) -> tuple[Point | None, float]:
    """The first point downhill, and the share of the whole step that reaches it."""
    lengths = 0.5 ** np.arange(40)
    crossing = (point.ratios + direction < 0) & bounded
    if crossing.any():  # also try stopping just where the first ratio reaches zero
        reach = (point.ratios[crossing] / -direction[crossing]).min() * (1 + 1e-12)
        lengths = np.sort(np.append(lengths, reach))[::-1]
    # Near the optimum the objective changes by less than its own rounding, while the gradient is still exact.
    slack = _noise(point) if near else 1e-14 * abs(point.objective)
    for length in lengths:
        ratios = point.ratios + length * direction
        trial = evaluate(np.maximum(ratios, 0) if bounded else ratios)
        if trial is not None and trial.objective <= point.objective + slack:
            return trial, length
    return None, 0
