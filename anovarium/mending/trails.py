"""What a failing run did last, and what it had only just begun to use. The fault is most often among those."""

from __future__ import annotations

from contextlib import suppress

from anovarium.mending.scans import FORTRAN_COLUMNS
from simulators.errors import InputError
from simulators.job import Job
from simulators.probe import BREAK, Probe

LAST_STEPS = 200
KEPT = 1000


def trail(job: Job, end: int) -> tuple[list[str], list[str]]:
    """Run a job for `end` instructions, and give its newest and its last statements or words, the latest first."""
    machine, source = job.machine, job.source
    probe = Probe(machine.address_limit)
    watched = [each.addresses.start for each in source.statements] if source else range(machine.address_limit)
    for address in watched:
        probe.marks[address] = BREAK
    newest: list[str] = []
    last: list[str] = []

    def text() -> str:
        if source:
            statement = source.current(machine)
            return source.lines[statement.line - 1][:FORTRAN_COLUMNS].strip() if statement else ""
        with suppress(InputError):  # a program can send the machine to an address that it lacks
            return machine.examine(machine.next_address)
        return ""

    def look() -> None:
        if machine.next_address < machine.address_limit and probe.marks[machine.next_address]:
            probe.marks[machine.next_address] = 0
            newest.append(text())

    for limit in range(max(0, end - LAST_STEPS), end + 1):
        ending = job.run(limit, probe, look).ending
        last.append(text())
        if ending != "limit":
            break
    return _latest_first(newest), _latest_first(last)


def _latest_first(texts: list[str]) -> list[str]:
    return list(dict.fromkeys(filter(None, reversed(texts))))[:KEPT]
