"""Right figures pass, the original's defects are named, and anything else is a mismatch."""

import pytest

from programs.hiaov.console import Console
from programs.hiaov.crosscheck import cross_check
from programs.hiaov.data import read_data
from simulators.media.source import Source
from tests.hiaov.decks import HIAOV, TRAILER, deck, failures, figure, inputs, one_variable, random_cards, run

pytestmark = pytest.mark.machine

SMALL = [*one_variable([(1, 1, 1, 1, 3), (1, 1, 1, 1, 8), (1, 1, 1, 2, 4), (2, 1, 1, 1, 9), (2, 1, 1, 1, 2)]), TRAILER]


def recheck(cards, punched, console="0019511299+"):
    return [check for check in cross_check(read_data(deck(cards)), Console.parse(console), punched) if not check.ok]


def altered(punched, card, column):
    image = punched[card]
    digit = "1" if image[column] != "1" else "2"
    return [*punched[:card], image[:column] + digit + image[column + 1 :], *punched[card + 1 :]]


@pytest.mark.parametrize("seed", range(8))
def test_random_unbalanced_decks_are_within_their_bounds(seed):
    result = run([*random_cards(seed), TRAILER])
    assert result.ending == "done"
    assert len(result.checks) >= 33
    assert failures(result) == []


@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize(("digits", "cards"), [("99", 10), ("98", 6), ("89", 4), ("88", 0)])
def test_every_console_setting_punches_its_own_cards(digits, cards, sign):
    rows = [(a, 1, 1, d, a * d * e) for a in (1, 2) for d in (1, 2) for e in (3, 7)]
    result = run([*one_variable(rows), TRAILER], console=f"00195112{digits}{sign}")
    assert len(result.output["punch"]) == cards + 4 * (sign == "-")
    assert result.ok


def test_a_line_without_degrees_of_freedom_is_rightly_zeros():
    result = run([*one_variable([(1, 1, 1, 1, 7)]), TRAILER])
    assert {check.verdict for check in result.checks} == {"exact"}
    assert figure(result, "E", "ms").machine == 0


def test_an_identification_of_zeros_is_data_if_a_variable_is_present():
    cards = ["0" * 20 + "1000000000" + f"{value:05}00000" for value in (3, 8)]
    result = run([*cards, *SMALL[:2], TRAILER], console="0019511299-")
    assert figure(result, "within D 0.0.0.0", "ss").machine == 12.5
    assert result.ok


def test_a_negative_mean_gives_minus_zeros_and_right_figures():
    result = run([*one_variable([(1, 1, 1, 1, -7), (2, 1, 1, 1, 2)]), TRAILER])
    assert [card[9] for card in result.output["punch"]] == ["!"] * 6 + ["0"] * 4
    assert result.ok
    assert "negative mean" in result.notes[0]


def test_a_d_class_of_one_value_repeats_the_mean_square_before():
    result = run(SMALL, console="0019511299-")
    (check,) = failures(result)
    assert (check.source, check.quantity, check.machine, check.verdict) == ("within D 1.1.1.2", "ms", 12.5, "defect")
    (check,) = recheck(SMALL, altered(result.output["punch"], 1, 68), "0019511299-")
    assert check.verdict == "mismatch"


@pytest.mark.parametrize(("count", "verdicts"), [(3162, set()), (3163, {"defect"})])
def test_3163_values_of_99999_overflow_the_squared_total(count, verdicts):
    cards = [*one_variable([(1 + at // 2000, 1, 1, 1, 99999) for at in range(count)]), TRAILER]
    result = run(cards)
    assert {check.verdict for check in failures(result)} == verdicts
    assert result.exit_status == len(verdicts)
    wrong = recheck(cards, altered(result.output["punch"], 0, 45))
    assert [check[1:3] for check in wrong if check.verdict == "mismatch"] == [("total", "ss")]


def test_a_corrupt_word_of_the_program_is_a_mismatch():
    text = HIAOV.file("deck.txt").text().replace("3100011917", "3100021917")  # rounds away a place too many
    result = HIAOV.run(HIAOV.prepare(listing={"deck.txt": Source.of_text("deck.txt", text)}))
    assert {check.verdict for check in failures(result)} == {"mismatch"}
    assert result.exit_status == 1


def test_no_word_of_any_card_escapes_the_check():
    punched = run(SMALL).output["punch"]
    for card in range(10):
        for column in range(3, 80, 10):
            assert recheck(SMALL, altered(punched, card, column)), (card, column)


def test_a_missing_or_extra_card_is_a_mismatch():
    punched = run(SMALL).output["punch"]
    assert {(check.source, check.machine) for check in recheck(SMALL, punched[:2] + punched[3:])} == {("B", None)}
    assert [check.source for check in recheck(SMALL, [*punched, punched[0], " " * 80])] == ["card 11", "card 12"]


def test_figures_still_to_come_have_no_machine_value():
    job = HIAOV.start(inputs())
    assert job.run(30_000).ending == "limit"
    assert {check.machine for check in HIAOV.check(inputs(), job.machine) if check.variable} == {None}
