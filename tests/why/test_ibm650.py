"""The 650's flow of data, against cases of known flow and against a witness that changes one column at a time."""

import random

import pytest

import anovarium
from anovarium.api.why import explain
from simulators.ibm650.operations import OPS
from simulators.media.source import Source
from tests.debug.rig import obey

pytestmark = pytest.mark.machine

CODES = {op.soap: op.code for op in OPS.values()}
CARD = "".join(
    ["0001200034", "0005600078", "1234567891", "0000000007", "0000000003", "3141592751", "2718281851", "0" * 10]
)
TWICE = """schema = 1
[[phases]]
name = "first"
do = ["set panel eight-word", "set console 7019519999", "load reader program data", "jump 8000"]
until = ["reader"]
[[phases]]
name = "again"
do = ["load reader first", "jump 1951"]
until = ["reader"]
"""
PANEL = "version 1\nread\ncase\n  w1 = 11-20\n  w2 = 21-27\npunch\ncase\n  31-34 = w1[4-1]"


def ran(orders, cards=(CARD,), words=(), before=()):
    """Run orders such as `RAL 1951` between reading a card into 1951 and punching one from 1977."""
    session = anovarium.open_session(machine="ibm650")
    for at, order in enumerate(["RD1 1951", *orders.split(";"), "WR1 1977", "HLT 0"], 100):
        name, address = order.split()
        session.do("deposit", str(at), f"{CODES[name]:02}{int(address):04}{at + 1:04}")
    for address, word in dict(words).items():
        session.do("deposit", str(address), str(word))
    for action in before:
        session.do(*action)
    session.do("load", "reader", *cards)
    obey(session, "set overflow sense", "press read-start", "press end-of-file", "jump 100", "continue")
    return session


def columns(account):
    return [column for entry in account["inputs"] for column in entry["columns"]]


def span(first, last):
    return list(range(first, last + 1))


@pytest.mark.parametrize(
    ("orders", "expected"),
    [
        ("RAL 1951; STL 1977", span(1, 10)),
        ("RAL 1951; SRT 5; STL 1977", span(1, 5)),
        ("RAU 1951; SLT 5; SRT 5; STU 1977", span(6, 10)),
        ("RAU 1951; SRT 5; SUP 8003; SLT 5; STU 1977", span(6, 10)),
        ("RAL 1951; SRT 5; SLT 5; STL 50; RAL 1951; SLO 50; STL 1977", span(6, 10)),
        ("RAL 1951; DIV 60; STU 1977", span(6, 10)),
        ("RAL 1951; DVR 60; STL 1977", span(1, 5)),
        ("RAU 1951; MPY 60; STU 1977", span(1, 5)),
        ("RAL 1953; LDD 61; SDA 1977", span(23, 26)),
        ("RAL 1951; ALO 1952; SRT 5; STL 1977", span(1, 5) + span(11, 15)),
        ("RAU 1951; ALO 1952; STL 1977", span(11, 20)),
        ("RAL 1954; ALO 1955; STL 50; RAL 1951; SRT 5; SLT 5; ALO 50; SRT 5; STL 1977", span(1, 5)),
        ("RAU 1956; FMP 1957; STU 1977", span(51, 70)),
        ("SET 9000; LDI 1951; RAL 9001; STL 1977", span(11, 20)),
        ("LDD 1954; RAA 8001; RAL 3944; STL 1977", span(1, 10)),
        ("RAL 1954; NZE 103; RAL 60; STL 1977", []),
    ],
)
def test_only_the_columns_that_flow_are_listed(orders, expected):
    assert columns(explain(ran(orders, words={60: 100_000}), 1, 3)) == expected


def test_control_adds_what_chose_an_address_or_a_branch():
    session = ran("RAL 1955; NZE 103; LDD 1954; RAA 8001; RAL 3944; STL 1977")
    assert columns(explain(session, 1, 3, control=True)) == span(1, 10) + span(37, 50)


def test_a_table_of_the_digits_codes_is_a_conversion_and_any_other_an_address():
    orders = "LDD 1954; RAA 8001; RAL 2500; STL 1977"
    assert columns(explain(ran(orders, words={500 + at: 90 + at for at in range(10)}), 1, 3)) == span(37, 40)
    assert columns(explain(ran(orders, words={500 + at: at * at for at in range(10)}), 1, 3)) == []


