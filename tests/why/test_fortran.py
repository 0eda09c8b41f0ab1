"""The flow of data through compiled code, FORMATs, tapes and the library."""

import math
import random
import re
from fractions import Fraction

import pytest

import anovarium
from simulators.media.source import Source
from tests.debug.rig import obey, refusal

pytestmark = pytest.mark.machine

CARD = "  1.1  2.2  3.3  4.4    3    7"
HEAD = "DIMENSION X(4),Y(4); READ (5,1) X,K,L; 1 FORMAT (4F5.1,2I5)"


def program(text):
    statements = (re.fullmatch(r"([0-9]*) ?(.*)", each.strip()).groups() for each in f"{text}; STOP; END".split(";"))
    return Source.of_text("p.f", "".join(f"{label:>5} {statement}\n" for label, statement in statements))


def options(*cards):
    return {"data": Source.of_text("d.txt", "".join(f"{card}\n" for card in cards))}


def why(text, *cards, line=1, column=8, **more):
    return anovarium.why(program(text), options=options(*(cards or [CARD])), line=line, column=column, **more)


def fields(account):
    return sorted({(column + 4) // 5 for entry in account["inputs"] for column in entry["columns"]})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Z=X(1)+X(3)", [1, 3]),
        ("Z=X(K)", [3]),
        ("Z=K*L", [5, 6]),
        ("Z=MOD(L,K)", [5, 6]),
        ("Z=IFIX(X(2))", [2]),
        ("Z=1.; IF (X(1).GT.0.) Z=X(2)", [2]),
        ("Z=AMAX1(X(1),X(4))", [4]),
        ("Z=SQRT(X(1)); Z=ALOG(X(2))", [2]),
        ("Z=X(2)**X(3)", [2, 3]),
        ("Z=X(2)**K", [2, 5]),
        ("Z=CABS(CMPLX(X(1),X(4)))", [1, 4]),
        ("Z=DBLE(X(1))*DBLE(X(2)); Z=DBLE(X(3))/3D0", [3]),
        ("WRITE (1) X; REWIND 1; READ (1) Y; Z=Y(3)", [3]),
        ("WRITE (1,3) X; 3 FORMAT (2F8.3); REWIND 1; READ (1,3) Y; Z=Y(4)", [4]),
        ("DEFINE FILE 8(9,2,U,N); WRITE (8'3) X; READ (8'4) Y(1),Z", [4]),
    ],
)
def test_only_the_fields_that_flow_are_listed(text, expected):
    assert fields(why(f"{HEAD}; {text}; WRITE (6,2) Z,X; 2 FORMAT (1X,5F12.4)")) == expected


def test_control_adds_a_subscript_and_a_test():
    account = why(f"{HEAD}; Z=0.; IF (L.GT.0) Z=X(K); WRITE (6,2) Z; 2 FORMAT (1X,F12.4)", control=True)
    assert fields(account) == [3, 5, 6]


def test_two_numbers_packed_by_arithmetic_come_apart_again():
    text = "READ (5,1) I,J; 1 FORMAT (I5,2X,I3); K=1000*I+J; M=K/1000; N=MOD(K,1000); WRITE (6,2) M,N; 2 FORMAT (2I9)"
    assert [fields(why(text, "   12   34", column=column)) for column in (9, 18)] == [[1], [2]]


def test_halfwords_and_characters_that_share_a_word_stay_apart():
    text = "INTEGER*2 H(2); READ (5,1) H; 1 FORMAT (2I5); N=H(2)*3; WRITE (6,2) N; 2 FORMAT (1X,I9)"
    assert fields(why(text, "   12   34")) == [2]
    text = "LOGICAL*1 C(4); EQUIVALENCE (C(1),W); READ (5,1) W; 1 FORMAT (A4); WRITE (6,2) C(3); 2 FORMAT (1X,A1)"
    assert why(text, "1234", column=2)["inputs"][0]["columns"] == [3]


def test_a_namelist_is_followed_in_and_out():
    text = "NAMELIST /G/ A,B,N; READ (5,G); A=B*2.; WRITE (6,G)"
    account = why(text, " &G A=1.5, B=2.5,", " N=4 &END", line=2, column=10)
    assert [(each["line"], each["text"]) for each in account["inputs"]] == [(1, "2.5")]


