"""The files that `ibm650` and `asm` save."""

import pytest

from simulators.ibm650.decks import punch_card
from tests.support import command


@pytest.mark.parametrize("words", ["ibm650 p --punch p", "asm ibm650 p -o p", "asm lgp30 p --listing ./p"])
def test_no_output_overwrites_the_program(words, tmp_path):
    (tmp_path / "p").write_text(" HLT\n")
    done = command(*words.split(), cwd=tmp_path)
    assert (done.returncode, "would overwrite the input" in done.stderr) == (2, True)
    assert (tmp_path / "p").read_text() == " HLT\n"


def test_an_empty_deck_is_saved_with_a_note(tmp_path):
    done = command("ibm650", "-", "--punch", "out", stdin=punch_card(["0100001951"], load=True), cwd=tmp_path)
    assert (done.returncode, (tmp_path / "out").read_text()) == (0, "")
    assert "punched no cards, so out is empty" in done.stderr
