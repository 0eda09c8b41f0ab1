"""Decks as people punch them, stack them and get them wrong."""

import json

import pytest

import anovarium
from programs.framework.catalog import exhibit
from programs.miller.layouts import LAYOUTS, Control, punch_problem
from simulators.errors import InputError
from simulators.media.source import Source
from tests.miller.decks import cards, defects, lattice, punched_over, round_robin, run, sample, source
from tests.support import command

TYPE1 = sample("type1")
PLOTS = [(int(card[:2]), int(card[2:])) for card in TYPE1[3:]]
ON_TAPE = punched_over(TYPE1, 1, 30, "3")


def figures(result):
    assert result.ok, result.message
    return [(check.source, check.quantity, check.printed) for check in result.checks]


@pytest.mark.parametrize(
    ("form", "sequence", "pattern"),
    [
        ("(F5.0,F3.0)", "  2  1", "{1:5}{0:3}"),
        ("(T20,F2.0,T1,F6.2)", "  1  2", "{1:6.1f}             {0:2}"),
        ("%2F4.0<", "  1  2", "{0:4}{1:4}"),
        ("(2(1x,f3.0),i5)", "  1  2", "#{0:3}#{1:3}"),
        ("(F2.0/F4.1)", "  1  2", "{0:2}\n{1:3}0"),
        ("(F4.0)", "  2  1", "{1:4}\n{0:4}"),
        ("(F2.0,E12.4)", "  1  2", "{0:2}{1:12.4E}"),
        ("(F2.0,2PF6.0)", "  1  2", "{0:2}{1:4}00"),
        ("(2F4.0/)", "  1  2", "{0:4}{1:4}\nskipped"),
    ],
)
def test_any_format_and_either_sequence_give_the_same_figures(form, sequence, pattern):
    lines = [TYPE1[0], form, sequence, *(pattern.format(*plot) for plot in PLOTS)]
    assert figures(run("type1", lines)) == figures(run("type1", TYPE1))


@pytest.mark.parametrize(
    "data",
    [
        "\r\n".join(TYPE1).encode("utf-8-sig"),
        "\r".join(card.ljust(80) for card in TYPE1).encode("utf-16"),
        "\n".join(["", *TYPE1[:10], "", *TYPE1[10:], "/*", "", "\x1a"]).encode(),
        "\n".join(f"{card:72}DECK{at:04}" if at > 2 else card for at, card in enumerate(TYPE1)).encode(),
    ],
)
def test_a_file_as_people_save_it_prints_the_same_page(data):
    assert anovarium.run("type1", Source("deck.txt", data)).output == anovarium.run("type1").output


def test_the_plots_can_come_from_a_tape_file_or_be_copied_to_tape():
    expected = figures(run("type1", TYPE1))
    assert figures(run("type1", ON_TAPE[:3], tape=source(TYPE1[3:], "reel.txt"))) == expected
    copied = run("type1", ON_TAPE)
    assert figures(copied) == expected
    assert "copied to that tape" in copied.notes[0]


def test_each_variable_on_a_tape_is_picked_out_by_its_own_format():
    reel = source([f"{label:2}{value:3}{2 * value:95}" for label, value in PLOTS], "reel.txt")
    result = run("type1", [*ON_TAPE[:3], ON_TAPE[0], "(F2.0,T96,F5.0)", "  1  2"], tape=reel)
    first, second = (problem["figures"]["total"]["ss"] for problem in result.details["problems"])
    assert result.ok
    assert second == pytest.approx(4 * first)


@pytest.mark.parametrize("name", ["ballat", "type1", "type2"])
def test_stacked_problems_print_what_each_does_alone(name):
    decks = [cards(name, lattice(4), punch=1), [*sample(name), "stray"], cards(name, lattice(3), unit=2, punch=1)]
    alone = [run(name, deck) for deck in decks]
    stacked = run(name, [card for deck in decks for card in (*deck, "")])
    for device, lines in stacked.output.items():
        assert lines == [line for result in alone for line in result.output[device]]
    assert stacked.checks == [c._replace(problem=at) for at, result in enumerate(alone, 1) for c in result.checks]


@pytest.mark.parametrize(
    ("lines", "note"),
    [
        ([*TYPE1, " 1 20", " 2 30"], "card 34 and 1 more: not read"),
        (punched_over(TYPE1, 5, 4, "  "), "card 5: a blank value is read as 0"),
        (punched_over(TYPE1, 4, 4, "7 "), "card 4: blanks after a digit in columns 4-5 are read as zeros"),
        (punched_over(TYPE1, 3, 6, "1"), "Only the first number counts"),
    ],
)
def test_what_the_program_passes_over_in_silence_is_noted(lines, note):
    result = run("type1", lines)
    assert defects(result) <= {"negative weight"}
    assert note in " ".join(result.notes)


