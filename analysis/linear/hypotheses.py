"""The estimable functions behind Type III tests and behind the solution that sets last levels to zero."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.arrays import Floats
from analysis.errors import DataError
from analysis.linear.equations import MOST_COLUMNS, crossed, independent, spans
from analysis.linear.functions import Functions
from analysis.linear.projection import Projection
from analysis.linear.sparse import Sparse
from analysis.linear.terms import Term


def type3_functions(terms: Sequence[Term], target: Term) -> Functions:
    """Independent functions that are all zero under the Type III hypothesis for `target`.

    Of the estimable functions of `target` and the terms that contain it, they are those orthogonal to the functions
    of the containing terms alone (Goodnight's definition). No coding of the factors enters, and cells may be empty.
    """
    family = [target, *(term for term in terms if term.contains(target))]
    _check_size(family)
    rest = Projection([term for term in terms if term not in family])
    basis = np.linalg.qr(independent(*rest.adjusted(family))[1])[0]
    # Projecting the target's own coordinates on the estimable functions gives just that orthogonal part.
    own = basis[: target.size][::-1]
    picked = own[independent(own @ own.T, np.full(target.size, 1e-9))[0]][::-1]
    # Satterthwaite's d.f. for an F test depend a little on the rows chosen. These compare each level with the first.
    rows = np.linalg.solve(picked @ picked.T, picked) @ basis.T
    return _functions(family, rows)


def solution_functions(terms: Sequence[Term], target: Term, negligible: float) -> Functions:
    """What the effects of `target` estimate when each column that depends on earlier ones has its effect set to 0."""
    _check_size(terms)
    products = crossed(terms, terms)
    kept, _ = independent(products, negligible * np.diag(products))
    rows = np.zeros(products.shape)
    rows[kept] = np.linalg.solve(products[np.ix_(kept, kept)], products[kept])
    return replace(_functions(terms, rows[spans(terms)[target.name]]), labels=target.labels)


def _functions(terms: Sequence[Term], rows: Floats) -> Functions:
    rows = np.where(np.abs(rows) > 1e-12, rows, 0)
    blocks = {name: Sparse.of(rows[:, span]) for name, span in spans(terms).items()}
    return Functions(tuple(str(row + 1) for row in range(len(rows))), blocks)


def _check_size(terms: Sequence[Term]) -> None:
    columns = sum(term.size for term in terms)
    if columns > MOST_COLUMNS:
        names = ", ".join(term.name for term in terms)
        raise DataError(f"{columns:,} effects ({names}) are too many to take together: the limit is {MOST_COLUMNS:,}")
