"""Start a trial on the 650 from a checkpoint, with the changed word deposited where the loader would have put it.

Where that is, is found by loading the deck with every digit of the word altered. A word that changes anything but its
own copies in storage, as a load address does, has no shortcut. A shortcut only sifts: what fits is run again in full.
"""

from __future__ import annotations

import re
import string
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from analysis.errors import DataError
from anovarium.mending.checkpoints import CHECKPOINTS, Recording, copy_of, integers, lines_read
from anovarium.mending.scans import Edit, Edits, Scan, Word, lines_with
from programs.framework.result import Figure
from simulators.copies import Copy
from simulators.errors import InputError
from simulators.job import Job
from simulators.media.source import Source
from simulators.probe import Probe

LONGEST_LOAD = 60_000  # instructions
LOAD_STEP = 40  # instructions between looks at the reader
REMEMBERED_RUNS = 24
MAPPED_LOADS = 4  # for so many ways of loading, the place of every word is found in order to weigh it
TOO_LATE = 0.01  # the weight of a word that was not used before the first wrong card
VOUCHED = 0.15  # of one that was used in another run, which fits
JUST_BEFORE = 4.0  # of one that was first used between the last right card and the first wrong one

# In a card image a sign is punched over the tenth digit.
_DIGITS = re.compile(r"[+-]?([0-9]{10}(?![0-9])|[0-9]{9}(?=[?!A-R]))")


class Home(NamedTuple):
    """The digits of a word in a scan, and the addresses that hold it when the deck has been loaded."""

    columns: range
    addresses: tuple[int, ...]


class Shortcut(NamedTuple):
    job: Job
    executed: NDArray[np.bool_]  # by address, before the checkpoint
    longest_lull: int  # of the run that was recorded, in instructions


class Clues(NamedTuple):
    weights: dict[Word, float]
    adoptions: list[Edit]  # each makes an address lead to a word that nothing leads to


class Loading:
    """Where one reading of a deck puts its words. Each card is traced when it is first asked for."""

    def __init__(self, start: Callable[[Edits], Job], scans: Sequence[Scan], edits: Edits, end: int) -> None:
        self._start, self._scans, self._edits, self._end = start, scans, edits, end
        self._lines = [lines_with(scans, index, edits) for index in range(len(scans))]
        self._loaded = self._load(edits)
        self._homes: dict[tuple[int, int], list[Home]] = {}

    def home(self, scan: int, line: int, column: int) -> Home | None:
        if (scan, line) not in self._homes:
            text, spans = self._lines[scan][line], self._scans[scan].spans(line) if self._scans[scan].key else ()
            found = (_DIGITS.match(text, span.start, span.stop) for span in spans)
            words = [range(*digits.span(1)) for digits in found if digits]
            homes = self._trace(scan, line, words[1:])  # the first is most often the loader's
            for word in words[:1] if homes else words:
                homes += self._trace(scan, line, [word])
            self._homes[scan, line] = homes
        return next((home for home in self._homes[scan, line] if column in home.columns), None)

    def _trace(self, scan: int, line: int, words: list[range]) -> list[Home]:
        """Load the deck with some words of a card altered. Give their homes, or none if anything else has changed."""
        text, edits = self._lines[scan][line], {edit[:3]: edit for edit in self._edits}
        changes: dict[tuple[str, str], range] = {}  # by the first nine digits, before and after
        for number, word in enumerate(words):
            altered = "".join(str((int(text[column]) + number % 9 + 1) % 10) for column in word)
            edits |= {(scan, line, at): Edit(scan, line, at, digit) for at, digit in zip(word, altered, strict=True)}
            changes[text[word.start : word.start + 9], altered[:9]] = word
        try:
            before, after = self._loaded, self._load(tuple(edits.values()))
        except (InputError, DataError):
            return []
        if not (before and after) or len(changes) < len(words) or (addresses := before.differences(after)) is None:
            return []
        homes: dict[range, tuple[int, ...]] = dict.fromkeys(words, ())
        for address in addresses:
            changed = changes.get((before.word(address)[:9], after.word(address)[:9]))
            if changed is None:
                return []
            homes[changed] += (address,)
        return [Home(*home) for home in homes.items()]

    def _load(self, edits: Edits) -> Copy | None:
        job = self._start(edits)
        job.run(self._end)
        return copy_of(job)


