"""The historical systems, on our own programs. IBM650_SOFTWARE names a copy of Open SIMH's I650/sw."""

import json
import os
import shutil
from pathlib import Path

import pytest

import anovarium
from anovarium import InputError, Source
from anovarium.api.debug import open_session
from simulators.ibm650 import card_numbers
from tests.support import command

pytestmark = pytest.mark.machine

HERE = Path(__file__).parent
FIBONACCI = [(10, 55, 1617647058), (20, 6765, 1618033963), (30, 832040, 1618033988), (40, 102334155, 1618033988)]


@pytest.fixture
def software():
    if not os.environ.get("IBM650_SOFTWARE"):
        pytest.skip("IBM650_SOFTWARE is not set")
    return Path(os.environ["IBM650_SOFTWARE"])


def run(system, software, lines, **options):
    source = Source.of_text("source", "".join(f"{line}\n" for line in lines))
    return anovarium.run_program("ibm650", source, system=system, software=software, **options)


def values(result):
    return [figure["value"] for figure in result.details["numbers"]]


def three_words(cards):
    return [(int(card[:10]), int(card[10:20]), int(card[20:30])) for card in cards]


def it_source(*statements):
    cards = [f"{f'{number:04}+':42}{text:27}f" for number, text in enumerate(statements, 1)]
    return ["+0000000050000000002000000001100000000070000000000001500", *cards, f"{'0007+':42}{'h':26}ff"]


def test_a_missing_or_different_deck_is_named_with_where_to_get_it(tmp_path):
    source = HERE / "fibonacci.soap"
    with pytest.raises(InputError, match=r"soap/soapII\.dck is needed.*open-simh/simh"):
        anovarium.run_program("ibm650", source, system="soap")
    done = command("ibm650", "--system", "soap", "--software", tmp_path, source)
    assert (done.returncode, "soapII.dck" in done.stderr, "open-simh/simh" in done.stderr) == (2, True, True)
    (tmp_path / "soap").mkdir()
    (tmp_path / "soap" / "soapII.dck").write_text("0" * 80)
    with pytest.raises(InputError, match=r"soapII\.dck: this is different.*open-simh/simh"):
        anovarium.run_program("ibm650", source, system="soap", software=tmp_path)


@pytest.mark.parametrize(
    ("reading", "card", "texts"),
    [
        (
            "fortransit",
            "1057625152000000001K250000004R1000000000" + "0" * 40,
            ["10.576251", "-12", "-0.025", "1000000000"],
        ),
        ("fortransit", "1500000071" + "0" * 70, ["1.5E+20", "0"]),
        ("it", "02?002000564?000005101000500050000000011".ljust(80), ["64.0", "11"]),
        ("bell", "0001  3002+4700000051-2300000049".ljust(80), ["47.0", "-0.23"]),
    ],
)
def test_cards_as_numbers(reading, card, texts):
    assert [figure.text for figure in getattr(card_numbers, reading)(card)][: len(texts)] == texts


def test_fibonacci_through_our_assembler():
    deck = Source.of_text("deck", anovarium.assemble("ibm650", HERE / "fibonacci.soap").medium)
    assert three_words(anovarium.run_program("ibm650", deck).output["punch"]) == FIBONACCI
    assert three_words(anovarium.run_program("ibm650", deck, start="1000").output["punch"]) == FIBONACCI


def test_fibonacci_through_soap(software):
    lines = (HERE / "fibonacci.soap").read_text().upper().splitlines()
    assembled = run("soap", software, lines).output["punch"]
    assert (len(assembled), assembled[5][20:40]) == (37, "241000800?650003000G")
    result = run("soap", software, [*lines, f"{'pat':>50}"], start="1000")
    assert (result.ending, three_words(result.output["punch"])) == ("done", FIBONACCI)


def test_the_one_way_analysis_through_for_transit(software):
    files = [HERE / "one-way.fortransit", "--data", HERE / "one-way.data"]
    done = command("ibm650", "--system", "fortransit", "--software", software, *files, "--json")
    result = json.loads(done.stdout)
    assert (done.returncode, result["output"]["punch"][0][:30]) == (0, "346666005214750000521057625152")
    assert [figure["value"] for figure in result["details"]["numbers"][:3]] == [34.6666, 14.75, 10.576251]
    counts = [len(phase["output"]["punch"]) for phase in result["details"]["phases"]]
    assert [count for count in counts if count] == [21, 153, 218, 1]


def test_a_state_opens_without_the_software(software, tmp_path):
    copy = shutil.copytree(software / "soap", tmp_path / "sw" / "soap").parent
    session = open_session(HERE / "fibonacci.soap", options={"system": "soap", "software": copy, "start": "1000"})
    session.goto(5000)
    state = Source.of_text("state", session.saved())
    shutil.rmtree(copy)
    restored = open_session(state)
    restored.back(2000)
    assert restored.run().reason == "done"
    assert three_words(restored.machine.output()["punch"][-4:]) == FIBONACCI


@pytest.mark.parametrize(
    ("statements", "ending", "words"),
    [
        (["a=(1.0", "b=a", "end"], "bad-input", "parentheses do not match"),
        (["a=foof(1.0)", "end"], "bad-input", "function is unknown"),
        (["a=1.0+*2.0", "end"], "bad-input", "alarm 1234"),
        (["a=1.0", "stop"], "bad-input", "must end with an END"),
        (["go to 7", "end"], "bad-input", "no variable"),
        (["read,a", "end"], "bad-input", "--data"),
        (["a=sqrtf(-1.0)", "end"], "fault", "square root of a negative"),
    ],
)
def test_the_error_stops_of_for_transit(software, statements, ending, words):
    result = run("fortransit", software, [f"      {statement}" for statement in statements])
    assert (result.ending, words in result.message) == (ending, True)


@pytest.mark.parametrize(("card", "words"), [("xyz 0001", "operation is unknown"), ("ral 0001 q0001", "undefined")])
def test_a_card_that_soap_cannot_assemble_is_named(software, card, words):
    result = run("soap", software, [" " * 47 + "hlt 0001", " " * 47 + card])
    assert (result.ending, "source, card 2" in result.message, words in result.message) == ("bad-input", True, True)


def test_it_takes_the_package_that_a_program_needs(software):
    assert values(run("it", software, it_source("y1 z 2j s 3", "t y1"))) == [5.0]
    assert values(run("it", software, it_source("y1 z 2j p 3", "t y1"))) == [8.0]
    assert "division by zero" in run("it", software, it_source("y1 z 2j d 0j")).message


def test_the_bell_interpreter_ends_on_an_invalid_address(software):
    words = ["100 +3 200 201 202", "101 +0 410 202 202", "102 +0 000 000 000", "200 +1 5000000 50", "201 -4 0000000 51"]
    result = run("bell", software, [f"      {card}" for card in (*words, "100")])
    assert (result.exit_status, values(result)) == (0, [-60.0])
