"""A response fitted by least squares to an intercept and terms."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Floats
from analysis.errors import DataError
from analysis.linear.anova import Anova, Line, sum_of_squares_line
from analysis.linear.estimates import Estimates, estimates
from analysis.linear.functions import Functions, marginal_means, row_functions
from analysis.linear.hypotheses import solution_functions, type3_functions
from analysis.linear.projection import Projection
from analysis.linear.terms import INTERCEPT, RESIDUAL, Term, intercept
from analysis.nested import response_values

# Variances of variances are fourth powers of the response, and must stay within the range of a float.
LARGEST, SMALLEST = 1e60, 1e-60
PROJECTIONS_KEPT = 12  # the latest used; a large factorial asks for hundreds

_Row: TypeAlias = tuple[Line, Callable[[Term], float]]  # with a term's multiple in its expected sum of squares


class LinearModel:
    """Rows whose response is NaN are left out. A level left with no rows keeps its place, and is not estimable.

    Attributes: `count` and `mean` of the values, `rank`, the lines `residual` and `total` (about the mean), and the
    `residuals` of the `rows` that have a value. Wherever a term is asked for, its name will do.
    """

    def __init__(self, response: ArrayLike, terms: Sequence[Term]) -> None:
        values = response_values(response)
        _check(values, terms)
        self._given = [intercept(values.size), *terms]
        self.rows = np.flatnonzero(~np.isnan(values))
        self.terms = [term.take(self.rows) for term in self._given]  # the intercept is first
        self.count = self.rows.size
        # Taking off one of the values is exact where they share their leading digits, which is where it matters.
        origin = values[self.rows[0]]
        shifted = values[self.rows] - origin
        self.mean = float(origin + shifted.mean())
        self.centred = shifted - shifted.mean()
        self.total = Line("total", self.count - 1, float(self.centred @ self.centred))
        self._projections: dict[tuple[str, ...], Projection] = {}
        self._fits: dict[tuple[str, ...], tuple[int, Floats]] = {}
        self._hypotheses: dict[str, Functions] = {}
        self.projection = self._project(self.terms)
        self.rank = self.projection.rank
        self._effects, self.residuals = self.projection.solve(self.centred)
        self._effects[INTERCEPT] += self.mean
        self.residual = self._line(RESIDUAL, self.count - self.rank, self.residuals)

    def term(self, term: Term | str) -> Term:
        """The model's own copy of a term, which has only the rows with a value."""
        name = term if isinstance(term, str) else term.name
        for own in self.terms:
            if own.name == name:
                return own
        raise DataError(f"{name} is not among the terms {', '.join(own.name for own in self.terms)}")

    def type1(self, after: int = 0) -> Anova:
        """Sequential sums of squares: each term after those before it. The first `after` terms are given no lines."""
        ends = range(after + 1, len(self.terms))
        return self._table([self._gain(self.terms[end], self.terms[:end]) for end in ends], after)

    def type2(self) -> Anova:
        """Each term after all those that do not include it."""
        terms = self.terms
        return self._table(
            [self._gain(term, [each for each in terms if not each.includes(term)]) for term in terms[1:]]
        )

    def type3(self, after: int = 0) -> Anova:
        """Each term after all the others, with equal weight on the cells of the terms that contain it."""
        return self._table([self._partial(term) for term in self.terms[after + 1 :]], after)

    def type3_functions(self, term: Term | str) -> Functions:
        own = self.term(term)
        if own.name not in self._hypotheses:
            self._hypotheses[own.name] = type3_functions(self.terms, own)
        return self._hypotheses[own.name]

    def mean_functions(self, term: Term | str) -> Functions:
        """What `means` estimates. Any product of the fitted factors will do, and INTERCEPT for the grand mean."""
        return marginal_means(self.terms, self.term(term) if isinstance(term, str) else term)

    def solution_functions(self, term: Term | str) -> Functions:
        return solution_functions(self.terms, self.term(term), self.projection.negligible)

    def estimate(self, functions: Functions) -> Estimates:
        estimable = self.projection.estimable(functions)
        return estimates(
            functions, self._effects, self.projection.inverse, self.residual.ms, estimable, self.residual.df
        )

    def means(self, term: Term | str) -> Estimates:
        """Least-squares means: equal weight on the levels of other factors, and covariates at their means."""
        return self.estimate(self.mean_functions(term))

    def solution(self, term: Term | str) -> Estimates:
        """The term's effects (a covariate's slope) when last levels are set to zero; those have an error of 0."""
        return self.estimate(self.solution_functions(term))

    def predict(self, rows: ArrayLike) -> Estimates:
        """Fitted values at positions in the data as given. For missing rows these are the least-squares fills."""
        return self.estimate(row_functions(self._given, np.asarray(rows, dtype=np.intp)))

    def sum_of_squares(self, functions: Functions, name: str = "contrast") -> Line:
        """The sum of squares for the hypothesis that all the functions are zero.

        They must be estimable, but need not be independent.
        """
        found = self.estimate(functions)
        if not found.estimable.all():
            raise DataError(
                f"{name} cannot be tested: function {found.labels[found.estimable.argmin()]} is not estimable"
            )
        whitened = whitening(self.projection.inverse.covariance(functions)) @ found.value
        return self._line(name, whitened.size, whitened)

    def _project(self, terms: Sequence[Term]) -> Projection:
        key = tuple(term.name for term in terms)
        self._projections[key] = self._projections.pop(key) if key in self._projections else Projection(terms)
        if len(self._projections) > PROJECTIONS_KEPT:
            del self._projections[next(iter(self._projections))]
        return self._projections[key]

    def _fit(self, terms: Sequence[Term]) -> tuple[int, Floats]:
        """The rank of some of the terms, and the residuals from them."""
        key = tuple(term.name for term in terms)
        if key not in self._fits:
            projection = self._project(terms)
            self._fits[key] = projection.rank, projection.solve(self.centred)[1]
        return self._fits[key]

    def _line(self, name: str, df: int, parts: Floats) -> Line:
        return sum_of_squares_line(name, df, float(parts @ parts), self.total.ss)

    def _gain(self, term: Term, others: Sequence[Term]) -> _Row:
        """The line for adding a term to some others."""
        both = [each for each in self.terms if each is term or each in others]

        def multiple(random: Term) -> float:
            before, after = self._project(others).trace(random), self._project(both).trace(random)
            return before - after if before - after > self.projection.negligible * before else 0

        (smaller, before), (larger, after) = self._fit(others), self._fit(both)
        return self._line(term.name, larger - smaller, before - after), multiple

    def _partial(self, term: Term) -> _Row:
        if not any(other.contains(term) for other in self.terms):
            return self._gain(term, [other for other in self.terms if other is not term])
        functions = self.type3_functions(term)
        root = whitening(self.projection.inverse.covariance(functions))
        line = self._line(term.name, len(root), root @ self.estimate(functions).value)
        return line, lambda random: float(((root @ functions.block(random).dense()) ** 2).sum())

    def _table(self, rows: Sequence[_Row], after: int = 0) -> Anova:
        rows = [*rows, (self.residual, lambda _: 0.0)]

        def coefficients() -> Floats:
            terms = self.terms[after + 1 :]
            expected = np.array([[*map(multiple, terms), line.df] for line, multiple in rows], dtype=float)
            df = expected[:, -1:]
            return np.asarray(expected / np.where(df > 0, df, np.nan))

        return Anova(tuple(line for line, _ in rows), coefficients)


def whitening(covariance: Floats) -> Floats:
    """Rows that turn estimates with this covariance into as many independent ones of unit variance as there are."""
    spread = np.sqrt(np.where(np.diag(covariance) > 0, np.diag(covariance), 1))
    roots, vectors = np.linalg.eigh(covariance / spread / spread[:, None])
    kept = roots > 1e-11 * roots.max(initial=0)
    return np.asarray((vectors[:, kept] / np.sqrt(roots[kept])).T / spread)


def check_magnitude(values: Floats) -> None:
    if np.isnan(values).all():
        raise DataError("the response has no values")
    largest = np.nanmax(np.abs(values))
    if largest > LARGEST or 0 < largest < SMALLEST:
        raise DataError(f"the response is of size {largest:.0e}: rescale it to between {SMALLEST:g} and {LARGEST:g}")


def _check(values: Floats, terms: Sequence[Term]) -> None:
    check_magnitude(values)
    names = {INTERCEPT, RESIDUAL}
    for term in terms:
        if term.codes.size != values.size:
            raise DataError(f"{term.name} has {term.codes.size} rows for {values.size} values of the response")
        if term.name in names:
            raise DataError(f"the name {term.name!r} is taken: each term of a model needs its own")
        names.add(term.name)
