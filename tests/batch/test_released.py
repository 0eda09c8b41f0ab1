"""A batch folder that release 1.0.0 wrote, and folders resumed by a later release."""

import json
import shutil

import pytest

from anovarium.archive import diff
from anovarium.batch import folder, run_batch, worker
from anovarium.batch.runner import Batch
from tests.batch.rig import BRIEF, FIXTURE, job_file, tree
from tests.released.later import LaterRelease


@pytest.fixture
def version_1(tmp_path):
    return shutil.copytree(FIXTURE.with_name("batch-v1"), tmp_path / "batch")


def result(out, job):
    return json.loads((out / job / "result.json").read_text())


def test_a_version_1_folder_is_resumed_to_the_results_of_today(version_1):
    (version_1 / "out" / "north" / "punch.txt").unlink()
    (version_1 / "out" / "north" / "notes.txt").write_text("mine")
    resumed, fresh = (run_batch(version_1 / "jobs.toml", version_1 / out, jobs=1) for out in ("out", "fresh"))
    assert (resumed.ok, resumed.jobs) == (True, fresh.jobs)
    assert tree(version_1 / "out").keys() == {*tree(version_1 / "fresh"), "north/notes.txt"}
    for job in resumed.jobs:
        assert list(diff.result(*(result(version_1 / out, job.folder) for out in ("out", "fresh")))) == []


def test_a_job_finished_before_a_correction_that_bears_on_it_is_run_again_and_that_is_said(version_1, tmp_path):
    later, out = LaterRelease(tmp_path / "later", "650 time"), version_1 / "out"
    number = later.add_correction("ibm650", "time", "Cards take longer.")
    before = result(out, "squares")["machine"]["cycles"]
    done = later.command("batch", version_1 / "jobs.toml", "--out", out, "-j1")
    assert (done.returncode, result(out, "squares")["machine"]["cycles"] != before) == (0, True)
    assert f"3 run again after correction {number}: Cards take longer." in done.stderr

    number = later.add_correction("lamm", "time", "The sheet takes longer.")
    done = later.command("batch", version_1 / "jobs.toml", "--out", out, "-j1")
    assert f"2 run again after correction {number}" in done.stderr  # Lamm's job, and the script
    assert "2 run, 9 kept" in done.stderr


@pytest.fixture
def resumed(tmp_path):
    """Finish a job, and give a function that resumes it with some keys of its record changed."""
    (tmp_path / "brief.f").write_text(BRIEF)
    (job,) = Batch(job_file(tmp_path, "name = 'a'; machine = 'fortran'; program = 'brief.f'"), tmp_path / "out").jobs
    request, path = worker.WorkerRequest(job, tmp_path, tmp_path / "out"), tmp_path / "out" / "a" / folder.RECORD
    worker.fulfil(request)

    def resume(**keys):
        path.write_text(json.dumps(json.loads(path.read_text()) | keys))
        return worker.fulfil(request)

    return resume


def test_an_older_record_is_taken_and_a_newer_one_is_refused(resumed, monkeypatch):
    monkeypatch.setattr(folder, "SCHEMA", folder.SCHEMA + 1)
    assert resumed(schema=1).kept
    assert "newer release" in resumed(schema=folder.SCHEMA + 1).report.message


def test_a_record_with_an_unknown_correction_or_without_a_count_is_run_again(resumed):
    report = resumed().report._asdict()
    del report["mismatch"]
    answers = [resumed(corrections=9999), resumed(corrections=None), resumed(report=report), resumed()]
    assert [(answer.report.ok, answer.kept) for answer in answers] == [(True, False)] * 3 + [(True, True)]
