"""The tables of tests: three types of sums of squares for a fixed model, and strata and Wald's F for a mixed one."""

from __future__ import annotations

from collections.abc import Sequence
from math import isnan, nan

from analysis.designs.model.results import ModelAnalysis
from analysis.designs.model.sums import confounders
from analysis.designs.results import AnovaLine, Cell, ResultTable
from analysis.designs.thin_tests import is_thin
from analysis.linear import FTest, Line, LinearModel, Term, f_test
from analysis.linear.strata import Stratum
from analysis.mixed import MixedFit

SUMS = ("term", "df", "ss", "ms", "f", "p")
WALD = ("term", "num_df", "den_df", "f", "p")


def add_fixed_tests(result: ModelAnalysis, model: LinearModel) -> None:
    """Add the three tables. The short report has Type I, and Type III as well if that differs."""
    tables = {
        "type1": ("Type I sums of squares: each term after those above it", model.type1()),
        "type2": ("Type II sums of squares: each term after all that do not contain it", model.type2()),
        "type3": ("Type III sums of squares: each term after all the others", model.type3()),
    }
    for name, (title, table) in tables.items():
        result.tables.append(ResultTable(name, title, SUMS, [_figures(line, model.residual) for line in table.lines]))
    sequential, partial = tables["type1"][1].lines, tables["type3"][1].lines
    result.anova = [_anova_line(line, model.residual, model.residual.name) for line in sequential]
    result.anova.append(AnovaLine("total", model.total.df, model.total.ss))
    result.variances = {"anova": {model.residual.name: model.residual.ms}}
    result.lead.append("anova")
    pairs = list(zip(sequential, partial, strict=True))
    if any(one.df != other.df or abs(one.ss - other.ss) > 1e-10 * model.total.ss for one, other in pairs):
        result.anova_title = "Analysis of variance, Type I: each term after those above it"
        result.lead.append("type3")
    for term, (one, other) in zip(model.terms[1:], pairs, strict=False):
        if other.df < one.df:
            result.notes.append(_confounded(model, term, other.df))
    if not model.residual.ss:
        result.notes.append("The model fits every value exactly, so there is no error against which to test.")


def add_strata(result: ModelAnalysis, strata: Sequence[Stratum], model: LinearModel) -> None:
    rows: list[tuple[Cell, ...]] = []
    for stratum in strata:
        error = f"residual ({stratum.name})"
        for line in (*stratum.lines, stratum.residual):
            if line.df:
                rows.append((stratum.name, *_figures(line, stratum.residual)))
                result.anova.append(_anova_line(line, stratum.residual, error))
    result.anova.append(AnovaLine("total", model.total.df, model.total.ss))
    result.tables.append(ResultTable("strata", "Analysis of variance by error strata", ("stratum", *SUMS), rows))
    result.lead.append("strata")


def add_wald_tests(result: ModelAnalysis, model: LinearModel, fit: MixedFit, most_adjusted: int) -> None:
    """Add Satterthwaite's Type III tests, and Kenward and Roger's of terms with up to `most_adjusted` d.f."""
    plain, adjusted = [], []
    for term, line in zip(model.terms[1:], model.type1().lines, strict=False):
        functions = model.type3_functions(term)
        if len(functions) < line.df:
            result.notes.append(_confounded(model, term, len(functions)))
        untested = FTest(term.name, nan, len(functions), nan)
        plain.append(fit.test_functions(functions, term.name) if len(functions) else untested)
        affordable = 0 < len(functions) <= most_adjusted
        adjusted.append(fit.joint(functions, adjusted=True).test(term.name) if affordable else untested)
        if len(functions) and isnan(adjusted[-1].f):
            why = "its errors have too few degrees of freedom" if affordable else "it is too large"
            result.notes.append(f"There is no Kenward-Roger test of {term.name}: {why}.")
        if is_thin(plain[-1].error_df) or is_thin(adjusted[-1].error_df):
            result.notes.append(f"A test of {term.name} has no p, since its error has under one degree of freedom.")
    for name, method, tests in (
        ("satterthwaite", "Satterthwaite", plain),
        ("kenward_roger", "Kenward-Roger", adjusted),
    ):
        rows = [
            (test.name, test.df, test.error_df, test.f, nan if is_thin(test.error_df) else test.p) for test in tests
        ]
        result.tables.append(ResultTable(name, f"Type III tests of the fixed terms, {method}", WALD, rows))


def _figures(line: Line, error: Line) -> tuple[Cell, ...]:
    found = _anova_line(line, error, "")
    return line.name, found.df, found.ss, found.ms, found.f, found.p


def _anova_line(line: Line, error: Line, error_name: str) -> AnovaLine:
    if line is error:
        return AnovaLine(error_name, line.df, line.ss, line.ms)
    if not line.df:
        return AnovaLine(line.name, 0, nan)
    if not error.df:
        return AnovaLine(line.name, line.df, line.ss, line.ms)
    test = f_test(line, error)
    return AnovaLine(line.name, line.df, line.ss, line.ms, test.f, test.p, error_name, error.df)


def _confounded(model: LinearModel, term: Term, df: float) -> str:
    others = confounders(term, [other for other in model.terms if other is not term and not other.contains(term)])
    if df:
        return f"{term.name} is partly confounded with {others}: its Type III test has only {df:g} d.f."
    return (
        f"{term.name} is confounded with {others}, so it has no Type III test. "
        "If one factor is nested in another, write them as in rep/block."
    )
