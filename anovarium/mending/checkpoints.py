"""Checkpoints of a 650's run, so that a trial can begin just before its word is first used.

A saved state is as slow to restore as a sample is to run, so these are plain copies, put back in the same machine.
"""

from __future__ import annotations

from itertools import chain
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulators.ibm650.addresses import CORE_START
from simulators.ibm650.machine import Ibm650
from simulators.ibm650.operations import CONTROL_UNIT
from simulators.ibm650.state import PLAIN
from simulators.job import Job, PhaseStart
from simulators.probe import READ, WRITE, Probe

CHECKPOINTS = 64
SHORTEST_STRETCH = 200  # instructions between two checkpoints

_FIELDS = {part: tuple(fields) for part, fields in PLAIN.items()}
_FIELDS["cpu"] += ("stop", "distributor", "invalid_word", "panel")
_GETTERS = {part: attrgetter(*fields, fields[0]) for part, fields in _FIELDS.items()}


def integers(vector: object) -> NDArray[np.int64]:
    """View one of a core's vectors as an array."""
    array: NDArray[np.int64] = np.frombuffer(vector, np.int64)  # type: ignore[call-overload]
    return array


def can_be_copied(job: Job) -> bool:
    return isinstance(job.machine, Ibm650) and job.machine.switches()[CONTROL_UNIT] == "off"


def machine_of(job: Job) -> Ibm650:
    assert isinstance(job.machine, Ibm650)
    return job.machine


class Copy(NamedTuple):
    """All that a run can change in a 650 with no tapes or disks."""

    fields: tuple[tuple[Any, ...], ...]
    index: tuple[int, ...]
    switches: dict[str, str]
    punched: list[str]
    listed: list[str]
    phases: tuple[PhaseStart, ...]
    cards: list[str]
    drum: NDArray[np.int64]
    core: NDArray[np.int64]

    @classmethod
    def of(cls, job: Job) -> Copy:
        machine = machine_of(job)
        cpu, storage = machine.cpu, integers(machine.cpu.storage)
        return cls(
            tuple(getter(getattr(cpu, part, cpu)) for part, getter in _GETTERS.items()),
            tuple(cpu.index),
            machine.switches(),
            list(cpu.punch.cards),
            list(cpu.punch.listing),
            job.phases,
            list(cpu.reader.cards),
            storage[: cpu.clock.drum_end].copy(),
            storage[CORE_START:].copy(),
        )

    def word(self, address: int) -> int:
        return int(self.drum[address] if address < CORE_START else self.core[address - CORE_START])

    def put_back(self, job: Job) -> None:
        machine = machine_of(job)
        cpu, storage = machine.cpu, integers(machine.cpu.storage)
        for switch, _ in machine.switches().items() - self.switches.items():
            machine.set_switch(switch, self.switches[switch])
        for (part, names), values in zip(_FIELDS.items(), self.fields, strict=True):
            owner = getattr(cpu, part, cpu)
            for name, value in zip(names, values, strict=False):
                setattr(owner, name, value)
        for register, value in enumerate(self.index):
            cpu.index[register] = value
        cpu.punch.cards, cpu.punch.listing, cpu.reader.cards = list(self.punched), list(self.listed), list(self.cards)
        job.phases = self.phases
        words = cpu.storage  # its view is only for reading
        for first, kept in ((0, self.drum), (CORE_START, self.core)):
            changed = np.flatnonzero(storage[first : first + len(kept)] != kept)
            for at, word in zip(changed.tolist(), kept[changed].tolist(), strict=True):
                words[first + at] = word


class Recording:
    """A run from the end of its loading, cut into stretches, each of which begins at a checkpoint."""

    def __init__(self, job: Job, executed: NDArray[np.bool_], end: int) -> None:
        """`executed` marks the addresses that the job has executed so far."""
        self.job = job
        self.copies: list[Copy] = []
        machine = machine_of(job)
        # By address: the stretch in which it was first used in any way, and first executed.
        self.used = np.full(machine.address_limit, CHECKPOINTS, np.int8)
        self.executed = np.where(executed, -1, CHECKPOINTS).astype(np.int8)
        self.longest_lull = 0  # instructions without new code or a card
        probe = Probe(machine.address_limit, profile=True)
        for address in chain(*machine.storage):
            probe.marks[address] = READ | WRITE
        length = max(SHORTEST_STRETCH, (end - machine.instructions) // (CHECKPOINTS - 1) + 1)
        ending, lull = "limit", 0
        while ending == "limit" and len(self.copies) < CHECKPOINTS:
            cards = machine.cards_read + len(machine.cpu.punch.cards)
            ending = self._record_stretch(probe, machine.instructions + length)
            stretch = len(self.copies) - 1
            new = (integers(probe.executed) > 0) & (self.executed == CHECKPOINTS)
            self.executed[new] = stretch
            self.used[(integers(probe.executed) > 0) & (self.used == CHECKPOINTS)] = stretch
            lull = 0 if new.any() or cards < machine.cards_read + len(machine.cpu.punch.cards) else lull + 1
            self.longest_lull = max(self.longest_lull, (lull + 2) * length)
        self.punched = list(machine.cpu.punch.cards)

    def _record_stretch(self, probe: Probe, limit: int) -> str:
        """A probe reports one address of a block move, so the stretch is run again until nothing new is reported."""
        stretch, touched = len(self.copies), set[int]()
        self.copies.append(Copy.of(self.job))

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
