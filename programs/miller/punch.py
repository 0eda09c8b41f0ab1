"""Punch a deck from a table, with a problem for each response, if its design is one that the program is for."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from pathlib import PurePath

import numpy as np

from analysis.errors import DataError
from analysis.prose import without_accents
from analysis.tables.table import Cell, Factor, Response, Table
from programs.framework.checks import Check
from programs.framework.coding import Coding, plain, rescaled, rounded
from programs.framework.nesting import Integers
from programs.framework.punching import PunchedInput
from programs.miller.deck import HEADER
from programs.miller.figures import VARIATION
from programs.miller.layouts import LARGEST_VALUE, SMALLEST_VALUE, Control, Layout, punch_problem
from programs.miller.table_figures import BlockFigures
from simulators.media.source import Source
from simulators.options import Settings

LABEL_COLUMNS = 3
MAX_DECIMALS = 25  # no value with so few is below SMALLEST_VALUE
HELD_DIGITS = 15  # fourteen hexadecimal digits, of which the first may be a 1
# The programs square the values as they stand, so each leading digit that all of them share costs two of those held.
SHARED_DIGITS = 3


def punch(layout: Layout, table: Table, settings: Settings) -> PunchedInput:
    if settings["tape"]:
        raise DataError("--tape holds the plots of a deck, and cannot be given with a table")
    field = _Field.of(layout, table)
    control = field.control()
    treatments = field.treatments.codes
    order = np.lexsort((treatments, field.groups)) if layout.lattice else np.argsort(field.blocks, kind="stable")
    labels = ((field.blocks if layout.lattice else treatments)[order] + 1).tolist()
    codings = [_coded(field, response, settings) for response in table.responses.values()]
    cards = []
    for coding in codings:
        decimals = max(coding.power, 0)
        values = (value * 10 ** (decimals - coding.power) for value in coding.values[order].tolist())
        titled = control._replace(title=_punchable(coding.response))
        cards += punch_problem(layout, titled, zip(labels, values, strict=True), decimals)
    notes = [*field.notes(control), *(note for coding in codings for note in _notes(coding))]
    key = [coding.key() | {"power": 0, "treatments": list(field.treatments.labels)} for coding in codings]
    medium = Source.of_text(f"{PurePath(table.name).stem}-deck.txt", "".join(f"{card}\n" for card in cards))
    relabel = partial(_relabel, field.treatments, codings)
    figures = {each.response: BlockFigures(layout, table, each.response, each.rounded_to) for each in codings}
    cell_at = partial(_cell_at, table, order, table.roles.block if layout.lattice else table.roles.treatment)
    return PunchedInput(medium, relabel, notes, key, lambda check: figures[check.variable].figure(check), cell_at)


def _cell_at(table: Table, order: Integers, label: str, line: int, column: int) -> Cell | None:
    """Each response is a problem: its three heading cards, and then a card for each row, with a label and a value."""
    problem, card = divmod(line - 1, len(HEADER) + len(table))
    if card < len(HEADER):
        return None
    return table.cell(order[card - len(HEADER)], label if column <= LABEL_COLUMNS else list(table.responses)[problem])


@dataclass(frozen=True, slots=True)
class _Field:
    """A table's plots in their groups and blocks.

    The programs assume a balanced design and never look, so it is looked at here.
    """

    layout: Layout
    table: Table
    treatments: Factor
    groups: Integers  # for each row; all zero if the program has none
    blocks: Integers  # for each row, counted through all the replicates

    @classmethod
    def of(cls, layout: Layout, table: Table) -> _Field:
        roles, block = table.roles, table.factors[table.roles.block]
        none = np.zeros(len(table), np.intp)
        replicates = table.factors[roles.replicate].codes if roles.replicate else none
        _, blocks = np.unique(replicates * len(block.labels) + block.codes, return_inverse=True)
        return cls(layout, table, table.factors[roles.treatment], replicates if layout.grouping else none, blocks)

    def control(self) -> Control:
        layout, count = self.layout, len(self.treatments.labels)
        if count > layout.max_treatments:
            raise self.refusal(f"its limit is {layout.max_treatments} treatments, and there are {count:,}")
        plots = np.sort(self.blocks * count + self.treatments.codes)
        if (twice := plots[1:][np.diff(plots) == 0]).size:
            block, treatment = divmod(int(twice[0]), count)
            hint = "; if the blocks are numbered afresh in each replicate, name it with --replicate"
            cause = f"{self._block(block)} has {self._treatment(treatment)} more than once"
            raise self.refusal(cause if self.table.roles.replicate else cause + hint)
        size = self._same(np.bincount(self.blocks), self._block, "plots", "its blocks must be of one size")
        replicates = self._same(
            np.bincount(self.treatments.codes), self._treatment, "plots", "its treatments must be equally replicated"
        )
        groups = int(self.groups.max()) + 1
        self._check_groups(groups)
        self._check_pairs()
        control = Control(count, size, replicates, len(self.table) // size // groups, groups)
        if layout.lattice and (count, replicates) != (size * size, size + 1):
            raise self.refusal(
                f"a balanced lattice with blocks of {size} has {size * size} treatments in {size + 1} replicates, "
                f"not {count} in {replicates}; type1 is for other balanced designs in replicates"
            )
        if why_invalid := layout.why_invalid(control):
            raise self.refusal(why_invalid[1])
        return control

    def refusal(self, cause: str) -> DataError:
        return DataError(
            f"{self.table.name}: {self.layout.title} cannot take this design: {cause}. "
            "`anovarium analyze blocks` takes any block design"
        )

    def notes(self, control: Control) -> list[str]:
        roles, labels = self.table.roles, self.treatments.labels
        held = f", in {control.groups} {self.layout.grouping}s ({roles.replicate})" if self.layout.grouping else ""
        return [
            f"The design is balanced: {control.treatments} treatments ({roles.treatment}) with {control.replicates} "
            f"plots each, in {control.groups * control.blocks} blocks ({roles.block}) of {control.block_size}{held}.",
            f"The page numbers the treatments in the order of their labels, from {labels[0]} to {labels[-1]}.",
        ]

    def _same(self, counts: Integers, name: Callable[[int], str], noun: str, rule: str) -> int:
        most, least = int(counts.argmax()), int(counts.argmin())
        if counts[most] != counts[least]:
            extremes = " and ".join(f"{counts[at]} for {name(at)}" for at in (most, least))
            raise self.refusal(f"{rule}, but the number of {noun} is {extremes}")
        return int(counts[most])

    def _check_groups(self, groups: int) -> None:
        if not self.layout.grouping:
            return
        count, replicate = len(self.treatments.labels), self.table.factors[self.table.roles.replicate]
        plots = np.bincount(self.groups * count + self.treatments.codes, minlength=groups * count)

        def name(at: int) -> str:
            return f"{self._treatment(at % count)} in {replicate.name} {replicate.labels[at // count]}"

        often = "once" if self.layout.grouping == "replicate" else "equally often"
        rule = f"each {self.layout.grouping} must hold every treatment {often}"
        if self._same(plots, name, "plots", f"{rule} (type3 needs no such grouping)") > 1 and often == "once":
            raise self.refusal(f"{rule}, and these hold each {plots[0]} times; type2 is for such groups")

    def _check_pairs(self) -> None:
        count = len(self.treatments.labels)
        members = self.treatments.codes[np.argsort(self.blocks, kind="stable")].reshape(self.blocks.max() + 1, -1)
        meetings = sum(
            np.bincount((column[:, None] * count + members).ravel(), minlength=count**2) for column in members.T
        )
        firsts, seconds = np.triu_indices(count, 1)

        def name(at: int) -> str:
            return f"{self._treatment(firsts[at])} with {self.treatments.labels[seconds[at]]}"

        if count > 1:
            rule = "every pair of treatments must meet equally often"
            self._same(np.asarray(meetings)[firsts * count + seconds], name, "blocks", rule)

    def _treatment(self, code: int) -> str:
        return f"{self.treatments.name} {self.treatments.labels[code]}"

    def _block(self, block: int) -> str:
        row, roles = int((self.blocks == block).argmax()), self.table.roles
        factors = (self.table.factors[name] for name in (roles.replicate, roles.block) if name)
        return ", ".join(f"{factor.name} {factor.labels[factor.codes[row]]}" for factor in factors)


def _coded(field: _Field, response: Response, settings: Settings) -> Coding:
    """Code a response as whole numbers. The format card places the decimal point, so the values keep their units."""
    table, place = field.table, f"{field.table.name}, column {response.name!r}"
    if not response.present.all():
        raise DataError(
            f"{table.where(int(response.present.argmin()))}, column {response.name!r}: the value is missing, and "
            f"{field.layout.title} allows no missing plot. `anovarium analyze blocks` does"
        )
    coding = rounded(response, settings["round"])
    if coding.power > MAX_DECIMALS and settings["round_to_fit"]:
        coding = rounded(response, MAX_DECIMALS)
    if coding.power > MAX_DECIMALS:
        raise DataError(
            f"{place}: the values have {coding.power} decimals, and the limit is {MAX_DECIMALS}, since the square of "
            f"less than {SMALLEST_VALUE:g} is unsafe on the 360. Rescale them, or give --round {MAX_DECIMALS}"
        )
    low, high = int(coding.values.min()), int(coding.values.max())
    unit = 10 ** len(str(high - low))
    if min(abs(low), abs(high)) >= unit * 10**SHARED_DIGITS:
        origin = low // unit * unit
        coding = replace(coding, values=coding.values - origin, origin=Decimal(f"{origin}e{-coding.power}"))
    if (largest := Decimal(f"{np.abs(coding.values).max()}e{-coding.power}")) > LARGEST_VALUE:
        raise DataError(
            f"{place}: a value of {largest:.3g} is past the limit of {LARGEST_VALUE:g}, above which its square is "
            "unsafe on the 360; rescale the column"
        )
    return coding


def _notes(coding: Coding) -> list[str]:
    notes = coding.rounding_notes()
    if coding.origin:
        notes.append(
            f"The cards hold {coding.response} less {plain(coding.origin)}, since the program's sums of squares would "
            "lose digits to what all the values share. The cross-check adds it back to the means."
        )
    if max(len(str(abs(value)).rstrip("0")) for value in coding.values.tolist()) > HELD_DIGITS:
        notes.append(
            f"Every digit of {coding.response} is on the cards, but the 360 holds only {HELD_DIGITS} or "
            f"{HELD_DIGITS + 1} of them. The bounds allow for this."
        )
    return notes


def _punchable(text: str) -> str:
    """Spell a text as nearly as the keypunch can."""
    bare = without_accents(text)
    return " ".join(re.sub("[^-A-Z0-9/.,+=*()]", " ", bare.upper()).split())


def _relabel(treatments: Factor, codings: Sequence[Coding], check: Check) -> Check | None:
    coding = codings[check.problem - 1]
    if coding.origin and (check.source, check.quantity) == VARIATION:
        return None  # it is relative to the mean of what is on the cards
    if coding.origin and check.quantity.endswith("mean"):
        printed = check.printed if check.machine is None else re.sub("D ?", "E", check.printed)
        check = rescaled(check._replace(printed=printed), 0, coding.origin)
    if found := re.fullmatch("treatment ([0-9]+)", check.source):
        check = check._replace(source=f"{treatments.name} {treatments.labels[int(found[1]) - 1]}")
    return check._replace(variable=coding.response)
