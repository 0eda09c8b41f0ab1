"""Gather the steps that feed each other, as those of an iteration or of a routine for long arithmetic do."""

from __future__ import annotations

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter

from simulators.flow.folding import Step


def circles(steps: Sequence[Step]) -> list[list[int]]:
    """Part the steps into groups, so that no group uses itself by way of another."""
    groups = {at: [at] for at in range(len(steps))}
    leader = list(range(len(steps)))
    while True:
        uses = {
            at: {leader[used] for each in group for used in steps[each].uses} - {at} for at, group in groups.items()
        }
        try:
            TopologicalSorter(uses).prepare()
        except CycleError as error:
            first, *others = error.args[1][:-1]
            for other in others:
                groups[first] += groups.pop(other)
            for member in groups[first]:
                leader[member] = first
        else:
            return list(groups.values())
