"""Counts, lists, runs of numbers and unknown names, as messages word them."""

from __future__ import annotations

import difflib
from collections.abc import Collection, Iterable, Sequence


def plural(count: int, noun: str) -> str:
    """Give a noun with a regular plural in the form that a count needs."""
    return noun if count == 1 else f"{noun}s"


def counted(count: int, noun: str) -> str:
    """Word a count, as in "1 card" or "1,200 cards"."""
    return f"{count:,} {plural(count, noun)}"


def listed(parts: Sequence[str]) -> str:
    """Join some parts, as in "a, b and c"."""
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def runs(numbers: Iterable[int]) -> list[range]:
    """Gather numbers into runs, within which each is one more than the one before."""
    found: list[range] = []
    for number in numbers:
        if found and found[-1].stop == number:
            found[-1] = range(found[-1].start, number + 1)
        else:
            found.append(range(number, number + 1))
    return found


def spans(numbers: Iterable[int], most: int | None = None) -> str:
    """Word some numbers, as in "3, 5-9". Those beyond the first `most` runs are only counted."""
    found = runs(numbers)
    shown = found[:most]
    text = ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in shown)
    if more := sum(map(len, found[len(shown) :])):
        text += f" and {more:,} more"
    return text


def named_spans(noun: str, numbers: Sequence[int], most: int | None = None) -> str:
    """Word some numbers after their noun, as in "line 3" or "lines 3, 5-9"."""
    return f"{plural(len(numbers), noun)} {spans(numbers, most)}"


def unknown(what: str, word: str, known: Collection[str]) -> str:
    """Word the complaint about a name that is not among those known."""
    close = difflib.get_close_matches(word.lower()[:60], list(known), 1, cutoff=0.7)
    advice = f"did you mean {close[0]!r}?" if close else f"choose from {', '.join(dict.fromkeys(known))}"
    return f"unknown {what} {word[:60]!r}; {advice if known else 'there is none to choose from'}"
