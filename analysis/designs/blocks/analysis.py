"""The analysis of one response in a block design."""

from __future__ import annotations

from collections.abc import Iterator
from math import isclose, isnan, nan

from analysis.blocks import BlockDesign, TreatmentComparison
from analysis.designs.blocks.layout import INTRABLOCK, UNADJUSTED, design_of, kind_of, layout_notes, pooling_notes
from analysis.designs.blocks.means import differences, filled_plots, means_table, plain_means, precision
from analysis.designs.interface import Choices, significance_level
from analysis.designs.residuals import linear_residuals
from analysis.designs.results import Analysis, AnovaLine, Cell, ResultTable
from analysis.designs.thin_tests import is_thin
from analysis.distributions import variance_interval
from analysis.errors import DataError
from analysis.linear import RESIDUAL, Anova, f_test
from analysis.mixed import Method, MixedFit
from analysis.tables.table import Response, Table

ORDER: tuple[Method, ...] = ("anova", "mivque0", "reml", "ml")
HEADLINES = {"f": "adjusted_f", "p": "p", "sed": "sed", "lsd": "lsd", "effective_error": "effective_error", "cv": "cv"}


def analyse(table: Table, response: Response, choices: Choices) -> Analysis:
    alpha = significance_level(choices["alpha"])
    design = design_of(table, response)
    missing = len(table) - design.model.count
    result = Analysis(response.name, list(_lines(design, design.blocks_first)))
    result.notes += layout_notes(design, missing)
    result.notes += pooling_notes(design, table.roles, response.name)
    result.residuals = linear_residuals(table, response, design.model)
    result.summary = _counts(design, missing, response.origin)
    title = f"Analysis of variance with {design.treatment.name} first, and blocks adjusted"
    lines = list(_lines(design, design.treatments_first))
    result.tables.append(ResultTable("anova_treatments_first", title, AnovaLine._fields, lines))
    recovered = _recover(result, design, choices["method"])
    best = _best(result, design, recovered)
    _add_means(result, design, recovered, best, response.origin, alpha)
    if recovered and recovered.fit:
        result.tables += _variance_tables(design, recovered.fit, alpha, choices["blups"])
    if choices["pairs"]:
        result.tables.append(differences(design, best))
    if missing:
        result.tables.append(filled_plots(table, response, design))
    result.headlines = ("design", "n", "missing", "mean", "cv", "sed", "lsd")
    result.lead = ["anova", f"means {result.means[0].name}", "comparisons", "pairs", "blups"]
    if _complete(design) and design.intrablock.means.estimable.any():
        result.lead[1:3] = [f"means {INTRABLOCK}"]
    return result


def _complete(design: BlockDesign) -> bool:
    return bool(design.incidence[design.replications > 0].min() > 0)


def _counts(design: BlockDesign, missing: int, origin: float) -> dict[str, Cell]:
    return {
        "n": design.model.count,
        "missing": missing,
        "mean": design.model.mean + origin,
        "design": kind_of(design),
        "treatments": int((design.replications > 0).sum()),
        "blocks": int((design.block_sizes > 0).sum()),
        "replication": design.replication,
    }


def _lines(design: BlockDesign, anova: Anova) -> Iterator[AnovaLine]:
    """Make the lines of a table, with their tests.

    A line is tested only if it holds no effects of the terms after it.
    """
    *terms, residual = anova.lines
    for at, line in enumerate(terms):
        row = AnovaLine(line.name, line.df, line.ss, line.ms)
        if line.df and residual.ms > 0 and not any(anova.ems(line.name, later.name) for later in terms[at + 1 :]):
            test = f_test(line, residual)
            row = row._replace(f=test.f, p=test.p, error=RESIDUAL, error_df=residual.df)
        yield row
    yield AnovaLine(RESIDUAL, residual.df, residual.ss, residual.ms)
    yield AnovaLine("total", design.model.total.df, design.model.total.ss)


def _recover(result: Analysis, design: BlockDesign, wanted: Method) -> TreatmentComparison | None:
    """List the variances by every method, and weight the blocks by the wanted one."""
    if not design.model.total.ss:
        return None
    for method in ORDER:
        try:
            components = design.fit(method, bounded=method != "anova").components
        except DataError:
            continue  # the cause is given below, if it is the wanted method's too
        result.variances[method] = dict(zip(components.names, components.variances.tolist(), strict=True))
    try:
        recovered = design.recover(wanted, "satterthwaite")
    except DataError as error:
        result.notes.append(f"No interblock information is recovered, because {error}.")
        return None
    assert recovered.fit
    components = recovered.fit.components
    result.notes += components.notes
    if not components[design.block.name] and not _complete(design):
        result.notes.append(
            "With no block variance, the recovered means take no account of the blocks, which are pooled with the "
            f"error: its d.f. go from {design.model.residual.df:,} to {design.mixed.fixed.residual.df:,}."
        )
    if not design.model.residual.df:
        result.notes.append("The error variance comes from the block totals alone, and is not to be trusted.")
    return recovered


