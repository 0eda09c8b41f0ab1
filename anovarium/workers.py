"""Worker processes that answer requests, and that start in the same way on every system.

The standard library's pools will not do. When one worker dies, `ProcessPoolExecutor` fails every job and `Pool` hangs;
when the parent is killed, their workers live on; and where they spawn, they run the user's script again.
"""

import json
import os
import pickle
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, BinaryIO

# Ctrl-C reaches every process on the terminal, and it is for the parent to answer.
_START = """\
import signal; signal.signal(signal.SIGINT, signal.SIG_IGN)
import json, sys; sys.path[:] = json.loads(sys.argv[1])
from anovarium.shadowing import claim_packages; claim_packages(whole_process=True)
from importlib import import_module; import_module(sys.argv[2]).serve()
"""
# The pool fills the cores. Sums that were split between threads would also depend on how many there were.
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class WorkerDied(Exception):
    """A worker's process ended before it answered. The message gives the cause."""


class Worker:
    """A process that runs a module's `serve()`. It is started when it is first needed, and again after a crash."""

    def __init__(self, module: str, lock: int | None = None) -> None:
        self._module = module
        self._held = (lock,) if lock is not None and os.name == "posix" else ()
        self._process: subprocess.Popen[bytes] | None = None
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115 (closed by `close`)
        self._guard = threading.Lock()
        self.killed = False

    def ask(self, request: object) -> Any:
        process = self._running()
        assert process.stdin and process.stdout
        try:
            pickle.dump(request, process.stdin)
            process.stdin.flush()
            return pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise WorkerDied(self._cause(process)) from None

    def kill(self) -> None:
        """End the process now. Any thread may call this."""
        with self._guard:
            self.killed = True
            if self._process:
                self._process.kill()

    def close(self) -> None:
        self._reap()
        self._errors.close()

    def _running(self) -> subprocess.Popen[bytes]:
        with self._guard:
            if self.killed:
                raise WorkerDied
            if not self._process or self._process.poll() is not None:
                self._reap()
                self._errors.seek(0)
                self._errors.truncate()
                self._process = subprocess.Popen(
                    [sys.executable, "-P", "-c", _START, json.dumps(list(map(str, sys.path))), self._module],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=self._errors,
                    env=os.environ | _ONE_THREAD,
                    pass_fds=self._held,  # so that the lock is held until the last writer is gone
                )
            return self._process

    def _reap(self) -> None:
        if self._process:
            with suppress(OSError), self._process:  # which closes the pipes, and waits
                self._process.kill()

    def _cause(self, process: subprocess.Popen[bytes]) -> str:
        with suppress(subprocess.TimeoutExpired):
            process.wait(5)
        self._reap()
        if (status := process.wait()) < 0:
            return f"its process was killed by signal {-status}, perhaps for want of memory"
        self._errors.seek(0)
        last_words = self._errors.read().decode(errors="replace").strip().splitlines()[-1:]
        return ": ".join([f"its process ended with status {status}", *last_words])


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def answer_requests(fulfil: Callable[[Any], object]) -> None:
    """Be a worker: requests come on standard input, and the answers go back on standard output."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # so that nothing printed by a library can be taken for an answer
    # On Windows, loading numpy's libraries waits for any read of descriptor 0 to end (numpy's issue 24290).
    orders = os.fdopen(os.dup(0), "rb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    requests: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(orders, requests), daemon=True).start()
    while True:
        pickle.dump(fulfil(requests.get()), answers)
        answers.flush()


def _listen(pipe: BinaryIO, requests: SimpleQueue[Any]) -> None:
    """Queue the requests, and end the worker at once when the pipe closes, as it does even if its parent is killed."""
    try:
        while True:
            requests.put(pickle.load(pipe))
    finally:
        os._exit(0)
