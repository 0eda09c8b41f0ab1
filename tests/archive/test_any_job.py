"""Bags of folders and of anyone's programs, and their replay with nothing but Python."""

import json
import shutil
import subprocess
import sys

import pytest

import anovarium
from anovarium import create_archive, verify_archive
from anovarium.archive import archive_program
from tests.archive.rig import FIXTURES, edit, named, replace, reseal
from tests.exhibits.specimens import specimen
from tests.support import command


def replay(bag):
    done = subprocess.run([sys.executable, "-I", "-S", bag / "data" / "replay.py"], capture_output=True, text=True)
    assert not done.stderr
    return done


@pytest.fixture(scope="module")
def squares_bag(tmp_path_factory):
    home = tmp_path_factory.mktemp("squares")
    return create_archive(specimen("fortran", home).exhibit(home / "x").path, out=home / "bag", with_software=True).path


@pytest.fixture
def bag(squares_bag, tmp_path):
    return shutil.copytree(squares_bag, tmp_path / "bag")


@pytest.mark.parametrize("kind", ["ibm650", "lgp30", "s360", "fortran"])
def test_a_bag_of_any_program_stands_alone(kind, tmp_path):
    (tmp_path / "scans").mkdir()
    brought = specimen(kind, tmp_path / "scans")
    made = archive_program(kind, brought.program, data=brought.data, out=tmp_path / "bag", with_software=True)
    assert made.result.output == brought.run().output
    assert not [name for name in made.files if "lamm" in name]
    shutil.rmtree(tmp_path / "scans")
    assert replay(made.path).returncode == 0
    assert verify_archive(made.path).identical
    assert anovarium.run(made.path / "data" / "exhibit").output == made.result.output


@pytest.mark.parametrize(
    ("exhibit", "data", "options"),
    [
        ("hiaov", None, {"console": "0019511298+"}),
        ("type2", None, {"precision": 8}),
        ("type1", None, {"max_instructions": 3000}),
        ("lamm", {"sire": list("AABB"), "a": [2, 3, 5, 9], "b": [1, 4, 4, 8]}, {"response": "a,b", "levels": "sire"}),
    ],
)
def test_our_own_exhibits_replay_without_numpy(exhibit, data, options, tmp_path):
    made = create_archive(exhibit, data, out=tmp_path / "bag", with_software=True, **options)
    done = replay(made.path)
    assert done.returncode == 0 and f"{made.result.machine.instructions:,} instructions" in done.stdout


def test_an_exhibit_with_no_machine_does_not_claim_a_replay(tmp_path):
    done = replay(create_archive("strip-split", out=tmp_path / "bag", with_software=True).path)
    assert done.returncode == 2 and "No figure was made again" in done.stdout


@pytest.mark.parametrize(
    ("path", "old", "new"),
    [("output/printer.txt", "221", "227"), ("listing/squares.f", "100", "108"), ("input/cards.txt", "11", "17")],
)
def test_replay_finds_a_change_even_under_new_checksums(bag, path, old, new):
    replace(bag / "data" / path, old, new)
    assert replay(bag).stdout.startswith(f"changed: data/{path}")
    reseal(bag)
    done = replay(bag)
    assert done.returncode == 1 and "differs: data/output/printer.txt, line" in done.stdout


def test_verify_runs_none_of_a_bags_code(bag, tmp_path):
    scripts = ["data/replay.py", "data/software/simulators/__init__.py"]
    for path in scripts:
        (bag / path).write_text(f"open({str(tmp_path / 'ran')!r}, 'w')\n")
    reseal(bag)
    assert named(verify_archive(bag)) == dict.fromkeys(scripts, "differs")
    assert not (tmp_path / "ran").exists()


def test_a_bags_exhibit_never_leads_to_a_folder_outside(bag, squares_bag):
    outside = str(squares_bag.with_name("x"))
    edit(bag / "data" / "settings.json", lambda settings: settings.update(exhibit=outside, folder={}))
    reseal(bag)
    (problem,) = verify_archive(bag).problems
    assert "unknown exhibit" in problem.detail


@pytest.mark.parametrize(
    "words", [["squares.f"], ["fortran", "squares.f"], ["--machine", "s360", "--program", "squares.f"]]
)
def test_the_command_takes_a_programs_files(words, tmp_path):
    squares = specimen("fortran", tmp_path)
    assert command("archive", "create", *words, "--data", "cards.txt", "--out", "bag", cwd=tmp_path).returncode == 0
    assert json.loads((tmp_path / "bag" / "data" / "result.json").read_text())["output"] == squares.run().output


def test_a_stored_bag_of_format_2_verifies():
    found = verify_archive(FIXTURES / "bag-v2" / "factorial")
    assert found.ok and len(found.result.checks) == 12
