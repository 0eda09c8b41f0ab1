"""The likelihood as a function of the ratios of the variances to the residual's, which is profiled out.

The data have covariance s H, where H = I + sum of ratio[i] Z[i] Z[i]'. P is the inverse of H with the fixed terms
eliminated. The determinant and the traces below use P for REML, and the inverse of H itself for ML.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats


@dataclass(frozen=True, eq=False, slots=True)
class Point:
    """All that the estimation needs to know of a model at one set of ratios."""

    ratios: Floats
    df: int  # the number of values, less the rank of the fixed terms for REML
    log_determinant: float  # log|H|, plus log|X' inverse(H) X| for REML
    traces: Floats  # trace(Z[i]' P Z[i])
    overlaps: Floats  # the sum of the squares of Z[i]' P Z[j]
    quadratic: float  # y'Py
    scores: Floats  # the sum of the squares of Z[i]' P y
    products: Floats  # y'P Z[i] Z[i]' P Z[j] Z[j]' P y

    @property
    def residual(self) -> float:
        return self.quadratic / self.df

    @property
    def variances(self) -> Floats:
        return np.asarray(np.append(self.ratios, 1) * self.residual)

    @property
    def objective(self) -> float:
        """-2 log likelihood, without its constant df log(2 pi)."""
        return float(self.log_determinant + self.df * (1 + np.log(self.residual)))

    @property
    def gradient(self) -> Floats:
        return self.traces - self.scores / self.residual

    @property
    def hessian(self) -> Floats:
        shares = self.scores / self.residual
        return 2 * self.products / self.residual - self.overlaps - np.outer(shares, shares) / self.df

    def information(self, observed: bool) -> Floats:
        """The Hessian of -2 log likelihood, or its expectation, in the ratios and the logarithm of the residual."""
        if observed:
            inner, edge = 2 * self.products / self.residual - self.overlaps, self.scores / self.residual
        else:
            inner, edge = self.overlaps, self.traces
        return np.block([[inner, edge[:, None]], [edge[None, :], np.full((1, 1), float(self.df))]])
