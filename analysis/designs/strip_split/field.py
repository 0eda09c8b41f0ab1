"""The plots of a strip-split-plot trial as one array, with a least-squares value in the place of each missing one."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import combinations
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from analysis.designs.advice import model_advice
from analysis.errors import DataError
from analysis.tables.table import Factor, Response, Table

Floats: TypeAlias = NDArray[np.float64]

AXES = "ABC"  # the two strip factors and the split factor: axes 1, 2 and 3 of the array
MAX_FILLS = 2000  # at one level of A at one location: they are found together, by a dense solution


@dataclass(frozen=True, slots=True)
class Field:
    """The plots of a trial, as an array.

    Blocks are counted through all the locations, and those of one location lie together.
    """

    values: Floats  # by block, A, B and C, less the origin
    missing: NDArray[np.bool_]  # where `values` holds a fill
    origin: float
    block: Factor  # these two have a code for each block
    location: Factor | None
    factors: tuple[Factor, ...]  # A, B and C, for their names and labels
    places: NDArray[np.intp]  # in the whole trial's flattened array, of each row of the table that has a value
    left_out: int  # rows of the table whose whole block or level has no value
    pooled: bool  # whether C was randomised afresh in every A x B plot, so that rows 9 and 21 are one error

    @property
    def sites(self) -> NDArray[np.intp]:
        """The location of each block."""
        return self.location.codes if self.location else np.zeros(len(self.values), dtype=np.intp)

    @property
    def block_counts(self) -> NDArray[np.intp]:
        return np.bincount(self.sites)

    @property
    def mean(self) -> float:
        return float(self.values.mean()) + self.origin

    def levels(self, letter: str) -> int:
        return int(self.values.shape[1 + AXES.index(letter)])

    def name(self, term: str) -> str:
        """A term such as "RA" in the user's words. At several locations, R is the block within its location."""
        names = dict(zip(AXES, (factor.name for factor in self.factors), strict=True)) | {"R": self.block.name}
        if self.location:
            names |= {"L": self.location.name, "R": f"{self.location.name}:{self.block.name}"}
        return ":".join(names.get(letter, "location") for letter in term)

    def plot(self, place: tuple[int, ...]) -> dict[str, str]:
        """The labels of the plot at a place in the array, by their columns."""
        outer = [factor for factor in (self.location, self.block) if factor]
        labels = {factor.name: factor.labels[factor.codes[place[0]]] for factor in outer}
        return labels | {factor.name: factor.labels[at] for factor, at in zip(self.factors, place[1:], strict=True)}

    def at(self, site: int) -> Field:
        """One location, as a trial by itself."""
        blocks = self.sites == site
        return replace(
            self, values=self.values[blocks], missing=self.missing[blocks], block=self.block.take(blocks), location=None
        )


def arrange(table: Table, response: Response, pooled: bool) -> Field:
    """Set a table's values out as a field.

    A plot with no row is missing, like one whose row has no value. A block or level with no value is left out.
    """
    given, table = table, table.take(response.present)
    roles = table.roles
    factors = tuple(table.factors[name] for name in (roles.strip_a, roles.strip_b, roles.split))
    for factor in factors:
        if len(factor.labels) < 2:
            raise DataError(
                f"{table.name}: {response.name!r} has values at only one level of {factor.name!r}; two are needed"
            )
    blocks, block, location = _blocks(table)
    shape = (len(block.codes), *(len(factor.labels) for factor in factors))
    if math.prod(shape) > 2 * len(table):
        sizes = " x ".join(f"{size:,} {each.name!r}" for size, each in zip(shape, (block, *factors), strict=True))
        raise DataError(
            f"{table.name}: {sizes} make {math.prod(shape):,} plots, but only {len(table):,} have values; "
            "every block must hold the same levels of the three factors, under the same labels. If so many plots "
            f"were lost, use: {_advice(table, response.name, pooled)}"
        )
    plots = np.ravel_multi_index((blocks, *(factor.codes for factor in factors)), shape)
    values = np.full(shape, np.nan)
    values.flat[plots] = table.responses[response.name].centred
    left_out = _left_out(given, response)
    field = Field(values, np.isnan(values), response.origin, block, location, factors, plots, left_out, pooled)
    if (counts := np.bincount(plots)).max() > 1:
        first, second = np.flatnonzero(plots == counts.argmax())[:2].tolist()
        hint = "average them" if roles.location else "average them, or give --location if the blocks are in several"
        place = tuple(map(int, np.unravel_index(counts.argmax(), shape)))
        raise DataError(
            f"{table.where(second)}: the plot {_described(field, place)} has a value at {table.unit} "
            f"{table.lines[first]} too; correct the labels, {hint}. For subsamples, use: "
            f"{_advice(table, response.name, pooled, subsamples=True)}"
        )
    _fill(field, table.name, _advice(table, response.name, pooled))
    return field