def test_cards_in_a_job_deck_and_records_of_a_tape_have_their_own_lines():
    source = program("READ (5,1) A,A; READ (2,1) B,B; 1 FORMAT (F5.0); C=A+B; WRITE (6,1) C").text()
    deck = Source.of_text(
        "job.jcl", f"//J JOB\n// EXEC FORTGCLG\n//FORT.SYSIN DD *\n{source}/*\n//GO.SYSIN DD *\n   1.\n   1.\n/*\n"
    )
    account = anovarium.why(deck, options={"tape2": Source.of_text("t.txt", "   1.\n   2.\n")}, line=1, column=4)
    assert [(each["file"], each["line"]) for each in account["inputs"]] == [("job.jcl", 14), ("t.txt", 2)]


def test_a_loop_is_folded_and_a_cancellation_named():
    values = [f"{1000 + at / 10:.1f}" for at in range(32)]
    text = (
        "S=0.; T=0.; DO 3 I=1,32; READ (5,1) X; 1 FORMAT (F6.1); T=T+X; 3 S=S+X*X; V=S-T*T/32.; WRITE (6,2) V; "
        "2 FORMAT (1X,F12.4)"
    )
    account = why(text, *values)
    exact = sum(Fraction(each) ** 2 for each in values) - sum(map(Fraction, values)) ** 2 / 32
    assert [step["text"] for step in account["steps"]] == [
        "T=T+X: the sum of 32 inputs",
        "S=S+X*X: the sum of 32 squares",
        "V=S-T*T/32.",
    ]
    assert account["exact"] == pytest.approx(float(exact), abs=1e-8)
    assert sum(loss["cost"] for loss in account["losses"] if "digits" not in loss) == pytest.approx(
        account["error"], 1e-3
    )
    assert (account["losses"][-1]["cause"], account["losses"][-1]["statement"]) == ("cancellation", "V=S-T*T/32.")


def test_a_library_function_is_one_step_and_passes_its_arguments_error_on():
    account = why(f"{HEAD}; Z=EXP(X(4)); WRITE (6,2) Z; 2 FORMAT (1X,F12.4)")
    assert [step["text"] for step in account["steps"]] == ["Z=EXP(X(4))"]
    assert account["exact"] == pytest.approx(math.exp(4.4), rel=1e-10)


def test_the_debugger_takes_a_variable_and_each_step_can_be_gone_to():
    session = anovarium.open_session(program(f"{HEAD}; Y(2)=X(1)*X(2)"), options=options(CARD))
    obey(session, "continue")
    before = session.machine.digest()
    assert "d.txt, line 1, columns 1-10: 1.1 2.2" in obey(session, "why Y(2)")
    assert session.machine.digest() == before
    assert "name one element" in refusal(session, "why Y")


def test_text_is_no_figure():
    with pytest.raises(anovarium.InputError, match=r"no figure in column 3:\n TOTAL  1.1\n  \^"):
        why(f"{HEAD}; WRITE (6,2) X(1); 2 FORMAT (6H TOTAL,F5.1)", column=3)


@pytest.mark.parametrize("seed", range(6))
def test_the_fields_listed_are_just_those_that_change_the_figure(seed):
    draw = random.Random(seed)
    text = HEAD
    names = ["X(1)", "X(2)", "X(3)", "X(4)", "K", "L"]
    for at in range(1, 5):
        first, second = draw.sample(names, 2)
        names.append(f"Y({at})")
        text = f"{text}; Y({at})=(.5+{first}){draw.choice('+*')}{second}"
    text += "; WRITE (6,2) Y(4); 2 FORMAT (1X,E16.7)"

    def printed(card):
        return anovarium.run_program("fortran", program(text), **options(card)).output["printer"]

    changing = [at + 1 for at in range(6) if printed(CARD[: 5 * at + 4] + "9" + CARD[5 * at + 5 :]) != printed(CARD)]
    assert fields(why(text)) == changing


def test_the_data_may_follow_the_source():
    cards = ("READ (5,1) X, Y", "WRITE (6,1) Y", "STOP", "END")
    program = anovarium.Source.of_text("echo.f", "    1 FORMAT (2F5.1)\n" + "".join(f"      {c}\n" for c in cards))
    account = anovarium.why(program, anovarium.Source.of_text("two.txt", "  1.5  2.5\n"), line=1, column=5)
    assert [(each["file"], each["line"]) for each in account["inputs"]] == [("two.txt", 1)]
