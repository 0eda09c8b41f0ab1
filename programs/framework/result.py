"""What a run and a verification come to, and their JSON."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from programs.framework.checks import Check
from programs.framework.manifest import Manifest
from simulators.job import Ending, Job, LogEntry, Outcome
from simulators.media.page import Line
from simulators.media.source import Source

SCHEMA = 1
EXIT_STATUS: dict[Ending, int] = {"done": 0, "bad-input": 2, "fault": 3, "limit": 3}


def json_ready(value: Any) -> Any:
    """Convert to plain JSON data: records become objects, and a number that is not finite becomes null."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, Check):
        value = value._asdict() | {"weak": value.weak}
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, Mapping):
        return {str(key): json_ready(item) for key, item in value.items()}
    if hasattr(value, "tolist"):  # a numpy array or scalar
        return json_ready(value.tolist())
    return [json_ready(item) for item in value]


class MachineTime(NamedTuple):
    """How long a job took on the emulated machine."""

    name: str
    instructions: int
    cycles: int
    seconds: float
    title: str
    cycle_name: str
    timing: str
    # The two parts of `seconds`, where the machine counts them apart.
    computing_seconds: float | None = None
    io_seconds: float | None = None


@dataclass(slots=True)
class Result:
    """The output of a run, with its cross-check if it was an exhibit's."""

    exhibit: str | None = None
    machine: MachineTime | None = None
    output: dict[str, list[str]] = field(default_factory=dict)
    pages: dict[str, list[Line]] = field(default_factory=dict)  # the output as people read it
    checks: list[Check] = field(default_factory=list)
    log: list[LogEntry] = field(default_factory=list)
    ending: Ending = "done"
    message: str = ""  # about the ending
    notes: list[str] = field(default_factory=list)  # sentences for the report
    details: dict[str, Any] = field(default_factory=dict)  # further JSON, particular to an exhibit or machine
    media: list[Source] = field(default_factory=list)  # files that the run made, such as a deck punched from a table
    main_tables: list[str] = field(default_factory=list)  # with no machine: the lines that a report opens with
    volumes: dict[str, Source] = field(default_factory=dict)  # the tapes and disks that were written on, by device
    manifest: Manifest | None = field(default=None, repr=False, compare=False)  # if the exhibit is a folder

    @classmethod
    def of_job(cls, job: Job, outcome: Outcome, exhibit: str | None = None) -> Result:
        machine = job.machine
        time = MachineTime(
            name=machine.name,
            instructions=machine.instructions,
            cycles=machine.cycles,
            seconds=round(machine.seconds, 9),
            title=machine.title,
            cycle_name=machine.cycle_name,
            timing=machine.timing,
        )
        if (io := machine.io_seconds) is not None:
            time = time._replace(computing_seconds=round(machine.seconds - io, 9), io_seconds=round(io, 9))
        result = cls(exhibit, time, machine.output(), machine.pages(), [], outcome.log, outcome.ending, outcome.message)
        if job.showing:
            result.output, result.pages, result.details = job.showing()
        result.notes += [*job.notes, *job.remarks()]
        result.volumes = {device: machine.volume(device) for device in machine.written_volumes()}
        return result

    @property
    def exit_status(self) -> int:
        return EXIT_STATUS[self.ending] or int(not all(check.ok for check in self.checks))

    @property
    def ok(self) -> bool:
        return self.exit_status == 0

    def to_json(self) -> dict[str, Any]:
        names = ("ok", "exhibit", "machine", "output", "checks", "log", "ending", "message", "notes", "details")
        return {"schema": SCHEMA} | {name: json_ready(getattr(self, name)) for name in names}


class Figure(NamedTuple):
    """A published figure beside the one that a fresh run gives."""

    table: str
    label: str
    published: str
    computed: str  # empty if the run did not give it
    status: Literal["reproduced", "misprint", "failed"]  # misprint: the run gives the known correction
    note: str = ""
    modern: float | None = None  # the modern analysis's value, where it has one


@dataclass(frozen=True, slots=True)
class Verification:
    """Every published figure of one exhibit."""

    name: str
    figures: list[Figure]
    caveats: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        return all(figure.status != "failed" for figure in self.figures)

    def to_json(self) -> dict[str, Any]:
        counts = Counter(figure.status for figure in self.figures)
        return {
            "name": self.name,
            "figures": len(self.figures),
            "reproduced": counts["reproduced"],
            "misprints": counts["misprint"],
            "failed": counts["failed"],
            "exceptions": json_ready([figure for figure in self.figures if figure.status != "reproduced"]),
            "caveats": list(self.caveats),
        }
