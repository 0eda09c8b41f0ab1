import random
from contextlib import suppress

import pytest

from simulators.errors import InputError
from simulators.ibm650 import alphabetic, panels
from simulators.ibm650.cards import PUNCHABLE
from simulators.ibm650.machine import Ibm650
from simulators.ibm650.panels.notation import parse_panel
from simulators.media.source import Source
from tests.ibm650.rig import loaded
from tests.support import CHECKOUT

pytestmark = pytest.mark.machine

FIXTURES = CHECKOUT / "tests" / "fixtures" / "panel-v1"
HALT = "0100000000"


def card(**fields):
    """A card with text from the given columns on, as in `c43="START"`."""
    image = " " * 80
    for name, text in fields.items():
        at = int(name[1:]) - 1
        image = image[:at] + text + image[at + len(text) :]
    return image


def wired(machine, panel):
    if panel in panels.NAMES:
        machine.set_switch("panel", panel)
    else:
        machine.load("panel", panel.split("\n"))
    return machine


def read(panel, image, **switches):
    """The words that are not zero, by number, and whether the card was a load card."""
    machine = wired(loaded({0: "7019500001", 1: HALT, 1950: HALT}, [image]), panel)
    for switch, position in switches.items():
        machine.set_switch(switch.replace("_", "-"), position)
    stop = machine.run(9)
    words = {number: machine.examine(1950 + number) for number in range(1, 11)}
    return {number: word for number, word in words.items() if word != "0" * 10}, stop.address == 1950


def punched(panel, words):
    """The card, and the 407's lines for it."""
    area = {1976 + number: word for number, word in words.items()}
    machine = wired(loaded({0: "7119770001", 1: HALT} | area, printer="on"), panel)
    machine.run(9)
    return machine.output()["punch"][0], machine.output()["printer"]


def test_the_alphabetic_device_gives_two_digits_a_column():
    assert alphabetic.encode("START") == "8283617983"
    assert alphabetic.encode(" AIJRSZ09.)+$*-/,(='") == "0061697179828990991819202829303138394849"
    assert alphabetic.encode("<&%#@?[") == "19203948490000"
    assert alphabetic.decode("828361798301") == "START "


SOAP_SOURCE = card(c42="-LOOP RAUA0001B 8002 NOTE")
SOAP_WORDS = {1: "7376767700", 2: "6190909091", 3: "0098909092", 4: "7961846200", 5: "7576836500"}
BELL_DATA = card(c7="1052+1000000050-2500000051+9999999999", c77="042")
BELL_WORDS = {1: "0001050000", 2: "0000020000", 3: "1000000050", 4: "2500000051-"}


@pytest.mark.parametrize(
    ("panel", "image", "words"),
    [
        ("hiaov", "000000012L" + "0" * 69 + " ", {1: "0000000123-", 8: "000000000_"}),
        ("eight-word", card(c8="12L", c80="7"), {1: "0000000123-", 8: "0000000007"}),
        ("soap2", SOAP_SOURCE, SOAP_WORDS | {7: "0000009999", 8: "0000000001", 9: "0000008002", 10: "0000000008"}),
        ("soap2a", card(c41="1"), dict.fromkeys((7, 8, 9), "0000009999") | {10: "0999000180"}),
        ("supersoap", card(c23="0100", c41="2-"), {8: "0000000100", 10: "0000808002"}),
        ("bell", BELL_DATA, BELL_WORDS | {10: "0000000042"}),
        ("it", card(c1="  12+", c43="Y1 Z", c69="FF"), {1: "8891008900", 6: "0000006666", 7: "0000000012"}),
        ("fortransit", card(c1="C  101X=1."), {1: "8748911800", 10: "8800000010"}),
        ("lockheed", card(c11="?10002", c17="6M"), {1: "0100020000", 4: "6400000000", 5: "0000000001-"}),
        (
            "fds",
            card(c2="+ 0500  01 0002 0003-"),
            {1: "2405001903", 2: "0100020003-", 3: "2400001904", 5: "2400001905", 7: "2400001906", 9: "2400001901"},
        ),
    ],
)
def test_each_panel_reads_its_cards(panel, image, words):
    assert read(panel, image) == (words, False)


