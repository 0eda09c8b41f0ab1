import json
import math
import os
import random
import shutil

import bagit
import pytest

from anovarium import InputError
from anovarium.archive import create_archive, verify, verify_archive
from anovarium.archive.bag import TAG_FILES, Bag
from tests.archive.rig import FIXTURES, edit, named, replace, reseal
from tests.batch.rig import tree
from tests.support import command

PUNCH, RESULT, SETTINGS = "data/output/punch.txt", "data/result.json", "data/settings.json"


@pytest.fixture
def later_release(monkeypatch):
    monkeypatch.setattr(verify, "versions", lambda: {"anovarium": "9.0"})


def test_one_changed_byte_in_any_file_names_that_file_alone(bag):
    for name, data in tree(bag).items():
        middle = len(data) // 2
        (bag / name).write_bytes(data[:middle] + bytes([data[middle] ^ 1]) + data[middle + 1 :])
        found = verify_archive(bag)
        assert (found.ok, named(found)) == (False, {name: "changed"})
        (bag / name).write_bytes(data)


@pytest.mark.parametrize("name", TAG_FILES)
def test_no_byte_of_a_tag_file_goes_unguarded(bag, name):
    data, opened = (bag / name).read_bytes(), Bag(bag)
    for at in range(min(len(data), 450)):
        for new in {bytes([data[at] ^ 1]), bytes([data[at] ^ 32]), b"\t", b"\r", b"\n", b"*", b""} - {
            data[at : at + 1]
        }:
            (bag / name).write_bytes(data[:at] + new + data[at + 1 :])
            opened.checksums[name] = opened._checksum(name)
            assert name in {problem.file for problem in opened.problems()}, (at, new)


def test_the_command_exits_1_and_names_each_file(bag):
    replace(bag / PUNCH, "0", "1")
    (bag / "data" / "exhibit.html").unlink()
    (bag / "bagit.txt").unlink()
    (bag / "data" / ".DS_Store").write_text("")
    (bag / "fetch.txt").write_text("")
    done = command("archive", "verify", bag)
    assert done.returncode == 1
    assert [line.partition(" (")[0] for line in done.stdout.splitlines()[:5]] == [
        "missing: bagit.txt", "extra: data/.DS_Store", "missing: data/exhibit.html", f"changed: {PUNCH}",
        "extra: fetch.txt",
    ]  # fmt: skip


def test_any_file_that_is_gone_is_named(bag):
    for name, data in tree(bag).items():
        (bag / name).unlink()
        assert named(verify_archive(bag)) == {name: "missing"}
        (bag / name).write_bytes(data)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        (PUNCH, "0", "1"),
        (PUNCH, "\n", "\n\n"),
        (RESULT, '"cycles": ', '"cycles": 1'),
        (RESULT, '"seconds": ', '"seconds": 1'),
        (RESULT, '"instructions": ', '"instructions": 1'),
        (RESULT, '"machine": 23.0', '"machine": 23.01'),
        (RESULT, '"verdict": "exact"', '"verdict": "mismatch"'),
        (RESULT, '"output"', '"other"'),
        (RESULT, "{", "["),
        ("data/cross-check.csv", "23.0,23.0", "23.0,23.001"),
        ("data/operator-log.csv", ",programmed", "1,programmed"),
    ],
)
def test_changed_results_are_caught_in_any_release_though_the_checksums_agree(bag, later_release, name, old, new):
    replace(bag / name, old, new)
    reseal(bag)
    assert named(verify_archive(bag)) == {name: "differs"}


def test_changed_output_with_checksums_recomputed_by_bagit_exits_1(bag):
    bagit.Bag(str(bag)).save(manifests=True)
    assert verify_archive(bag).ok
    replace(bag / PUNCH, "0", "1")
    bagit.Bag(str(bag)).save(manifests=True)
    done = command("archive", "verify", bag, "--json")
    assert (done.returncode, [problem["file"] for problem in json.loads(done.stdout)["problems"]]) == (1, [PUNCH])


def reword(bag):
    replace(bag / "data" / "exhibit.html", "Pulley", "Mr Pulley")
    replace(bag / "data" / "operator-log.csv", "is finished", "is done")
    replace(bag / RESULT, "is finished", "is done")


def test_the_release_that_made_a_bag_compares_every_byte(bag):
    reword(bag)
    reseal(bag)
    assert named(verify_archive(bag)).keys() == {"data/exhibit.html", "data/operator-log.csv", RESULT}


def test_a_later_release_may_differ_in_page_wording_additions_and_last_digits(bag, later_release):
    def as_it_was(document):
        del document["checks"][0], document["details"]["console"]
        for check in document["checks"]:
            check["modern"] = math.nextafter(check["modern"], math.inf)

    reword(bag)
    edit(bag / RESULT, as_it_was)
    reseal(bag)
    found = verify_archive(bag)
    assert (found.ok, found.identical, "checksum alone" in found.notes[0]) == (True, False, True)


