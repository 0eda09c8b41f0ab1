"""Checkpoints of a run, so that a trial can begin just before its word is first used."""

from __future__ import annotations

from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulators.catalog import starter
from simulators.copies import Copy
from simulators.job import Job, PhaseStart
from simulators.probe import READ, WRITE, Probe

CHECKPOINTS = 64
SHORTEST_STRETCH = 200  # instructions between two checkpoints


def integers(vector: object) -> NDArray[np.int64]:
    """View one of a core's vectors as an array."""
    array: NDArray[np.int64] = np.frombuffer(vector, np.int64)  # type: ignore[call-overload]
    return array


def copy_of(job: Job) -> Copy | None:
    """Copy a job's machine, if it is of a kind that can be copied."""
    copy = starter(job.machine.name).copy
    return copy(job.machine) if copy else None


def lines_read(job: Job) -> int:
    return sum(taken for taken, _ in job.machine.lines_in().values())


class Checkpoint(NamedTuple):
    machine: Copy
    phases: tuple[PhaseStart, ...]
    lines_out: dict[str, int]

    def put_back(self, job: Job) -> None:
        self.machine.put_back(job.machine)
        job.phases = self.phases


class Recording:
    """A run from the end of its loading, cut into stretches, each of which begins at a checkpoint."""

    def __init__(self, job: Job, executed: NDArray[np.bool_], end: int) -> None:
        """`executed` marks the addresses that the job has executed so far."""
        self.job = job
        self.copies: list[Checkpoint] = []
        machine = job.machine
        # By address: the stretch in which it was first used in any way, and first executed.
        self.used = np.full(machine.address_limit, CHECKPOINTS, np.int8)
        self.executed = np.where(executed, -1, CHECKPOINTS).astype(np.int8)
        self.longest_lull = 0  # instructions without new code or a card
        probe = Probe(machine.address_limit, profile=True)
        for address in chain(*machine.storage):
            probe.marks[address] = READ | WRITE
        length = max(SHORTEST_STRETCH, (end - machine.instructions) // (CHECKPOINTS - 1) + 1)
        ending, lull = "limit", 0
        while ending == "limit" and len(self.copies) < CHECKPOINTS and (copy := copy_of(job)):
            self.copies.append(Checkpoint(copy, job.phases, dict(machine.lines_out())))
            cards = self._cards()
            ending = self._record_stretch(probe, machine.instructions + length)
            stretch = len(self.copies) - 1
            new = (integers(probe.executed) > 0) & (self.executed == CHECKPOINTS)
            self.executed[new] = stretch
            self.used[(integers(probe.executed) > 0) & (self.used == CHECKPOINTS)] = stretch
            lull = 0 if new.any() or cards < self._cards() else lull + 1
            self.longest_lull = max(self.longest_lull, (lull + 2) * length)
        self.output, self.pages = machine.output(), machine.pages()

    def _cards(self) -> int:
        return lines_read(self.job) + sum(self.job.machine.lines_out().values())

    def _record_stretch(self, probe: Probe, limit: int) -> str:
        """A probe reports one address of a block move, so the stretch is run again until nothing new is reported."""
        stretch, touched = len(self.copies) - 1, set[int]()

        def look() -> None:
            if probe.touched >= 0:
                probe.marks[probe.touched] = 0
                touched.add(probe.touched)

        while True:
            count = len(touched)
            ending = self.job.run(limit, probe, look).ending
            if len(touched) == count:
                break
            self.copies[stretch].put_back(self.job)
        addresses = list(touched)
        self.used[addresses] = np.minimum(self.used[addresses], stretch)
        return ending

    def first_use(self, addresses: tuple[int, ...]) -> int:
        """Give the first stretch that uses any of some addresses; `CHECKPOINTS` if none does."""
        return min((int(self.used[address]) for address in addresses), default=CHECKPOINTS)