@pytest.mark.parametrize(
    ("panel", "words", "image", "lines"),
    [
        (
            "hiaov",
            {1: "6019510002-", 9: "5"},
            "601951000K" + "0" * 70,
            ["60 1951 0002- " + " ".join(["00 0000 0000 "] * 7)],
        ),
        (
            "soap2",
            SOAP_WORDS | {7: "6040018002", 8: "0001230000", 9: "17", 10: "0800000000"},
            card(c1="6I1954195C      0017240123800?604001800K -LOOP RAUA0001B 8002 NOTE"),
            [" LOOP   - RAU   A0001B   8002      NOTE          0123  - 60  4001  8002"],
        ),
        (
            "bell",
            BELL_WORDS | {9: "42", 10: "0000070000"},
            card(c1="0007  1052+1000000050-2500000051", c77="042"),
            [" 105  +1 0000000 50  -2 5000000 51"],
        ),
        ("bell", {1: "1-"}, "0?0000000A" + "000000000?" * 7, []),
        (
            "it",
            {1: "0200020005", 2: "6400000051-", 10: "800"},
            card(c1="02?0020005" + "64?000005J"),
            ["  200020005  6400000051-"],
        ),
        (
            "fortransit",
            {1: "8891008900", 9: "12", 10: "8000"},
            card(c1="0012+", c43="Y1 Z", c77="0012"),
            ["  12  Y1 Z"],
        ),
    ],
)
def test_each_panel_punches_and_lists_its_cards(panel, words, image, lines):
    found, listing = punched(panel, words)
    assert found == image
    assert [line.split() for line in listing] == [line.split() for line in lines]


def test_the_407_prints_in_the_positions_that_are_wired_and_lists_other_cards_as_they_are():
    panel = 'punch\ncase\n straight 1\nprint\ncase [1]@9\n 3-9 = Z7-10 S10 "X" A10\n 120 = 9'
    assert punched(panel, {1: "12-"})[1] == ["    12-XK".ljust(119) + "1"]
    assert punched(panel, {1: "22-"})[1] == ["000000002K"]


def test_the_load_hub_can_be_moved_and_goes_back_with_the_panel():
    in_column_2, in_column_5 = card(c1="6I1954195C", c43="A"), card(c5="A")
    assert read("soap2", in_column_2) == ({1: "6919541953", 5: "0010000000"}, True)
    assert read("soap2", in_column_5, load_hub="5") == ({1: "0000100000"}, True)
    assert not read("soap2", in_column_2, load_hub="5")[1]
    machine = loaded({}, load_hub="5", panel="soap2")
    assert [machine.switches()[name] for name in ("panel", "load-hub", "blanks")] == ["soap2", "panel", "zeros"]


@pytest.mark.parametrize(
    ("blanks", "word"), [("strict", "0000001___"), ("lenient", "00000010__"), ("zeros", "0000001020")]
)
def test_a_panel_says_how_columns_with_no_digit_are_read(blanks, word):
    assert read(f"blanks {blanks}\nread\ncase\n w1 = 1-4", card(c1="1 S."))[0] == {1: word}


def test_the_first_case_that_holds_is_used_and_later_wires_replace_earlier_ones():
    panel = """
    READ  # any letter case
    case [,#:]@1, not 11@any 2-3
      w1 = "999"
      w1[2-1] = 2
      if [5]@2: load
      if [7]@2: end
      minus w1
    case [X]@1
      w2 = "1"
    """
    assert read(panel, card(c1="#5")) == ({1: "0000000905-"}, True)
    assert read(panel, card(c1=",7")) == ({1: "0000000907"}, False)
    assert read(panel, card(c1=",7J")) == ({}, False)


