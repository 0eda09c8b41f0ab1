"""Programs in the forms that they are found in. Each file in found/ stands for a fault met with outside software."""

from pathlib import Path

import pytest

import anovarium
from simulators.errors import InputError
from simulators.media.source import Source
from tests.fortran.compiler_rig import cards, refusal, run

FOUND = Path(__file__).with_name("found")
CASES = sorted(path.name.removesuffix(".printer.txt") for path in FOUND.glob("*.printer.txt"))
HELLO = cards("PRINT 1; 1 FORMAT(' HELLO'); END")
ECHO = cards("1 READ(5,2,END=3) I; PRINT 2,I; GO TO 1; 2 FORMAT(I3); 3 END")


def found(name):
    return anovarium.run_program("fortran", FOUND / name)


@pytest.mark.parametrize("name", CASES)
def test_a_case_prints_its_page(name):
    result = anovarium.run_program("fortran", *sorted(FOUND.glob(f"{name}.f")) or sorted(FOUND.glob(f"{name}-*.f")))
    assert (result.ok, result.output["printer"]) == (True, (FOUND / f"{name}.printer.txt").read_text().splitlines())


@pytest.mark.parametrize(
    ("name", "page", "note"),
    [
        ("ebcdic.f", [" HELLO"], None),
        ("no-line-ends.f", [" HELLO"], None),
        ("mean-ebcdic.f", [" MEAN  3.00"], None),
        ("mean-no-line-ends.f", [" MEAN  3.00"], None),
        ("past-column-72.f", ["     115.00"], "line 2: the text past column 72 is not read"),
        ("long-constant.f", ["   2.718281745911"], "line 2: a constant with no D exponent"),
        ("padded-common.f", [], "padded with 4 bytes to put D on its boundary"),
        ("unit-3-unseen.f", [], "Unit 3: 1 formatted record written, and never read or shown. --unit 3=printer"),
        ("control-z-leftovers.f", [" SQUARES  385"], "98 bytes after the control-Z"),
    ],
)
def test_it_runs_with_the_note_that_it_needs(name, page, note):
    result = found(name)
    assert (result.ok, result.output["printer"]) == (True, page)
    assert [note in each for each in result.to_json()["notes"]] == ([True] if note else [])


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("assumed-size.f", "FORTRAN 77; write 1"),
        ("star-unit.f", "FORTRAN 77; write 5 to read and 6 to print"),
        ("implicit-none.f", "leave it out"),
        ("lower-bound.f", "a lower bound came with FORTRAN 77"),
        ("signed-text.f", "7094; give the text to a variable by DATA"),
        ("data-after-end.f", "--data"),
        ("return-os360.obj", "object deck in the form of IBM's OS/360"),
    ],
)
def test_a_refusal_says_what_the_file_holds(name, advice):
    with pytest.raises(InputError, match=advice):
        found(name)


def test_the_loader_names_an_os_360_object_deck():
    with pytest.raises(InputError, match="object deck in the form of IBM's OS/360"):
        anovarium.run_program("s360", FOUND / "return-os360.obj")


@pytest.mark.parametrize(
    ("statement", "advice"),
    [
        ("PARAMETER (N=3)", "PARAMETER came with FORTRAN 77"),
        ("DO I=1,3", "END DO came after"),
        ("DO WHILE (I.LT.3)", "DO WHILE"),
        ("ELSE IF (I.EQ.1) THEN", "block IF"),
        ("OPEN(8,FILE='A')", "--unit"),
        ("WRITE(6,'(I5)') I", "a format in quotes"),
        ("WRITE(6,*) I", "list-directed"),
        ("READ(8,REC=1) I", "DEFINE FILE"),
        ("READ(UNIT=5,FMT=1) I", "UNIT="),
        ("IF(I<2) STOP", r"\.LT\."),
        ("X=1 ! ONE", "C in column 1"),
        ("REAL :: X", "Fortran 90"),
        ("DOUBLE COMPLEX Z", r"COMPLEX\*16"),
        ("TYPE 10,X", "DEC"),
        ('I="777', "octal in DEC"),
        ("DATA I/O777/", "octal"),
        ("1 FORMAT(1X,*HELLO*)", "CDC"),
        ("1 FORMAT(1X,A)", "give A a width"),
        ("DECODE(4,1,A) I", "scratch unit"),
        ("A=B=0", "CDC"),
        ("PRINT,X", "WATFOR"),
        ("I=NINT(X)", "FORTRAN 77"),
        ("1 FORMAT(5H(*A*!,Q3)", "'Q' is not a FORMAT code"),
        ("DOT=F(A,B", r"expected '\)'"),
    ],
)
def test_a_foreign_habit_is_named_and_a_plain_slip_is_not(statement, advice):
    with pytest.raises(InputError, match=advice):
        run(f"{statement}; END")


