"""Find the subtotals and statistics that people keep among their rows.

A word alone proves nothing, since a variety may be named Mean and a treatment N. Rows are taken for summaries when
their figures are those of the rows around them, and something in their labels sets them apart.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from analysis.tables.cells import Cells
from analysis.tables.numbers import is_number
from analysis.tables.summary_words import subject_of, wording

Mask: TypeAlias = NDArray[np.bool_]
Rows: TypeAlias = NDArray[np.intp]
Values: TypeAlias = NDArray[np.float64]

CLOSE_READING = 100_000  # rows; in a longer table only the words in columns with roles are looked at
MOST_OTHERS = 8  # columns without roles that are looked at, from the left

_TRIED = 24  # rows of one label
_MOST_LONE = 3  # labels that come once in a column; with more, such as new entries, they are nothing unusual
_APART = 40  # labels that are judged each by itself; more are judged by their word
# Agreement is counted in the digits that chance would not give. With no word to go by, more are needed.
_WITH_WORD, _WITHOUT_WORD, _SUSPECT = 1.5, 3.5, 2.5
_MADE_UP = {"sum": 0.7, "mean": 0.4}  # digits
_STATISTICS: dict[str, Callable[[Values], Sequence[float]]] = {
    "sum": lambda values: [values.sum()],
    "mean": lambda values: [values.mean()],
    "deviation": lambda values: [values.std(ddof=1), values.std()],
    "error": lambda values: [values.std(ddof=1) / math.sqrt(len(values))],
    "variance": lambda values: [values.var(ddof=1), values.var()],
    "variation": lambda values: [scale * values.std(ddof=1) / (values.mean() or math.nan) for scale in (1, 100)],
    "count": lambda values: [len(values)],
    "least": lambda values: [values.min()],
    "most": lambda values: [values.max()],
    "median": lambda values: [float(np.median(values))],
    "range": lambda values: [np.ptp(values)],
}
_TOTALS = ("sum", "mean")
_COARSE = ("count", "least", "most", "median", "range")  # an observation equals one of these too often


class Figures(NamedTuple):
    """A column of values, as well as they can be read before it is known which rows are data."""

    values: Values  # NaN where there is no number
    units: Values  # of the last digit that is not a decimal zero


class Findings(NamedTuple):
    summaries: Mask
    doubtful: list[Rows]  # rows that are kept, though they look like summaries
    contradictory: Rows  # rows that are worded as summaries beyond doubt, but whose figures do not bear it out


class _Group(NamedTuple):
    """Rows that are all summaries, or all data."""

    rows: Rows
    kind: str
    of_class: bool  # a total or mean that is named after a class, as "Ajax Total" is
    single: bool  # each row has a label of its own


def find_summaries(
    size: int, labels: Sequence[Cells], others: Sequence[Cells], figures: Callable[[], Figures]
) -> Findings:
    """Judge the rows. `others` are columns that have no role, and `figures` gives the first response."""
    columns = [*labels, *others]
    groups = [group for cells in columns for group in _worded(cells, columns)]
    if not columns or (not groups and size > CLOSE_READING):
        return Findings(np.zeros(size, bool), [], np.empty(0, np.intp))
    judge = _Judge(columns, figures())
    judge.by_words(groups)
    if size <= CLOSE_READING:
        judge.by_sums(len(labels))
        judge.by_company()
    return judge.findings(groups)


def _worded(cells: Cells, columns: Sequence[Cells]) -> Iterator[_Group]:
    if all(map(str.isdigit, cells.texts)):
        return
    found = {code: said for code, text in enumerate(cells.texts) if not _is_figure(text) and (said := wording(text))}
    if not found:
        return
    classes = set(map(subject_of, cells.texts)) if any(said.subject for said in found.values()) else set()
    codes = defaultdict(list)
    for code, (kind, subject) in found.items():
        of_class = bool(subject) and subject in classes
        text = "" if subject and (of_class or len(found) > _APART) else cells.texts[code]
        codes[kind, of_class, text].append(code)
    for (kind, of_class, _), some in codes.items():
        rows = np.flatnonzero(np.isin(cells.codes, some))
        # No summary comes twice running under the same labels, except that a grand total may follow the last subtotal.
        inner = rows[:-1] if len(rows) > 2 else rows
        pairs = inner[:-1][np.diff(inner) == 1]
        if not np.logical_and.reduce([each.codes[pairs] == each.codes[pairs + 1] for each in columns]).any():
            yield _Group(rows, kind, of_class and kind in _TOTALS, len(some) == len(rows))


def _is_figure(text: str) -> bool:
    return text[:1].isdigit() and text[-1].isdigit()


class _Judge:
    def __init__(self, columns: Sequence[Cells], figures: Figures) -> None:
        self.columns = columns
        self.values, self.units = figures
        self.present = ~np.isnan(self.values)
        self.found = np.zeros(len(self.values), bool)
        self.worded = np.zeros_like(self.found)
        self.blanks = [blank for cells in columns if (blank := cells.among(frozenset({""}))).any()]
        self.doubtful: list[Rows] = []
        self._folded: dict[int, dict[str, list[int]]] = {}

    def by_words(self, groups: Sequence[_Group]) -> None:
        worded = self.worded
        for group in groups:
            worded[group.rows] = True
        # A row lacks a label if it is empty in a column that is full in every row without such a word.
        lacking = np.zeros_like(worded)
        for blank in self.blanks:
            if not (blank & self.present & ~worded).any():
                lacking |= blank
        # Some of the worded rows may be data, so the figures are tried without them and then with them.
        for left_out in (worded, self.found):
            for group in groups:
                if self.found[group.rows].all():
                    continue
                data = self.present & ~left_out
                data[group.rows] = False
                digits = self.agreement(group, data)
                agrees = bool(digits) and all(digits) and (sum(digits) >= _WITH_WORD or group.of_class)
                if agrees or (lacking[group.rows].all() and (group.of_class or self._is_at_foot(group.rows))):
                    self.found[group.rows] = True
        self._add_companions(groups)

    def _is_at_foot(self, rows: Rows) -> bool:
        return bool((self.worded | ~self.present)[rows[0] :].all())

    def _add_companions(self, groups: Sequence[_Group]) -> None:
        """Add the statistics that stand only beside summaries: an LSD, or an n that could be chance by itself."""
        while True:
            beside = np.convolve(self.found, [1, 1, 1])[1:-1] > 0
            data = self.present & ~self.found & ~self.worded
            for group in groups:
                if beside[group.rows].all() and not self.found[group.rows].all():
                    # These come from the analysis of variance as often as from the values.
                    uncheckable = group.kind in ("other", "error", "variation") and not data[group.rows[0] :].any()
                    if (uncheckable and group.single) or all(self.agreement(group, data)):
                        self.found[group.rows] = True
                        break
            else:
                return

    def by_sums(self, roles: int) -> None:
        """Find totals and means that no known word marks, at the end of each class and of the table."""
        rows = np.flatnonzero(self.present & ~self.found)
        if len(rows) < 4:
            return
        for cells in self.columns[: roles + 1]:
            for body in (rows, rows[:-1]):
                starts = np.flatnonzero(np.diff(cells.codes[body], prepend=-1))
                ends = np.append(starts[1:], len(body)) - 1
                if len(starts) < 2:
                    continue
                # The last row of each class, or a row with a label of its own after each class.
                if self._try_closing(body, starts, ends):
                    break
                if len(starts) % 2 == 0 and (starts == ends)[1::2].all():
                    self._try_closing(body, starts[::2], ends[1::2])
        rows = np.flatnonzero(self.present & ~self.found)
        self._try_closing(rows, np.array([0]), np.array([len(rows) - 1]))

    def by_company(self) -> None:
        """Find a subtotal that is spelt unlike the others: a lone label, on the sum or mean of the rows just above."""
        if self.found.sum() < 2:
            return
        rows = np.flatnonzero(self.present & ~self.found)
        for cells in self.columns:
            codes = cells.codes[rows]
            lone = rows[(np.bincount(codes)[codes] == 1) & ~self.worded[rows]]
            for row in lone.tolist() if len(lone) <= _MOST_LONE else ():
                above = rows[(rows > np.flatnonzero(self.found[:row]).max(initial=-1)) & (rows < row)]
                if len(above) < 2 or is_number(cells.text(row)):
                    continue
                if self._digits(row, above, "sum") - self._step(above) >= _WITH_WORD:
                    self.found[row] = True
                elif self._digits(row, above, "mean"):
                    self.doubtful.append(np.array([row]))  # chance gives a mean too often for it to be passed over

    def _try_closing(self, rows: Rows, starts: Rows, ends: Rows) -> bool:
        """Judge whether each of some runs of rows ends in its own sum or mean."""
        closing = rows[ends]
        tried = [(start, end) for start, end in zip(starts[:_TRIED], ends[:_TRIED], strict=True) if end - start > 1]
        if (starts == ends).any() or self.found[closing].any() or not tried:
            return False
        for kind in _TOTALS:
            digits = [self._digits(rows[end], rows[start:end], kind) for start, end in tried]
            if not all(digits):
                continue
            # Figures that are made up, such as 10, 20, 30 or 9, 11, 10, agree in less than a digit of their own step.
            steps = [self._step(rows[start:end]) for start, end in tried]
            weight = sum(max(each - step - _MADE_UP[kind], 0) for each, step in zip(digits, steps, strict=True))
            if weight >= _WITHOUT_WORD - (len(tried) == 1) and self._is_set_apart(closing, rows):
                self.found[closing] = True
                return True
            if weight >= _SUSPECT:
                self.doubtful.append(closing)
                return True
        return False

    def _step(self, rows: Rows) -> float:
        """Count the digits of the greatest common divisor of some values, in units of their last digit."""
        return math.log10(math.gcd(*map(round, (self.values[rows] / self.units[rows].min()).tolist())) or 1)

    def _is_set_apart(self, closing: Rows, rows: Rows) -> bool:
        """Whether in some column these rows have words or blanks that no other row has."""
        rest = np.setdiff1d(rows, closing, assume_unique=True)
        for cells in self.columns:
            own = np.unique(cells.codes[closing])
            if np.isin(own, cells.codes[rest]).any() or any(is_number(cells.texts[code]) for code in own):
                continue
            if len(np.unique(cells.codes[rest])) < len(rest) or not cells.text(closing[0]):  # not a column of names
                return True
        return False

    def agreement(self, group: _Group, data: Mask) -> list[float]:
        """Give, for some rows of a group, the digits in which each agrees with its statistic.

        All must be of their data in the same way, such as of the rows just above, but the last may be of the whole.
        """
        rows = group.rows[self.present[group.rows]]
        rows = rows[np.linspace(0, len(rows) - 1, min(len(rows), _TRIED)).astype(np.intp)]
        others = np.flatnonzero(data)
        breaks = np.flatnonzero(np.diff(np.cumsum(self.present)[others]) > 1) + 1
        digits: list[list[float]] = []
        for row in rows.tolist():
            digits.append([self._digits(row, each, group.kind) for each in self._sets(row, others, breaks)])
            if len(digits) > 2 and not np.any(digits):
                break
        if not digits:
            return []
        digits[-1] = [max(each, digits[-1][0]) for each in digits[-1]]
        return list(max(zip(*digits, strict=True), key=lambda way: (-way.count(0), sum(way))))

    def _sets(self, row: int, rows: Rows, breaks: Rows) -> Iterator[Rows]:
        """Yield the sets of `rows` that a summary in this row could be of, the whole first. `breaks` part the runs."""
        at = int(np.searchsorted(rows, row))
        yield rows
        yield rows[breaks[breaks < at].max(initial=0) : at]
        yield rows[at : breaks[breaks > at].min(initial=len(rows))]
        texts = [cells.text(row) for cells in self.columns]
        names = {said.subject if (said := wording(text)) else subject_of(text) for text in texts}
        names = {name for name in names if not is_number(name) or name not in texts} - {""}
        shared = np.ones(len(rows), bool)
        for cells in self.columns:
            codes = cells.codes[rows]
            if (same := codes == cells.codes[row]).any():
                shared &= same
            yield rows[same]
            yield rows[np.flatnonzero(codes[:at] != codes[at - 1]).max(initial=-1) + 1 : at] if at else rows[:0]
            named = [code for name in names for code in self._classes(cells).get(name, ())]
            yield rows[np.isin(codes, named)] if named else rows[:0]
        yield rows[shared]

    def _classes(self, cells: Cells) -> Mapping[str, list[int]]:
        """Give a column's codes by their folded labels."""
        if id(cells) not in self._folded:
            codes = self._folded.setdefault(id(cells), {})
            for code, text in enumerate(cells.texts):
                codes.setdefault(subject_of(text), []).append(code)
        return self._folded[id(cells)]

    def _digits(self, row: int, rows: Rows, kind: str) -> float:
        """Count the digits in which a row's value is a statistic of some rows. It is 0 if they disagree."""
        if kind not in _STATISTICS or not len(rows):
            return 0
        values, value = self.values[rows], float(self.values[row])
        if len(rows) == 1:
            return 0.1 if value == (1 if kind == "count" else values[0]) else 0
        error = min(abs(each - value) for each in _STATISTICS[kind](values))
        unit = float(self.units[rows].min())
        rounding = float(self.units[row]) / 2 + 1e-12 * abs(value)
        # A file holds values as they were shown, and a statistic of the values as they were kept.
        hidden = unit * math.sqrt(len(rows)) / (2 if kind == "sum" else 2 * len(rows))
        if not error <= (unit / 2 if kind in _COARSE else max(rounding, hidden)):
            return 0
        spread = np.ptp(np.append(values, value))
        if kind in _COARSE or not spread:
            return 0.5 if spread else 0.1
        if kind != "sum":  # chance puts a value near the mean more often than near an extreme
            spread = spread / 2 if kind == "mean" else min(spread, abs(value)) or unit
        return max(0.1, math.log10(spread / (2 * max(error, min(rounding, unit / 2)))))

    def findings(self, groups: Sequence[_Group]) -> Findings:
        contradictory = []
        data = self.present & ~self.found & ~self.worded
        for group in groups:
            rows = group.rows[~self.found[group.rows] & self.present[group.rows]]
            if not len(rows) or group.kind == "other":
                continue
            digits = self.agreement(group._replace(rows=rows), data)
            mostly = group.kind in _TOTALS and 2 * digits.count(0) <= len(digits) and sum(digits) >= _SUSPECT
            if mostly or (group.of_class and group.single and len(rows) > 1):
                contradictory.append(rows[np.argmin(digits)] if len(rows) <= _TRIED else rows[0])
            elif all(digits) or group.of_class:
                self.doubtful.append(rows)
        return Findings(self.found, self.doubtful, np.array(sorted(contradictory), np.intp))
