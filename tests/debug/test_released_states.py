"""States of each stored version. The files are never made again: a change that breaks them needs a migration."""

import gzip
import hashlib
import json
import lzma
from functools import cache

import pytest

from anovarium import Source, execute, open_session
from simulators.fortran import compiler
from tests.debug.rig import obey
from tests.support import CHECKOUT

pytestmark = pytest.mark.machine

FIXTURES = CHECKOUT / "tests" / "fixtures"
EXPECTED = {
    (version, name): expected
    for version in (1, 2)
    for name, expected in json.loads((FIXTURES / f"state-v{version}" / "expected.json").read_text()).items()
}


def stored(name, version=1):
    return gzip.decompress((FIXTURES / f"state-v{version}" / f"{name}.json.gz").read_bytes())


def restored(name, version=1):
    return open_session(Source(name, stored(name, version)))


def clock(session):
    return [session.machine.instructions, session.machine.cycles]


@cache
def first_release():
    """States that the first release saved of 29 FORTRAN jobs, each with the statements and variables that it showed."""
    return json.loads(lzma.decompress((FIXTURES / "state-v1-fortran" / "states.json.xz").read_bytes()))


@pytest.mark.parametrize(("version", "name"), EXPECTED)
def test_a_stored_state_replays_its_past_and_runs_to_the_same_end(version, name):
    session, expected = restored(name, version), EXPECTED[version, name]
    assert clock(session) == expected["saved"]
    saved = session.machine.digest()
    assert "does not replay" not in obey(session, "goto 1")
    obey(session, f"goto {expected['saved'][0]}")
    assert session.machine.digest() == saved
    session.run()
    output = hashlib.sha256(json.dumps(session.machine.output(), sort_keys=True).encode()).hexdigest()
    assert (session.ending, clock(session), output) == ("done", expected["end"], expected["output"])


@pytest.mark.parametrize("version", [1, 2])
def test_a_stored_state_keeps_the_users_actions_and_fortrans_names(version):
    assert "by you" in obey(restored("ibm650", version), "who 500")
    assert "6.599996" in obey(restored("fortran", version), "print T")


@pytest.mark.parametrize("name", first_release())
def test_generation_1_of_the_compiler_never_changes(name, monkeypatch):
    """If this fails, make the change to the compiler only where `Globals.generation` is over 1."""
    job = first_release()[name]
    first = open_session(Source.of_text(name, json.dumps(job["state"])))
    assert first.job.source, first.job.caveat
    monkeypatch.setattr(compiler, "_Translation", None)  # saved again, it has its map, and needs no compiler
    for session in (first, open_session(Source.of_text(name, first.saved()))):
        assert job["statements"] == [
            [each.unit, each.number, each.label, each.line, each.addresses.start, each.addresses.stop]
            for each in session.job.source.statements
        ]
        assert {unit: execute(session, f"variables {unit}").lines for unit in job["variables"]} == job["variables"]
