"""States saved in format 1. The files are never made again: a change that breaks them needs a migration."""

import gzip
import hashlib
import json

import pytest

from anovarium import Source, open_session
from tests.debug.rig import obey
from tests.support import CHECKOUT

pytestmark = pytest.mark.machine

FOLDER = CHECKOUT / "tests" / "fixtures" / "state-v1"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())


def restored(name):
    return open_session(Source(name, gzip.decompress((FOLDER / f"{name}.json.gz").read_bytes())))


def clock(session):
    return [session.machine.instructions, session.machine.cycles]


@pytest.mark.parametrize("name", EXPECTED)
def test_a_version_1_state_replays_its_past_and_runs_to_the_same_end(name):
    session, expected = restored(name), EXPECTED[name]
    assert clock(session) == expected["saved"]
    saved = session.machine.digest()
    obey(session, "goto 1", f"goto {expected['saved'][0]}")
    assert session.machine.digest() == saved
    session.run()
    output = hashlib.sha256(json.dumps(session.machine.output(), sort_keys=True).encode()).hexdigest()
    assert (session.ending, clock(session), output) == ("done", expected["end"], expected["output"])


def test_a_version_1_state_keeps_the_users_actions_and_fortrans_names():
    assert "by you" in obey(restored("ibm650"), "who 500")
    assert "6.599996" in obey(restored("fortran"), "print T")
