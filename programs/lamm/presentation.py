"""What the exhibit's page and its audit need: the data for plots, and the place of each routine on the drum."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from analysis.tables.roles import Roles
from programs.framework.exhibit import Listing, Region
from programs.framework.plots import default_analyses, table_from
from programs.lamm.data import DataTape
from programs.lamm.listing import LENGTH, ORIGIN
from simulators.lgp30.assembler import FIRST_FREE, Program

if TYPE_CHECKING:
    from analysis.designs.results import Analysis
    from analysis.tables.table import Table


def analyses(data: DataTape, logarithms: bool) -> Iterator[Analysis]:
    """Each factor is named after the line of Lamm's table that tests it; his level 0 is the residual."""
    name = "1000 log y" if logarithms else "y"
    values = np.array(data.observations, dtype=float)
    factors = {}
    member = np.arange(len(values))
    for level, sizes in enumerate(data.counts[:-1], 1):
        member = np.repeat(np.arange(len(sizes)), sizes)[member]
        factors[f"level {level}"] = member + 1
    if factors and len(values) > 1:
        columns = {**factors, name: 1000 * np.log10(values) if logarithms else values}
        yield from default_analyses("nested", table_from(columns, Roles((name,), levels=tuple(reversed(factors)))))


def table_analyses(table: Table, logarithms: bool) -> Iterator[Analysis]:
    if logarithms:
        logged = (
            replace(each, name=f"log {each.name}", centred=np.log10(each.centred + each.origin), origin=0.0)
            for each in table.responses.values()
        )
        table = replace(table, responses={each.name: each for each in logged})
    return default_analyses("nested", table)


def regions(program: str, listing: Listing) -> list[Region]:
    """Lamm's sheets, then the library, and the input routine, which is no part of the listing."""
    library = [
        Region(name, sorted(Program(source, FIRST_FREE).words)) for name, source in listing.items() if name != program
    ]
    sheets = Region(program, range(ORIGIN, ORIGIN + LENGTH), ("Lo+", ORIGIN))
    return [sheets, *library, Region("input routine", range(FIRST_FREE))]
