"""The notes and decoded tables that go with a run's result."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from programs.framework.checks import Check
from programs.hiaov.console import Console
from programs.hiaov.data import DataDeck
from programs.hiaov.dump import find_dumps

NAMED_IN_NOTES = 20  # dropped cards; the details list them all


def notes(deck: DataDeck, console: Console, images: Sequence[str]) -> Iterator[str]:
    for dropped in deck.dropped[:NAMED_IN_NOTES]:
        yield f"{dropped.file}, card {dropped.card} is left out of both analyses: {dropped.reason}."
    if len(deck.dropped) > NAMED_IN_NOTES:
        yield f"{len(deck.dropped) - NAMED_IN_NOTES:,} more cards are left out of both analyses."
    if deck.restart:
        yield (
            f"Restarted from a dump made after {deck.restart.identification}, with its console setting {console}. "
            "The cross-check takes the dump's sums on trust, so it covers only the work done since the dump."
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