def test_the_flow_goes_through_tape_and_disk():
    fitted = [("set", "control-unit", "on")]
    load, wipe = "SET 9000; LDI 1951; SET 9000", "SET 9000; LDI 500; SET 9000"
    for write, read in (("WTN 8010; RWD 8010", "RTN 8010"), ("LDD 500; WDS 9000", "LDD 500; RDS 9000")):
        session = ran(f"{load}; {write}; {wipe}; {read}; RAL 9002; STL 1977", before=fitted)
        assert columns(explain(session, 1, 3)) == span(21, 30)


def test_a_cut_quotient_and_an_overflow_are_named():
    account = explain(ran("RAL 1954; DVR 1955; RAU 8002; MPY 1955; STL 1977"), 1, 10)
    assert (account["value"], account["exact"]) == (6, 7)
    assert [(loss["cause"], loss["cost"], loss["address"]) for loss in account["losses"]] == [
        ("truncation", -1, "0102")
    ]
    account = explain(ran("RAU 1953; MPY 1951; STL 1977"), 1, 10)
    assert account["exact"] == pytest.approx(1234567891 * 1200034, rel=1e-11)
    assert account["losses"][0]["cause"] == "overflow"


def test_floating_point_is_redone_exactly():
    account = explain(ran("RAU 1956; FMP 1957; STU 1977"), 1, 10)
    assert account["value"] == pytest.approx(8.5397343, abs=1e-12)
    assert account["exact"] == pytest.approx(3.1415927 * 2.7182818, abs=1e-13)


def test_a_decks_own_words_are_constants_and_its_data_are_inputs():
    program = "L 7090001952 6590011953 1519581954 2090001955 7190001956 0100000000 0000000000 0000000005\n"
    deck = Source.of_text("add.dck", "# adds five\n" + program + "0000000001 0000000002" + " 0000000000" * 6 + "\n")
    account = anovarium.why(deck, line=1, column=1)
    assert [(each["file"], each["line"], each["columns"]) for each in account["inputs"]] == [
        ("add.dck", 3, span(11, 20))
    ]
    assert account["constants"] == [{"value": 5, "file": "add.dck", "line": 2}]


def random_orders(draw):
    places = [*range(1951, 1956), 50, 51, 60, 8001, 8002, 8003]
    orders = []
    for _ in range(7):
        name = draw.choice(
            [
                "RAL",
                "RAU",
                "RSL",
                "RAM",
                "ALO",
                "AUP",
                "SLO",
                "SUP",
                "MPY",
                "SRT",
                "SRT",
                "SLT",
                "SLT",
                "SRD",
                "STL",
                "STU",
                "SDA",
                "SIA",
                "LDD",
            ]
        )
        shifts, stores = name in ("SRT", "SLT", "SRD"), name in ("STL", "STU", "SDA", "SIA")
        orders.append(f"{name} {draw.randint(1, 9) if shifts else draw.choice([50, 51] if stores else places)}")
    return ";".join(["RAL 1951", *orders, draw.choice(["STL 1977", "STU 1977"])])


@pytest.mark.parametrize("seed", range(12))
def test_every_column_that_changes_the_figure_is_listed(seed):
    draw = random.Random(seed)
    orders, card = random_orders(draw), "".join(draw.choices("0123456789", k=80))
    session = ran(orders, [card], {60: 1000})
    listed, figure = columns(explain(session, 1, 1)), session.machine.output()["punch"][0][:9]
    for at in set(span(1, 50)) - set(listed):
        changed = card[: at - 1] + draw.choice("0123456789".replace(card[at - 1], "")) + card[at:]
        assert ran(orders, [changed], {60: 1000}).machine.output()["punch"][0][:9] == figure, (orders, at)


def test_the_flow_goes_through_the_cards_that_one_phase_punches_for_the_next(tmp_path):
    program = "L 7090001952 6590011953 1590021954 2090001955 7190001951" + " 0000000000" * 3 + "\n"
    (tmp_path / "add.dck").write_text(program)
    (tmp_path / "data.dck").write_text("".join(f"{0:010} {n:010} {3:010}{' 0000000000' * 5}\n" for n in (5, 5, 6)))
    (tmp_path / "twice.toml").write_text(TWICE)
    options = {"procedure": tmp_path / "twice.toml", "data": tmp_path / "data.dck"}
    account = anovarium.why(tmp_path / "add.dck", options=options, line=2, column=4)
    assert [(each["line"], each["columns"]) for each in account["inputs"]] == [(2, span(11, 30))]


def test_a_panel_decides_which_columns_are_read_and_punched():
    account = explain(ran("RAL 1952; STL 1977", before=[("load", "panel", *PANEL.splitlines())]), 1, 32)
    assert (account["figure"]["columns"], columns(account)) == (span(31, 34), span(24, 27))
