"""A table as a block design, and what can be said of that design before its values are analysed."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analysis.blocks import BlockDesign
from analysis.designs.advice import site_note, subsample_note
from analysis.errors import DataError
from analysis.linear import INTERCEPT, RESIDUAL, Term, factor
from analysis.prose import listed
from analysis.tables.roles import Roles
from analysis.tables.table import Factor, Response, Table

INTRABLOCK = "intrablock"
UNADJUSTED = "unadjusted"
RESERVED = (INTERCEPT, RESIDUAL, INTRABLOCK, UNADJUSTED, "total")
MOST_TREATMENTS = 5_000  # every pair of them is compared
NAMED = 8  # labels, or sets of them, in a note


def design_of(table: Table, response: Response) -> BlockDesign:
    roles = table.roles
    if len(table.factors[roles.treatment].take(response.present).labels) < 2:
        raise DataError(
            f"{table.name}: {response.name!r} has values for fewer than two levels of {roles.treatment!r}, "
            "so there is nothing to compare"
        )
    if (count := len(table.factors[roles.treatment].labels)) > MOST_TREATMENTS:
        raise DataError(f"{table.name}: {roles.treatment!r} has {count:,} levels, and the limit is {MOST_TREATMENTS:,}")
    columns = filter(None, (roles.treatment, roles.block, roles.replicate))
    return BlockDesign(response.centred, *(_term(table.factors[column]) for column in columns))


def kind_of(design: BlockDesign) -> str:
    """Name the kind of design that the plots with values make up."""
    incidence = design.incidence[design.replications > 0]
    if incidence.min() > 0:
        return "complete blocks"
    if len(design.connected_sets) > 1:
        return "disconnected incomplete blocks"
    sizes = incidence.sum(axis=0)
    resolvable = _resolvable(design)
    if incidence.max() == 1 and not np.ptp(sizes) and not np.ptp(design.concurrences):
        if resolvable and len(incidence) == sizes[0] ** 2:
            return "balanced lattice"
        return "resolvable balanced incomplete blocks" if resolvable else "balanced incomplete blocks"
    return "resolvable incomplete blocks" if resolvable else "incomplete blocks"


def layout_notes(design: BlockDesign, missing: int) -> Iterator[str]:
    treatment = design.treatment
    if missing:
        plots = "1 plot is" if missing == 1 else f"{missing:,} plots are"
        yield f"{plots} missing. The analysis uses the others exactly, and no filled value enters it."
    if absent := [label for label, count in zip(treatment.labels, design.replications, strict=True) if not count]:
        yield f"There is no value, and so no mean, for {treatment.name} {listed(absent, NAMED)}."
    sets = design.connected_sets
    if len(sets) > 1:
        shown = "; ".join(listed([treatment.labels[code] for code in each], NAMED) for each in sets[:NAMED])
        if len(sets) > NAMED:
            shown += "; ..."
        yield (
            f"The design is disconnected: the levels of {treatment.name} fall into {len(sets):,} sets that share no "
            f"block ({shown}). Within blocks they can be compared only inside a set, "
            "so there are no intrablock means; any comparison between sets rests on the block totals alone."
        )
    residual = design.model.residual
    if not design.model.total.ss:
        yield "Every value is the same, so there is no variance to divide and nothing to test."
    elif not residual.df:
        yield (
            "No degrees of freedom are left for error once blocks and treatments are fitted, so the analysis within "
            "blocks has no test and no standard errors."
        )
    elif not residual.ss:
        yield "Blocks and treatments fit every value exactly, so the error variance is zero and there is no test."


def pooling_notes(design: BlockDesign, roles: Roles, response: str) -> Iterator[str]:
    """Warn of variation that the error takes in, though it may not be that of plots."""
    if design.incidence.max() > 1:
        yield subsample_note(response, roles.treatment, list(filter(None, (roles.replicate, roles.block))))
        if design.replicate is None:
            yield (
                "If the blocks are numbered afresh in each replicate, give --replicate, or blocks with the same label "
                "are taken for one."
            )
    if design.replicate is not None:
        model = design.model
        within = model.term(design.replicate).cross(model.term(design.block)) > 0
        meetings = within[:, design.block_sizes > 0].astype(float) @ (design.incidence > 0).T
        # A true replicate has most treatments in one block. A site has them in several.
        if within.any(axis=1).sum() > 1 and np.median(meetings[meetings > 0]) > 1:
            yield site_note(response, roles.treatment, roles.replicate, roles.block)


def _resolvable(design: BlockDesign) -> bool:
    """Whether each replicate holds every treatment once."""
    if design.replicate is None:
        return False
    counts = design.model.term(design.treatment).cross(design.model.term(design.replicate))
    return bool((counts[np.ix_(counts.any(axis=1), counts.any(axis=0))] == 1).all())


def _term(column: Factor) -> Term:
    name = f"{column.name} (column)" if column.name in RESERVED else column.name
    return replace(factor(name, column.codes), labels=column.labels)
