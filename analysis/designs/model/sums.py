"""The sums of squares of a formula's terms: by type for a fixed model, and by error stratum for a mixed one."""

from __future__ import annotations

from collections.abc import Sequence

from analysis.designs.model.formula import MAX_TERMS, Formula, Names, term_name
from analysis.designs.model.terms import ModelTerms
from analysis.errors import DataError
from analysis.linear import LinearModel, Term
from analysis.linear.projection import Projection
from analysis.linear.strata import Stratum, error_strata


def strata_of(terms: ModelTerms, model: LinearModel) -> list[Stratum]:
    """The error strata of `model`, the fit of `terms.fixed`. There are none unless the random terms are balanced."""
    classes = random_classes(terms.formula)
    added = [terms.classes(names) for names in classes[len(terms.random) :]]
    return error_strata(model, [*terms.random, *added]) if classes else []


def random_classes(formula: Formula) -> list[Names]:
    """The random terms, and then what any two of them share.

    That is a stratum too, as the sites are of site:block and site:variety. Its variance is that of neither.
    """
    classes = list(formula.random)
    for at, one in enumerate(classes):  # the list grows as it is read
        for other in classes[:at]:
            shared = tuple(name for name in one if name in other)
            if shared and set(shared) not in map(set, classes) and len(classes) < MAX_TERMS:
                classes.append(shared)
    return classes


def check_estimable(terms: ModelTerms, model: LinearModel) -> None:
    """Refuse a model that leaves no error, or that has a term which adds nothing to those before it."""
    if not model.residual.df:
        last = term_name(terms.formula.fixed[-1]) if terms.fixed else ""
        advice = f"; take out a term, such as {last}, to serve as the error" if last else ""
        raise DataError(f"the model has no residual degrees of freedom: it fits all {model.count:,} values{advice}")
    for at, line in enumerate(model.type1().lines[:-1], 1):
        if not line.df:
            term = model.terms[at]
            others = confounders(term, model.terms[:at])
            raise DataError(
                f"{term.name} is confounded with {others}, and has no degrees of freedom of its own; "
                "take it out of the formula"
            )


def confounders(term: Term, others: Sequence[Term]) -> str:
    """Name as few of `others`, of which the first is the intercept, as account for all that they do of `term`."""

    def gain(terms: Sequence[Term]) -> int:
        return Projection([*terms, term]).rank - Projection(terms).rank

    needed, least = list(others), gain(others)
    for other in others[:0:-1]:
        rest = [each for each in needed if each is not other]
        if not term.contains(other) and gain(rest) == least:
            needed = rest
    names = [other.name for other in needed[1:] if not term.contains(other)] or [other.name for other in needed[1:]]
    return " and ".join(names) or "the mean"
