"""Reading data decks, and refusing bad ones before the machine starts."""

import numpy as np
import pytest

from programs.hiaov.data import read_data
from simulators.errors import InputError
from simulators.media.source import Source
from tests.hiaov.decks import HIAOV, TRAILER, control_card, data_cards, deck, inputs

(CARD,) = data_cards([1, 2, 3, 4, 5], 12, 34)


def punched(column, character):
    return CARD[: column - 1] + character + CARD[column:]


@pytest.mark.parametrize(
    ("cards", "message"),
    [
        ([CARD, CARD], "card 2, column 1: the deck ends without a trailer"),
        ([CARD, TRAILER, CARD], "card 3, column 1: the deck ends without a trailer"),
        ([CARD, punched(23, "2"), TRAILER], "card 2, column 23: the control digit is 2"),
        ([punched(7, " "), TRAILER], "card 1, column 7: the column is blank"),
        ([punched(40, " "), TRAILER], "card 1, column 40: the column is blank, and word 4 is used"),
        ([punched(33, "."), TRAILER], "card 1.*column 33"),
        ([CARD, TRAILER[:-1]], "card 2, column 30: the column is blank"),
        ([CARD + "0", TRAILER], "card 1.*column 81"),
        ([control_card("0000001234"), CARD, TRAILER], "card 1, column 1: 0000001234 on a load card"),
        (["0" * 20 + CARD[20:], control_card("0000011300"), CARD, TRAILER], "card 2, column 1: after data"),
        ([TRAILER], "no data cards"),
    ],
)
def test_a_bad_deck_is_refused_with_card_column_and_cause(cards, message):
    with pytest.raises(InputError, match=f"^data.txt.*{message}"):
        HIAOV.start(inputs(cards))


@pytest.mark.parametrize("content", [b"", b"\n\n", b"\x00\x01\x02\xff"])
def test_an_empty_or_binary_file_is_refused(content):
    with pytest.raises(InputError, match=r"^data\.txt"):
        read_data(Source("data.txt", content))


@pytest.mark.parametrize("console", ["", "0019511297+", "6919511299+", "-0019511299+", "001951129"])
def test_a_console_that_the_program_would_not_accept_is_refused(console):
    with pytest.raises(InputError, match=r"^--console"):
        HIAOV.start(inputs(console=console))


def test_more_values_than_the_thesis_allows_are_refused():
    with pytest.raises(InputError, match="variable 10 has more values"):
        read_data(deck([*data_cards([1] * 5, 99999) * 100_002, TRAILER]))


def test_two_variables_share_the_sign_of_their_word():
    labels, values = read_data(deck([punched(40, "M"), TRAILER])).problems[0].table()
    assert labels.tolist() == [[1, 2, 3, 4]]
    assert values[0, :2].tolist() == [-12, -34]
    assert np.isnan(values[0, 2:]).all()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_the_way_a_file_is_saved_changes_nothing(encoding):
    saved = Source("data.txt", f"{CARD}\r\n{TRAILER}\r\n".encode(encoding))
    assert read_data(saved) == read_data(deck([CARD, TRAILER.ljust(80)]))
