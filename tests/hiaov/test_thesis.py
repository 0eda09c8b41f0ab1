"""The exhibit against its document."""

import hashlib

import pytest

from programs.hiaov.crosscheck import OVERFLOW, STALE
from simulators.media.source import Source
from tests.hiaov.decks import HIAOV, figure, inputs, run

pytestmark = pytest.mark.machine


def test_the_sample_takes_the_reference_count_and_every_figure_is_exact():
    result = run()
    assert result.machine.instructions == 44_693
    assert result.machine.cycles == 1_597_918
    assert len(result.output["punch"]) == 61 + 30
    assert [check.verdict for check in result.checks] == ["exact"] * 3 * (4 + 15 + 14)
    assert figure(result, "A", "ss", "9").printed == "1104.50"
    assert result.details["problems"][0]["variables"]["10"]["A"]["coefficient A"] == 16
    assert result.details["dumps"] == [{"first_card": 1, "last_card": 61}]
    assert [entry.note[:14] for entry in result.log[1:]] == ["Stop card 0333", "Stop card 0334", "Stop 011200120"]


def test_all_48_published_cards_are_reproduced():
    assert [figure.status for figure in HIAOV.verify().figures] == ["reproduced"] * 48


def test_turning_the_sign_for_one_class_punches_table_iv_in_one_run():
    job = HIAOV.start(inputs())
    machine = job.machine
    while "0334" not in (response := job.operator(machine.run(job.limit))).note:
        for action in response.actions:
            machine.act(action)
    machine.set_switch("console", "0019511299-")
    machine.press("program-start")
    while machine.lines_out()["punch"] < 3:
        machine.run(10)
    machine.set_switch("console", "0019511299")
    job.run()
    assert machine.output()["punch"][3:] == run().output["punch"]
    assert [card[70:] for card in machine.output()["punch"][:3]] == ["0000011099", "0000010999", "0000010899"]


@pytest.mark.parametrize("address", [1955, 1786, 1810])
def test_each_emended_digit_is_needed(address):
    (emendation,) = (each for each in HIAOV.emendations() if each.address == address)
    listing = HIAOV.unemended(emendation)
    assert listing is not None
    assert not HIAOV.run(HIAOV.prepare(listing=listing), max_instructions=60_000).ok


def test_a_listing_that_cannot_be_read_fails_every_figure():
    figures = HIAOV.figures({"deck.txt": Source("deck.txt", b"\x00\x01\x02")})
    assert [figure.status for figure in figures] == ["failed"] * 48


def test_the_manifest_describes_the_files_and_names_the_defects():
    for part in HIAOV.manifest.parts:
        assert hashlib.sha256(HIAOV.file(part.file).data).hexdigest() == part.sha256, part.file
    assert {reason.split(":")[0] for reason in (OVERFLOW, STALE)} <= {flaw.name for flaw in HIAOV.manifest.defects}
