"""The batch's pool of worker processes, each tended by a thread."""

import threading
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue

from anovarium.batch.worker import Answer, WorkerRequest, record_crash
from anovarium.workers import Worker, WorkerDied


def answers(requests: Sequence[WorkerRequest], size: int, lock: int) -> Generator[Answer, None, None]:
    """Yield the answers as they come. Closing the generator ends the workers."""
    waiting = deque(requests)
    done: SimpleQueue[Answer | Exception] = SimpleQueue()
    workers = [Worker("anovarium.batch.worker", lock) for _ in range(min(size, len(requests)))]
    threads = [threading.Thread(target=_feed_worker, args=(worker, waiting, done), daemon=True) for worker in workers]
    try:
        for thread in threads:
            thread.start()
        for _ in requests:
            if isinstance(answer := _next_answer(done), Exception):
                raise answer
            yield answer
    finally:
        for worker in workers:
            worker.kill()
        for worker, thread in zip(workers, threads, strict=True):
            if thread.is_alive():
                thread.join()
            worker.close()


def _next_answer(done: SimpleQueue[Answer | Exception]) -> Answer | Exception:
    """Wait in short spells, since on Windows Ctrl-C does not end a wait for a lock."""
    while True:
        with suppress(Empty):
            return done.get(timeout=0.2)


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
