"""What a report, a page and an audit show besides the checks: notes, details, data for plots, and storage."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from analysis.tables.roles import Roles
from programs.framework.checks import Check
from programs.framework.exhibit import Region
from programs.framework.plots import default_analyses, table_from
from programs.framework.result import Figure
from programs.hiaov.columns import words_of
from programs.hiaov.console import Console
from programs.hiaov.data import DataDeck
from programs.hiaov.dump import find_dumps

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
            name = (f"problem {ordinal}, " if len(deck.problems) > 1 else "") + f"variable {number}"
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
            f"Table VI, variable {check.variable}",
            f"{check.source} {check.quantity}",
            check.printed,
            computed,
            "reproduced" if computed == check.printed else "failed",
            "",
            check.modern,
        )


def regions(name: str, images: Sequence[str]) -> list[Region]:
    """Between the loader and the transfer card, word 1 of a card gives the place and number of the words after it."""
    drum: dict[int, int] = {}
    for image in images[LOADER_CARDS:-1]:
        control, *words = words_of(image) or [0]
        drum.update(enumerate(words[: control % 10_000], control // 10_000 % 10_000))
    return [Region(name, sorted(address for address, word in drum.items() if word))]


NAMED_IN_NOTES = 20  # dropped cards; the details list them all


def notes(deck: DataDeck, console: Console, images: Sequence[str]) -> Iterator[str]:
    for dropped in deck.dropped[:NAMED_IN_NOTES]:
        yield f"{dropped.file}, card {dropped.card} is left out of both analyses: {dropped.reason}."
    if len(deck.dropped) > NAMED_IN_NOTES:
        yield f"{len(deck.dropped) - NAMED_IN_NOTES:,} more cards are left out of both analyses."
    if deck.restart:
        yield (
            f"Restarted from a dump made after {deck.restart.identification}, with its console setting {console}. "
            "Its sums are possible ones, but the cards behind them are not at hand: the cross-check takes them on "
            "trust, so it covers only the work done since the dump."
        )
    if not deck.problems[-1].finished:
        yield "The deck has no final trailer card. Give this punch-out to --restart with the remaining data."
    if not (console.analysis or console.coefficients or console.minus):
        yield f"With the console at {console} HI-AOV only checks the cards; it punches no figures."
    for image in images:
        if image.startswith("000000000!000000000!"):
            yield (
                f"Variable {int(image[76:78])} has a negative mean, so its six analysis cards have minus zero in "
                "word 1 and a sorter would put them with the dump (minus zero: a known defect that alters no figure)."
            )


def details(deck: DataDeck, console: Console, images: Sequence[str], checks: Sequence[Check]) -> dict[str, Any]:
    """`problems[n].variables` holds the machine's figures: by variable, then source, then quantity."""
    problems: list[dict[str, Any]] = [
        {"number": problem.number, "cards": len(problem.images), "finished": problem.finished, "variables": {}}
        for problem in deck.problems
    ]
    for check in checks:
        if check.variable:
            sources = problems[check.problem - 1]["variables"].setdefault(check.variable, {})
            sources.setdefault(check.source, {})[check.quantity] = check.machine
    return {
        "console": str(console),
        "problems": problems,
        "dropped": list(deck.dropped),
        "dumps": [{"first_card": dump.start + 1, "last_card": dump.stop} for dump in find_dumps(images)],
    }
