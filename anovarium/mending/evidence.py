"""What a trial that does not fit still tells: whether it got further, and whether its word is near the fault.

A change to the faulty word tends to alter what was wrong and to leave what was right, or to stop the run at about the
same place. A change to a word that the run never uses alters nothing. The weights are our estimates.
"""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress

from anovarium.mending.scans import Edit, Scan
from anovarium.mending.trials import Behaviour
from programs.framework.result import Figure

NO_EFFECT = 0.0
UNLIKELY = 0.1
UNKNOWN = 0.4
SUSPECT = 10.0
NEARBY = 8.0  # a run that stops this many addresses short of the usual one is a third as suspect
NEAR_AN_END = 0.1

_NUMBER = re.compile(r"\b[0-9A-F]{4,12}\b")
_NAME = re.compile(r"[A-Za-z0-9]+")
_VARIABLE = re.compile(r"\b[A-Za-z][A-Za-z0-9]*")
_PLACE = re.compile(r"^(.*?), (?:card \d+ \()?(?:line|card) (\d+)(?:\)?, column (\d+))?", re.MULTILINE)


def gets_further(usual: Behaviour, trial: Behaviour) -> bool:
    if trial.refusal:
        return bool(usual.refusal) and _refused_at(trial.refusal) > _refused_at(usual.refusal)
    if usual.refusal or trial.match.right.bit_count() > usual.match.right.bit_count():
        return True
    if usual.match.right & ~trial.match.right:
        return False
    if usual.complete:
        return trial.complete and trial.match.likeness > 1.1 * usual.match.likeness + 0.2
    return trial.complete or trial.coverage > usual.coverage


def suspicion(usual: Behaviour, trial: Behaviour) -> float:
    """Weigh a trial that gets no further: 1 is what a word has before it is tried."""
    if trial == usual:
        return NO_EFFECT
    if usual.refusal or trial.refusal:
        return UNLIKELY
    if (trial.coverage, trial.output, trial.ending) == (usual.coverage, usual.output, usual.ending):
        return UNLIKELY if usual.complete or trial.needs == usual.needs else 1.0
    spoiled = (usual.match.right & trial.match.wrong).bit_count()
    if usual.complete and not trial.complete:
        if trial.match.wrong:  # so its word may have had no use until the harm was done
            return UNKNOWN / 2
        return UNKNOWN + 2 * (trial.match.right.bit_count() / max(1, usual.match.right.bit_count()))
    # Ochiai's coefficient, squared, between what is wrong and what the trial has altered.
    altered = sum(trial.match.wrong >> word & 1 for word, _ in usual.match.errors - trial.match.errors)
    overlap = altered**2 / max(1, len(usual.match.errors) * (altered + spoiled))
    if usual.complete:
        return UNLIKELY + SUSPECT * overlap + 2 * (altered / max(1, len(usual.match.errors))) ** 2
    nearness = 0.0 if spoiled else math.exp(-abs(usual.coverage - trial.coverage) / NEARBY)
    if usual.ending == trial.ending == "done" and usual.lines:  # most changes let such a run end where it did
        nearness *= NEAR_AN_END
    return UNLIKELY + SUSPECT * max(overlap, nearness)


def suspicion_of_gain(usual: Behaviour, trial: Behaviour) -> float:
    """Weigh a trial that gets further. Any wild jump may reach more code, so only more right output counts for much."""
    if usual.refusal:
        return 2 * SUSPECT
    before, after = usual.match, trial.match
    mended, spoiled = (after.right & ~before.right).bit_count(), (before.right & ~after.right).bit_count()
    share = max(0, mended - spoiled) / max(1, before.words - before.right.bit_count(), mended)
    return max(SUSPECT / 3 + 3 * SUSPECT * share**2, suspicion(usual, trial))


def merit(behaviour: Behaviour, words: int) -> float:
    """Say how near a listing of so many words is to being right, from 0 for one that only just loads to about 150."""
    if behaviour.refusal:
        return 10.0 * _refused_at(behaviour.refusal)[0]
    match = behaviour.match
    reached = 1.0 if behaviour.complete else behaviour.coverage / (behaviour.coverage + words)
    right = (match.right.bit_count() + 0.3 * match.likeness) / max(1, match.words)
    return 50 * (reached + behaviour.earlier_runs) + 100 * right


