"""The data for the plots of the exhibits' pages."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from analysis.tables.roles import Roles
from programs.framework.plots import default_analyses, table_from
from programs.miller.deck import Deck

if TYPE_CHECKING:
    from analysis.designs.results import Analysis
    from analysis.tables.table import Table


def table_analyses(table: Table) -> Iterator[Analysis]:
    """Analyse a table with Yates's weights, so that the plotted means are the ones that the programs print."""
    return default_analyses("blocks", table, method="anova")


def analyses(deck: Deck) -> Iterator[Analysis]:
    for ordinal, problem in enumerate(deck.problems, 1):
        name = f"problem {ordinal}" if len(deck.problems) > 1 else "value"
        grouping = problem.layout.grouping
        columns = {
            name: [str(plot.value) for plot in problem.plots],
            "treatment": [str(plot.treatment) for plot in problem.plots],
            "block": [str(plot.block) for plot in problem.plots],
        }
        if grouping:
            columns[grouping] = [str(plot.group) for plot in problem.plots]
        roles = Roles((name,), treatment="treatment", block="block", replicate=grouping)
        yield from table_analyses(table_from(columns, roles))
