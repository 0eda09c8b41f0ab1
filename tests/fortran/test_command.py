"""`anovarium fortran`, as a user runs it."""

import json

import pytest

from tests.fortran.compiler_rig import cards
from tests.support import command

COPY = "1 READ(5,9,END=2) I; PRINT 9,I; PUNCH 9,I; WRITE(1,9) I; GO TO 1; 2 STOP; 9 FORMAT(I4); END"


@pytest.fixture
def fortran(tmp_path):
    def run(program, *arguments, data="  12\n  34\n"):
        (tmp_path / "a.f").write_text(cards(program))
        (tmp_path / "deck.txt").write_text(data)
        return command("fortran", "a.f", "--data", "deck.txt", *arguments, cwd=tmp_path)

    return run


def test_it_prints_and_saves_cards_and_tapes(fortran, tmp_path):
    done = fortran(COPY, "--punch", "cards.txt", "--save-tape", 1, "tape.txt", "--listing")
    assert done.returncode == 0
    assert done.stdout.index("0002        PRINT 9,I") < done.stdout.index("\n 12\n 34\n")
    assert "estimate" in done.stderr
    assert (tmp_path / "cards.txt").read_text() == (tmp_path / "tape.txt").read_text() == "  12\n  34\n"


def test_json_is_one_object_with_raw_records_and_the_listings(fortran):
    done = fortran("READ(2,9) I; PRINT 9,I; 9 FORMAT(I4); END", "--tape2", "deck.txt", "--json", "--map")
    result = json.loads(done.stdout)
    assert result["ok"]
    assert result["output"] == {"printer": ["  12"], "punch": []}
    assert "STORAGE MAP OF MAIN" in done.stdout


@pytest.mark.parametrize(
    ("program", "arguments", "data", "status", "message"),
    [
        ("X=(; END", [], "", 2, "a.f, line 1, column 10"),
        (COPY, [], "  1O\n", 2, "deck.txt, card 1, column 4"),
        (COPY, [], "1" * 81, 2, "deck.txt, card 1, column 81"),
        ("DIMENSION A(9000); END", ["--storage", 32], "", 2, "a.f: the program is too large for storage"),
        ("1 GO TO 1; END", ["--max-instructions", 99], "", 3, "MAIN statement 0001"),
        ("DIMENSION A(2); A(3)=1; END", ["--check-subscripts"], "", 3, "the array A has no element 3"),
        ("WRITE(1) I; END", ["--save-tape", 1, "tape.txt"], "", 2, "tape.txt: not written"),
    ],
)
def test_a_failure_has_its_status_and_its_message(fortran, program, arguments, data, status, message):
    done = fortran(program, *arguments, data=data)
    assert done.returncode == status
    assert message in done.stderr


@pytest.mark.parametrize("arguments", [("--punch", "a.f"), ("--save-tape", 1, "deck.txt")])
def test_no_output_overwrites_the_source_or_the_data(fortran, tmp_path, arguments):
    done = fortran(COPY, *arguments, data="  12\n\n")
    assert (done.returncode, "would overwrite the input" in done.stderr) == (2, True)
    assert [(tmp_path / name).read_text() for name in ("a.f", "deck.txt")] == [cards(COPY), "  12\n\n"]