def places_named(message: str, scans: Sequence[Scan]) -> Iterator[tuple[int, int]]:
    """Yield the scan and the line, from 0, of each place that a message names."""
    for name, line, _ in _PLACE.findall(message):
        yield from ((index, int(line) - 1) for index, scan in enumerate(scans) if name.endswith(scan.name))


def copied_slips(failed: Sequence[Figure], scans: Sequence[Scan]) -> Iterator[Edit]:
    """Where the output is wrong by a character or two, find that text in the scans, as with a misread heading."""
    for figure in failed:
        published, computed = figure.published, figure.computed
        slips = [at for at, pair in enumerate(zip(published, computed, strict=False)) if pair[0] != pair[1]]
        for at in slips if len(published) == len(computed) and len(slips) < 4 else ():
            first = max(0, at - 2)
            for index, scan in enumerate(scans):
                for line, text in enumerate(scan.lines):
                    if (column := text.find(computed[first : at + 3])) >= 0:
                        yield Edit(index, line, column + at - first, published[at])


def mirrors(edit: Edit, scans: Sequence[Scan]) -> Iterator[Edit]:
    """Where an edit makes a name or a label agree with another place, yield the change at that place instead."""
    text = scans[edit.scan].lines[edit.line]
    name = next((found for found in _NAME.finditer(text) if found.start() <= edit.column < found.end()), None)
    if name is None:
        return
    at = edit.column - name.start()
    wanted = name[0][:at] + edit.reading + name[0][at + 1 :]
    for index, scan in enumerate(scans):
        for line in range(len(scan.lines)):
            for found in _NAME.finditer(scan.code(line)):
                if found[0] == wanted:
                    yield Edit(index, line, found.start() + at, text[edit.column])


def lone_names(scans: Sequence[Scan]) -> Iterator[Edit]:
    """Find the FORTRAN names that stand only once, and yield each change that makes one a name that is used elsewhere.

    Such a variable is never set, so most changes to it alter nothing, and trials would take its card for unused.
    """
    for index, scan in enumerate(scans):
        cards = [scan.code(line) for line in range(len(scan.lines))] if scan.language == "fortran" else []
        found = [
            (line, name)
            for line, card in enumerate(cards)
            if not re.search("FORMAT|IMPLICIT", card)
            for name in _VARIABLE.finditer(card, 6)
        ]
        counts = Counter(name[0] for _, name in found)
        for line, name in found:
            for other, _ in counts.most_common() if counts[name[0]] == 1 else ():
                slips = [at for at, pair in enumerate(zip(name[0], other, strict=False)) if pair[0] != pair[1]]
                if len(other) == len(name[0]) and len(slips) == 1:
                    yield Edit(index, line, name.start() + slips[0], other[slips[0]])


def broken_series(scans: Sequence[Scan]) -> Iterator[Edit]:
    """Find the numbers that are one character away from going on as those above and below do, as load addresses do."""
    for index, scan in enumerate(scans):
        rows = [
            {found.span(): found[0] for found in _NUMBER.finditer(scan.code(line))} for line in range(len(scan.lines))
        ]
        for line, row in enumerate(rows):
            for span, text in row.items():
                near = [rows[at].get(span, "") if 0 <= at < len(rows) else "" for at in range(line - 2, line + 3)]
                for expected in dict.fromkeys(_continuations(near, len(text))):
                    slips = [at for at in range(len(text)) if text[at] != expected[at]]
                    if len(slips) == 1:
                        yield Edit(index, line, span[0] + slips[0], expected[slips[0]])


def _continuations(near: Sequence[str], width: int) -> Iterator[str]:
    """Yield what the middle of five numbers would be in an even series, going by two of the others at a time."""
    for first, second in ((1, 3), (0, 1), (3, 4)):
        for base, form in ((10, "d"), (16, "X")):
            with suppress(ValueError):
                start, end = int(near[first], base), int(near[second], base)
                step, uneven = divmod(end - start, second - first)
                text = f"{start + step * (2 - first):0{width}{form}}"
                if step and not uneven and len(text) == width:
                    yield text


def _refused_at(message: str) -> tuple[int, int, int]:
    """Rank a refusal: fewer faults are better, and then a later first one."""
    places = _PLACE.findall(message)
    return (-len(places), int(places[0][1]), int(places[0][2] or 0)) if places else (-1, 0, 0)
