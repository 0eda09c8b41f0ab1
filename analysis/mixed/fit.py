"""Inference in a mixed model once its variances are estimated: BLUEs, BLUPs and tests."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from analysis.arrays import Floats
from analysis.errors import DataError
from analysis.linear import INTERCEPT, Anova, Estimates, FTest, Functions, LinearModel, Term
from analysis.linear.estimates import estimates
from analysis.linear.model import whitening
from analysis.mixed.components import TOO_NEGATIVE, Components, satterthwaite
from analysis.mixed.henderson import Henderson, NotPositiveDefinite
from analysis.mixed.joint import Joint, joint

DegreesOfFreedom: TypeAlias = Literal["satterthwaite", "containment"] | float


@dataclass(frozen=True, eq=False)
class MixedFit:
    """Made by `MixedModel.fit`. Wherever a term is asked for, its name will do."""

    components: Components
    _fixed: LinearModel
    _random: Sequence[Term]
    _anova: Callable[[], Anova]
    _system_at: Callable[[Floats], Henderson]

    def estimate(self, functions: Functions, df: DegreesOfFreedom = "satterthwaite") -> Estimates:
        """BLUEs, or BLUPs where random effects enter. Prediction errors allow for estimating the fixed effects."""
        estimable = self._fixed.projection.estimable(functions)
        found = estimates(functions, self._effects, self._system.inverse, self.components.scale, estimable, np.nan)
        if df == "satterthwaite":
            freedom = satterthwaite(self.components, found.se**2, self._system.sensitivities(functions))
        else:
            freedom = np.full(len(functions), self._stated(df, self._last_term(functions)))
        return replace(found, df=np.where(estimable, freedom, np.nan))

    def means(self, term: Term | str, df: DegreesOfFreedom = "satterthwaite") -> Estimates:
        """Least-squares means of a fixed term."""
        return self.estimate(self._fixed.mean_functions(term), self._for(term, df))

    def solution(self, term: Term | str, df: DegreesOfFreedom = "satterthwaite") -> Estimates:
        """The effects of a fixed term, or of INTERCEPT, when last levels are set to zero."""
        return self.estimate(self._fixed.solution_functions(term), self._for(term, df))

    def blups(self, term: Term | str, df: DegreesOfFreedom = "satterthwaite") -> Estimates:
        """The effects of a random term. A level with no data has 0, and the term's standard deviation as its error."""
        name = term if isinstance(term, str) else term.name
        for own in self._random:
            if own.name == name:
                return self.estimate(Functions.of(own), df)
        raise DataError(f"{name} is not a random term of the model")

    def test(self, term: Term | str, df: DegreesOfFreedom = "satterthwaite") -> FTest:
        """Wald's F for the Type III hypothesis of a fixed term."""
        return self.test_functions(self._fixed.type3_functions(term), self._fixed.term(term).name, self._for(term, df))

    def test_functions(self, functions: Functions, name: str, df: DegreesOfFreedom = "satterthwaite") -> FTest:
        """Wald's F for the hypothesis that all the functions are zero."""
        found = self.estimate(functions, np.nan)
        if not found.estimable.all():
            raise DataError(
                f"{name} cannot be tested: function {found.labels[found.estimable.argmin()]} is not estimable"
            )
        whitened = whitening(found.covariance) @ found.value
        rank = whitened.size
        if not rank:
            return FTest(name, np.nan, 0, np.nan)
        f = float(whitened @ whitened / rank)
        if df != "satterthwaite":
            return FTest(name, f, rank, self._stated(df, self._last_term(functions)))
        # Fai and Cornelius: split into independent t statistics, and match the mean of the sum of their squares.
        each = self.estimate(functions.combined(np.linalg.eigh(found.covariance)[1].T[-rank:])).df
        if rank == 1 or np.ptp(1 / each) < 1e-10:
            return FTest(name, f, rank, float(each.mean()))
        return FTest(name, f, rank, 2.0 if (each <= 2).any() else float(2 + rank / (1 / (each - 2)).sum()))

    def joint(self, functions: Functions, *, adjusted: bool) -> Joint:
        """Estimable fixed functions together, with Satterthwaite's d.f. or, if `adjusted`, by Kenward and Roger."""
        return joint(self._system, self.components, functions, self.estimate(functions, np.nan), adjusted)

    @property
    def residuals(self) -> Floats:
        """What the fixed effects and the predicted random effects leave of each value."""
        return self._system.inverse.solve(self._fixed.centred)[1]

    def containment_df(self, term: Term | str) -> float:
        """The fewest d.f. among the random terms that contain a fixed term, or the residual's if none does."""
        own = self._fixed.term(term) if isinstance(term, str) else term
        *lines, residual = self._anova().lines
        containing = (line.df for line, other in zip(lines, self._random, strict=True) if other.contains(own))
        return min(containing, default=residual.df)

    def _for(self, term: Term | str, df: DegreesOfFreedom) -> DegreesOfFreedom:
        return self.containment_df(term) if df == "containment" else df

    def _last_term(self, functions: Functions) -> Term | None:
        """The term whose containment d.f. the functions take; None if they have random effects."""
        if any(functions.block(term).values.size for term in self._random):
            return None
        terms = self._fixed.terms
        return next((term for term in terms[::-1] if functions.block(term).values.size), terms[0])

    def _stated(self, df: DegreesOfFreedom, term: Term | None) -> float:
        if df == "containment":
            return self.containment_df(term) if term else self._anova().lines[-1].df
        if isinstance(df, str):
            raise DataError(f"degrees of freedom are satterthwaite, containment or a number, not {df!r}")
        return df

    @cached_property
    def _system(self) -> Henderson:
        try:
            return self._system_at(self.components.ratios)
        except NotPositiveDefinite:
            raise DataError(TOO_NEGATIVE) from None

    @cached_property
    def _effects(self) -> dict[str, Floats]:
        effects = self._system.inverse.solve(self._fixed.centred)[0]
        effects[INTERCEPT] += self._fixed.mean
        return effects
