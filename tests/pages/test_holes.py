"""The holes of cards and tape."""

import pytest

from anovarium.pages.media import card_holes, tape_holes
from simulators.ibm650.cards import PUNCHABLE
from simulators.lgp30.media import FORMS
from simulators.lgp30.tapes import encode
from simulators.media.holes import holes
from simulators.media.source import Source


@pytest.mark.parametrize(
    ("character", "old", "new"),
    [
        (" ", (), ()),
        ("7", (7,), (7,)),
        ("A", (12, 1), (12, 1)),
        ("R", (11, 9), (11, 9)),
        ("S", (0, 2), (0, 2)),
        ("(", (0, 4, 8), (12, 5, 8)),
        ("+", (12,), (12, 6, 8)),
        ("=", (3, 8), (6, 8)),
        ("!", (11, 0), (11, 2, 8)),
    ],
)
def test_the_two_keypunches(character, old, new):
    assert (holes(character, "026"), holes(character, "029")) == (old, new)


def test_every_character_of_a_650_deck_has_holes():
    assert all(map(holes, PUNCHABLE.replace(" ", "")))


def test_the_026_s_fortran_signs_read_as_others_on_the_360():
    assert [holes(sign, "026") for sign in "()+='"] == [holes(sign, "029") for sign in "%<&#@"]


def test_rows_are_drawn_from_the_twelve_edge_down():
    assert card_holes("A 9", "026") == "M0 0v.5M0 3v.5M2 11v.5"


def test_the_tape_s_channels_lie_in_the_order_6_1_2_feed_3_4_5():
    stop_code, space, zero = (bytes(encode(mark)) for mark in "' 0")  # 100000, 000011 and 000010
    channels = FORMS.tape(Source.of_text("zero.tape", "0")).channels
    assert [tape_holes(frame, channels) for frame in (stop_code, space, zero)] == ["M0 1h0", "M0 0h0M0 6h0", "M0 6h0"]
