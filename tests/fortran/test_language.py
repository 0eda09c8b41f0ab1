"""The rules of FORTRAN IV, and IBM's habits, each as a small program and the words that it prints."""

import pytest

from tests.fortran.compiler_rig import printed, run

# Every main program below can use these.
FORMATS = "91 FORMAT(1X,10I12); 92 FORMAT(1X,10F12.3); 93 FORMAT(1X,10L2); 94 FORMAT(1X,20A4); 95 FORMAT(5(1X,Z16))"


def output(main, subprograms="", **options):
    return " ".join(printed(f"{main}; {FORMATS}; END; {subprograms}", **options))


RULES = {
    "a DO makes one pass at least": ("N=0; DO 1 I=5,N; 1 PRINT 91,I", "5"),
    "a DO variable keeps its last value": ("DO 1 I=1,10,4; 1 CONTINUE; PRINT 91,I", "9"),
    "a variable limit is read on each pass": ("N=9; DO 1 I=1,N; 1 N=3; PRINT 91,I", "3"),
    "an implied DO makes one pass at least": ("N=0; PRINT 91,(I,I=1,N)", "1"),
    "a DO has an extended range": (
        "K=0; DO 2 I=1,3; GO TO 5; 1 K=K+J; 2 CONTINUE; PRINT 91,K; STOP; 5 DO 6 L=1,I; 6 J=10*L; GO TO 1",
        "60",
    ),
    "loops share a last statement": ("K=0; DO 1 I=1,3; DO 1 J=I,3; 1 IF(I.NE.J) K=K+1; PRINT 91,K", "3"),
    "a DO can have halfwords": ("INTEGER*2 I,N,M; N=7; M=3; DO 1 I=M,N,M; 1 PRINT 91,I", "3 6"),
    "a computed GO TO falls through": ("DO 2 I=1,4; J=I-1; GO TO (2,1),J; PRINT 91,J; 1 J=0; 2 CONTINUE", "0 3"),
    "an assigned GO TO": ("ASSIGN 2 TO K; 1 GO TO K,(2,3); 2 ASSIGN 3 TO K; N=4; GO TO 1; 3 PRINT 91,N", "4"),
    "a logical IF can hold an arithmetic one": ("I=1; IF(I.GT.0) IF(I-2) 1,2,2; 1 I=7; 2 PRINT 91,I", "7"),
    "a constant with no D is short": (
        "REAL*8 A,B; A=0.1; B=0.1D0; PRINT 95,A,B",
        "4019999900000000 4019999999999999",
    ),
    "many digits do not make a constant long": ("REAL*8 A; A=0.1000000000000; PRINT 95,A", "4019999900000000"),
    "a short product is cut before it widens": ("REAL*8 D; A=0.1; D=A*A; PRINT 95,D", "3F28F5C000000000"),
    "modes mix one operator at a time": ("B=6.; X=1/3*B; Y=B*1/3; Z=7/2+.5; PRINT 92,X,Y,Z", "0.0 2.000 3.500"),
    "conversion to integer truncates and wraps": ("X=-2.9; I=X; D=3.E9; J=3.D9; PRINT 91,I,J", "-2 -1294967296"),
    "integers wrap": ("I=2147483647; J=I+1; K=I*I; PRINT 91,J,K", "-2147483648 1"),
    "halfwords wrap": ("INTEGER*2 H; I=40000; H=I; J=H*2; PRINT 91,H,J", "-25536 -51072"),
    "integer division": ("I=-7; J=I/2; K=MOD(I,2); L=2**I; PRINT 91,J,K,L", "-3 -1 0"),
    "powers go from right to left and before a sign": ("I=2; J=I**3**2; K=-I**2; PRINT 91,J,K", "512 -4"),
    "powers of every type": (
        "X=2.; N=-2; A=X**N; B=4**.5; C=X**10; D=X**3D0; E=(-X)**3; PRINT 92,A,B,C,D,E",
        "0.250 2.000 1024.000 8.000 -8.000",
    ),
    "the point of an operator is not a number's": (
        "LOGICAL P,Q; E=1.; P=1.EQ.E.AND.1.E1.GT.9.; Q=.NOT.2..LE.E.OR..FALSE.; PRINT 93,P,Q",
        "T T",
    ),
    "complex arithmetic": (
        "COMPLEX Z,W(2); COMPLEX*16 D; Z=(1.,2.); I=2; W(I)=Z*Z-1; D=W(I)/Z+.5D0; X=CABS(W(2)+1); PRINT 92,W(2),D,X",
        "-4.000 4.000 1.300 2.400 5.000",
    ),
    "complex powers and parts": (
        "COMPLEX Z; Z=-CMPLX(1.,1.)**4+CONJG((0.,3.)); X=AIMAG(Z); Y=Z; PRINT 92,X,Y",
        "-3.000 4.000",
    ),
    "in-line functions": (
        "A=AMAX0(1,5,3); B=AMOD(-7.5,2.); C=SIGN(2.,-.1); D=DIM(1.,3.); E=AINT(-2.7); F=MIN1(2.9,7.)"
        "; PRINT 92,A,B,C,D,E,F",
        "5.000 -1.500 -2.000 0.0 -2.000 2.000",
    ),
    "IMPLICIT does not type the library": ("IMPLICIT INTEGER(A-Z); REAL X; X=SQRT(2.25); PRINT 92,X", "1.500"),
    "lengths follow a name": (
        "REAL A*8(2)/2*1D0/,B/1./; INTEGER I*2/1/; PRINT 95,A(2),B,I",
        "4110000000000000 41100000 0001",
    ),
    "blanks mean nothing": (
        "DIMEN SION K K(1 0); D O1 0I=1,1 0; 10 K K(I)=I; G OT O2 0; 20 P RINT9 1,KK(1 0)",
        "10",
    ),
    "a DO with no comma is an assignment": ("DO 10 I=1.5; PRINT 92,DO10I", "1.500"),
    "no word is reserved": (
        "INTEGER IF(2),DO,READ(2),FORMAT(9),END,REAL,CALL,DATA,GOTO1,STOP; DO=1; IF(DO)=2; READ(1)=3; I5=5"
        "; FORMAT(I5)=4; END=5; REAL=6; CALL=7; DATA=8; GOTO1=9; STOP=10; IF(IF(1).EQ.2) IF(2)=11"
        "; PRINT 91,IF,READ(1),FORMAT(5),END,REAL,CALL,DATA,GOTO1,STOP",
        "2 11 3 4 5 6 7 8 9 10",
    ),
    "names of later keywords are free too": ("SAVE=1; ELSE=2; OPEN=SAVE+ELSE; PRINT 92,OPEN", "3.000"),
    "a name may have a dollar": ("$A=1.; B$=$A+1; PRINT 92,B$", "2.000"),
    "an array may have a function's name": ("DIMENSION SIN(2); SIN(2)=3.; ABS=SIN(2); PRINT 92,ABS", "3.000"),
    "H is a name after a length": ("REAL*8 H; INTEGER*2 HH; H=2; HH=3; X=2*H+HH; PRINT 92,X", "7.000"),
    "Hollerith and quoted data": (
        "DIMENSION K(5); DATA K/4HA,/),'IT''S',2*1H*,4H=(1H/; PRINT 94,K",
        "A,/)IT'S* * =(1H",
    ),
    "a literal runs on through an array": ("REAL T(3)/'ABCDEFGHIJ'/; PRINT 94,T", "ABCDEFGHIJ"),
    "characters are EBCDIC": ("DATA I/'A'/,J/Z1F/; PRINT 95,I,J", "C1404040 0000001F"),
    "a literal can be compared and assigned": ("I=4HABCD; IF(I.EQ.'ABCD') PRINT 94,I", "ABCD"),
    "bytes hold characters": (
        "LOGICAL*1 C(4),T; EQUIVALENCE (C,W); DATA W/'ABCD'/; T=C(1); C(1)=C(4); C(4)=T; PRINT 94,W",
        "DBCA",
    ),
    "DATA with implied DO": (
        "DIMENSION K(2,3); DATA ((K(I,J),J=1,3,2),I=1,2),K(1,2),K(2,2)/1,2,3,4,2*-9/; PRINT 91,K",
        "1 3 -9 -9 2 4",
    ),
    "DATA of every type": (
        "LOGICAL P,Q; COMPLEX Z; DATA P,Q/T,.FALSE./ Z/(1.,-2.)/,X/3/; PRINT 93,P,Q; PRINT 92,Z,X",
        "T F 1.000 -2.000 3.000",
    ),
    "EQUIVALENCE chains and counts through dimensions": (
        "DIMENSION K(2,2),L(3); EQUIVALENCE (K(3),L(1)),(L(2),M),(N,M); N=8; PRINT 91,K(2,2)",
        "8",
    ),
    "a small group joins a larger one": (
        "DIMENSION K(3),L(3); EQUIVALENCE (K(2),M,N),(L(3),K(2)); N=8; K(1)=4; PRINT 91,L(2),L(3)",
        "4 8",
    ),
    "an overrun reaches the neighbour": ("COMMON K(2),L; I=3; K(I)=6; PRINT 91,L", "6"),
    "seven dimensions": (
        "DIMENSION K(2,2,2,2,2,2,2),L(128); EQUIVALENCE (K,L); I=2; K(I,1,I,1,1,I,I)=5; PRINT 91,L(102)",
        "5",
    ),
    "any expression is a subscript": (
        "DIMENSION K(3); DATA K/3,1,2/; X=2.7; PRINT 91,K(K(K(1))),K(X),K(7-2*3)",
        "1 1 3",
    ),
    "statement functions nest": (
        "F(X)=X*X+A; G(X,I)=F(F(X))-F(X)*I; A=1; X=9; Y=G(2.,3); Z=G(G(0.,1),IFIX(F(1.))); PRINT 92,Y,Z,X",
        "11.000 1.000 9.000",
    ),
    "a statement function has its own type": ("LOGICAL P; K(X)=X; P(I)=I.GT.1; IF(P(K(2.9))) PRINT 91,K(2.9)", "2"),
    "a format can be in an array": ("DIMENSION F(3); DATA F/'(1X,','2HN=',',I1)'/; N=4; PRINT F,N", "N=4"),
    "a format needs no comma after text": ("X=2; PRINT 1,X; 1 FORMAT(' X='F4.1,2X3HA B1H)'Z')", "X= 2.0 A B)Z"),
    "a list can have groups": ("I=1; J=2; PRINT 91,(I,J),((I,K=1,2),(J))", "1 2 1 1 2"),
    "a tape takes unformatted records": (
        "DIMENSION K(3); DO 1 I=1,3; 1 WRITE(2) I,(J,J=1,I); END FILE 2; REWIND 2; READ(2); READ(2); BACKSPACE 2"
        "; 2 READ(2,END=3) N,(K(J),J=1,N); PRINT 91,N,K(N); GO TO 2; 3 CONTINUE",
        "2 2 3 3",
    ),
}

