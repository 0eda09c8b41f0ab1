"""Check the sums in a memory dump against the cards that were read before it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from copy import deepcopy

import numpy as np

from programs.framework.checks import Check, Expectation
from programs.hiaov import bounds
from programs.hiaov.columns import digits_of
from programs.hiaov.console import Console
from programs.hiaov.data import DataDeck, DumpCall, HiaovProblem
from programs.hiaov.dump import NO_SUMS, SQUARE_LIMIT, VARIABLES, Carried, Sums, carried_sums, dumped_drum

CLASSES = ("problem", "A", "B", "C", "D")  # by depth
INNERMOST = 4


def dump_checks(deck: DataDeck, console: Console, dumps: Sequence[Sequence[str]]) -> Iterator[Check]:
    """Judge each dump that has been punched.

    A dump on the way is no result, so only its faults are given. The dump at which a deck ends is its result.
    """
    running: dict[int, _RunningSums] = {}
    for number, (call, images) in enumerate(zip(deck.dumps, dumps, strict=False), 1):
        problem = deck.problems[call.problem] if call.problem < len(deck.problems) else HiaovProblem()
        sums = running.get(call.problem) or running.setdefault(call.problem, _RunningSums(problem))
        sums.read_to(call.cards)
        is_result = number == len(deck.dumps) and not deck.problems[-1].finished
        for expected, held in _figures(f"dump {number}", sums, call, console, images):
            check = expected._replace(problem=min(call.problem + 1, len(deck.problems))).judge(held)
            if not check.ok or (is_result and check.modern):
                yield check


class _RunningSums:
    """The sums that a problem's cards add up to, class by class, in exact integers."""

    def __init__(self, problem: HiaovProblem) -> None:
        self._labels, values = problem.table()
        self._present, self._values = ~np.isnan(values), np.nan_to_num(values).astype(np.int64)
        restart = problem.restart
        self.variables = {number: carried_sums(dumped_drum(()), number) for number in VARIABLES}
        self._open_class: list[int] | None = None
        self._read = 0
        if restart:
            self.variables |= deepcopy(restart.variables)
            self._open_class = [int(restart.identification[at : at + 4]) for at in range(0, 16, 4)]

    def read_to(self, cards: int) -> None:
        rows, self._read = slice(self._read, cards), cards
        labels, values = self._labels[rows], self._values[rows]
        if not len(labels):
            return
        starts = np.flatnonzero(np.append(True, np.diff(labels, axis=0).any(axis=1)))
        terms = (self._present[rows].astype(np.int64), values, values**2)
        sums = np.stack([np.add.reduceat(term, starts) for term in terms], axis=2)
        for label, by_variable in zip(labels[starts].tolist(), sums.tolist(), strict=True):
            before, self._open_class = self._open_class or label, label
            outermost = next((at + 1 for at in range(INNERMOST) if label[at] != before[at]), INNERMOST + 1)
            for carried, added in zip(self.variables.values(), by_variable, strict=True):
                for depth in range(INNERMOST, outermost - 1, -1):
                    _finish_class(carried, depth)
                carried.open[INNERMOST] = carried.open[INNERMOST].plus(Sums(*added))


def _finish_class(carried: Carried, depth: int) -> None:
    sums = carried.open[depth]
    if not sums.size:
        return
    carried.open[depth] = NO_SUMS
    carried.open[depth - 1] = carried.open[depth - 1].plus(sums)
    carried.closed[depth] = carried.closed[depth].plus(sums)
    carried.classes[depth] += 1
    # A dump holds the program's own cut and overflowed quotient. The result cards' checks report what that costs.
    carried.quotients[depth] += sums.total**2 % SQUARE_LIMIT * 1000 // sums.size
    for outer in range(depth):
        carried.open_squares[outer, depth] += sums.size**2
    for inner in range(depth + 1, INNERMOST + 1):
        carried.closed_ratios[depth, inner] += carried.open_squares[depth, inner] / sums.size
        carried.open_squares[depth, inner] = 0.0


def _figures(
    source: str, sums: _RunningSums, call: DumpCall, console: Console, images: Sequence[str]
) -> Iterator[tuple[Expectation, float | None]]:
    """Pair each figure that a restart would use with the word that the dump has for it."""
    *storage, console_card, last = images
    drum = dumped_drum(storage)
    for number, expected in sums.variables.items():
        held = carried_sums(drum, number)
        for (name, wanted, bound), (_, found, _) in zip(_words(expected, console), _words(held, console), strict=True):
            unit = bounds.floating_unit(wanted) if bound else 0.0
            yield Expectation(str(number), source, name, wanted, unit, bound, bounds.FLOATING_REASON), found
    setting, identification = digits_of(console_card), digits_of(last)
    for name, wanted, digits in (
        ("problem number", call.problem_number, setting[4:6]),
        ("console", int(console.word.strip("+-")), setting[10:20]),
        ("classes A and B", int(call.identification[:8]), identification[:8]),
        ("classes C to E", int(call.identification[8:]), identification[8:20]),
    ):
        yield Expectation("", source, name, wanted), int(digits) if digits.isdigit() else None


def _words(carried: Carried, console: Console) -> Iterator[tuple[str, float, float]]:
    """Give the name, value and bound of each sum that the program keeps up under a console setting."""
    for depth, name in enumerate(CLASSES):
        for state, sums in (("open", carried.open[depth]), ("finished", carried.closed[depth])):
            yield f"{state} {name} size", sums.size, 0
            if console.analysis:
                yield f"{state} {name} total", sums.total, 0
                yield f"{state} {name} squares", sums.squares, 0
        yield f"finished {name} classes", carried.classes[depth], 0
        if console.analysis:
            yield f"finished {name} quotients", carried.quotients[depth], 0
    if console.coefficients:
        for kind, floats in (("squared sizes", carried.open_squares), ("size ratios", carried.closed_ratios)):
            for (outer, inner), value in floats.items():
                # Each inner class is squared and added, and each outer class divides and adds.
                steps = carried.classes[inner] + carried.classes[outer] + 2
                bound = value * ((1 + bounds.FLOATING_ROUNDING) ** steps - 1)
                yield f"{kind} of {CLASSES[inner]} in {CLASSES[outer]}", value, bound
