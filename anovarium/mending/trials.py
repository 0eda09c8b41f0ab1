"""One trial: the exhibit is run with some characters read otherwise, and its output held against the published."""

from __future__ import annotations

import math
import zlib
from collections.abc import Mapping, Sequence
from functools import lru_cache, partial
from time import monotonic
from typing import NamedTuple

import numpy as np

from analysis.errors import DataError
from anovarium.mending.checkpoints import copy_of, integers
from anovarium.mending.scans import FORTRAN_COLUMNS, Edits, Scan, lines_with, words_of
from anovarium.mending.shortcuts import Clues, Shortcut, Shortcuts
from anovarium.mending.trails import trail
from anovarium.workers import answer_requests
from programs.framework import catalog
from programs.framework.exhibit import ExhibitInput, MachineExhibit
from programs.framework.result import Figure
from simulators.errors import InputError
from simulators.job import Job
from simulators.media.source import Source
from simulators.probe import Probe

FIRST_LOOK = 12_000  # instructions; each later look at a run comes after half as many again
PATIENCE = 8_000_000  # instructions that a run may need, when nothing is known of it
# A run that reaches new code may be the right one, whose length is not known. It is given so many more.
FURTHER = 200_000
ERROR_PATH = 20  # addresses that a run may execute only because it is failing
JUDGED = 60_000  # instructions, before which it costs more to judge a run's output than to let it go on
LULLS = 2  # a run is dropped if it has no new code and no card for so many times as long as the usual one ever did
SPARE_LINES = 300  # of output, and answers of the operator, beyond what is expected
REMEMBERED_OUTPUTS = 500
CRASHED = "a fault in Anovarium itself"


class Case(NamedTuple):
    """All that a worker needs to make trials."""

    exhibit: str  # its name or its folder
    listing: tuple[tuple[str, Source], ...]
    scans: tuple[Scan, ...]
    runs: tuple[int, ...]  # which of the exhibit's published runs are made; each only if those before it fit
    patience: int = PATIENCE


class Match(NamedTuple):
    """How an output compares with the published one. Each published word has a bit in `right` and `wrong`."""

    right: int = 0
    wrong: int = 0  # given, and not as published
    words: int = 0
    likeness: float = 0.0  # the sum over the wrong words of the share of their characters that are right
    failed: int = 0  # figures
    missing: int = 0  # figures that are not given at all
    errors: frozenset[tuple[int, str]] = frozenset()  # each wrong word's number, and what was given


class Behaviour(NamedTuple):
    """What came of a trial."""

    refusal: str = ""  # why the listing did not load or compile
    match: Match = Match()
    output: int = 0  # a checksum
    coverage: int = 0  # addresses executed
    instructions: int = 0
    needs: int = 0  # instructions until it ended or, if it ran away, until it last reached new code
    lines: int = 0
    ending: str = ""
    earlier_runs: int = 0  # that were made before this one, and fitted

    @property
    def fits(self) -> bool:
        return not (self.refusal or self.match.failed)

    @property
    def complete(self) -> bool:
        return self.ending == "done" and not self.match.missing


class Examination(NamedTuple):
    """A patient trial, with what it shows of where to look."""

    behaviour: Behaviour
    message: str = ""  # why it did not load, or did not end well
    failed: Sequence[Figure] = ()
    idle: frozenset[str] = frozenset()  # the source cards whose statements were never executed
    # Each of these has source cards, or words as the machine writes them, with the latest first.
    newest: Sequence[str] = ()  # by the time of their first use
    last: Sequence[str] = ()  # by the time of their last use
    clues: Clues = Clues({}, [])  # if the run has checkpoints


class Request(NamedTuple):
    case: Case
    trials: Sequence[Edits]
    usual: Behaviour  # of the listing that these vary
    base: Edits | None = None  # the edits of that listing, if a trial may start from a checkpoint of its run


