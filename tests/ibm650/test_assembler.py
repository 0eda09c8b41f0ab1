import pytest
from hypothesis import given
from hypothesis import strategies as st

import anovarium
from anovarium import InputError, Source
from simulators.ibm650.decks import card_words, punch_card
from simulators.ibm650.disassembler import disassemble
from simulators.ibm650.operations import OPS
from simulators.probe import Probe

pytestmark = pytest.mark.machine


def assemble(text):
    return anovarium.assemble("ibm650", Source.of_text("p.asm", text))


def loaded(assembly):
    cards = [card_words(card) for card in assembly.medium.splitlines()[:-1]]
    return {int(words[2][2:6]): words[3] for words in cards}


def test_the_deck_loads_itself_and_reads_data_behind_it():
    deck = assemble(
        """
        in:    equ 1951
        out:   equ 1977
        next:  rd1 in
               rau in
               nzu * done
               fmp =2.5
               stu out
               raa 2
               ral table,a
               stl out+1
               wr1 out next
        done:  hlt
        table: word 7 8 -9
        """
    ).medium
    data = f"{punch_card(['4000000051'])}\n{punch_card(['0'])}\n"
    result = anovarium.run_program("ibm650", Source.of_text("deck", deck), Source.of_text("data", data))
    assert [card_words(card)[:2] for card in result.output["punch"]] == [["1000000052", "0000000009-"]]


def test_placement_follows_ibms_chart():
    # Load: data at n+3, next at d+3. Add: data at n+3, next at d+4 (d odd). Store lower: n+4 (n odd), then d+3.
    symbols = assemble("0100 LDD X\nB ALO Y\nC STL Z\nD HLT\nX WORD 1\nY WORD 2").symbols
    assert [symbols[name] % 50 for name in "XBYCZD"] == [3, 6, 9, 13, 17, 20]


def test_straight_code_never_waits_for_the_drum():
    steps = "NOP, RAU =0, MPY =3, DIV =7, RAL =5, SLT 2, STL P, STU Q, RAB 0, LDD =1, STD R, NZE * X, BMI Y, SRD 1, HLT"
    assembly = assemble("GO " + steps.replace(",", "\n") + "\nX HLT\nY HLT")
    machine = anovarium.new_machine("ibm650")
    for address, word in loaded(assembly).items():
        machine.deposit(address, word)
    machine.jump(assembly.symbols["GO"])
    probe = Probe(machine.address_limit, profile=True)
    assert (machine.run(99, probe).cause, machine.instructions) == ("programmed", 15)
    assert sum(probe.drum_wait) == 0


@pytest.mark.parametrize("op", OPS.values(), ids=lambda op: op.soap)
def test_every_operation_assembles_to_what_the_disassembler_shows(op):
    text = f"{op.soap} {'9001' if op.soap == 'SET' else '0101'}B 9010C"
    assert disassemble(int(loaded(assemble(f"0007 {text}"))[7])) == text


@pytest.mark.parametrize(
    ("text", "word"), [("1.", "1000000051"), ("-.00123456785", "1234567948-"), ("99999999.9", "1000000059")]
)
def test_floating_constants_round_to_eight_digits(text, word):
    assert loaded(assemble(f"0005 WORD {text}\n HLT"))[5] == word


def test_all_faults_are_reported_at_once():
    with pytest.raises(InputError) as raised:
        assemble("A RAL NOWHERE\nA XYZ 1\n STL 12345\n RAU\n HLT")
    for fault in ("line 1, column 7: NOWHERE is never", "line 2, column 3: XYZ", "line 3, column 6", "line 4"):
        assert fault in str(raised.value)


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("", "no instructions"),
        (" STL 8002\n HLT", "STL cannot take the data address 8002"),
        ("1955 HLT", "1955 cannot be loaded"),
        ("5 NOP\n0005 HLT", "already filled by line 1"),
        (" BLR 0 1999\n HLT", "the drum is full"),
        (" RAL 8002,A\n HLT", "can be indexed"),
        (" RAL 100", "no instruction follows"),
    ],
)
def test_a_fault_names_its_cause(text, fault):
    with pytest.raises(InputError, match=fault):
        assemble(text)


FIELDS = [
    "A",
    "B",
    "5",
    "9059",
    "9999",
    "*",
    "=1",
    "=1E99",
    "A+9999",
    "B-1,C",
    "8001",
    "WORD",
    "BLOCK",
    "EQU",
    "BLR",
    "END",
    "RAL",
    "STL",
    "RD1",
    "TLU",
    "DIV",
    "SET",
    "BD3",
    "HLT",
]


@given(st.lists(st.lists(st.sampled_from(FIELDS), max_size=4).map(" ".join), max_size=5))
def test_any_source_gives_a_deck_or_a_message(lines):
    try:
        assert assemble("\n".join([*lines, " HLT"])).medium
    except InputError as error:
        assert str(error).startswith("p.asm")
