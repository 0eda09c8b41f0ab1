"""Every change to what a run gives has its entry in the list of corrections. See docs/compatibility.md."""

import pytest

from anovarium.corrections import Correction, corrections
from programs.framework import catalog
from simulators.catalog import packages_with
from tests.released import pins
from tests.released.later import LaterRelease
from tests.support import CHECKOUT

SUBJECTS = [*catalog.manifests(), *packages_with("startup")]


def test_the_version_1_fixtures_differ_from_today_by_the_pinned_values_alone():
    assert pins.unpinned() == {}, "add an entry to anovarium/corrections/, then run `python -m tests.released.pins`"


def test_the_entries_are_numbered_in_turn_and_each_is_pinned_and_names_what_exists():
    names = [f"{number:04}" for number in range(1, len(corrections()) + 1)]
    assert sorted(path.stem for path in (CHECKOUT / "anovarium" / "corrections").glob("*.toml")) == names
    assert sorted(path.stem for path in pins.PINS.glob("*.json")) == names
    for entry in corrections():
        assert entry.reason.endswith(".")
        for name in entry.scope:
            assert any(map(Correction(0, [name], "time", "").bears_on, SUBJECTS)), name


def test_a_change_is_pinned_only_with_an_entry_and_a_second_change_needs_a_second(tmp_path):
    later = LaterRelease(tmp_path / "later", "360 time")
    program = """
import pathlib, shutil, sys
sys.path.append(sys.argv[1])
from tests.released import pins
pins.PINS, released = pathlib.Path(sys.argv[2]), pins.PINS
if released.exists() and not pins.PINS.exists():
    shutil.copytree(released, pins.PINS)
try:
    pins.write_pins()
except SystemExit as refusal:
    print(refusal)
"""
    number = later.add_correction("s360", "time", "LA takes longer.")
    assert later.python(program, CHECKOUT, tmp_path / "pins").startswith(f"{number:04}.json: ")
    later.edit("simulators/s360/timing.py", r'"LA": Time\(', '"LA": Time(1 + ')
    assert "bag-v1/type1: machine.cycles was 466113672" in later.python(program, CHECKOUT, tmp_path / "pins")


@pytest.mark.parametrize(
    ("name", "inside", "outside"),
    [
        ("ibm650", "hiaov ibm650", "lamm lgp30 federer"),
        ("s360", "type1 s360 fortran", "hiaov"),
        ("fortran", "type1 ballat fortran", "s360 lamm federer"),
        ("miller", "type1 ballat", "fortran"),
        ("lamm", "lamm", "lgp30 unknown"),
    ],
)
def test_a_scope_takes_in_what_runs_on_it(name, inside, outside):
    entry = Correction(1, [name], "time", "")
    assert list(filter(entry.bears_on, f"{inside} {outside}".split())) == inside.split()


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ("kind = 'speed'", "`kind` must be one of"),
        ("kind = 'output'", "must be narrowed"),
        ("kind = 'checks'\nonly = 'label'", "a list of patterns"),
        ("kind = 'checks'\nonly = ['(']", "unterminated"),
        ("kind = 'output'\nwhen = { ending = 'fault' }", "begin with"),
        ("kind = 'time'\nolny = []", "olny"),
    ],
)
def test_a_faulty_entry_is_refused_by_name(tmp_path, fields, message):
    (tmp_path / "0007.toml").write_text(f"scope = ['lamm']\nreason = 'Why.'\n{fields}")
    with pytest.raises(ValueError, match=f"0007.toml: .*{message}"):
        Correction.load(tmp_path / "0007.toml")
