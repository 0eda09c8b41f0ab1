"""Bags opened by a release in which something has really changed."""

import json

import pytest

from anovarium.archive import create_archive, verify_archive
from tests.archive.rig import FIXTURES
from tests.released.later import LaterRelease

RESULT, LOG = "data/result.json", "data/operator-log.csv"


def verified(release, bag):
    done = release.command("archive", "verify", bag, "--json")
    return done.returncode, json.loads(done.stdout)


@pytest.mark.parametrize(
    ("change", "exhibit", "scope", "kind", "place"),
    [
        ("360 time", "type1", "s360", "time", "machine.cycles"),
        ("650 time", "hiaov", "ibm650", "time", "machine.cycles"),
        ("LGP-30 time", "lamm", "lgp30", "time", "details.computing.seconds"),
        ("linker", "type1", "fortran", "code", "stop 1: address"),
    ],
)
def test_a_change_fails_a_version_1_bag_without_an_entry_and_revises_it_with_one(
    tmp_path, change, exhibit, scope, kind, place
):
    bag, later = FIXTURES / "bag-v1" / exhibit, LaterRelease(tmp_path, change)
    entries = {path: path.read_bytes() for path in (tmp_path / "anovarium" / "corrections").glob("*.toml")}
    for path in entries:  # any of which might explain this change too
        path.unlink()
    status, found = verified(later, bag)
    assert (status, found["revised"]) == (1, [])
    assert {RESULT, LOG} <= {problem["file"] for problem in found["problems"]}

    for path, data in entries.items():
        path.write_bytes(data)
    number = later.add_correction(scope, kind, "The manual says otherwise.")
    status, found = verified(later, bag)
    assert (status, found["ok"], found["identical"], found["problems"]) == (0, True, False, [])
    (revision,) = [each for each in found["revised"] if (each["file"], each["place"]) == (RESULT, place)]
    assert number in revision["corrections"] and "The manual says otherwise." in revision["reason"]
    assert json.dumps(revision["old"]) in (bag / RESULT).read_text()
    today = {each.place: each.new for each in verify_archive(bag).revised}
    assert revision["new"] != today.get(place, revision["old"])


def test_a_bag_records_its_last_correction_and_the_report_shows_what_came_after(tmp_path):
    before = create_archive("type1", out=tmp_path / "before")
    later = LaterRelease(tmp_path / "later", "360 time")
    assert verified(later, before.path)[0] == 1
    number = later.add_correction("s360", "time", "LA takes longer.")
    after = json.loads(later.command("archive", "create", "type1", "--out", tmp_path / "after", "--json").stdout)
    assert json.loads((tmp_path / "after" / "data" / "versions.json").read_text())["corrections"] == number

    done = later.command("archive", "verify", before.path)
    old, new = before.result.machine.cycles, after["machine"]["cycles"]
    assert done.returncode == 0
    assert f"Correction {number}, made after this bag: LA takes longer.\n" in done.stdout
    assert done.stdout.count(f"revised: stop 1: cycles was {old}, and is now {new}\n") == 1
    assert "the same output and cycle count" not in done.stdout

    found = verify_archive(tmp_path / "after")
    assert (found.ok, found.revised, "A newer release made this bag" in found.notes[0]) == (False, [], True)


def test_a_renamed_library_file_does_no_harm(tmp_path):
    later, bag = LaterRelease(tmp_path), FIXTURES / "bag-v1" / "lamm"
    later.rename_library_file()
    status, found = verified(later, bag)
    assert (status, found["revised"]) == (0, verify_archive(bag).to_json()["revised"])
    assert "library/digits.asm" in found["notes"][0]
