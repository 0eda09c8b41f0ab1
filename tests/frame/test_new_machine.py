"""A machine that is added as the manual says works in every layer, with no other file changed."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from anovarium.shadowing import HOME, PACKAGES

APP = """
import asyncio
from anovarium.api.debug import open_session
from anovarium.app.application import DebuggerApp

async def look():
    async with DebuggerApp(open_session("three.sum")).run_test(size=(140, 40)) as pilot:
        await pilot.press("space")
        async with asyncio.timeout(30):
            while not pilot.app.screen.frame.ending:
                await pilot.pause(0.02)
        await pilot.pause()
        return pilot.app.export_screenshot()

print(asyncio.run(look()).replace("&#160;", " "))
"""


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    for package in ("anovarium", *PACKAGES):
        shutil.copytree(HOME / package, folder / package)
    shutil.copytree(Path(__file__).parent / "adder", folder / "simulators" / "adder")
    (folder / "three.sum").write_text("5\n7\n30\n")
    return folder


def python(folder, *arguments):
    env = os.environ | {"PYTHONPATH": str(folder)}  # ahead of any installed package
    done = subprocess.run(
        [sys.executable, *arguments], cwd=folder, capture_output=True, encoding="utf-8", env=env, timeout=120
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_run_program_runs_it_with_its_own_option(copy):
    program = "import anovarium; r = anovarium.run_program('adder', 'three.sum', carried=100); print(r.output)"
    assert python(copy, "-c", program).strip() == "{'printer': [' 105', ' 112', ' 142']}"


def test_a_debugger_script_steps_it_back_and_restores_it(copy):
    script = ["step 2", "save two.state", "back", "assert total == 5", "restore two.state", "assert total == 12", "run"]
    (copy / "look.script").write_text("\n".join([*script, "assert total == 42"]))
    assert "Halted at a zero word." in python(copy, "-m", "anovarium", "debug", "three.sum", "--script", "look.script")


def test_a_batch_job_runs_it_and_compares_its_output(copy):
    (copy / "wanted.txt").write_text(" 6\n 13\n 43\n")
    job = 'name = "sum"\nmachine = "adder"\nprogram = "three.sum"\ncarried = 1\nexpect = "wanted.txt"\n'
    (copy / "jobs.toml").write_text(f"schema = 1\n[[job]]\n{job}")
    python(copy, "-m", "anovarium", "batch", "jobs.toml", "--out", "results")
    assert (copy / "results" / "sum" / "printer.txt").read_text().split() == ["6", "13", "43"]


def test_the_app_gives_it_a_plain_console(copy):
    screen = python(copy, "-X", "utf8", "-c", APP)
    assert "CLEAR" in screen
    assert "Printer · 3 lines" in screen
