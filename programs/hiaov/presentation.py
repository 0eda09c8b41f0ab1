"""What the exhibit's page and its audit need: the data for plots, the published numbers, and the program's place."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from analysis.tables.roles import Roles
from programs.framework.checks import Check
from programs.framework.exhibit import Region
from programs.framework.plots import default_analyses, table_from
from programs.framework.result import Figure
from programs.hiaov.columns import words_of
from programs.hiaov.data import DataDeck

if TYPE_CHECKING:
    from analysis.designs.results import Analysis

LEVELS = ("A", "B", "C", "D")
LOADER_CARDS = 5


def analyses(deck: DataDeck) -> Iterator[Analysis]:
    """A problem that goes on from a dump is left out, since its earlier values are gone."""
    for ordinal, problem in enumerate(deck.problems, 1):
        if problem.restart or not problem.images:
            continue
        labels, values = problem.table()
        for number, column in zip(range(10, 0, -1), values.T, strict=True):
            if np.count_nonzero(~np.isnan(column)) < 2:
                continue
            name = f"problem {ordinal}, " * (len(deck.problems) > 1) + f"variable {number}"
            columns = {**dict(zip(LEVELS, labels.T, strict=True)), name: column}
            # The means are those of the outermost level that has more than one class.
            single = (labels[~np.isnan(column)] == labels[~np.isnan(column)][0]).all(axis=0)
            table = table_from(columns, Roles((name,), levels=LEVELS))
            yield from default_analyses("nested", table, means=int(single.argmin()) + 1)


def numbers(published: Sequence[Check], emulated: Sequence[Check]) -> Iterator[Figure]:
    """Table VI figure by figure, from the cross-checks of its cards and of a fresh run's."""
    punched = {(check.variable, check.source, check.quantity): check.printed for check in emulated}
    for check in published:
        computed = punched.get((check.variable, check.source, check.quantity), "")
        yield Figure(
            f"Table VI, variable {check.variable}", f"{check.source} {check.quantity}", check.printed, computed,
            "reproduced" if computed == check.printed else "failed", "", check.modern,
        )  # fmt: skip


def regions(name: str, images: Sequence[str]) -> list[Region]:
    """Between the loader and the transfer card, word 1 of a card gives the place and number of the words after it."""
    drum: dict[int, int] = {}
    for image in images[LOADER_CARDS:-1]:
        control, *words = words_of(image) or [0]
        drum.update(enumerate(words[: control % 10_000], control // 10_000 % 10_000))
    return [Region(name, sorted(address for address, word in drum.items() if word))]
