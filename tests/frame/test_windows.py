"""What Windows does differently, as far as it can be shown on any system."""

import errno
import os
import sys

import pytest

from anovarium.cli import root, shell
from simulators.media import inputs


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
