"""The example as the report works it by hand and in GAUSS: tables 1, 2 and A1, and section 3."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from analysis.arrays import Floats
from analysis.designs.augmented.trial import GROUP, KIND, NEW, Trial
from analysis.linear import Anova, Line, LinearModel, Term
from analysis.mixed import MixedModel
from programs.federer.gauss import Gauss, Variances
from programs.federer.grids import Entry, Grid, listing, named
from programs.federer.labels import level_names
from programs.framework.analytic import Computed

CARRIED = 4  # the decimals of the report's hand calculation, whose rounded results were typed into the program
UNSOUND_SS = "unsound: it changes when a constant is added to every new entry"
UNSOUND_REMAINDER = "unsound: a remainder of parts that are not orthogonal"
UNSOUND_VARIANCE = "unsound: from the unsound sum of squares, and with a coefficient of 1 in its expectation"
APPROXIMATE = "unsound: an approximate recovery; the modern value is from the BLUP less the mean of the checks"


def totals(trial: Trial) -> list[tuple[str, Entry]]:
    values = trial.values + trial.origin
    terms = (*trial.layout, trial.entry)
    found = [pair for term in terms for pair in named("total", level_names(trial, term), term.totals(values))]
    return [*found, ("total: grand", values.sum())]


class Worked:
    def __init__(self, trial: Trial) -> None:
        self.trial, self.gauss = trial, Gauss(trial)
        self.replicate, self.block = replicate, block = trial.blocks
        self.values = trial.values + trial.origin
        self.on_checks = np.where(trial.is_check[trial.entry.codes], self.values, np.nan)
        self.parts = [trial.kind, trial.group, trial.entry.named(NEW)]
        self.after_replicates = _sequential(self.values, replicate, *self.parts, block)
        self.after_blocks = _sequential(self.values, replicate, block, *self.parts)
        self.entries_first = _sequential(self.values, *self.parts, replicate, block)
        self.check_line = _sequential(self.on_checks, replicate, block, trial.group)[GROUP]
        self.new_ss = self.gauss.new().ss
        self.variances = self._variances()
        self.recoverable = min(self.variances) > 0
        names = np.array(level_names(trial, trial.entry))
        self.check_names, self.new_names = names[trial.checks].tolist(), names[trial.newcomers].tolist()

    def _variances(self) -> Variances:
        table = self.gauss.model.type3()
        replicate, block, error = self.replicate.name, self.block.name, self.gauss.model.residual.ms
        within = (table[block].ms - error) / table.ems(block, block)
        between = (table[replicate].ms - table.ems(replicate, block) * within - error) / table.ems(replicate, replicate)
        new = self.new_ss / (self.trial.newcomers.size - 1) - error
        return Variances(*(round(variance, CARRIED) for variance in (between, within, new, error)))

    def table_2(self) -> Iterator[Grid]:
        replicate, block = self.replicate.name, self.block.name
        table, error = self.after_replicates, self.gauss.model.residual
        yield Grid(
            "All plots",
            _uncorrected("", self.values)
            | {
                "replicate ignoring treatment": _sum(table[replicate]),
                "treatment eliminating replicate ignoring block": _sum(*_entries(table)),
                "check": _sum(table[GROUP]),
                "among new": _sum(table[NEW]),
                "check vs new": _sum(table[KIND]),
                "replicate x treatment": _sum(table[block], error),
                "block eliminating treatment": _square(table[block]),
                "intrablock error": _square(error),
            },
        )
        table = self.entries_first
        yield Grid(
            "Treatments first",
            {
                "replicate eliminating treatment": _square(table[replicate]),
                "treatment ignoring replicate and block": _sum(*_entries(table)),
                "check ignoring block": _sum(table[GROUP]),
                "new ignoring replicate and block": _sum(table[NEW]),
                "check vs new ignoring replicate and block": _sum(table[KIND]),
            },
        )
        table = _sequential(self.on_checks, self.replicate, self.trial.group, self.block)
        yield Grid(
            "The checks alone",
            _uncorrected("checks only, ", self.on_checks)
            | {
                "checks only, replicate": _sum(table[replicate]),
                "checks only, check ignoring block": _sum(table[GROUP]),
                "checks only, check x replicate": _sum(table[block], table.lines[-1]),
                "checks only, block eliminating check": _square(table[block]),
                "checks only, intrablock error": _square(table.lines[-1]),
            },
        )
        yield self._eliminating_blocks()

    def _eliminating_blocks(self) -> Grid:
        new, versus = self.after_blocks[NEW], self.after_blocks[KIND]
        whole = sum(line.ss for line in _entries(self.after_blocks))
        remainder = round(whole, CARRIED) - round(self.check_line.ss, CARRIED) - round(self.new_ss, CARRIED)
        rows: dict[str, dict[str, Entry]] = {
            "check eliminating block": _square(self.check_line),
            "new eliminating replicate and block": {
                "df": new.df,
                "SS": Computed(self.new_ss, new.ss, UNSOUND_SS),
                "MS": Computed(self.new_ss / new.df, new.ms, UNSOUND_SS),
            },
            "check vs new eliminating block and replicate": {
                "df": versus.df,
                "SS": Computed(remainder, versus.ss, UNSOUND_REMAINDER),
            },
        }
        return Grid("Blocks eliminated", rows)

    def section_3(self) -> Iterator[Grid]:
        trial, variances = self.trial, self.variances
        ignoring, eliminating = (
            sum(line.ss for line in _entries(table)) for table in (self.entries_first, self.after_replicates)
        )
        sound = MixedModel(trial.values, [trial.group], trial.random).fit("anova", bounded=False, adjusted=True)
        figures: dict[str, Entry] = {
            "treatment SS ignoring replicate and block": ignoring,
            "treatment SS eliminating replicate": eliminating,
            "correction for disproportionality": ignoring - eliminating,
            "ANOVA variance: replicate": variances.replicate,
            "ANOVA variance: block": variances.block,
            "ANOVA variance: new": Computed(variances.new, sound.components[NEW], UNSOUND_VARIANCE),
        }
        if self.recoverable:
            effects, _, inverse = self.gauss.checks(variances)
            means = effects + self.gauss.mean + trial.origin
            figures |= named("check mean with interblock recovery", self.check_names, means)
            figures |= named("check effect with interblock recovery", self.check_names, effects)
            own, shared = _pattern(variances.error * inverse)
            figures["variance of a difference of recovered check means"] = 2 * (own - shared)
        yield listing("Figure", figures.items())

    def table_a1(self) -> Iterator[Grid]:
        trial, gauss = self.trial, self.gauss
        blocks, checks, new = gauss.blocks(), gauss.checks(), gauss.new()
        block_names, entry_names = level_names(trial, self.block), level_names(trial, trial.entry)
        yield listing("Totals", totals(trial))
        solutions = [
            ("solution: mean", gauss.mean + trial.origin),
            *named("solution", level_names(trial, self.replicate), gauss.replicate_effects),
            *named("solution", block_names, blocks.effects),
            *named("solution", entry_names, gauss.model.means(trial.entry).value - gauss.mean),
        ]
        yield listing("With the checks summing to zero", solutions)
        means = LinearModel(trial.values, [self.replicate, trial.entry]).means(trial.entry).value
        figures: list[tuple[str, Entry]] = [
            ("replicate SS ignoring others", self.after_replicates[self.replicate.name].ss),
            ("total SS", float(self.values @ self.values)),
            *named("effect eliminating replicate (ter)", entry_names, means - means[trial.checks].mean()),
            ("treatment SS eliminating replicate", sum(line.ss for line in _entries(self.after_replicates))),
            *named("block effect (bcn)", block_names, blocks.effects),
            ("block SS (bss)", blocks.ss),
            *named("check effect (cbn)", self.check_names, checks.effects),
            ("check SS (css)", checks.ss),
            *named("new effect (nbc)", self.new_names, new.effects),
            ("new SS (nss)", Computed(new.ss, self.after_blocks[NEW].ss, UNSOUND_SS)),
        ]
        yield listing("Intrablock effects", figures, 7)
        if self.recoverable:
            yield listing("Recovery of information", self._recovered(), 7)

    def _recovered(self) -> Iterator[tuple[str, Entry]]:
        gauss, variances = self.gauss, self.variances
        checks = gauss.checks(variances)
        yield from named("recovered check effect (cbna)", self.check_names, checks.effects)
        yield from named("cbna covariance", ("diagonal", "off-diagonal"), _pattern(variances.error * checks.inverse))
        new, sound = gauss.recovered_new(variances), gauss.predicted_new(variances)
        effects = [Computed(*pair, APPROXIMATE) for pair in zip(new.effects, sound.value, strict=True)]
        yield from named("recovered new effect (nrbc)", self.new_names, effects)
        homes = self.trial.entry.cross(self.replicate)[self.trial.newcomers]
        same, own = homes @ homes.T > 0, np.eye(len(homes), dtype=bool)
        for label, places in (("diagonal", own), ("same replicate", same & ~own), ("other replicate", ~same)):
            if places.any():
                approximate, proper = variances.error * new.inverse[places].mean(), sound.covariance[places].mean()
                yield f"nrbc covariance: {label}", Computed(approximate, proper, APPROXIMATE)


def _sequential(values: Floats, *terms: Term) -> Anova:
    return LinearModel(values, terms).type1()


def _entries(table: Anova) -> list[Line]:
    return [table[KIND], table[GROUP], table[NEW]]


def _sum(*lines: Line) -> dict[str, Entry]:
    return {"df": sum(line.df for line in lines), "SS": sum(line.ss for line in lines)}


def _square(line: Line) -> dict[str, Entry]:
    return _sum(line) | {"MS": line.ms}


def _uncorrected(prefix: str, values: Floats) -> dict[str, dict[str, Entry]]:
    present = values[~np.isnan(values)]
    return {
        f"{prefix}total": {"df": present.size, "SS": float(present @ present)},
        f"{prefix}correction for mean": {"df": 1, "SS": float(present.sum() ** 2 / present.size)},
    }


def _pattern(covariance: Floats) -> tuple[float, float]:
    """The mean of the entries on the diagonal, and of those off it. A balanced design has one value of each."""
    own = np.eye(len(covariance), dtype=bool)
    return float(covariance[own].mean()), float(covariance[~own].mean())