class Rig:
    """An exhibit, set up for many trials."""

    def __init__(self, case: Case, deadline: float = math.inf) -> None:
        exhibit = catalog.exhibit(case.exhibit)
        assert isinstance(exhibit, MachineExhibit)
        self._case, self._exhibit = case, exhibit
        self._inputs = [exhibit.prepare(None, exhibit.published_runs[run], dict(case.listing)) for run in case.runs]
        self._matches: dict[tuple[int, int], Match] = {}
        self._shortcuts: dict[int, Shortcuts] = {}
        self._probe = Probe(0)
        self._executed = np.zeros(0, bool)  # by address, in the last run
        self._job: tuple[ExhibitInput, Job, str] | None = None  # the last that was run, and its last message
        self.deadline = deadline  # by `monotonic`; a run that is under way then is cut short

    def trial(self, edits: Edits, usual: Behaviour | None = None, base: Edits | None = None) -> Behaviour:
        """Make a trial. With `usual`, a run is dropped once it runs away or spoils what the usual run gets right.

        With `base`, the edits of the usual run, it may start from a checkpoint. A fit is then made again in full.
        """
        self._job = None
        total = Behaviour()
        for run, inputs in enumerate(self._inputs):
            shortcut = None
            if usual and base is not None and run == usual.earlier_runs and not usual.refusal:
                added = [edit for edit in edits if edit not in base]
                if len(added) == 1 == len(edits) - len(base):
                    shortcut = self._shortcuts_into(run).shortcut(base, usual.needs, added[0])
            inputs = inputs if shortcut else self._edited(inputs, edits)
            try:
                job = shortcut.job if shortcut else self._exhibit.start(inputs)
            except (InputError, DataError) as error:
                return Behaviour(refusal=str(error))
            behaviour = self._run(run, inputs, job, usual, total.match.words, shortcut)
            if shortcut and behaviour.fits:
                return self.trial(edits, usual)
            total = _after(total, behaviour._replace(earlier_runs=run))
            if not total.fits:
                break
        return total

    def examine(self, edits: Edits) -> Examination:
        behaviour = self.trial(edits)
        if behaviour.refusal or not self._job:
            return Examination(behaviour, behaviour.refusal)
        inputs, job, message = self._job
        figures = self._exhibit.compare(inputs, job)
        failed = [figure for figure in figures if figure.status == "failed"]
        found = Examination(behaviour, "" if behaviour.ending == "done" else message, failed)
        if failed and not job.source and copy_of(job):
            found = found._replace(clues=self._clues(edits, behaviour, figures))
        if behaviour.ending != "done" or behaviour.match.missing > len(failed) / 2:
            newest, last = trail(self._exhibit.start(inputs), job.machine.instructions)
            found = found._replace(newest=newest, last=last)
        if not (source := job.source):
            return found
        cards: dict[str, bool] = {}
        for statement in source.statements:
            if addresses := statement.addresses:
                card = source.lines[statement.line - 1][:FORTRAN_COLUMNS].strip()
                cards[card] = cards.get(card, False) or bool(self._executed[addresses.start : addresses.stop].any())
        return found._replace(idle=frozenset(card for card, executed in cards.items() if not executed))

    def _clues(self, edits: Edits, failing: Behaviour, figures: Sequence[Figure]) -> Clues:
        sound: set[int] = set()
        for run, inputs in enumerate(self._inputs):
            if run != failing.earlier_runs:
                other = self._run(
                    run, self._edited(inputs, edits), self._start(run, edits), failing, failing.match.words, None
                )
                if other.fits:
                    sound |= self._shortcuts_into(run).used(edits, other.needs)
        words = words_of(self._case.scans)
        if not failing.complete:  # a card of an unfinished output may have been held against another's figures
            figures = ()
        return self._shortcuts_into(failing.earlier_runs).clues(edits, failing.needs, words, figures, sound)

    def _shortcuts_into(self, run: int) -> Shortcuts:
        if run not in self._shortcuts:
            decks = [source for _, source in self._case.listing]
            self._shortcuts[run] = Shortcuts(partial(self._start, run), self._case.scans, decks)
        return self._shortcuts[run]

    def _start(self, run: int, edits: Edits) -> Job:
        return self._exhibit.start(self._edited(self._inputs[run], edits))

    def _edited(self, inputs: ExhibitInput, edits: Edits) -> ExhibitInput:
        for index in {edit.scan for edit in edits}:
            scan = self._case.scans[index]
            source = Source.of_text(scan.name, "\n".join(lines_with(self._case.scans, index, edits)))
            if scan.key is None:
                inputs = inputs._replace(data=source)
            else:
                inputs = inputs._replace(listing={**inputs.listing, scan.key: source})
        return inputs

    def _run(
        self,
        run: int,
        inputs: ExhibitInput,
        job: Job,
        usual: Behaviour | None,
        earlier_words: int,
        shortcut: Shortcut | None,
    ) -> Behaviour:
        machine = job.machine
        if len(self._probe.executed) != machine.address_limit:
            self._probe = Probe(machine.address_limit, profile=True)
        counts = integers(self._probe.executed)
        before = counts.copy()  # the probe is used again, since a new one can cost more than a run
        spare = SPARE_LINES + 2 * max(usual.lines, usual.match.words) if usual else 20 * SPARE_LINES
        job.max_stops = min(job.max_stops or spare, spare)
        if job.source:  # its lines are slow to make; but a limit shortens every slice, so other jobs do without
            job.max_lines = spare
        look, reached, needs = FIRST_LOOK, (0, 0), 0
        while look <= machine.instructions:
            look += look // 2
        lull, progress = 0, (0, 0, 0)
        if shortcut:
            lull = LULLS * shortcut.longest_lull
            look = machine.instructions + lull // 4
        while True:
            outcome = job.run(min(look, job.limit), self._probe)
            self._executed = counts != before
            if shortcut:
                self._executed |= shortcut.executed
            coverage = int(np.count_nonzero(self._executed))
            if (now := (coverage, sum(taken for taken, _ in machine.lines_in().values()))) > reached:
                reached, needs = now, machine.instructions
            if outcome.ending != "limit" or machine.instructions < look or monotonic() > self.deadline:
                break
            if needs < look and look >= self._allowance(usual, coverage):
                break
            if (lines := sum(machine.lines_out().values())) > spare:
                break
            if lull and usual and progress == (*now, lines) and coverage < _sound_coverage(usual):
                break
            progress = (*now, lines)
            sound = usual.match.right >> earlier_words if usual and machine.lines_out() and look > JUDGED else 0
            if sound and self._match(run, inputs, job, outcome.message)[1].wrong & sound:
                break
            look += lull if lull and usual and look < usual.needs else look // 2
        self._job = inputs, job, outcome.message
        ran_away = outcome.ending == "limit"
        if usual and usual.ending != "limit" and sum(machine.lines_out().values()) > spare:
            output, match = 0, Match(failed=1, missing=1)  # too much to be worth judging
        else:
            output, match = self._match(run, inputs, job, outcome.message)
        lines = 0 if ran_away else sum(machine.lines_out().values())
        needs = needs if ran_away else machine.instructions
        return Behaviour("", match, output, coverage, machine.instructions, needs, lines, outcome.ending)

    def _allowance(self, usual: Behaviour | None, coverage: int) -> int:
        """Give the number of instructions after which a run that reaches nothing new is taken to have run away."""
        if usual is None:
            return self._case.patience
        if coverage > _sound_coverage(usual):
            return 3 * usual.needs + FURTHER
        if usual.complete and coverage == usual.coverage:  # a loop may have been cut short
            return 4 * usual.needs + FIRST_LOOK
        return usual.needs * 4 // 3 + FIRST_LOOK

    def _match(self, run: int, inputs: ExhibitInput, job: Job, message: str) -> tuple[int, Match]:
        """Judge the output so far. Most trials give an output that has been seen before."""
        output = _checksum(job.machine.output() or {"console": [message]})  # a machine may have no device
        if (run, output) not in self._matches:
            if len(self._matches) == REMEMBERED_OUTPUTS:
                self._matches.clear()
            self._matches[run, output] = _match(self._exhibit.compare(inputs, job))
        return output, self._matches[run, output]


