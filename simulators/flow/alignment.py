"""Find which card of which file each card in a hopper is. Operators and procedures pass on only the images."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence


def align(hopper: Sequence[str], decks: Sequence[Sequence[str]]) -> list[tuple[int, int] | None]:
    """Give the deck and the card within it, both from 0, for each card of the hopper; None if it is in no deck.

    Cards are often alike, so the longest run in common wins, and then a deck's cards that have not yet been used.
    """
    indexes: list[defaultdict[str, list[int]]] = [defaultdict(list) for _ in decks]
    for index, deck in zip(indexes, decks, strict=True):
        for at, image in enumerate(deck):
            index[image].append(at)
    used = [0] * len(decks)
    found: list[tuple[int, int] | None] = []
    while len(found) < len(hopper):
        here = len(found)
        runs = []
        for number, index in enumerate(indexes):
            places = index.get(hopper[here], [])
            after = bisect_left(places, used[number])
            for start in {*places[:1], *places[after : after + 1]}:
                length = _common(hopper, here, decks[number], start)
                runs.append((length, start >= used[number], -number, start))
        if not runs:
            found.append(None)
            continue
        length, _, number, start = max(runs)
        found += [(-number, start + at) for at in range(length)]
        used[-number] = start + length
    return found


def _common(hopper: Sequence[str], here: int, deck: Sequence[str], start: int) -> int:
    most = min(len(hopper) - here, len(deck) - start)
    return next((at for at in range(most) if hopper[here + at] != deck[start + at]), most)
