"""`exhibit new`, and every command on the folder that it makes."""

import hashlib
import json
import shutil

import pytest

import anovarium
from anovarium import InputError, execute, open_session
from tests.archive.rig import replace
from tests.exhibits.specimens import DOUBLE, SQUARES, specimen
from tests.support import CHECKOUT, command

SAVED_AS = {
    "plain": lambda text: text.encode(),
    "windows": lambda text: text.replace("\n", "   \r\n").encode("utf-8-sig"),
    "wide": lambda text: f"\n\n{text}\n\f".encode("utf-16"),
}


@pytest.mark.parametrize("form", ["raw", "page"])
@pytest.mark.parametrize("saved", SAVED_AS)
def test_the_published_output_comes_out_in_any_form(brought, tmp_path, form, saved):
    made = brought.exhibit(tmp_path / "x", SAVED_AS[saved](brought.output(form)))
    assert made.reproduced and made.job == {}
    verification = anovarium.verify(made.path)
    assert verification.ok and len(verification.figures) == len(
        list(filter(str.strip, brought.output(form).split("\n")))
    )


def test_a_misread_program_is_taken_and_fails(brought, tmp_path):
    page = brought.output("page").encode()
    replace(brought.program, *brought.misreading)
    made = brought.exhibit(tmp_path / "x", page)
    assert made.reproduced is False and made.job == {}
    assert not anovarium.verify(made.path).ok
    assert any("is not the published output" in note for note in anovarium.run(made.path).notes)


def test_a_moved_folder_runs_and_says_that_nothing_is_checked(brought, tmp_path):
    expected = brought.run()
    brought.exhibit(tmp_path / "x")
    shutil.rmtree(brought.program.parent)
    result = anovarium.run((tmp_path / "x").rename(tmp_path / "moved"))
    assert (result.output, result.machine, result.checks) == (expected.output, expected.machine, [])
    assert any("no cross-check" in note for note in result.notes)


def test_a_saved_state_needs_no_folder(brought, tmp_path):
    session = open_session(brought.exhibit(tmp_path / "x").path)
    for line in ("step 1", f"save {tmp_path / 'state'}"):
        assert execute(session, line).status == 0
    shutil.rmtree(tmp_path / "x")
    session = open_session(tmp_path / "state")
    execute(session, "continue")
    assert session.ending == "done" and session.machine.output() == brought.run().output
    assert execute(session, "check").lines == ["No figure was checked."]


def test_pages_and_audit(brought, tmp_path):
    made = brought.exhibit(tmp_path / "x", title="<b>Mine</b>")
    index, page = anovarium.gallery(tmp_path / "pages", made.path)
    assert "x.html" in index.read_text("utf-8") and "&lt;b&gt;Mine" in page.read_text("utf-8")
    audit = anovarium.audit(made.path)
    assert audit.figures == len(anovarium.verify(made.path).figures) and not audit.failed


def test_a_batch_runs_a_folder_again_when_it_changes(tmp_path):
    squares = specimen("fortran", tmp_path)
    squares.exhibit(tmp_path / "x")
    (tmp_path / "jobs.toml").write_text('schema = 1\n[[job]]\nname = "a"\nexhibit = "x"\nexpect = "page.txt"\n')
    assert anovarium.run_batch(tmp_path / "jobs.toml", out=tmp_path / "out").ok
    replace(tmp_path / "x" / "squares.f", *squares.misreading)
    assert not anovarium.run_batch(tmp_path / "jobs.toml", out=tmp_path / "out").ok


def test_the_command_takes_several_files_after_program(tmp_path):
    (tmp_path / "a").mkdir()
    (tmp_path / "main.f").write_text("      CALL SUB\n      STOP\n      END\n")
    (tmp_path / "a" / "main.f").write_text("      SUBROUTINE SUB\n      WRITE (6,1)\n    1 FORMAT (3H HI)\n      END\n")
    words = ["exhibit", "new", "my show", "--program", "main.f", "a/main.f", "--machine", "s360", "--json"]
    assert json.loads(command(*words, cwd=tmp_path).stdout)["files"] == ["2-main.f", "main.f", "manifest.toml"]
    manifest = (tmp_path / "my show" / "manifest.toml").read_text()
    assert hashlib.sha256((tmp_path / "main.f").read_bytes()).hexdigest() in manifest
    assert "No figure was checked." in command("run", "my show", cwd=tmp_path).stdout
    assert "Nothing was compared for my-show" in command("verify", "my show/", cwd=tmp_path).stdout
    assert json.loads(command("show", "my show", "--json", cwd=tmp_path).stdout)["machine"] == "s360"
    again = command(*words, cwd=tmp_path)
    assert again.returncode == 2 and "nothing is ever overwritten" in again.stderr


