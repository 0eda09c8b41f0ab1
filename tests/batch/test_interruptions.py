"""Each batch here has a job that cannot end, so however slow the computer is, the signal finds it unfinished."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from anovarium import InputError
from anovarium.batch import destination, run_batch
from tests.batch.rig import BRIEF, ENDLESS, decks, job_file, tree
from tests.support import environment

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the workers are found in /proc")

GATE = "name = 'gate'; machine = 'fortran'; program = 'gate.f'; max_instructions = 1_000_000_000_000_000"
DECKS = "name = 'd'; exhibit = 'hiaov'; data = 'decks/*.txt'"


@contextmanager
def started(jobs, out, processes):
    arguments = [sys.executable, "-m", "anovarium", "batch", jobs, "--out", out, f"-j{processes}", "--json"]
    with subprocess.Popen(
        arguments, env=environment(), stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a shell's background job would ignore it
    ) as batch:  # fmt: skip
        try:
            yield batch
        finally:
            for pid in alive(batch):
                with suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)


def alive(batch):
    """The processes of the batch's own session."""
    found = set()
    for path in Path("/proc").glob("[0-9]*"):
        with suppress(OSError, ValueError):
            state, _, _, session, *_ = (path / "stat").read_text().rpartition(")")[2].split()
            if int(session) == batch.pid and state != "Z":
                found.add(int(path.name))
    return found


def until(condition):
    deadline = time.monotonic() + 120
    while not (met := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.005)
    return met


def results(out):
    return {path: path.stat().st_mtime_ns for path in out.glob("d/*/result.json")}


@pytest.mark.parametrize("how", ["kill", "kill all", "control-c"])
def test_an_interrupted_batch_resumes_to_the_same_files(tmp_path, how):
    decks(tmp_path, 16)
    (tmp_path / "gate.f").write_text(ENDLESS)
    jobs, out = job_file(tmp_path, GATE, DECKS), tmp_path / "out"
    with started(jobs, out, 2) as batch:
        until(lambda: len(results(out)) >= 3)
        assert len(alive(batch)) == 3
        (os.kill if how == "kill" else os.killpg)(batch.pid, signal.SIGINT if how == "control-c" else signal.SIGKILL)
        _, errors = batch.communicate()
        until(lambda: not alive(batch))  # no worker outlives it, not even the one in the endless loop
    assert batch.returncode == (130 if how == "control-c" else -signal.SIGKILL)
    assert ("the same command goes on" in errors, "Traceback" in errors) == (how == "control-c", False)
    finished = results(out)
    assert all(json.loads(path.read_text())["ok"] for path in finished)
    assert not (out / "summary.json").exists()

    (tmp_path / "gate.f").write_text(BRIEF)
    summary = run_batch(jobs, out, jobs=2)
    assert (summary.ok, summary.kept) == (True, len(finished))
    assert finished.items() <= results(out).items()
    run_batch(jobs, tmp_path / "unbroken", jobs=1)
    assert tree(out) == tree(tmp_path / "unbroken")


def test_a_worker_that_dies_takes_only_its_own_job(tmp_path):
    decks(tmp_path, 2)
    (tmp_path / "gate.f").write_text(ENDLESS)
    with started(job_file(tmp_path, GATE, DECKS), tmp_path / "out", 1) as batch:
        (worker,) = until(lambda: alive(batch) - {batch.pid})
        os.kill(worker, signal.SIGKILL)
        summary = json.loads(batch.communicate()[0])
    assert (batch.returncode, [job["status"] for job in summary["jobs"]]) == (3, ["crashed", "ok", "ok"])
    assert "signal 9" in json.loads((tmp_path / "out" / "gate" / "result.json").read_text())["error"]


def test_two_batches_cannot_share_a_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(destination, "PATIENCE", 0)
    with destination.claimed(tmp_path / "out"), pytest.raises(InputError, match="another batch"):
        run_batch(job_file(tmp_path, "name = 'a'; exhibit = 'hiaov'"), tmp_path / "out")
