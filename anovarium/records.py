"""The results of `audit` and `compare` as plain data, which the API makes and the reports lay out."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from programs.framework.emendations import Emendation
from programs.framework.result import SCHEMA, Figure, Result, json_ready


class Coverage(NamedTuple):
    """How much of one file of a listing, or one FORTRAN program unit, the sample reaches."""

    part: str
    unit: Literal["words", "statements"]
    total: int
    executed: int
    read: int  # words that were never executed where they lie, but were used as data or copied elsewhere
    unreached: list[str]  # ranges of addresses, or statements


class Trial(NamedTuple):
    """An emendation put back as scanned."""

    emendation: Emendation
    outcome: Literal["needed", "unconfirmed", "untried"]  # some published figure fails; none does; it cannot be loaded
    failed: list[Figure]
    use: Literal["executed", "read", "unreached"] | None  # of the word by the sample, if it is a word
    message: str  # why the listing did not load, or the run did not finish


@dataclass(frozen=True, slots=True)
class Audit:
    exhibit: str
    machine: str | None
    figures: int
    failed: list[Figure]  # with the listing as it stands
    coverage: list[Coverage]
    trials: list[Trial]
    notes: list[str]

    @property
    def ok(self) -> bool:
        return not self.failed

    def to_json(self) -> dict[str, Any]:
        """What `anovarium audit --json` prints."""
        names = ("ok", "exhibit", "machine", "figures", "failed", "coverage", "trials", "notes")
        return {"schema": SCHEMA} | {name: json_ready(getattr(self, name)) for name in names}


class ComparedFigure(NamedTuple):
    """One figure from each machine and from numpy, in the table's units.

    A machine has None if it did not run, or if its program has no such figure.
    """

    source: str
    quantity: str  # "df", "ss", "ms" or "mean"
    ibm650: float | None
    lgp30: float | None
    numpy: float


class ComparedRun(NamedTuple):
    """The part of one machine, or of numpy."""

    name: str
    exhibit: str | None = None
    host_seconds: float | None = None  # on this computer: punching, emulating and cross-checking
    result: Result | None = None
    refusal: str = ""  # the limit that the data passed

    def to_json(self) -> dict[str, Any]:
        result = self.result
        machine = result and result.machine
        return {
            "name": self.name,
            "exhibit": self.exhibit,
            "ran": not self.refusal,
            "ok": result.ok if result else not self.refusal,
            "message": self.refusal or (result.message if result and result.ending != "done" else ""),
            "seconds": machine.seconds if machine else None,
            "instructions": machine.instructions if machine else None,
            "host_seconds": self.host_seconds,
            "checks": json_ready(result.checks if result else []),
        }


@dataclass(frozen=True, slots=True)
class Comparison:
    """The runs and figures of one response."""

    name: str
    figures: list[ComparedFigure]
    runs: list[ComparedRun]
    notes: list[str]
