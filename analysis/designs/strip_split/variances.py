"""Variance components: from the mean squares, and from a mixed model of the plots that have values.

Each size of plot has an independent effect, as has each interaction with locations (the unrestricted model).
"""

from __future__ import annotations

import math
from functools import reduce
from operator import mul

import numpy as np

from analysis.designs.results import Analysis, ResultTable
from analysis.designs.strip_split.field import AXES, Field
from analysis.designs.strip_split.rows import RESIDUAL, TERMS, TREATMENT_TERMS, Rows
from analysis.errors import DataError
from analysis.linear import Term, factor
from analysis.mixed import Method, MixedModel

# The mixed model's time grows as the cube of its effects. Past this it takes seconds, and is fitted only if asked for.
MANY_EFFECTS = 1500


def add_variances(analysis: Analysis, rows: Rows, method: Method | None, bounded: bool) -> None:
    field = rows.field
    random = [term for row, term in TERMS.items() if row in rows.df and row != RESIDUAL and term[0] in "LR"]
    by_anova = analysis.variances["anova"] = _from_mean_squares(rows, random)
    if negative := [name for name, variance in by_anova.items() if variance < 0]:
        analysis.notes.append(
            f"The ANOVA estimate is negative for {', '.join(negative)}, as happens by chance when a variance is small."
        )
    effects = sum(_size(field, term) for term in (*TREATMENT_TERMS, *random))
    if method is None and effects > MANY_EFFECTS:
        analysis.notes.append(f"REML is left out, since the model has {effects:,} effects; --method reml asks for it.")
    elif method != "anova":
        try:
            _add_fit(analysis, field, random, method or "reml", bounded)
        except DataError as error:
            analysis.notes.append(f"The mixed model could not be fitted: {error}.")


def _from_mean_squares(rows: Rows, random: list[str]) -> dict[str, float]:
    """Each mean square equated to its expectation, from the smallest plots outward."""
    field, counts = rows.field, rows.field.block_counts
    # Where the locations have unequal numbers of blocks, this stands for the number.
    blocks = float(counts.sum() - (counts**2).sum() / counts.sum()) / max(len(counts) - 1, 1)
    shares: dict[str, float] = {}  # what each variance adds to the mean squares of its own stratum
    variances = {}
    for term in sorted(random, key=lambda term: (term[0] == "L", -len(term))):
        below = RESIDUAL if term[0] == "R" else rows.row("R" + term[1:])
        inner = sum(share for other, share in shares.items() if set(term) < set(other))
        shares[term] = rows.ms(rows.row(term)) - rows.ms(below) - inner
        plots = math.prod(field.levels(letter) for letter in AXES if letter not in term)
        variances[term] = shares[term] / (plots * blocks if term[0] == "L" else plots)
    return {field.name(term): variances[term] for term in random} | {"residual": rows.ms(RESIDUAL)}


def _size(field: Field, term: str) -> int:
    outer = {"L": len(field.block_counts), "R": len(field.values)}
    return math.prod(outer.get(letter) or field.levels(letter) for letter in term)


def _add_fit(analysis: Analysis, field: Field, random: list[str], method: Method, bounded: bool) -> None:
    block, *levels = np.nonzero(~field.missing)
    codes = {"L": field.sites[block], "R": block} | dict(zip(AXES, levels, strict=True))
    factors = {letter: factor(letter, each) for letter, each in codes.items()}

    def terms(spellings: tuple[str, ...] | list[str]) -> list[Term]:
        return [reduce(mul, map(factors.__getitem__, term)).named(field.name(term)) for term in spellings]

    fixed = terms(TREATMENT_TERMS)
    fit = MixedModel(field.values[~field.missing], fixed, terms(random)).fit(method, bounded=bounded)
    components, name = fit.components, method.upper()
    analysis.variances[method] = dict(zip(components.names, components.variances.tolist(), strict=True))
    analysis.notes += [f"{name}: {note}" for note in components.notes]
    if components.history:
        analysis.summary["minus2_log_likelihood"] = components.minus2_log_likelihood
    found = list(zip(components.names, components.variances.tolist(), components.se.tolist(), strict=True))
    analysis.tables.append(
        ResultTable(method, f"{name} variances and their errors", ("component", "variance", "se"), found)
    )
    if field.missing.any() or len(set(field.block_counts.tolist())) > 1:
        tests = [(test.name, test.df, test.error_df, test.f, test.p) for test in map(fit.test, fixed)]
        title = f"Type III tests from the {name} fit to the plots that have values, with Satterthwaite's d.f."
        analysis.tables.append(ResultTable("type3", title, ("source", "df", "error_df", "f", "p"), tests))
