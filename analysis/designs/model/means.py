"""Marginal means, with Tukey's and Dunnett's comparisons and letters."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats, Integers
from analysis.designs.model.formula import Names, term_name
from analysis.designs.model.results import ModelAnalysis, suffix
from analysis.designs.model.terms import ModelTerms
from analysis.designs.results import Mean, Means, ResultTable
from analysis.designs.thin_tests import is_thin
from analysis.distributions import t_critical
from analysis.errors import DataError
from analysis.letters import MAX_GROUPED, letters
from analysis.linear import Functions, LinearModel, Term
from analysis.mixed import MixedFit
from analysis.mixed.joint import Joint, difference_variances
from analysis.multiplicity import dunnett_tails, tukey_tails
from analysis.prose import listed
from analysis.tables.roles import folded
from analysis.tables.table import Factor

MOST_UNASKED = 100  # means in a table that --means did not name
MOST_MEANS = 5_000
PAIR_COLUMNS = ("a", "b", "difference", "se", "df", "p")


class Request(NamedTuple):
    """The fitted model, and how its means are to be given."""

    model: LinearModel  # of the fixed terms
    fit: MixedFit | None  # if there are random ones
    origin: float  # of the response
    alpha: float
    adjusted: bool  # by Kenward and Roger's method
    most_adjusted: int  # the means that that method can take
    control: str | None  # the level for Dunnett's comparisons, if that is not the first


class _Family(NamedTuple):
    """The means that can be estimated, as they are compared."""

    labels: tuple[str, ...]
    value: Floats
    covariance: Floats
    difference_df: Callable[[Integers, Integers], Floats]


def chosen_means(terms: ModelTerms, asked: Sequence[str]) -> list[Names]:
    """The factors of each table of means. Unasked, they are those of the last term of factors, singly and together."""
    fixed = [name for name in terms.factors if any(name in term for term in terms.formula.fixed)]
    if asked:
        return list(dict.fromkeys(_factors_named(text, fixed) for text in asked))
    last = next((term for term in terms.formula.fixed[::-1] if set(term) <= set(fixed)), ())
    tables = [(name,) for name in last if (name,) in terms.formula.fixed and len(last) > 1]
    return [names for names in (*tables, last) if names and terms.crossing(names).size <= MOST_UNASKED]


def _factors_named(text: str, fixed: Sequence[str]) -> Names:
    known = {folded(name): name for name in fixed} | {name: name for name in fixed}
    whole = text.strip("`")
    parts = [whole] if whole in known else [part.strip().strip("`") for part in text.replace("*", ":").split(":")]
    for part in parts:
        if part not in known and folded(part) not in known:
            raise DataError(
                f"--means {text}: {part!r} is not a fixed factor of the formula, whose fixed factors are: "
                f"{listed(fixed) or 'none'}. A column of numbers is a factor only if --factors lists it"
            )
    return tuple(dict.fromkeys(known.get(part) or known[folded(part)] for part in parts))


def add_means(result: ModelAnalysis, terms: ModelTerms, names: Names, request: Request) -> None:
    """Add a table of means with Tukey's comparisons, and with Dunnett's if it is the first."""
    target, name = terms.crossing(names), term_name(names)
    if target.size > MOST_MEANS:
        raise DataError(f"--means {name} has {target.size:,} means, and the limit is {MOST_MEANS:,}")
    factors, cells = _cells(terms, target)
    labels = tuple(" ".join(cell) for cell in cells)
    ending = suffix(name, len(result.means))
    functions = replace(request.model.mean_functions(target), labels=labels)
    found = (request.fit or request.model).estimate(functions)
    known = np.flatnonzero(found.estimable)
    value, errors = found.value + request.origin, np.array([found.se, found.df])
    joint = None
    if request.fit and 0 < known.size <= min(MAX_GROUPED, request.most_adjusted):
        joint = request.fit.joint(functions[known], adjusted=True)
        adjusted = errors if request.adjusted else errors.copy()
        adjusted[:, known] = joint.se, joint.df
        rows = list(zip(labels, value.tolist(), *adjusted.tolist(), strict=True))
        title = f"Means of {name}, with Kenward-Roger errors"
        result.tables.append(ResultTable(f"means_kenward_roger{ending}", title, ("level", "mean", "se", "df"), rows))
    elif request.fit and known.size and request.adjusted:
        raise DataError(f"--df kenward-roger: the {known.size:,} means of {name} are too many for that method here")
    if known.size < target.size:
        lost = listed([label for label, has in zip(labels, found.estimable, strict=True) if not has], 8)
        result.notes.append(
            f"No mean of {name} can be estimated for {lost}: it would take in an empty cell, or a confounded effect."
        )
    groups = np.full(target.size, "", dtype=object)
    if known.size > MAX_GROUPED:
        result.notes.append(f"The means of {name} are not compared, since there are more than {MAX_GROUPED}.")
    elif known.size > 1:
        family = _family(functions[known], request, joint if request.adjusted else None)
        groups[known] = _add_tukey(result, family, name, ending, request.alpha)
        if not result.means:
            control = Factor(name, target.codes, labels).code(request.control) if request.control else 0
            _add_dunnett(result, family, name, labels[control])
    se, df = errors
    reach = t_critical(df, request.alpha) * se
    columns = (value, se, df, value - reach, value + reach, np.bincount(target.codes, minlength=target.size), groups)
    means = [Mean(*row) for row in zip(labels, *(column.tolist() for column in columns), strict=True)]
    crossed = (factors, cells) if len(factors) > 1 else ((), ())
    result.means.append(Means(name, f"Marginal means of {name}", means, 1 - request.alpha, *crossed))
    result.lead.append(f"means {name}")


def _family(functions: Functions, request: Request, adjusted: Joint | None) -> _Family:
    if request.fit:
        joint = adjusted or request.fit.joint(functions, adjusted=False)
        return _Family(functions.labels, joint.value, joint.covariance, joint.difference_df)
    found, df = request.model.estimate(functions), request.model.residual.df
    return _Family(functions.labels, found.value, found.covariance, lambda first, _: np.full(first.size, df))


def _cells(terms: ModelTerms, target: Term) -> tuple[Names, list[tuple[str, ...]]]:
    """The factors of a table, with any in which they are nested, and the levels of each of its cells."""
    names = tuple(terms.column_of(part.name) for part in target.factors)
    rows = np.unique(target.codes, return_index=True)[1]
    factors = [terms.factors[name] for name in names]
    return names, [tuple(factor.labels[factor.codes[row]] for factor in factors) for row in rows]


def _differences(family: _Family, first: Integers, second: Integers) -> tuple[Floats, Floats, Floats, Floats]:
    """Each difference, with its standard error, d.f. and t."""
    difference = family.value[first] - family.value[second]
    se = np.sqrt(np.maximum(difference_variances(family.covariance, first, second), 0))
    df = family.difference_df(first, second)
    tested = (se > 0) & ~np.array([is_thin(each) for each in df.tolist()])
    return difference, se, df, difference / np.where(tested, se, np.nan)


def _pairs(family: _Family, first: Integers, second: Integers, *columns: Floats) -> list[tuple[str | float, ...]]:
    labels = ([family.labels[at] for at in each.tolist()] for each in (first, second))
    return list(zip(*labels, *(column.tolist() for column in columns), strict=True))


def _add_tukey(result: ModelAnalysis, family: _Family, name: str, ending: str, alpha: float) -> list[str]:
    """Compare every pair, and return the letters."""
    count = len(family.labels)
    first, second = np.triu_indices(count, 1)
    difference, se, df, t = _differences(family, first, second)
    p = tukey_tails(t, df, count)
    rows = _pairs(family, first, second, difference, se, df, p)
    result.tables.append(ResultTable(f"tukey{ending}", f"Tukey's comparisons of {name}, a - b", PAIR_COLUMNS, rows))
    if np.isnan(p).any():
        return [""] * count
    alike = np.ones((count, count), dtype=bool)
    alike[first, second] = alike[second, first] = p >= alpha
    return letters(family.value, alike)


def _add_dunnett(result: ModelAnalysis, family: _Family, name: str, control: str) -> None:
    if control not in family.labels:
        result.notes.append(f"Dunnett's comparisons need a mean for {control}; --control names another level.")
        return
    base = family.labels.index(control)
    others = np.delete(np.arange(len(family.labels)), base)
    bases = np.full(others.size, base)
    difference, se, df, t = _differences(family, others, bases)
    p = np.full(others.size, np.nan)
    if (se > 0).all():
        shared = family.covariance[others, base]
        covariance = (
            family.covariance[np.ix_(others, others)] - shared - shared[:, None] + family.covariance[base, base]
        )
        p = dunnett_tails(t, df, covariance / se / se[:, None])
    title = f"Dunnett's comparisons of {name} with {control}, a - b"
    rows = _pairs(family, others, bases, difference, se, df, p)
    result.tables.append(ResultTable("dunnett", title, PAIR_COLUMNS, rows))
