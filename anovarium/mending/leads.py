"""A lead is the listing with some changes made, and the order in which further changes to it are to be tried."""

from __future__ import annotations

import heapq
from collections import deque
from collections.abc import Iterator, Sequence

from anovarium.mending import evidence
from anovarium.mending.readings import Choices, Readings
from anovarium.mending.scans import Edit, Edits, Scan, joined, lines_with, words_of
from anovarium.mending.trials import Examination

NAMED = 300.0  # the weight of a line that a refusal names
LAST = 10.0  # of the statement at which a run stopped
IDLE = 0.02  # of a statement that was never executed
UNTRIED = 5.0  # the first trial of a word is worth more than its chance of fitting, for what it tells of the others
HOT = 200.0  # of a word in which a change has got further
HOT_TRIALS = 150  # are made in such a word before anything else


class Field:
    """The words of the scans, and the other readings of each."""

    def __init__(self, scans: Sequence[Scan]) -> None:
        self.scans = scans
        self.words = words_of(scans)
        self._models = [Readings(scan) for scan in scans]
        self.choices: list[Choices] = [self._models[word.scan].choices(word) for word in self.words]
        self._word_at = {
            (word.scan, word.line, column): number for number, word in enumerate(self.words) for column in word.columns
        }

    def word_of(self, edit: Edit) -> int | None:
        return self._word_at.get((edit.scan, edit.line, edit.column))

    def edit(self, word: int, rank: int) -> Edit:
        choices = self.choices[word]
        return Edit(self.words[word].scan, self.words[word].line, choices.columns[rank], choices.readings[rank])

    def odds(self, edit: Edit) -> float:
        odds = self._models[edit.scan].odds(edit.line, edit.column)
        return odds.get(edit.reading, min(odds.values()))

    def readings(self, scan: int, line: int, column: int) -> list[str]:
        """List the other readings of a character, the likeliest first."""
        odds = self._models[scan].odds(line, column)
        return sorted(odds, key=odds.__getitem__, reverse=True)

    def rivals(self, edit: Edit, count: int) -> Iterator[Edit]:
        """Yield the other readings of an edit's character, and the `count` likeliest changes elsewhere in its word."""
        word = self.word_of(edit)
        assert word is not None
        for rank, column in enumerate(self.choices[word].columns):
            if rank < count or column == edit.column:
                yield self.edit(word, rank)

    def is_hopeless(self, lines: Sequence[str], edit: Edit, compiles: bool) -> bool:
        if self.scans[edit.scan].language != "fortran":
            return False
        from anovarium.mending.syntax import is_hopeless

        return is_hopeless(lines, edit, compiles)


class Lead:
    """Each word has a weight, which its trials revise. The next trial is the one whose odds times weight is highest."""

    def __init__(self, field: Field, edits: Edits, examination: Examination, may_grow: bool) -> None:
        self.edits, self.behaviour = edits, examination.behaviour
        self.errands: deque[Edits] = deque()  # whole sets of edits, to be tried before any other
        self.spent = 0
        self._field = field
        self._lines = [lines_with(field.scans, index, edits) for index in range(len(field.scans))]
        count = len(field.words) if may_grow else 0
        self._hints = self._hints_from(examination) if may_grow else []
        self._next, self._trials, self._suspicion = [0] * count, [0] * count, [0.0] * count
        self._asked = [0] * count
        self._hot: dict[int, int] = {}  # the trials that each such word is still owed
        self._keys = [self._key(word) for word in range(count)]
        self._queue = [(key, word) for word, key in enumerate(self._keys)]
        heapq.heapify(self._queue)
        if may_grow:
            slips = evidence.copied_slips(examination.failed, field.scans)
            self.errands += [joined(edits, edit) for edit in slips if field.word_of(edit) is not None][:HOT_TRIALS]

    @property
    def urgent(self) -> bool:
        return bool(self.errands) or any(self._hot.values())

    @property
    def exhausted(self) -> bool:
        return not (self.errands or self._queue)

    def trials(self) -> Iterator[tuple[Edits, int | None]]:
        """Yield the sets of edits to try, each with the word that it tests, if it adds one edit to the lead's."""
        while not self.exhausted:
            if self.errands:
                yield self.errands.popleft(), None
                continue
            key, word = heapq.heappop(self._queue)
            if key != self._keys[word] or self._next[word] == len(self._field.choices[word].odds):
                continue
            edit = self._field.edit(word, self._next[word])
            self._next[word] += 1
            worthwhile = not self._field.is_hopeless(self._lines[edit.scan], edit, not self.behaviour.refusal)
            self._asked[word] += worthwhile
            if self._hot.get(word):
                self._hot[word] -= worthwhile
            self._requeue(word)
            if worthwhile:
                yield joined(self.edits, edit), word

    def learn(self, word: int, suspicion: float) -> None:
        self._trials[word] += 1
        self._suspicion[word] += suspicion
        self._requeue(word)

    def heat(self, word: int) -> None:
        """Note that a change in a word has got further."""
        if self._keys and word not in self._hot:
            self._hot[word] = HOT_TRIALS
            self._requeue(word)

    def _requeue(self, word: int) -> None:
        if self._next[word] < len(self._field.choices[word].odds):
            self._keys[word] = self._key(word)
            heapq.heappush(self._queue, (self._keys[word], word))
        elif word in self._hot:
            self._hot[word] = 0

    def _key(self, word: int) -> float:
        odds, trials = self._field.choices[word].odds[self._next[word]], self._trials[word]
        if self._hot.get(word):
            return -1e9 * (1 + odds)
        if word in self._hot:
            weight = HOT / (1 + trials / 10)
        elif not self._asked[word]:
            weight = UNTRIED
        elif trials and not self._suspicion[word]:
            weight = 0.1 ** min(trials, 6)
        else:
            weight = (0.3 + self._suspicion[word]) / (0.3 + trials)
        if self._hints[word] == NAMED:  # a refusal is sure of its place, whatever the trials there have shown
            weight = max(weight, 1.0)
        return -odds * weight * self._hints[word]

    def _hints_from(self, examination: Examination) -> list[float]:
        named = set(evidence.places_named(examination.behaviour.refusal, self._field.scans))
        hints = []
        for scan, line, _ in self._field.words:
            card = self._lines[scan][line].strip()
            if (scan, line) in named:
                hints.append(NAMED)
            elif card == examination.last:
                hints.append(LAST)
            else:
                hints.append(IDLE if card in examination.idle else 1.0)
        return hints
