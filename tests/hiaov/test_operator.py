"""Stops, switches, several problems, and the restart from a dump."""

import pytest

from simulators.errors import InputError
from simulators.ibm650.cards import ZONE_11
from simulators.media.source import Source
from tests.hiaov.decks import DUMP, HIAOV, TRAILER, control_card, deck, figure, one_variable, random_cards, run

pytestmark = pytest.mark.machine

CARDS = one_variable([(1, 1, 1, 1, 3), (1, 1, 1, 1, 8), (2, 1, 1, 1, 9), (2, 1, 1, 1, 2)])


def without_stale_mean_squares(result):
    """A dump does not keep the punch band, so a card without degrees of freedom has other leavings."""
    return [card[:50] + card[70:] if card[70:76] == "000000" else card for card in result.output["punch"]]


@pytest.mark.parametrize("switch", ["stop", "run"])
def test_a_card_out_of_sequence_is_dropped_and_reported(switch):
    result = run([*CARDS[:3], CARDS[0], CARDS[3], TRAILER], program_switch=switch)
    assert result.output == run([*CARDS, TRAILER]).output
    assert result.ok
    assert "data.txt, card 4 is left out" in result.notes[0]
    assert any("card 4 is out of sequence" in entry.note for entry in result.log) == (switch == "stop")


@pytest.mark.parametrize("switch", ["stop", "run"])
def test_problems_follow_one_another(switch):
    cards = [control_card("0100071288"), *CARDS[:3], control_card("0000421300"), CARDS[3], TRAILER, *CARDS[:2], TRAILER]
    result = run(cards, program_switch=switch, console="0019511299-")
    assert [problem["number"] for problem in result.details["problems"]] == [42, 0]
    assert [figure(result, "total", "mean", problem=problem).modern for problem in (1, 2)] == [5.5, 5.5]
    assert figure(result, "total", "df", problem=2).machine == 1
    assert result.ok


def test_unused_words_may_be_blank():
    assert run([*(card[:40] for card in CARDS), TRAILER]).output == run([*CARDS, TRAILER]).output


@pytest.mark.parametrize("column", [3, 25, 38])
@pytest.mark.parametrize("at", [0, 2])
def test_at_error_sense_a_card_with_a_blank_is_dropped(at, column):
    bad = CARDS[2][:column] + " " + CARDS[2][column + 1 :]
    result = run([*CARDS[:at], bad, *CARDS[at:], TRAILER], error_switch="sense")
    assert result.details["dropped"][0].card == at + 1
    assert result.ok


def test_an_endless_loop_ends_at_a_limit_set_by_the_deck():
    text = HIAOV.file("deck.txt").text().replace("8000591056", "8000591200")
    result = HIAOV.run(HIAOV.prepare(deck([CARDS[0], TRAILER]), listing={"deck.txt": Source.of_text("deck.txt", text)}))
    assert (result.ending, result.exit_status) == ("limit", 3)


@pytest.mark.parametrize(("seed", "console"), [(1, "99+"), (2, "99+"), (5, "98-"), (4, "89+")])
def test_a_restart_punches_what_an_unbroken_run_does(seed, console):
    cards, console = random_cards(seed, variables=2), "00195112" + console
    before, after = cards[: len(cards) // 2], [*cards[len(cards) // 2 :], TRAILER]
    first = run([control_card("0000071300"), *before, DUMP], console=console)
    assert first.ending == "done"
    whole = run([control_card("0000071300"), *before, *after], console=console)
    second = run(after, restart=deck(first.output["punch"], "dump.txt"))
    punched = without_stale_mean_squares(second)
    assert punched == without_stale_mean_squares(whole)[-len(punched) :]
    assert any("differs from the dump's" in entry.note for entry in second.log) == (console != "0019511299+")
    assert "mismatch" not in {check.verdict for check in second.checks}
    modern = [check.modern for check in whole.checks[-len(second.checks) :]]
    assert [check.modern for check in second.checks] == pytest.approx(modern, rel=1e-5, abs=0.02)


@pytest.mark.parametrize("made_a_load_card", [False, True])
def test_the_dump_may_lie_in_front_of_the_remaining_data(made_a_load_card):
    dump = run([*CARDS[:3], DUMP]).output["punch"]
    if made_a_load_card:
        dump[-2] = "?" + dump[-2][1:9] + str(ZONE_11.index(dump[-2][9])) + dump[-2][10:]
    result = run([*dump, CARDS[3], TRAILER], program_switch="run")
    assert result.output == run([*CARDS, TRAILER]).output
    assert result.ok
    assert "on trust" in result.notes[0]


def test_a_dump_that_has_lost_a_card_is_refused():
    dump = run([*CARDS, DUMP]).output["punch"]
    with pytest.raises(InputError, match="a card of the dump is missing"):
        run([TRAILER], restart=deck(dump[:3] + dump[4:]))
    with pytest.raises(InputError, match="no complete memory dump"):
        run([TRAILER], restart=deck(dump[:-1]))
