"""A program written against any release keeps working. See "Stored formats" in docs/architecture.md."""

import re

import pytest

from tests.released.surface import FIXTURES, surface

RELEASES = sorted((FIXTURES / "surface").glob("*.txt"))


@pytest.fixture(scope="module")
def today():
    return surface()


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_every_released_name_flag_and_key_remains_and_nothing_new_is_required(today, release):
    released = set(release.read_text("utf-8").splitlines())
    assert sorted(line for line in released - today if not line.startswith("required ")) == []
    for line in today - released:
        if found := re.fullmatch(r"required (?:(\S+)\(.*|(.*) -\S+)", line):
            assert f"call {found[1]}" not in released and f"command {found[2]}" not in released, line