def _best(result: Analysis, design: BlockDesign, recovered: TreatmentComparison | None) -> TreatmentComparison:
    """Choose the analysis that the summary gives.

    Complete blocks have no information to recover, so there it must be the one that the analysis of variance shows.
    """
    within = design.intrablock
    if recovered is None or recovered.fit is None:
        return within
    if is_thin(recovered.test.error_df):
        result.notes.append("The recovered analysis has under one d.f. for error, so the summary is within blocks.")
        return within
    agrees = isclose(recovered.f, within.f, rel_tol=1e-6) and isclose(
        recovered.test.error_df, within.test.error_df, rel_tol=1e-4
    )
    if agrees or not _complete(design) or isnan(within.f):
        return recovered
    note = "The blocks are complete, so the summary and the means are those within blocks, as in the table."
    if not recovered.fit.components[design.block.name]:
        note += (
            f" With no block variance, {recovered.fit.components.method.upper()} would pool the blocks with the error, "
            f"whose d.f. would go from {design.model.residual.df:,} to {design.mixed.fixed.residual.df:,}."
        )
    result.notes.append(note)
    return within


def _add_means(
    result: Analysis,
    design: BlockDesign,
    recovered: TreatmentComparison | None,
    best: TreatmentComparison,
    origin: float,
    alpha: float,
) -> None:
    name, within, mean = design.treatment.name, design.intrablock, design.model.mean + origin
    analyses = {INTRABLOCK: within}
    if recovered and recovered.fit:
        analyses[recovered.fit.components.method] = recovered
    method = best.fit.components.method if best.fit else INTRABLOCK
    if best.means.estimable.any():
        source = f"with interblock information recovered by {method.upper()}" if best.fit else "within blocks"
        result.means.append(means_table(name, f"Means of {name}, {source}", design, best, origin, alpha))
    elif best.fit:
        result.notes.append(f"There are no adjusted means: some levels of {name} cannot be told from the replicates.")
    if within.means.estimable.any():
        result.means.append(means_table(INTRABLOCK, f"Intrablock means of {name}", design, within, origin, alpha))
    if any(row.group for means in result.means for row in means.rows):
        result.notes.append(f"Means that share a letter do not differ by the LSD at {100 * alpha:g}%.")
    result.means.append(plain_means(UNADJUSTED, design, origin))

    figures = {each: precision(comparison, mean, alpha) for each, comparison in analyses.items()}
    rows = [(each, *found.values()) for each, found in figures.items()]
    title = f"Tests of {name}, and errors of differences with the LSD at {100 * alpha:g}%"
    result.tables.insert(1, ResultTable("comparisons", title, ("analysis", *figures[method]), rows))
    result.summary |= {"method": method} | {key: figures[method][own] for own, key in HEADLINES.items()}
    result.summary["efficiency_factor"] = _ratio(design.model.residual.ms, within.effective_error)
    if design.replicate is not None:
        # Without the blocks, their sum of squares would have gone into the error.
        result.summary["relative_efficiency"] = _ratio(design.mixed.fixed.residual.ms, best.effective_error)


def _variance_tables(design: BlockDesign, fit: MixedFit, alpha: float, blups: bool) -> Iterator[ResultTable]:
    found = fit.components
    method = found.method.upper()
    each = zip(found.names, found.variances.tolist(), found.se.tolist(), strict=True)
    rows = [(name, variance, se, *variance_interval(variance, se, alpha)) for name, variance, se in each]
    title = f"Variances by {method}, with {100 * (1 - alpha):g}% confidence limits"
    yield ResultTable("components", title, ("component", "variance", "se", "lower", "upper"), rows)
    if found.history:
        columns = ("method", "minus2_log_likelihood", "aic", "bic", "iterations", "converged")
        figures = (found.minus2_log_likelihood, found.aic, found.bic, len(found.history) - 1, found.converged)
        yield ResultTable("fit", "Fit statistics", columns, [(found.method, *figures)])
        steps = [(number, step.objective, step.criterion) for number, step in enumerate(found.history)]
        yield ResultTable("iterations", f"Iterations of {method}", ("iteration", "objective", "criterion"), steps)
    if blups:
        effects = fit.blups(design.block, nan)
        each_block = zip(effects.labels, design.block_sizes.tolist(), effects.value, effects.se, strict=True)
        predicted = [(design.block.name, label, n, float(value), float(se)) for label, n, value, se in each_block]
        title = f"Predicted effects of the blocks, with prediction errors ({method})"
        yield ResultTable("blups", title, ("source", "label", "n", "blup", "se"), predicted)


def _ratio(variance: float, effective: float) -> float:
    return nan if isnan(effective) or not effective else variance / effective
