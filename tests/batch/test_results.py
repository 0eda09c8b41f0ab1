import csv
import json
import os
from xml.etree import ElementTree

import pytest

import anovarium
from anovarium.batch import run_batch, worker
from anovarium.batch.runner import Batch
from tests.batch.rig import DECK, ENDLESS, FIXTURE, decks, job_file, statuses, tree, with_fixture
from tests.support import command


def alone(folder, job):
    """The report of one job, done in this process."""
    (found,) = Batch(job_file(folder, f"name = 'a'; {job}"), folder / "out").jobs
    return worker.fulfil(worker.WorkerRequest(found, folder, folder / "out")).report


@pytest.fixture(scope="module")
def version_1(tmp_path_factory):
    out = tmp_path_factory.mktemp("out")
    return out, command("batch", FIXTURE / "jobs.toml", "--out", out, "--jobs", 3, "--json")


def test_a_version_1_job_file_runs(version_1):
    out, done = version_1
    summary = json.loads(done.stdout)
    assert (done.returncode, summary["counts"]["ok"], len(summary["jobs"])) == (0, 9, 9)
    assert summary == json.loads((out / "summary.json").read_text())
    assert "9/9" in done.stderr
    named = {"farms/north/north.dck", "calves/checks.csv", "calves/tape.txt", "look/early.state", "look/transcript.txt"}
    assert named <= tree(out).keys()


def test_a_jobs_folder_has_what_run_gives(version_1):
    out, _ = version_1
    result = anovarium.run("hiaov")
    document = json.loads((out / "sample" / "result.json").read_text())
    assert document == result.to_json() | {"job": {"name": "sample", "status": "ok", "message": ""}}
    assert (out / "sample" / "punch.txt").read_text().splitlines() == result.output["punch"]


def test_results_depend_neither_on_the_processes_nor_on_the_place(version_1, tmp_path):
    seen = []
    run_batch(with_fixture(tmp_path), tmp_path / "out", jobs=1, progress=lambda _, *counts: seen.append(counts))
    assert tree(tmp_path / "out") == tree(version_1[0])
    assert seen == [(count, 9) for count in range(1, 10)]


def test_a_bad_or_runaway_job_fails_alone_and_every_summary_says_so(tmp_path):
    (tmp_path / "bad.txt").write_text(DECK.replace("1000000000", "2000000000"))
    (tmp_path / "endless.f").write_text(ENDLESS)
    (tmp_path / "false.script").write_text("step\nassert instructions == 2\n")
    jobs = job_file(
        tmp_path,
        "name = 'deck'; exhibit = 'hiaov'; data = 'bad.txt'",
        "name = 'absent'; exhibit = 'hiaov'; data = 'absent.txt'",
        "name = 'key'; exhibit = 'hiaov'; consol = ''",
        "name = 'endless'; machine = 'fortran'; program = 'endless.f'",
        "name = '=1+<b>&'; exhibit = 'hiaov'; script = 'false.script'",
        "name = 'good'; exhibit = 'hiaov'",
    )
    done = command("batch", jobs, "--out", tmp_path / "out", "-j1", "--max-instructions", 50_000)
    assert done.returncode == 3
    assert "did you mean 'console'" in done.stderr.splitlines()[0]
    assert "deck: bad.txt, card 1 (line 2), column 21" in done.stdout
    assert done.stdout == (tmp_path / "out" / "summary.txt").read_text()
    rows = list(csv.DictReader((tmp_path / "out" / "summary.csv").read_text().splitlines()))
    assert [row["status"] for row in rows] == ["bad-input"] * 3 + ["limit", "failed", "ok"]
    assert rows[4]["name"] == "'=1+<b>&"
    suite = ElementTree.parse(tmp_path / "out" / "summary.xml").find("testsuite")
    assert [suite.get(count) for count in ("tests", "failures", "errors")] == ["6", "1", "4"]
    assert "false.script, line 2" in suite.find("testcase[@name='=1+<b>&']/failure").get("message")
    assert "cannot be read" in json.loads((tmp_path / "out" / "absent" / "result.json").read_text())["error"]


def test_only_what_has_changed_is_done_again(tmp_path):
    decks(tmp_path, 5)
    many = "name = 'd'; exhibit = 'hiaov'; data = '**/*.txt'"  # which would find the results too
    jobs, out = job_file(tmp_path, many, "name = 'x'; exhibit = 'hiaov'; punch = 'old.dck'"), tmp_path / "out"
    assert run_batch(jobs, out, jobs=1).kept == 0
    (tmp_path / "decks" / "0.txt").write_text(DECK)
    os.utime(tmp_path / "decks" / "1.txt", (0, 0))
    (out / "d" / "decks-2" / "punch.txt").write_text("cut short")
    (out / "d" / "decks-3" / ".anovarium-job").write_text("")
    (out / "d" / "decks-3" / ".result.json.123.partial").write_text("{")
    job_file(tmp_path, many, "name = 'x'; exhibit = 'hiaov'; console = '0019511298+'")
    summary = run_batch(jobs, out, jobs=1)
    assert (summary.kept, len(summary.jobs), summary.ok) == (2, 6, True)
    out.rename(tmp_path / ".resumed")
    run_batch(jobs, out, jobs=1)
    assert tree(tmp_path / ".resumed") == tree(out)


