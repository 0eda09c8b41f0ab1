"""Programs in several files, libraries, assembler subprograms, and calls that disagree with their subprograms."""

import json

import pytest

import anovarium
from anovarium.api.debug import open_session
from simulators.errors import InputError
from simulators.media.source import Source
from tests.fortran.compiler_rig import cards, run
from tests.support import command

MAIN = cards("COMMON /B/ L; K=5; CALL OUTER(K); WRITE(3,1) K; 1 FORMAT(I4); END")
LIBRARY = {
    "OUTER.FOR": cards("SUBROUTINE OUTER(K); K=INNER(K)+1; END"),
    "many.f": cards(
        "SUBROUTINE BROKEN; X=(; END; INTEGER FUNCTION OTHER*4(K); COMMON /B/ L; ENTRY INNER(K); INNER=K*L; END;"
        "BLOCK DATA; COMMON /B/ L; DATA L/3/; END; PRINT 1; 1 FORMAT(' A TEST DRIVER'); END"
    ),
    "huge.f": cards("SUBROUTINE HUGE; DIMENSION A(99999); END"),
    "README": "These are our subroutines.\n",
}
ASSEMBLY = """\
OUTER    CSECT
         USING OUTER,15
         L     1,0(,1)
         L     0,0(,1)
         ST    1,KEPT
         L     1,BLOCK
         ST    0,0(,1)
         L     1,KEPT
         ST    1,LIST
         LA    1,LIST
         L     15,NEXT
         BR    15
BLOCK    DC    V(B)
NEXT     DC    V(ADD)
KEPT     DS    F
LIST     DS    F
         END
"""
ADD = cards("SUBROUTINE ADD(K); COMMON /B/ L; K=K+L; END")


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "lib").mkdir()
    for name, text in LIBRARY.items():
        (tmp_path / "lib" / name).write_text(text)
    (tmp_path / "main.f").write_text(MAIN)
    return tmp_path


def linked(*texts, **options):
    files = [Source.of_text(name, text) for name, text in zip(("main.f", "b", "c"), texts, strict=False)]
    return anovarium.run_program("fortran", *files, unit=["3=printer"], **options)


def test_only_what_is_called_is_linked(folder):
    result = linked(MAIN, library=folder / "lib")
    assert (result.output["printer"], result.notes) == (
        ["  16"],
        ["Linked from the library: OUTER, OTHER, BLOCK DATA."],
    )


def test_a_named_file_comes_before_the_library_and_lone_block_data_is_mentioned(folder):
    result = linked(MAIN, cards("FUNCTION INNER(K); INNER=0; END"), library=folder / "lib")
    assert result.output["printer"] == ["   1"]
    assert "many.f has BLOCK DATA for /B/, which is not linked" in result.notes[0]


def test_twins_and_unreadable_files_are_mentioned(folder):
    (folder / "lib" / "A.f").write_text(cards("SUBROUTINE OUTER(K); END"))
    (folder / "lib" / "core").write_bytes(b"\1\2\3")
    result = linked(MAIN, library=folder / "lib")
    assert result.output["printer"] == ["  16"]
    assert "core, line 1" in result.notes[0]
    assert "OUTER.FOR, and not from" in result.notes[1]


def test_a_fault_names_its_own_file_and_line(folder):
    with pytest.raises(InputError, match=r"many\.f, line 2, column 10"):
        linked(cards("CALL BROKEN; END"), library=folder / "lib")
    with pytest.raises(InputError, match=r"^b, line 3, column 5: statement number 1 is already on line 2"):
        linked(MAIN, cards("SUBROUTINE OUTER(K); 1 K=1; 1 K=2; END"))
    with pytest.raises(InputError, match=r"^main.f, line 1, .* must be END"):
        linked(cards("CALL ADD(K)"), ADD)
    assert "line 2 of b (READ 1,K)" in linked(MAIN, cards("SUBROUTINE OUTER(K); READ 1,K; 1 FORMAT(I1); END")).message


