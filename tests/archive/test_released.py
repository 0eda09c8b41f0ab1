"""Bags of each released format. They are never made again: if one fails, the release is at fault."""

import json

import bagit
import pytest

from anovarium import pages
from anovarium.archive import verify, verify_archive
from tests.archive.rig import FIXTURES
from tests.support import command

# The instructions and cycles of each run, and how the SHA-512 that stands for its whole bag begins.
VERSION_1 = {
    "hiaov": (14_251, 573_468, "3c230f87ff35fb6f3670773bf0ccd458"),
    "lamm": (52_291, 5_960_897, "3217029c9dfdf09c94ddae0c9ecdcc36"),
    "type1": (6_115, 466_113_672, "2a8e21dbe565de042c41b9a185c66cd9"),
}


def as_recorded(found):
    """The fresh run's counts, or the old ones where they are revised. tests/released pins the new ones."""
    old = {each["place"]: each["old"] for each in found["revised"]}
    return tuple(old.get(f"machine.{count}", found["machine"][count]) for count in ("instructions", "cycles"))


@pytest.mark.parametrize("exhibit", VERSION_1)
def test_a_version_1_bag_still_verifies_though_pages_have_changed(exhibit, monkeypatch):
    monkeypatch.setattr(verify, "versions", lambda: {"anovarium": "9.0"})
    monkeypatch.setattr(pages, "exhibit_page", lambda *_: "<p>Another page")
    bagit.Bag(str(FIXTURES / "bag-v1" / exhibit)).validate()
    found = verify_archive(FIXTURES / "bag-v1" / exhibit)
    assert found.problems == []
    assert (*as_recorded(found.to_json()), found.sha512[:32]) == VERSION_1[exhibit]


def test_the_command_verifies_a_version_1_bag():
    done = command("archive", "verify", FIXTURES / "bag-v1" / "hiaov", "--json")
    found = json.loads(done.stdout)
    assert (done.returncode, found["ok"], found["rerun"], as_recorded(found)[1]) == (0, True, True, 573_468)
