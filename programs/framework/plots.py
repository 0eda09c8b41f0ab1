"""What exhibits share in giving their data to a page's plots."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from analysis.designs import find_design
from analysis.tables.roles import Roles
from programs.framework.table_options import load_table

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from analysis.designs.results import Analysis
    from analysis.tables.table import Table


def default_analyses(design: str, table: Table, **choices: object) -> Iterator[Analysis]:
    """Each response as `anovarium analyze DESIGN` would give it, with any of the design's settings changed."""
    chosen = find_design(design)
    settled = {setting.name: setting.default for setting in chosen.settings} | choices
    for response in table.responses.values():
        yield chosen.analyse(table, response, settled)


def table_from(columns: Mapping[str, ArrayLike], roles: Roles) -> Table:
    return load_table(columns, roles._asdict())