def test_an_assembler_subprogram_reaches_fortran_and_common(folder):
    assert linked(MAIN, ASSEMBLY, ADD).output["printer"] == ["  10"]
    (folder / "lib" / "OUTER.FOR").unlink()
    (folder / "lib" / "outer.asm").write_text(ASSEMBLY)
    (folder / "lib" / "add.f").write_text(ADD)
    assert linked(MAIN, library=folder / "lib").output["printer"] == ["  10"]
    with pytest.raises(InputError, match="b, line 1, column 1: ADD is not a subprogram"):
        linked(MAIN, ASSEMBLY)
    with pytest.raises(InputError, match=r"b, line 12, .* no STM"):
        linked(MAIN, ASSEMBLY.replace("BR    15", "STM   1,2,0"), ADD)


def test_a_saved_state_needs_neither_the_library_nor_the_options(folder):
    session = open_session(folder / "main.f", options={"library": folder / "lib", "unit": "3=printer"})
    saved = session.saved()
    assert str(folder) not in saved
    for file in (folder / "lib").iterdir():
        file.unlink()
    restored = open_session(Source.of_text("state", saved))
    restored.run()
    assert restored.machine.output()["printer"] == ["  16"]


def test_the_options_work_in_a_batch_and_in_the_debugger(folder):
    (folder / "jobs.toml").write_text(
        "schema=1\n"
        '[[job]]\nname="a"\nmachine="fortran"\nprogram="main.f"\nlibrary="lib"\nunit=["3=printer"]\ntape12="main.f"\n'
    )
    assert command("batch", "jobs.toml", "--out", "r", cwd=folder).returncode == 0
    result = json.loads((folder / "r" / "a" / "result.json").read_text())
    assert (result["output"]["printer"], len(result["notes"])) == (["  16"], 1)
    (folder / "script").write_text("run\n")
    shown = command("debug", "main.f", "--library", "lib", "--script", "script", cwd=folder)
    assert "Linked from the library" in shown.stdout + shown.stderr
    assert "Unit 3: 1 formatted record" in shown.stdout + shown.stderr


@pytest.mark.parametrize(
    ("call", "note"),
    [
        ("CALL S(X)", "S is called with 1 argument, but has 2 (test.f, line 5)"),
        ("CALL S(X,2.)", "argument 2 of S is REAL*4, but its dummy N is INTEGER*4"),
        ("CALL S(1D0,2)", "argument 1 of S is REAL*8, but its dummy A is REAL*4"),
        ("CALL S(F,2)", "argument 1 of S is a subprogram"),
        ("X=F(X)", "the function F is taken here to be REAL*4, but is REAL*8"),
        ("X=S(X,2)", "S is used as a function"),
        ("CALL SLITET(1)", "SLITET is called with 1 argument"),
        ("CALL S(X+1,I*2)", None),
        ("CALL S('TEXT',2)", None),
    ],
)
def test_a_call_that_disagrees_is_noted_and_not_refused(call, note):
    result = run(f"EXTERNAL F; STOP; {call}; END; SUBROUTINE S(A,N); A=N; END; REAL FUNCTION F*8(X); F=X; END")
    assert result.ok
    assert [each.startswith("test.f, line 3: ") and note in each for each in result.notes] == ([True] if note else [])


@pytest.mark.parametrize("array", ["REAL*8 A(50,50)", "REAL A(70,40)", "INTEGER A(900,4)"])
def test_an_array_at_the_foot_of_storage_is_reached_from_a_base_below_zero(array):
    """The base for A(I,J) lies before A(0,0). A constant subscript, and a subprogram, use other bases."""
    result = run(
        f"{array}; DO 1 I=1,3; DO 1 J=1,3; A(I,J)=I; A(I,J)=A(I,J)*10; 1 A(I,J)=A(I,J)+J; K=A(3,2); CALL S(A);"
        f"WRITE(6,2) K; 2 FORMAT(I4); END; SUBROUTINE S(A); {array}; K=A(2,3); WRITE(6,2) K; 2 FORMAT(I4); END"
    )
    assert result.ok
    assert " ".join(result.output["printer"]).split() == ["23", "32"]
