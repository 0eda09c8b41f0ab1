"""Units of every kind, direct access, ERRSET and dumps, and a reader that is fed in the debugger."""

import pytest

from anovarium.api.debug import open_session
from simulators.errors import InputError
from simulators.media.source import Source
from tests.debug.rig import obey
from tests.fortran.compiler_rig import cards, printed, run, source
from tests.support import command

TWO = Source("two.txt", b"  11\n  22\n")


def test_any_unit_can_be_any_device():
    program = (
        "READ(33,1) I; READ(6,1) J; WRITE(7) I,J; REWIND 7; READ(7) J,I; WRITE(5,1) I; WRITE(21,1) J; 1 FORMAT(I4)"
    )
    result = run(f"{program}; END", data=TWO, unit="33=reader,6=reader,7=tape,5=printer,21=punch")
    assert (result.output, result.notes) == ({"printer": ["  22"], "punch": ["  11"]}, [])


@pytest.mark.parametrize("device", ["reader", "tape", "disk"])
def test_a_file_can_be_mounted_on_any_unit(device):
    program = "READ(40,1) I; READ(5,1) J; READ(40,1) K; PRINT 1,I,J,K; 1 FORMAT(I4); END"
    assert printed(program, data=Source("d", b"   7"), tape40=TWO, unit=f"40={device}") == ["11", "7", "22"]


def test_bad_data_on_another_reader_name_the_deck():
    result = run("READ(1,1) I; 1 FORMAT(I4); END", data=Source("d.txt", b"  1O"), unit="1=reader")
    assert result.message.startswith("d.txt, card 1, column 4")


@pytest.mark.parametrize("unit", ["3", "0=tape", "100=tape", "3=drum"])
def test_a_bad_assignment_is_refused(unit):
    with pytest.raises(InputError, match="as in 3=printer"):
        run("END", unit=unit)


@pytest.mark.parametrize(
    ("program", "ending", "words"),
    [
        ("WRITE(7) I", "fault", "--unit 7=tape"),
        ("WRITE(5,1) I", "fault", "--unit 5=printer"),
        ("READ(1,1) I", "bad-input", "--unit 1=reader"),
        ("READ(8'1) I", "fault", "Error 231"),
        ("DEFINE FILE 8(2,1,U,K); WRITE(8) I", "fault", "Error 231"),
        ("DEFINE FILE 8(2,1,U,K); READ(8'3) I", "fault", "no record 3"),
        ("DEFINE FILE 8(2,1,U,K); FIND(8'-1)", "fault", "no record -1"),
        ("DEFINE FILE 8(2,1,U,K); WRITE(8'2) I,J", "fault", "no record 3"),
        ("DEFINE FILE 8(2,1,U,K); WRITE(8'1,1) I", "fault", "takes no FORMAT"),
        ("DEFINE FILE 8(2000000000,1,U,K); WRITE(8'2000000000) I", "limit", "characters on tape and disk"),
        ("CALL ERRSET(1,2,3)", "fault", "from 207"),
        ("CALL PDUMP(I,I,10)", "fault", "from 0 to 9"),
    ],
)
def test_a_misused_unit_ends_the_job_with_the_cause(program, ending, words):
    result = run(f"{program}; 1 FORMAT(I4); END")
    assert (result.ending, words in result.message) == (ending, True)


@pytest.mark.parametrize(
    ("program", "note"),
    [
        ("WRITE(1,1) I,I,I; REWIND 1; READ(1,1) I", "Unit 1: 2 formatted records written"),
        ("WRITE(1) I; END FILE 1", "Unit 1: 1 unformatted record written"),
        ("WRITE(1,1) I; END FILE 1; REWIND 1; READ(1,1) I", None),
        ("DEFINE FILE 8(9,4,E,K); WRITE(8'5,1) I", "Unit 8: 1 formatted record written"),
        ("DEFINE FILE 8(9,4,E,K); READ(8'5,1) I", "Unit 8: 1 record read before being written"),
        ("READ(2,1) I", None),
    ],
)
def test_records_that_nobody_saw_are_mentioned(program, note):
    notes = run(f"{program}; 1 FORMAT(I4); END", tape2=TWO).notes
    assert [each.startswith(note) for each in notes] == ([True] if note else [])


def test_a_disk_that_is_saved_is_not_called_unseen(tmp_path):
    (tmp_path / "a.f").write_text(cards("DEFINE FILE 7(9,4,E,K); WRITE(7'2,1) K; 1 FORMAT(I4); END"))
    done = command("fortran", "a.f", "--save-tape", 7, "out", cwd=tmp_path)
    assert (done.returncode, "never read" in done.stderr, (tmp_path / "out").read_text()) == (0, False, "\n   0\n")