def in_blocks(text, left_over):
    data = text.replace("\n", "\r\n").encode() + b"\x1a"
    return data + (left_over * 128)[: -len(data) % 128]


def unblocked(text):
    return "".join(line.ljust(80) for line in text.splitlines())


CALLER, CALLED = cards("CALL S; END"), cards("SUBROUTINE S; PRINT 1; 1 FORMAT(' HELLO'); END")
FORMS = {
    "EBCDIC with line ends": HELLO.replace("\n", "\x85").encode("cp037"),
    "EBCDIC with CRLF": HELLO.replace("\n", "\r\n").encode("cp037"),
    "an EBCDIC job": unblocked(f"//A JOB\n// EXEC FORTGCLG\n//FORT.SYSIN DD *\n{HELLO}/*\n").encode("cp037"),
    "one line end after all the cards": (unblocked(HELLO) + "\r\n").encode(),
    "a last card that was trimmed": unblocked(HELLO).rstrip().encode(),
    "an old END left over": in_blocks(HELLO, b"\r\n      END\r\n"),
    "leftovers in a file whose line ends were changed": in_blocks(HELLO, b"1,10\r\n").replace(b"\r", b""),
    "binary leftovers": in_blocks(HELLO, b"\x01\xe5\0"),
    "joined CP/M files": in_blocks(CALLER, b"X=1\r\n") + in_blocks(CALLED, b"Y=2\r\n"),
    "joined files with no last mark": f"{CALLER}\x1a{CALLED}".encode(),
    "joined files that fill a block": f"{CALLER}\x1aC".ljust(126 - len(CALLED)).encode() + f"\n{CALLED}\x1a".encode(),
    "UTF-16 with a mark": f"{CALLER}\x1a{CALLED}".encode("utf-16"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_file_gives_the_same_program(form):
    assert anovarium.run_program("fortran", Source("a.f", FORMS[form])).output["printer"] == [" HELLO"]


@pytest.mark.parametrize(
    "data", [unblocked("  1\n  2").encode(), unblocked("  1\n  2").encode("cp037"), in_blocks("  1\n  2\n", b"  3\r\n")]
)
def test_data_come_in_the_same_forms(data):
    result = anovarium.run_program("fortran", Source.of_text("a.f", ECHO), data=Source("d", data))
    assert result.output["printer"] == ["  1", "  2"]


@pytest.mark.parametrize(
    ("fields", "noted"),
    [
        (["AVDA  10", "AVDA  20", "AVDA  30"], False),
        (["MAIN", "MAIN", "MAIN"], False),
        (["A/B*0010", "A/B*0020", "A/B*0030"], False),
        (["", "00000020", ""], False),
        (["", "25", ""], True),
        (["AVDA  10", "+Y", "AVDA  30"], True),
    ],
)
def test_only_a_sequence_number_passes_in_silence(fields, noted):
    text = "".join(f"{card:72}{field}\n" for card, field in zip(HELLO.splitlines(), fields, strict=True))
    assert len(anovarium.run_program("fortran", Source.of_text("a.f", text)).notes) == noted


def test_a_file_of_data_among_the_sources_gets_the_hint():
    assert "--data" in refusal(Source.of_text("yields.txt", "   12   15\n"))
