"""Our assembler on source in SOAP II's fixed columns. Each card is written from column 41."""

import random
from contextlib import suppress

import pytest

import anovarium
from anovarium import InputError, Source
from simulators.ibm650.decks import card_words

pytestmark = pytest.mark.machine


def assemble(*cards):
    return anovarium.assemble("ibm650", Source.of_text("p.soap", "".join(f"{'':40}{card}\n" for card in cards)))


def loaded(*cards):
    cards = [card_words(card) for card in assemble(*cards).medium.splitlines()[:-1]]
    return {int(words[2][2:6]): words[3] for words in cards}


def test_a_blank_address_is_the_next_card_with_a_blank_location():
    words = loaded("   0100nzu       0300", "1 a remark", "       nop", "       hlt 0001  0100")
    second = int(words[100][2:6])
    third = int(words[second][2:6])
    assert (words[second], words[third]) == (f"00{third:04}{third:04}", "0100010100")


def test_regions_tags_signs_and_other_spellings():
    words = loaded(
        "       regp1977  1986",
        "   0001pchp0001 p0003",
        "   0002rcd 0100a 9001c",
        "   0003bdo 01002 0000",
        " - 0004 12 3456  7890",
        "   0005alfstart",
        "   8002ral 9999  0001",
    )
    assert words == {1: "7119771979", 2: "7021009601", 3: "9041000000", 4: "1234567890-", 5: "8283617983"}


def test_reservations():
    symbols = assemble(
        "       blr 0000  1999",
        "       bla 0500  0503",
        "       synx      0500",
        "       equy      0501",
        "       equz     y",
        "  a    ralb     c",
    ).symbols
    assert (symbols["X"], symbols["Z"]) == (500, 501)
    assert {symbols[name] for name in "ABC"} == {501, 502, 503}


def test_a_heading_parts_short_symbols_only():
    symbols = assemble("  a    ralwhole a", "       hedq", "  a    ralwhole a").symbols
    assert sorted(symbols) == ["A", "A   Q", "WHOLE"]


def test_relocatable_cards():
    cards = ("       rel 0200  0010", "       reqx      0003", "2  0001ral 9001 f0005", "2 f0002ralx     d0007")
    assert loaded(*cards) == {201: "6590110005", 2: "6502030207"}


def test_bop_begins_again():
    assert assemble("  a    hlt 0001 a", "       bop", "  b    hlt 0002 b").symbols.keys() == {"B"}


def test_what_soap_allows_but_is_seldom_meant_gets_a_note():
    notes = assemble("   0001ral 0005", "   0001raly0000      set", "   1951 00 0000  0000").notes
    assert [note.split(": ")[0] for note in notes] == ["p.soap, line 2"] * 3 + ["p.soap, line 3"]


def test_a_misspelt_symbol_gets_a_note_and_working_storage_does_not():
    cards = ("  startrauonf", "       stutemp", "       rautemp  start", "  one   00 0000  0001")
    (note,) = assemble(*cards).notes
    assert note.startswith("p.soap, line 1: ONF is on no other card")


@pytest.mark.parametrize(
    ("card", "column", "cause"),
    [
        ("       xyz 0001", 48, "not an operation"),
        ("       ralq0001", 51, "region Q"),
        ("       ral 12", 51, "not an address"),
        ("       ral 0001d", 56, "a tag is"),
        ("       ral 8001a", 51, "can be indexed"),
        ("       equa     b", 57, "earlier card"),
        ("   5000ral 0001", 43, "not on the drum"),
        ("7      ral 0001", 41, "the type"),
        ("       blr 0100  0050", 57, "before the first"),
    ],
)
def test_a_fault_has_its_line_and_column(card, column, cause):
    with pytest.raises(InputError, match=rf"p\.soap, line 3, column {column}: .*{cause}"):
        assemble("  go   nop 0000 go", "       nop", card)


def test_a_full_drum():
    with pytest.raises(InputError, match="the drum is full"):
        assemble("       blr 0001  1999", "  a    ralb     a")


def test_damaged_cards_never_give_a_traceback():
    chance = random.Random(2)
    cards = ["       regp1977  1986", "       rel 9999  9999", "  a    tlup0001ab", "2  0001rtn 8010", "  b    alfa"]
    assembled = 0
    for _ in range(300):
        damaged = [list(card.ljust(22)) for card in cards[chance.randint(0, 2) :]]
        for _ in range(chance.randint(1, 3)):
            chance.choice(damaged)[chance.randrange(22)] = chance.choice(" 0129abpz-*ß²")
        with suppress(InputError):
            assembled += bool(assemble(*map("".join, damaged)))
    assert assembled
