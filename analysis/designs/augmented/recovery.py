"""The mixed model, which recovers what the blocks and the new entries say of one another."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from analysis.arrays import Floats
from analysis.designs.augmented.intrablock import CHECKS, VERSUS
from analysis.designs.augmented.trial import NEW, Trial
from analysis.designs.results import Cell, ResultTable
from analysis.distributions import chi_square_tail, variance_interval
from analysis.errors import DataError
from analysis.linear import Estimates, Functions
from analysis.mixed import Components, Method, MixedFit, MixedModel

COMPONENT_COLUMNS = ("component", "variance", "se", "lower", "upper", "chi_square", "p")


class Recovery:
    """The mixed model that recovers information between blocks.

    `fit` is the one behind the predictions, or None if there can be none; `notes` then say why.
    """

    def __init__(self, trial: Trial, method: Method, bounded: bool) -> None:
        self.trial = trial
        self.fixed = [trial.group, *trial.trends]
        self.model = MixedModel(trial.values, self.fixed, trial.random)
        self.notes: list[str] = []
        self._bounded = bounded
        self.fits: dict[Method, MixedFit] = {}
        failures: dict[str, list[str]] = {}
        methods: tuple[Method, ...] = ("anova", "reml", method)
        for each in dict.fromkeys(methods):
            try:
                # As in every design, the ANOVA estimates are listed as they come, negative or not.
                bound = each != "anova" and (bounded or each != method)
                self.fits[each] = self.model.fit(each, bounded=bound, adjusted=True)
            except DataError as error:
                failures.setdefault(str(error), []).append(each.upper())
        self.notes += [f"There are no {' or '.join(names)} variances: {why}." for why, names in failures.items()]
        self.chosen = self.fits.get(method)
        self.fit = self._for_predictions(method)

    def _for_predictions(self, method: Method) -> MixedFit | None:
        if self.chosen is None:
            return None
        fit = self.chosen
        self.notes += fit.components.notes
        if (fit.components.variances < 0).any():  # a negative variance would turn the ranking upside down
            self.notes.append("The means and predictions use the same method with no variance below zero.")
            fit = self.model.fit(method, bounded=True, adjusted=True)
        return fit if fit.components.scale > 0 else None

    def entry_functions(self) -> Functions:
        """A check's mean; for a new entry, the mean of its group plus its own effect."""
        trial = self.trial
        means = self.model.mean_functions(trial.group)[trial.groups]
        return self._new_effects() + means if trial.new in trial.random else means

    def _new_effects(self) -> Functions:
        # The model keeps a column for each check, whose prediction error is no part of the check's mean.
        effects = Functions.of(self.trial.new)
        return Functions(effects.labels, {NEW: effects.blocks[NEW].scaled(1.0 * ~self.trial.is_check)})

    @cached_property
    def _predicted(self) -> Estimates:
        assert self.fit is not None
        return self.fit.blups(NEW, df=np.nan)

    def blups(self) -> Floats:
        """The predicted effect of each entry; NaN for a check."""
        if self.trial.new not in self.trial.random:
            return np.full(self.trial.entry.size, np.nan)
        return np.where(self.trial.is_check, np.nan, self._predicted.value)

    def leanings(self, fit: MixedFit) -> Floats:
        """What orders the new entries when their variance is zero: their predictions if it were just above."""
        variances = np.append(fit.components.variances[:-1], fit.components.scale)
        if self.trial.new not in self.trial.random or variances[-2] > 0:
            return np.zeros(self.trial.entry.size)
        variances[-2] = 1e-6 * variances[-1]
        return self.model.at(variances).blups(NEW, df=np.nan).value

    def heritability(self, fit: MixedFit) -> float:
        """Cullis's: one less the mean error variance of a predicted difference over twice the entries' variance."""
        trial = self.trial
        if trial.new not in trial.random:
            return math.nan
        if not (variance := fit.components[NEW]) > 0:
            return 0.0
        count = trial.newcomers.size
        each = self._predicted.se[trial.newcomers] ** 2
        together = fit.estimate(Functions.of(trial.new, ~trial.is_check), np.nan).se[0] ** 2
        return float(1 - (each.sum() - together / count) / (count - 1) / variance)

    def variance_tables(self, alpha: float) -> Iterator[ResultTable]:
        if self.chosen is None:
            return
        found = self.chosen.components
        name = found.method.upper()
        rows: list[tuple[Cell, ...]] = [
            (component, variance, se, *variance_interval(variance, se, alpha), *self._ratio_test(found, component))
            for component, variance, se in zip(found.names, found.variances.tolist(), found.se.tolist(), strict=True)
        ]
        title = f"Variances by {name}, with {100 * (1 - alpha):g}% confidence limits"
        if found.history:
            title += " and likelihood ratio tests"
        yield ResultTable("components", title, COMPONENT_COLUMNS, rows)
        if found.history:
            columns = ("method", "minus2_log_likelihood", "aic", "bic", "iterations", "converged")
            figures = (found.minus2_log_likelihood, found.aic, found.bic, len(found.history) - 1, found.converged)
            yield ResultTable("fit", "Fit statistics", columns, [(found.method, *figures)])
            steps = [(number, step.objective, step.criterion) for number, step in enumerate(found.history)]
            yield ResultTable("iterations", f"Iterations of {name}", ("iteration", "objective", "criterion"), steps)

    def _ratio_test(self, found: Components, name: str) -> tuple[float, float]:
        """Against the model without one variance. Zero is on the boundary, which halves the tail area."""
        if not found.history or name == found.names[-1]:
            return math.nan, math.nan
        if not found[name]:
            return 0.0, 1.0
        others = [term for term in self.trial.random if term.name != name]
        try:
            method: Method = "ml" if found.method == "ml" else "reml"
            smaller = MixedModel(self.trial.values, self.fixed, others).fit(method, bounded=self._bounded).components
        except DataError:
            return math.nan, math.nan
        if not (smaller.converged and found.converged):
            return math.nan, math.nan
        chi_square = max(smaller.minus2_log_likelihood - found.minus2_log_likelihood, 0.0)
        return chi_square, chi_square_tail(chi_square, 1) / (2 if self._bounded else 1)

    def tests(self, fit: MixedFit) -> ResultTable:
        trial, count = self.trial, self.trial.checks.size
        contrasts = {
            VERSUS: np.append(np.full(count, 1 / count), -1),
            CHECKS: np.eye(count + 1)[1:count] - np.eye(count + 1)[0],
        }
        hypotheses = {name: Functions.of(trial.group, rows) for name, rows in contrasts.items() if len(rows)}
        tests = [fit.test(trial.group)]
        tests += [
            fit.test_functions(functions, name)
            for name, functions in hypotheses.items()
            if self.model.fixed.projection.estimable(functions).all()
        ]
        tests += map(fit.test, trial.trends)
        rows = [(test.name, test.df, test.error_df, test.f, test.p) for test in tests]
        title = "Tests of the fixed effects in the mixed model, with Satterthwaite's d.f."
        return ResultTable("tests", title, ("source", "df", "error_df", "f", "p"), rows)

    def predictions(self, fit: MixedFit) -> ResultTable:
        rows: list[tuple[Cell, ...]] = []
        for term in self.trial.random:
            found, plots = fit.blups(term, df=np.nan), term.totals(term.values).astype(int).tolist()
            each = zip(term.labels, plots, found.value.tolist(), found.se.tolist(), strict=True)
            rows += [(term.name, *row) for row in each if row[1]]
        title = f"Predicted effects, with prediction errors ({fit.components.method.upper()})"
        return ResultTable("blups", title, ("source", "label", "n", "blup", "se"), rows)