def test_a_file_that_is_missing_writes_nothing(tmp_path):
    with pytest.raises(InputError, match=r"absent\.f: cannot be read"):
        anovarium.new_exhibit(tmp_path / "x", machine="fortran", program=tmp_path / "absent.f")
    assert not list(tmp_path.iterdir())


def test_restarts_are_found(tmp_path):
    double = specimen("ibm650", tmp_path)._replace(program=tmp_path / "halts.dck")
    source = anovarium.Source.of_text("halts.asm", DOUBLE.replace("       RAL", "       HLT  0000\n       RAL"))
    double.program.write_text(anovarium.assemble("ibm650", source).medium)
    made = double.exhibit(tmp_path / "x", double.output("raw", restarts=2).encode())
    assert made.reproduced and made.job and "inferred" in made.notes[0]


def test_typed_data_are_found(tmp_path):
    orders = ["ORG  1000", "P    0000", "I    0000", "P    0000", "I    0000", "Z    0000", "END  1000"]
    (tmp_path / "ask.asm").write_text("".join(f"       {order}\n" for order in orders))
    (tmp_path / "answers.txt").write_text("12\n34\n")
    tape = anovarium.Source.of_text("ask.tape", anovarium.assemble("lgp30", tmp_path / "ask.asm").medium)
    typed = anovarium.run_program("lgp30", tape, typed=tmp_path / "answers.txt").output["typewriter"]
    (tmp_path / "page.txt").write_text("\n".join(typed))
    files = {"program": tmp_path / "ask.asm", "data": tmp_path / "answers.txt", "published": tmp_path / "page.txt"}
    made = anovarium.new_exhibit(tmp_path / "x", machine="lgp30", **files)
    assert made.reproduced and made.job == {"data_as": "typed"}


def test_a_relocatable_tape_is_given_an_origin(tmp_path):
    (tmp_path / "seven.tape").write_text("xp1600'xz0000'xp3000'xz0000'u0005'xz0000'\n")
    made = anovarium.new_exhibit(tmp_path / "x", machine="lgp30", program=tmp_path / "seven.tape")
    assert made.job == {"origin": ["1000"], "start": "1000"} and anovarium.run(made.path).ok


def test_a_page_without_the_loading_is_known_even_if_the_tape_is_misread(tmp_path):
    count = specimen("lgp30", tmp_path)
    page = count.output("page", hide_loading=True).encode()
    replace(count.program, *count.misreading)
    made = count.exhibit(tmp_path / "x", page)
    assert made.reproduced is False and made.job == {"hide_loading": True}


def test_a_page_copied_without_its_spacing_is_compared_by_its_words(tmp_path):
    squares = specimen("fortran", tmp_path)
    made = squares.exhibit(tmp_path / "x", b"SQUARES\n2 104\n11 221\n7 149\n")
    assert made.reproduced and 'spacing = "any"\n' in (made.path / "manifest.toml").read_text()


def test_a_misread_width_is_not_taken_for_loose_spacing(tmp_path):
    squares = specimen("fortran", tmp_path)
    page = squares.output("page").encode()
    replace(squares.program, "I8", "I6")
    assert squares.exhibit(tmp_path / "x", page).reproduced is False


def test_an_excerpt_must_be_declared(tmp_path):
    squares = specimen("fortran", tmp_path)
    part = b"  11     221\n"
    assert squares.exhibit(tmp_path / "x", part).reproduced is False
    verification = anovarium.verify(squares.exhibit(tmp_path / "y", part, excerpt=True).path)
    assert verification.ok and len(verification.figures) == 1 and "excerpt" in verification.caveats[0]


def test_the_files_of_options_are_taken_in(tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "sq.f").write_text("      FUNCTION NSQ(N)\n      NSQ = N*N\n      RETURN\n      END\n")
    squares = specimen("fortran", tmp_path)
    page = squares.output("raw").encode()
    squares.program.write_text(SQUARES.replace("N*N", "NSQ(N)"))
    made = squares.exhibit(tmp_path / "x", page, library=tmp_path / "lib")
    shutil.rmtree(tmp_path / "lib")
    assert "library/sq.f" in made.files and anovarium.verify(made.path).ok


@pytest.mark.machine
@pytest.mark.parametrize("name", ["ballat", "type1", "type2", "type3"])
def test_millers_programs_need_no_driver_for_their_pages(name, tmp_path):
    home = CHECKOUT / "programs" / "miller" / name
    files = {"program": home / f"{name}.f", "data": home / "sample-data.txt", "published": home / "published.txt"}
    made = anovarium.new_exhibit(tmp_path / "x", machine="fortran", **files)
    assert made.reproduced and anovarium.run(made.path).output == anovarium.run(name).output
