"""Tables A5 to A7: what SAS PROC MIXED printed, with the layout and the new entries random."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from analysis.designs.augmented.trial import Trial
from analysis.distributions import chi_square_tail, t_tails
from analysis.linear import INTERCEPT, Estimates
from analysis.mixed import Components, MixedFit, MixedModel
from programs.federer.grids import Entry, Grid, listing
from programs.federer.labels import level_names
from programs.framework.analytic import Computed

SAS_CRITERION = 1e-8  # at which PROC MIXED stops, a little short of the maximum
STALE = "a copy of table A5's converged figure; the modern value is that of iteration 1"


class ProcMixed:
    def __init__(self, trial: Trial) -> None:
        self.trial = trial
        self.model = MixedModel(trial.values + trial.origin, [trial.group, *trial.trends], trial.random)
        self.bounded = self.model.fit(tolerance=SAS_CRITERION)

    def converged(self) -> Iterator[Grid]:
        """Give table A5, the fit that converged."""
        return self._whole(self.bounded)

    def unbounded(self) -> Iterator[Grid]:
        """Give table A7, the fit without bounds."""
        fit = self.model.fit(bounded=False, tolerance=SAS_CRITERION)
        yield from self._whole(fit)
        chi_square, df = fit.components.null_chi_square, len(self.trial.random)
        test = {"chi-square": chi_square, "df": df, "p": chi_square_tail(chi_square, df)}
        yield Grid("Against no random effects", {"null model LRT": test})

    def one_iteration(self) -> Iterator[Grid]:
        """Give table A6, the fit after one iteration. Its predictions are not those of its own variances."""
        found = self.bounded.components
        steps = found.history[:2]
        yield self._dimensions()
        rows = _history(found)
        yield Grid(
            "Iterations",
            {
                row: dict(zip(found.names, step.variances.tolist(), strict=True)) | rows[row]
                for row, step in zip(rows, steps, strict=False)
            },
            8,
        )
        *variances, residual = steps[-1].variances.tolist()
        ratios = {name: variance / residual for name, variance in zip(found.names, variances, strict=False)}
        yield Grid("Ratios to the residual", {f"iteration {len(steps) - 1} ratio": ratios}, 8)
        printed, proper = (self._blups(fit) for fit in (self.bounded, self.model.at(steps[-1].variances)))
        stale = {
            row: {column: _stale(cells[column], proper[row][column]) for column in ("estimate", "SE")}
            for row, cells in printed.items()
        }
        yield Grid("Predictions, copied from A5", stale, 8)

    def _whole(self, fit: MixedFit) -> Iterator[Grid]:
        trial, found = self.trial, fit.components
        yield self._dimensions()
        yield Grid("Iterations", _history(found))
        z = found.variances / found.se
        columns = (found.variances / found.scale, found.variances, found.se, z, t_tails(z, np.inf))
        names = [f"variance {name}" for name in found.names]
        yield Grid(
            "REML variances", _rows(names, ("ratio", "estimate", "SE", "z", "p"), np.array(columns).T.tolist()), 8
        )
        # SAS then printed its criteria on the scale of the log likelihood, where larger is better.
        statistics = {
            "variance estimate": found.scale,
            "standard deviation": math.sqrt(found.scale),
            "REML log likelihood": -found.minus2_log_likelihood / 2,
            "AIC": -found.aic / 2,
            "BIC": -found.bic / 2,
            "-2 REML log likelihood": found.minus2_log_likelihood,
        }
        yield listing("Fit", statistics.items())
        effects = _estimates("fixed", [INTERCEPT], fit.solution(INTERCEPT, "containment"))
        for term in (trial.group, *trial.trends):
            effects |= _estimates("fixed", level_names(trial, term), fit.solution(term, "containment"))
        yield Grid("With last levels at zero", {row: cells for row, cells in effects.items() if cells["SE"]}, 8)
        test = fit.test(trial.group, "containment")
        cells = {"numerator df": test.df, "denominator df": test.error_df, "F": test.f, "p": test.p}
        yield Grid("Test of the groups", {"Type III trtn": cells})
        means = fit.means(trial.group, "containment")
        yield Grid("Least-squares means", _estimates("LS mean", level_names(trial, trial.group), means), 8)
        yield Grid("Predictions", self._blups(fit), 8)

    def _dimensions(self) -> Grid:
        sizes = {
            "covariance parameters": len(self.model.random) + 1,
            "columns in X": sum(term.size for term in self.model.fixed.terms),
            "columns in Z": sum(term.size for term in self.model.random),
            "observations": self.model.fixed.count,
        }
        return listing("Dimensions", sizes.items())

    def _blups(self, fit: MixedFit) -> dict[str, dict[str, float]]:
        rows: dict[str, dict[str, float]] = {}
        for term in self.trial.random:
            rows |= _estimates("BLUP", level_names(self.trial, term), fit.blups(term, "containment"))
        return rows


def _history(found: Components) -> dict[str, dict[str, float]]:
    return {
        f"iteration {number}": {"objective": step.objective} | ({"criterion": step.criterion} if number else {})
        for number, step in enumerate(found.history)
    }


def _estimates(stem: str, labels: Sequence[str], found: Estimates) -> dict[str, dict[str, float]]:
    figures = np.column_stack([found.value, found.se, found.df, found.t, found.p]).tolist()
    return _rows([f"{stem} {label}" for label in labels], ("estimate", "SE", "df", "t", "p"), figures)


def _rows(rows: Sequence[str], columns: Sequence[str], figures: list[list[float]]) -> dict[str, dict[str, float]]:
    return {row: dict(zip(columns, cells, strict=True)) for row, cells in zip(rows, figures, strict=True)}


def _stale(printed: float, proper: float) -> Entry:
    return printed if printed == proper else Computed(printed, proper, STALE)
