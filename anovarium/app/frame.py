"""All that the screen knows of a session at one moment."""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, TypeAlias

from anovarium.app.evidence import Evidence
from anovarium.app.machine_view import view_of
from anovarium.app.stop_advice import Explanation
from anovarium.display.pacing import Speed
from simulators.debug.marks import Mark
from simulators.debug.target import DebugTarget
from simulators.job import Ending, Job
from simulators.machine import Machine, Stop
from simulators.media.page import Line

# `running` is at the chosen speed; `working` is a long command, such as a search of the past.
Activity: TypeAlias = Literal["idle", "running", "working"]

_BLANK_LINES = {"0": 1, "-": 2, "1": 1}  # that a printer's carriage control leaves before a line


class OutputRow(NamedTuple):
    device: str
    number: int  # of the card or line, from 1; 0 for paper that the carriage skipped
    content: str | Line  # a card's image or a printed line; or a typed line, in its colours


@dataclass(frozen=True, slots=True)
class Frame:
    """A snapshot of a session, for the screen. Its machine is a copy that never runs, so any thread may read it."""

    target: DebugTarget  # for its spec and title alone: its job belongs to the driver's thread
    job: Job
    output: list[OutputRow]
    evidence: Evidence
    marks: tuple[Mark, ...]
    stop: Stop | None
    ending: Ending | None
    attended: bool
    activity: Activity
    speed: Speed
    clock: float  # emulated seconds
    explanation: Explanation

    @property
    def machine(self) -> Machine:
        return self.job.machine

    def break_at(self, address: int) -> Mark | None:
        return next((mark for mark in self.marks if mark.kind == "break" and address in mark.addresses), None)

    def watch_on(self, address: int) -> Mark | None:
        return next((mark for mark in self.marks if mark.kind != "break" and address in mark.addresses), None)


def still_copy(job: Job) -> Job:
    """Copy a job's machine for the screen.

    `restore` gives a machine new parts throughout, so the copy shares nothing that changes.
    """
    machine = copy(job.machine)
    machine.restore(job.machine.state())
    return replace(job, machine=machine)


def output_rows(machine: Machine) -> Iterator[OutputRow]:
    if "typewriter" in machine.lines_out():
        for number, line in enumerate(machine.pages()["typewriter"], 1):
            yield OutputRow("typewriter", number, line)
        return
    for device, records in machine.output().items():
        controlled = device == "printer" and view_of(machine.name).carriage_control
        for number, record in enumerate(records, 1):
            if controlled and number > 1:
                yield from [OutputRow(device, 0, "")] * _BLANK_LINES.get(record[:1], 0)
            yield OutputRow(device, number, record[1:] if controlled else record)
