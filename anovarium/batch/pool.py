"""A pool of worker processes, each tended by a thread.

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
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import suppress
from queue import SimpleQueue

from anovarium.batch.worker import Answer, WorkerRequest, record_crash

# Ctrl-C reaches every process on the terminal, and it is for the batch to answer.
_START = """\
import signal; signal.signal(signal.SIGINT, signal.SIG_IGN)
import json, sys; sys.path[:] = json.loads(sys.argv[1])
from anovarium.shadowing import claim_packages; claim_packages(whole_process=True)
from anovarium.batch.worker import serve; serve()
"""
# The pool fills the cores. Sums that were split between threads would also depend on how many there were.
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class WorkerDied(Exception):
    pass


class Worker:
    """One worker of the pool. Its process is started when it is first needed, and again after a crash."""

    def __init__(self, lock: int) -> None:
        self._lock = lock
        self._process: subprocess.Popen[bytes] | None = None
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115 (closed by `close`)
        self._guard = threading.Lock()
        self.killed = False

    def ask(self, request: WorkerRequest) -> Answer:
        process = self._running()
        assert process.stdin and process.stdout
        try:
            pickle.dump(request, process.stdin)
            process.stdin.flush()
            answer: Answer = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise WorkerDied(self._cause(process)) from None
        return answer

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
                    [sys.executable, "-P", "-c", _START, json.dumps(list(map(str, sys.path)))],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=self._errors,
                    env=os.environ | _ONE_THREAD,
                    pass_fds=(self._lock,) if os.name == "posix" else (),  # so it is held until the last writer is gone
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


def answers(requests: Sequence[WorkerRequest], size: int, lock: int) -> Generator[Answer, None, None]:
    """Yield the answers as they come. Closing the generator ends the workers."""
    waiting = deque(requests)
    done: SimpleQueue[Answer | Exception] = SimpleQueue()
    workers = [Worker(lock) for _ in range(min(size, len(requests)))]
    threads = [threading.Thread(target=_feed_worker, args=(worker, waiting, done), daemon=True) for worker in workers]
    try:
        for thread in threads:
            thread.start()
        for _ in requests:
            if isinstance(answer := done.get(), Exception):
                raise answer
            yield answer
    finally:
        for worker in workers:
            worker.kill()
        for worker, thread in zip(workers, threads, strict=True):
            if thread.is_alive():
                thread.join()
            worker.close()


def _feed_worker(worker: Worker, waiting: deque[WorkerRequest], done: SimpleQueue[Answer | Exception]) -> None:
    while not worker.killed:
        try:
            request = waiting.popleft()
        except IndexError:
            return
        try:
            try:
                done.put(worker.ask(request))
            except WorkerDied as death:
                if not worker.killed:
                    done.put(record_crash(request, str(death)))
        except Exception as error:  # such as a process that cannot be started; the batch must not wait for ever
            done.put(error)
            return
