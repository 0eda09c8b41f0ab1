"""Pair each card that the data call for with the card that was punched, and judge every figure on it."""

from __future__ import annotations

import math
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence

from programs.framework.checks import Check, Expectation, Reading, unexpected
from programs.hiaov import bounds
from programs.hiaov.columns import double_length
from programs.hiaov.console import Console
from programs.hiaov.data import Closing, DataDeck, HiaovProblem
from programs.hiaov.dump_check import dump_checks
from programs.hiaov.modern import Variable, WithinD, analyse
from programs.hiaov.output import Label, ResultCard, read_output

SOURCES = "ABCDE"
OVERFLOW = "squared-total overflow: a total above 316,227,766 lost the leading digits of its square"
STALE = "stale mean square: the card of a D class with one value repeats the mean square of the card before"


def cross_check(deck: DataDeck, console: Console, images: Sequence[str]) -> list[Check]:
    punched = read_output(images)
    waiting: defaultdict[Label, deque[ResultCard]] = defaultdict(deque)
    for card in punched.results:
        waiting[card.label].append(card)
    checks: list[Check] = []
    for ordinal, problem in enumerate(deck.problems, 1):
        checks += _ProblemCheck(problem, ordinal, waiting).checks(console)
    last = len(deck.problems)
    strays = [card.position for cards in waiting.values() for card in cards]
    for position in sorted(strays + punched.unreadable):
        checks.append(unexpected("", f"card {position}", "card", Reading(1, ""), last))
    if len(punched.dumps) != len(deck.dumps):
        checks.append(Expectation("", "dump", "count", len(deck.dumps), problem=last).judge(len(punched.dumps)))
    checks += dump_checks(deck, console, [images[dump.start : dump.stop] for dump in punched.dumps])
    return checks


class _Line:
    """One card's figures. The card is None if it has not been punched."""

    def __init__(self, card: ResultCard | None, variable: Variable, source: str, problem: int) -> None:
        self.card = card
        self.variable = variable
        self.names = str(variable.number), source
        self.problem = problem

    def judge(
        self,
        quantity: str,
        reading: Reading | None,
        modern: float,
        unit: float = 0.0,
        bound: float = 0.0,
        arithmetic: str = "",
        defect: str = "",
    ) -> Check:
        expected = Expectation(*self.names, quantity, modern, unit, bound, arithmetic, defect, self.problem)
        return expected.judge(*reading) if reading else expected.judge(None)

    def fixed(self, first: int, last: int, decimals: int = 2) -> Reading | None:
        return self.card.fixed(first, last, decimals) if self.card else None

    def df(self, modern: int, quantity: str = "df") -> Check:
        return self.judge(quantity, self.card.degrees_of_freedom() if self.card else None, modern)

    def mean(self, modern: float) -> Check:
        return self.judge("mean", self.fixed(3, 3), modern, bounds.HUNDREDTH, bounds.mean(), "a tie in rounding")

    def squares(self, quantity: str, ss: float, classes: int, gain: float, df: int) -> Check:
        """A sum of squares or its mean square. `gain` is what overflowing squares add to the sum on these data."""
        reading = self.fixed(4, 5) if quantity == "ss" else self.fixed(6, 7)
        if not df:
            return self.judge(quantity, reading, 0.0, bounds.HUNDREDTH)
        divisor = 1 if quantity == "ss" else df
        bound = bounds.squares(classes, self.variable.scale, divisor)
        # The defect is blamed only for the very figure that it would give, so it cannot cover another fault.
        defect = ""
        if gain and reading and reading.value is not None:
            allowance = bound + bounds.MODERN_ROUNDING * max(self.variable.lost) / divisor
            defect = (
                OVERFLOW if math.isclose(reading.value, (ss + gain) / divisor, rel_tol=0, abs_tol=allowance) else ""
            )
        return self.judge(quantity, reading, ss / divisor, bounds.HUNDREDTH, bound, bounds.CUT_REASON, defect)

    def zeros(self, words: Iterable[int]) -> Iterator[Check]:
        """Words that hold no figure are worth a line only if they hold something."""
        for word in words:
            if self.card and self.card.words[word - 1]:
                yield self.judge(f"word {word}", self.fixed(word, word, 0), 0)


class _ProblemCheck:
    def __init__(self, problem: HiaovProblem, ordinal: int, waiting: dict[Label, deque[ResultCard]]) -> None:
        self.problem = problem
        self.ordinal = ordinal
        self.waiting = waiting

    def checks(self, console: Console) -> Iterator[Check]:
        """Judge the problem's figures, in the order of the cards."""
        variables = list(analyse(self.problem, console.minus))
        if console.minus:
            for name, closing in self.problem.closings.items():
                for variable in variables:
                    if name in variable.within:
                        yield from self._within_d(variable, variable.within[name], closing)
        for variable in variables if self.problem.finished else ():
            if console.analysis:
                yield from self._analysis(variable)
            if console.coefficients:
                yield from self._coefficients(variable)

    def _line(self, variable: Variable, source: str, first: int, second: int, number: int) -> _Line:
        cards = self.waiting.get((first, second, variable.number, number))
        return _Line(cards.popleft() if cards else None, variable, source, self.ordinal)

    def _within_d(self, variable: Variable, within: WithinD, closing: Closing) -> Iterator[Check]:
        digits = closing.identification
        source = "within D " + ".".join(str(int(digits[at : at + 4])) for at in range(0, 16, 4))
        line = self._line(variable, source, int(digits[:10]), -int(digits[10:]), closing.problem_number)
        df = within.size - 1
        yield line.mean(within.mean)
        yield line.df(df)
        yield line.squares("ss", within.ss, 1, within.lost, df)
        if not df and line.card and double_length(*line.card.words[5:7]) == double_length(*line.card.stale[5:7]):
            yield line.judge("ms", line.fixed(6, 7), 0.0, bounds.HUNDREDTH, defect=STALE)
        else:
            yield line.squares("ms", within.ss, 1, within.lost, df)

    def _analysis(self, variable: Variable) -> Iterator[Check]:
        line = self._line(variable, "total", 0, 0, self.problem.number)
        yield line.mean(variable.mean)
        yield line.df(variable.size - 1)
        yield line.squares("ss", variable.total_ss, 1, variable.lost[0], variable.size - 1)
        yield line.judge("raw ss", line.fixed(6, 7, 0), variable.raw_ss)
        lost = [*variable.lost, 0.0]
        for at, source in enumerate(SOURCES):
            line = self._line(variable, source, 0, at + 1, self.problem.number)
            df, classes = variable.df(at), variable.classes[min(at + 1, 4)]
            yield line.df(df)
            for quantity in ("ss", "ms"):
                yield line.squares(quantity, variable.ss[at], classes, lost[at] - lost[at + 1], df)
            yield from line.zeros([3])

    def _coefficients(self, variable: Variable) -> Iterator[Check]:
        for depth, source in enumerate(SOURCES[:4], 1):
            line = self._line(variable, source, 0, 11 * depth, self.problem.number)
            df = variable.df(depth - 1)
            yield line.df(df, "coefficient df")
            for word, component in enumerate(range(4, depth - 1, -1), 3):
                modern = bound = 0.0
                if df:
                    modern = (variable.ratios[depth][component] - variable.ratios[depth - 1][component]) / df
                    bound = bounds.coefficient(variable, depth, component)
                reading = line.card.coefficient(word) if line.card else None
                quantity = f"coefficient {SOURCES[component - 1]}"
                yield line.judge(quantity, reading, modern, bounds.floating_unit(modern), bound, bounds.FLOATING_REASON)
            yield from line.zeros(range(8 - depth, 8))
