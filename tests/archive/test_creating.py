import json
import re
import shutil

import bagit
import pytest

import anovarium
from anovarium.archive import create_archive, verify_archive
from tests.archive.rig import DECK, TABLE
from tests.batch.rig import tree
from tests.support import command


@pytest.mark.parametrize("exhibit", [manifest.name for manifest in anovarium.exhibits()])
def test_every_exhibit_makes_a_valid_bag_that_verifies(exhibit, tmp_path):
    archive = create_archive(exhibit, out=tmp_path / "new" / "bag")
    theirs = bagit.Bag(str(archive.path))
    theirs.validate()
    assert (theirs.version_info, theirs.algorithms) == ((1, 0), ["sha512"])
    found = verify_archive(archive.path)
    assert (found.problems, found.identical, found.sha512) == ([], True, archive.sha512)
    assert found.result.output == anovarium.run(exhibit).output


def test_a_bag_holds_the_run_and_its_evidence(sound_bag):
    files = tree(sound_bag / "data")
    marks = {
        "emendations.csv": "scanned,reading",
        "settings.json": '"console": "0019511299+"',
        "operator-log.csv": "the problem is finished",
        "cross-check.csv": "exact",
        "exhibit.html": "Pulley",
        "versions.json": anovarium.__version__,
        "provenance.toml": "Oklahoma State",
        "README.txt": "000000012L is -123",
    }
    assert [name for name, mark in marks.items() if mark.encode() not in files[name]] == []
    assert [name for name in files if name.partition("/")[0].encode() not in files["README.txt"]] == ["README.txt"]


def test_650_decks_are_in_simhs_form_even_from_a_table_or_a_dump(tmp_path):
    cards = DECK.read_text().splitlines(keepends=True)
    (tmp_path / "first.txt").write_text("".join([*cards[:5], "L 0000001400" + " 0000000000" * 7]))
    (tmp_path / "rest.txt").write_text("".join(cards[5:]))
    (tmp_path / "dump.txt").write_text("\n".join(anovarium.run("hiaov", tmp_path / "first.txt").output["punch"]))
    create_archive("hiaov", tmp_path / "rest.txt", out=tmp_path / "a", restart=tmp_path / "dump.txt")
    create_archive("hiaov", TABLE, out=tmp_path / "b", response="gain", levels="sire,dam")
    (tmp_path / "dump.txt").unlink()
    decks = [*tmp_path.glob("a/data/*/*"), *tmp_path.glob("b/data/punched/*")]
    assert {path.parent.name for path in decks} == {
        "listing",
        "input",
        "input-restart",
        "output",
        "published",
        "punched",
    }
    assert all(re.fullmatch("([0-9A-R?!+ -]{80}\n)+", path.read_text()) for path in decks)
    assert (tmp_path / "b" / "data" / "input" / "calves.csv").read_bytes() == TABLE.read_bytes()
    assert [verify_archive(tmp_path / name).identical for name in "ab"] == [True, True]


def test_arrays_are_archived_as_a_table(tmp_path):
    columns = {"sire": [1, 1, 1, 2, 2, 2], "x": [3, 4, 6, 9, 8, 12], "y": [1.5, 2.5, 2.0, 4.0, 3.5, 5.0]}
    archive = create_archive("lamm", columns, out=tmp_path, response=["x", "y"], levels=["sire"])
    assert len([name for name in archive.files if name.startswith("data/punched/")]) == 2
    assert verify_archive(tmp_path).identical


def test_the_same_inputs_give_the_same_bytes(sound_bag, tmp_path):
    shutil.copy(DECK, tmp_path)
    elsewhere = {"TZ": "Asia/Tokyo", "PYTHONHASHSEED": "7", "COLUMNS": "50", "LC_ALL": "C"}
    done = command("archive", "create", "hiaov", DECK.name, "--out", "bag", "--json", cwd=tmp_path, **elsewhere)
    assert json.loads(done.stdout)["files"] == sorted(tree(sound_bag))
    assert tree(tmp_path / "bag") == tree(sound_bag)


def test_the_date_comes_from_source_date_epoch_alone(tmp_path, monkeypatch):
    monkeypatch.delenv("SOURCE_DATE_EPOCH", raising=False)
    create_archive("strip-split", out=tmp_path / "undated")
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    create_archive("strip-split", out=tmp_path / "dated")
    assert "Date" not in (tmp_path / "undated" / "bag-info.txt").read_text()
    assert "Bagging-Date: 2023-11-14\n" in (tmp_path / "dated" / "bag-info.txt").read_text()
    assert {path.stat().st_mtime for path in (tmp_path / "dated").rglob("*")} == {1700000000}
    assert tree(tmp_path / "dated" / "data") == tree(tmp_path / "undated" / "data")
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "today")
    with pytest.raises(anovarium.InputError, match="SOURCE_DATE_EPOCH"):
        create_archive("strip-split", out=tmp_path / "never")


def test_a_run_that_stops_short_is_archived_and_verifies(tmp_path):
    archive = create_archive("hiaov", DECK, out=tmp_path, max_instructions=9000)
    assert (archive.result.exit_status, verify_archive(tmp_path).identical) == (3, True)


def test_nothing_is_overwritten_or_left_behind(bag, tmp_path):
    create_archive("hiaov", DECK, out=bag)  # which is this very bag already
    (tmp_path / "bad.txt").write_text(DECK.read_text().replace("1000000000", "2000000000"))
    before = tree(tmp_path)
    with pytest.raises(anovarium.InputError, match="not empty"):
        create_archive("strip-split", out=bag)
    with pytest.raises(anovarium.InputError, match=r"bad.txt, card 1 \(line 2\)"):
        create_archive("hiaov", tmp_path / "bad.txt", out=tmp_path / "never")
    assert (tree(tmp_path), sorted(path.name for path in tmp_path.iterdir())) == (before, ["bad.txt", "bag"])
