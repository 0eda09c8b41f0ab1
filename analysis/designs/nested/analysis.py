"""The analysis of one response in a nested design."""

from __future__ import annotations

from math import nan

import numpy as np

from analysis.designs.interface import Choices
from analysis.designs.nested.hierarchy import Hierarchy
from analysis.designs.nested.means import class_means, predictions
from analysis.designs.residuals import Residuals, residuals_of
from analysis.designs.results import Analysis, AnovaLine, Cell, ResultTable
from analysis.distributions import variance_interval
from analysis.errors import DataError
from analysis.linear import RESIDUAL, f_test
from analysis.mixed import Components, Method
from analysis.tables.table import Response, Table

ORDER: tuple[Method, ...] = ("anova", "mivque0", "reml", "ml")
LIKELIHOOD = ("reml", "ml")


def analyse(table: Table, response: Response, choices: Choices) -> Analysis:
    if choices["means"] < 0:
        raise DataError(f"--means is a number of levels, and cannot be {choices['means']}")
    hierarchy = Hierarchy(table, response)
    whole = hierarchy.whole
    result = Analysis(response.name, [], notes=hierarchy.notes())
    result.summary = {"n": whole.count, "missing": len(table) - whole.count, "mean": whole.mean + response.origin}
    _add_tests(result, hierarchy)
    chosen = _add_variances(result, hierarchy, choices["method"], choices["bound"])
    depth = sum(place < choices["means"] for place in hierarchy.modelled)
    result.means = [class_means(hierarchy, level, chosen) for level in range(depth)]
    if chosen is not None:
        result.summary["method"] = chosen.method
        try:
            mean, se, df = hierarchy.model.mean(chosen)
            result.summary |= {"weighted_mean": mean + response.origin, "weighted_mean_se": se, "weighted_mean_df": df}
            if choices["blups"]:
                result.tables.append(predictions(hierarchy, chosen))
        except DataError as error:
            result.notes.append(f"There is no weighted mean and there are no predictions: {error}.")
    result.residuals = _residuals(table, response, hierarchy)
    result.headlines = ("n", "missing", "mean")
    result.lead = [*result.leading(), "variances", "blups"]
    return result


def _residuals(table: Table, response: Response, hierarchy: Hierarchy) -> Residuals:
    """Take each value from the mean of its innermost class."""
    innermost, member = hierarchy.reduced.classes[-1], hierarchy.reduced.membership[response.present]
    residual = response.centred[response.present] - innermost.mean[member]
    leverage = np.asarray(1 / innermost.count[member])
    return residuals_of(table, response, residual, int(hierarchy.reduced.df[-1]), leverage)


def _add_tests(result: Analysis, hierarchy: Hierarchy) -> None:
    synthesised = False
    for line in hierarchy.lines:
        error = hierarchy.error(line)
        row = AnovaLine(line.name, line.df, line.ss, line.ms)
        if error.df and error.ms > 0:
            test = f_test(line, error)
            row = row._replace(f=test.f, p=test.p, error=error.name, error_df=error.df)
            synthesised |= all(error.name != other.name for other in hierarchy.lines)
        elif error.name and hierarchy.whole.total_ss:
            size = "negative" if error.ms < 0 else "zero"
            result.notes.append(f"There is no test of {line.name}: its error mean square ({error.name}) is {size}.")
        result.anova.append(row)
    whole = hierarchy.whole
    result.anova.append(AnovaLine("total", whole.count - 1, whole.total_ss))
    if synthesised:
        result.notes.append(
            "The classes are unequal, so some errors are sums of mean squares with Satterthwaite's degrees of freedom, "
            "and their tests (quasi-F) are approximate."
        )
    lines = hierarchy.lines
    rows = [
        (line.name, lines[j].name, float(whole.coefficients[i, j]))
        for i, line in enumerate(lines)
        for j in range(i, len(lines))
        if line.df
    ]
    result.tables.append(ResultTable("ems", "Expected mean squares", ("source", "component", "coefficient"), rows))


def _add_variances(result: Analysis, hierarchy: Hierarchy, wanted: Method, bound: str) -> Components | None:
    """Estimate by every method. Return the wanted estimates, or else the ANOVA method's, which fail least."""
    if not hierarchy.whole.total_ss:
        result.notes.append("Every value is the same, so there is no variance to divide and nothing to test.")
        return None
    found: dict[Method, Components] = {}
    remarks: dict[str, list[str]] = {}  # each sentence, and the methods of which it is true
    for method in ORDER:
        bounded = bound == "all" or (bound == "likelihood" and method in LIKELIHOOD)
        try:
            found[method] = components = hierarchy.model.fit(method, bounded=bounded)
        except DataError as error:
            result.notes.append(f"There are no {method.upper()} estimates: {error}.")
            continue
        estimated = dict(zip(components.names, components.variances.tolist(), strict=True))
        result.variances[method] = {name: estimated.get(name, nan) for name in (*hierarchy.names, RESIDUAL)}
        for note in components.notes:
            remarks.setdefault(note, []).append(method.upper())
    result.notes += [f"{note[:-1]} ({', '.join(methods)})." for note, methods in remarks.items()]
    chosen = found.get(wanted) or found.get("anova")
    if chosen is not None:
        result.tables.append(_components_table(chosen))
    fits = [found[method] for method in ORDER if method in LIKELIHOOD and method in found]
    if fits:
        columns = ("method", "minus2_log_likelihood", "aic", "bic", "iterations", "converged")
        rows = [(f.method, f.minus2_log_likelihood, f.aic, f.bic, len(f.history) - 1, f.converged) for f in fits]
        result.tables.append(ResultTable("fit", "Fit statistics", columns, rows))
    if chosen is not None and chosen.history:
        steps = [(number, step.objective, step.criterion) for number, step in enumerate(chosen.history)]
        title = f"Iterations of {chosen.method.upper()}"
        result.tables.append(ResultTable("iterations", title, ("iteration", "objective", "criterion"), steps))
    return chosen


def _components_table(components: Components) -> ResultTable:
    total = float(components.variances.clip(0).sum())
    rows: list[tuple[Cell, ...]] = [
        (name, variance, se, *variance_interval(variance, se), 100 * max(variance, 0) / total)
        for name, variance, se in zip(
            components.names, components.variances.tolist(), components.se.tolist(), strict=True
        )
    ]
    title = f"Variances by {components.method.upper()}, with 95% confidence limits"
    return ResultTable("components", title, ("component", "variance", "se", "lower", "upper", "percent"), rows)