CALLS = {
    "locals persist": ("CALL S; CALL S", "SUBROUTINE S; DATA N/0/; N=N+1; PRINT 1,N; 1 FORMAT(I3); END", "1 2"),
    "a scalar is copied in and back": (
        "COMMON N,M; N=1; CALL S(N); PRINT 91,N,M",
        "SUBROUTINE S(K); COMMON N,M; K=5; M=N; RETURN; END",
        "5 1",
    ),
    "slashes pass a scalar by location": (
        "COMMON N,M; N=1; CALL S(N); PRINT 91,N,M",
        "SUBROUTINE S(/K/); COMMON N,M; K=5; M=N; RETURN; END",
        "5 5",
    ),
    "parentheses pass a copy": ("N=1; CALL S((N)); PRINT 91,N", "SUBROUTINE S(K); K=5; END", "1"),
    "adjustable bounds are fixed on entry": (
        "DIMENSION K(12); COMMON M; DATA K/1,2,3,4,5,6,7,8,9,10,11,12/; M=2; CALL S(K(3),3)",
        "SUBROUTINE S(K,N); COMMON M; DIMENSION K(N,M); N=1; PRINT 1,K(2,2),K; 1 FORMAT(9I3); END",
        "7 3 4 5 6 7 8",
    ),
    "alternate returns": (
        "DO 3 I=1,3; CALL S(&1,I,&2); PRINT 91,I; GO TO 3; 1 PRINT 91,-I; GO TO 3; 2 PRINT 91,10*I; 3 CONTINUE",
        "SUBROUTINE S(*,I,*); IF(I.EQ.3) RETURN; RETURN I; END",
        "-1 20 3",
    ),
    "an ENTRY keeps what an earlier call passed": (
        "DIMENSION K(2); CALL OPEN(K,7); CALL PUT(2); CALL PUT(1); PRINT 91,K",
        "SUBROUTINE OPEN(K,N); DIMENSION K(2); RETURN; ENTRY PUT(I); K(I)=N*I; RETURN; END",
        "7 14",
    ),
    "the entries of a function have their own types": (
        "X=HALF(5); N=IHALF(5); Y=AGAIN(3); PRINT 92,X,Y; PRINT 91,N",
        "FUNCTION HALF(I); ENTRY AGAIN(I); HALF=I/2.; RETURN; ENTRY IHALF(I); IHALF=I/2; RETURN; END",
        "2.500 1.500 2",
    ),
    "functions of every type": (
        "COMPLEX*16 Z,W; LOGICAL*1 P; INTEGER*2 H; DOUBLE PRECISION D; W=Z(2)+D(1)+H(3); IF(P(1)) PRINT 92,W",
        "COMPLEX FUNCTION Z*16(I); Z=I*(1.,2.); END; LOGICAL FUNCTION P*1(I); P=I.EQ.1; END"
        "; INTEGER FUNCTION H*2(I); H=-I; END; DOUBLE PRECISION FUNCTION D(I); D=I/4D0; END",
        "-0.750 4.000",
    ),
    "subprograms and the library can be passed, and passed on": (
        "EXTERNAL SQRT,ABS,TWICE; A=OUTER(SQRT,9.); B=OUTER(ABS,-2.); C=OUTER(TWICE,4.); PRINT 92,A,B,C",
        "FUNCTION OUTER(F,X); EXTERNAL F; OUTER=APPLY(F,X); END; FUNCTION APPLY(F,X); APPLY=F(X); END"
        "; FUNCTION TWICE(X); TWICE=X+X; END",
        "3.000 2.000 8.000",
    ),
    "the source's own function hides the library's": ("X=ERF(1.); PRINT 92,X", "FUNCTION ERF(X); ERF=7; END", "7.000"),
    "a stand-in for a library function has its type": (
        "REAL*8 D; D=DERF(1D0); PRINT 95,D",
        "REAL FUNCTION DERF*8(X); REAL*8 X; DERF=X/10; END",
        "4019999999999999",
    ),
    "a subroutine does not hide an in-line function": (
        "X=SIGN(2.,-1.); CALL S(X); PRINT 92,X",
        "SUBROUTINE S(X); CALL SIGN(X); END; SUBROUTINE SIGN(X); X=X*3; END",
        "-6.000",
    ),
    "a statement function can stand in for the library": (
        "IMPLICIT REAL*8(A-H,O-Z); SQRT(X)=DSQRT(X); Y=SQRT(2D0); PRINT 95,Y",
        "",
        "4116A09E667F3BCD",
    ),
    "a literal can be an argument, and a format": (
        "CALL S(6HHELLO.,'(1X,2A4)')",
        "SUBROUTINE S(T,F); DIMENSION T(2),F(1); WRITE(6,F) T; END",
        "HELLO.",
    ),
    "BLOCK DATA fills several blocks": (
        "COMMON /A/I,J /B/K(2); PRINT 91,I,J,K",
        "BLOCK DATA; COMMON /A/L(2)/B/M,N; DATA L,M,N/1,2,3,4/; END",
        "1 2 3 4",
    ),
    "EQUIVALENCE lengthens COMMON": (
        "DIMENSION L(4); COMMON I,J; COMMON /B/M; EQUIVALENCE (J,L); M=1; L(4)=9; CALL S; PRINT 91,M",
        "SUBROUTINE S; COMMON //K(5); PRINT 1,K(5); 1 FORMAT(I3); END",
        "9 1",
    ),
    "CALL EXIT ends the job": ("CALL S; PRINT 91,2", "SUBROUTINE S; PRINT 1; 1 FORMAT(2H 1); CALL EXIT; END", "1"),
}


