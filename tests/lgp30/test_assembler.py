import random
from pathlib import Path

import pytest

import simulators.lgp30
from simulators.errors import InputError
from simulators.lgp30.assembler import FIRST_FREE, Program, assemble
from simulators.lgp30.words import parse_address
from simulators.media.source import Source


def assembled(*lines):
    return assemble(Source.of_text("test.asm", "\n".join(lines)))


def words(*lines):
    found = Program(Source.of_text("test.asm", "\n".join(lines)), FIRST_FREE).words
    return [found[address] for address in sorted(found)]


def test_a_tape_has_an_origin_absolute_orders_hex_groups_and_a_transfer():
    assembly = assembled(" ORG 2762", "GO B DATA", " 800T GO", "DATA WORD 1@29 0 -1@0", " END GO")
    assert assembly.medium == ";0002762'xb2800'80xt2762',0000003'4''80000000'\n.0002762'\n"
    assert assembly.symbols == {"GO": parse_address("2762"), "DATA": parse_address("2800")}


@pytest.mark.parametrize(
    ("line", "word"),
    [
        (" C 2710", 0x000D1B28),
        (" c2710", 0x000D1B28),
        (" xC2710", 0x000D1B28),
        ("  here: c 2663+11 ; a comment", 0x000D1B28),
        (" 800T0612", 0x800B0630),
        (" B[]", 0x00010000),
        (" U *-1", 0x000A02FC),
        (" Z 100", 400),
        (" WORD 1000@24", 0x0001F400),
        (" WORD -0.75@0", 0xA0000000),
        (" WORD 0.3@-1", 0x4CCCCCCC),
        (" WORD 0x3ffc", 0x3FFC),
        (" HEX 3WWWWWWQ", 0x3FFFFFFE),
    ],
)
def test_each_way_of_writing_a_word(line, word):
    assert words(line) == [word]


def test_text_is_packed_as_on_lamms_sheets():
    assert words(' TEXT <cr> <colour> "H"') == [0x20181062, 0x087E0000]
    assert words(' TEXT <colour> <cr> "y " "=" " "') == [0x18201206, 0x10160806, 0x7E000000]


def test_a_comment_sign_inside_text_is_text():
    assert words(' TEXT ";" # not this') == [0x1E7E0000]


def test_reserved_words_are_not_loaded_and_an_address_label_moves_the_origin():
    medium = assembled("GAP EQU 3", " Z 0000", " RES GAP", " Z 0001", "4000 Z 0002").medium
    assert medium == ";0000300'xz0000'\n;0000304'xz0001'\n;0004000'xz0002'\n"


def test_a_long_table_is_split_into_groups_that_the_input_routine_takes():
    medium = assembled(" WORD" + " 1@30" * 70).medium
    assert ",0000063'" in medium
    assert ",0000007'" in medium


def test_equal_literals_share_a_word():
    first, second, constant = words(" B =1@29", " A =0x4")
    assert first & 0x3FFC == second & 0x3FFC
    assert constant == 4


@pytest.mark.parametrize(("letter", "last"), [("B", 7), ("N", 8), ("M", 6), ("D", 5)])
def test_the_listing_stars_exactly_the_optimum_sectors(letter, last):
    for sector in range(64):
        line = assembled(f"1005 {letter} 20{sector:02}").listing.splitlines()[0]
        optimum = 2 <= 9 * (sector - 5) % 64 <= last
        least = 9 if letter == "B" else 73
        assert line.split()[4] == (f"{least}*" if optimum else f"{least + 64}")


def test_cells_literals_and_open_sectors_are_placed_optimally():
    listing = assembled("T1 CELL", " B =1@1", " D =3@2", " C T1", ' P "a"', " Z 16??", " I 00??").listing
    assert listing.endswith("9 words; 6 of 6 operands are optimum (*)\n")


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([" B NOWHERE"], "line 1, column 4: NOWHERE is never defined"),
        ([" B 2764"], "2764 is no address"),
        ([" B 6363+1"], "outside 0000-6363"),
        ([" B"], "B needs an operand"),
        ([" B 2700 + 1"], "too many operands"),
        ([" JUMP 2700"], "JUMP is no order"),
        (["B 2700"], "must be indented"),
        (["X Z 0", "X Z 0"], "already defined on line 1"),
        (["1000 Z 0", "1000 Z 0"], "already taken by line 1"),
        (["0263 Z 0"], "the input routine occupies"),
        (["6363 WORD 0 0"], "past 6363"),
        ([" ORG LATER", "LATER Z 0"], "from an earlier line"),
        ([" WORD 1@0"], "too large"),
        ([" WORD 1@40"], "too small"),
        ([" WORD 5"], "no constant"),
        ([" HEX 3"], "is odd"),
        ([" HEX 123456789"], "no hex word"),
        ([' TEXT "open'], "no closing quotation mark"),
        ([' TEXT "&"'], "cannot type"),
        ([' P "A"'], "one lower-case key"),
        ([" B 20??"], "only P, Z and I"),
        ([" C =0"], "would change a literal"),
        ([" POOL 0300 0300", " B =0"], "no free word"),
        ([" CELL"], "needs a name"),
        ([" Z 0", " END", " Z 0"], "after the END"),
        (["# nothing"], "no orders or constants"),
    ],
)
def test_a_fault_is_named(lines, message):
    with pytest.raises(InputError) as raised:
        assembled(*lines)
    assert message in str(raised.value)


def test_all_faults_are_reported_at_once_and_none_follows_from_another():
    with pytest.raises(InputError) as raised:
        assembled("GO JUMP 0", " U GO", " B LOST", " WORD 9@1")
    assert [line.split(",")[1] for line in str(raised.value).splitlines()[::3]] == [" line 1", " line 3", " line 4"]


def test_damaged_source_is_assembled_or_refused_with_a_place():
    rng = random.Random(30)
    lines = Path(simulators.lgp30.__file__).with_name("bootstrap.asm").read_text().splitlines()[3:]
    lines[1:1] = ["T1 CELL 1@1", " POOL 5000 5063", " B =2@3", ' TEXT "Ab" <cr>', "K EQU *+1", " HEX fg"]
    pieces = [*"\"=@*+-:?<>[]#;'.x09 \t\néΣ²", "6363", "0x", "ORG", "RES", "END", "CELL", "9" * 50]
    refusals = []
    for _ in range(600):
        text = "\n".join(lines)
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice(pieces) + text[at + rng.randrange(4) :]
        try:
            assert assembled(text).medium.startswith(";000")
        except InputError as error:
            refusals.append(str(error))
    assert 100 < len(refusals) < 600
    assert all(refusal.startswith("test.asm, line ") for refusal in refusals)
