"""Judge every typed figure. A defect is blamed only for the very figure that it would give on these data."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from programs.framework.checks import NO_READING, Check, Expectation, Reading, unexpected
from programs.lamm import bounds
from programs.lamm.data import MEAN_LIMIT, DataTape
from programs.lamm.modern import Analysis, Squares, Value, analyse, analyse_overwritten
from programs.lamm.output import Label, cell_name, line_name

VARIABLE = "y"  # as the page calls it
LOW_WORD = 2**29  # above level 0, only the low word of a double-length sum is typed
WORD = 2**30  # the first integer that a word cannot hold

OVERFLOW = "sum-of-squares overflow: the sum is too large for the word that is typed, and has lost its leading part"
NEGATIVE = "negative sum of squares: cut quotients took a tiny sum below zero, and it is typed as nearly 2^29"
TOO_FEW = "level 0 divide check: with under two degrees of freedom, the mean square comes from a division that failed"
OVERWRITTEN = "overwritten data: the program stored totals over observations that it had still to read"


def cross_check(
    data: DataTape,
    logarithms: bool,
    alternate_output: bool,
    typed: Iterable[tuple[Label, Reading]],
    may_be_low: bool = False,
) -> list[Check]:
    """Judge the typed figures. `may_be_low` says that the log routine is not ours, and so promises less."""
    figures: dict[Label, Reading] = {}
    repeated = []
    for label, reading in typed:
        if figures.setdefault(label, reading) is not reading:
            repeated.append((label, reading))
    judge = _Judge(analyse(data, logarithms, may_be_low), analyse_overwritten(data, logarithms, may_be_low), figures)
    checks = list(judge.checks(alternate_output))
    return checks + [unexpected(VARIABLE, *label, reading) for label, reading in (*figures.items(), *repeated)]


def outgrows_a_word(data: DataTape, logarithms: bool) -> bool:
    """Whether these data overflow even the library's arithmetic, within a lowest cell."""
    as_overwritten = analyse_overwritten(data, logarithms) or analyse(data, logarithms)
    return _has_huge_cell(as_overwritten) or _has_huge_mean(as_overwritten)


def _has_huge_cell(analysis: Analysis) -> bool:
    return any(cell.ss + cell.bound >= WORD for cell in analysis.within)


def _has_huge_mean(analysis: Analysis) -> bool:
    """Say whether a lowest cell's mean is past the limit.

    Only totals that are taken for observations can give one: the reader refuses any other.
    """
    return any(abs(mean.value) >= MEAN_LIMIT for mean in analysis.means[0])


class _Judge:
    def __init__(self, true: Analysis, overwritten: Analysis | None, figures: dict[Label, Reading]) -> None:
        self.true = true
        self.as_overwritten = overwritten or true  # the analysis of the values that the program meets
        self.figures = figures  # each is taken out as it is judged

    def checks(self, alternate_output: bool) -> Iterator[Check]:
        """Judge the figures, in the order of the page."""
        true, as_overwritten = self.true, self.as_overwritten
        for level, means in enumerate(true.means):
            for cell, mean in enumerate(means):
                yield self._mean(cell_name(level, cell), mean, as_overwritten.means[level][cell])
                if alternate_output and not level:
                    yield self._cell_mean_square(cell_name(0, cell), true.within[cell], as_overwritten.within[cell])
        for level in reversed(range(len(true.lines))):
            yield from self._line(level, true.lines[level], as_overwritten.lines[level])

    def _typed(self, source: str, quantity: str) -> float | None:
        return self.figures.get((source, quantity), NO_READING).value

    def _judge(self, source: str, quantity: str, expected: Value, unit: float, arithmetic: str, defect: str) -> Check:
        arithmetic += self.true.doubt_reason
        expectation = Expectation(VARIABLE, source, quantity, expected.value, unit, expected.bound, arithmetic, defect)
        return expectation.judge(*self.figures.pop((source, quantity), NO_READING))

    def _mean(self, source: str, true: Value, as_overwritten: Value) -> Check:
        typed = self._typed(source, "mean")
        corrupted = (
            typed is not None
            and as_overwritten != true
            and (_agrees(typed, as_overwritten) or abs(as_overwritten.value) >= MEAN_LIMIT)
        )
        return self._judge(
            source, "mean", true, bounds.THOUSANDTH, bounds.MEAN_REASON, OVERWRITTEN if corrupted else ""
        )

    def _cell_mean_square(self, source: str, true: Squares, as_overwritten: Squares) -> Check:
        typed, defect = self._typed(source, "ms"), ""
        if typed is not None and as_overwritten.ss + as_overwritten.bound >= WORD:
            defect = OVERFLOW if as_overwritten == true else OVERWRITTEN
        elif typed is not None and as_overwritten != true and _agrees(typed, _mean_square(as_overwritten)):
            defect = OVERWRITTEN
        return self._judge(source, "ms", _mean_square(true), 1, bounds.MEAN_SQUARE_REASON, defect)

    def _line(self, level: int, true: Squares, as_overwritten: Squares) -> Iterator[Check]:
        source = line_name(level)
        ss, ms = self._typed(source, "ss"), self._typed(source, "ms")
        defect = "" if ss is None else self._defect_of_sum(level, ss, true, as_overwritten)
        yield self._judge(source, "df", Value(true.df, 0), 0, "", "")
        yield self._judge(source, "ss", Value(true.ss, true.bound), 1, bounds.SQUARES_REASON, defect)

        # A mean square inherits its sum's defect only if it follows from that sum.
        failed = not level and true.df < 2
        follows = ss is not None and ms is not None and _follows(ms, ss, true.df, failed)
        check = self._judge(source, "ms", _mean_square(true), 1, bounds.MEAN_SQUARE_REASON, defect if follows else "")
        # A sum of zero gives a good figure even so, but only by chance.
        yield check._replace(verdict="defect", reason=TOO_FEW) if failed and follows else check

    def _defect_of_sum(self, level: int, typed: float, true: Squares, as_overwritten: Squares) -> str:
        modulus, lowest = (LOW_WORD, 0) if level else (2 * WORD, -WORD)
        wraps = round((as_overwritten.ss - typed) / modulus)
        predicted = lowest <= typed < lowest + modulus and _agrees(
            typed + wraps * modulus, Value(as_overwritten.ss, as_overwritten.bound)
        )
        unpredictable = not level and _has_huge_cell(self.as_overwritten)
        if abs(as_overwritten.ss - true.ss) > true.bound or (as_overwritten != true and not wraps):
            return OVERWRITTEN if predicted or unpredictable or _has_huge_mean(self.as_overwritten) else ""
        if unpredictable or (predicted and wraps > 0):
            return OVERFLOW
        return NEGATIVE if predicted and wraps < 0 else ""


def _mean_square(squares: Squares) -> Value:
    """The mean square that a line should show, with its bound.

    A line with no degrees of freedom has no mean square; the program types its sum of squares, which is zero.
    """
    df = max(1, squares.df)
    return Value(squares.ss / df, squares.bound / df + bounds.division(squares.ss + squares.bound, df))


def _follows(ms: float, ss: float, df: int, division_failed: bool) -> bool:
    """Say whether a typed mean square is what the program makes of the typed sum.

    One over one wraps to -1. One over zero leaves almost 1, as both did in a state that the first release saved.
    """
    if division_failed:
        return (df == 1 and ms == -ss) or abs(ms - ss) <= 1
    return abs(ms - ss / max(1, df)) <= bounds.division(ss, df)


def _agrees(typed: float, expected: Value) -> bool:
    return abs(typed - expected.value) <= expected.bound
