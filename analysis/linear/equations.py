"""Normal equations with the largest term absorbed, as the linear and the mixed model both use them.

Write A for the absorbed term's matrix and W for the other terms' side by side. A'A is diagonal, so only a matrix of
the order of W's columns is ever inverted.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats
from analysis.errors import DataError
from analysis.linear.functions import Functions
from analysis.linear.sparse import Gram, Sparse
from analysis.linear.terms import Term

MOST_COLUMNS = 5_000  # of W
MOST_ENTRIES = 100_000_000  # of A'W
PANEL = 64  # columns that are factored together


class Equations:
    """The cross-products of the terms."""

    def __init__(self, terms: Sequence[Term]) -> None:
        self.absorbed = max(terms, key=lambda term: term.size)
        self.others = [term for term in terms if term is not self.absorbed]
        self.spans = spans(self.others)
        self.width = sum(term.size for term in self.others)
        if self.width > MOST_COLUMNS or self.width * self.absorbed.size > MOST_ENTRIES:
            raise DataError(
                f"the model is too large: beside the {self.absorbed.size:,} levels of {self.absorbed.name} it has "
                f"{self.width:,} effects, and the limit is {min(MOST_COLUMNS, MOST_ENTRIES // self.absorbed.size):,}"
            )
        self.counts = self.absorbed.totals(self.absorbed.values)  # the diagonal of A'A
        self.reciprocals = np.divide(1, self.counts, out=np.zeros_like(self.counts), where=self.counts > 0)
        self.incidence = crossed([self.absorbed], self.others)  # A'W
        self._gram = Gram(self.incidence)
        raw = crossed(self.others, self.others)
        self.lengths = np.diag(raw).copy()
        self.within = raw - self.between(self.reciprocals)  # W'W once A is eliminated

    def between(self, weights: Floats) -> Floats:
        """W'A diag(weights) A'W."""
        return self._gram.weighted(weights)

    def totals(self, vector: Floats) -> Floats:
        """W'v."""
        return np.concatenate([np.empty(0), *(term.totals(vector) for term in self.others)])

    def split(self, functions: Functions) -> tuple[Sparse, Floats]:
        """The coefficients on A and those on W."""
        dense = np.zeros((len(functions), self.width))
        for term in self.others:
            block = functions.block(term)
            dense[block.rows, block.columns + self.spans[term.name].start] = block.values
        return functions.block(self.absorbed), dense


@dataclass(frozen=True, eq=False, slots=True)
class Inverse:
    """A generalised inverse of the equations, in units of the residual variance."""

    equations: Equations
    diagonal: Floats  # the inverse of the absorbed block
    matrix: Floats  # the inverse of what is left for W

    def solve(self, vector: Floats) -> tuple[dict[str, Floats], Floats]:
        """The effects of each term when `vector` is the response, and its residuals."""
        equations, absorbed = self.equations, self.equations.absorbed
        dense = self.matrix @ equations.totals(vector - absorbed.expand(self.diagonal * absorbed.totals(vector)))
        effects = {name: dense[span] for name, span in equations.spans.items()}
        for term in equations.others:
            vector = vector - term.expand(effects[term.name])
        effects[absorbed.name] = self.diagonal * absorbed.totals(vector)
        return effects, vector - absorbed.expand(effects[absorbed.name])

    def reduce(self, functions: Functions) -> tuple[Sparse, Floats]:
        """The coefficients on A, and those on W once A is eliminated."""
        sparse, dense = self.equations.split(functions)
        return sparse, dense - sparse.scaled(self.diagonal) @ self.equations.incidence

    def variances(self, functions: Functions) -> Floats:
        sparse, dense = self.reduce(functions)
        return np.asarray(sparse.squares(self.diagonal) + np.einsum("ij,ij->i", dense @ self.matrix, dense))

    def covariance(self, functions: Functions) -> Floats:
        sparse, dense = self.reduce(functions)
        return sparse.scaled(self.diagonal) @ sparse.dense().T + dense @ self.matrix @ dense.T


def spans(terms: Sequence[Term]) -> dict[str, slice]:
    """Find where each term's columns lie when the terms are put side by side."""
    ends = np.cumsum([term.size for term in terms], dtype=int).tolist()
    return {term.name: slice(end - term.size, end) for term, end in zip(terms, ends, strict=True)}


def crossed(left: Sequence[Term], right: Sequence[Term]) -> Floats:
    """The cross-products of two lists of terms."""
    height, width = (sum(term.size for term in terms) for terms in (left, right))
    if not left or not right:
        return np.zeros((height, width))
    rows, pairs = left[0].codes.size, len(left) * len(right)
    if pairs > 8 and rows * height * width < 100_000 * pairs:  # many small terms are quicker multiplied out
        return _matrix(left).T @ _matrix(right)
    return np.block([[row.cross(column) for column in right] for row in left])


def _matrix(terms: Sequence[Term]) -> Floats:
    starts = np.cumsum([0, *(term.size for term in terms)])
    matrix = np.zeros((terms[0].codes.size, starts[-1]))
    columns = np.array([term.codes for term in terms]) + starts[:-1, None]
    matrix[np.arange(len(matrix)), columns] = [term.values for term in terms]
    return matrix


def independent(matrix: Floats, floors: Floats) -> tuple[list[int], Floats]:
    """The columns of a cross-product matrix that add to those before them, and its Cholesky factor on those columns.

    A column adds nothing if what is left of its diagonal entry is no more than its floor.
    """
    kept: list[int] = []
    factor = np.zeros(matrix.shape)
    for start in range(0, len(matrix), PANEL):
        done, end = len(kept), start + PANEL
        panel = matrix[start:, start:end] - factor[start:, :done] @ factor[start:end, :done].T
        for at in np.flatnonzero(np.diag(panel) > floors[start:end]).tolist():
            rank, column = len(kept), start + at
            left = panel[at:, at] - factor[column:, done:rank] @ factor[column, done:rank]
            if left[0] > floors[column]:
                factor[column:, rank] = left / np.sqrt(left[0])
                kept.append(column)
    return kept, factor[:, : len(kept)]


def lower_inverse(factor: Floats) -> Floats:
    """Invert a lower triangular matrix by halves, for a quarter of the work that a general one takes."""
    if len(factor) <= PANEL:
        return np.asarray(np.linalg.inv(factor))
    half = len(factor) // 2
    inverse = np.zeros(factor.shape)
    inverse[:half, :half] = first = lower_inverse(factor[:half, :half])
    inverse[half:, half:] = second = lower_inverse(factor[half:, half:])
    inverse[half:, :half] = -second @ factor[half:, :half] @ first
    return inverse
