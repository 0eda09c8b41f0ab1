import json

import pytest

from anovarium.api.run import assemble, run_program
from simulators.errors import InputError
from simulators.media.source import Source
from tests.support import CHECKOUT, command

pytestmark = pytest.mark.machine

THIRD = " USING *,15\n LD 0,=D'1'\n DD 0,=D'3'\n ST 14,12(13)\n BR 14\n"


def deck(source, name="test.obj"):
    return Source.of_text(name, assemble("s360", Source.of_text("test.asm", source)).medium)


def test_the_commands_assemble_and_run_a_program(tmp_path):
    (tmp_path / "third.asm").write_text(THIRD)
    assert "6D00F018" in command("asm", "s360", "third.asm", "-o", "third.obj", "--listing", "-", cwd=tmp_path).stdout
    done = command("s360", "third.obj", "--precision", "8", cwd=tmp_path)
    assert done.returncode == 0
    assert "F0  4055555555000000" in done.stderr
    assert "estimate" in done.stderr
    assert json.loads(command("s360", "third.obj", "--json", cwd=tmp_path).stdout)["machine"]["instructions"] == 5


@pytest.mark.parametrize(
    ("source", "ending", "words"),
    [
        (THIRD, "done", "returned"),
        (" DC H'0'\nGO SVC 0\n END GO", "done", "SVC 0 at 001002"),
        (" USING *,15\n LPSW =X'0002000000000000'", "done", "Wait state"),
        (" SVC 5", "fault", "SVC 5"),
        (" DR 2,4", "fault", "fixed-point divide, at 001000 (DR 2,4)"),
        (" BR 15", "limit", "endless loop"),
        (" START X'68'\n DC A(0,FIX)\nGO DR 2,4\nFIX BR 14\n END GO", "done", "returned"),
    ],
)
def test_each_ending_is_named(source, ending, words):
    result = run_program("s360", deck(source), max_instructions=100)
    assert result.ending == ending
    assert words in result.message


def test_several_decks_are_loaded_if_they_fit():
    caller, called = deck(" USING *,15\n L 1,=A(X'9000')\n BR 1"), deck(" START X'9000'\n LA 5,77\n BR 14")
    assert "R5  0000004D" in run_program("s360", caller, called).message
    with pytest.raises(InputError, match="--storage 32"):
        run_program("s360", caller, called, storage=32)
    with pytest.raises(InputError, match="overlaps"):
        run_program("s360", caller, caller)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "no cards"),
        (THIRD, "asm s360"),
        ("S360 2 001000 000002", "version 2"),
        ("S360 1 001000 FFFFFF", "largest storage"),
        ("S360 1 001000 000002\nTXT 001000 07FE", "line 2: .* no END"),
        ("S360 1 001000 000002\nTXT 001000 07F\nEND 001000", "line 2: expected"),
        ("S360 1 001000 000002\nTXT 001001 07FE\nEND 001000", "line 2: .* outside"),
        ("S360 1 001000 000002\nEND 002000", "entry point"),
        ("S360 1 001000 000002\nEND 001000\nEND 001000", "line 3: a card follows"),
    ],
)
def test_a_damaged_deck_is_refused(text, complaint):
    with pytest.raises(InputError, match=complaint):
        run_program("s360", Source.of_text("test.obj", text))


def test_a_version_1_deck_still_runs():
    done = command("s360", CHECKOUT / "tests" / "fixtures" / "object-v1" / "answer.obj")
    assert (done.returncode, "R2  0000002A" in done.stderr) == (0, True)