@pytest.mark.parametrize("rule", RULES)
def test_rule(rule):
    main, expected = RULES[rule]
    assert output(main) == expected


@pytest.mark.parametrize("checked", [False, True])
@pytest.mark.parametrize("rule", CALLS)
def test_rule_of_subprograms(rule, checked):
    main, subprograms, expected = CALLS[rule]
    assert output(main, subprograms, check_subscripts=checked) == expected


def test_the_short_forms_use_the_reader_the_printer_and_the_punch(tmp_path):
    (tmp_path / "deck").write_text(" 12\n")
    result = run("READ 1,I; PRINT 1,I; PAUSE 7; PUNCH 1,I; 1 FORMAT(I3); STOP 5; END", data=tmp_path / "deck")
    assert result.ok
    assert result.output == {"printer": [" 12"], "punch": [" 12"]}
    assert "STOP 5" in result.message


def test_arrays_far_beyond_a_base_register():
    names = [f"K{number}" for number in range(12)]
    filling = "; ".join(f"{name}(I)=I+{at}" for at, name in enumerate(names))
    main = f"DIMENSION {','.join(name + '(5000)' for name in names)}; DO 1 I=1,5000; {filling}; 1 CONTINUE"
    assert output(f"{main}; PRINT 91,K0(1),K5(I-4000),K11(5000)") == "1 1005 5011"


