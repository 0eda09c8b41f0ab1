"""The terms of a model: factors, covariates, and their interactions and nestings.

A term has a column for each of its levels, and each row has an entry in just one of them. So a term is stored as two
arrays of the length of the data, and its own cross-product matrix is diagonal.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis.arrays import Floats, Integers
from analysis.errors import DataError

INTERCEPT = "intercept"
RESIDUAL = "residual"


@dataclass(frozen=True, eq=False, slots=True)
class Factor:
    """One classification in a term. `levels` and `parents` have an entry for each column of that term."""

    name: str
    levels: Integers
    parents: Integers  # the class in which the level is nested; all 0 for a factor that is not nested

    def at(self, columns: Integers) -> Factor:
        return Factor(self.name, self.levels[columns], self.parents[columns])


@dataclass(frozen=True, eq=False, slots=True)
class Term:
    """Made by `factor`, `covariate` or `polynomials`, and combined by `a * b` and `b.within(a)`."""

    name: str
    labels: tuple[str, ...]  # of the columns; a cell's label joins those of its levels with spaces, outermost first
    codes: Integers  # each row's column
    values: Floats  # each row's entry in that column: 1 for a factor
    factors: tuple[Factor, ...] = ()
    covariates: tuple[str, ...] = ()
    typical: float = 1.0  # the value at which least-squares means are taken: the product of the covariates' means

    @property
    def size(self) -> int:
        return len(self.labels)

    def __mul__(self, other: Term) -> Term:
        """The interaction, named `a:b`, with a column for each combination that occurs."""
        if self.codes.size != other.codes.size:
            raise DataError(f"{self.name} has {self.codes.size} rows and {other.name} has {other.codes.size}")
        cells, codes = np.unique(self.codes * other.size + other.codes, return_inverse=True)
        left, right = np.divmod(cells, other.size)
        factors = {part.name: part.at(left) for part in self.factors}
        factors |= {part.name: part.at(right) for part in other.factors}
        return Term(
            f"{self.name}:{other.name}",
            tuple(f"{self.labels[i]} {other.labels[j]}".strip() for i, j in zip(left, right, strict=True)),
            codes,
            self.values * other.values,
            tuple(factors.values()),
            tuple(sorted(self.covariates + other.covariates)),
            self.typical * other.typical,
        )

    def within(self, outer: Term) -> Term:
        """Nest this factor in `outer`, and name it `b(a)`.

        Its labels may or may not repeat between the outer classes.
        """
        cells = outer * self
        parents = np.zeros(cells.size, dtype=np.intp)
        parents[cells.codes] = outer.codes
        name = f"{self.name}({outer.name})"
        inner = Factor(name, np.arange(cells.size), parents)
        return replace(cells, name=name, factors=(*(part.at(parents) for part in outer.factors), inner))

    def only(self, rows: ArrayLike) -> Term:
        """The term with no effect where `rows` is false, as new entries have none on check plots. All columns stay."""
        return replace(self, values=self.values * np.asarray(rows, dtype=bool))

    def named(self, name: str) -> Term:
        return replace(self, name=name)

    def contains(self, other: Term) -> bool:
        """Whether this term has the covariates of `other`, all its factors, and more factors."""
        mine, theirs = ({part.name for part in term.factors} for term in (self, other))
        return self.covariates == other.covariates and mine > theirs

    def includes(self, other: Term) -> bool:
        """Whether this term has every factor and covariate of `other`, as `other` itself has."""
        mine, theirs = ({*(part.name for part in term.factors), *term.covariates} for term in (self, other))
        return mine >= theirs

    def take(self, rows: Integers) -> Term:
        return replace(self, codes=self.codes[rows], values=self.values[rows])

    def totals(self, vector: Floats) -> Floats:
        """Z'v, where Z is the term's matrix."""
        return np.bincount(self.codes, self.values * vector, self.size).astype(float, copy=False)

    def expand(self, effects: Floats) -> Floats:
        """Z times `effects`."""
        return effects[self.codes] * self.values

    def cross(self, other: Term) -> Floats:
        """Z'W, where W is the matrix of `other`."""
        flat = np.bincount(self.codes * other.size + other.codes, self.values * other.values, self.size * other.size)
        return flat.astype(float, copy=False).reshape(self.size, other.size)


def intercept(rows: int) -> Term:
    return Term(INTERCEPT, ("",), np.zeros(rows, dtype=np.intp), np.ones(rows))


def factor(name: str, labels: ArrayLike) -> Term:
    """A classification by numbers or text. Levels are in natural order: 2 before 10, and G2 before G10."""
    given: NDArray[Any] = np.asarray(labels)
    if given.ndim != 1:
        raise DataError(f"{name} must be a single column of labels")
    if given.dtype.kind in "fO":
        absent = (given != given) | np.equal(given, np.array(None))
        if absent.any():
            raise DataError(f"row {absent.argmax() + 1}: {name} has no label")
    levels, codes = np.unique(given.astype(str) if given.dtype.kind == "O" else given, return_inverse=True)
    texts = [str(level).removesuffix(".0") if given.dtype.kind == "f" else str(level) for level in levels.tolist()]
    if levels.dtype.kind == "U":
        order = sorted(range(len(texts)), key=lambda level: _natural(texts[level]))
        texts, codes = [texts[level] for level in order], np.argsort(order)[codes]
    whole = Factor(name, np.arange(len(texts)), np.zeros(len(texts), dtype=np.intp))
    return Term(name, tuple(texts), codes, np.ones(codes.size), (whole,))


def covariate(name: str, values: ArrayLike) -> Term:
    """A regression on `values`, measured from their mean."""
    numbers = _numbers(name, values)
    shifted = numbers - numbers[0]
    return _slope(name, shifted - shifted.mean())


def polynomials(prefix: str, positions: ArrayLike, degree: int) -> list[Term]:
    """Trends `prefix`1 to `prefix``degree`: orthogonal polynomials of unit length over the distinct positions."""
    points, codes = np.unique(_numbers(prefix, positions), return_inverse=True)
    if degree >= points.size:
        raise DataError(f"a trend of degree {degree} needs {degree + 1} positions, and {prefix} has {points.size}")
    points = points - points.mean()
    basis = np.full((1, points.size), points.size**-0.5)
    for _ in range(degree):
        following = points * basis[-1]
        for _ in range(2):  # the second pass takes out what the first rounded in
            following -= (basis @ following) @ basis
        basis = np.vstack([basis, following / np.linalg.norm(following)])
    return [_slope(f"{prefix}{power}", basis[power][codes]) for power in range(1, degree + 1)]


def _slope(name: str, values: Floats) -> Term:
    return Term(name, ("",), np.zeros(values.size, dtype=np.intp), values, (), (name,), float(values.mean()))


def _numbers(name: str, values: ArrayLike) -> Floats:
    try:
        numbers = np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise DataError(f"{name} must be numbers: {error}") from None
    if numbers.ndim != 1 or not numbers.size:
        raise DataError(f"{name} must be a single column of numbers")
    if not np.isfinite(numbers).all():
        raise DataError(f"row {np.isfinite(numbers).argmin() + 1}: {name} has no finite value")
    return numbers


def _natural(label: str) -> list[tuple[int, str]]:
    pieces = re.split("([0-9]+)", label)
    return [(len(text.lstrip("0")), text.lstrip("0")) if odd % 2 else (0, text) for odd, text in enumerate(pieces)]
