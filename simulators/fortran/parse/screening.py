"""A quick look at one FORTRAN statement, which saves compiling a whole program that cannot be right."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from simulators.fortran.parse.cards import read_statements
from simulators.fortran.parse.statements import parse_units
from simulators.fortran.sources import Sources


def is_hopeless(lines: Sequence[str], line: int, column: int, reading: str, compiles: bool) -> bool:
    """Say whether another character leaves its statement a fault of syntax that comes no later than any it had.

    Lines and columns count from 0. If the program `compiles`, a card that is no statement belongs to its job control,
    its data or an assembly.
    """
    if column == 5:  # it joins or parts statements
        return False
    first, end = line, line + 1
    while first and _continues(lines[first]):
        first -= 1
    while end < len(lines) and _continues(lines[end]):
        end += 1
    cards = list(lines[first:end])
    before = _first_fault(tuple(cards))
    card = cards[line - first]
    cards[line - first] = card[:column].ljust(column) + reading + card[column + 1 :]
    after = _first_fault(tuple(cards))
    return after is not None and (before is None or (after <= before and not compiles))


def _continues(card: str) -> bool:
    return not card[:5].strip() and card[5:6].strip() not in ("", "0") and "\t" not in card[:6]


@lru_cache(maxsize=4096)
def _first_fault(cards: tuple[str, ...]) -> tuple[int, int] | None:
    sources = Sources("")
    parse_units(read_statements(sources, sources.append("", [*cards, "      END"])), sources)
    return sources.first_fault()