def test_code_and_scalars_far_beyond_a_base_register():
    count = 1500
    sharing = "; ".join(f"EQUIVALENCE (K{at},L{at})" for at in range(count))
    steps = "; ".join(f"K{at}=NEXT(L{at - 1})+{5000 + at}-{5000 + at}" for at in range(1, count))
    far = f"SUBROUTINE FAR(N); {sharing}; NEXT(I)=I+1; DO 1 J=1,2; K0=N; {steps}; 1 N=L{count - 1}; END"
    assert output("N=0; CALL FAR(N); PRINT 91,N", far) == str(2 * (count - 1))


@pytest.mark.parametrize(("name", "form", "expected"), [("I", 91, "1"), ("X", 92, "1.000")])
def test_an_expression_deeper_than_there_are_registers(name, form, expected):
    nested = f"{name}*{name}-(" * 98 + name + ")" * 98
    assert output(f"{name}=1; {name}={nested}; PRINT {form},{name}") == expected


def test_the_longest_sum():
    assert output("I=1; J=" + "+".join("I" * 2001) + "; PRINT 91,J") == "2001"


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("K(I)=1", "the array K has no element 4"),
        ("J=K(I-4)", "the array K has no element 0"),
        ("M(I,1)=1", "the array M has no element with 4 as subscript 1"),
        ("PRINT 1,(M(1,J),J=1,I)", "the array M has no element with 4 as subscript 2"),
        ("K(5)=1", "the array K has no element 5"),
    ],
)
def test_the_subscript_check_names_the_statement_and_the_array(statement, cause):
    program = f"DIMENSION K(3),M(3,3); I=4; {statement}; 1 FORMAT(9I3); END"
    assert run(program).ok
    result = run(program, check_subscripts=True)
    assert not result.ok
    assert f"MAIN statement 0003, source line 3 ({statement})" in result.message
    assert cause in result.message


def test_the_subscript_check_follows_adjustable_bounds_and_takes_1_as_unknown():
    program = "DIMENSION K(9); CALL S(K,K,2); END; SUBROUTINE S(K,L,N); DIMENSION K(1),L(N); K(9)=1; L(3)=1; END"
    assert "the array L has no element 3" in run(program, check_subscripts=True).message


def test_an_endless_loop_names_its_statement():
    result = run("I=1; 1 GO TO 1; END", max_instructions=1000)
    assert not result.ok
    assert "MAIN statement 0002 (GO TO 1)" in result.message


def test_a_go_to_with_nothing_assigned_names_its_statement():
    result = run("GO TO K,(1); 1 STOP; END")
    assert not result.ok
    assert "MAIN statement 0001" in result.message
