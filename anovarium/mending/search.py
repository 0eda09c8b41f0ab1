"""Search for the fewest changes that make the published output come out.

The scan itself is the first lead. A change that gets further becomes another, and the trials are shared among the leads
by their promise. Once something fits, a little more is spent on looking for other readings that fit as well.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from itertools import chain, combinations
from typing import NamedTuple

from anovarium.mending import evidence
from anovarium.mending.leads import Field, Lead
from anovarium.mending.pool import Pool
from anovarium.mending.scans import Edit, Edits, joined
from anovarium.mending.trials import CRASHED, Behaviour, Examination, Rig

RIVALS = 100  # other changes in the word of a change that is in doubt
MIRRORS = 4  # a name that stands in more places than this is not the one that was misread
BORROWED = 40  # changes that got further elsewhere, which each new lead tries first
ROOT_SHARE = 0.8  # of the trials, beside the best lead with one change
ROOT_DUE = 0.5  # of all the trials, where they start from checkpoints; half of that once a change has clearly gained
DEEPER = 0.4  # for each further change
ADOPTION = 20.0  # times as likely, for a change that leads to a word which nothing else leads to
CLEAR_GAIN = 8.0  # in merit
ODDS_WORTH = 1.0  # in merit, for each factor of e
CHANGE_COST = 6.0  # in merit
# These are in requests, each of which takes about as long as another.
OPENING = 15  # what a lead is taken to have had already, so that few are opened
HEAD_START = 100  # that the scan has before any other lead, since most scans have one fault
AFTER_A_FIT = 25
# Where trials start from checkpoints, a request takes less time.
QUICK_HEAD_START = 200
QUICK_AFTER_A_FIT = 100

Tag = tuple[Lead, dict[Edits, int | None]]


class Find(NamedTuple):
    """Some edits, and what came of them."""

    edits: Edits
    behaviour: Behaviour
    log_odds: float
    merit: float

    @property
    def promise(self) -> float:
        return self.merit + ODDS_WORTH * self.log_odds - CHANGE_COST * len(self.edits)


class Search:
    """Its findings are sound at any moment, so that it can be interrupted."""

    def __init__(self, field: Field, rig: Rig, scanned: Examination, most_changes: int, thorough: bool) -> None:
        self.trials = 0
        self.crashes: list[str] = []
        self.fits: dict[Edits, Find] = {}
        self._field, self._rig, self._most_changes, self._thorough = field, rig, most_changes, thorough
        self._adoptions = frozenset(scanned.clues.adoptions)
        self._root = Lead(field, (), scanned, True)
        self._leads: dict[Lead, Find] = {self._root: self._find((), scanned.behaviour)}
        self._further: dict[object, Find] = {}  # the likeliest of those that behave alike
        self._waiting: dict[int, dict[object, Find]] = {}  # those that have not become leads, by their changes
        self._after_a_fit = QUICK_AFTER_A_FIT if scanned.clues.weights else AFTER_A_FIT
        self._head_start = QUICK_HEAD_START if scanned.clues.weights else HEAD_START
        self._root_due = ROOT_DUE if scanned.clues.weights else 0.0
        self._fewest_to_load: int | None = None  # changes, if the scan is refused
        self._helpful: dict[Edit, float] = {}  # each edit that got further, with the best promise that it had a part in
        self._tried: set[int] = set()  # hashes, to save room
        self._requests = 0
        self._last_request = math.inf

    @property
    def tried_every_single_change(self) -> bool:
        return self._root.exhausted

    def repairs(self) -> list[Find]:
        """Give what fits, best first. A repair that holds a smaller one is left out."""
        least = [find for edits, find in self.fits.items() if not any(part in self.fits for part in _parts(edits))]
        return sorted(least, key=lambda find: (len(find.edits), find.behaviour.ending != "done", -find.log_odds))

    def furthest(self) -> Find | None:
        """Give the changes that did best without fitting."""
        return max(self._further.values(), key=lambda find: find.promise, default=None)

    def run(self, pool: Pool[Tag], report: Callable[[], object]) -> None:
        while True:
            while pool.has_room and (lead := self._next_lead()):
                self._ask(pool, lead)
            if not pool.busy:
                return
            for (lead, words), edits, behaviour in pool.answers():
                self.trials += 1
                self._take(lead, words[edits], edits, behaviour)
            report()

    def _ask(self, pool: Pool[Tag], lead: Lead) -> None:
        words: dict[Edits, int | None] = {}
        for edits, word in lead.trials():
            if hash(edits) not in self._tried and len(edits) <= self._most_changes:
                self._tried.add(hash(edits))
                words[edits] = word
                if len(words) == pool.request_size(lead.behaviour):
                    break
        lead.spent += 1
        self._requests += 1
        if words:
            pool.ask((lead, words), list(words), lead.behaviour, lead.edits)

    def _take(self, lead: Lead, word: int | None, edits: Edits, behaviour: Behaviour) -> None:
        if behaviour.fits:
            self._take_fit(lead, edits, behaviour)
        elif behaviour.refusal.startswith(CRASHED):
            self.crashes.append(behaviour.refusal)
        elif evidence.gets_further(lead.behaviour, behaviour):
            self._take_further(lead, word, self._find(edits, behaviour))
        elif word is not None and (lead.behaviour.refusal or not behaviour.refusal or self._field.is_medium(word)):
            # Most changes to a statement are refused, whether or not it holds the fault.
            lead.learn(word, edits, behaviour, evidence.suspicion(lead.behaviour, behaviour))

    def _take_fit(self, lead: Lead, edits: Edits, behaviour: Behaviour) -> None:
        if not self.fits or len(edits) < self._most_changes:
            self._last_request = self._requests + self._after_a_fit + self._requests // 4
        self.fits[edits] = self._find(edits, behaviour)
        if len(edits) <= self._most_changes:
            self._most_changes = len(edits)
            lead.errands.extendleft(_parts(edits))
            if len(self.fits) <= RIVALS:
                lead.errands += self._revisions(edits)
                lead.errands += self._mirrored(edits)

    def _take_further(self, lead: Lead, word: int | None, find: Find) -> None:
        behaviour = find.behaviour
        if word is not None:
            lead.learn(word, find.edits, behaviour, evidence.suspicion_of_gain(lead.behaviour, behaviour))
        for edit in set(find.edits) - set(lead.edits):
            self._helpful[edit] = max(find.promise, self._helpful.get(edit, -math.inf))
        words = tuple(map(self._field.word_of, find.edits))
        kind = words, behaviour.refusal, behaviour.output, behaviour.coverage, behaviour.ending
        if kind not in self._further or find.promise > self._further[kind].promise:
            self._further[kind] = self._waiting.setdefault(len(find.edits), {})[kind] = find
        scanned = self._leads[self._root]
        if scanned.behaviour.refusal and not behaviour.refusal:
            self._fewest_to_load = min(len(find.edits), self._fewest_to_load or len(find.edits))
        is_clean = scanned.behaviour.complete and not scanned.behaviour.match.right & ~behaviour.match.right
        if is_clean and find.merit > scanned.merit + CLEAR_GAIN:
            self._head_start = min(self._head_start, self._requests + OPENING)
            self._root_due = min(self._root_due, ROOT_DUE / 2)

    def _next_lead(self) -> Lead | None:
        """Choose the lead that has had least for its promise, and open it if it is a new one."""
        leads = [lead for lead in self._leads if not lead.exhausted]
        if self.fits:
            return self._next_after_a_fit(leads)
        if self._root in leads and self._requests < (2 if self._root.behaviour.refusal else self._head_start):
            return self._root
        if self._root in leads and self._root.spent < self._root_due * self._requests:
            return self._root
        claims = {lead: self._claim(self._leads[lead], lead.spent) * (8 if lead.errands else 1) for lead in leads}
        best = max(leads, key=claims.__getitem__, default=None)
        if self._most_changes > 1:
            firsts = [max(finds.items(), key=lambda item: item[1].promise) for finds in self._waiting.values() if finds]
            if firsts:
                kind, find = max(firsts, key=lambda item: self._claim(item[1], OPENING))
                if best is None or self._claim(find, OPENING) > claims[best]:
                    del self._waiting[len(find.edits)][kind]
                    return self._open(find.edits)
        return best

    def _next_after_a_fit(self, leads: list[Lead]) -> Lead | None:
        if errands := [lead for lead in leads if lead.errands]:
            return errands[0]
        if self._requests >= self._last_request and not self._thorough:
            return None
        leads = [lead for lead in leads if len(lead.edits) < self._most_changes]
        return min(leads, key=lambda lead: lead.spent * (1 + bool(lead.edits)), default=None)

    def _claim(self, find: Find, spent: int) -> float:
        """Weigh a lead's claim to the next request. It is ranked only among those with as many changes.

        Otherwise the many ways of nearly mending a second fault would starve the lead that has mended the first.
        """
        peers = (other for other in self._leads.values() if len(other.edits) == len(find.edits))
        rank = sum(other.promise > find.promise and not other.behaviour.refusal for other in peers)
        share: float = (DEEPER ** (len(find.edits) - 1) if find.edits else ROOT_SHARE) / (1 + rank) ** 1.5
        scanned = self._root.behaviour
        if find.edits and scanned.complete:
            before, after = scanned.match.right.bit_count(), find.behaviour.match.right.bit_count()
            if 5 * (after - before) < scanned.match.words - before:  # so small a gain is most often chance
                share /= 5
        if self._fewest_to_load is not None:
            if find.behaviour.refusal:
                share /= 8
            else:  # the changes that only let it load are no longer in doubt
                share /= DEEPER ** min(self._fewest_to_load, len(find.edits) - 1)
        return share / (spent + OPENING)

    def _open(self, edits: Edits) -> Lead:
        examination = self._rig.examine(edits)
        may_grow = len(edits) < self._most_changes
        lead = Lead(self._field, edits, examination, may_grow)
        self._leads[lead] = self._find(edits, examination.behaviour)
        if examination.behaviour.fits:  # it needed more instructions than its trial was allowed
            self._take_fit(lead, edits, examination.behaviour)
        if may_grow:
            own = set(map(self._field.word_of, edits))
            others = [edit for edit in self._helpful if self._field.word_of(edit) not in own]
            others.sort(key=self._helpful.__getitem__, reverse=True)
            lead.errands += [joined(edits, edit) for edit in others[:BORROWED]]
        lead.errands += self._mirrored(edits)
        if len(edits) > 1:
            lead.errands += [*_parts(edits), *self._revisions(edits)]
        return lead

    def _revisions(self, edits: Edits) -> Iterable[Edits]:
        """Vary each edit in turn. One that got further may have been only nearly right."""
        for edit in edits:
            rest = tuple(other for other in edits if other != edit)
            lines = self._field.scans[edit.scan].edited(other for other in rest if other.scan == edit.scan)
            for rival in self._field.rivals(edit, RIVALS):
                if not self._field.is_hopeless(lines, rival, False):
                    yield joined(rest, rival)

    def _mirrored(self, edits: Edits) -> Iterable[Edits]:
        """Change the other place of each name that an edit has mended. That may spare the edits at all its uses."""
        mirrors = {edit: list(evidence.mirrors(edit, self._field.scans))[:MIRRORS] for edit in edits}
        for mirror in dict.fromkeys(chain(*mirrors.values())):
            if self._field.word_of(mirror) is not None:
                yield joined((edit for edit in edits if mirror not in mirrors[edit]), mirror)

    def _find(self, edits: Edits, behaviour: Behaviour) -> Find:
        log_odds = sum(math.log(self._field.odds(edit)) for edit in edits)
        log_odds += math.log(ADOPTION) * len(self._adoptions.intersection(edits))
        behaviour = behaviour._replace(match=behaviour.match._replace(errors=frozenset()))  # thousands may be kept
        return Find(edits, behaviour, log_odds, evidence.merit(behaviour, len(self._field.words)))


def _parts(edits: Edits) -> list[Edits]:
    return [part for count in range(1, len(edits)) for part in combinations(edits, count)]
