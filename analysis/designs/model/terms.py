"""From a formula to the columns that it needs, and from a table to the terms of its model."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from operator import mul

import numpy as np

from analysis.arrays import Integers
from analysis.designs.model.formula import Formula, Names, term_name
from analysis.errors import DataError
from analysis.linear import Term, covariate, factor
from analysis.tables.roles import Roles, folded
from analysis.tables.table import Factor, Response, Table


@dataclass(frozen=True, eq=False, slots=True)
class ModelTerms:
    """The terms of a formula on the rows of a table that have the response and every covariate.

    Columns and terms are named as the formula spells them.
    """

    formula: Formula
    rows: Integers  # places in the table; the response to fit is `response.centred[rows]`
    factors: Mapping[str, Factor]  # of those rows
    covariates: Mapping[str, float]  # their means
    fixed: list[Term]  # in the order of `formula.fixed`
    random: list[Term]  # in the order of `formula.random`
    _columns: Mapping[str, Term]

    def crossing(self, names: Names) -> Term:
        """The term of some of the fixed columns, whether or not the model has it."""
        return _product(self._columns, names)

    def column_of(self, factor: str) -> str:
        """The column behind one of a term's factors, which has another name if it is nested."""
        return next(name for name in self.factors if self._columns[name].factors[-1].name == factor)

    def classes(self, names: Names) -> Term:
        """The classes that some factors make together."""
        return _product({name: _factor(name, self.factors[name]) for name in names}, names)


def formula_roles(formula: Formula, factors: Sequence[str], responses: Sequence[str] = ()) -> Roles:
    """The columns to read. `factors` are taken as labels even if they are numbers, as are those of random terms."""
    if bool(formula.responses) == bool(responses):
        raise DataError("name the response once: either before the ~ of --formula, or with --response")
    labelled = {name for term in formula.random for name in term}
    labelled |= {name for name in formula.columns if name in factors}
    loose = [name for name in factors if name not in formula.columns]
    labelled |= {name for name in formula.columns if folded(name) in map(folded, loose)}
    # A column that the formula lacks is looked for all the same, so that a misspelt one is not passed over.
    unused = [name for name in dict.fromkeys(loose) if folded(name) not in map(folded, formula.columns)]
    return Roles(
        response=formula.responses or tuple(responses),
        model_factors=(*(name for name in formula.columns if name in labelled), *unused),
        model_columns=tuple(name for name in formula.columns if name not in labelled),
    )


def model_terms(formula: Formula, table: Table, response: Response) -> ModelTerms:
    """Make the terms of a formula from a table that was read with `formula_roles`."""
    spelt = {name: _spelling(name, table) for name in formula.columns}
    numbers = {name: table.covariates[column] for name, column in spelt.items() if column in table.covariates}
    rows = np.flatnonzero(np.all([each.present for each in (response, *numbers.values())], axis=0))
    if not rows.size:
        raise DataError(f"{table.name}: no row has a value of each of {', '.join([response.name, *numbers])}")
    factors = {name: table.factors[column].take(rows) for name, column in spelt.items() if name not in numbers}
    for name, labels in factors.items():
        if len(labels.labels) == 1:
            raise DataError(f"{name} has only the level {labels.labels[0]!r}; take it out of the formula")
    columns = {name: _factor(name, labels) for name, labels in factors.items()}
    random = [_product(columns, names) for names in formula.random]
    columns |= _nested(formula, columns)
    means = {}
    for name, values in numbers.items():
        centred = values.centred[rows]
        if not np.ptp(centred):
            raise DataError(f"the covariate {name} has the same value in every row; take it out of the formula")
        means[name] = float(centred.mean()) + values.origin
        columns[name] = covariate(name, centred)
        if any(name in term and len(term) > 1 for term in formula.fixed):  # its zero is then part of the model
            columns[name] = replace(columns[name], values=centred + values.origin, typical=means[name])
    fixed = [_product(columns, names) for names in formula.fixed]
    return ModelTerms(formula, rows, factors, means, fixed, random, columns)


def _spelling(name: str, table: Table) -> str:
    columns = [*table.factors, *table.covariates]
    if name in columns:
        return name
    return next(column for column in columns if folded(column).removeprefix("#") == folded(name).removeprefix("#"))


def _factor(name: str, labels: Factor) -> Term:
    return replace(factor(name, labels.codes), labels=labels.labels)


def _product(columns: Mapping[str, Term], names: Names) -> Term:
    return reduce(mul, (columns[name] for name in names)).named(term_name(names))


def _nested(formula: Formula, factors: Mapping[str, Term]) -> dict[str, Term]:
    """Nest each factor in those that it never appears without, so that a mean takes only the classes that exist."""
    company = {}
    for name in factors:
        if terms := [set(term) for term in formula.fixed if name in term]:
            company[name] = set.intersection(*terms) & set(factors)
    nested = dict(factors)
    for name in sorted(company, key=lambda name: len(company[name])):
        if outer := tuple(other for other in company if other in company[name] and name not in company[other]):
            nested[name] = factors[name].within(_product(nested, outer))
    return nested
