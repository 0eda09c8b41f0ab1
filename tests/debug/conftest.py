import pytest

from simulators.debug import timeline
from tests.debug.rig import JOBS


@pytest.fixture(autouse=True)
def close_checkpoints(monkeypatch):
    """So that these short jobs span many checkpoints, compiled or not."""
    monkeypatch.setattr(timeline, "SPACING", 2000)


@pytest.fixture(params=JOBS)
def opened(request):
    """Opens a new session on one of the jobs, each time that it is called."""
    return JOBS[request.param]
