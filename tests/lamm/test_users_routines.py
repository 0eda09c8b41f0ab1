"""A user's tapes in place of the reconstructions, and the whole program as a tape."""

import pytest

from anovarium import Source, create_archive, open_session, run, run_program, verify_archive
from programs.lamm.library import LIBRARY
from simulators.errors import InputError
from simulators.lgp30.assembler import FIRST_FREE, Program
from simulators.lgp30.input_routine import bootstrap_tape
from tests.lamm.designs import LAMM, failures, tape_of
from tests.support import command

POWERS = Source.of_text("powers.txt", tape_of([[[10, 20], [100, 100]], [[1000, 2000], [10_000, 50_000]]]))


def routine_tape(file, old="", new=""):
    """One of our routines, changed, as an archive might hold it."""
    text = LAMM.file(file).text()
    assert old in text
    tape = Program(Source.of_text(file, text.replace(old, new)), FIRST_FREE).tape()
    return Source.of_text("some/folder/my routine.tape", f"Mel's copy\n{tape}.0000000'")


def low_log(by="3@30"):
    return routine_tape("library/log.asm", "A    =3@30", f"S    ={by}")


def test_every_routine_can_come_from_a_tape_and_the_report_says_so():
    tapes = {routine.option: routine_tape(routine.file) for routine in LIBRARY}
    tapes["input_routine"] = Source.of_text("boot.tape", bootstrap_tape().replace("u3w00'\n", "u3w00''\n"))
    result = run("lamm", **tapes)
    assert (result.ok, result.output) == (True, run("lamm").output)
    assert [routine["tape"] for routine in result.details["routines"]] == ["boot.tape", *["my routine.tape"] * 7]
    assert [routine["name"] for routine in result.details["routines"] if not routine["called"]] == ["Log (18.0)"]
    assert not any("Our reconstruction ran" in note for note in result.notes)


def test_a_relocatable_routine_is_loaded_where_lamm_calls_it():
    # It passes the two parameters, and returns 1@6 for any number.
    tape = "b0024'a0005'y0004'b0006'u0000'xz0002',0000001'02000000'" + "'" * 18 + ".0000000'"
    result = run("lamm", POWERS, transfer_control=True, log_routine=Source.of_text("one.tape", tape))
    assert {check.machine for check in result.checks if check.quantity == "mean"} == {1000}
    assert "mismatch" in failures(result).values()


def test_a_logarithm_that_is_cut_one_unit_low_is_explained():
    result = run("lamm", POWERS, transfer_control=True, log_routine=low_log())
    check = result.checks[1]
    assert (result.ok, check.machine, check.modern, check.verdict) == (True, 1999, 2000, "arithmetic")
    assert "cut one unit low" in check.reason
    assert any(note.startswith("Log (18.0) ran from your tape my routine.tape") for note in result.notes)


def test_two_units_low_is_a_mismatch_and_so_is_one_from_our_own_routine():
    result = run("lamm", POWERS, transfer_control=True, log_routine=low_log("0.0015@4"))
    assert failures(result)["level 0 cell 2 mean"] == "mismatch"
    ours = Source.of_text("log.asm", LAMM.file("library/log.asm").text().replace("A    =3@30", "S    =3@30"))
    inputs = LAMM.prepare(POWERS, {"transfer_control": True}, LAMM.listing() | {"library/log.asm": ours})
    assert failures(LAMM.run(inputs))["level 0 cell 2 mean"] == "mismatch"


def test_a_table_a_saved_state_and_an_archive_take_the_routine_too(tmp_path):
    options = {"transfer_control": True, "log_routine": low_log()}
    table = {"plot": list("aabb"), "count": [100, 100, 1000, 30]}
    assert run("lamm", table, response="count", levels="plot", **options).ok
    session = open_session(Source.of_text("state", open_session("lamm", POWERS, options=options).saved()))
    session.run()
    assert any("1999.000" in line for line in session.machine.output()["typewriter"])
    create_archive("lamm", POWERS, out=tmp_path / "bag", program_tape=True, **options)
    assert verify_archive(tmp_path / "bag").identical
    assert list((tmp_path / "bag").rglob("program.tape"))


@pytest.mark.parametrize(
    ("option", "tape", "said"),
    [
        ("log_routine", ";0001000'b0000'", "puts no word at 1700"),
        ("log_routine", "b0000'" * 129, "over our library/alphanumeric.asm, at 1900"),
        ("log_routine", "b0000';0002700'b0000'", "over Lamm's program"),
        ("log_routine", ",0000005'4'", "ends within a group"),
        ("log_routine", "b0000'b00", "no stop code"),
        ("input_routine", "b0000'", "begins with pairs"),
    ],
)
def test_a_tape_that_cannot_be_the_routine_is_refused(option, tape, said):
    with pytest.raises(InputError, match=said):
        run("lamm", **{option: Source.of_text("mine.tape", tape)})


def test_a_wrong_checksum_is_bad_input():
    result = run("lamm", log_routine=Source.of_text("mine.tape", "v0011100'2'4'"))
    assert (result.ending, "checksum" in result.message) == ("bad-input", True)


def test_the_saved_program_types_the_same_page_by_itself(tmp_path):
    assert command("run", "lamm", "--alternate-output", "--save-program", "p.tape", cwd=tmp_path).returncode == 0
    alone = run_program("lgp30", tmp_path / "p.tape", data=LAMM.file("sample-tape.txt"), hide_loading=True)
    assert alone.output == run("lamm", alternate_output=True).output


def test_one_degree_of_freedom_gives_the_mean_square_a_minus_sign():
    result = run("lamm", Source.of_text("data.txt", tape_of([[300, 340], [500]])))
    assert (result.checks[-1].machine, failures(result)) == (-800, {"level 0 ms": "level 0 divide check"})
