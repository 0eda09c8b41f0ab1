"""Tapes as files, and the page that they type."""

import pytest

from simulators.errors import InputError
from simulators.lgp30.tapes import MAX_FRAMES, encode, read_tape
from simulators.media.page import Span, plain
from simulators.media.source import Source
from tests.lgp30.rig import loaded, typed

TEXT = "Yield (%)'\n0+296363'-0000000'\n"


def read(data, dialect="plain"):
    return read_tape(Source("t", data if isinstance(data, bytes) else data.encode()), dialect)


def copied(text, **switches):
    """The machine after it has typed a tape."""
    machine = loaded("p0000 i0000", text, conditional_stop="down", **switches)
    machine.run(9)
    return machine


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("z0 l1'\n\t\b", [1, 2, 3, 6, 6, 32, 16, 24, 20]),
        ("aB Cd", [57, 8, 5, 3, 53, 4, 21]),
        ("%'%", [8, 22, 4, 32, 8, 22, 4]),
        ("{12}{63}", [12, 63]),
    ],
)
def test_plain_text_gets_its_case_shifts(text, codes):
    assert encode(text) == codes


def test_simhs_text_spells_out_its_shifts():
    assert encode("<Aa>|\\\x7f^~#!00!43", "simh") == [8, 57, 57, 4, 12, 20, 63, 18, 30, 34, 0, 43]


def test_a_binary_frame_has_the_codes_last_bit_at_the_far_edge():
    frames = bytes(code >> 1 | (code & 1) << 5 for code in range(64))
    assert read(frames, "binary").codes == bytes(range(64))


@pytest.mark.parametrize(
    "saved",
    [
        *(TEXT.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        *(TEXT.replace("\n", end) for end in ("\r\n", "\r", " \t\n")),
        *(TEXT.replace("'", mark) for mark in "\u2018\u2019\u00b4\u02bc\u2032`"),
        TEXT.replace("'", "\u2019").encode("cp1252"),
        TEXT.replace("-", "\u2212").replace(" ", "\xa0"),
        TEXT.rstrip(),
        TEXT + "\n\n\x1a",
    ],
    ids=lambda saved: ascii(saved)[:40],
)
def test_a_tape_is_the_same_however_it_was_saved(saved):
    assert read(saved).codes == read(TEXT).codes


@pytest.mark.parametrize(
    ("data", "dialect", "said"),
    [
        ("ab'\nCaf\u00e9'", "plain", "t, line 2, column 4: the Flexowriter cannot type '\u00e9'"),
        ("a<b", "plain", "t, line 1, column 2: the Flexowriter cannot type '<'"),
        ("{64}", "plain", "t, line 1, column 1: {64} is no code"),
        ("a!9", "simh", "t, line 1, column 2: the Flexowriter cannot type '!'"),
        (b"\x01\x02\x10", "plain", "binary file"),
        (b"\x01\x41", "binary", "t, frame 2: 0x41 has holes outside"),
    ],
)
def test_what_cannot_be_punched_is_refused_with_its_place(data, dialect, said):
    with pytest.raises(InputError) as error:
        read(data, dialect)
    assert said in str(error.value)


@pytest.mark.parametrize("dialect", ["plain", "binary"])
def test_a_tape_has_a_greatest_length(dialect):
    assert len(read("1" * MAX_FRAMES, dialect).codes) == MAX_FRAMES
    with pytest.raises(InputError, match="limit of 2,000,000 frames"):
        read("1" * (MAX_FRAMES + 1), dialect)


def test_each_frame_knows_its_place_in_the_file():
    tape = read("aB{12}'\n12")
    places = [tape.place(frame).removeprefix("t, line ") for frame in range(len(tape.codes) + 1)]
    columns = {1: (1, 2, 2, 3, 7, 7, 8), 2: (1, 2, 3)}  # a case shift belongs to the character that needs it
    assert places == [f"{line}, column {column}" for line in columns for column in columns[line]]


def test_every_key_types_its_character_in_both_cases():
    keys = "abcdefghijklmnopqrstuvwxyz 0123456789-+;/.,'\nABCDEFGHIJKLMNOPQRSTUVWXYZ )*\"Δ%$πΣ(_=:?]["
    assert typed(copied(keys)) == keys


@pytest.mark.parametrize("text", ["Level 1", "all 11 plots", "c1g28'", "1000 times", "x111"])
def test_the_key_for_l_and_1_is_shown_as_its_neighbours_suggest(text):
    assert typed(copied(text)) == text


def test_the_ribbon_keeps_its_colour_from_line_to_line():
    assert copied("a{12}b\nc{12}d").pages()["typewriter"] == [
        (Span("a"), Span("b", red=True)),
        (Span("c", red=True), Span("d")),
    ]


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("a\tb{12}c\td\te\tf", "a  bc  d   e   f"),
        ("abc\td", "abc    d"),
        ("ab\bx\tc", "ax c"),
        ("\bab\b\b__", "ab"),
    ],
)
def test_tabs_go_to_the_stops_and_a_backspace_strikes_over(text, shown):
    (line,) = copied(text, tabs="3,7").pages()["typewriter"]
    assert plain(line) == shown


def test_the_plain_output_keeps_tabs_and_counts_whole_lines():
    machine = copied("a\tb\n\nc")
    assert (machine.output(), machine.lines_out()) == ({"typewriter": ["a\tb", "", "c"]}, {"typewriter": 2})
