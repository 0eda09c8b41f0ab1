"""Linear functions of a model's effects, and those that define least-squares means."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Floats, Integers
from analysis.errors import DataError
from analysis.linear.sparse import Sparse
from analysis.linear.terms import Term


@dataclass(frozen=True, eq=False, slots=True)
class Functions:
    """Rows of coefficients on the effects of fixed or random terms, with a label for each row.

    They add, subtract, scale and index like the rows of an array, and a single row stands for as many as are needed:
    `Functions.of(new) + group_means[3] - group_means[0]`. A sum has the labels of its first longest operand.
    """

    labels: tuple[str, ...]
    blocks: Mapping[str, Sparse]  # by the name of the term

    @staticmethod
    def of(term: Term, coefficients: ArrayLike | None = None) -> Functions:
        """Each effect of `term` by itself; or the rows of `coefficients`, which has a column for each effect."""
        if coefficients is None:
            each = np.arange(term.size)
            return Functions(term.labels, {term.name: Sparse((term.size, term.size), each, each, np.ones(term.size))})
        matrix = np.atleast_2d(np.asarray(coefficients, dtype=float))
        if matrix.shape[1:] != (term.size,):
            raise DataError(f"{term.name} has {term.size} effects, but {matrix.shape[-1]} coefficients were given")
        return Functions(_numbered(len(matrix)), {term.name: Sparse.of(matrix)})

    def __len__(self) -> int:
        return len(self.labels)

    def __getitem__(self, which: ArrayLike | slice) -> Functions:
        """The rows picked by a position, a slice, a list of positions or a mask."""
        rows = np.atleast_1d(np.arange(len(self))[which])  # type: ignore[index]
        labels = tuple(self.labels[row] for row in rows)
        return Functions(labels, {name: block.take(rows) for name, block in self.blocks.items()})

    def __add__(self, other: Functions) -> Functions:
        left, right = self._spread(len(other)), other._spread(len(self))
        if len(left) != len(right):
            raise DataError(f"{len(left)} functions cannot be added to {len(right)}")
        blocks = dict(left.blocks)
        for name, block in right.blocks.items():
            blocks[name] = blocks[name] + block if name in blocks else block
        return Functions(self.labels if left is self else other.labels, blocks)

    def __mul__(self, multiple: float) -> Functions:
        return replace(self, blocks={name: block.scaled(multiple) for name, block in self.blocks.items()})

    def __sub__(self, other: Functions) -> Functions:
        return self + other * -1.0

    def combined(self, weights: ArrayLike) -> Functions:
        """A function for each row of `weights`, which has a column for each of these: contrasts, or an average."""
        matrix = np.atleast_2d(np.asarray(weights, dtype=float))
        blocks = {name: Sparse.of(matrix @ block.dense()) for name, block in self.blocks.items()}
        return Functions(_numbered(len(matrix)), blocks)

    def block(self, term: Term) -> Sparse:
        nowhere = np.empty(0, dtype=np.intp)
        return self.blocks.get(term.name, Sparse((len(self), term.size), nowhere, nowhere, np.empty(0)))

    def _spread(self, count: int) -> Functions:
        return self[np.zeros(count, dtype=np.intp)] if len(self) == 1 and count != 1 else self


def row_functions(terms: Sequence[Term], rows: Integers) -> Functions:
    """The expected values of the given rows, each labelled with its number counted from 1."""
    each = np.arange(rows.size)
    blocks = {t.name: Sparse((rows.size, t.size), each, t.codes[rows], t.values[rows]) for t in terms}
    return Functions(tuple(str(row + 1) for row in rows), blocks)


def marginal_means(terms: Sequence[Term], target: Term) -> Functions:
    """The mean at each level of `target`, with equal weight on the levels of the other factors that hold data.

    A nested factor is averaged within its parent first. An empty cell of an interaction leaves its weight unplaced,
    which makes the mean inestimable, as it should be.
    """
    held = {part.name: part.levels for part in target.factors}
    unknown = held.keys() - {part.name for term in terms for part in term.factors}
    if unknown:
        raise DataError(f"{min(unknown)} is not a fixed factor of the model, so it has no least-squares means")
    blocks = {}
    for term in terms:
        weights = np.full(term.size, term.typical)
        keys = np.zeros(target.size + term.size, dtype=np.intp)  # equal where the shared factors agree
        for part in term.factors:
            if part.name in held:
                levels = np.append(held[part.name], part.levels)
                keys = np.unique(keys * (levels.max() + 1) + levels, return_inverse=True)[1]
            else:
                weights *= _shares(part.levels, part.parents, np.unique(term.codes))
        columns = np.flatnonzero(weights)
        by_key = Sparse.summing((keys.max() + 1, term.size), keys[target.size :][columns], columns, weights[columns])
        blocks[term.name] = by_key.take(keys[: target.size])
    return Functions(target.labels, blocks)


def _shares(levels: Integers, parents: Integers, filled: Integers) -> Floats:
    """Weigh each column's level among the levels of the same parent that hold data."""
    present, first = np.unique(levels[filled], return_index=True)
    siblings = np.bincount(parents[filled][first], minlength=parents.max() + 1)
    return np.asarray(np.isin(levels, present) / np.maximum(siblings[parents], 1))


def _numbered(count: int) -> tuple[str, ...]:
    return tuple(str(row + 1) for row in range(count))