def test_the_wiring_tells_which_column_feeds_each_digit():
    feeding = panels.shipped("soap2").read_case(SOAP_SOURCE, 0).columns(SOAP_SOURCE)
    assert feeding[30:40] == [48, 48, 49, 49, 50, 50, 56, 56, 62, 62]
    assert (feeding[60:70], feeding[70:80]) == ([0] * 10, [0] * 6 + [52, 53, 54, 55])


def test_a_validity_stop_is_traced_through_the_wiring():
    machine = wired(
        loaded({0: "7019500001", 1: "6019590002"}, [card(c61="12 4")]), "blanks strict\nread\ncase\nw9 = 61-64"
    )
    assert (machine.run(9).cause, machine.bad_column()) == ("validity", (0, 63, True))


def test_a_state_holds_a_users_panel():
    machine, copy = loaded({0: "7019500001", 1: HALT}, [card(c80="7")]), Ibm650()
    machine.load("panel", panels.panel_lines(Source.of_text("C:\\decks\\my board.panel", "read\ncase\n w10 = 80\n")))
    machine.set_switch("panel", machine.switches()["panel"])
    copy.restore(machine.state())
    copy.run(9)
    assert (copy.switches()["panel"], copy.examine(1960)) == ("my_board.panel", "0000000007")


def test_stored_wiring_files_are_read():
    assert read((FIXTURES / "no-version.panel").read_text(), BELL_DATA)[0] == BELL_WORDS | {10: "0000000042"}
    assert SOAP_WORDS.items() < read((FIXTURES / "soap2.panel").read_text(), SOAP_SOURCE)[0].items()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# nothing", "the file holds no wiring"),
        ("version 2", "line 1: the file has version '2'; this release reads version 1"),
        ("case", "line 1: 'case' is in no part"),
        ("read\nw1 = 1", "line 2: a wire must follow"),
        ("read\ncase\ncase 12@1", "line 3: no card gets here"),
        ("read\ncase\nread", "line 3: there is already"),
        ("read\ncase 12@81", "line 2: columns run from 1 to 80"),
        ("read\ncase w1=5", "line 2: 'W1=5' is no test of the read part"),
        ("read\ncase [9-0]@1", "line 2: the range 9-0 runs backwards"),
        ("read\ncase\nw11 = 1", "line 3: words run from 1 to 10"),
        ("read\ncase\nw1[1-3] = 1", "line 3: positions run from 10 to 1"),
        ("read\ncase\nw1 = A1-6", "line 3: the sources give 12 digits, and w1 has 10"),
        ('read\ncase\nw1 = "X"', "line 3: only digits can be emitted"),
        ("punch\ncase w1[2-1]=8", "line 2: the test compares 2 digits with 1"),
        ("punch\ncase\n1-9 = w1", "line 3: the sources fill 10 columns, and 1-9 is 9"),
        ("punch\ncase\n1 = Aw1[3-1]", "line 3: a character takes two digits"),
        ('punch\ncase\n1 = "É"', "line 3: the character 'É' cannot be punched"),
        ("punch\ncase\nload", "line 3: 'LOAD' is no wire of the punch part"),
    ],
)
def test_a_bad_wiring_file_is_refused_with_its_line_and_cause(text, message):
    with pytest.raises(InputError, match=f"^p[,:] {message}"):
        panels.panel_lines(Source.of_text("p", text))


def test_a_damaged_wiring_file_is_refused_or_works():
    draw, worked = random.Random(650), 0
    for _ in range(600):
        text = panels.shipped(draw.choice(panels.NAMES)).text
        at = draw.randrange(len(text))
        text = text[:at] + "".join(draw.choices('0123456789-wASZ[]"@=:,# \né', k=draw.randrange(3))) + text[at + 1 :]
        with suppress(InputError):
            panel = parse_panel(text, "p")
            image = "".join(draw.choices(PUNCHABLE + " " * 40, k=80))
            words = panel.read_case(image, 0).words(image, draw.randrange(3))
            image = panel.punch_case(words).image(words)
            assert (len(words), len(image), set(image) <= set(PUNCHABLE)) == (10, 80, True)
            assert len(panel.listing(image) or "") <= 120
            worked += 1
    assert 50 < worked < 550