@pytest.mark.parametrize(
    ("program", "words"),
    [
        ("DEFINE FILE 8(9,2,U,K); FIND(8'4); PRINT 1,K", "4"),
        ("DEFINE FILE 8(9,2,U,K); DATA M/1,2,3/; WRITE(8'2) M; L=K; READ(8'3) I,J; PRINT 1,L,I,J", "4 3 0"),
        ("DEFINE FILE 8(9,2,U,K); DATA M/1,2,3/; WRITE(8'2) M; READ(8'2) L,J,I; PRINT 1,I,J,L,K", "3 2 1 4"),
        ("INTEGER*2 K; DEFINE FILE 1(9,8,L,K),2(5,1,U,J); M(2)=1; WRITE(M(2)'M(2)*2+1,1) 7; PRINT 1,K", "4"),
        ("DEFINE FILE 8(9,4,E,K); F(X)=X; IF(K.EQ.0) WRITE(8'1,2) 5,6; READ(8@2,2) I; PRINT 1,I,K", "6 3"),
        ("DEFINE FILE 3(2,4,E,K); READ(3'2,2) I; READ(3'1,2) J; PRINT 1,I,J", "22 11"),
    ],
)
def test_direct_access(program, words):
    assert printed(f"DIMENSION M(3); {program}; 1 FORMAT(9I4); 2 FORMAT(I4); END", tape3=TWO) == words.split()


@pytest.mark.parametrize(
    ("arguments", "ending", "logged"),
    [("208,256,-1,1", "done", 0), ("208,0,2", "done", 2), ("207,300,-1,1,1,209", "done", 0), ("208,3,0", "fault", 2)],
)
def test_errset_limits_messages_and_errors(arguments, ending, logged):
    result = run(f"CALL ERRSET({arguments}); X=1E-50; DO 1 I=1,5; 1 Y=X*X; END")
    assert (result.ending, sum(entry.cause == "corrected" for entry in result.log)) == (ending, logged)


def test_errset_hides_neither_bad_data_nor_an_exit_that_was_not_taken():
    result = run("EXTERNAL EXIT; CALL ERRSET(215,0,-1,1,EXIT); READ 1,I; 1 FORMAT(I1); END", data=Source("d", b"X"))
    assert (result.ending, "was not called" in result.notes[0]) == ("bad-input", True)


def test_pdump_goes_on_and_dump_stops():
    words = printed(
        "COMMON K(3),X,T; DATA K/1,2,255/,X/1.5/,T/'TEXT'/; CALL PDUMP(K(3),K(1),4,X,X,5);"
        "CALL DUMP(K(3),K(3),0,T,T,9); PRINT 1; 1 FORMAT(' AFTER'); END"
    )
    shown = [word for word in words if len(word) != 7]  # the others are addresses
    assert shown == ["1", "2", "255", "0.1500000E", "01", "000000FF", "TEXT"]


@pytest.mark.parametrize(
    ("read", "deck"),
    [
        ("READ 1,M(1); READ 1,M(2); READ 1,M(3)", ["1", "2", "3"]),
        ("READ 1,M", ["1", "2", "3"]),
        ("READ 1,(M(I),I=1,3)", ["1", "2", "3"]),
        ("READ 2,M", ["1", "9", "2", "9", "3", "9", "9"]),
        ("NAMELIST /N/ M; READ(5,N)", ["X&N M=1,", "X2,3 &END"]),
    ],
)
def test_cards_fed_to_an_empty_reader_let_the_job_go_on(read, deck):
    session = open_session(
        source(f"DIMENSION M(3); {read}; PRINT 3,M; 1 FORMAT(I1); 2 FORMAT(3(I1//)); 3 FORMAT(3I2); END")
    )
    for card in deck:
        session.run()
        assert session.ending == "bad-input"
        session = open_session(Source.of_text("state", session.saved()))
        obey(session, f"feed reader {card}")
    for _ in range(2):
        session.run()
        assert (session.ending, session.machine.output()["printer"], session.machine.errors) == ("done", [" 1 2 3"], [])
        obey(session, "goto 1")


def test_a_direct_file_is_saved_with_the_state():
    session = open_session(source("DEFINE FILE 8(9,1,U,K); WRITE(8'4) 7; READ(8'4) I; PRINT 1,I,K; 1 FORMAT(2I2); END"))
    while not session.ending:
        obey(session, "step")
        session = open_session(Source.of_text("state", session.saved()))
    assert session.machine.output()["printer"] == [" 7 5"]
