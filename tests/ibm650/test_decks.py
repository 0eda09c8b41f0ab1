from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from simulators.errors import InputError
from simulators.ibm650.decks import (
    Card,
    card_image,
    card_words,
    is_load_card,
    punch_card,
    read_deck,
    word_form,
    write_deck,
)
from simulators.media.source import Source

pytestmark = pytest.mark.machine

ZEROS = " 0000000000" * 6
WORDS = f"# A deck\nL 6919541953 0000000123-{ZEROS}\n\n0000000000- 12345_7890{ZEROS}  # data\n"
IMAGES = ["F919541953000000012L" + "0" * 60, "000000000!12345 7890" + "0" * 60]


def images(text, encoding="utf-8"):
    return [card.image for card in read_deck(Source("deck.txt", text.encode(encoding)))]


def test_a_card_knows_its_file_number_and_line():
    cards = read_deck(Source.of_text("deck.txt", WORDS))
    assert cards == [Card(IMAGES[0], "deck.txt", 1, 2), Card(IMAGES[1], "deck.txt", 2, 4)]


@pytest.mark.parametrize("text", [WORDS, "\n".join(IMAGES) + "\n"])
def test_how_a_file_was_saved_changes_nothing(text):
    for saved in (text.replace("\n", "\r\n"), text.replace("\n", " \t\n"), f"\n{text}\n\n", text[:-1], text.lower()):
        for encoding in ("utf-8", "utf-8-sig", "utf-16"):
            assert images(saved, encoding) == IMAGES


def test_words_may_be_parted_by_tabs_and_signed_in_front():
    assert images(WORDS.replace(" ", "\t").replace("0000000123-", "-0000000123")) == IMAGES


def test_short_lines_are_padded_and_an_empty_line_between_cards_is_a_blank_card():
    assert images("12\n\n 3\n") == ["12".ljust(80), " " * 80, " 3".ljust(80)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "deck.txt: the file is empty"),
        ("# nothing\n\n", "deck.txt: the file is empty"),
        ("12\x003", "binary file"),
        ("1\n" + "0" * 81, "deck.txt, card 2, column 81: the line has 81 columns"),
        ("# note\n123~", r"deck.txt, card 1 \(line 2\), column 4: the character '~' cannot be punched"),
        ("1\t2", r"column 2: the character '\\t'"),
        ("1ß", "column 2: the character 'ß'"),
        (WORDS.replace("12345_", "12O45_"), r"card 2 \(line 4\), column 13: 'O' in word 2 is not a digit"),
        (WORDS.replace("6919541953", "691954195"), "column 1: word 1, '691954195', must be ten digits"),
        (f"L{ZEROS}", "column 61: a card has 8 words, and this line has 6"),
        (ZEROS * 2, "column 81: a card has 8 words, and this line has 12"),
    ],
)
def test_a_bad_deck_is_refused_with_its_card_column_and_cause(text, message):
    with pytest.raises(InputError, match=message):
        images(text)


words = st.builds(str.__add__, st.text("0123456789_", min_size=10, max_size=10), st.sampled_from(["", "-"]))


@given(st.lists(words, min_size=8, max_size=8), st.booleans())
def test_both_forms_keep_every_digit_sign_and_load_punch(written, load):
    image = punch_card(written, load)
    assert (card_words(image), is_load_card(image)) == (written, load)
    deck = [IMAGES[0], image, IMAGES[0]]
    assert images(write_deck(deck, "words")) == images(write_deck(deck, "simh")) == deck


def test_only_an_11_punch_over_the_units_changes_a_value():
    assert word_form("0J0000000A" + "0" * 70) == "0100000001 0000000000" + ZEROS


def test_a_card_holds_no_more_than_eight_words():
    with pytest.raises(InputError, match="8 words, not 9"):
        punch_card(["1"] * 9)


# A card in each of SIMH's forms that give holes: A, 0, a blank, a point, and rows 1 and 2 together.
HOLES = [0o4400, 0o1000, 0, 0o4102, 0o0600] + [0] * 75
BINARY = b"".join((column << 4).to_bytes(2, "little") for column in HOLES)
_HALVES = [half | (half.bit_count() + 1) % 2 << 6 for column in HOLES for half in divmod(column, 64)]
CBN = bytes([_HALVES[0] | 0x80, *_HALVES[1:]])
RAW = b"~raw" + b"".join(b"%04o" % column for column in HOLES) + b"\r\n"


def found(data):
    notes = []
    return [card.image.rstrip() for card in read_deck(Source("d", data), notes)], notes


@pytest.mark.parametrize(
    "data", [BINARY * 2, CBN * 2, CBN * 2 + b"\x8f", RAW * 2, RAW + b"~raw44001000000041020600\n~\n"]
)
def test_the_forms_that_give_holes_are_read(data):
    note = "d, card 1 and 1 more: a character that no keypunch had was read as a multiple punch."
    assert found(data) == (["A0 .|"] * 2, [note])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (BINARY + BINARY[:99], "card 2: this card of SIMH's column binary is damaged or cut short"),
        (CBN + CBN[:-1] + b"\0", "card 2: this card of SIMH's CBN form has a wrong length or parity"),
        (b"1\n~raw44009", "card 2, column 2: a ~raw line has four octal digits"),
        (b"1\n~eor", "card 2, column 1: the character '~' cannot be punched"),
    ],
)
def test_a_damaged_deck_of_holes_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        found(data)


@pytest.mark.parametrize("encoding", ["ascii", "utf-16-be", "utf-16", "utf-32"])
def test_text_is_not_mistaken_for_binary(encoding):
    assert found((("0" * 79 + "\n") * 2).encode(encoding)) == (["0" * 79] * 2, [])


@pytest.mark.parametrize(
    ("text", "cards", "note"),
    [
        ("1\n" + "2" * 80 + " é ~ remark", ["1", "2" * 80], "d, card 2: text beyond column 80 was taken for a remark."),
        ("1\t2", ["1       2"], "d, card 1: tabs were taken to stop at every eighth column."),
        ("1 [a_b]", ["1 [A_B]"], "d, card 1: a character that no keypunch had was read as a multiple punch."),
        ("1\n~\n2\n3", ["1"], "d, line 2: ~ is SIMH's end mark, so the 2 cards after it were not read."),
        ("1\n~\n2", ["1"], "d, line 2: ~ is SIMH's end mark, so the 1 card after it was not read."),
    ],
)
def test_what_simh_passes_over_is_noted_or_else_refused(text, cards, note):
    assert found(text.encode()) == (cards, [note])
    with pytest.raises(InputError):
        images(text)


@given(st.sampled_from([BINARY, CBN, RAW]), st.integers(0, 319), st.binary(max_size=2))
def test_any_damage_to_a_deck_gives_cards_or_a_message(card, at, damage):
    with suppress(InputError):
        cards = read_deck(Source("d", (card * 2)[:at] + damage + (card * 2)[at + 1 :]), [])
        assert all(card_image(each.image) == each.image for each in cards)
