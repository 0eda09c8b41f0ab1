"""Any block design by general least squares: complete or incomplete, balanced or not, with or without replicates.

    design = BlockDesign(yields, factor("variety", varieties), factor("block", blocks), factor("rep", reps))
    design.blocks_first["variety"].ss, design.treatments_first[design.block.name].ms
    design.intrablock.means.value, design.intrablock.se_difference
    recovery = design.recover("anova")      # Yates's weights; or "reml"
    recovery.means.value, recovery.effective_error, recovery.f

Nothing here assumes a lattice or a balanced design. For those, the classical formulas give the same figures.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Floats, Integers
from analysis.linear import Anova, Estimates, FTest, LinearModel, Term, f_test
from analysis.mixed import DegreesOfFreedom, Method, MixedFit, MixedModel

# With more treatments than this, Satterthwaite's d.f. for F take longer than all the rest, and change p very little.
MANY = 500


class Spread(NamedTuple):
    """The standard errors of the differences between two means."""

    average: float  # the root of the mean variance
    least: float
    greatest: float


@dataclass(frozen=True, eq=False)
class TreatmentComparison:
    """Treatment means, with their precision and their test."""

    means: Estimates
    test: FTest
    replication: float  # the harmonic mean, over the treatments that have a value
    fit: MixedFit | None = None  # whose variances weight the blocks; None within blocks

    @cached_property
    def spread(self) -> Spread:
        """The spread of the standard errors of differences; NaN unless two means can be estimated."""
        known = np.flatnonzero(self.means.estimable)
        if known.size < 2:
            return Spread(np.nan, np.nan, np.nan)
        pairs = self.means.difference_se[np.ix_(known, known)][np.triu_indices(known.size, 1)]
        return Spread(float(np.sqrt(np.mean(pairs**2))), float(pairs.min()), float(pairs.max()))

    @property
    def se_difference(self) -> float:
        return self.spread.average

    @property
    def effective_error(self) -> float:
        """The error variance with which complete blocks of this replication would compare treatments as precisely."""
        return self.replication * self.se_difference**2 / 2

    @property
    def f(self) -> float:
        return self.test.f


class BlockDesign:
    """Blocks lie within replicates, or groups of replicates, if those are given. A missing value is NaN."""

    def __init__(self, response: ArrayLike, treatment: Term, block: Term, replicate: Term | None = None) -> None:
        self._response = np.asarray(response, dtype=float)
        self.treatment, self.replicate = treatment, replicate
        self.block = block if replicate is None else block.within(replicate)
        self._outer = [] if replicate is None else [replicate]
        self.mixed = MixedModel(self._response, [*self._outer, treatment], [self.block])
        self._fits: dict[tuple[Method, bool], MixedFit] = {}
        self.model = self.mixed.whole  # every term fixed
        self.replications: Integers = np.bincount(self.model.term(treatment).codes, minlength=treatment.size)
        self.block_sizes: Integers = np.bincount(self.model.term(self.block).codes, minlength=self.block.size)

    @cached_property
    def treatments_first(self) -> Anova:
        """Replicates, treatments ignoring blocks, blocks adjusted for treatments, and the residual."""
        return self.model.type1()

    @cached_property
    def blocks_first(self) -> Anova:
        """Replicates, blocks ignoring treatments, treatments adjusted for blocks, and the residual."""
        return LinearModel(self._response, [*self._outer, self.block, self.treatment]).type1()

    @property
    def unadjusted_means(self) -> Floats:
        """NaN for a treatment with no value."""
        totals = self.model.term(self.treatment).totals(self.model.centred)
        return self.model.mean + totals / np.where(self.replications, self.replications, np.nan)

    @property
    def replication(self) -> float:
        """The harmonic mean, which is what the mean variance of a difference depends on."""
        return float(1 / np.mean(1 / self.replications[self.replications > 0]))

    @cached_property
    def intrablock(self) -> TreatmentComparison:
        """The treatments' means and test, from comparisons within blocks alone."""
        test = f_test(self.blocks_first[self.treatment.name], self.model.residual)
        return TreatmentComparison(self.model.means(self.treatment), test, self.replication)

    def fit(self, method: Method = "reml", *, bounded: bool = True) -> MixedFit:
        """The variances of blocks and error. Each estimate is made only once."""
        if (method, bounded) not in self._fits:
            self._fits[method, bounded] = self.mixed.fit(method, bounded=bounded)
        return self._fits[method, bounded]

    def recover(self, method: Method = "reml", df: DegreesOfFreedom = "containment") -> TreatmentComparison:
        """Recover interblock information: generalised least squares, with a block variance that is not negative.

        `DataError` says why if the variances cannot be estimated, or give no weights.
        """
        fit = self.fit(method)
        means = fit.means(self.treatment, df)
        if self.treatment.size > MANY and means.estimable[self.replications > 0].all():
            test = FTest(self.treatment.name, _wald(means), int(means.estimable.sum()) - 1, self.model.residual.df)
        else:
            test = fit.test(self.treatment, df)
        return TreatmentComparison(means, test, self.replication, fit)

    @cached_property
    def connected_sets(self) -> list[list[int]]:
        """The treatments that chains of shared blocks join, as codes. A connected design has one set."""
        treatments, blocks = self.model.term(self.treatment).codes, self.model.term(self.block).codes
        leaders = list(range(self.treatment.size))

        def leader(code: int) -> int:
            while leaders[code] != code:
                leaders[code] = leaders[leaders[code]]
                code = leaders[code]
            return code

        first_in_block: dict[int, int] = {}
        for code, block in zip(treatments.tolist(), blocks.tolist(), strict=True):
            leaders[leader(code)] = leader(first_in_block.setdefault(block, code))
        sets: dict[int, list[int]] = {}
        for code in np.flatnonzero(self.replications).tolist():
            sets.setdefault(leader(code), []).append(code)
        return list(sets.values())

    @cached_property
    def incidence(self) -> Floats:
        """How many values each treatment (a row) has in each block that has any."""
        return self.model.term(self.treatment).cross(self.model.term(self.block))[:, self.block_sizes > 0]

    @property
    def concurrences(self) -> Floats:
        """Count, for each pair of treatments that have values, the blocks in which they meet."""
        present = (self.incidence[self.replications > 0] > 0).astype(float)
        return np.asarray((present @ present.T)[np.triu_indices(len(present), 1)])


def _wald(means: Estimates) -> float:
    """F for the hypothesis that the estimable means are equal."""
    known = np.flatnonzero(means.estimable)
    value = means.value[known] - means.value[known].mean()
    weighted, weights = np.linalg.solve(
        means.covariance[np.ix_(known, known)], np.column_stack([value, np.ones(known.size)])
    ).T
    return float(value @ weighted - weighted.sum() ** 2 / weights.sum()) / (known.size - 1)