def _sound_coverage(usual: Behaviour) -> int:
    """Give the number of addresses that a run executed, less those that it may have reached only by failing."""
    stopped_short = not usual.complete and usual.ending != "limit"
    return usual.coverage - (ERROR_PATH if stopped_short else 0)


def _checksum(output: Mapping[str, list[str]]) -> int:
    data = "\f".join("\n".join(lines) for lines in output.values()).encode(errors="replace")
    return zlib.crc32(data) << 32 | zlib.adler32(data)


def _match(figures: Sequence[Figure]) -> Match:
    right = wrong = words = 0
    likeness = 0.0
    errors: list[tuple[int, str]] = []
    for figure in figures:
        match = _match_words(figure.published, figure.computed if figure.status == "failed" else figure.published)
        right |= match.right << words
        if match.wrong:
            wrong |= match.wrong << words
            errors += [(words + at, computed) for at, computed in match.errors]
            likeness += match.likeness
        words += match.words
    failed = [figure for figure in figures if figure.status == "failed"]
    missing = sum(not figure.computed for figure in failed)
    return Match(right, wrong, words, likeness, len(failed), missing, frozenset(errors))


@lru_cache(maxsize=4096)
def _match_words(published_text: str, computed_text: str) -> Match:
    right = wrong = 0
    likeness, errors, words = 0.0, [], published_text.split()
    for at, (published, computed) in enumerate(zip(words, computed_text.split(), strict=False)):
        if published == computed:
            right |= 1 << at
        elif not published.startswith(computed):  # else it may still be being typed
            wrong |= 1 << at
            errors.append((at, computed))
            likeness += sum(map(str.__eq__, published, computed)) / max(len(published), len(computed))
    return Match(right, wrong, len(words), likeness, errors=frozenset(errors))


def _after(earlier: Behaviour, later: Behaviour) -> Behaviour:
    """Join a run to those before it, all of which fitted."""
    before, match = earlier.match, later.match
    match = match._replace(
        right=before.right | match.right << before.words,
        wrong=match.wrong << before.words,
        words=before.words + match.words,
    )
    return later._replace(match=match, needs=max(earlier.needs, later.needs), lines=max(earlier.lines, later.lines))


_rig_for = lru_cache(maxsize=1)(Rig)


def fulfil(request: Request, rig: Rig | None = None) -> list[Behaviour]:
    rig = rig or _rig_for(request.case)
    return [_guarded(rig, edits, request) for edits in request.trials]


def _guarded(rig: Rig, edits: Edits, request: Request) -> Behaviour:
    """Make a trial. One strange listing among so many must not end the search, so a crash is given as a refusal."""
    try:
        return rig.trial(edits, request.usual, request.base)
    except (InputError, DataError) as error:
        return Behaviour(refusal=str(error))
    except Exception as error:
        return Behaviour(refusal=f"{CRASHED}: {type(error).__name__}: {error}")


def serve() -> None:
    answer_requests(fulfil)
