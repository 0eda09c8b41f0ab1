"""The analysis of variance by error strata, for plots whose classes are balanced.

The classes are balanced if those of each term are of one size and the terms are orthogonal. Each stratum then has one
variance, whatever the components are, and the fixed terms are fitted in each by themselves, in order.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from analysis.linear.anova import Line, sum_of_squares_line
from analysis.linear.equations import MOST_COLUMNS, MOST_ENTRIES, crossed, independent, spans
from analysis.linear.model import LinearModel
from analysis.linear.terms import INTERCEPT, RESIDUAL, Term

UNITS = "units"


class Stratum(NamedTuple):
    name: str  # of the term whose classes it lies between, or UNITS for the lowest
    lines: tuple[Line, ...]  # the fixed terms that have degrees of freedom in it
    residual: Line  # which may have none


def error_strata(model: LinearModel, classes: Sequence[Term]) -> list[Stratum]:
    """Divide the sums of squares of `model` among the strata of `classes`, the coarsest first.

    `classes` are terms on all the rows given to the model. There are no strata if they are not balanced, or if the
    model is too large.
    """
    classes = [model.terms[0], *(term.take(model.rows) for term in classes)]
    fixed = model.terms[1:]
    width = sum(term.size for term in fixed)
    if width > MOST_COLUMNS or any(np.ptp(np.bincount(term.codes, minlength=term.size)) for term in classes):
        return []
    if width * max(term.size for term in classes) > MOST_ENTRIES:
        return []
    above = {term.name: [other.name for other in classes if divides(term, other)] for term in classes}
    classes.sort(key=lambda term: len(above[term.name]))
    if not _orthogonal(classes):
        return []
    raw = crossed(fixed, fixed)
    floors = model.projection.negligible * np.diag(raw)
    df: dict[str, int] = {}
    products: dict[str, Floats] = {}
    for term in classes:
        totals = crossed([term], fixed)
        earlier = [name for name in above[term.name] if name in df]
        df[term.name] = term.size - sum(df[name] for name in earlier)
        products[term.name] = totals.T @ totals * (term.size / model.count) - sum(products[name] for name in earlier)
    sizes = [*df.items(), (UNITS, model.count - sum(df.values()))]
    matrices = [*products.values(), raw - sum(products.values())]
    strata = []
    for at, ((name, size), part) in enumerate(zip(sizes, _parts(model.centred, classes), strict=True)):
        if name == INTERCEPT or not size:
            continue
        lines, fitted = _sequential(model, matrices[at], floors, part)
        left = part - _parts(fitted, classes)[at]
        size -= sum(int(line.df) for line in lines)
        strata.append(Stratum(name, lines, sum_of_squares_line(RESIDUAL, size, float(left @ left), model.total.ss)))
    return strata


def _sequential(model: LinearModel, products: Floats, floors: Floats, part: Floats) -> tuple[tuple[Line, ...], Floats]:
    """The lines of the fixed terms in one stratum, and the values that their effects in it give."""
    fixed = model.terms[1:]
    kept, factor = independent(products, floors)
    totals = np.concatenate([np.empty(0), *(term.totals(part) for term in fixed)])
    scores, effects = np.zeros(totals.size), np.zeros(totals.size)
    scores[kept] = np.linalg.solve(factor[kept], totals[kept])
    effects[kept] = np.linalg.solve(factor[kept].T, scores[kept])
    lines, fitted = [], np.zeros(model.count)
    for term, span in zip(fixed, spans(fixed).values(), strict=True):
        fitted += term.expand(effects[span])
        if df := sum(span.start <= column < span.stop for column in kept):
            lines.append(sum_of_squares_line(term.name, df, float(scores[span] @ scores[span]), model.total.ss))
    return tuple(lines), fitted


def divides(inner: Term, outer: Term) -> bool:
    """Whether each class of `inner` lies within one of `outer`."""
    parents = np.zeros(inner.size, dtype=np.intp)
    parents[inner.codes] = outer.codes
    return bool((parents[inner.codes] == outer.codes).all())


def _class_means(vector: Floats, term: Term) -> Floats:
    return term.expand(term.totals(vector)) * (term.size / vector.size)


def _parts(vector: Floats, classes: Sequence[Term]) -> list[Floats]:
    """Sweep out the means of each term in turn; what is left comes last."""
    parts = []
    for term in classes:
        parts.append(_class_means(vector, term))
        vector = vector - parts[-1]
    return [*parts, vector]


def _orthogonal(classes: Sequence[Term]) -> bool:
    """Whether each stratum lies wholly between or wholly within the classes of each term.

    One vector with no pattern stands for all vectors.
    """
    probe = np.sin(np.arange(1.0, classes[0].codes.size + 1) ** 2)
    for part in _parts(probe, classes):
        for term in classes:
            means = _class_means(part, term)
            if min(np.abs(means).max(), np.abs(part - means).max()) > 1e-10:
                return False
    return True
