"""The modern analysis of each variable of a problem, with the facts about its classes that the bounds need.

Depth 0 is the whole problem and depths 1 to 4 are the classes A to D. Lines 0 to 4 of the table are A to E.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from analysis.arrays import Floats
from analysis.nested import Classes, NestedAnova, nested_anova
from programs.hiaov.data import HiaovProblem
from programs.hiaov.dump import SQUARE_LIMIT, Carried

DEPTHS = range(5)


class WithinD(NamedTuple):
    """One D class of one variable."""

    size: int
    mean: float
    ss: float
    lost: float  # what the program's squared total over the size lacks, if the square overflows


@dataclass(slots=True)
class Variable:
    number: int
    size: int
    mean: float
    raw_ss: int
    total_ss: float
    ss: list[float]  # by line
    classes: list[int]  # how many, by depth
    # ratios[i][j], for i <= j: the squared sizes of the classes of depth j, each over the size of the class of
    # depth i that holds it, summed. A coefficient is the difference of two of these over the degrees of freedom.
    ratios: list[list[float]]
    lost: list[float]  # by depth, as in `WithinD`
    within: dict[str, WithinD]  # by the 16 digits of the class; empty unless asked for
    scale: float  # of the largest terms in the modern sums of squares, for their own rounding

    def df(self, line: int) -> int:
        return [*self.classes, self.size][line + 1] - self.classes[line]


def analyse(problem: HiaovProblem, within_d: bool) -> Iterator[Variable]:
    """The variables that have any value, in the order in which the program punches them."""
    labels, table = problem.table()
    dump = problem.restart
    for column, number in enumerate(range(10, 0, -1)):
        values = table[:, column]
        if dump and number in dump.variables:
            yield _resume(number, labels, values, within_d, dump.variables[number], dump.identification)
        elif not np.isnan(values).all():
            yield _variable(number, nested_anova(values, list(labels.T)), labels, _squares(values), within_d)


def _squares(values: Floats) -> int:
    return int((values[~np.isnan(values)].astype(np.int64) ** 2).sum())


def _variable(number: int, anova: NestedAnova, labels: NDArray[np.int64], raw_ss: int, within_d: bool) -> Variable:
    whole = [float((layer.count.astype(float) ** 2).sum()) / anova.count for layer in anova.classes]
    steps = np.where(anova.df[:4, None] > 0, anova.coefficients[:4, :4] * anova.df[:4, None], 0.0)
    ratios = np.tile(whole, (5, 1))
    ratios[1:, 1:] += steps.cumsum(axis=0)
    # No class's squared total can exceed the number of values times their sum of squares.
    may_overflow = anova.count * raw_ss >= SQUARE_LIMIT
    lost = [_lost(layer) if may_overflow else [0.0] * len(layer.count) for layer in anova.classes]
    within = {}
    if within_d:
        inner = anova.classes[4]
        names = ("{:04}{:04}{:04}{:04}".format(*row) for row in labels[inner.first].tolist())
        figures = map(WithinD, inner.count.tolist(), inner.mean.tolist(), inner.ss.tolist(), lost[4])
        within = dict(zip(names, figures, strict=True))
    classes = [len(layer.count) for layer in anova.classes]
    return Variable(
        number,
        anova.count,
        anova.mean,
        raw_ss,
        anova.total_ss,
        anova.ss.tolist(),
        classes,
        ratios.tolist(),
        [sum(layer) for layer in lost],
        within,
        anova.total_ss,
    )


def _lost(layer: Classes) -> list[float]:
    totals = np.rint(layer.mean * layer.count).astype(np.int64).tolist()
    return [
        total**2 // SQUARE_LIMIT * SQUARE_LIMIT / size for total, size in zip(totals, layer.count.tolist(), strict=True)
    ]


def _resume(
    number: int, labels: NDArray[np.int64], values: Floats, within_d: bool, carried: Carried, identification: str
) -> Variable:
    """Analyse the cards after a dump together with the dump's sums.

    The dump holds the earlier values in five lots, one for each open class. A lot is stood in for by as many copies
    of its mean, in a subclass of its own, which gives every open class its true size and total. The stand-ins' share
    of each sum is then exchanged for the dump's record of the classes that had finished.
    """
    lots = carried.open
    sizes = [lot.size for lot in lots]
    open_class = [int(identification[at : at + 4]) for at in range(0, 16, 4)]
    places = np.array([open_class[:depth] + [-1] * (4 - depth) for depth in DEPTHS])
    labels = np.concatenate([places.repeat(sizes, axis=0), labels])
    stand_ins = np.repeat([lot.total / max(lot.size, 1) for lot in lots], sizes)
    anova = nested_anova(np.concatenate([stand_ins, values]), list(labels.T))
    variable = _variable(number, anova, labels, _squares(values) + sum(lot.squares for lot in lots), within_d)
    variable.scale = variable.raw_ss

    shares = [Fraction(lot.total**2, max(lot.size, 1)) for lot in lots]
    changes = [Fraction(carried.quotients[depth], 1000) - sum(shares[:depth]) for depth in DEPTHS]
    changes.append(sum(lot.squares for lot in lots) - sum(shares, Fraction()))
    variable.total_ss += float(changes[5])
    variable.ss = [ss + float(changes[line + 1] - changes[line]) for line, ss in enumerate(variable.ss)]
    if open_d := variable.within.get(identification[:16]):
        variable.within[identification[:16]] = open_d._replace(ss=open_d.ss + float(lots[4].squares - shares[4]))

    for outer, layer in enumerate(anova.classes):
        variable.classes[outer] += carried.classes[outer] - sum(size > 0 for size in sizes[:outer])
        heads = labels[layer.first, :outer]
        if outer:
            # What overflowed in a finished class is already lacking from the dump, and a stand-in is no such class.
            stands_in = (heads[:, -1] < 0).tolist()
            variable.lost[outer] = sum(lost for lost, skip in zip(_lost(layer), stands_in, strict=True) if not skip)
        open_size = max(1, int(layer.count[(heads == open_class[:outer]).all(axis=1)].sum()))
        for inner in DEPTHS[outer + 1 :]:
            squares = carried.open_squares[outer, inner] - sum(size**2 for size in sizes[outer:inner])
            closed = carried.closed_ratios.get((outer, inner), 0.0) - sum(sizes[:outer])
            variable.ratios[outer][inner] += closed + squares / open_size
    return variable
