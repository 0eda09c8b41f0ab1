"""The analysis with every effect fixed, in which entries are compared only within blocks, rows and columns."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from analysis.arrays import Floats, Integers
from analysis.designs.augmented.trial import Trial
from analysis.designs.results import AnovaLine, Cell, ResultTable
from analysis.distributions import t_critical
from analysis.linear import Functions, Line, LinearModel, Term, f_test, factor

VERSUS, CHECKS, NEWCOMERS = "checks vs new", "among checks", "among new"


class Intrablock:
    def __init__(self, trial: Trial, layout: Sequence[Term]) -> None:
        self.trial, self.layout = trial, list(layout)
        self.model = LinearModel(trial.values, [*layout, trial.entry])
        self._parts = [trial.kind.named(VERSUS), trial.group.named(CHECKS), trial.entry.named(NEWCOMERS)]
        self._sequential = LinearModel(trial.values, [*layout, *self._parts]).type1().lines[:-1]
        self.entry_df = sum(line.df for line in self._sequential[-3:])
        self.connected = self.entry_df == trial.entry.size - 1

    @cached_property
    def adjusted(self) -> dict[str, Line]:
        """Each term, and each part of the entries, with all else eliminated. These do not add up."""
        trial = self.trial
        lines = {line.name: line for line in self.model.type3().lines[:-1]}
        weights = np.where(trial.is_check, 1 / trial.checks.size, -1 / trial.newcomers.size)
        contrast = Functions.of(trial.entry, weights)
        estimable = self.model.estimate(contrast).estimable.all()
        alike = factor("checks alike", np.where(trial.is_check[trial.entry.codes], -1, trial.entry.codes))
        parts = (
            self.model.sum_of_squares(contrast, VERSUS) if estimable else Line(VERSUS, 0, 0.0),
            LinearModel(trial.values, [*self.layout, alike, trial.group.named(CHECKS)]).type1()[CHECKS],
            self._sequential[-1],
        )
        return lines | {line.name: line for line in parts}

    def layout_first(self) -> list[AnovaLine]:
        *layout, versus, checks, newcomers = self._sequential
        return self._table([*layout, *self._entries(versus, checks, newcomers)])

    def entries_first(self) -> list[AnovaLine]:
        lines = LinearModel(self.trial.values, [*self._parts, *self.layout]).type1().lines
        return self._table([*self._entries(*lines[:3]), *lines[3:-1]])

    def eliminating(self) -> list[AnovaLine]:
        return self._table(list(self.adjusted.values()))[:-1]

    def checks_only(self) -> list[AnovaLine]:
        trial = self.trial
        values = np.where(trial.is_check[trial.entry.codes], trial.values, np.nan)
        model = LinearModel(values, [*self.layout, trial.group.named(trial.entry.name)])
        *lines, checks, residual = model.type1().lines
        return [*map(_untested, lines), _tested(checks, residual), *_closing(model)]

    def differences(self, alpha: float) -> ResultTable:
        """The root mean square of the standard error over all the pairs of each kind."""
        residual = self.model.residual
        rows: list[tuple[Cell, ...]] = []
        if self.connected and residual.df:
            t = float(t_critical(residual.df, alpha))
            for name, pairs, total in self._pairs():
                if pairs:
                    se = math.sqrt(residual.ms * max(total, 0) / pairs)
                    rows.append((name, pairs, se, residual.df, t * se))
        title = f"Standard errors of differences of intrablock means, and LSDs at {100 * alpha:g}%"
        return ResultTable("standard_errors", title, ("comparison", "pairs", "se", "df", "lsd"), rows)

    def _pairs(self) -> Iterator[tuple[str, int, float]]:
        """Each kind of pair, how many there are, and the sum of the variances of their differences."""
        trial = self.trial
        checks, new, every = (
            self._within(np.where(among, 0, -1)) for among in (trial.is_check, ~trial.is_check, trial.plots > 0)
        )
        yield "two checks", *checks
        if trial.blocks and (trial.plots[trial.newcomers] == 1).all():
            block = trial.blocks[-1]
            homes = np.zeros(trial.entry.size, dtype=np.intp)
            homes[trial.entry.codes] = block.codes
            together = self._within(np.where(trial.is_check, -1, homes))
            yield "two new entries in one block", *together
            yield "two new entries in different blocks", new[0] - together[0], new[1] - together[1]
        else:
            yield "two new entries", *new
        yield "a new entry and a check", every[0] - checks[0] - new[0], every[1] - checks[1] - new[1]

    def _within(self, sets: Integers) -> tuple[int, float]:
        """The pairs of entries that share a set (-1 is none), and their summed variance in units of the residual's.

        Over a set of m that is m times the sum of their variances, less the variance of their sum: no pair is formed.
        """
        entry, inverse = self.trial.entry, self.model.projection.inverse
        members = sets == np.arange(sets.max() + 1)[:, None]
        sizes = members.sum(axis=1)
        total = sizes @ members @ self._own_variances - inverse.variances(Functions.of(entry, members)).sum()
        return int(sizes @ (sizes - 1)) // 2, float(total)

    @cached_property
    def _own_variances(self) -> Floats:
        return self.model.projection.inverse.variances(Functions.of(self.trial.entry))

    def _entries(self, *parts: Line) -> list[Line]:
        return [Line(self.trial.entry.name, sum(part.df for part in parts), sum(part.ss for part in parts)), *parts]

    def _table(self, lines: Sequence[Line]) -> list[AnovaLine]:
        """Make the lines of a table, with their tests.

        A line is tested only if it is what it would be with all else eliminated: else other effects are in it.
        """
        rows = []
        for line in lines:
            adjusted = self.adjusted[line.name]
            free = line.df == adjusted.df and math.isclose(line.ss, adjusted.ss, rel_tol=1e-9)
            rows.append(_tested(line, self.model.residual) if free else _untested(line))
        return rows + _closing(self.model)


def _untested(line: Line) -> AnovaLine:
    return AnovaLine(line.name, line.df, line.ss, line.ms)


def _tested(line: Line, residual: Line) -> AnovaLine:
    test = f_test(line, residual)
    if math.isnan(test.f):
        return _untested(line)
    return AnovaLine(line.name, line.df, line.ss, line.ms, test.f, test.p, residual.name, residual.df)


def _closing(model: LinearModel) -> list[AnovaLine]:
    return [_untested(model.residual), AnovaLine("total", model.total.df, model.total.ss)]
