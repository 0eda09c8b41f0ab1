"""What a trial that does not fit still tells: whether it got further, and whether its word is near the fault.

A change to the faulty word tends to alter what was wrong and to leave what was right, or to stop the run at about the
same place. A change to a word that the run never uses alters nothing. The weights are our estimates.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence

from anovarium.mending.scans import Edit, Scan
from anovarium.mending.trials import Behaviour
from programs.framework.result import Figure

NO_EFFECT = 0.0
UNLIKELY = 0.1
UNKNOWN = 0.4
SUSPECT = 10.0
FURTHER = 15.0  # for a trial that gets further, and spoils little
NEARBY = 8.0  # a run that stops this many addresses short of the usual one is a third as suspect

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
        return UNLIKELY + SUSPECT * overlap
    nearness = 0.0 if spoiled else math.exp(-abs(usual.coverage - trial.coverage) / NEARBY)
    return UNLIKELY + SUSPECT * max(overlap, nearness)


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


def _refused_at(message: str) -> tuple[int, int, int]:
    """Rank a refusal: fewer faults are better, and then a later first one."""
    places = _PLACE.findall(message)
    return (-len(places), int(places[0][1]), int(places[0][2] or 0)) if places else (-1, 0, 0)
