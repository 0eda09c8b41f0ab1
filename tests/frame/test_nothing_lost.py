"""No command writes over an input or a read-only file, and no stream is cut in silence."""

import importlib.util
import os
import subprocess
import sys
import tracemalloc
from pathlib import Path

import pytest

from anovarium import InputError, run_batch
from anovarium.files import write_file
from simulators.media import source
from simulators.media.inputs import own_inputs
from simulators.media.source import Source
from tests.support import command, environment

TABLE = "sire,gain\nA,2.2\nA,2.6\nB,2.9\nB,3.1\n"
PROGRAM = "      STOP\n      END\n"
ROLES = ("--response", "gain", "--levels", "sire")
JOB = 'schema = 1\n[[job]]\nname = "j"\nmachine = "fortran"\nprogram = "{}"\n'


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "t.csv").write_text(TABLE)
    (tmp_path / "p.f").write_text(PROGRAM)
    return tmp_path


@pytest.mark.parametrize(
    ("job", "victim"),
    [
        (("p.f",), "p.f"),
        (("p.f", "--data", "t.csv"), "t.csv"),
        (("hiaov", "t.csv", *ROLES), "t.csv"),
        (("p.f",), "s.txt"),
    ],
)
def test_the_debugger_does_not_save_over_an_input(folder, job, victim):
    (folder / "s.txt").write_text(f"save ./{victim}\n")
    before = (folder / victim).read_bytes()
    done = command("debug", *job, "--script", "s.txt", cwd=folder)
    assert done.returncode == 2 and f"would overwrite the input, {victim}" in done.stderr
    assert (folder / victim).read_bytes() == before


def test_a_state_may_replace_the_state_that_it_came_from(folder):
    done = command("debug", "p.f", "--script", "-", cwd=folder, stdin="save s\nrestore s\nstep\nsave s\nrestore s\n")
    assert done.returncode == 0 and "instruction 1 in s" in done.stdout


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_an_input_is_known_through_a_link_and_only_to_its_own_command(folder, link):
    link(folder / "t.csv", folder / "other")
    with own_inputs():
        Source.read(folder / "t.csv")
        with pytest.raises(InputError, match="would overwrite the input"):
            write_file(folder / "other", "new")
    write_file(folder / "other", "new")
    assert (folder / "other").read_text() == "new"


@pytest.mark.parametrize(("unit", "status"), [(1, 0), (2, 2)])
def test_a_tape_is_saved_over_its_own_file_alone(folder, unit, status):
    done = command("fortran", "p.f", "--tape1", "t.csv", "--save-tape", unit, "t.csv", cwd=folder)
    assert (done.returncode, (folder / "t.csv").read_text()) == (status, TABLE)


def test_a_file_on_standard_input_is_an_input(folder):
    arguments = [sys.executable, "-P", "-m", "anovarium", "analyze", "nested", "-", *ROLES, "--csv", "t.csv"]
    with (folder / "t.csv").open() as table:
        done = subprocess.run(arguments, stdin=table, cwd=folder, env=environment(), capture_output=True)
    assert (done.returncode, (folder / "t.csv").read_text()) == (2, TABLE)


def test_a_read_only_file_is_not_replaced(folder):
    (folder / "t.csv").chmod(0o444)
    done = command("run", "hiaov", "--csv", "t.csv", cwd=folder)
    assert (done.returncode, (folder / "t.csv").read_text()) == (2, TABLE)
    assert "t.csv: cannot be written: the file is read-only" in done.stderr


def test_a_batch_clears_away_neither_a_job_s_input_nor_a_read_only_result(folder):
    (folder / "jobs.toml").write_text(JOB.format("p.f"))
    assert run_batch(folder / "jobs.toml", folder / "r", jobs=1).ok
    result = folder / "r/j/result.json"
    before = result.read_bytes()
    (folder / "jobs.toml").write_text(JOB.format("p.f") + 'data = "r/j/result.json"\n')
    assert "would overwrite the input" in run_batch(folder / "jobs.toml", folder / "r", jobs=1).jobs[0].message
    result.chmod(0o444)
    (folder / "jobs.toml").write_text(JOB.format("p.f") + 'data = "t.csv"\n')
    assert "read-only" in run_batch(folder / "jobs.toml", folder / "r", jobs=1).jobs[0].message
    assert result.read_bytes() == before


