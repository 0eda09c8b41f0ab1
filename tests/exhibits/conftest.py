import shutil

import pytest

from tests.archive.rig import FIXTURES
from tests.exhibits.specimens import specimen


@pytest.fixture(params=["ibm650", "lgp30", "s360", "fortran"])
def brought(request, tmp_path):
    (tmp_path / "scans").mkdir()
    return specimen(request.param, tmp_path / "scans")


@pytest.fixture
def factorial(tmp_path):
    """A copy of the stored exhibit, which has figures, a check, a misprint and emendations."""
    return shutil.copytree(FIXTURES / "exhibit-v1", tmp_path / "factorial")
