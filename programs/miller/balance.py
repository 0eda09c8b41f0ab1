"""Whether a deck holds the design that Miller's formulas assume. The programs themselves never look."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import numpy as np

from programs.miller.deck import MillerProblem, Plot


def imbalance(problem: MillerProblem) -> str:
    """The first thing that is wrong with the design, as a clause; nothing if it is balanced and in order."""
    findings = _lattice_blocks(problem) if problem.layout.lattice else _treatments(problem)
    return next(findings, "") or _pairs(problem)


def _lattice_blocks(problem: MillerProblem) -> Iterator[str]:
    first: dict[int, Plot] = {}
    for plot in problem.plots:
        if first.setdefault(plot.block, plot).group != plot.group:
            yield (
                f"block {plot.block} is in replicate {first[plot.block].group} and again in replicate {plot.group} "
                f"({_card(plot)}); blocks must be numbered through all the replicates"
            )
    for block, size in Counter(plot.block for plot in problem.plots).items():
        if size != problem.control.block_size:
            yield f"block {block} has {size} plots, not {problem.control.block_size}"


def _treatments(problem: MillerProblem) -> Iterator[str]:
    control, plots = problem.control, problem.plots
    seen = set()
    for plot in plots:
        if plot.treatment > control.treatments:
            yield f"{_card(plot)} has treatment {plot.treatment}, and the control card allows {control.treatments}"
        if (plot.block, plot.treatment) in seen:
            yield f"treatment {plot.treatment} is twice in block {plot.block} ({_card(plot)})"
        seen.add((plot.block, plot.treatment))
    treatments = range(1, control.treatments + 1)
    in_all = Counter(plot.treatment for plot in plots)
    for treatment in treatments:
        if in_all[treatment] != control.replicates:
            yield f"treatment {treatment} has {in_all[treatment]} plots, not {control.replicates}"
    in_group = Counter((plot.group, plot.treatment) for plot in plots)
    for group in range(1, control.groups + 1):
        for treatment in treatments:
            if in_group[group, treatment] * control.groups != control.replicates:
                yield (
                    f"{problem.layout.grouping} {group} holds {in_group[group, treatment]} of treatment {treatment}'s "
                    f"{control.replicates} plots, not an equal share"
                )


def _pairs(problem: MillerProblem) -> str:
    control = problem.control
    incidence = np.zeros((control.treatments, control.groups * control.blocks))
    for plot in problem.plots:
        incidence[plot.treatment - 1, plot.block - 1] += 1
    firsts, seconds = np.triu_indices(control.treatments, 1)
    meetings = (incidence @ incidence.T)[firsts, seconds]
    most, least = meetings.argmax(), meetings.argmin()
    if meetings[most] == meetings[least]:
        return ""
    return (
        f"treatments {firsts[most] + 1} and {seconds[most] + 1} share {meetings[most]:.0f} of the blocks, "
        f"but {firsts[least] + 1} and {seconds[least] + 1} share {meetings[least]:.0f}"
    )


def _card(plot: Plot) -> str:
    return f"{plot.card.noun} {plot.card.number}"
