"""The debugger's screen, in a real pseudo-terminal of 140 by 45: how soon keys answer, and how true its pace is."""

from __future__ import annotations

import fcntl
import os
import pty
import re
import select
import statistics
import struct
import subprocess
import tempfile
import termios
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import anovarium
from anovarium.api.debug import open_session
from benchmarks.measure import ANOVARIUM, Row

SIZE = (140, 45)
PACED_SECONDS = 30
ROUNDS = 15
PATIENCE = 60
LIMIT = 10**14

ENDLESS_FORTRAN = """\
      X = 1.0
   10 X = SQRT(X + 1.0)
      GO TO 10
      END
"""
# A blank 650 loops by itself, on a word of zeros at 0000. The LGP-30 is given an add and a transfer.
ENDLESS_LGP30 = ("deposit 0000 a0100", "deposit 0001 u0000")


class Terminal:
    def __init__(self, master: int) -> None:
        self._master = master

    def send(self, keys: str) -> None:
        os.write(self._master, keys.encode())

    def read(self, seconds: float) -> bytes:
        return os.read(self._master, 1 << 16) if select.select([self._master], [], [], seconds)[0] else b""

    def wait_for(self, text: str) -> None:
        seen, deadline = b"", time.monotonic() + PATIENCE
        while text.encode() not in seen:
            if time.monotonic() > deadline:
                raise RuntimeError(f"the screen never showed {text!r}")
            seen = seen[-200:] + self.read(1)

    def watch(self, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        while (left := deadline - time.monotonic()) > 0:
            self.read(left)

    def answer(self, key: str, text: str) -> float:
        """Milliseconds from sending a key to getting the text that it brings."""
        began = time.perf_counter()
        self.send(key)
        self.wait_for(text)
        return 1000 * (time.perf_counter() - began)


@contextmanager
def debugger(*arguments: str) -> Iterator[Terminal]:
    master, slave = pty.openpty()
    fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", SIZE[1], SIZE[0], 0, 0))
    settings = {"TERM": "xterm-256color", "COLUMNS": str(SIZE[0]), "LINES": str(SIZE[1]), "PYTHONUTF8": "1"}
    command = [*ANOVARIUM, "debug", *arguments, "--max-instructions", str(LIMIT)]
    environment = os.environ | settings | {"PYTHONPATH": str(Path(anovarium.__file__).parent.parent)}
    child = subprocess.Popen(command, stdin=slave, stdout=slave, stderr=slave, env=environment)
    try:
        terminal = Terminal(master)
        terminal.wait_for("PAUSED")
        terminal.watch(1)
        yield terminal
    finally:
        child.kill()
        child.wait()
        os.close(master)
        os.close(slave)


def key_rows(name: str, arguments: tuple[str, ...], commands: tuple[str, ...] = ()) -> Iterator[Row]:
    """The keys go to the driver and back: one pauses, and two change the speed. One more types a character."""
    timings = []
    with debugger(*arguments) as terminal:
        for line in commands:
            terminal.send(f":{line}\r")
            terminal.watch(0.5)
            terminal.send("\x1b")
            terminal.watch(0.5)
        for turn in range(ROUNDS):
            terminal.answer(" ", "RUNNING")
            for key, text in (("-", "[authentic]"), ("+", "[full]"), (":~", "~"), ("\x1b", ""), (" ", "PAUSED")):
                terminal.watch(0.3 + turn / 150)  # so that keys fall at every stage of a frame
                taken = terminal.answer(key, text)
                timings += [taken] if key in ("-", ":~", " ") else []
    yield Row(f"{name} at full speed: a key's answer, median", statistics.median(timings), "ms", at_most=100)
    yield Row(f"{name} at full speed: the slowest of {len(timings)}", max(timings), "ms", at_most=100)


def pace_row(name: str, target: str) -> Row:
    """The count on the screen is turned into emulated time by a run of its own, and set against the host's clock."""
    count, elapsed = 0, 0.0
    with debugger(target) as terminal:
        terminal.answer("-", "[authentic]")
        began = time.monotonic()
        terminal.send(" ")
        while elapsed < PACED_SECONDS and time.monotonic() < began + PACED_SECONDS + PATIENCE:
            for found in re.findall(rb"instruction ([0-9,]+) ", terminal.read(1)):
                if (shown := int(found.replace(b",", b""))) > count:
                    count, elapsed = shown, time.monotonic() - began
    session = open_session(target, history=False, max_instructions=LIMIT)
    start = session.machine.seconds
    session.step(count - 1)  # the count goes up as an instruction begins, and it may then wait long for a card
    error = abs((session.machine.seconds - start) / elapsed - 1)
    return Row(f"{name} at authentic pace: error over {PACED_SECONDS} s", 100 * error, "%", at_most=2)


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        endless = Path(folder, "endless.f")
        endless.write_text(ENDLESS_FORTRAN)
        yield from key_rows("IBM 650", ("--machine", "ibm650"))
        yield from key_rows("LGP-30", ("--machine", "lgp30"), ENDLESS_LGP30)
        yield from key_rows("FORTRAN", (str(endless),))
        yield pace_row("HI-AOV", "hiaov")
        yield pace_row("Lamm", "lamm")
        yield pace_row("FORTRAN", str(endless))
