"""The report's names for the levels of a term."""

from __future__ import annotations

import numpy as np

from analysis.designs.augmented.trial import Trial
from analysis.linear import Term

ALL_NEW = "999"  # the level of SAS's variable trtn that stands for every new entry


def level_names(trial: Trial, term: Term) -> list[str]:
    """Name a term's levels, such as "treat 7", "trtn 999" and "rep 1 block 2". A trend has just its own name."""
    if term is trial.group:
        *checks, new = term.labels
        return [f"trtn {label}" for label in (*checks, new if ALL_NEW in checks else ALL_NEW)]
    if term is trial.new:
        return level_names(trial, trial.entry)
    if not term.factors:
        return [term.name]
    if len(term.factors) == 1:
        return [f"{term.name} {label}" for label in term.labels]
    outer = next(each for each in trial.blocks if each.name == term.factors[-2].name)
    parents = np.zeros(term.size, dtype=np.intp)
    parents[term.codes] = outer.codes
    own, above = term.name.removesuffix(f"({outer.name})"), level_names(trial, outer)
    return [
        f"{above[parent]} {own}{label.removeprefix(outer.labels[parent])}"
        for parent, label in zip(parents.tolist(), term.labels, strict=True)
    ]
