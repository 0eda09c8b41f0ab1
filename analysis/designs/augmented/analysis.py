"""The analysis of one response in an augmented design."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator

import numpy as np

from analysis.designs.advice import site_note, subsample_note
from analysis.designs.augmented.intrablock import Intrablock
from analysis.designs.augmented.ranking import Basis, Ranking, check_named, entry_means, group_means
from analysis.designs.augmented.recovery import Recovery
from analysis.designs.augmented.trial import GROUP, INTRABLOCK, NEW, Trial
from analysis.designs.interface import Choices, significance_level
from analysis.designs.residuals import linear_residuals
from analysis.designs.results import Analysis, AnovaLine, Means, ResultTable
from analysis.tables.table import Response, Table

SITE = re.compile("site|loc|env|year|season|farm|station|trial", re.IGNORECASE)


def analyse(table: Table, response: Response, choices: Choices) -> Analysis:
    alpha = significance_level(choices["alpha"])
    trial = Trial(table, response, choices["trend"] or ())
    against = check_named(trial, choices["against"]) if choices["against"] else None
    intrablock = Intrablock(trial, trial.fixed_layout)
    recovery = Recovery(trial, choices["method"], not choices["unbounded"])
    result = Analysis(response.name, intrablock.layout_first())
    result.notes = [
        *trial.notes,
        *_pooling_notes(trial, response.name),
        *_intrablock_notes(intrablock),
        *recovery.notes,
    ]
    for method, fit in recovery.fits.items():
        result.variances[method] = dict(zip(fit.components.names, fit.components.variances.tolist(), strict=True))
    mean = intrablock.model.mean + trial.origin
    result.summary = {"n": trial.values.size, "missing": trial.missing, "checks": trial.checks.size}
    result.summary |= {"new_entries": trial.newcomers.size, "connected": intrablock.connected, "mean": mean}
    result.summary["cv"] = 100 * math.sqrt(intrablock.model.residual.ms) / (mean or math.nan)

    ranking = Ranking(trial, _basis(result, intrablock, recovery, choices), against, choices["lower_is_better"])
    _add_ranking(result, ranking, alpha)
    if recovery.fit is not None:
        result.summary |= {"method": choices["method"], "heritability": recovery.heritability(recovery.fit)}
        groups = group_means(trial, recovery.fit.means(GROUP), alpha)
        result.means.append(Means(GROUP, "Means of the checks and of all new entries", groups, 1 - alpha))
        result.tables.append(recovery.tests(recovery.fit))
        if choices["blups"]:
            result.tables.append(recovery.predictions(recovery.fit))
    result.tables += recovery.variance_tables(alpha)
    _add_intrablock(result, intrablock, alpha)
    result.residuals = linear_residuals(table, response, intrablock.model)
    result.headlines = ("n", "missing", "checks", "new_entries", "mean", "cv", "heritability")
    result.lead = ["anova", "ranking", "blups"]
    return result


def _pooling_notes(trial: Trial, response: str) -> Iterator[str]:
    """Warn of variation that the error takes in, though it may not be that of plots."""
    roles = trial.table.roles
    # Checks are often sown twice in a block, and rows and columns give each value a plot of its own.
    if trial.blocks and not (roles.row and roles.column):
        plots = (trial.blocks[-1] * trial.entry).codes[~trial.is_check[trial.entry.codes]]
        if np.median(np.unique(plots, return_counts=True)[1]) > 1:
            yield subsample_note(response, roles.treatment, list(filter(None, (roles.replicate, roles.block))))
    # The checks recur in every replicate, so only its name can tell a site.
    if roles.block and SITE.search(roles.replicate) and len(trial.table.factors[roles.replicate].labels) > 1:
        yield site_note(response, roles.treatment, roles.replicate, roles.block)


def _basis(result: Analysis, intrablock: Intrablock, recovery: Recovery, choices: Choices) -> Basis:
    trial, fit = intrablock.trial, recovery.fit
    if fit is not None and choices["entries"] == "random":
        result.summary["entries"] = "random"
        if NEW not in fit.components.names:
            result.notes.append("There is only one new entry, so it has no variance and is taken as fixed.")
        elif not fit.components[NEW]:
            result.notes.append(
                "With no variance among them, all new entries have the same prediction and share a rank. They are "
                "listed in the order that a small variance would give; --entries fixed ranks them without shrinking."
            )
        return Basis(recovery.entry_functions(), fit.estimate, recovery.blups(), recovery.leanings(fit))
    if choices["entries"] == "random":
        result.notes.append("The mixed model gives no predictions here, so the ranking takes every effect as fixed.")
    result.summary["entries"] = "fixed"
    model, nothing = intrablock.model, np.full(trial.entry.size, np.nan)
    return Basis(model.mean_functions(trial.entry), model.estimate, nothing, np.zeros(trial.entry.size))


def _add_ranking(result: Analysis, ranking: Ranking, alpha: float) -> None:
    trial = ranking.trial
    if not ranking.means.estimable.any():
        result.notes.append("No entry's mean can be told from the effects of the layout, so there is no ranking.")
        return
    result.summary |= ranking.summary()
    kind = "Predicted" if result.summary["entries"] == "random" else "Intrablock"
    means = entry_means(trial, ranking.means, alpha, ranking.order.tolist())
    result.means.append(Means(trial.entry.name, f"{kind} means of {trial.entry.name}, best first", means, 1 - alpha))
    result.tables.append(ranking.table())


def _add_intrablock(result: Analysis, intrablock: Intrablock, alpha: float) -> None:
    trial = intrablock.trial
    found = intrablock.model.means(trial.entry)
    if found.estimable.any():
        means = entry_means(trial, found, alpha, range(trial.entry.size))
        result.means.append(Means(INTRABLOCK, "Intrablock means (every effect fixed)", means, 1 - alpha))
    tables = [
        ("type3", "Each line with all else eliminated (Type III)", intrablock.eliminating()),
        ("anova_entries_first", "Analysis of variance with the entries first", intrablock.entries_first()),
        ("anova_checks_only", "Analysis of variance of the checks alone", intrablock.checks_only()),
    ]
    if trial.trends:
        plain = Intrablock(trial, trial.layout)
        title = "Analysis of variance with rows and columns in place of the trend"
        tables.append(("anova_without_trend", title, plain.layout_first()))
        faults = []
        if not plain.connected:
            faults.append("is not connected")
        if not plain.model.residual.df:
            faults.append("has no degrees of freedom for error")
        if faults:
            result.notes.append(
                f"With rows and columns fixed in place of the trend, the design {' and '.join(faults)}."
            )
    result.tables += [ResultTable(name, title, AnovaLine._fields, lines) for name, title, lines in tables]
    result.tables.append(intrablock.differences(alpha))


def _intrablock_notes(intrablock: Intrablock) -> Iterator[str]:
    trial, residual = intrablock.trial, intrablock.model.residual
    yield (
        f"The analysis of variance takes every effect as fixed. The three lines after {trial.entry.name} are its "
        "parts. A line that holds other effects too has no F; the Type III table, in --full, tests it."
    )
    remedy = " A --trend in place of the rows and columns may mend that." if trial.lines and not trial.trends else ""
    if not intrablock.connected:
        yield (
            f"The design is not connected: with the layout fixed, the entries keep {intrablock.entry_df:,} of their "
            f"{trial.entry.size - 1:,} degrees of freedom, so some cannot be compared, and an intrablock mean that "
            f"cannot be estimated is left out. The mixed model compares them by taking the layout as random.{remedy}"
        )
    if not residual.df:
        yield (
            "With every effect fixed there are no degrees of freedom for error, so that analysis has no tests and no "
            f"standard errors.{remedy * intrablock.connected}"
        )
    elif not residual.ss:
        yield "With every effect fixed the values are fitted exactly, so that analysis has no tests."
