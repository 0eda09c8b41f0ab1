"""Trials that start from a checkpoint of the 650, and what its recorded run tells of where to look."""

import random

import pytest

from anovarium.mending.cases import case_of, searchable
from anovarium.mending.scans import Edit, words_of
from anovarium.mending.shortcuts import TOO_LATE, Shortcuts
from anovarium.mending.trials import Rig
from tests.mending.test_mend import misread

WRONG_ADDRESS = ("2019811434", "2019811734")


def hiaov(*slips):
    listing, truth = misread("hiaov", *slips)
    case, _ = case_of("hiaov", searchable("hiaov"), listing)
    return case, [Edit(0, line - 1, column - 1, reading) for line, column, _, reading in truth]


@pytest.fixture(scope="module")
def sound():
    case, _ = hiaov()
    rig = Rig(case._replace(runs=(0,)))
    return case, rig, Shortcuts(lambda edits: rig._start(0, edits), case.scans, [deck for _, deck in case.listing])


def test_a_run_from_a_checkpoint_ends_as_one_from_the_changed_text(sound):
    case, rig, shortcuts = sound
    end, chance, compared = rig.trial(()).needs, random.Random(650), 0
    for word in chance.sample(words_of(case.scans), 40):
        edit = Edit(0, word.line, chance.choice(word.columns), str(chance.randrange(10)))
        if shortcut := shortcuts.shortcut((), end, edit):
            jobs = shortcut.job, rig._start(0, (edit,))
            quick, whole = ((job.run(end).ending, job.machine.state() | {"cards": []}) for job in jobs)
            assert quick == whole
            compared += 1
    assert compared > 20


@pytest.mark.parametrize("text", ["0016470007", "8000501954", "7019519003"])
def test_a_word_that_the_loader_obeys_has_no_shortcut(sound, text):
    case, _, shortcuts = sound
    line = next(number for number, line in enumerate(case.scans[0].lines) if text in line)
    assert shortcuts.shortcut((), 50_000, Edit(0, line, case.scans[0].lines[line].index(text) + 5, "3")) is None


def test_a_misread_address_is_known_by_the_word_that_nothing_leads_to():
    case, (true,) = hiaov(WRONG_ADDRESS)
    clues = Rig(case).examine(()).clues
    assert true in clues.adoptions
    weights = {word: weight for word, weight in clues.weights.items() if weight > TOO_LATE}
    assert any(word.line == true.line and true.column in word.columns for word in weights)
    assert len(weights) < len(clues.weights)


def test_a_fit_from_a_checkpoint_is_confirmed_from_the_text(monkeypatch):
    case, (true,) = hiaov(WRONG_ADDRESS)
    rig = Rig(case)
    usual = rig.trial(())
    assert rig.trial((true,), usual, ()).fits
    monkeypatch.setattr(rig, "_edited", lambda inputs, edits: inputs)
    assert not rig.trial((true,), usual, ()).fits
