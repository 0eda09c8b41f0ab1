"""Estimates or predictions of linear functions, with their errors."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from analysis.arrays import Floats
from analysis.distributions import t_critical, t_tails
from analysis.errors import DataError
from analysis.linear.equations import Inverse
from analysis.linear.functions import Functions


@dataclass(frozen=True, eq=False)
class Estimates:
    """Estimated functions of the effects, with their standard errors.

    Each array has an entry for each label. `value` and `se` are NaN for a function that is not estimable.
    """

    labels: tuple[str, ...]
    value: Floats
    se: Floats  # the prediction error, if the function has random effects; NaN if there is no estimate of error
    df: Floats
    estimable: NDArray[np.bool_]
    _covariance: Callable[[], Floats] = field(repr=False)

    @property
    def t(self) -> Floats:
        return self.value / np.where(self.se > 0, self.se, np.nan)

    @property
    def p(self) -> Floats:
        """Two-sided, against zero."""
        return t_tails(self.t, self.df)

    def interval(self, alpha: float = 0.05) -> tuple[Floats, Floats]:
        reach = t_critical(self.df, alpha) * self.se
        return self.value - reach, self.value + reach

    @cached_property
    def covariance(self) -> Floats:
        """Square in the number of functions, and so computed only when asked for."""
        matrix = self._covariance()
        matrix[~self.estimable] = matrix[:, ~self.estimable] = np.nan
        return matrix

    @property
    def difference_se(self) -> Floats:
        """The standard error of the difference of each pair."""
        own = np.diag(self.covariance)
        return np.asarray(np.sqrt(np.maximum(own[:, None] + own - 2 * self.covariance, 0)))


def estimates(
    functions: Functions,
    effects: Mapping[str, Floats],
    inverse: Inverse,
    variance: float,
    estimable: NDArray[np.bool_],
    df: Floats | float,
) -> Estimates:
    """The functions at a solution of the equations; `variance` is the residual's."""
    value = np.zeros(len(functions))
    for name, block in functions.blocks.items():
        if name not in effects:
            raise DataError(f"{name} is not a term of the model")
        value += np.bincount(block.rows, block.values * effects[name][block.columns], len(functions))
    variances = variance * inverse.variances(functions)
    return Estimates(
        functions.labels,
        np.where(estimable, value, np.nan),
        np.sqrt(np.where(estimable & (variances >= 0), variances, np.nan)),
        np.where(estimable, df, np.nan),
        estimable,
        lambda: variance * inverse.covariance(functions),
    )