def _advice(table: Table, response: str, pooled: bool, subsamples: bool = False) -> str:
    """Give the command for the same design as a mixed model, which needs no plot to be filled."""
    roles = table.roles
    a, b, c, block = roles.strip_a, roles.strip_b, roles.split, (roles.location, roles.block)
    plots: list[tuple[str, ...]] = [(), (a,), (b,), (a, b)]
    if not pooled:
        plots.append((a, c))
    if subsamples:
        plots.append((a, b, c))
    random = [(*block, *term) for term in plots]
    if roles.location:
        terms = (term for size in range(4) for term in combinations((a, b, c), size))
        random = [*((roles.location, *term) for term in terms), *random]
    return model_advice(response, (a, b, c), random)


def _left_out(table: Table, response: Response) -> int:
    roles = table.roles
    blocks = table.factors[roles.block].codes
    if roles.location:
        blocks = np.unique(blocks + table.factors[roles.location].codes * len(table), return_inverse=True)[1]
    classes = (blocks, *(table.factors[name].codes for name in (roles.strip_a, roles.strip_b, roles.split)))
    return int(np.any([np.bincount(codes, response.present)[codes] == 0 for codes in classes], axis=0).sum())


def _blocks(table: Table) -> tuple[NDArray[np.intp], Factor, Factor | None]:
    """The block of each row; then the label and the location of each block. Labels may recur at other locations."""
    block, location = table.factors[table.roles.block], table.factors.get(table.roles.location)
    if not location or len(location.labels) == 1:
        if len(block.labels) < 2:
            raise DataError(f"{table.name}: {block.name!r} has only one block with values; two are needed")
        return block.codes, replace(block, codes=np.arange(len(block.labels))), None
    pairs, blocks = np.unique(location.codes * len(block.labels) + block.codes, return_inverse=True)
    sites, labels = np.divmod(pairs, len(block.labels))
    if (counts := np.bincount(sites)).min() < 2:
        raise DataError(
            f"{table.name}: {location.name} {location.labels[counts.argmin()]} has only one block with values, and "
            "needs two; if every location has one block, name the locations with --block and leave out --location"
        )
    return blocks, replace(block, codes=labels), replace(location, codes=sites)


def _fill(field: Field, table: str, advice: str) -> None:
    """Give the missing plots the values that make row 21 least. Each location and level of A is solved separately."""
    starts = np.cumsum([0, *field.block_counts]).tolist()
    holes = np.argwhere(field.missing.any(axis=(2, 3)))
    for site, a in sorted({(int(field.sites[block]), a) for block, a in holes.tolist()}):
        values = field.values[starts[site] : starts[site + 1], a]  # a view, by block, B and C
        places = np.nonzero(np.isnan(values))
        if len(places[0]) > MAX_FILLS:
            raise DataError(f"{table}: more than {MAX_FILLS:,} plots are missing at one level of {field.name('A')!r}")
        values[places] = 0.0
        residuals, projection = values, np.ones((len(places[0]),) * 2)
        for axis, at in enumerate(places):
            centred = axis != 1 or not field.pooled
            residuals = residuals - centred * residuals.mean(axis=axis, keepdims=True)
            projection *= (at[:, None] == at) - centred / values.shape[axis]
        roots, vectors = np.linalg.eigh(projection)
        if roots[0] < 1e-9:
            block, b, c = (int(at[np.abs(vectors[:, 0]).argmax()]) for at in places)
            raise DataError(
                f"{table}: too much is missing near the plot {_described(field, (starts[site] + block, a, b, c))} for "
                "its value to be estimated, as when a whole A x B plot is lost; leave out that block or level, or "
                f"use: {advice}"
            )
        values[places] = vectors @ (vectors.T @ -residuals[places] / roots)


def _described(field: Field, place: tuple[int, ...]) -> str:
    return ", ".join(f"{name} {label}" for name, label in field.plot(place).items())
