import shutil

import pytest

from anovarium.archive import create_archive
from tests.archive.rig import DECK


@pytest.fixture(scope="session")
def sound_bag(tmp_path_factory):
    return create_archive("hiaov", DECK, out=tmp_path_factory.mktemp("bag")).path


@pytest.fixture
def bag(sound_bag, tmp_path):
    """A copy that a test may damage."""
    return shutil.copytree(sound_bag, tmp_path / "bag")
