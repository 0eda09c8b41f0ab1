"""Every fault of a source is reported in one pass, with its card and a caret."""

import pytest

from simulators.media.source import Source
from tests.fortran.compiler_rig import refusal, run

# The caret belongs under the character that follows the `^`.
FAULTS = [
    ("X=(1+2^", "expected ')'"),
    ("X=1^)", "this ')' has no '('"),
    ("X=A*^-B", "two operators cannot stand together"),
    ("X=1^?", "'?' is not a character of FORTRAN IV"),
    ("^LONGNAME=1", "more than 6 characters"),
    ("I=^2147483648", "cannot exceed 2147483647"),
    ("X=^1E76", "a real number must be"),
    ("CALL S(^'AB)", "no closing quote"),
    ("CALL S(^99HAB)", "runs past the end"),
    ("^FROB X", "not a statement of FORTRAN IV"),
    ("IF(X.GT.1.) ^THEN", "FORTRAN 77"),
    ("^CHARACTER*8 A", "FORTRAN 77"),
    ("PRINT ^*,X", "no list-directed"),
    ("DEFINE FILE 8(10,10,^X,K)", "expected E, L or U"),
    ("DEFINE FILE ^8(10,9000,U,K)", "records of 1 to 32,760 bytes"),
    ("DEFINE FILE 8(10,10,U,^X)", "the associated variable must be an integer"),
    ("WRITE(8'^X) X", "the number of a record must be an integer"),
    ("FIND(8^)", "expected a quote"),
    ("^READ INPUT TAPE 5,1,X", "FORTRAN II"),
    ("^IF(SENSE SWITCH 1) 1,1", "FORTRAN II"),
    ("X=^LOGF(X)", "FORTRAN IV calls it ALOG"),
    ("X=^ASIN(X)", "FORTRAN IV calls it ARSIN"),
    ("IF(X.GT.1) CALL ^FOO(X)", "FOO is not a subroutine of this source"),
    ("GO TO ^7", "no statement in this program unit has the number 7"),
    ("1 X=1; ^1 Y=1", "already on line 1"),
    ("GO TO ^1; 1 FORMAT(I5)", "is not executable"),
    ("1 F(X)=X; GO TO ^1", "is not executable"),
    ("1 PRINT ^1", "is not a FORMAT"),
    ("1 FORMAT(I5,^Q3)", "'Q' is not a FORMAT code"),
    ("FORMAT^(I5)", "needs a statement number"),
    ("1 X=1; DO ^1 I=1,2", "no executable statement 1 follows"),
    ("DO 1 I=1,2; DO 2 J=1,2; ^1 X=1; 2 X=2", "the DO inside it"),
    ("DO 1 ^X=1,2; 1 Y=1", "must be an integer"),
    ("DO 1 I=1,2,^0; 1 Y=1", "must be positive"),
    ("IF(X) ^1,1; 1 Y=1", "three statement numbers"),
    ("IF(^X) Y=1", "needs a logical value"),
    ("IF(X.GT.Y) ^DO 1 I=1,2; 1 Y=1", "cannot hold a DO"),
    ("LOGICAL P; ^X=P", "cannot be given"),
    ("LOGICAL P; X=P^+1", "works on numbers"),
    ("COMPLEX Z; IF(Z^.GT.1) STOP", "not on COMPLEX*8"),
    ("REAL*8 D; D=^SQRT(D)", "SQRT takes REAL*4, not REAL*8; DSQRT takes that"),
    ("X=^ATAN2(X)", "takes 2 arguments"),
    ("X=1; ^A(1)=1", "it needs a DIMENSION"),
    ("X=^A(1)", "not an array with a DIMENSION, nor a subprogram"),
    ("DIMENSION A(2,2); ^A(1)=1", "needs 2 subscripts"),
    ("DIMENSION A(^N)", "only a dummy array"),
    ("DIMENSION A(1,1,1,1,1,1,1,^1)", "at most 7 dimensions"),
    ("DIMENSION A(2),^A(3)", "already has dimensions"),
    ("DIMENSION ^A(300,300)", "too large for storage: A needs 360,000 bytes"),
    ("REAL*^5 A", "4 or 8"),
    ("REAL I; INTEGER ^I", "already has the type"),
    ("COMMON A,^A", "in COMMON already"),
    ("COMMON A,^B; EQUIVALENCE (A,B)", "cannot move B"),
    ("DIMENSION ^B(2); COMMON A; EQUIVALENCE (A,B(2))", "before the start"),
    ("DIMENSION A(2); EQUIVALENCE (A,B),(A(2),^B)", "contradicts"),
    ("DATA A/1.,^2./", "more values than variables"),
    ("DATA A,^B/1./", "no value left for B"),
    ("DIMENSION A(2); DATA ^A(3)/1./", "outside the array"),
    ("DATA A/^.TRUE./", "cannot have a value"),
    ("READ(5,1) ^2; 1 FORMAT(I5)", "can be read"),
    ("WRITE(6,^X)", "neither a NAMELIST nor an array"),
    ("NAMELIST /N/X; WRITE(6,^N) X", "cannot also have a list"),
    ("NAMELIST /N/X; ^N=1", "is a NAMELIST"),
    ("END; SUBROUTINE S(X); NAMELIST /N/^X", "dummy argument"),
    ("ENTRY ^E", "cannot be in a main program"),
    ("END; SUBROUTINE S(X,^X)", "twice"),
    ("END; SUBROUTINE S; CALL ^S", "cannot call itself"),
    ("END; SUBROUTINE S; END; SUBROUTINE ^S", "defined twice"),
    ("END; FUNCTION F(X); RETURN ^1", "only a SUBROUTINE"),
    ("END; BLOCK DATA; ^X=1", "only specifications"),
    ("X=1; ^SUBROUTINE S", "has no END"),
    ("END; ^X=1", "a second main program"),
]


