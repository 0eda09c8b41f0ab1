"""Data tapes that the program would get wrong without a word are refused, with the place and the cause."""

import random

import pytest

from programs.lamm.data import read_data
from simulators.errors import InputError
from simulators.media.source import Source
from tests.lamm.designs import failures, run, tape_of

GOOD = tape_of([[11, 12], [-13, 14, 15]])


def read(text, logarithms=False):
    return read_data(Source.of_text("data.txt", text), logarithms)


def nested(lines):
    """Two cells at every level but the last."""
    halves = [[1, 2], [3, 4]]
    for _ in range(lines - 2):
        halves = [[half] for half in halves]
    return halves


def test_a_tape_gives_its_texts_counts_and_observations():
    data = read(GOOD)
    assert (data.heading, data.coding) == ("Test", "x")
    assert (data.counts, data.observations) == (((2, 3), (2,)), (11, 12, -13, 14, 15))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("'11'12'", "'ll'L2'"),
        ("'11'12'", "' 11'\n\t  00000012'"),
        ("0+306363", "+305004"),
        ("-0000000''", "-0000000'\n'\n\n"),
        ("\n", ""),
    ],
)
def test_other_spellings_mean_the_same_to_the_reader_and_to_the_machine(old, new):
    assert old in GOOD
    result = run(GOOD.replace(old, new))
    assert (result.ok, result.checks) == (True, run(GOOD).checks)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("Test", "R&D", "line 1, column 2: the Flexowriter cannot type '&'"),
        ("Test", "{12}", "line 1, column 1: the Flexowriter cannot type '{'"),
        ("Test", "Lamm's", "cannot hold an apostrophe"),
        ("Test", "x" * 10_001, "may each have 10,000 characters"),
        ("'2'3'", "'2'4'", "line 2, column 1: the counts of this group add up to 6, but there are 5 observations"),
        ("6363'2'", "6363'3'", "line 3, column 1: the counts of this group add up to 3, but there are 2 counts"),
        ("'2'3'", "'5'0'", "line 2, column 12: a count must be 1 or more"),
        ("0+296363'1'-0000000'\n", "", "and then 0+296363'1'-0000000'"),
        ("0+295000", "0+305000", "line 2, column 1: a group before the last holds counts"),
        ("0+306363", "0+296363", "line 5, column 1: the last group holds the observations"),
        ("0+295000", "0+292700", "cannot begin at 2700: the drum is free from 3400 to 5963"),
        ("0+295000", "0+295960", "the data overflow the drum: they need 9 words, and 4 are free from 5960 on; open"),
        ("0+306363", "0+305100", "write 6363 for 5100"),
        ("'1'-0000000'\n", "'1'\n", "line 5, column 1: '0+306363' opens a group, but the one before has not been"),
        ("-0000013", "-13", "line 5, column 16: a negative number has exactly 7 digits: write -0000013"),
        ("'12'", "'1.2'", "line 5, column 13: '1.2' is not a whole number"),
        ("'12'", "'12 '", "has a space"),
        ("'12'", "'12345678'", "more than 7 digits, and overflows the scaling"),
        ("'12'", "'1048565'", "line 5, column 10: the data overflow the scaling: the mean of cell 1 is 524,288"),
        ("-0000000''", "-0000000'", "the tape runs out; it must end with an empty word"),
        ("-0000000''", "", "the tape runs out inside a group"),
        ("-0000000''", "-0000000''2'", "more follows on the tape"),
        (GOOD, "", "the tape runs out before a heading"),
        (GOOD, "a'b''", "before their first group"),
        (GOOD, tape_of(nested(15)), "line 16, column 1: too many levels: the analysis would have 15 lines"),
        (GOOD, tape_of(nested(40)), "too many levels: the program reads 30 groups"),
        (GOOD, tape_of([[1] * 1000, [2] * 661], "3400"), "they need 1,665 words, and 1,664 are free"),
    ],
    ids=lambda text: text[:24],
)
def test_a_fault_is_named_with_its_place(old, new, said):
    assert old in GOOD
    with pytest.raises(InputError, match=r"^data\.txt, line \d+, column \d+: ") as error:
        read(GOOD.replace(old, new))
    assert said in str(error.value)


def test_the_largest_means_are_analysed():
    assert run([[524_287, 524_288], [524_286, 524_288]]).ok
    assert run([[-524_287, -524_288], [-524_280, -524_288]]).ok


def test_logarithms_need_positive_data():
    with pytest.raises(InputError, match="line 5, column 16: -13 has no logarithm"):
        read(GOOD, logarithms=True)


def test_a_damaged_tape_is_refused_or_analysed_rightly():
    draw, analysed = random.Random(165), 0
    for _ in range(300):
        place = draw.randrange(len(GOOD))
        text = GOOD[:place] + draw.choice(["", *"0123456789-+' \n\tlLf\b"]) + GOOD[place + draw.randrange(2) :]
        try:
            read(text)
        except InputError:
            continue
        result = run(text)
        assert (result.ending, "mismatch" in failures(result).values()) == ("done", False), text
        analysed += 1
    assert 30 < analysed < 200