@pytest.mark.parametrize("changed", ["card.txt", "load.script", "expected.txt"])
def test_every_file_that_a_job_reads_is_an_input(tmp_path, changed):
    files = {"card.txt": DECK, "load.script": "load reader card.txt\n", "expected.txt": "Loaded card.txt.\n"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    path = job_file(tmp_path, "name = 'a'; machine = 'ibm650'; script = 'load.script'; expect = 'expected.txt'")
    request = worker.WorkerRequest(*Batch(path, tmp_path / "out").jobs, tmp_path, tmp_path / "out")
    assert [worker.fulfil(request).kept for _ in range(2)] == [False, True]
    (tmp_path / changed).write_text(files[changed] + "\n")
    again = worker.fulfil(request)
    assert (again.kept, again.report.status) == (False, "ok")


def test_other_peoples_files_are_neither_deleted_nor_overwritten(tmp_path):
    out, elsewhere = tmp_path / "out", tmp_path / "elsewhere"
    theirs = {"notes.txt": b"1", "a/notes.txt": b"2", "b/punch.txt": b"3", "c": b"4", "a/.draft.partial": b"5"}
    for name, data in theirs.items():
        (out / name).parent.mkdir(parents=True, exist_ok=True)
        (out / name).write_bytes(data)
    elsewhere.mkdir()
    (out / "d").symlink_to(elsewhere)
    (out / "e").mkdir()
    (out / "e" / "result.json").symlink_to(elsewhere / "result.json")
    for console in ("0019511299+", "0019511298+"):
        jobs = job_file(tmp_path, *(f"name = '{name}'; exhibit = 'hiaov'; console = '{console}'" for name in "abcde"))
        assert statuses(run_batch(jobs, out, jobs=1)) == {"a": "ok"} | dict.fromkeys("bcde", "bad-input")
    assert theirs.items() <= tree(out).items()
    assert tree(elsewhere) == {}


def test_someone_elses_summary_stops_the_batch(tmp_path):
    (tmp_path / "summary.csv").write_text("mine")
    with pytest.raises(anovarium.InputError, match="was not made by a batch"):
        run_batch(job_file(tmp_path, "name = 'a'; exhibit = 'hiaov'"), tmp_path)
    assert (tmp_path / "summary.csv").read_text() == "mine"


@pytest.mark.parametrize(
    ("expected", "message"),
    [
        ("0   12 SQUARED     144  \r\n\r\n", ""),
        ("\n   12 SQUARED     144\n", ""),  # the page, as `anovarium fortran` shows it
        ("0   12 SQUARED     145\n", "line 1: expected '0   12 SQUARED     145', got '0   12 SQUARED     144'"),
        ("0   12 SQUARED     144\n more\n", "line 2: expected ' more', got the end"),
        ("", "line 1: expected the end"),
    ],
)
def test_output_is_held_against_the_expected(tmp_path, expected, message):
    with_fixture(tmp_path)
    (tmp_path / "page.txt").write_bytes(expected.encode("utf-16"))
    report = alone(tmp_path, "machine = 'fortran'; program = 'square.f'; data = 'twelve.txt'; expect = 'page.txt'")
    assert report.status == ("failed" if message else "ok")
    assert message in report.message


@pytest.mark.parametrize(
    ("job", "status", "message"),
    [
        ("machine = 'ibm650'; program = 'squares.dck'; expect = 'decks/north.txt'", "failed", "at card 1"),
        ("machine = 'ibm650'; program = 'squares.dck'; expect.printer = 'twelve.txt'", "bad-input", "output is: punch"),
        ("machine = 'ibm650'; program = 'squares.dck'; expect_status = 3", "failed", "it ended well"),
        ("machine = 'ibm650'; program = 'squares.dck'; punch = 'result.json'", "bad-input", "already has a file"),
        ("machine = 'ibm650'; program = 'squares.dck'; script = 'look.script'", "failed", "line 5"),
        ("machine = 'ibm650'; script = 'out.script'", "bad-input", "must name a file in the job's folder"),
        ("exhibit = 'hiaov'; data = 'square.f'; expect_status = 2", "ok", "square.f, card"),
        ("exhibit = 'hiaov'; data = 'absent.txt'; expect_status = 2", "bad-input", "absent.txt: cannot be read"),
        ("exhibit = 'hiaov'; data = 'decks'", "bad-input", "it is a folder"),
        ("exhibit = 'hiaov'; data = 'large.txt'", "failed", "stale mean square"),
    ],
)
def test_each_job_is_judged(tmp_path, job, status, message):
    with_fixture(tmp_path)
    (tmp_path / "out.script").write_text("save ../escaped.state\n")
    lines = DECK.splitlines(keepends=True)
    (tmp_path / "large.txt").write_text("".join(lines[:4] + lines[5:]))  # which leaves one value alone in its class
    report = alone(tmp_path, job + "; console = '0019511299-'" * ("large" in job))
    assert report.status == status
    assert message in report.message


def test_a_page_can_be_asked_for(tmp_path):
    with_fixture(tmp_path)
    assert alone(tmp_path, "exhibit = 'hiaov'; data = 'decks/north.txt'; html = 'page.html'").ok
    assert "Pulley" in (tmp_path / "out" / "a" / "page.html").read_text("utf-8")


def test_a_fault_in_our_own_code_fails_one_job_which_is_tried_again(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(worker, "perform", lambda *_: 1 / 0)
        report = alone(tmp_path, "exhibit = 'hiaov'")
    assert (report.status, "ZeroDivisionError" in report.message) == ("crashed", True)
    assert alone(tmp_path, "exhibit = 'hiaov'").ok


def test_a_job_saves_lamms_program_as_run_does(tmp_path):
    jobs = job_file(tmp_path, "name = 'l'; exhibit = 'lamm'; save_program = 'lamm.tape'")
    assert run_batch(jobs, tmp_path / "out").ok
    assert command("run", "lamm", "--save-program", tmp_path / "run.tape").returncode == 0
    assert (tmp_path / "out" / "l" / "lamm.tape").read_bytes() == (tmp_path / "run.tape").read_bytes()
