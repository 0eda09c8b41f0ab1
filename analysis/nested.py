"""The analysis of variance of a nested (hierarchical) classification, of any depth and any imbalance.

Depth 0 is the whole data, depths 1 to k are the k levels from the outermost in, and the residual lies within depth k.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis.arrays import Floats, Integers
from analysis.errors import DataError


@dataclass(frozen=True, slots=True)
class Classes:
    """The classes at one depth that hold a value, in the order of their labels. Each array has an entry a class."""

    first: Integers  # the first row of the input that gives the class a value: its labels are there
    parent: Integers  # the class's place among those one depth further out
    count: Integers
    mean: Floats
    ss: Floats  # of the class's values about its own mean


@dataclass(frozen=True, slots=True)
class NestedAnova:
    """The analysis of variance of a nested classification.

    `df`, `ss` and `ms` have a line for each level, outermost first, and then one for the residual.
    """

    df: Integers
    ss: Floats
    ms: Floats  # NaN on a line without degrees of freedom
    # The expected mean square of line i is the sum over j of coefficients[i, j] times the variance of component j.
    # The matrix is upper triangular and its last column is ones; a line without degrees of freedom is all NaN.
    coefficients: Floats
    classes: tuple[Classes, ...]  # by depth: classes[0] is the whole data and classes[-1] the innermost level
    membership: Integers  # for each row of the input, its place in classes[-1]; -1 if its value is missing

    @property
    def count(self) -> int:
        return int(self.classes[0].count[0])

    @property
    def mean(self) -> float:
        return float(self.classes[0].mean[0])

    @property
    def total_ss(self) -> float:
        """About the mean, on `count - 1` degrees of freedom."""
        return float(self.classes[0].ss[0])


def nested_anova(response: ArrayLike, levels: Sequence[ArrayLike]) -> NestedAnova:
    """Analyse `response`, in which NaN is a missing value, by one array of labels for each level, outermost first.

    Rows may come in any order. Labels are numbers or text, and mean something only within the class that holds them:
    batch 1 of two different lots is two batches. A class whose values are all missing does not exist.
    """
    values = response_values(response)
    rows = np.flatnonzero(~np.isnan(values))
    if not rows.size:
        raise DataError("the response has no values")
    keys = [_labels(labels, depth, values.size, rows) for depth, labels in enumerate(levels, 1)]
    if keys:
        order = np.lexsort(keys[::-1])
        rows, keys = rows[order], [key[order] for key in keys]

    # Taking off one of the values is exact where they share their leading digits, which is where it matters.
    origin = values[rows[0]]
    centred = values[rows] - origin
    opens = np.zeros(rows.size, dtype=bool)  # whether a row is the first of its class
    opens[0] = True
    member = np.zeros(rows.size, dtype=np.intp)
    classes: list[Classes] = []
    between: list[float] = []
    outer_means = centred[:0]
    for depth in range(len(keys) + 1):
        if depth:
            key = keys[depth - 1]
            opens[1:] |= key[1:] != key[:-1]
        starts = np.flatnonzero(opens)
        parent, member = member[starts], np.cumsum(opens) - 1
        count = np.bincount(member)
        means = np.add.reduceat(centred, starts) / count
        means += np.add.reduceat(centred - means[member], starts) / count  # what the first pass rounded away
        within = np.add.reduceat((centred - means[member]) ** 2, starts)
        if depth:
            between.append(float((count * (means - outer_means[parent]) ** 2).sum()))
        classes.append(Classes(np.minimum.reduceat(rows, starts), parent, count, means + origin, within))
        outer_means = means

    df = np.diff([*(len(layer.count) for layer in classes), rows.size])
    ss = np.array([*between, classes[-1].ss.sum()])
    divisor = np.where(df > 0, df, np.nan)
    membership = np.full(values.size, -1, dtype=np.intp)
    membership[rows] = member
    return NestedAnova(df, ss, ss / divisor, _expected_ss(classes, df) / divisor[:, None], tuple(classes), membership)


def _expected_ss(classes: Sequence[Classes], df: Integers) -> Floats:
    """The multiple of each variance in each line's expected sum of squares.

    For the line of depth i and the variance of depth j it is the sum, over the classes of depth j, of
    n^2 (1/n_i - 1/n_(i-1)), where n_i counts the class of depth i that holds it. No term is negative, so none cancels.
    """
    expected = np.zeros((len(classes), len(classes)))
    expected[:, -1] = df
    weights = [np.empty(0)]
    for outer, layer in pairwise(classes):
        around = outer.count[layer.parent].astype(float)
        weights.append((around - layer.count) / (around * layer.count))
    for component in range(1, len(classes)):
        squares = classes[component].count.astype(float) ** 2
        for line in range(component, 0, -1):
            expected[line - 1, component - 1] = (squares * weights[line]).sum()
            squares = np.bincount(classes[line].parent, squares).astype(float, copy=False)
    return expected


def response_values(response: ArrayLike) -> Floats:
    try:
        values = np.asarray(response, dtype=float)
    except (TypeError, ValueError) as error:
        raise DataError(f"the response must be numbers: {error}") from None
    if values.ndim != 1:
        raise DataError("the response must be a single column of numbers")
    if np.isinf(values).any():
        raise DataError(f"row {np.isinf(values).argmax() + 1}: the response is infinite")
    return values


def _labels(labels: ArrayLike, depth: int, size: int, rows: Integers) -> NDArray[Any]:
    """The labels of the rows that have a value, in a form that numpy can sort."""
    given = np.asarray(labels)
    if given.shape != (size,):
        raise DataError(f"level {depth} has {given.size} labels for {size} values of the response")
    given = given[rows]
    if given.dtype.kind in "fO":
        absent = (given != given) | np.equal(given, np.array(None))
        if absent.any():
            raise DataError(f"row {rows[absent.argmax()] + 1}: the value has no label at level {depth}")
    return given.astype(str) if given.dtype.kind == "O" else given
