"""The random model of a nested classification, by recursion over its tree: time and memory grow as the classes do.

Going up, each class is summed up by a weighted mean of the values under it and that mean's weight w (its precision,
in units of the residual's). The class's own effect then leaves the parent a weight of w / (1 + ratio w).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats
from analysis.errors import DataError
from analysis.linear import RESIDUAL, Anova, Line
from analysis.linear.anova import sum_of_squares_line
from analysis.mixed.components import TOO_NEGATIVE, Components, Method, estimate_components, satterthwaite
from analysis.mixed.likelihood import Point
from analysis.nested import NestedAnova


@dataclass(frozen=True, eq=False, slots=True)
class _Weights:
    passed: list[Floats]  # by level, the weight that each class has in its parent
    gathered: list[Floats]  # by level, the sum of those weights in each parent
    log_determinant: float
    gradient: Floats
    hessian: Floats
    root_slopes: Floats  # the derivatives of the grand mean's weight


def nested_lines(nested: NestedAnova, names: Sequence[str]) -> tuple[Line, ...]:
    figures = zip([*names, RESIDUAL], nested.df.tolist(), nested.ss.tolist(), strict=True)
    return tuple(sum_of_squares_line(name, df, ss, nested.total_ss) for name, df, ss in figures)


class NestedModel:
    """A fixed mean and a random term for each level of `nested_anova`'s result; `names` are the levels'."""

    def __init__(self, nested: NestedAnova, names: Sequence[str]) -> None:
        self.anova = Anova(nested_lines(nested, names), nested.coefficients)
        self._count, self._mean = nested.count, nested.mean
        self._parents = [layer.parent for layer in nested.classes[1:]]
        self._starts = [np.flatnonzero(np.diff(parents, prepend=-1)) for parents in self._parents]
        self._leaf_counts = nested.classes[-1].count.astype(float)
        self._leaf_means = nested.classes[-1].mean - nested.mean

    def fit(self, method: Method = "reml", *, bounded: bool = True, tolerance: float | None = None) -> Components:
        """Estimate the components as `MixedModel.fit` does, and return them alone."""
        return estimate_components(self, method, bounded, tolerance)

    def mean(self, components: Components) -> tuple[float, float, float]:
        """The generalised least-squares mean, its standard error and Satterthwaite's d.f."""
        weights = self._valid(components)
        weight = self._root(weights)
        variance = np.array([components.scale / weight])
        df = satterthwaite(components, variance, -weights.root_slopes[None, :] / weight**2)
        mean = self._solve(weights, components.ratios, self._leaf_means)[0]
        return self._mean + mean, float(np.sqrt(variance[0])), float(df[0])

    def blups(self, components: Components) -> list[tuple[Floats, Floats]]:
        """Predict the effects of each level's classes, with their prediction errors."""
        weights, ratios = self._valid(components), components.ratios
        totals = self._solve(weights, ratios, self._leaf_means)[2]
        above = np.array([1 / self._root(weights)])  # the error variance of each parent's predicted mean
        found = []
        for ratio, parents, passed, total in zip(ratios, self._parents, weights.passed, totals, strict=True):
            shrinkage = ratio * passed
            own = ratio * (1 - shrinkage)
            variances = components.scale * (own + shrinkage**2 * above[parents])
            found.append((ratio * total, np.sqrt(np.where(variances >= 0, variances, np.nan))))
            above = own + (1 - shrinkage) ** 2 * above[parents]
        return found

    def point(self, ratios: Floats, restricted: bool) -> Point | None:
        weights = self._weigh(ratios, restricted)
        if weights is None:
            return None
        _, between, totals = self._solve(weights, ratios, self._leaf_means)
        quadratic = between + self.anova.lines[-1].ss
        if not quadratic > 0:
            return None
        products = np.zeros((ratios.size, ratios.size))
        for level, spread in enumerate(totals):
            for parents in self._parents[level + 1 :]:
                spread = spread[parents]
            passed = self._solve(weights, ratios, spread, level + 1)[2]
            for outer, theirs in enumerate(passed):
                products[outer, level] = products[level, outer] = (totals[outer] * theirs).sum()
        scores = np.array([(total**2).sum() for total in totals])
        df = self._count - restricted
        return Point(
            ratios, df, weights.log_determinant, weights.gradient, -weights.hessian, quadratic, scores, products
        )

    def _valid(self, components: Components) -> _Weights:
        weights = self._weigh(components.ratios, True)
        if weights is None:
            raise DataError(TOO_NEGATIVE)
        return weights

    def _root(self, weights: _Weights) -> float:
        return float(weights.gathered[0][0]) if weights.gathered else self._count

    def _weigh(self, ratios: Floats, restricted: bool) -> _Weights | None:
        """Go up the tree with each weight's first and second derivatives by the ratios of the levels below it."""
        depth = ratios.size
        weight = self._leaf_counts
        first, second = np.empty((0, weight.size)), np.empty((0, 0, weight.size))
        log_determinant, gradient, hessian = 0.0, np.zeros(depth), np.zeros((depth, depth))
        passed: list[Floats] = []
        gathered: list[Floats] = []
        for level in range(depth - 1, -1, -1):
            ratio, below = ratios[level], slice(level + 1, None)
            pivots = 1 + ratio * weight
            if pivots.min() < 1e-10:
                return None
            share = 1 / pivots
            weight, scaled = weight * share, first * share
            log_determinant += float(np.log(pivots).sum())
            gradient[level] += weight.sum()
            gradient[below] += ratio * scaled.sum(axis=1)
            hessian[level, level] -= (weight**2).sum()
            hessian[level, below] = hessian[below, level] = (scaled * share).sum(axis=1)
            pairs = scaled * scaled[:, None]
            second = second * share
            hessian[below, below] += ratio * (second - ratio * pairs).sum(axis=2)

            grown = np.empty((depth - level, depth - level, weight.size))
            grown[0, 0] = 2 * weight**2 * weight
            grown[0, 1:] = grown[1:, 0] = -2 * weight * share * scaled
            grown[1:, 1:] = (second - 2 * ratio * pairs) * share
            passed.insert(0, weight)
            rising = weight, np.vstack([-(weight**2), scaled * share]), grown
            weight, first, second = (np.add.reduceat(part, self._starts[level], axis=-1) for part in rising)
            gathered.insert(0, weight)
        if restricted:
            relative = first[:, 0] / weight[0]
            log_determinant += float(np.log(weight[0]))
            gradient += relative
            hessian += second[:, :, 0] / weight[0] - np.outer(relative, relative)
        return _Weights(passed, gathered, log_determinant, gradient, hessian, first[:, 0])

    def _solve(
        self, weights: _Weights, ratios: Floats, means: Floats, depth: int | None = None
    ) -> tuple[float, float, list[Floats]]:
        """Find the mean, v'Pv, and Z'Pv down to `depth`, of a vector v with these means in the innermost classes."""
        deviations: list[Floats] = []
        quadratic = 0.0
        for level in range(ratios.size - 1, -1, -1):
            passed = weights.passed[level]
            outer = np.add.reduceat(passed * means, self._starts[level]) / weights.gathered[level]
            deviations.insert(0, means - outer[self._parents[level]])
            quadratic += float((passed * deviations[0] ** 2).sum())
            means = outer
        totals = []
        left = np.zeros(1)  # how far each parent's weighted mean lies from its prediction
        for level in range(ratios.size if depth is None else depth):
            totals.append(weights.passed[level] * (deviations[level] + left[self._parents[level]]))
            if level + 1 < ratios.size:
                left = totals[-1] / weights.gathered[level + 1]
        return float(means[0]), quadratic, totals
