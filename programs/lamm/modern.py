"""The modern analysis of a data tape, laid out by Lamm's levels, with the bound on each figure."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from analysis.nested import nested_anova
from programs.lamm import bounds
from programs.lamm.data import DataTape


class Value(NamedTuple):
    """A modern value, and how far from it the machine's may lie."""

    value: float
    bound: float


class Squares(NamedTuple):
    """A line of the table, or the squares within one lowest cell."""

    df: int
    ss: float
    bound: float


@dataclass(frozen=True, slots=True)
class Analysis:
    means: list[list[Value]]  # by level, then cell
    lines: list[Squares]  # by level
    within: list[Squares]  # by lowest cell
    doubt_reason: str  # a clause on the logarithms that the machine may cut otherwise, if there are any


def analyse(data: DataTape, logarithms: bool, may_be_low: bool = False) -> Analysis:
    return _analysis(data.counts, *_observations(data, logarithms, may_be_low))


def analyse_overwritten(data: DataTape, logarithms: bool, may_be_low: bool = False) -> Analysis | None:
    """The analysis of what the program finds where its totals have replaced observations; None if none are replaced.

    On finishing a cell of level 1, it stores the total and the size in the next two places of the data.
    """
    rows = list(_rows(data))
    if all(end >= 2 * done for done, (_, end) in enumerate(rows[:-1], 1)):
        return None
    values, doubts, reason = _observations(data, logarithms, may_be_low)
    for row, (first, end) in enumerate(rows):
        # A size is held at q 29, so that as an observation it reads double.
        for place, stored, doubt in (
            (2 * row, values[first:end].sum(), doubts[first:end].sum()),
            (2 * row + 1, 2 * (end - first), 0),
        ):
            if end <= place < len(values):
                values[place], doubts[place] = stored, doubt
    return _analysis(data.counts, values, doubts, reason)


def _rows(data: DataTape) -> Iterator[tuple[int, int]]:
    """Find where the observations of each cell of level 1 begin and end."""
    ends = list(accumulate(data.counts[0], initial=0))
    return pairwise(ends[cells] for cells in accumulate(data.counts[1], initial=0))


def _observations(data: DataTape, logarithms: bool, may_be_low: bool) -> tuple[Floats, Floats, str]:
    """Give the values that are analysed, how far the machine's may lie from each, and why.

    Our log routine is never low at a power of ten. Another `may_be_low` there, as the LGP-21's Log 1 is.
    """
    if not logarithms:
        return np.array(data.observations, dtype=float), np.zeros(len(data.observations)), ""
    # The digits of x^1000 give the whole part of 1000 log x exactly; near a whole number a float might not.
    scaled = 1000 * np.log10(data.observations)
    nearest = np.rint(scaled)
    values, doubts = np.floor(scaled), np.zeros(len(scaled))
    reasons = set()
    for place in np.flatnonzero(abs(scaled - nearest) <= 1000 * bounds.LOG_ERROR):
        power, boundary = data.observations[place] ** 1000, 10 ** int(nearest[place])
        values[place] = nearest[place] - (power < boundary)
        if power != boundary or may_be_low:
            doubts[place] = 1
            reasons.add(bounds.POWER_REASON if power == boundary else bounds.LOG_REASON)
    return values, doubts, "".join(sorted(reasons))


def _analysis(counts: Sequence[Sequence[int]], values: Floats, doubts: Floats, doubt_reason: str) -> Analysis:
    cells = []  # by level, the cell of each observation
    member = np.arange(len(values))
    for sizes in counts:
        member = np.repeat(np.arange(len(sizes)), sizes)[member]
        cells.append(member)
    anova = nested_anova(values, cells[-2::-1])
    layers = anova.classes[::-1]

    means = [
        list(map(Value, layer.mean.tolist(), (bounds.MEAN + np.bincount(member, doubts) / layer.count).tolist()))
        for layer, member in zip(layers, cells, strict=True)
    ]
    # A line is the difference of two sums of cut quotients. The cuts all go one way, so they offset each other.
    cuts = [0.0, *(bounds.cuts(layer.count.tolist()) for layer in layers)]
    doubt = math.hypot(*doubts)
    lines = [
        Squares(df, ss, bounds.squares(ss, max(both), doubt))
        for df, ss, both in zip(anova.df[::-1].tolist(), anova.ss[::-1].tolist(), pairwise(cuts), strict=True)
    ]
    cell_doubts = np.sqrt(np.bincount(cells[0], doubts**2)).tolist()
    within = [
        Squares(size - 1, ss, bounds.squares(ss, bounds.cuts([size]), cell_doubt))
        for size, ss, cell_doubt in zip(counts[0], layers[0].ss.tolist(), cell_doubts, strict=True)
    ]
    return Analysis(means, lines, within, doubt_reason)