class Shortcuts:
    """The shortcuts into one of an exhibit's runs. `base` is always the edits that a trial shares with its lead."""

    def __init__(self, start: Callable[[Edits], Job], scans: Sequence[Scan], decks: Sequence[Source]) -> None:
        self._start, self._scans, self._decks = start, scans, decks
        self._loading = lru_cache(REMEMBERED_RUNS)(lambda edits, end: Loading(start, scans, edits, end))
        self._recorded = lru_cache(REMEMBERED_RUNS)(self._record)
        self._mapped: set[Loading] = set()
        self._loads_as_scanned = self._loaded(()) is not None

    def shortcut(self, base: Edits, end: int, edit: Edit) -> Shortcut | None:
        """Give the job as it would be with one more edit, if there is a way. It is good until the next is asked for."""
        scanned = self._scans[edit.scan].character(edit.line, edit.column)
        if not ("0" <= edit.reading <= "9" and "0" <= scanned <= "9" and (recorded := self._recorded(base, end))):
            return None
        loading, recording = recorded
        if not ((home := loading.home(*edit[:3])) and home.addresses):
            return None
        stretch = min(recording.first_use(home.addresses), len(recording.copies) - 1)
        recording.copies[stretch].put_back(recording.job)
        machine, place = recording.job.machine, home.columns.index(edit.column)
        for address in home.addresses:
            word = machine.examine(address)
            machine.deposit(address, word[:place] + edit.reading + word[place + 1 :])
        return Shortcut(recording.job, recording.executed < stretch, recording.longest_lull)

    def clues(self, base: Edits, end: int, words: Sequence[Word], figures: Sequence[Figure], sound: set[int]) -> Clues:
        """Weigh words by the time of their first use. A wrong card comes after the first use of a misread word.

        `sound` has the addresses that were used by other runs, which fit.
        """
        clues = Clues({}, [])
        if not (recorded := self._recorded(base, end)):
            return clues
        loading, recording = recorded
        if loading not in self._mapped and len(self._mapped) == MAPPED_LOADS:
            return clues
        self._mapped.add(loading)
        last_right, first_wrong = _turning_point(recording, figures)
        loaded = recording.copies[0].machine
        orphans = {address for address in loaded.unnamed() if recording.used[address] == CHECKPOINTS}
        for word in words:
            if home := loading.home(word.scan, word.line, word.columns.start + 1):
                stretch = recording.first_use(home.addresses)
                if stretch > first_wrong:
                    clues.weights[word] = TOO_LATE
                    continue
                weight = JUST_BEFORE if stretch >= last_right else 1.0
                clues.weights[word] = VOUCHED if sound.issuperset(home.addresses) else weight
                for place, digit in _adoptions(loaded.word(home.addresses[0]), loaded.address_fields, orphans):
                    if place < len(home.columns):
                        clues.adoptions.append(Edit(word.scan, word.line, home.columns[place], digit))
        return clues

    def used(self, base: Edits, end: int) -> set[int]:
        recorded = self._recorded(base, end)
        return set(np.flatnonzero(recorded[1].used < CHECKPOINTS).tolist()) if recorded else set()

    def _loaded(self, base: Edits) -> tuple[Job, Probe] | None:
        """Run a job until it has read the cards of the listing."""
        try:
            if any(scan.language != "medium" for scan in self._scans) or not copy_of(job := self._start(base)):
                return None
            lines = [line.strip() for deck in self._decks for line in deck.text().split("\n")]
        except (InputError, DataError):
            return None
        machine, probe = job.machine, Probe(job.machine.address_limit, profile=True)
        cards = sum(not line.startswith("#") for line in lines if line)
        while lines_read(job) < cards:
            limit = machine.instructions + LOAD_STEP
            if limit > LONGEST_LOAD or job.run(limit, probe).ending != "limit" or machine.instructions < limit:
                return None
        return job, probe

    def _record(self, base: Edits, end: int) -> tuple[Loading, Recording] | None:
        if not (loaded := self._loaded(base)):
            return None
        (job, probe), machine = loaded, loaded[0].machine
        # An edit to a word that is only stored leaves the others where they were.
        plain = self._loading((), machine.instructions) if base and self._loads_as_scanned else None
        moving = tuple(edit for edit in base if not (plain and plain.home(*edit[:3]) and edit.reading.isdigit()))
        loading = self._loading(moving, machine.instructions)
        recording = Recording(job, integers(probe.executed) > 0, end)
        return (loading, recording) if copy_of(job) else None


def _adoptions(word: str, fields: Sequence[range], orphans: set[int]) -> Iterator[tuple[int, str]]:
    """Yield the place and the digit of each change that turns one of a word's addresses to an orphan.

    That is a loaded word which no address names and the run never used. A misread address tends to leave one.
    """
    for field in fields if word[: fields[-1].stop].isdigit() else ():
        for place in field:
            for digit in string.digits:
                if int(word[field.start : place] + digit + word[place + 1 : field.stop]) in orphans:
                    yield place, digit


def _turning_point(recording: Recording, figures: Sequence[Figure]) -> tuple[int, int]:
    """Give the stretches in which the last right card before any wrong one, and the first wrong one, were punched."""
    failed: dict[tuple[str, ...], bool] = {}
    for figure in figures:  # of cards that are alike, one may be right and another wrong
        text = tuple(figure.computed.split())
        failed[text] = failed.get(text, True) and figure.status == "failed"
    stretches: dict[bool | None, set[int]] = {True: set(), False: set(), None: set()}
    for device, lines in recording.output.items():
        for number, (line, spans) in enumerate(zip(lines, recording.pages.get(device, ()), strict=False)):
            shown = "".join(span.text for span in spans)
            verdict = failed.get(tuple(line.split()), failed.get(tuple(shown.split())))
            stretches[verdict].add(sum(copy.lines_out.get(device, 0) <= number for copy in recording.copies) - 1)
    if not stretches[True]:
        return CHECKPOINTS, CHECKPOINTS - 1
    first_wrong = min(stretches[True])
    return max((at for at in stretches[False] if at <= first_wrong), default=CHECKPOINTS), first_wrong
