"""Least squares on a set of terms: its rank, residuals, estimable functions and traces."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from analysis.arrays import Floats
from analysis.linear.equations import Equations, Inverse, crossed, independent, lower_inverse
from analysis.linear.functions import Functions
from analysis.linear.sparse import Sparse
from analysis.linear.terms import Term


class Projection:
    """The least-squares projection on the columns of some terms.

    M, below, is the matrix that turns a vector into its residuals. It is never formed.
    """

    def __init__(self, terms: Sequence[Term]) -> None:
        self.equations = equations = Equations(terms)
        # Rounding in the cross-products grows with the number of rows, and so must the share that counts as nothing.
        self.negligible = max(1e-10, 1e-13 * terms[0].codes.size)
        columns, factor = independent(equations.within, self.negligible * equations.lengths)
        root = np.zeros((len(columns), equations.width))
        root[:, columns] = lower_inverse(factor[columns])
        self.inverse = Inverse(equations, equations.reciprocals, root.T @ root)
        self._kept = np.isin(np.arange(equations.width), columns)
        # For each term, which of its columns belong to a set of full rank.
        self.kept = {name: self._kept[span] for name, span in equations.spans.items()}
        self.kept[equations.absorbed.name] = equations.counts > 0
        self.rank = sum(int(mask.sum()) for mask in self.kept.values())

    def solve(self, vector: Floats) -> tuple[dict[str, Floats], Floats]:
        """Effects and residuals. A second pass over the residuals wins back the digits that normal equations lose."""
        effects, residuals = self.inverse.solve(vector)
        corrections, residuals = self.inverse.solve(residuals)
        return {name: effects[name] + corrections[name] for name in effects}, residuals

    @cached_property
    def _null(self) -> Floats:
        """The changes to the effects of W that change no fitted value, once A is eliminated."""
        spare = ~self._kept
        return np.eye(spare.size)[:, spare] - self.inverse.matrix @ self.equations.within[:, spare]

    def estimable(self, functions: Functions) -> NDArray[np.bool_]:
        """Whether each function is the same for every solution of the equations."""
        equations = self.equations
        sparse, dense = equations.split(functions)
        through = sparse.scaled(equations.reciprocals) @ equations.incidence
        # Columns are put on one scale, so that a covariate's unit has no say.
        unit = np.sqrt(np.where(equations.lengths > 0, equations.lengths, 1))
        size = np.sqrt(((dense / unit) ** 2).sum(axis=1) + sparse.squares(equations.reciprocals))
        stray = np.abs((dense - through) @ self._null / unit[~self._kept]).max(axis=1, initial=0)
        stray += np.sqrt(sparse.squares((equations.counts == 0).astype(float)))
        return np.asarray(stray <= 1e-7 * size)

    def trace(self, term: Term) -> float:
        """The trace of Z'MZ: what a unit variance of `term` adds to the expected residual sum of squares."""
        equations, absorbed = self.equations, self.equations.absorbed
        if term is absorbed or term in equations.others:
            return 0.0
        sparse = Sparse.summing((term.size, absorbed.size), term.codes, absorbed.codes, term.values * absorbed.values)
        dense = crossed([term], equations.others) - sparse.scaled(equations.reciprocals) @ equations.incidence
        whole = float(term.values @ term.values)
        left = whole - sparse.squares(equations.reciprocals).sum() - (dense @ self.inverse.matrix * dense).sum()
        return float(left) if left > self.negligible * whole else 0.0

    def adjusted(self, terms: Sequence[Term]) -> tuple[Floats, Floats]:
        """Z'MZ for the terms side by side, and the floors under which its pivots are rounding."""
        equations = self.equations
        raw, absorbed = crossed(terms, terms), crossed(terms, [equations.absorbed])
        means = absorbed * equations.reciprocals
        dense = crossed(terms, equations.others) - means @ equations.incidence
        return raw - means @ absorbed.T - dense @ self.inverse.matrix @ dense.T, self.negligible * np.diag(raw)
