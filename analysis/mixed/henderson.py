"""Henderson's mixed-model equations at given ratios, with the largest term absorbed, be it fixed or random.

They are written so that a ratio may be zero or negative. The notation is that of `likelihood` and `linear.equations`.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from analysis.arrays import Floats
from analysis.linear import Functions, Term
from analysis.linear.equations import Equations, Inverse, lower_inverse

LARGE = 0.01  # a ratio times its column's count; the quotient then loses two digits at most


class NotPositiveDefinite(ArithmeticError):
    """The error raised for variance ratios that no covariance matrix has."""


class Henderson:
    def __init__(
        self, equations: Equations, kept: Mapping[str, NDArray[np.bool_]], random: Sequence[Term], ratios: Floats
    ) -> None:
        """`kept` marks a full-rank set of columns of each fixed term."""
        self.equations, self.random, self.ratios = equations, random, ratios
        ratio_of = {term.name: float(ratio) for term, ratio in zip(random, ratios, strict=True)}
        counts = equations.counts
        # `remaining` is the share of each absorbed level's total that its own effect leaves in the residuals.
        if equations.absorbed.name in ratio_of:
            pivots = 1 + ratio_of[equations.absorbed.name] * counts
            if (np.abs(pivots) < 1e-10).any():
                raise NotPositiveDefinite
            self.remaining = 1 / pivots
            diagonal = ratio_of[equations.absorbed.name] * self.remaining
            self.products = equations.within + equations.between(self.remaining * equations.reciprocals)
        else:
            pivots, diagonal = counts[counts > 0], equations.reciprocals
            self.remaining, self.products = np.zeros(counts.size), equations.within

        self.column_ratios = np.zeros(equations.width)
        fixed = np.zeros(equations.width, dtype=bool)
        for name, span in equations.spans.items():
            if name in ratio_of:
                self.column_ratios[span] = ratio_of[name]
            else:
                fixed[span] = kept[name]
        used = np.flatnonzero(fixed | (self.column_ratios != 0))
        # Each random column is multiplied by the root of its ratio, which leaves only a sign to add to the diagonal.
        unit = np.where(fixed, equations.lengths, 1)[used]
        roots = np.sqrt(np.where(fixed, 1, np.abs(self.column_ratios))[used] / unit)
        signs = np.sign(self.column_ratios[used])
        matrix = self.products[np.ix_(used, used)] * roots * roots[:, None] + np.diag(signs)
        if (ratios < 0).any():
            # By Haynsworth's law of inertia, this counts the eigenvalues of H that are not positive.
            block = matrix[np.ix_(signs != 0, signs != 0)]
            if (pivots < 0).sum() + (np.linalg.eigvalsh(block) > 0).sum() != (signs > 0).sum():
                raise NotPositiveDefinite
        logarithm, inverted = _inverted(matrix)
        self.log_determinant = float(np.log(np.abs(pivots)).sum() + np.log(unit).sum() + logarithm)
        inverse = np.zeros(self.products.shape)
        inverse[np.ix_(used, used)] = inverted * roots * roots[:, None]
        self.inverse = Inverse(equations, diagonal, inverse)

    @cached_property
    def _gram(self) -> Floats:
        return self.equations.between(self.remaining**2)

    def traces(self) -> tuple[Floats, Floats]:
        """The trace of each Z[i]' P Z[i], and the sum of the squares of each Z[i]' P Z[j]."""
        equations, inverse = self.equations, self.inverse.matrix
        spans = {i: equations.spans[term.name] for i, term in enumerate(self.random) if term is not equations.absorbed}
        # PW is W times I - inverse products, with A eliminated. Where a ratio is large that difference cancels, but
        # equals the inverse's column over the ratio, which also spares the products of whole matrices.
        large = np.abs(self.column_ratios) * np.diag(self.products) > LARGE
        reciprocals = np.divide(1, self.column_ratios, out=np.zeros(large.size), where=large)
        small, used = np.flatnonzero(~large), np.flatnonzero(np.diag(inverse))  # a ratio of zero has no part in it
        solved = inverse[np.ix_(used, used)] @ self.products[np.ix_(used, small)]

        def passed(matrix: Floats) -> Floats:
            """A matrix times the columns of that difference whose ratios are small."""
            return np.asarray(matrix[:, small] - matrix[:, used] @ solved)

        dense = np.diag(reciprocals) - inverse * reciprocals * reciprocals[:, None]  # W'PW
        dense[:, small] = passed(self.products)
        dense[np.ix_(large, small)] = (solved * reciprocals[used, None])[large[used]]
        dense[small] = dense[:, small].T
        traces, overlaps = np.zeros(len(self.random)), np.zeros((len(self.random), len(self.random)))
        for i, rows in spans.items():
            traces[i] = np.trace(dense[rows, rows])
            for j, columns in spans.items():
                overlaps[i, j] = (dense[rows, columns] ** 2).sum()
        if equations.absorbed in self.random:
            # A'PA is a diagonal matrix less one of low rank, and is never formed.
            i = self.random.index(equations.absorbed)
            own = equations.counts * self.remaining
            low = self._gram[:, used] @ inverse[used]
            traces[i] = own.sum() - np.trace(low)
            mixed = (inverse * equations.between(own * self.remaining**2)).sum()
            overlaps[i, i] = own @ own - 2 * mixed + (low * low.T).sum()
            squares = np.einsum("ij,ij->j", low, inverse) * reciprocals**2  # of each column of A'PW
            through = passed(self._gram)
            squares[small] = through[small, np.arange(small.size)] - (through[used] * solved).sum(axis=0)
            for j, columns in spans.items():
                overlaps[i, j] = overlaps[j, i] = squares[columns].sum()
        return traces, overlaps

    def quadratics(self, response: Floats) -> tuple[float, Floats, Floats]:
        """The `quadratic`, `scores` and `products` of a `Point`."""
        residuals, totals = self.totals(response)
        scores = np.array([total @ total for total in totals])
        products = np.zeros((len(totals), len(totals)))
        for j, term in enumerate(self.random):
            passed = self.totals(term.expand(totals[j]))[1]
            products[:, j] = [mine @ theirs for mine, theirs in zip(totals, passed, strict=True)]
        return float(residuals @ residuals + self.ratios @ scores), scores, (products + products.T) / 2

    def sensitivities(self, functions: Functions) -> Floats:
        """The derivative of each function's error variance by each random term's variance; 0 where that is 0."""
        equations = self.equations
        sparse, dense = self.inverse.reduce(functions)
        solved = dense @ self.inverse.matrix
        slopes = np.zeros((len(functions), len(self.random)))
        for i, term in enumerate(self.random):
            if term is equations.absorbed:
                weights = self.remaining**2
                rest = solved @ self._gram - 2 * (sparse.scaled(weights) @ equations.incidence)
                slopes[:, i] = sparse.squares(weights) + (rest * solved).sum(axis=1)
            elif self.ratios[i]:
                slopes[:, i] = ((solved[:, equations.spans[term.name]] / self.ratios[i]) ** 2).sum(axis=1)
        return slopes

    def weight_totals(self, functions: Functions) -> list[Floats]:
        """Each Z[i]'a, with a row for each function, where a holds the weights that its estimate gives the values."""
        equations = self.equations
        sparse, dense = self.inverse.reduce(functions)
        solved = dense @ self.inverse.matrix
        totals = [np.zeros((len(functions), term.size)) for term in self.random]
        for row, effects in enumerate(solved):
            own = sparse.take(np.array([row])).dense()[0] - equations.incidence @ effects
            weights = equations.absorbed.expand(self.inverse.diagonal * own)
            for term in equations.others:
                weights += term.expand(effects[equations.spans[term.name]])
            for term, each in zip(self.random, totals, strict=True):
                each[row] = term.totals(weights)
        return totals

    def totals(self, vector: Floats) -> tuple[Floats, list[Floats]]:
        """Pv, and each Z[i]'Pv. That is also the effects over their ratio, which is more exact for a large one."""
        effects, residuals = self.inverse.solve(vector)
        pairs = zip(self.random, self.ratios, strict=True)
        return residuals, [effects[term.name] / ratio if ratio > 1 else term.totals(residuals) for term, ratio in pairs]


def _inverted(matrix: Floats) -> tuple[float, Floats]:
    """The logarithm of the size of a symmetric matrix's determinant, and its inverse."""
    try:
        factor = np.asarray(np.linalg.cholesky(matrix), dtype=float)
    except np.linalg.LinAlgError:  # as it may rightly be with a negative ratio
        sign, logarithm = np.linalg.slogdet(matrix)
        if not sign:
            raise NotPositiveDefinite from None
        inverse = np.linalg.inv(matrix)
        return float(logarithm), (inverse + inverse.T) / 2
    root = lower_inverse(factor)
    return 2 * float(np.log(np.diag(factor)).sum()), root.T @ root
