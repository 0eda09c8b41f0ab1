"""The results of `audit`, `mend` and `compare` as plain data, which the API makes and the reports lay out."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from programs.framework.emendations import Emendation
from programs.framework.result import SCHEMA, Figure, Result, json_ready

TIME_LIMIT = 180.0  # of a search, in seconds
MOST_CHANGES = 3
IN_STORAGE = "storage at the end"  # the part that is counted where the place of a listing's words is not known

SearchEnding = Literal["finished", "time-limit", "interrupted"]


class Progress(NamedTuple):
    """How far a search has got."""

    trials: int
    fits: int | None  # None in an audit, which does not count them
    seconds: float


class Change(NamedTuple):
    """Another reading of one character. Lines and columns count from 1, and a tab is one column."""

    file: str
    line: int
    column: int
    scanned: str
    reading: str
    text: str  # the whole line, as scanned


class Repair(NamedTuple):
    """Changes that are made together."""

    changes: list[Change]
    look_alikes: int  # how many of them are between characters of like shape
    ending: str  # of the run


@dataclass(frozen=True, slots=True)
class Mending:
    """What a search for misread characters has found."""

    exhibit: str
    fits_as_it_stands: bool
    failed: int  # figures or lines, as it stands; 0 if the listing is refused
    message: str  # why the listing is refused as it stands, or its run ends badly
    repairs: list[Repair] = field(default_factory=list)  # each gives the published output; the best is first
    furthest: Repair | None = None  # if there is no repair: the changes that came nearest
    ending: SearchEnding = "finished"
    tried_every_single_change: bool = False
    trials: int = 0
    seconds: float = 0.0
    notes: list[str] = field(default_factory=list)
    written: list[str] = field(default_factory=list)  # the files that were changed

    @property
    def ok(self) -> bool:
        return self.fits_as_it_stands or bool(self.repairs)

    @property
    def equal(self) -> int:
        """The number of repairs that have as few changes as the best."""
        return sum(len(repair.changes) == len(self.repairs[0].changes) for repair in self.repairs)

    def to_json(self) -> dict[str, Any]:
        """What `anovarium mend --json` prints."""
        names = ("ok", *self.__dataclass_fields__, "equal")
        return {"schema": SCHEMA} | {name: json_ready(getattr(self, name)) for name in names}


class PinnedLine(NamedTuple):
    """A line of a listing, with a mark under each character that counts. docs/curating/mend.md explains the marks."""

    line: int
    text: str
    marks: str


class PinnedFile(NamedTuple):
    """How many characters of a file the published output vouches for."""

    file: str
    pinned: int  # no other reading fits
    free: int  # another does
    no_look_alike: int  # none of like shape fits, and time ran out before the others were tried
    untried: int
    lines: list[PinnedLine]


class Pins(NamedTuple):
    """The characters that the published output pins down."""

    files: list[PinnedFile]
    ending: SearchEnding
    trials: int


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
    outcome: Literal["needed", "unconfirmed", "untried"]  # some published figure fails; none does; it has no text
    failed: list[Figure]
    use: Literal["executed", "read", "unreached"] | None  # of the word by the sample, if it is a word
    message: str  # why the listing did not load, or the run did not finish


@dataclass(frozen=True, slots=True)
class Audit:
    """How much of an exhibit's listing its published figures vouch for."""

    exhibit: str
    machine: str | None
    figures: int
    failed: list[Figure]  # with the listing as it stands
    coverage: list[Coverage]
    trials: list[Trial]
    notes: list[str]
    title: str = ""
    characters: Pins | None = None  # if they were asked for

    @property
    def ok(self) -> bool:
        return not self.failed

    def to_json(self) -> dict[str, Any]:
        """What `anovarium audit --json` prints."""
        names = ("ok", "exhibit", "machine", "figures", "failed", "coverage", "trials", "notes", "characters")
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
