"""The little sparse algebra that the models need, kept here because scipy.sparse is slow to import."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, Integers


@dataclass(frozen=True, eq=False, slots=True)
class Sparse:
    """A matrix as its entries, in order of row and then column, with no place repeated."""

    shape: tuple[int, int]
    rows: Integers
    columns: Integers
    values: Floats

    @staticmethod
    def summing(shape: tuple[int, int], rows: Integers, columns: Integers, values: Floats) -> Sparse:
        """Make a matrix from entries in any order; those in one place are added."""
        places, which = np.unique(rows * shape[1] + columns, return_inverse=True)
        sums = np.bincount(which, values, places.size).astype(float, copy=False)
        rows, columns = np.divmod(places[sums != 0], shape[1])
        return Sparse(shape, rows, columns, sums[sums != 0])

    @staticmethod
    def of(matrix: Floats) -> Sparse:
        rows, columns = np.nonzero(matrix)
        return Sparse((matrix.shape[0], matrix.shape[1]), rows, columns, matrix[rows, columns])

    def dense(self) -> Floats:
        matrix = np.zeros(self.shape)
        matrix[self.rows, self.columns] = self.values
        return matrix

    def __add__(self, other: Sparse) -> Sparse:
        rows, columns = np.append(self.rows, other.rows), np.append(self.columns, other.columns)
        return Sparse.summing(self.shape, rows, columns, np.append(self.values, other.values))

    def scaled(self, weights: Floats | float) -> Sparse:
        """Multiply each column by its weight."""
        values = self.values * np.broadcast_to(weights, self.shape[1])[self.columns]
        return Sparse(self.shape, self.rows, self.columns, values)

    def take(self, rows: Integers) -> Sparse:
        starts = np.searchsorted(self.rows, rows)
        lengths = np.searchsorted(self.rows, rows, side="right") - starts
        entries = np.arange(lengths.sum()) + np.repeat(starts - (np.cumsum(lengths) - lengths), lengths)
        renumbered = np.repeat(np.arange(rows.size), lengths)
        return Sparse((rows.size, self.shape[1]), renumbered, self.columns[entries], self.values[entries])

    def __matmul__(self, matrix: Floats) -> Floats:
        if 20 * self.values.size > self.shape[0] * self.shape[1]:
            return self.dense() @ matrix
        product = np.zeros((self.shape[0], *matrix.shape[1:]))
        # One entry of every row at a time, so that nothing larger than the product is formed.
        position = np.arange(self.rows.size) - np.searchsorted(self.rows, self.rows)
        order = np.argsort(position, kind="stable")
        for entries in np.split(order, np.cumsum(np.bincount(position))[:-1]):
            part = matrix[self.columns[entries]]
            part *= self.values[entries].reshape(-1, *[1] * (matrix.ndim - 1))
            product[self.rows[entries] if entries.size < len(product) else slice(None)] += part
        return product

    def squares(self, weights: Floats) -> Floats:
        """The diagonal of M diag(weights) M'."""
        return np.bincount(self.rows, self.values**2 * weights[self.columns], self.shape[0]).astype(float, copy=False)


class Gram:
    """M' diag(weights) M for many weights, where most rows of M may have few entries, as an unreplicated entry's has.

    Such rows are kept as the products of each pair of their entries, and only the rest are multiplied out.
    """

    def __init__(self, matrix: Floats) -> None:
        width = matrix.shape[1]
        # A pair taken singly costs as much as a few hundred steps of a dense product, and pairs must not outgrow M.
        lengths = np.count_nonzero(matrix, axis=1)
        order = np.argsort(lengths, kind="stable")
        thin = 12 * lengths <= width
        thin[order] &= np.cumsum(lengths[order] ** 2) <= 2 * matrix.size
        self.full = np.flatnonzero(~thin)
        self.dense = matrix[self.full] if thin.any() else matrix
        rows, columns = np.nonzero((matrix != 0) & thin[:, None])
        values = matrix[rows, columns]
        # Each entry is paired with itself and with those after it in its row, which gives the upper triangle.
        partners = np.searchsorted(rows, rows, side="right") - np.arange(rows.size)
        left = np.repeat(np.arange(rows.size), partners)
        right = left + np.arange(left.size) - np.repeat(np.cumsum(partners) - partners, partners)
        self.rows = rows[left]
        self.places = columns[left] * width + columns[right]
        self.products = values[left] * values[right] / np.where(left == right, 2, 1)

    def weighted(self, weights: Floats) -> Floats:
        total = (self.dense.T * weights[self.full]) @ self.dense
        if self.rows.size:
            half = np.bincount(self.places, self.products * weights[self.rows], total.size).reshape(total.shape)
            total += half
            total += half.T
        return total
