"""A mixed model with any fixed and random terms, crossed or nested."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Floats
from analysis.errors import DataError
from analysis.linear import RESIDUAL, Anova, Functions, LinearModel, Term
from analysis.linear.equations import Equations
from analysis.mixed.components import Components, Method, Model, estimate_components
from analysis.mixed.fit import MixedFit
from analysis.mixed.henderson import Henderson, NotPositiveDefinite
from analysis.mixed.likelihood import Point


class MixedModel:
    """A linear model with fixed and random terms.

    The intercept is implied, and rows whose response is NaN are left out.

    `fixed` is the least-squares fit of the fixed terms, and `whole` that of all the terms as though they were fixed.
    """

    def __init__(self, response: ArrayLike, fixed: Sequence[Term], random: Sequence[Term]) -> None:
        self.whole = LinearModel(response, [*fixed, *random])
        self.fixed = LinearModel(response, fixed)
        self.random = self.whole.terms[len(fixed) + 1 :]

    def fit(
        self, method: Method = "reml", *, bounded: bool = True, tolerance: float | None = None, adjusted: bool = False
    ) -> MixedFit:
        """Estimate the variances; `bounded` keeps them from being negative. DataError says why if that cannot be done.

        REML and ML take Newton steps from MIVQUE0 until rounding stops them. A `tolerance` stops them earlier, once
        `Iteration.criterion` is under it; SAS uses 1e-8. The ANOVA method takes the random terms in the order given,
        or if `adjusted` each after all the others (Type III).
        """
        model: Model = _Adjusted(self) if adjusted and method == "anova" else self
        return self._fitted(estimate_components(model, method, bounded, tolerance))

    def at(self, variances: ArrayLike) -> MixedFit:
        """The fit at known variances, the residual's last. Satterthwaite's d.f. are then infinite."""
        given = np.asarray(variances, dtype=float)
        names = (*(term.name for term in self.random), RESIDUAL)
        if given.shape != (len(names),) or not np.isfinite(given).all():
            raise DataError(f"the model needs a variance for each of {', '.join(names)}")
        return self._fitted(Components("given", names, given, np.zeros((given.size, given.size)), float(given[-1])))

    def mean_functions(self, term: Term | str) -> Functions:
        """The least-squares means of a fixed term, as functions to combine and pass to `MixedFit.estimate`."""
        return self.fixed.mean_functions(term)

    @cached_property
    def anova(self) -> Anova:
        """The sequential lines of the random terms after the fixed ones, and the residual."""
        return self.whole.type1(after=len(self.fixed.terms) - 1)

    def point(self, ratios: Floats, restricted: bool) -> Point | None:
        try:
            system = self._system(ratios)
            marginal = system if restricted or not self.random else Henderson(self._unfixed, {}, self.random, ratios)
        except NotPositiveDefinite:
            return None
        quadratic, scores, products = system.quadratics(self.fixed.residuals)
        if not quadratic > 0:
            return None
        df = self.fixed.count - self.fixed.rank * restricted
        log_determinant = marginal.log_determinant if restricted or self.random else 0.0
        return Point(ratios, df, log_determinant, *marginal.traces(), quadratic, scores, products)

    @cached_property
    def _unfixed(self) -> Equations:
        return Equations(self.random)

    def _system(self, ratios: Floats) -> Henderson:
        return Henderson(self.whole.projection.equations, self.fixed.projection.kept, self.random, ratios)

    def _fitted(self, components: Components) -> MixedFit:
        return MixedFit(components, self.fixed, self.random, lambda: self.anova, self._system)


class _Adjusted:
    """The same model with Type III lines for its ANOVA table."""

    def __init__(self, model: MixedModel) -> None:
        self.anova = model.whole.type3(after=len(model.fixed.terms) - 1)
        self.point = model.point
