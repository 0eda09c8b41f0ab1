"""Where the machine's time went, from a second run of the job under a probe."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from programs.framework.exhibit import ExhibitInput, MachineExhibit
from programs.framework.result import Result
from simulators.job import Job
from simulators.machine import Machine
from simulators.probe import Probe

ACTIVITIES = ("working", "waiting for the drum", "input and output")
STARTING = "starting by hand"
UNLISTED = "words outside the listing"


class TimeSpent(NamedTuple):
    """A run's time, divided among its statements, routines or addresses."""

    by: str  # what kind of thing the places are
    places: dict[str, Floats]  # seconds in each of the activities
    machine: Machine  # as the last job left it


def time_spent(exhibit: MachineExhibit, inputs: ExhibitInput, result: Result) -> TimeSpent:
    assert result.machine
    parts = inputs.by_job()
    if len(parts) > 1 and result.ending == "limit":
        return TimeSpent("", {}, exhibit.start(parts[0]).machine)  # the result does not say where each job was cut off
    places: dict[str, Floats] = {}
    for part in parts:
        job = exhibit.start(part)
        if starting := job.machine.seconds:
            places[STARTING] = places.get(STARTING, 0.0) + np.array([0, 0, starting])
        probe = Probe(job.machine.address_limit, profile=True)
        # An instruction that stops the machine before it is done is not counted, but has to be tried.
        job.run(result.machine.instructions + (result.ending != "limit"), probe)
        by, name_of = _naming(exhibit, part, job)
        for address, executed in enumerate(probe.executed):
            if executed:
                cycles = np.array([probe.work[address], probe.drum_wait[address], probe.device_wait[address]])
                name = name_of(address)
                places[name] = places.get(name, 0.0) + cycles * job.machine.seconds_per_cycle
    return TimeSpent(by, places, job.machine)


def _naming(exhibit: MachineExhibit, inputs: ExhibitInput, job: Job) -> tuple[str, Callable[[int], str]]:
    """Choose what to divide the time by: statements if the job has them, or else routines or addresses."""
    source = job.source

    def statement(address: int) -> str:
        found = source and source.statement_at(address)
        if not found:
            return "library and linkage"
        # A notice may forbid passing the program on.
        return f"{found.number:04}" if exhibit.manifest.notice else f"{found.number:04} {found.text.strip()}"

    def hundred(address: int) -> str:
        leading = job.machine.format_address(address)[:-2]
        return f"{leading}00 to {leading}99"

    if source:
        return "statement", statement
    regions = exhibit.regions(inputs.listing)
    if len(regions) > 1:
        routines = dict(exhibit.manifest.story.routines)
        owners = {address: routines.get(region.name, region.name) for region in regions for address in region.addresses}
        return "routine", lambda address: owners.get(address, UNLISTED)
    return "address", hundred
