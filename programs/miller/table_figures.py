"""The figures of Miller's programs, worked out from a user's table and not from the deck that was punched from it."""

from __future__ import annotations

from functools import cached_property

from analysis.blocks import BlockDesign
from analysis.linear import factor
from analysis.tables.table import Table
from programs.framework.checks import Check
from programs.framework.punching import TableFigure
from programs.framework.table_figures import Label, centred_values
from programs.miller import figures, modern
from programs.miller.layouts import Layout


class BlockFigures:
    """The analysis of one response, under the names that the checks have in the table's labels."""

    def __init__(self, layout: Layout, table: Table, response: str, rounded_to: int | None) -> None:
        self._layout, self._table = layout, table
        self._response, self._rounded_to = table.responses[response], rounded_to

    def figure(self, check: Check) -> TableFigure | None:
        return self._figures.get((check.source, check.quantity.removeprefix(figures.PUNCHED)))

    @cached_property
    def _figures(self) -> dict[Label, TableFigure]:
        roles, factors = self._table.roles, self._table.factors
        treatments = factors[roles.treatment]
        blocks = zip(*(factors[name].codes.tolist() for name in (roles.replicate, roles.block) if name), strict=True)
        values, origin = centred_values(self._response, self._rounded_to)
        design = BlockDesign(
            values,
            factor("treatment", treatments.codes),
            factor("block", [str(block) for block in blocks]),
            factor("group", factors[roles.replicate].codes) if self._layout.grouping else None,
        )
        names = {
            figures.means_of(code)[0].source: f"{treatments.name} {label}"
            for code, label in enumerate(treatments.labels)
        }
        # The deck's analysis rounds as much as this one.
        return {
            (names.get(key.source, key.source), key.quantity): TableFigure(found.value, 2 * found.rounding)
            for key, found in modern.figures_of(self._layout, design, origin).items()
        }
