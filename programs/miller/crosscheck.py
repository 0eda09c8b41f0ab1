"""Judge every printed and punched figure against least squares."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from programs.framework.checks import NO_READING, Check, Expectation, Reading, unexpected
from programs.miller import figures, modern
from programs.miller.balance import imbalance
from programs.miller.bounds import work_through
from programs.miller.deck import HEADER, Deck, MillerProblem
from programs.miller.figures import Key
from programs.miller.layouts import FIELD_WIDTH, TITLE_COLUMN
from programs.miller.output import Output, punch_outs, read_cards, read_pages
from programs.miller.truncation import Bounded

PRINTED_DIGITS = 8
PUNCHED_UNIT = 1e-8
# Output conversion rounds to 16 digits before it rounds to the field.
CONVERSION = 1e-15

UNBALANCED = "unbalanced or mis-sorted deck: {}; the program's formulas hold only for a balanced design in order"
NEGATIVE_WEIGHT = (
    "negative weight: the block mean square is below the error's, and the program adjusts the means the wrong way "
    "where the textbook method leaves them alone"
)
SWAPPED = "swapped punch columns: BALLAT punches the adjusted mean where its description has the unadjusted one"
LOST_F = "lost F: a punch code above 1 ends the run before F is printed"
VANISHING = "vanishing divisor: the program divides by a quantity that is zero, or is lost in its truncation errors"
OVERFLOW = "punch overflow: the figure is too large for its F17.8 field"


def cross_check(deck: Deck, digits: int, output: Mapping[str, Sequence[str]]) -> list[Check]:
    """Judge the output of every problem in a deck.

    `digits` is the setting of the precision switch. The output may be unfinished.
    """
    pages, punched_decks = read_pages(output["printer"]), punch_outs(output["punch"])
    checks: list[Check] = []
    for number, problem in enumerate(deck.problems, 1):
        page = pages[number - 1] if number <= len(pages) else Output()
        if problem.control.punch == 1:
            read_cards(next(punched_decks, ()), page)
        checks += _judge_for(problem, digits, number).checks(page)
    extra = [f"page {number + 1}" for number in range(len(deck.problems), len(pages))]
    extra += [card.strip() for cards in punched_decks for card in cards]
    return checks + [_stray(text, len(deck.problems)) for text in extra]


class _Judge:
    """All that is known of a problem's figures before the machine gives them."""

    def __init__(self, problem: MillerProblem, digits: int, number: int) -> None:
        self.problem, self.number = problem, number
        self.modern = modern.analyse(problem)
        self.worked = work_through(problem, digits)
        finding = imbalance(problem)
        self.unbalanced = finding and UNBALANCED.format(finding)
        self.negative = self.worked[Key("blocks", "ms")].value < self.worked[Key("error", "ms")].value
        self.arithmetic = f"truncation to {digits} hexadecimal digits, in sums that are not centred on the mean"

    def checks(self, page: Output) -> list[Check]:
        problem = self.problem
        printed = figures.printed_keys(problem.layout, problem.control)
        names = dict(zip(printed, printed, strict=True))
        names |= {figures.punched(key): key for key in figures.punched_keys(problem.control)}
        checks = [self._check(name, key, page) for name, key in names.items()]
        if self.unbalanced and figures.F_RATIO in page.readings and all(check.ok for check in checks):
            checks.append(Check("", "design", "balance", 1, 0, 0, "defect", self.unbalanced, "assumed", self.number))
        extra = [" ".join((*key, reading.printed)) for key, reading in page.readings.items() if key not in names]
        return [*self._echo(page), *checks, *(_stray(text, self.number) for text in page.strays + extra)]

    def _check(self, name: Key, key: Key, page: Output) -> Check:
        """`name` differs from `key` for a figure that is punched."""
        expected, worked = self.modern.get(key, modern.UNDEFINED), self.worked[key]
        reading = page.readings.get(name, NO_READING)
        unit = _unit(name, expected.value, reading)
        # No verdict may rest on an infinite bound.
        truncation = worked.error if math.isfinite(worked.error) else 0.0
        bound = unit and unit / 2 + truncation + CONVERSION * abs(expected.value) + expected.rounding
        defect = LOST_F if key == figures.F_RATIO and page.refused and self.problem.control.punch > 1 else ""
        defect = defect or self._defect(name, key, reading)
        check = Expectation("", *name, expected.value, unit, bound, self.arithmetic, defect, self.number).judge(
            *reading
        )
        if math.isnan(expected.value):
            return check._replace(modern=None, bound=None)
        return check if math.isfinite(worked.error) else check._replace(bound=None)

    def _defect(self, name: Key, key: Key, reading: Reading) -> str:
        """The known defect that would give this very reading."""
        if not reading.printed:
            return ""
        swapped = self.problem.layout.lattice and name != key and key.quantity in (figures.UNADJUSTED, figures.ADJUSTED)
        if swapped:
            key = Key(key.source, figures.ADJUSTED if key.quantity == figures.UNADJUSTED else figures.UNADJUSTED)
        worked = self.worked[key]
        if reading.value is None:
            too_long = worked.size >= (1e7 if worked.value < 0 else 1e8) - PUNCHED_UNIT
            return OVERFLOW if name.quantity.startswith(figures.PUNCHED) and too_long else ""
        if not _could_give(worked, name, reading):
            return ""
        if swapped:
            return SWAPPED
        if self.unbalanced:
            return self.unbalanced
        if math.isinf(worked.error):
            return VANISHING
        weighted = key.quantity == figures.ADJUSTED or key in _WEIGHTED
        return NEGATIVE_WEIGHT if self.negative and weighted else ""

    def _echo(self, page: Output) -> Iterator[Check]:
        """Check the page's repetition of the first three cards, and report it only if it is wrong."""
        problem = self.problem
        numbers = "".join(f"{number:{FIELD_WIDTH}}" for number in problem.layout.numbers(problem.control))
        cards = (numbers, problem.header[1].text, "{:3}{:3}".format(*problem.sequence))
        for kind, card, line in zip(HEADER, cards, page.echo, strict=False):
            if (line[: TITLE_COLUMN - 1] if kind == "control" else line).split() != card.split():
                reason = "the page does not repeat what the card says"
                yield Check("", f"{kind} card", "echo", None, None, None, "mismatch", reason, line.strip(), self.number)


_WEIGHTED = (figures.EFFECTIVE_ERROR, figures.SE_ADJUSTED, figures.VARIATION, figures.F_RATIO)
# The debugger asks for the checks again after every step.
_judge_for = lru_cache(maxsize=16)(_Judge)


def _unit(name: Key, value: float, reading: Reading) -> float:
    """The value of one unit in the last printed digit.

    A printed zero has no exponent, so the expected value's is used.
    """
    if name.quantity == "df":
        return 0.0
    if name.quantity.startswith(figures.PUNCHED):
        return PUNCHED_UNIT
    size = abs(reading.value or value)
    exponent = int(f"{size:.{PRINTED_DIGITS - 1}e}".partition("e")[2]) if size > 0 else -78
    return 10.0 ** (exponent + 1 - PRINTED_DIGITS)


def _could_give(worked: Bounded, name: Key, reading: Reading) -> bool:
    assert reading.value is not None
    value = float(worked.value)
    return abs(reading.value - value) <= _unit(name, value, reading) / 2 + worked.error + CONVERSION * abs(value)


def _stray(text: str, problem: int) -> Check:
    return unexpected("", "output", "line", Reading(None, text), problem)
