"""The tables that a formula can give: its sums of squares of each type, with the error that tests each line.

As in a table worked by hand, a random term has a line like any other. It differs only in what is tested against it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import permutations
from typing import Literal, NamedTuple

import numpy as np

from analysis.arrays import Floats
from analysis.designs.model.formula import Names, term_name
from analysis.designs.model.sums import check_estimable, random_classes
from analysis.designs.model.terms import ModelTerms
from analysis.errors import DataError
from analysis.linear import RESIDUAL, Anova, Line, LinearModel, Term
from analysis.linear.strata import divides

TOTAL, MEAN = "total", "mean"
MOST_REORDERED = 4  # terms, for every order of which the sequential sums are tried


class Kind(NamedTuple):
    """One way of dividing up the sum of squares."""

    type: Literal["I", "II", "III"]
    order: Names = ()  # of the terms, for Type I
    filled: bool = False  # whether missing plots are filled by least squares first


class Meaning(NamedTuple):
    """What a printed line stands for."""

    terms: Names  # added together; they may be RESIDUAL, TOTAL and MEAN too
    adjustment: Literal["", "adjusted", "unadjusted"] = ""

    def __str__(self) -> str:
        return " + ".join(self.terms) + (f", {self.adjustment}" if self.adjustment else "")


class Layout:
    """The terms of a formula, in the order in which a table would have them."""

    def __init__(self, model: ModelTerms) -> None:
        formula = model.formula
        random = [names for names in random_classes(formula) if set(names) not in map(set, formula.fixed)]
        self.random = tuple(map(term_name, random))
        self.columns: dict[str, Names] = {term_name(names): names for names in (*random, *formula.fixed)}
        self.covariates = frozenset(model.covariates)
        self.terms = dict(zip(self.columns, [*map(model.classes, random), *model.fixed], strict=True))
        if taken := self.terms.keys() & {TOTAL, MEAN}:
            raise DataError(f"a column called {min(taken)} cannot be told from that line of the table; rename it")
        self.margins = {name: [other for other in self.terms if self._within(name, other)] for name in self.terms}
        self.order = self.ordered(self.terms) if random else tuple(self.terms)

    def ordered(self, names: Iterable[str]) -> Names:
        """Put the named terms first and in their order, except that no term comes before one of its margins."""
        placed: dict[str, None] = {}
        for name in (*names, *self.terms):
            placed |= dict.fromkeys([*sorted(self.margins[name], key=lambda each: len(self.margins[each])), name])
        return tuple(placed)

    def kinds(self, printed: Names) -> Iterator[Kind]:
        """The usual kinds, of which one has the terms in the order printed."""
        yield from (Kind("I", order) for order in dict.fromkeys((self.order, self.ordered(printed))))
        yield Kind("II")
        yield Kind("III")

    def other_orders(self) -> Iterator[Kind]:
        if len(self.terms) <= MOST_REORDERED:
            yield from (Kind("I", order) for order in dict.fromkeys(map(self.ordered, permutations(self.terms))))

    def _within(self, name: str, other: str) -> bool:
        """Whether `other` is a margin of `name`, by their columns or because its classes are unions of the other's."""
        if set(self.columns[name]) > set(self.columns[other]):
            return True
        inner, outer = self.terms[name], self.terms[other]
        return not (inner.covariates or outer.covariates) and inner.size > outer.size and divides(inner, outer)


class Squares:
    """The sums of squares of one set of values. Each fit is made only once."""

    def __init__(self, layout: Layout, values: Floats, origin: float, fills: int = 0) -> None:
        """`values` are less the origin. Each that is a fill costs the residual and the total a degree of freedom."""
        self.layout, self.values, self.origin, self.fills = layout, values, origin, fills
        self._fits: dict[Names, LinearModel] = {}
        self._tables: dict[Kind, Anova] = {}
        self.whole = self.fit(layout.order)
        self.closing = {
            RESIDUAL: Line(RESIDUAL, self.whole.residual.df - fills, self.whole.residual.ss),
            TOTAL: Line(TOTAL, self.whole.total.df - fills, self.whole.total.ss),
            MEAN: Line(MEAN, 1, self.whole.count * (self.whole.mean + origin) ** 2),
        }

    @classmethod
    def checked(cls, model: ModelTerms, values: Floats, origin: float) -> Squares:
        """Refuse a formula that has a confounded term, or leaves no error."""
        check_estimable(model, LinearModel(values, model.fixed))
        squares = cls(Layout(model), values, origin)
        if not squares.whole.residual.df:
            raise DataError(
                "the model has no residual degrees of freedom once its random terms are fitted; "
                f"take out {squares.layout.order[-1]}, to serve as the error"
            )
        return squares

    def fit(self, names: Sequence[str]) -> LinearModel:
        if (key := tuple(names)) not in self._fits:
            terms: list[Term] = [self.layout.terms[name] for name in key]
            self._fits[key] = LinearModel(self.values, terms)
        return self._fits[key]

    def table(self, kind: Kind) -> Anova:
        if kind not in self._tables:
            if kind.type == "I":
                self._tables[kind] = self.fit(kind.order).type1()
            else:
                self._tables[kind] = self.whole.type2() if kind.type == "II" else self.whole.type3()
        return self._tables[kind]

    def offers(self, kind: Kind) -> bool:
        """Whether the table is within the limits of size, which are narrower for Type III."""
        with suppress(DataError):
            return bool(self.table(kind))
        return False

    def line(self, terms: Names, kind: Kind) -> Line:
        """Add up some lines. Only sequential sums of squares add up to anything."""
        if kind.type != "I" and len(terms) > 1:
            kind = Kind("I", self.layout.order)
        parts = [self.closing.get(name) or self.table(kind)[name] for name in terms]
        return Line(" + ".join(terms), sum(part.df for part in parts), sum(part.ss for part in parts))

    def error(self, terms: Names, kind: Kind) -> Line | None:
        """The denominator of a line's F. Terms that have different errors are tested together by the residual."""
        if {RESIDUAL, TOTAL} & set(terms):
            return None
        residual = self.closing[RESIDUAL]
        if MEAN in terms or not self.layout.random:
            return residual
        errors = [self.table(kind).error(name, self.layout.random) for name in terms]
        if errors[0].name == RESIDUAL or any(error.name != errors[0].name for error in errors):
            return residual
        return errors[0]

    def adjusted(self, meaning: Meaning) -> Kind:
        """The kind in which a line is what its adjustment says: after all other terms, or after its margins alone."""
        return Kind("II") if meaning.adjustment == "adjusted" else Kind("I", self.layout.ordered(meaning.terms))

    def changed(self, row: int, by: float) -> Squares:
        values = self.values.copy()
        values[row] += by
        return Squares(self.layout, values, self.origin, self.fills)


def filled_squares(model: ModelTerms, values: Floats, origin: float) -> Squares | None:
    """Fill each value that is NaN by Yates's method. None if one of them cannot be estimated."""
    layout, gaps = Layout(model), np.flatnonzero(np.isnan(values))
    found = LinearModel(values, list(layout.terms.values())).predict(gaps)
    if not found.estimable.all():
        return None
    filled = values.copy()
    filled[gaps] = found.value
    return Squares(layout, filled, origin, gaps.size)
