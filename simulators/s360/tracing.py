"""The flow of data in a Model 44 with no devices, where only storage can be asked about."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from simulators.flow import kinds
from simulators.flow.graph import ALL, Origin
from simulators.flow.tracing import Figure, JobFile, Spot, Tracing
from simulators.job import Job
from simulators.s360.flow import Flow
from simulators.s360.machine import S360


class Tracing360(Tracing):
    recorder: Flow

    def __init__(self, job: Job, files: Sequence[JobFile], settings: Mapping[str, object], control: bool) -> None:
        assert isinstance(job.machine, S360)
        self.recorder = Flow(job.machine.cpu, control, job.machine.attend)

    def figure(self, device: str, line: int, column: int, last: int | None = None) -> Figure | None:
        return None

    def stored(self, addresses: range) -> Figure:
        flow, size = self.recorder, len(addresses)
        if size in (1, 2, 4, 8) and not addresses.start % size:
            nodes = [flow.item_at(addresses.start, size, kinds.SIGNED)]
        else:
            words = range(addresses.start & ~3, min(addresses.stop, flow.cpu.size), 4)
            nodes = [flow.item_at(at, 4, 0) for at in words]
        return Figure(range(0), [(node, ALL) for node in nodes], flow.cpu.instructions)

    def sort_origins(self) -> None:
        """There are none."""

    def spot(self, origin: Origin, column: int) -> Spot | None:
        return None


TRACING = Tracing360