def test_a_pattern_passes_over_the_lock_of_an_open_workbook(folder):
    (folder / "~$p.f").write_bytes(b"\x05owner")
    (folder / "jobs.toml").write_text(JOB.format("*.f"))
    assert [job.name for job in run_batch(folder / "jobs.toml", folder / "r", jobs=1).jobs] == ["j/p"]


def test_a_worker_does_not_wait_on_descriptor_0():
    script = (
        "import os, anovarium.batch.worker as worker\n"
        "worker.fulfil = lambda _: os._exit(7 if os.path.samestat(os.fstat(0), os.stat(os.devnull)) else 1)\n"
        "worker.serve()"
    )
    with subprocess.Popen([sys.executable, "-P", "-c", script], stdin=subprocess.PIPE, env=environment()) as worker:
        worker.stdin.write(b"N.")  # None, pickled
        worker.stdin.flush()
        assert worker.wait(60) == 7


def test_unbuffered_output_that_is_cut_short_is_a_failure(tmp_path):
    resource = pytest.importorskip("resource")
    with (tmp_path / "out").open("wb") as out:
        done = subprocess.run(
            [sys.executable, "-B", "-P", "-m", "anovarium", "run", "--help"],
            stdout=out,
            stderr=subprocess.PIPE,
            env=environment(PYTHONUNBUFFERED="1"),
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)),
        )
    assert done.returncode == 2 and b"error: standard output" in done.stderr


def test_a_small_file_takes_little_memory(folder):
    tracemalloc.start()
    Source.read(folder / "t.csv")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2**18


@pytest.mark.parametrize("expected", [0, 10, 200_000])
def test_the_limit_of_bytes_is_exact_whether_or_not_the_size_is_known(tmp_path, monkeypatch, expected):
    (tmp_path / "f").write_bytes(bytes(200_000))
    monkeypatch.setattr(source, "MAX_BYTES", 200_000)
    with (tmp_path / "f").open("rb") as file:
        assert len(source.read_limited(file, "f", expected)) == 200_000
    monkeypatch.setattr(source, "MAX_BYTES", 199_999)
    with (tmp_path / "f").open("rb") as file, pytest.raises(InputError, match="f: larger than the limit"):
        source.read_limited(file, "f", expected)


@pytest.mark.parametrize(
    "job", [("s360", "big"), ("fortran", "p.f", "--data", "big"), ("debug", "p.f", "--script", "big")]
)
def test_every_reader_has_a_limit_of_lines(folder, job):
    (folder / "big").write_bytes(b"\n" * 5_000_001)
    done = command(*job, cwd=folder)
    assert done.returncode == 2 and "big: longer than the limit of" in done.stderr


def test_bootstrap_makes_again_an_environment_that_has_no_pip(tmp_path, monkeypatch):
    spec = importlib.util.spec_from_file_location("bootstrap", Path(__file__).parents[2] / "bootstrap.py")
    bootstrap = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(bootstrap)
    bootstrap.venv.create(tmp_path, with_pip=False, symlinks=os.name != "nt")
    made = []
    monkeypatch.setattr(bootstrap, "PYTHON", tmp_path / bootstrap.PYTHON.relative_to(bootstrap.VENV))
    monkeypatch.setattr(bootstrap, "STAMP", tmp_path / "stamp")
    monkeypatch.setattr(bootstrap.venv, "create", lambda _, **options: made.append(options["clear"]))
    monkeypatch.setattr(bootstrap.subprocess, "call", lambda *_, **__: 0)
    bootstrap.install()
    assert made == [True]
