"""A lead is the listing with some changes made, and the order in which further changes to it are to be tried."""

from __future__ import annotations

import heapq
from collections import Counter, deque
from collections.abc import Iterator, Sequence

from anovarium.mending import evidence
from anovarium.mending.readings import Choices, Readings
from anovarium.mending.scans import Edit, Edits, Scan, joined, lines_with, words_of
from anovarium.mending.trials import Behaviour, Examination
from simulators.catalog import starter

NAMED = 300.0  # the weight of a line that a refusal names
NEWEST = 100.0  # of the statement or word that a failing run began to use last
LAST = 20.0  # of that at which it stopped
FADING = 3.0  # so many further back, the weight is halved
ENDED = 0.3  # the power to which those two are raised, if the run ended normally and has better clues
IDLE = 0.02  # of a statement that was never executed
UNTRIED = 8.0  # the first trial of a word is worth more than its chance of fitting, for what it tells of the others
PROBES = 2  # the first trials of a word, which are chosen to tell most
MOST_SLIPS = 150
MOST_ADOPTIONS = 300


class Field:
    """The words of the scans, and the other readings of each."""

    def __init__(self, scans: Sequence[Scan]) -> None:
        self.scans = scans
        self.words = words_of(scans)
        self._models = [Readings(scan) for scan in scans]
        self.choices: list[Choices] = [self._models[word.scan].choices(word) for word in self.words]
        self._screens = [starter("fortran").is_hopeless if scan.language == "fortran" else None for scan in scans]
        self.out_of_series = list(evidence.broken_series(scans))
        self.lone_names = sorted(evidence.lone_names(scans), key=self.odds, reverse=True)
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

    def is_medium(self, word: int) -> bool:
        return self.scans[self.words[word].scan].language == "medium"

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
        screen = self._screens[edit.scan]
        return screen is not None and screen(lines, edit.line, edit.column, edit.reading, compiles)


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
        self._probed: set[Edit] = set()
        # By a character's place in its word: how many trials there were made, and how many of them ran to the end.
        self._made: Counter[int] = Counter()
        self._ended: Counter[int] = Counter()
        self._keys = [self._key(word) for word in range(count)]
        self._queue = [(key, word) for word, key in enumerate(self._keys)]
        heapq.heapify(self._queue)
        if may_grow:
            slips = evidence.copied_slips(examination.failed, field.scans)
            for found in (slips, field.out_of_series, () if self.behaviour.refusal else field.lone_names):
                self.errands += [joined(edits, edit) for edit in found if field.word_of(edit) is not None][:MOST_SLIPS]
            adoptions = sorted(examination.clues.adoptions, key=self._prospect, reverse=True)
            self.errands += [joined(edits, edit) for edit in adoptions[:MOST_ADOPTIONS]]

    def _prospect(self, edit: Edit) -> float:
        word = self._field.word_of(edit)
        return 0.0 if word is None else self._hints[word] * self._field.odds(edit)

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
            edit = self._next_edit(word)
            worthwhile = not self._field.is_hopeless(self._lines[edit.scan], edit, not self.behaviour.refusal)
            self._asked[word] += worthwhile
            self._requeue(word)
            if worthwhile:
                yield joined(self.edits, edit), word

    def _next_edit(self, word: int) -> Edit:
        """Take a word's likeliest change; but at first one that should let the run end, since a stop tells little."""
        field = self._field
        first, odds = field.words[word].columns.start, field.choices[word].odds
        if self.behaviour.complete and self._asked[word] < PROBES and field.is_medium(word):
            places = [column - first for column in field.choices[word].columns[:40]]
            worth = [odds[rank] ** 0.3 * self._survival(place) ** 2 for rank, place in enumerate(places)]
            for rank in sorted(range(self._next[word], len(worth)), key=worth.__getitem__, reverse=True):
                if (edit := field.edit(word, rank)) not in self._probed:
                    self._probed.add(edit)
                    return edit
        self._next[word] += 1
        return field.edit(word, self._next[word] - 1)

    def _survival(self, place: int) -> float:
        return (self._ended[place] + 1) / (self._made[place] + 2)

    def learn(self, word: int, edits: Edits, trial: Behaviour, suspicion: float) -> None:
        if suspicion != evidence.NO_EFFECT and not trial.refusal:
            place = min(set(edits) - set(self.edits)).column - self._field.words[word].columns.start
            self._made[place] += 1
            self._ended[place] += trial.complete
        self._trials[word] += 1
        if self._hints[word] > 1 and not self.behaviour.refusal:
            suspicion = max(suspicion, evidence.UNKNOWN)  # it was used, so a change that did nothing missed the fault
        self._suspicion[word] += suspicion
        self._requeue(word)

    def _requeue(self, word: int) -> None:
        if self._next[word] < len(self._field.choices[word].odds):
            self._keys[word] = self._key(word)
            heapq.heappush(self._queue, (self._keys[word], word))

    def _key(self, word: int) -> float:
        odds, trials = self._field.choices[word].odds[self._next[word]], self._trials[word]
        if not self._asked[word]:
            weight = UNTRIED
        elif trials and not self._suspicion[word]:
            weight = 0.15 ** min(trials, 4)
        else:
            weight = (0.3 + self._suspicion[word]) / (0.3 + trials)
        hint = self._hints[word]
        if hint == NAMED:  # a refusal is sure of its place, whatever the trials there have shown
            weight = max(weight, 1.0)
        elif trials:  # which tell much the same as the hint did
            hint **= 0.8
        return -odds * weight * hint

    def _hints_from(self, examination: Examination) -> list[float]:
        named = set(evidence.places_named(examination.behaviour.refusal, self._field.scans))
        recent: dict[str, float] = {}
        for weight, texts in ((NEWEST, examination.newest), (LAST, examination.last)):
            for age, text in enumerate(texts):
                recent[text.strip("+-")] = recent.get(text.strip("+-"), 1.0) + weight / (1 + age / FADING)
        hints = []
        for scan, line, columns in self._field.words:
            text = self._lines[scan][line][columns.start : columns.stop].strip()
            if (scan, line) in named:
                hints.append(NAMED)
            else:
                hints.append(IDLE if text in examination.idle else recent.get(text.strip("+-"), 1.0))
        for number, word in enumerate(self._field.words):  # the first word of a card may say where the rest are loaded
            if not number or word[:2] != self._field.words[number - 1][:2]:
                first = number
            elif 1 < hints[number] != NAMED:
                hints[first] = max(hints[first], hints[number] / 4)
        weights = examination.clues.weights
        if weights and examination.behaviour.ending == "done":  # where a run ends by design tells little
            hints = [hint**ENDED for hint in hints]
        return [hint * weights.get(word, 1.0) for hint, word in zip(hints, self._field.words, strict=True)]
