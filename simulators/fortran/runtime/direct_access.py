"""DEFINE FILE, and the choice of a record for a direct READ, WRITE or FIND. The rules are recalled, not observed."""

from __future__ import annotations

from simulators.fortran.calls import FILE_FORMS
from simulators.fortran.devices import DIRECT, DISK, TAPE, TAPE_COLUMNS
from simulators.fortran.runtime import errors
from simulators.fortran.runtime.errors import Abort, RunError
from simulators.fortran.runtime.units import DirectFile, Units
from simulators.s360.cpu import ADDRESS_MASK
from simulators.s360.machine import S360


def define_file(machine: S360, units: Units, unit: int, parameters: int) -> None:
    """Make a unit a direct file, which starts with any records that were loaded. Only its first definition counts."""
    device = units.device(unit)
    if device == DIRECT:
        return
    if device not in (TAPE, DISK) and unit in units.assigned:
        raise Abort(RunError(errors.BAD_UNIT, f"unit {unit} is no disk, as DEFINE FILE needs; give --unit {unit}=disk"))
    records, size, form, variable, length = (int.from_bytes(machine.read(parameters + at, 4)) for at in range(0, 20, 4))
    if not (records and 1 <= size <= TAPE_COLUMNS and form < len(FILE_FORMS) and length in (2, 4)):
        raise Abort(RunError(0, "the description of a direct file has been overwritten"))
    units.assigned[unit] = DIRECT
    units.files[unit] = DirectFile(records, size, FILE_FORMS[form], variable & ADDRESS_MASK, length)


def seek(units: Units, unit: int, record: int) -> None:
    if units.device(unit) != DIRECT:
        raise Abort(RunError(errors.WRONG_ACCESS, f"unit {unit} has had no DEFINE FILE, so it has no record {record}"))
    units.check_record(unit, record)
    units.tape(unit).position = record - 1
    units.sought = unit


def check_statement(units: Units, unit: int, formatted: bool) -> None:
    """Refuse a READ or WRITE that does not suit a direct file."""
    if units.sought != unit:
        cause = f"unit {unit} has a DEFINE FILE, so the statement needs a record's number, as in ({unit}'K)"
        raise Abort(RunError(errors.WRONG_ACCESS, cause))
    form = units.files[unit].form
    if form == ("U" if formatted else "E"):
        cause = (
            f"DEFINE FILE gives unit {unit} the letter {form}, so it {'takes no' if formatted else 'needs a'} FORMAT"
        )
        raise Abort(RunError(errors.WRONG_RECORD, cause))


def associate(machine: S360, units: Units) -> None:
    """End a direct statement, if one is in hand: its file's variable gets the number of the next record."""
    if unit := units.sought:
        units.sought = 0
        file = units.files[unit]
        following = (units.tape(unit).position + 1) % 256**file.variable_size
        machine.write(file.variable, following.to_bytes(file.variable_size))