@pytest.mark.parametrize(
    ("name", "lines", "message"),
    [
        ("type1", [], "deck.txt: there are no cards"),
        ("type1", TYPE1[:1], "card 1: too few cards: the format card must follow"),
        ("type1", TYPE1[:-2], "card 31: too few cards: the data end here after 28 plots.*calls for 30"),
        ("type1", TYPE1[:-2] + TYPE1, "card 31: too few cards"),
        ("type1", TYPE1[1:], r"card 1, column 1: '\(' cannot be part of the number of treatments"),
        ("type1", punched_over(TYPE1, 1, 10, "O"), "card 1, column 10: 'O' cannot be part of"),
        ("type1", punched_over(TYPE1, 1, 3, "101"), "card 1, columns 1-5: .*101 treatments.*hold 100"),
        ("type1", punched_over(TYPE1, 1, 1, "6    "), "60000 treatments.*Blanks are read as zeros"),
        ("type1", punched_over(TYPE1, 1, 10, "1"), "columns 6-10: .*it must be at least 2"),
        ("type1", punched_over(TYPE1, 1, 10, "7"), "a block of 7 plots"),
        ("type1", punched_over(TYPE1, 1, 5, "7"), "make 35 plots, but 15 blocks of 2 make 30"),
        ("type1", punched_over(TYPE1, 1, 30, " "), "columns 26-30: .*the input unit is 0"),
        ("type1", ON_TAPE[:3], "tape unit 3: give the tape with --tape"),
        ("type1", ON_TAPE * 2, "card 34, columns 26-30: unit 3 holds the plots of an earlier problem"),
        ("type3", punched_over(sample("type3"), 1, 19, "64"), "no degrees of freedom for error"),
        ("type3", punched_over(sample("type3"), 1, 16, "99999"), "limit of 200,000 plots"),
        ("ballat", punched_over(sample("ballat"), 1, 3, "121   12"), "121 treatments.*hold 81"),
        ("ballat", punched_over(sample("ballat"), 1, 10, "3"), "in 3 replicates has 4 treatments, not 9"),
        ("ballat", punched_over(sample("ballat"), 4, 1, "13"), "card 4, columns 1-2: the block number is 13"),
        ("type1", punched_over(TYPE1, 2, 17, " "), "card 2, column 16: bad format card: .*no closing"),
        ("type1", punched_over(TYPE1, 2, 13, "Q"), "card 2, column 13: bad format card: 'Q'"),
        ("type1", punched_over(TYPE1, 2, 5, "I1  "), "card 2: bad format card: .*I1 must be F1.0"),
        ("type1", [TYPE1[0], "(5X)", *TYPE1[2:]], "card 2: bad format card: it needs two F fields"),
        ("type1", [TYPE1[0], "(F2.0,77X,F3.0)", *TYPE1[2:]], "card 2: .*ends in column 82"),
        ("type1", punched_over(TYPE1, 3, 3, "0"), "card 3, columns 1-3: bad sequence card"),
        ("type1", punched_over(TYPE1, 9, 4, "l"), "card 9, column 4: 'l' cannot be part of the value"),
        ("type1", punched_over(TYPE1, 9, 5, "E"), "card 9, column 5: 'E' cannot be part of the value"),
        ("type1", punched_over(TYPE1, 9, 5, "-"), "card 9, column 5: '-' cannot be part of the value"),
        ("type1", punched_over(TYPE1, 9, 2, "0"), "card 9, column 2: the treatment number is 0"),
        ("type1", punched_over(TYPE1, 9, 81, "1"), "card 9, column 81: a card has only 80 columns"),
        ("type1", punched_over(TYPE1, 1, 41, "Ω"), "card 1, column 41: 'Ω' has no code"),
        ("type1", [TYPE1[0], "(F2.0,F6.0)", TYPE1[2], " 1  1E40"], "card 4, columns 3-8: the value 1e\\+40 is outside"),
    ],
)
def test_bad_input_names_the_card_and_the_cause(name, lines, message):
    with pytest.raises(InputError, match=message):
        run(name, lines)


def test_a_fault_on_a_tape_names_its_record():
    with pytest.raises(InputError, match=r"reel\.txt, record 29: too few records"):
        run("type1", ON_TAPE[:3], tape=source(TYPE1[3:-1], "reel.txt"))
    with pytest.raises(InputError, match="--tape is given, but the input unit is 5"):
        run("type1", TYPE1, tape=source(TYPE1[3:], "reel.txt"))


def test_a_punch_code_of_two_gets_millers_own_message_and_loses_f():
    result = run("type1", punched_over(TYPE1, 1, 25, "2"))
    assert "THERE IS AN ERROR IN THE CONTROL CARD" in result.output["printer"][-1]
    assert defects(result) == {"lost F"}
    assert result.exit_status == 2
    assert "deck.txt, card 1, columns 21-25" in result.message


def test_arrays_too_large_for_storage_are_refused():
    type1 = exhibit("type1")
    text = type1.file("type1.f").text().replace("TT(100)", "TT(9000)")
    with pytest.raises(InputError, match=r"too large for storage.*TT"):
        type1.start(type1.prepare(None, {"storage": 64}, {"type1.f": Source.of_text("type1.f", text)}))


def test_a_deck_is_not_punched_beyond_a_programs_limits():
    with pytest.raises(InputError, match="102 treatments"):
        cards("type1", round_robin(102)[:3])
    with pytest.raises(InputError, match="77 digits"):
        punch_problem(LAYOUTS["type1"], Control(6, 2, 5, 3, 5), [(1, 10**76)])


def test_the_command_saves_the_punched_cards(tmp_path):
    (tmp_path / "deck.txt").write_text("\n".join(punched_over(ON_TAPE[:3], 1, 25, "1")))
    (tmp_path / "reel.txt").write_text("\n".join(TYPE1[3:]))
    done = command("run", "type1", "deck.txt", "--tape", "reel.txt", "--punch", "means.txt", "--json", cwd=tmp_path)
    report = json.loads(done.stdout)
    assert done.returncode == 0
    assert report["machine"]["name"] == "s360"
    assert (tmp_path / "means.txt").read_text().splitlines() == report["output"]["punch"]
    assert report["output"]["punch"][1].startswith("   1        14.00000000      14.360299")
