"""Closed pipes, closed streams, full disks and Ctrl-C."""

import os
import signal
import subprocess
import sys

import pytest

from tests.support import environment

pytestmark = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs Linux's /dev/full")

ANOVARIUM = [sys.executable, "-m", "anovarium"]


@pytest.mark.parametrize("arguments", [["run", "hiaov"], ["run", "hiaov", "--json"], ["--help"]])
def test_a_closed_pipe_ends_quietly_and_is_no_mismatch(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*ANOVARIUM, *arguments], stdout=writing, stderr=subprocess.PIPE, env=environment())
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.parametrize(
    ("line", "status", "said"),
    [
        ("list >/dev/full", 2, "standard output: No space left"),
        ("run hiaov --punch /dev/full", 2, "/dev/full: cannot be written"),
        ("run absent --json >/dev/full", 2, "unknown exhibit"),
        ("run absent 2>/dev/full", 2, ""),
        ("list >&-", 0, ""),
        ("run hiaov - <&-", 2, "standard input"),
    ],
)
def test_a_full_or_closed_stream_ends_cleanly(line, status, said):
    shell = ["sh", "-c", f'exec "$@" {line}', "sh", *ANOVARIUM]
    done = subprocess.run(shell, capture_output=True, text=True, env=environment())
    assert (done.returncode, said in done.stderr, "Traceback" in done.stderr) == (status, True, False)


def test_ctrl_c_ends_a_runaway_program(tmp_path):
    os.mkfifo(tmp_path / "loop.f")
    running = subprocess.Popen(
        [*ANOVARIUM, "fortran", tmp_path / "loop.f", "--max-instructions", str(10**13)],
        stderr=subprocess.PIPE,
        env=environment(),
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background shell has it ignored
    )
    try:
        (tmp_path / "loop.f").write_text("   10 GO TO 10\n      END\n")  # returns once the command has started
        with pytest.raises(subprocess.TimeoutExpired):
            running.wait(1)
        running.send_signal(signal.SIGINT)
        assert (running.communicate(timeout=60)[1].strip(), running.returncode) == (b"anovarium: interrupted", 130)
    finally:
        running.kill()
