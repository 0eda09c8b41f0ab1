"""A source compiles as its author meant, however it was punched, typed or saved."""

import re

import pytest

import anovarium
from simulators.media.source import Source

PLAIN = """\
C     SQUARES
      DIMENSION K(3)
      DO 10 I=1,3
          K(I)=I*I
C     A COMMENT BETWEEN TWO CARDS OF A STATEMENT
     1      +1
   10 CONTINUE
      CALL SHOW(K,&20)
      STOP
   20 WRITE(6,30) K
   30 FORMAT(1X,3I3)
      END
      SUBROUTINE SHOW(K,*)
      RETURN 1
      END
"""
PRINTED = ["   2  5 10"]


def numbered(text):
    return "".join(f"{card:72}SQRS{at:04}\n" for at, card in enumerate(text.splitlines()))


def tabbed(text):
    return re.sub("(?m)^     1", "\t1", re.sub("(?m)^ *([0-9]*) (?<=^.{6})", "\\1\t", text))


def entabbed(text):
    """As an editor does that turns blanks into tabs wherever they reach a stop."""
    pieces = ([card[at : at + 8] for at in range(0, len(card), 8)] for card in text.splitlines())
    return "\n".join("".join(re.sub(" +$", "\t", piece) for piece in card) for card in pieces)


FORMS = {
    "plain": PLAIN,
    "lower case": PLAIN.lower(),
    "026": PLAIN.translate(str.maketrans("()+=", "%<&#")).replace("&20", "$20"),
    "sequence numbers": numbered(PLAIN),
    "numbered blank cards": numbered(PLAIN.replace("      STOP", "\n      STOP") + "\n"),
    "zero in column 6": PLAIN.replace("      STOP", "     0STOP"),
    "leading tabs": tabbed(PLAIN),
    "a tab and a mark": tabbed(PLAIN).replace("\t1 ", "\t& "),
    "many tabs": tabbed(PLAIN).replace("\t    K", "\t" * 9 + "K"),
    "leading tabs and sequence numbers": tabbed(numbered(PLAIN)),
    "tabs up to sequence numbers": entabbed(numbered(PLAIN)),
    "CRLF": PLAIN.replace("\n", "\r\n"),
    "form feeds": "\f" + PLAIN.replace("      SUB", "\f\n      SUB"),
    "no last newline": PLAIN.rstrip(),
    "a byte-order mark": "\ufeff" + PLAIN,
    "a PROGRAM card": "      PROGRAM SQUARES(INPUT,OUTPUT,TAPE6=OUTPUT)\n" + PLAIN,
    "job control": f"//SQRS JOB\n// EXEC FORTRAN\n{PLAIN}/*\n// EXEC LNKEDT\n// EXEC\n/*\n/&\n",
}


def printer(text, encoding="utf-8"):
    result = anovarium.run_program("fortran", Source("squares.f", text.encode(encoding)))
    assert result.ok, result.message
    return result.output["printer"]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_program(form):
    assert form == "plain" or FORMS[form] != PLAIN
    assert printer(FORMS[form]) == PRINTED


def test_utf_16():
    assert printer(PLAIN, "utf-16") == PRINTED


def test_text_keeps_its_case_and_runs_to_column_72_of_a_short_line():
    assert printer("      print 1\n    1 format(' Ab\n     +c')\n      end") == [" Ab" + " " * 55 + "c"]


def test_an_accent_saved_apart_from_its_letter_takes_no_column():
    program = "      READ 1,A\n    1 FORMAT(A2)\n      PRINT 2,A\n    2 FORMAT(2H e\u0301,A2)\n      END\n"
    assert printer(program + "/*\nu\u0308x\n") == [" \xe9\xfcx"]


def test_026_text_is_not_translated():
    assert printer("      PRINT 1\n    1 FORMAT%3H %<,@#@<\n      END") == [" %<#"]


def test_an_array_may_be_called_format():
    program = "      INTEGER FORMAT(2),H(1)/2/\n    7 FORMAT(H(1))=8\n      PRINT 1,FORMAT\n    1 FORMAT(2I2,2H)=)\n"
    assert printer(program + "      END") == [" 0 8)="]


@pytest.mark.parametrize("card", ["//GO.SYSIN DD *", "//GO.FT05F001 DD *", "//SYSIN DD *", "// EXEC", "$ENTRY"])
def test_a_job_deck_can_carry_its_data(card):
    program = "      READ 1,I\n      PRINT 1,I\n    1 FORMAT(I3)\n      END\n"
    assert printer(f"// JOB\n// EXEC FORTRAN\n{program}/*\n// EXEC LNKEDT\n{card}\n 42\n/*\n/&\n") == [" 42"]
