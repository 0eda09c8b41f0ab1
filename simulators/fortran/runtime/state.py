"""What the run time remembers, as JSON data and back.

The fields' names are the keys that users keep. A new field needs a default, which older states take, and a new VERSION.
"""

from __future__ import annotations

from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any

from simulators.errors import InputError
from simulators.fortran.devices import COLUMNS, DIRECT, READER, REELS, UNITS
from simulators.fortran.formats import scan
from simulators.fortran.runtime.errors import RunError
from simulators.fortran.runtime.units import FORMATTED, TAPE_MARK, UNFORMATTED, UNWRITTEN, Units
from simulators.states import is_older, record, require

VERSION = 2


@dataclass(slots=True)
class Transfer:
    """A READ or WRITE that has begun and not yet finished."""

    unit: int
    reading: bool
    format_address: int  # 0 if unformatted
    end_exit: int
    error_exit: int
    format: str = ""  # as it stood when the statement began
    edit: int = 0  # the next one
    used: int = 0  # of its repeats
    groups: list[list[int]] = field(default_factory=list)  # for each open one, its first edit and the passes left
    scale: int = 0
    record: str = ""
    column: int = 0  # from 0
    abandoned: bool = False  # the rest of the list is passed over


@dataclass(slots=True)
class Waiting:
    """How things stood before the call that found the reader empty, so that it can be made again with more cards."""

    address: int
    instructions: int
    cards_read: int
    transfer: Transfer | None


@dataclass(slots=True)
class Handling:
    """What ERRSET has asked for an error."""

    allowed: int | None = None  # the job ends at this many
    messages: int | None = None  # the most that are logged
    has_exit: bool = False


@dataclass(slots=True)
class Runtime:
    units: Units = field(default_factory=Units)
    transfer: Transfer | None = None
    operations: int = 0  # I/O statements begun and records moved
    errors: list[RunError] = field(default_factory=list)
    error_counts: dict[int, int] = field(default_factory=dict)
    # The unit, record, first column and length of the text last read into an address, to place a bad run-time format.
    origins: dict[int, list[int]] = field(default_factory=dict)
    overflow: int = 2  # what OVERFL and DVCHK will answer
    divide_check: int = 2
    io_ticks: int | None = 0  # spent on input and output; None if the job was saved before they were counted
    handling: dict[int, Handling] = field(default_factory=dict)  # by the error's number
    waiting: Waiting | None = None


def save(runtime: Runtime) -> dict[str, Any]:
    return {"version": VERSION, **_plain(runtime)}


def rebuild(saved: Any) -> Runtime:
    """Make new parts from a state, so that a damaged one spoils nothing."""
    if not isinstance(saved, dict):
        raise InputError("this state of the System/360 was not saved from a FORTRAN run")
    older = is_older(saved, VERSION, "the FORTRAN state")
    try:
        runtime: Runtime = record(saved, Runtime, older)
        _check(runtime)
        if "io_ticks" not in saved:
            runtime.io_ticks = None
    except ValueError as error:
        raise InputError(f"the FORTRAN state is damaged: {error}") from None
    return runtime


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return list(value) if value and isinstance(value[0], str | int) else [_plain(each) for each in value]
    if isinstance(value, dict):
        return {str(key): _plain(each) for key, each in value.items()}
    if is_dataclass(value):
        return {part.name: _plain(getattr(value, part.name)) for part in fields(value)}
    return value


def _check(runtime: Runtime) -> None:
    units = runtime.units
    require(0 <= units.cards_read <= len(units.cards), "more cards are read than were loaded")
    require(set(units.assigned.values()) <= {*COLUMNS, DIRECT}, "a unit is of no known kind")
    direct = {unit for unit, device in units.assigned.items() if device == DIRECT}
    described = all(file.size > 0 and file.variable_size in (2, 4) for file in units.files.values())
    require(direct == set(units.files) and described and units.sought in (0, *direct), "a direct file is impossible")
    for unit, tape in units.tapes.items():
        last = units.files[unit].records if unit in direct else len(tape.records)
        on_reel = unit in UNITS and units.device(unit) in REELS
        require(
            on_reel and 0 <= tape.position <= max(last, len(tape.records)), f"tape {unit} is in no possible position"
        )
        kinds = {each[:1] for each in tape.records}
        require(kinds <= {FORMATTED, UNFORMATTED, TAPE_MARK, UNWRITTEN}, f"tape {unit} has a record of no known kind")
    require(all(len(origin) == 4 for origin in runtime.origins.values()), "an origin is incomplete")
    _check_transfer(runtime.transfer, units)
    if waiting := runtime.waiting:
        require(0 <= waiting.cards_read <= units.cards_read, "the READ that waits for cards is impossible")
        _check_transfer(waiting.transfer, units)


def _check_transfer(transfer: Transfer | None, units: Units) -> None:
    if transfer:
        device = units.device(transfer.unit)
        usable = device in REELS or transfer.reading == (device == READER)
        require(transfer.unit in UNITS and usable and transfer.column >= 0, "the I/O statement is impossible")
    if transfer and transfer.format_address:
        edits = scan(transfer.format).edits
        opened: list[int] = []
        for at, edit in enumerate(edits[: transfer.edit]):
            opened = [*opened, at + 1] if edit.code == "(" else opened[:-1] if edit.code == ")" else opened
        groups = [group[0] for group in transfer.groups if len(group) == 2]
        in_step = groups == opened and len(groups) == len(transfer.groups)
        require(0 <= transfer.edit <= len(edits) and in_step, "the place in the FORMAT is impossible")
