"""The equations of the report's GAUSS program, as it sets them up, and the sound figures that belong beside them.

They are for incomplete blocks within replicates, each check once in every replicate and each new entry once. The
program makes its equations regular by subtracting a matrix of ones (J) from the checks' incidence.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from analysis.designs.augmented.trial import GROUP, Trial
from analysis.linear import Estimates, Functions, LinearModel
from analysis.mixed import MixedModel


class Solved(NamedTuple):
    """One set of effects, with the others eliminated."""

    effects: Floats
    ss: float  # the effects times the right side of their equations
    inverse: Floats  # of the left side: their covariance, in units of the error variance


class Variances(NamedTuple):
    """The variance of each random effect; `new` is that of the new entries."""

    replicate: float
    block: float
    new: float
    error: float


def fits_the_program(trial: Trial) -> bool:
    """Whether the trial has the layout that the equations assume, and leaves error to estimate."""
    if len(trial.blocks) != 2 or trial.lines or trial.newcomers.size < 2 or trial.checks.size < 2:
        return False
    if (trial.plots[trial.newcomers] != 1).any() or (trial.entry.cross(trial.blocks[0])[trial.checks] != 1).any():
        return False
    model = LinearModel(trial.values, [*trial.blocks, trial.entry])
    return model.rank == trial.blocks[1].size + trial.entry.size - 1 and model.residual.ss > 0


class Gauss:
    """The GAUSS program's equations. The mean is that of the checks, and is taken off before any total is made."""

    def __init__(self, trial: Trial) -> None:
        self.trial = trial
        self.replicate, self.block = replicate, block = trial.blocks
        entry, checks, new = trial.entry, trial.checks, trial.newcomers
        self.model = LinearModel(trial.values, [replicate, block, entry])
        self.mean = float(self.model.means(entry).value[checks].mean())
        self.replicate_effects = self.model.means(replicate).value
        self.replicate_effects -= self.replicate_effects.mean()
        deviations = trial.values - self.mean
        adjusted = deviations - replicate.expand(self.replicate_effects)
        self._yr, self._yc = replicate.totals(deviations), entry.totals(deviations)[checks]
        self._yb, self._yn = block.totals(adjusted), entry.totals(adjusted)[new]
        self._ynm = entry.totals(deviations)[new]
        self._c, self._nb = entry.cross(block)[checks], entry.cross(block)[new]
        self._rn = entry.cross(replicate)[new]

    def blocks(self) -> Solved:
        """Solve for the blocks: the program's bcn and bss."""
        return _solve(*self._equations(restrict_blocks=False), "blocks")

    def checks(self, variances: Variances | None = None) -> Solved:
        """Solve for the checks: cbn and css; or with variances cbna, which recovers interblock information."""
        ratio = variances.error / variances.block if variances else 0.0
        return _solve(*self._equations(restrict_blocks=True, block_ratio=ratio), "checks")

    def new(self) -> Solved:
        """Solve for the new entries: nbc, and nss, in which J wrongly leaves a multiple of the effects' squared sum."""
        return _solve(*self._equations(restrict_blocks=False), "new")

    def recovered_new(self, variances: Variances) -> Solved:
        """Solve for nrbc. Replicates meet neither blocks nor checks here, and the mean is taken as known."""
        replicate, block, new = (variances.error / variance for variance in variances[:3])
        left, right = self._equations(restrict_blocks=False, block_ratio=block)
        left["new", "new"] = (1 + new) * left["new", "new"]
        left["replicates", "replicates"] = np.diag(np.bincount(self.replicate.codes) + replicate)
        left["new", "replicates"], left["replicates", "new"] = self._rn, self._rn.T
        return _solve(left, right | {"new": self._ynm, "replicates": self._yr}, "new")

    def predicted_new(self, variances: Variances) -> Estimates:
        """What nrbc stands for: each new entry's best linear unbiased prediction, less the mean of the checks."""
        trial, count = self.trial, self.trial.checks.size
        model = MixedModel(trial.values, [trial.group], trial.random)
        lead = model.mean_functions(GROUP).combined(np.append(np.full(count, -1 / count), 1))
        return model.at(variances).estimate(Functions.of(trial.new)[trial.newcomers] + lead)

    def _equations(
        self, restrict_blocks: bool, block_ratio: float = 0.0
    ) -> tuple[dict[tuple[str, str], Floats], dict[str, Floats]]:
        """Build the equations. J goes in the checks' rows to make the blocks sum to zero, or the other way round."""
        left: dict[tuple[str, str], Floats] = {
            ("blocks", "blocks"): np.diag(np.bincount(self.block.codes) + block_ratio),
            ("blocks", "checks"): self._c.T - (not restrict_blocks),
            ("blocks", "new"): self._nb.T,
            ("checks", "blocks"): self._c - restrict_blocks,
            ("checks", "checks"): self.replicate.size * np.eye(len(self._c)),
            ("new", "blocks"): self._nb,
            ("new", "new"): np.eye(len(self._nb)),
        }
        return left, {"blocks": self._yb, "checks": self._yc, "new": self._yn}


def _solve(left: dict[tuple[str, str], Floats], right: dict[str, Floats], wanted: str) -> Solved:
    """Eliminate the other effects from a partitioned system, whose absent parts are zero."""
    names = [wanted, *(name for name in right if name != wanted)]
    matrix = np.block([[left.get((i, j), np.zeros((right[i].size, right[j].size))) for j in names] for i in names])
    totals, size = np.concatenate([right[name] for name in names]), right[wanted].size
    through = matrix[:size, size:] @ np.linalg.inv(matrix[size:, size:])
    reduced = totals[:size] - through @ totals[size:]
    inverse = np.linalg.inv(matrix[:size, :size] - through @ matrix[size:, :size])
    effects = inverse @ reduced
    return Solved(effects, float(effects @ reduced), inverse)
