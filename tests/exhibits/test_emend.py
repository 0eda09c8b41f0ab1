"""After an edit, one command records the emendation and renews the checksum."""

import shutil

import pytest

import anovarium
from anovarium import InputError, emend_exhibit
from programs.framework import catalog
from tests.archive.rig import replace
from tests.exhibits.specimens import SQUARES, specimen


def test_an_edit_fails_until_it_is_recorded(brought, tmp_path):
    page, true = brought.output("page").encode(), brought.program.read_text()
    replace(brought.program, *brought.misreading)
    folder = brought.exhibit(tmp_path / "x", page).path
    (folder / brought.program.name).write_text(true)
    assert [figure.label for figure in anovarium.verify(folder).figures if figure.status == "failed"] == ["checksum"]
    done = emend_exhibit(folder, evidence="A second copy.")
    assert done.edits and anovarium.verify(folder).ok
    exhibit = catalog.exhibit(folder)
    assert exhibit.manifest.parts[0].standing == "emended" and "# An exhibit" in exhibit.file("manifest.toml").text()
    (emendation,) = exhibit.emendations()
    assert emendation.evidence == "A second copy."
    assert exhibit.unemended(emendation)[brought.program.name].data == brought.program.read_bytes()
    assert emend_exhibit(folder) == ([], [])


@pytest.mark.parametrize(
    "edited",
    ["M = N*N + 10", "M = N*N + 1000", "M = N*N +  00", "M = N*N|+ 100", 'M = N*N + "00', "M = N*N\t+ 100"],
)
def test_any_edit_can_be_put_back_after_its_line_has_moved(tmp_path, edited):
    folder = specimen("fortran", tmp_path).exhibit(tmp_path / "x").path
    replace(folder / "squares.f", "M = N*N + 100", edited)
    emend_exhibit(folder)
    replace(folder / "squares.f", "      WRITE (6,5)", "C     A NEW CARD\n      WRITE (6,5)")
    emend_exhibit(folder)
    exhibit = catalog.exhibit(folder)
    first, second = exhibit.emendations()
    assert exhibit.unemended(first)["squares.f"].text() == "C     A NEW CARD\n" + SQUARES
    assert exhibit.unemended(second) is None


def test_other_line_ends_are_no_edit(factorial):
    (factorial / "scan.f").write_bytes((factorial / "scan.f").read_bytes().replace(b"\n", b"\r\n"))
    assert anovarium.verify(factorial).ok and emend_exhibit(factorial) == ([], [])


def test_an_edit_is_recorded_even_if_the_earlier_text_is_lost(factorial):
    shutil.rmtree(factorial / ".recorded")
    replace(factorial / "cards.txt", "21.4", "27.4")
    (edit,) = emend_exhibit(factorial).edits
    assert edit.place == "cards.txt" and "SHA-256" in edit.scanned


def test_nothing_is_written_outside(factorial, tmp_path):
    (factorial / ".recorded").symlink_to((factorial / ".recorded").rename(tmp_path / "elsewhere"))
    replace(factorial / "cards.txt", "21.4", "27.4")
    before = sorted((tmp_path / "elsewhere").iterdir()), (factorial / "manifest.toml").read_bytes()
    with pytest.raises(InputError, match="out of the exhibit's folder"):
        emend_exhibit(factorial)
    assert (sorted((tmp_path / "elsewhere").iterdir()), (factorial / "manifest.toml").read_bytes()) == before


def test_our_own_exhibits_are_not_emended():
    with pytest.raises(InputError, match="only a folder"):
        emend_exhibit("hiaov")
