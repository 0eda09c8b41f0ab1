"""The analysis of one response by a formula."""

from __future__ import annotations

from math import nan, prod, sqrt

import numpy as np

from analysis.designs.interface import Choices, significance_level
from analysis.designs.model.anova import add_fixed_tests, add_strata, add_wald_tests
from analysis.designs.model.formula import Formula, parse_formula, term_name
from analysis.designs.model.means import Request, add_means, chosen_means
from analysis.designs.model.results import ModelAnalysis
from analysis.designs.model.sums import check_estimable, strata_of
from analysis.designs.model.terms import ModelTerms, formula_roles, model_terms
from analysis.designs.residuals import linear_residuals, residuals_of
from analysis.designs.results import ResultTable
from analysis.errors import DataError
from analysis.linear import Functions, LinearModel
from analysis.mixed import MixedFit, MixedModel
from analysis.prose import listed, named_lines
from analysis.tables.roles import Roles
from analysis.tables.table import Response, Table

MOST_RATIO = 1e7
MOST_ADJUSTED = 50_000_000  # for Kenward and Roger's method: values, times random terms, times means or d.f.


def roles(choices: Choices) -> Roles:
    return formula_roles(_formula(choices), choices["factors"], choices["response"])


def analyse(table: Table, response: Response, choices: Choices) -> ModelAnalysis:
    alpha = significance_level(choices["alpha"])
    terms = model_terms(_formula(choices), table, response)
    wanted = chosen_means(terms, choices["means"])
    if choices["control"] and not wanted:
        raise DataError("--control names a level of a table of means, so it needs --means")
    values = response.centred[terms.rows]
    result = ModelAnalysis(
        response.name, [], formula=choices["formula"], factors=list(terms.factors), covariates=list(terms.covariates)
    )
    result.notes += _reading_notes(table, response, terms)
    model = LinearModel(values, terms.fixed)
    check_estimable(terms, model)
    mean = model.mean + response.origin
    result.summary = {"n": model.count, "missing": len(table) - model.count, "mean": mean}
    fit, most_adjusted = None, 0
    if terms.random:
        most_adjusted = MOST_ADJUSTED // (model.count * len(terms.random))
        fit = _add_mixed(result, terms, model, MixedModel(values, terms.fixed, terms.random))
        add_wald_tests(result, model, fit, most_adjusted)
        left = fit.residuals
        df = float((left**2).sum()) / fit.components.scale
        result.residuals = residuals_of(table, response, left, df, rows=terms.rows)
    else:
        add_fixed_tests(result, model)
        result.residuals = linear_residuals(table.take(terms.rows), response.take(terms.rows), model)
    result.summary["cv"] = 100 * sqrt(result.components["residual"]) / abs(mean) if mean else nan
    _add_slopes(result, terms, fit or model)
    adjusted = choices["df"] == "kenward-roger"
    request = Request(model, fit, response.origin, alpha, adjusted, most_adjusted, choices["control"])
    for names in wanted:
        add_means(result, terms, names, request)
    if any(row.group for means in result.means for row in means.rows):
        result.notes.append(f"Means that share a letter do not differ by Tukey's test at {100 * alpha:g}%.")
    if choices["control"]:
        result.lead.append("dunnett")
    if adjusted:
        result.lead = ["kenward_roger" if name == "satterthwaite" else name for name in result.lead]
    return result


def _formula(choices: Choices) -> Formula:
    if not choices["formula"]:
        raise DataError('model needs --formula, such as --formula "yield ~ block + variety"')
    return parse_formula(choices["formula"])


def _add_mixed(result: ModelAnalysis, terms: ModelTerms, model: LinearModel, mixed: MixedModel) -> MixedFit:
    """Add the strata and the variances, and choose the tests that lead."""
    for term in terms.random:
        if term.size == model.count:
            raise DataError(
                f"(1|{term.name}) leaves no residual degrees of freedom: it has a class for every value, and so is "
                "the residual itself; take it out of the formula"
            )
    fit = mixed.fit()
    found = fit.components
    result.variances = {"reml": dict(zip(found.names, found.variances.tolist(), strict=True))}
    result.summary["reml_criterion"] = found.minus2_log_likelihood
    result.notes += found.notes
    if found.ratios.max() > MOST_RATIO and found["residual"]:
        result.notes.append(
            "A variance is more than 10 million times the residual's, so REML and all that rests on it have few good "
            "digits. Take that term as fixed."
        )
    strata = strata_of(terms, model)
    tested = [line.name for stratum in strata for line in stratum.lines if stratum.residual.df]
    if strata:
        add_strata(result, strata, model)
    else:
        result.notes.append("There are no error strata, since the classes of the random terms are not balanced.")
    # Where each term has its one test in the strata, and order is of no account, Type III tests only repeat it.
    if sorted(tested) != sorted(term.name for term in terms.fixed) or not _orthogonal(model):
        result.lead.append("satterthwaite")
    result.lead.append("variances")
    return fit


def _orthogonal(model: LinearModel) -> bool:
    pairs = zip(model.type1().lines, model.type3().lines, strict=True)
    return all(abs(one.ss - other.ss) <= 1e-10 * model.total.ss for one, other in pairs)


def _add_slopes(result: ModelAnalysis, terms: ModelTerms, model: LinearModel | MixedFit) -> None:
    """Add the slope of each covariate that has only one."""
    rows = []
    for term in terms.fixed:
        if not term.factors and not any(other.contains(term) for other in terms.fixed):
            found = model.estimate(Functions.of(term))
            rows.append((term.name, float(found.value[0]), float(found.se[0]), float(found.df[0])))
    if rows:
        result.tables.append(ResultTable("slopes", "Slopes of the covariates", ("term", "slope", "se", "df"), rows))
        result.lead.append("slopes")


def _reading_notes(table: Table, response: Response, terms: ModelTerms) -> list[str]:
    """Say how each column is taken, and what is left out."""
    factors = [f"{name} ({len(factor.labels):,} levels)" for name, factor in terms.factors.items()]
    covariates = [f"{name} (mean {mean:.6g})" for name, mean in terms.covariates.items()]
    notes = [f"Factors: {', '.join(factors) or 'none'}. Covariates: {', '.join(covariates) or 'none'}."]
    if covariates:
        notes[0] += " A covariate has a slope; if its numbers are labels, list it in --factors."
    notes += terms.formula.notes
    crossed = [name for name in terms.covariates if any(name in term and term[1:] for term in terms.formula.fixed)]
    if crossed:
        notes.append(f"Type III tests a term that is crossed with a covariate where that is 0 ({', '.join(crossed)}).")
    dropped = np.setdiff1d(np.flatnonzero(response.present), terms.rows)
    if dropped.size:
        notes.append(f"Left out for want of a covariate: {named_lines(table.unit, table.lines[dropped].tolist())}.")
    for name, factor in terms.factors.items():
        used = set(factor.labels)
        if lost := [label for label in table.factors[factor.name].labels if label not in used]:
            notes.append(f"Left out for want of any value: {name} {listed(lost, 8)}.")
    for names, term in zip(terms.formula.fixed, terms.fixed, strict=True):
        if len(names) > 1 and all((name,) in terms.formula.fixed and name in terms.factors for name in names):
            cells = prod(len(terms.factors[name].labels) for name in names)
            if term.size < cells:
                notes.append(f"{term_name(names)} has no value in {cells - term.size:,} of its {cells:,} cells.")
    return notes
