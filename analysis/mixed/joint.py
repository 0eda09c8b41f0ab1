"""Several fixed functions taken together: Kenward and Roger's adjustment and test, and d.f. for their differences.

The method is that of Kenward and Roger (Biometrics 53, 1997), with the variances as parameters and their expected
information. It is worked from the weights that each estimate gives the values, so no matrix has the order of the data.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, Integers
from analysis.linear import Estimates, FTest, Functions
from analysis.linear.model import whitening
from analysis.mixed.components import Components
from analysis.mixed.henderson import Henderson


@dataclass(frozen=True, eq=False, slots=True)
class Joint:
    """Estimates with their covariance, and how that depends on the variances, the residual's being last."""

    value: Floats
    covariance: Floats  # with Kenward and Roger's allowance for estimating the variances, if that was asked for
    plain: Floats  # without it
    slopes: Floats  # the derivative of `plain` by each variance
    spread: Floats  # the covariance of the estimated variances

    @property
    def se(self) -> Floats:
        own = np.diag(self.covariance)
        return np.sqrt(np.where(own > 0, own, np.nan))

    @property
    def df(self) -> Floats:
        return self._df(np.diag(self.plain), np.diagonal(self.slopes, axis1=1, axis2=2))

    def difference_df(self, first: Integers, second: Integers) -> Floats:
        return self._df(*(difference_variances(each, first, second) for each in (self.plain, self.slopes)))

    def test(self, name: str) -> FTest:
        """Kenward and Roger's scaled F for the hypothesis that all the functions are zero."""
        root = whitening(self.plain)
        rank = len(root)
        if not rank or not np.isfinite(self.spread).all():
            return FTest(name, np.nan, rank, np.nan)
        value = root @ self.value
        wald = float(value @ np.linalg.solve(root @ self.covariance @ root.T, value)) / rank
        slopes = root @ self.slopes @ root.T
        traces, flat = np.trace(slopes, axis1=1, axis2=2), slopes.reshape(len(slopes), -1)
        a1, a2 = float(traces @ self.spread @ traces), float((flat @ flat.T * self.spread).sum())
        if abs(a1 - rank * a2) <= 1e-9 * a1:  # one error serves them all; the general form is 0/0 on 2 or 4 d.f.
            return FTest(name, wald, rank, 2 * rank / a2 if a2 else np.inf)
        b = (a1 + 6 * a2) / (2 * rank)
        g = ((rank + 1) * a1 - (rank + 4) * a2) / ((rank + 2) * a2)
        c1, c2, c3 = np.array([g, rank - g, rank + 2 - g]) / (3 * rank + 2 * (1 - g))
        rho = ((1 - a2 / rank) / (1 - c2 * b)) ** 2 * (1 + c1 * b) / (1 - c3 * b) / rank
        df = float(4 + (rank + 2) / (rank * rho - 1))
        scale = 1.0 if abs(df - 2) < 0.01 else df * (1 - a2 / rank) / (df - 2)
        # With very few d.f. no F distribution has the moments that are asked for.
        return FTest(name, scale * wald, rank, df) if df > 0 and scale > 0 else FTest(name, np.nan, rank, np.nan)

    def _df(self, variances: Floats, slopes: Floats) -> Floats:
        shares = slopes / variances
        with np.errstate(divide="ignore"):
            return np.asarray(2 / (self.spread @ shares * shares).sum(axis=0))


def difference_variances(covariance: Floats, first: Integers, second: Integers) -> Floats:
    """The variance of each `first` less its `second`."""
    return covariance[..., first, first] + covariance[..., second, second] - 2 * covariance[..., first, second]


def joint(system: Henderson, components: Components, functions: Functions, found: Estimates, adjusted: bool) -> Joint:
    """Take estimable functions of the fixed effects together. `adjusted` asks for Kenward and Roger's method."""
    totals = system.weight_totals(functions)
    slopes = [each @ each.T for each in totals]
    explained = sum(variance * slope for variance, slope in zip(components.variances, slopes, strict=False))
    slopes.append((found.covariance - explained) / components.scale)
    if not adjusted:
        return Joint(found.value, found.covariance, found.covariance, np.array(slopes), components.covariance)
    spread = components.expected_covariance
    if spread is None:
        raise ValueError("Kenward and Roger's method needs variances estimated by REML")
    # A change of all the variances in proportion changes no estimate, so only that of the ratios counts.
    to_ratios = np.column_stack([np.eye(len(totals)), -components.ratios])
    mixing = to_ratios @ spread @ to_ratios.T
    inflation = np.zeros(found.covariance.shape)
    for row in range(len(functions)):
        vectors = np.array([term.expand(each[row]) for term, each in zip(system.random, totals, strict=True)])
        for at, vector in enumerate(mixing @ vectors):
            inflation[row] += totals[at] @ system.totals(vector)[1][at]
    covariance = found.covariance + (inflation + inflation.T) / components.scale
    return Joint(found.value, covariance, found.covariance, np.array(slopes), spread)