@pytest.mark.parametrize(("marked", "cause"), FAULTS)
def test_a_fault_has_its_cause_its_card_and_a_caret(marked, cause):
    heading, card, caret = refusal(marked.replace("^", "") + "; END").split("\n")
    assert heading.startswith(f"test.f, line {marked.partition('^')[0].count(';') + 1}, column {len(caret) - 2}: ")
    assert cause in heading
    assert card[len(caret) - 1 :].split() == marked.partition("^")[2].partition(";")[0].split()


def test_faults_of_every_stage_and_unit_come_at_once_in_order():
    message = refusal("DATA A/1,2/; X=(; GO TO 5; CALL NONE; END; SUBROUTINE S; I=.TRUE.; 1 FORMAT(Y); END")
    assert [line.split(",")[1] for line in message.split("\n")[::3]] == [f" line {n}" for n in (1, 2, 3, 4, 7, 8)]


def test_a_faulty_declaration_does_not_make_every_use_a_fault():
    assert refusal("DIMENSION A(10,B(5); X=1; A(1)=B(2); X=A(2); END").count("^") == 1


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("GO TO K,(1); 1 END", "never ASSIGNed"),
        ("CALL S(F); END; SUBROUTINE S(F); X=F(1.); END", "without EXTERNAL"),
        ("DIMENSION A(9); I=-5000; A(I)=1; END", "A subscript out of range"),
    ],
)
def test_a_program_that_goes_astray_is_told_the_likely_cause(text, hint):
    assert hint in run(text).message


def test_a_fault_on_a_continuation_card_points_at_that_card():
    message = refusal(Source.of_text("a.f", "      X=1+\nC\n     1  2+*3\n      END\n"))
    assert message.startswith("a.f, line 3, column 11:")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "there is no main program"),
        ("      SUBROUTINE S\n      END", "there is no main program"),
        ("      X=1", "the last statement must be END"),
        ("X=1\n      END", "a statement starts in column 7"),
        ("      END\n 12.5", "Data cards go in a file for --data"),
        ("     1X=1\n      END", "a mark in column 6"),
        ("      X=" + "1+" * 40 + "1\n      END", "must end by column 72"),
        ("      X=" + "1+" * 33 + "1\n      END", "columns 73 to 80 are not read"),
    ],
)
def test_faults_of_the_deck(text, cause):
    assert cause in refusal(Source.of_text("a.f", text))


PAST_LIMITS = {
    "parentheses": ("X=" + "(" * 5000 + "1" + ")" * 5000, "limit of 100 levels"),
    "subscripts": ("X=" + "A(" * 101 + "1" + ")" * 101, "limit of 100 levels"),
    "implied DO": ("PRINT 1," + "(" * 101 + "X" + ",I=1,2)" * 101, "limit of 100 levels"),
    "IF": ("IF(P)" * 3000 + "X=1", "limit of 100 levels"),
    "DO": ("DO 1 I=1,2;" * 101 + "1 CONTINUE", "limit of 100 levels"),
    "powers": ("X=" + "X**" * 5000 + "X", "limit of 2,000 operators"),
    "negations": ("P=" + ".NOT." * 3000 + "P", "limit of 2,000 operators"),
    "arguments": ("CALL S(" + "X," * 1000 + "X)", "limit of 1,000 arguments"),
    "continuations": ("DATA K/" + "1," * 33 * 256 + "1/", "limit of 255 continuation cards"),
    "cards": ("X=1;" * 20_000 + "X=1", "limit of 20,000 statement cards"),
    "values": ("DATA (X,I=1,999999999)/999999999*1./", "more values than storage"),
    "entries": (
        "END; SUBROUTINE S;" + ";".join(f"DIMENSION A{n}(N); ENTRY E{n}(A{n},N)" for n in range(400)),
        "its entries alone need over 262,144 bytes",
    ),
    "storage": ("DIMENSION A(40000),B(30000)", "Its largest array is A, on line 1"),
}


@pytest.mark.parametrize("limit", PAST_LIMITS)
def test_past_a_limit_the_source_is_refused(limit):
    text, cause = PAST_LIMITS[limit]
    assert cause in refusal(f"{text}; END")


@pytest.mark.parametrize(
    "statement", ["X=" + "X**" * 2000 + "X", "P=" + ".NOT." * 2000 + "P", "X=AMAX1(" + "X," * 8000 + "X)"], ids=len
)
def test_at_a_limit_it_is_compiled(statement):
    assert run(f"LOGICAL P; STOP; {statement}; END").ok