def test_an_analysis_by_numpy_is_compared_by_its_figures(tmp_path, later_release):
    page = create_archive("strip-split", out=tmp_path).path / "data" / "output" / "analysis.txt"

    def after(old, new, paths=(page, tmp_path / RESULT)):
        for path in paths:
            replace(path, old, new)
        reseal(tmp_path)
        return set(named(verify_archive(tmp_path)))

    assert after("Mean squares", "MS") == after("15.90 ", "15.89 ") == set()
    edit(tmp_path / RESULT, lambda document: document["details"]["responses"][0]["anova"][1].update(ss=1310.2808333334))
    assert after("858.01 ", "858.02 ", [page]) == {"data/output/analysis.txt"}
    assert after("858.02 ", "858.01 ", [page]) == set()
    assert after("1310.2808333334", "1310.29", [tmp_path / RESULT]) == {RESULT}
    assert after("1310.28 ", "1310.38 ") == {"data/output/analysis.txt", RESULT}


@pytest.mark.parametrize(
    ("name", "old", "new"), [("listing/deck.txt", "2790000977", "2790000978"), ("input/north.txt", "00012", "00013")]
)
def test_the_job_runs_from_the_bags_own_listing_and_data(bag, name, old, new):
    replace(bag / "data" / name, old, new)
    reseal(bag)
    found = verify_archive(bag)
    assert named(found)[PUNCH] == "differs"
    assert any("not this release's" in note for note in found.notes) == name.startswith("listing")


def test_files_added_or_taken_away_are_named_though_the_checksums_agree(bag, tmp_path, monkeypatch):
    (bag / "data" / "listing" / "exhibit.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    (bag / PUNCH).unlink()
    reseal(bag)
    monkeypatch.chdir(bag / "data" / "listing")
    assert named(verify_archive(bag)) == {"data/listing/exhibit.py": "extra", PUNCH: "missing"}
    assert not (tmp_path / "ran").exists()


# Opening a pipe that has no writer would wait for ever, so these tests end only if it is never opened.
@pytest.fixture
def outside(tmp_path):
    os.mkfifo(tmp_path / "outside")
    return tmp_path / "outside"


def test_links_and_pipes_are_named_and_never_opened(bag, outside, tmp_path):
    (bag / PUNCH).unlink()
    (bag / PUNCH).symlink_to(outside)
    shutil.move(bag / "data" / "input", tmp_path)
    (bag / "data" / "input").symlink_to(tmp_path / "input")
    os.mkfifo(bag / "pipe")
    found = verify_archive(bag)
    assert named(found) == {PUNCH: "changed", "data/input": "extra", "data/input/north.txt": "missing", "pipe": "extra"}
    assert found.result is None


@pytest.mark.parametrize("path", ["../outside", "data/../../outside", "ABSOLUTE"])
def test_no_path_in_a_bag_leads_outside_it(bag, outside, path):
    path, sound = path.replace("ABSOLUTE", str(outside)), (bag / SETTINGS).read_bytes()
    changes = [
        {"data": path},
        {"listing": {"deck.txt": path}},
        {"listing": {}},
        {"option_files": {"restart": path}},
        {"options": {"restart": str(outside)}},
        {"exhibit": path},
        {"contents": None},
    ]
    for change in changes:
        (bag / SETTINGS).write_text(json.dumps(json.loads(sound) | change))
        reseal(bag)
        assert named(verify_archive(bag)) == {SETTINGS: "differs"}, change
    (bag / SETTINGS).write_bytes(sound)
    reseal(bag)
    with (bag / "tagmanifest-sha512.txt").open("a") as manifest:
        manifest.write(f"{'0' * 128}  {path}\n")
    assert named(verify_archive(bag)) == {"tagmanifest-sha512.txt": "changed"}


def test_a_newer_format_or_no_bag_at_all_is_refused(bag, tmp_path):
    edit(bag / SETTINGS, lambda document: document.update(schema=3))
    reseal(bag)
    for path, message in (
        (bag, "newer than this release"),
        (tmp_path, "not an archive"),
        (bag / "x", "no such folder"),
    ):
        with pytest.raises(InputError, match=message):
            verify_archive(path)


def test_a_false_field_under_true_checksums_is_reported_or_refused(tmp_path):
    chance, bag = random.Random(20), shutil.copytree(FIXTURES / "bag-v2" / "factorial", tmp_path / "bag")
    path, caught = bag / "data" / "settings.json", 0
    settings = json.loads(path.read_text())
    for _ in range(40):
        false = {chance.choice(list(settings)): chance.choice([None, True, -1, 2**70, "", "../x", "\0", [1], {"a": 1}])}
        path.write_text(json.dumps(settings | false))
        reseal(bag)
        try:
            caught += not verify_archive(bag).ok
        except InputError:
            caught += 1
    assert caught > 20
