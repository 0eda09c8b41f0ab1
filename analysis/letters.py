"""Letters for a table of means: two means share one just when they do not differ significantly."""

from __future__ import annotations

from string import ascii_lowercase

import numpy as np
from numpy.typing import NDArray

from analysis.arrays import Floats

MAX_GROUPED = 500  # means in one table


def letters(means: Floats, alike: NDArray[np.bool_]) -> list[str]:
    """Give each mean its letters. `alike` is square, and true of each pair that does not differ.

    A mean that is NaN gets none, and nor does any in a table of more than `MAX_GROUPED`.
    """
    known = np.flatnonzero(~np.isnan(means))
    if known.size > MAX_GROUPED:
        return [""] * means.size
    order = known[np.argsort(means[known], kind="stable")]
    groups = cliques(alike[np.ix_(order, order)] | np.eye(order.size, dtype=bool))
    return group_letters([order[group].tolist() for group in groups], means.size)


def cliques(alike: NDArray[np.bool_]) -> list[list[int]]:
    """Cover every pair that is alike, and every mean, with groups in which all are alike."""
    waiting = alike.copy()
    groups = []
    for first in range(len(alike)):
        while waiting[first].any():
            members, candidates = [first], alike[first].copy()
            candidates[first] = False
            while candidates.any():
                wanted = candidates & waiting[first]
                members.append(int((wanted if wanted.any() else candidates).argmax()))
                candidates &= alike[members[-1]]
                candidates[members[-1]] = False
            waiting[np.ix_(members, members)] = False
            groups.append(sorted(members))
    return sorted(groups)


def group_letters(groups: list[list[int]], size: int) -> list[str]:
    """Give each mean the letters of its groups.

    The highest group is a. After z come a2, b2 and so on, and spaces then part them.
    """
    marks: list[list[str]] = [[] for _ in range(size)]
    for number, group in enumerate(reversed(groups)):
        turn, letter = divmod(number, len(ascii_lowercase))
        for member in group:
            marks[member].append(ascii_lowercase[letter] + (str(turn + 1) if turn else ""))
    return [(" " if len(groups) > len(ascii_lowercase) else "").join(each) for each in marks]
