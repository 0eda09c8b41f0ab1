"""Share trials among the cores, and take the answers in the order of asking, so that a search can be repeated."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from queue import SimpleQueue
from time import monotonic
from typing import Generic, TypeVar

from anovarium.mending import trials
from anovarium.mending.scans import Edits
from anovarium.mending.trials import Behaviour, Case, Request, Rig
from anovarium.workers import Worker, WorkerDied
from simulators.errors import InputError

T = TypeVar("T")

# A request should keep a worker busy for about a tenth of a second.
INSTRUCTIONS_A_REQUEST = 2_000_000
MOST_RUNS = 24
MOST_COMPILATIONS = 6


class Pool(Generic[T]):
    """Workers, and the requests that they have in hand, each with a tag. One worker is this process itself."""

    def __init__(self, case: Case, size: int, rig: Rig) -> None:
        self._case, self._rig, self._deadline = case, rig, rig.deadline
        self._workers = [Worker(trials.__name__) for _ in range(size)] if size > 1 else []
        self._idle: SimpleQueue[Worker] = SimpleQueue()
        for worker in self._workers:
            self._idle.put(worker)
        self._threads = ThreadPoolExecutor(size)
        self._asked: deque[tuple[T, Request, Future[list[Behaviour]] | None]] = deque()

    def __enter__(self) -> Pool[T]:
        return self

    def __exit__(self, *exception: object) -> None:
        for worker in self._workers:
            worker.kill()
        self._threads.shutdown(cancel_futures=True)
        for worker in self._workers:
            worker.close()

    @property
    def busy(self) -> bool:
        return bool(self._asked)

    @property
    def has_room(self) -> bool:
        return len(self._asked) <= 2 * len(self._workers)

    def request_size(self, usual: Behaviour) -> int:
        compiled = any(scan.language != "medium" for scan in self._case.scans)
        return max(1, min(MOST_COMPILATIONS if compiled else MOST_RUNS, INSTRUCTIONS_A_REQUEST // (usual.needs + 1)))

    def ask(self, tag: T, edits: Sequence[Edits], usual: Behaviour, base: Edits | None = None) -> None:
        request = Request(self._case, edits, usual, base)
        self._asked.append((tag, request, self._threads.submit(self._answer, request) if self._workers else None))

    def answers(self) -> Iterator[tuple[T, Edits, Behaviour]]:
        """Yield the answers to the oldest request. `TimeoutError` is raised once the deadline has passed."""
        tag, request, future = self._asked.popleft()
        behaviours = future.result(min(3600.0, max(0.0, self._deadline - monotonic()))) if future else None
        behaviours = behaviours or trials.fulfil(request, self._rig)
        if monotonic() > self._deadline:
            raise TimeoutError
        for edits, behaviour in zip(request.trials, behaviours, strict=True):
            yield tag, edits, behaviour

    def _answer(self, request: Request) -> list[Behaviour]:
        worker = self._idle.get()
        try:
            behaviours: list[Behaviour] = worker.ask(request)
        except WorkerDied as death:
            raise InputError(f"a worker of the search failed: {death}") from None
        finally:
            self._idle.put(worker)
        return behaviours
