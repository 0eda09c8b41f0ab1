"""What to say of a statement that is refused because it is FORTRAN 77, FORTRAN II or another maker's FORTRAN."""

from __future__ import annotations

import re

_77 = "came with FORTRAN 77"
_LATER = "came after FORTRAN 77"
_LITERAL = re.compile(r"'[^']*'|(?<=[-+(,/=*.X ])([0-9]{1,3})H")
_IF = r"(?:IF\(.*\))?"
_TRANSFER = _IF + r"(?:READ|WRITE)\("
_DECLARATION = r"(?:DIMENSION|COMMON|INTEGER|REAL|DOUBLEPRECISION|COMPLEX|LOGICAL)"

# Each pattern is matched at the start of the statement, in capitals, without blanks, and with its literals emptied.
_HABITS = {
    r"IMPLICIT(NONE|UNDEFINED)": f"IMPLICIT NONE {_LATER}, and is not in FORTRAN IV; leave it out",
    r"(IMPLICIT)?CHARACTER": f"CHARACTER {_77}; keep text in INTEGER variables, four characters to each, or in REAL*8",
    r"PARAMETER[^=]*=": f"PARAMETER {_77}; write the number itself in bounds, and elsewhere a variable set by DATA",
    r"SAVE[^=]*$": f"SAVE {_77}; leave it out, since variables keep their values here",
    r"INTRINSIC[^=]*$": f"INTRINSIC {_77}; write EXTERNAL for a function that is passed, and leave out the others",
    r"(ELSE)?IF\(.*\)THEN$|ELSE$|ENDIF$": f"the block IF {_77}; write IF (.NOT.(...)) GO TO n, with n after the block",
    r"DO([0-9]+,?)?WHILE\(": f"DO WHILE {_LATER}; write the loop with a logical IF and a GO TO",
    r"DO[A-Z][A-Z0-9]*=[^(),]*,|ENDDO$": f"END DO {_LATER}; write DO 10 I=1,N and end the loop with 10 CONTINUE",
    _IF + r"(EXIT|CYCLE)$": f"EXIT and CYCLE {_LATER}; write a GO TO",
    _IF + r"(OPEN|CLOSE|INQUIRE)\(": f"OPEN, CLOSE and INQUIRE {_77}; leave them out, and use --unit and --tapeN",
    r"INCLUDE": f"INCLUDE {_LATER}; put the file's cards in its place",
    r"END(PROGRAM|SUBROUTINE|FUNCTION)": f"a name after END {_LATER}; write END alone",
    r"(MODULE|USE|CONTAINS|INTERFACE|RECURSIVE|SELECTCASE)[^=]*$|.*::": (
        "this is Fortran 90, and has to be written again for FORTRAN IV"
    ),
    r"DOUBLECOMPLEX": "DOUBLE COMPLEX is other makers' FORTRAN; write COMPLEX*16",
    r"BYTE[^=]*$": "BYTE is DEC's FORTRAN; write LOGICAL*1",
    _IF + r"(PRINT|READ|PUNCH)\*|" + _TRANSFER + r"[^,]*,(FMT=)?\*": (
        f"FORTRAN IV has no list-directed input or output, which {_77}; give the number of a FORMAT, and 5 to read or "
        "6 to print"
    ),
    _IF + r"(PRINT|READ),": "input and output with no FORMAT is WATFOR's; give the number of a FORMAT",
    _TRANSFER + r"\*": f"* as a unit {_77}; write 5 to read and 6 to print",
    _TRANSFER + r"[^)]*REC=": f"REC= {_77}; write DEFINE FILE, and then the unit and the record as in READ (8'K)",
    _TRANSFER + r"[^)]*(UNIT|FMT|IOSTAT)=": f"UNIT=, FMT= and IOSTAT= {_77}; write as in READ (5,10,END=20,ERR=30)",
    _IF + r"(PRINT|READ)''|" + _TRANSFER + r"[^,']*,''": f"a format in quotes {_77}; write a FORMAT statement",
    _DECLARATION + r".*[(,]\*[,)]": f"* as a bound {_77}; write 1",
    _DECLARATION + r".*\([^()]*:": f"a lower bound {_77}; arrays start at 1 in FORTRAN IV, so shift the subscripts",
    r".*[(=,][+-]''": (
        "text with a sign, as in (+4HSTOP), is a habit of the IBM 7094; give the text to a variable by DATA, as in "
        "DATA WORD/4HSTOP/"
    ),
    _IF + r"(ACCEPT|TYPE)([0-9]+(,|$)|\*)": "ACCEPT and TYPE are DEC's FORTRAN; write READ and PRINT",
    _IF + r"(ENCODE|DECODE)\(": "ENCODE and DECODE are CDC's and DEC's; WRITE on a scratch unit, REWIND it and READ",
    r"BUFFER(IN|OUT)\(": "BUFFER IN and BUFFER OUT are CDC's FORTRAN; write READ and WRITE with no FORMAT",
    r"IF\((EOF|ENDFILE),?[0-9A-Z]+\)[0-9]": "this test for the end of a file is CDC's FORTRAN; put END= in the READ",
    r"FILE[0-9]+=": "a FILE card is Burroughs's FORTRAN; leave it out, and use --unit",
    r"FORMAT\(.*[(,/]\*[^*]+\*": "text between asterisks is CDC's FORTRAN; put it between apostrophes",
    r"FORMAT\(.*\$[,)]": "$ in a FORMAT is DEC's FORTRAN; leave it out",
    r"FORMAT\((.*[(,/])?[0-9]*O[0-9]": "the O field is for the octal of other machines; Z gives hexadecimal",
    r"FORMAT\((.*[(,/])?([0-9]*A[,)/]|:|I[0-9]+\.[0-9]|(T[LR][0-9]+|S[PS]?|B[NZ])[,)])": (
        f"A with no width, Iw.m, TL, TR, S, BN, BZ and the colon {_77}; give A a width, and leave out the others"
    ),
    r'[^"]*[=(,./*]"[0-7]+([-+*,)/.]|$)': (
        "a number after \" is octal in DEC's FORTRAN; write it in decimal, or in DATA as hexadecimal after Z"
    ),
    r"DATA.*[/,*](O[0-7]+|[0-7]+B)[,/]|.*=[0-7]+B$": (
        "an octal constant is other makers' FORTRAN; write it in decimal, or in DATA as hexadecimal after Z"
    ),
    r".*\.(N?EQV|XOR)\.": f".EQV. and .NEQV. {_77}, and .XOR. is DEC's; write them with .AND., .OR. and .NOT.",
    r".*''//|.*//''|[^!]*\([^()]*:[^()]*\)": f"substrings and // {_77}; keep text in arrays, a character to an element",
    r"(?!FORMAT)[^!]*!": f"a comment after ! {_LATER}; put it on a card of its own, with C in column 1",
    r"(ELSE)?IF\(.*(==|/=|<=|>|<[^()]+\))": f"== /= < and > {_LATER}; write .EQ. .NE. .LT. .LE. .GT. and .GE.",
    r".*&$": "& at the end of a line is Fortran 90; continue a statement with a mark in column 6 of the next card",
    r"(?!FORMAT).*;": "a semicolon between statements is not FORTRAN IV; give each a card of its own",
    r"[A-Z][A-Z0-9]*=[A-Z][A-Z0-9]*=": "several assignments in one are CDC's FORTRAN; give each its own statement",
    _IF + r"(READ(INPUT)?TAPE|WRITE(OUTPUT)?TAPE)": (
        "this statement is FORTRAN II; write READ (5,10) or WRITE (6,10), with the unit and any FORMAT's number"
    ),
    r"FREQUENCY": "FREQUENCY is FORTRAN II; leave it out",
    r"(IF\()?SENSE(LIGHT|SWITCH)": "this statement is FORTRAN II; for the sense lights, call SLITE and SLITET",
    r"IF((ACCUMULATOR|QUOTIENT)OVERFLOW|DIVIDECHECK)": "this statement is FORTRAN II; call OVERFL or DVCHK",
    r"(DEBUG|AT[0-9]+$|TRACEO(N|FF)$|DISPLAY)[^=]*$": (
        "this compiler has no DEBUG packet; leave it out, and use --check-subscripts or `anovarium debug`"
    ),
}
FOREIGN_ROUTINES = {
    **dict.fromkeys(("NINT", "ANINT", "DNINT", "IDNINT"), f"it {_77}, and INT(X+SIGN(0.5,X)) rounds"),
    **dict.fromkeys(("CHAR", "ICHAR", "LEN", "INDEX"), f"it {_77}, for text in CHARACTER variables"),
    **dict.fromkeys(("RAN", "RAND", "RANF"), "other makers supplied it, and IBM's users brought their own, as RANDU"),
    **dict.fromkeys(("IAND", "IOR", "IEOR", "ISHFT"), "it came later, and was written in assembler language till then"),
    **dict.fromkeys(
        ("DATE", "TIME", "SECOND", "SECNDS"), "each installation had its own, so supply one or leave it out"
    ),
}
_LONGEST = 400  # characters that are looked at, which keeps the patterns quick on any statement


def foreign_habit(statement: str) -> str | None:
    """Say what a refused statement is and what to write in its place, if it is a known habit."""
    statement, kept, at = statement.upper(), [], 0
    while found := _LITERAL.search(statement, at):
        kept += [statement[at : found.start()], "''"]
        at = found.end() + int(found[1] or 0)
    text = "".join([*kept, statement[at:]]).replace(" ", "")[:_LONGEST]
    return next((advice for pattern, advice in _HABITS.items() if re.match(pattern, text)), None)
