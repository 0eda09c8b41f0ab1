"""What Windows does differently, as far as it can be shown on any system."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from anovarium import InputError
from anovarium.archive import archive_program
from anovarium.cli import root, shell
from anovarium.files import write_file
from simulators.media import inputs
from simulators.media.source import Source


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")


@pytest.mark.parametrize(
    ("word", "words"),
    [
        ("*.f", ["a.f", "b.f"]),
        ("?.f", ["a.f", "b.f"]),
        ("./*[1].csv", [os.path.join(".", "trial[1].csv")]),
        ("*.deck", ["*.deck"]),
        ("trial[1].csv", ["trial[1].csv"]),
        ("*", ["*"]),
        ("?", ["?"]),
        ("y ~ a*b", ["y ~ a*b"]),
        ("$PATH in %PATH%", ["$PATH in %PATH%"]),
        ("~/a.f", [os.path.expanduser("~/a.f")]),
    ],
)
def test_only_a_pattern_of_files_is_expanded(word, words, windows, tmp_path, monkeypatch):
    for name in ("b.f", "a.f", "y", "trial1.csv", "trial[1].csv"):
        (tmp_path / name).touch()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["anovarium", word])
    assert shell.arguments() == words
    monkeypatch.setattr(sys, "platform", "linux")
    assert shell.arguments() == [word]


def test_a_suggested_command_suits_the_command_prompt(windows):
    assert [shell.quoted(word) for word in (r"C:\shows\Łoś", "my show")] == [r"C:\shows\Łoś", '"my show"']


def test_an_invalid_argument_on_the_output_is_a_closed_pipe(windows):
    assert root._is_closed_pipe(OSError(errno.EINVAL, "Invalid argument"))
    assert not root._is_closed_pipe(OSError(errno.EINVAL, "Invalid argument", "what?.txt"))
    assert not root._is_closed_pipe(OSError(errno.ENOSPC, "No space left on device"))


def test_files_are_told_apart_on_a_drive_that_numbers_them_all_0(tmp_path, monkeypatch):
    with inputs.own_inputs(), monkeypatch.context() as patch:
        inputs.note_input(str(tmp_path / "data.csv"), "data.csv")
        patch.setattr(os, "stat", lambda path: os.stat_result((0o100644, *[0] * 9)))
        found = [inputs.input_name(tmp_path / name) for name in ("data.csv", "report.csv")]
    assert found == ["data.csv", None]


def test_a_file_that_another_program_holds_is_kept_and_the_cause_named(windows, tmp_path, monkeypatch):
    def denied(scratch, target):
        raise PermissionError(errno.EACCES, "Access is denied")

    write_file(tmp_path / "table.csv", "old")
    monkeypatch.setattr(Path, "replace", denied)
    with pytest.raises(InputError, match="Access is denied; close it in any program"):
        write_file(tmp_path / "table.csv", "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.fixture
def bag(tmp_path):
    program = Source.of_text("aux.f", "      WRITE (6,1)\n    1 FORMAT (3H HI)\n      STOP\n      END\n")
    return archive_program("fortran", program, out=tmp_path / "bag", with_software=True)


def test_no_file_of_a_bag_has_the_name_of_a_device(bag):
    assert {Path(name).name for name in bag.files if name.endswith("aux.f")} == {"_aux.f"}


def test_replay_names_a_file_that_the_code_page_cannot_spell(bag):
    with (bag.path / "manifest-sha512.txt").open("a", encoding="utf-8") as manifest:
        manifest.write(f"{'0' * 128}  data/Δ.txt\n")
    script = [sys.executable, "-S", bag.path / "data" / "replay.py"]
    done = subprocess.run(script, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert (done.returncode, done.stdout.splitlines()[0]) == (1, rb"missing: data/\u0394.txt")
