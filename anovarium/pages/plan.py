"""A picture of an experiment: a tile for each value, in the classes or blocks of its design."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from analysis.designs.results import Analysis
from anovarium.report.labels import shortened
from anovarium.report.story import renamed

MOST_TILES = 150
MOST_IN_A_COLUMN = 10
MOST_ACROSS = 18  # columns, before the picture goes on in a second row
SHADES = 7
TILE_LABEL = 2  # characters that fit on a tile


class Tile(NamedTuple):
    shade: int  # from 0, for the smallest value
    label: str  # its treatment


class Plan(NamedTuple):
    groups: list[list[list[Tile]]]  # each is framed, and holds columns of tiles
    across: float  # the room that it needs, in tiles
    down: float
    caption: str


def plan_of(analysis: Analysis, names: Mapping[str, str]) -> Plan | None:
    """Arrange the values by the outermost class and the innermost block. Too many for a picture give none."""
    found = analysis.residuals
    if found is None or not 0 < found.rows.size <= MOST_TILES:
        return None
    roles, factors = found.table.roles, found.table.factors
    nesting = [name for name in (*roles.levels, roles.location, roles.replicate, roles.block, roles.strip_a) if name]
    if not nesting:
        return None
    treatments = factors.get(roles.treatment)
    if treatments and max(map(len, treatments.labels)) > TILE_LABEL:
        treatments = None
    span = np.ptp(found.observed) or 1.0
    shades = np.minimum((found.observed - found.observed.min()) / span * SHADES, SHADES - 1).astype(int)
    classes: dict[int, dict[tuple[int, ...], list[Tile]]] = {}
    for row, shade in zip(found.rows.tolist(), shades.tolist(), strict=True):
        path = tuple(int(factors[name].codes[row]) for name in nesting)
        label = treatments.labels[treatments.codes[row]] if treatments else ""
        classes.setdefault(path[0] if path[1:] else 0, {}).setdefault(path, []).append(Tile(shade, label))
    groups = [[columns[path] for path in sorted(columns)] for _, columns in sorted(classes.items())]
    tallest = max(len(column) for group in groups for column in group)
    if tallest > MOST_IN_A_COLUMN:
        return None
    outer, inner = (shortened(renamed(name, names), 30) for name in (nesting[0], nesting[-1]))
    caption = f"Each of the {found.rows.size} values is a tile, the darker the larger. Columns: {inner}."
    if nesting[1:]:
        caption += f" Frames: {outer}."
    if treatments:
        caption += f" Labels: {shortened(renamed(treatments.name, names), 30)}."
    return Plan(groups, *_room(groups, tallest), caption)


def _room(groups: list[list[list[Tile]]], tallest: int) -> tuple[float, float]:
    """Choose how many frames stand in a row, for a picture about twice as wide as it is high."""
    widest = max(map(len, groups))
    width, height = min(widest, MOST_ACROSS) + 0.7, tallest * -(-widest // MOST_ACROSS) + 0.7
    shapes = [(abreast * width, -(-len(groups) // abreast) * height) for abreast in range(1, len(groups) + 1)]
    return min(shapes, key=lambda shape: max(shape[0], 2 * shape[1]))
