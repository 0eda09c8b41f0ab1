"""NAMELIST input and output."""

import pytest

from simulators.media.source import Source
from tests.fortran.compiler_rig import run

NAMES = "DIMENSION K(2,2); LOGICAL P; COMPLEX Z; REAL*8 D; NAMELIST /IN/ K,X,P,Z,D /OTHER/ X"


def read(deck, statements):
    return run(f"{NAMES}; {statements}; END", data=Source.of_text("deck", deck))


def test_a_group_is_found_and_read_in_any_order_over_several_cards():
    deck = " &INK X=9 &END\n &IN  P=.TRUE., K=2*7,\nXX = 3, K(2,2)=-4 Z=(1.5, -2)\n d=1d-1,&END\n"
    result = read(deck, "READ(5,IN); PRINT 1,K,X,P,Z,D; 1 FORMAT(4I3,F4.1,L2,2F5.1,1X,Z16)")
    assert result.output["printer"] == ["  7  7  0 -4 3.0 T  1.5 -2.0 4019999999999999"]


def test_text_fills_as_many_elements_as_it_needs():
    result = read(" &IN K='IT''S ME',2HA,,X=1H$ &END", "READ(5,IN); PRINT 1,K(1,1),K(2,1),K(1,2),X; 1 FORMAT(4A4)")
    assert result.output["printer"] == ["IT'S ME A,  $"]


def test_output_names_each_variable():
    assert read("", "X=2.5; WRITE(6,OTHER)").output["printer"] == [" &OTHER", " X=  2.500000", " &END"]


def test_what_is_written_can_be_read_back():
    setting = "K(1,2)=-2147483647; X=1.5E20; P=.TRUE.; Z=(0.,-.03125); D=-12.75"
    result = read("", f"{setting}; WRITE(6,IN); WRITE(1,IN); K(1,2)=0; X=0; Z=1; D=0; REWIND 1; READ(1,IN); PRINT IN")
    lines = result.output["printer"]
    assert result.ok
    assert lines[: len(lines) // 2] == lines[len(lines) // 2 :]
    assert "X= 0.1500000E+21" in lines[1]


@pytest.mark.parametrize(
    ("card", "message"),
    [
        (" &IN Y=1 &END", "card 1, column 6: Y is not in the NAMELIST IN"),
        (" &IN K(3,1)=1 &END", "card 1, column 8: K has no such element"),
        (" &IN K(1)=1 &END", "card 1, column 8: K has no such element"),
        (" &IN K=1,4*2 &END", "card 1, column 10: there are more values than K has room for"),
        (" &IN K=1.5 &END", "card 1, column 8: expected a constant for K, which is INTEGER"),
        (" &IN 5 &END", "card 1, column 6: expected a name"),
        (" &IN X=1", "too few cards"),
    ],
)
def test_bad_data_are_placed(card, message):
    result = read(card, "READ(5,IN)")
    assert not result.ok
    assert message in result.message


@pytest.mark.parametrize(("deck", "number"), [(" &OTHER X=1 &END", "1"), (" &IN Y=1 &END", "2")])
def test_the_exits_are_taken(deck, number):
    assert f"STOP {number}" in read(deck, "READ(5,IN,END=1,ERR=2); STOP; 1 STOP 1; 2 STOP 2").message
