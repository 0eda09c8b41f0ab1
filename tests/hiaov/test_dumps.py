"""A dump is checked against the cards when it is punched, and refused for a restart if no cards could have given it."""

import pytest

from programs.hiaov.console import Console
from programs.hiaov.crosscheck import cross_check
from programs.hiaov.data import read_data
from programs.hiaov.dump import find_dumps
from simulators.errors import InputError
from tests.hiaov.decks import DUMP, TRAILER, deck, failures, one_variable, random_cards, run

FIRST = one_variable([(1, 1, 1, 1, 4), (1, 1, 1, 1, 7), (1, 2, 1, 1, 9), (2, 1, 1, 1, 10), (2, 1, 1, 1, 12)])
REST = [*one_variable([(2, 2, 1, 1, 20), (2, 2, 1, 1, 22)]), TRAILER]


def with_word(images, address, word):
    """Put a word into the dump's card for an address."""
    (at,) = (at for at, image in enumerate(images[:-2]) if 0 <= address - int(image[2:6]) < 7)
    first = 10 * (1 + address - int(images[at][2:6]))
    return [*images[:at], f"{images[at][:first]}{word:010}{images[at][first + 10 :]}", *images[at + 1 :]]


@pytest.fixture(scope="module")
def dump():
    return run([*FIRST, DUMP]).output["punch"]


def test_a_deck_that_ends_at_a_dump_has_the_dumps_sums_as_its_figures():
    result = run([*FIRST, DUMP])
    figures = {check.quantity: check.machine for check in result.checks}
    assert result.ok
    assert [figures[f"open D {name}"] for name in ("size", "total", "squares")] == [2, 22, 244]
    assert figures["finished D quotients"] == 1000 * (11**2 / 2 + 9**2)


@pytest.mark.parametrize("seed", range(8))
def test_sound_dumps_pass_under_every_console_and_after_a_restart(seed):
    console = f"00195112{('99', '98', '89', '88')[seed % 4]}+"
    cards = random_cards(seed)
    first = run([*cards[:8], DUMP], console=console)
    rest = run([*cards[8:16], DUMP, *cards[16:], TRAILER], console=console, restart=deck(first.output["punch"]))
    assert len(find_dumps(rest.output["punch"])) == 1
    assert first.checks and failures(first) == failures(rest) == []


@pytest.mark.parametrize(
    ("address", "word", "quantity"),
    [
        (0, 20, "open D total"),
        (90, 141_400, "finished D quotients"),
        (962, 1_000_000_052, "squared sizes of A in problem"),
    ],
)
def test_a_wrong_sum_is_a_mismatch_when_it_is_punched(dump, address, word, quantity):
    punched = [*with_word(dump, address, word), *run([*FIRST, *REST]).output["punch"]]
    checks = cross_check(read_data(deck([*FIRST, DUMP, *REST])), Console.parse("0019511299+"), punched)
    assert [(*check[:3], check.verdict) for check in checks if not check.ok] == [("10", "dump 1", quantity, "mismatch")]


@pytest.mark.parametrize(
    ("address", "word", "cause"),
    [
        (0, 32, "give 2 values a total of 32 and squares of 244"),
        (20, 245, "give 2 values a total of 22 and squares of 245"),
        (90, 241_500, "would make a sum of squares negative"),
        (90, 41_500, "would make a sum of squares negative"),
        (962, 1_900_000_052, "squared class sizes"),
        (952, 7_000_000_051, "ratios of class sizes"),
        (602, 1, "fewer classes"),
    ],
)
def test_an_impossible_dump_is_refused(dump, address, word, cause):
    with pytest.raises(InputError, match=f"dump.txt, card 1.*variable 10 .*{cause}"):
        run(REST, restart=deck(with_word(dump, address, word), "dump.txt"))
