"""The records that an input or output statement reads and writes, with their time and their errors."""

# Compiled by mypyc.
from collections.abc import Callable
from dataclasses import replace
from typing import Final, final

from simulators.fortran.devices import (
    COLUMNS,
    DECK,
    DIRECT,
    READER,
    STANDARD_DEVICES,
    TAPE,
)
from simulators.fortran.runtime import errors, timing
from simulators.fortran.runtime.errors import Abort, RunError
from simulators.fortran.runtime.listener import Listener
from simulators.fortran.runtime.state import Runtime, Transfer, Waiting
from simulators.fortran.runtime.units import FORMATTED, TAPE_MARK, UNFORMATTED, LimitReached
from simulators.s360.machine import S360

MAX_OPERATIONS = 1_000_000


class Exit(Exception):
    """The statement is over, and the program goes on at an END= or ERR= address."""

    def __init__(self, address: int) -> None:
        self.address = address


@final
class Records:
    """Moves records between the units and the statement in hand."""

    def __init__(self, machine: S360, runtime: Runtime, report: Callable[[RunError], None]) -> None:
        self.machine: Final = machine
        self.cpu: Final = machine.cpu
        self.runtime: Final = runtime
        self.units: Final = runtime.units
        self._assigned: Final = runtime.units.assigned
        # The cards read, and the state of a READ from the reader, when the call in hand began.
        self.cards_before = 0
        self._transfer_before: tuple[int, int, list[list[int]], int, str, int] = (0, 0, [], 0, "", 0)
        self._report = report
        self.reported = False  # which may have stopped the machine
        self.owed = 0  # the ticks of the calls in hand
        self.listener: Listener | None = None

    def report(self, error: RunError) -> None:
        self.reported = True
        self._report(error)

    def device(self, unit: int) -> str:
        """As `Units.device`, which is too slow to ask for every field."""
        return self._assigned.get(unit) or STANDARD_DEVICES.get(unit, TAPE)

    def columns(self, unit: int) -> int:
        """The longest formatted record that a unit takes."""
        device = self.device(unit)
        return self.units.files[unit].size if device == DIRECT else COLUMNS[device]

    def charge(self, ticks: int) -> None:
        self.runtime.operations += 1
        if self.runtime.operations > MAX_OPERATIONS:
            raise LimitReached(f"{MAX_OPERATIONS:,} input and output statements and records")
        self.owed += ticks

    def fetch(self, address: int, count: int) -> bytes:
        """Read storage as the machine does, which is asked only to refuse an address beyond it."""
        return self.cpu.read(address, count) if address + count <= self.cpu.size else self.machine.read(address, count)

    def store(self, address: int, data: bytes) -> None:
        if address + len(data) <= self.cpu.size:
            self.cpu.write(address, data)
        else:
            self.machine.write(address, data)

    def remember(self, transfer: Transfer) -> None:
        groups = [list(group) for group in transfer.groups]
        self.cards_before = self.units.cards_read
        self._transfer_before = transfer.edit, transfer.used, groups, transfer.scale, transfer.record, transfer.column

    def _wait_for_cards(self) -> None:
        transfer = self.runtime.transfer
        if transfer is not None:
            edit, used, groups, scale, record, column = self._transfer_before
            transfer = replace(transfer, edit=edit, used=used, groups=groups, scale=scale, record=record, column=column)
        self.runtime.waiting = Waiting(int(self.cpu.address), self.machine.instructions, self.cards_before, transfer)

    def next_record(self, transfer: Transfer) -> None:
        if not transfer.reading:
            self.charge(timing.record(self.device(transfer.unit), len(transfer.record)))
            if self.listener is not None:
                self.listener.ends_record(self.units, transfer.unit)
            self.units.write(transfer.unit, FORMATTED if transfer.format_address else UNFORMATTED, transfer.record)
            transfer.record, transfer.column = "", 0
        elif not transfer.abandoned:
            self.read_record(transfer)

    def read_record(self, transfer: Transfer) -> None:
        unit = transfer.unit
        device = self.device(unit)
        if device == DIRECT:
            transfer.record, transfer.column = self.direct_record(transfer), 0
            return
        if device == READER:
            before, record = self.units.cards_read, self.units.read_card()
        else:
            tape = self.units.tape(unit)
            before, record = tape.position, self.units.read(unit, tape)
        self.charge(timing.record(device, len(record)))
        transfer.record, transfer.column = record[1:], 0
        if record == TAPE_MARK:
            if transfer.end_exit:
                raise Exit(transfer.end_exit)
            if device == READER and before == self.units.cards_read:
                self._wait_for_cards()
            noun = "card" if device in (READER, DECK) else "record"
            last = f"the data end after {noun} {before}" if before else "there are none"
            cause = f"too few {noun}s: {last}, and the program reads on"
            if device != READER and not self.units.tape(unit).records:
                cause += f"; --unit {unit}=reader gives it the data cards, and --tape{unit} a file"
            raise Abort(RunError(errors.END_OF_FILE, cause, bad_data=True, unit=unit, record=before + 1))
        if (record[0] == FORMATTED) != bool(transfer.format_address):
            if transfer.error_exit:
                raise Exit(transfer.error_exit)
            cause = f"it was written {'without' if transfer.format_address else 'with'} a FORMAT, and must be read so"
            raise Abort(RunError(errors.WRONG_RECORD, cause, unit=unit, record=before + 1))

    def direct_record(self, transfer: Transfer) -> str:
        record = self.units.read_direct(transfer.unit, bool(transfer.format_address))
        self.charge(timing.record(DIRECT, len(record)))
        return record

    def put(self, transfer: Transfer, text: str, limit: int) -> None:
        while transfer.column + len(text) > limit and text:
            unit, record = transfer.unit, self.units.position(transfer.unit) + 1
            cause = f"a field goes past the record's {limit} characters; it begins a new record"
            self.report(RunError(errors.PAST_RECORD, cause, unit=unit, record=record))
            if not transfer.column:
                transfer.record, text = text[:limit], text[limit:]
            self.next_record(transfer)
        column, line = transfer.column, transfer.record
        transfer.column = column + len(text)
        if column == len(line):
            transfer.record = line + text
        elif text:
            transfer.record = line[:column].ljust(column) + text + line[column + len(text) :]

    def overrun(self, transfer: Transfer, column: int, end: int, limit: int) -> None:
        """Abandon a READ whose next field goes past the longest record."""
        transfer.column = end
        cause = f"the FORMAT puts a field in columns {column + 1}-{end}, and there are only {limit}"
        self.bad_data(transfer, errors.PAST_RECORD, 0, cause, "the rest of the list is not read")
        transfer.abandoned = True

    def bad_data(self, transfer: Transfer, number: int, column: int, cause: str, correction: str) -> None:
        if transfer.error_exit:
            raise Exit(transfer.error_exit)
        unit, record = transfer.unit, self.units.position(transfer.unit)
        self.report(RunError(number, f"{cause}; {correction}", bad_data=True, unit=unit, record=record, column=column))
