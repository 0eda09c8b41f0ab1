"""The input and output statements: a FORMAT and a list, worked through together."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from simulators.fortran.calls import Call, Item
from simulators.fortran.formats import DATA_CODES, MAX_LENGTH, Edit, Format, FormatError, name_character, scan
from simulators.fortran.runtime import errors, timing
from simulators.fortran.runtime.errors import Abort, RunError
from simulators.fortran.runtime.namelist import Namelist, NamelistError
from simulators.fortran.runtime.reading import read_field
from simulators.fortran.runtime.state import Runtime, Transfer
from simulators.fortran.runtime.units import (
    FORMATTED,
    PRINTER,
    READER,
    TAPE_MARK,
    UNFORMATTED,
    UNITS,
    LimitReached,
    columns,
    is_tape,
)
from simulators.fortran.runtime.writing import write_field
from simulators.media import ebcdic
from simulators.s360.cpu import ADDRESS_MASK
from simulators.s360.machine import S360

MAX_OPERATIONS: Final = 1_000_000
MAX_UNFORMATTED: Final = 4_000_000  # bytes in one record

# For each type of item: the fields that it takes, the bytes in each, and the descriptor for which G stands.
_SHAPES: Final = {
    int(item): (2, item.size // 2, "G")
    if item.name.startswith("COMPLEX")
    else (1, item.size, "G" if item.name.startswith("REAL") else item.name[0])
    for item in Item
}


class _Exit(Exception):
    """The statement is over, and the program goes on at an END= or ERR= address."""

    def __init__(self, address: int) -> None:
        self.address = address


class Statements:
    """Serves the I/O calls. All that it must remember is in `runtime`."""

    def __init__(self, machine: S360, runtime: Runtime, report: Callable[[RunError], None]) -> None:
        self.machine = machine
        self.runtime = runtime
        self.units = runtime.units
        self.report = report
        self._scanned: dict[int, tuple[Format, bytes]] = {}  # by address; it only saves time

    def serve(self, call: int) -> None:
        first, second = self.machine.general(0), self.machine.general(1) & ADDRESS_MASK
        transfer = self.runtime.transfer
        try:
            if call in (Call.ITEM, Call.FINISH):
                if transfer is None:
                    raise Abort(RunError(0, "a list item or its end came with no READ or WRITE in progress"))
                if call == Call.ITEM:
                    self._items(transfer, second, first >> 8, first & 0xFF)
                else:
                    self._finish(transfer)
            elif transfer is not None:
                raise Abort(RunError(0, "an input or output statement began inside the list of another"))
            elif first not in UNITS:
                unit = int.from_bytes(first.to_bytes(4), signed=True)
                raise Abort(RunError(errors.BAD_UNIT, f"there is no unit {unit}: they are numbered 1 to {UNITS[-1]}"))
            elif call in (Call.READ, Call.WRITE):
                self._begin(self._open(first, call == Call.READ, second))
            elif call in (Call.READ_NAMELIST, Call.WRITE_NAMELIST):
                self._namelist(self._open(first, call == Call.READ_NAMELIST, second))
            else:
                self._move_tape(first, call)
        except _Exit as leaving:
            self.runtime.transfer = None
            self.machine.branch(leaving.address)

    def _charge(self, ticks: int) -> None:
        self.runtime.operations += 1
        if self.runtime.operations > MAX_OPERATIONS:
            raise LimitReached(f"{MAX_OPERATIONS:,} input and output statements and records")
        self.machine.spend(ticks)

    def _move_tape(self, unit: int, call: int) -> None:
        self._charge(timing.record(unit) if is_tape(unit) else timing.STATEMENT)
        if not is_tape(unit):
            # A program that takes its unit from a card may well rewind the reader, or end the punch's file.
            if call == Call.BACKSPACE:
                raise Abort(RunError(errors.BAD_UNIT, f"unit {unit} is not a tape, and cannot be backspaced"))
        elif call == Call.END_FILE:
            self.units.write(unit, TAPE_MARK)
        else:
            tape = self.units.tape(unit)
            tape.position = max(0, tape.position - 1) if call == Call.BACKSPACE else 0

    # The statement

    def _open(self, unit: int, reading: bool, parameters: int) -> Transfer:
        self._charge(timing.STATEMENT)
        words = int.from_bytes(self.machine.read(parameters, 12))
        address, end_exit, error_exit = words >> 64 & ADDRESS_MASK, words >> 32 & ADDRESS_MASK, words & ADDRESS_MASK
        if not is_tape(unit):
            if reading != (unit == READER):
                what = "cannot be read" if reading else "is the card reader, and cannot be written on"
                raise Abort(RunError(errors.BAD_UNIT, f"unit {unit} {what}"))
            if not address:
                raise Abort(RunError(errors.BAD_UNIT, f"unit {unit} is not a tape, and needs a FORMAT"))
        return Transfer(unit, reading, address, end_exit, error_exit)

    def _begin(self, transfer: Transfer) -> None:
        if transfer.format_address:
            transfer.format = self._format_at(transfer.format_address).text
        if transfer.reading:
            self._read_record(transfer)
        self.runtime.transfer = transfer

    def _namelist(self, transfer: Transfer) -> None:
        def next_record() -> str:
            self._read_record(transfer)
            return transfer.record

        group = Namelist(self.machine, transfer.format_address)
        if not transfer.reading:
            for record in group.records(columns(PRINTER if transfer.unit == PRINTER else READER)):
                self.machine.spend(timing.FIELD * (record.count(",") + 1))
                self._put(transfer, record)
                self._next_record(transfer)
            return
        try:
            group.read(next_record)
        except NamelistError as error:
            self._bad_data(transfer, errors.BAD_NAMELIST, error.column, str(error), "the rest of the group is not read")

    def _items(self, transfer: Transfer, address: int, count: int, item: int) -> None:
        if item not in _SHAPES:
            raise Abort(RunError(0, f"{item} is not the code of a list item's type"))
        parts, size, general = _SHAPES[item]
        if transfer.abandoned:
            return
        if not transfer.format_address:
            self.machine.spend(timing.UNFORMATTED_ITEM * count)
            self._unformatted(transfer, address, count * parts * size, size)
            return
        form = scan(transfer.format)
        for at in range(address, address + count * parts * size, size):
            edit = self._next_field(transfer, form)
            code = general if edit.code == "G" else edit.code
            self.machine.spend(timing.FIELD)
            if not transfer.reading:
                data = self.machine.read(at, size)
                self._put(transfer, write_field(code, edit.width, edit.decimals, transfer.scale, data))
            elif not self._read_item(transfer, edit, code, at, size):
                return

    def _finish(self, transfer: Transfer) -> None:
        if transfer.format_address and not transfer.abandoned:
            self._advance(transfer, scan(transfer.format))
        if not transfer.reading:
            self._next_record(transfer)
        self.runtime.transfer = None

    def _unformatted(self, transfer: Transfer, address: int, length: int, size: int) -> None:
        if not transfer.reading:
            if len(transfer.record) + length > MAX_UNFORMATTED:
                raise LimitReached(f"{MAX_UNFORMATTED:,} bytes in one record")
            # Taken out of the transfer first, so that Python can lengthen it in place.
            record, transfer.record = transfer.record, ""
            record += ebcdic.decode(self.machine.read(address, length))
            transfer.record = record
            return
        text = transfer.record[transfer.column : transfer.column + length]
        transfer.column += length
        self.machine.write(address, ebcdic.encode(text[: len(text) - len(text) % size]))
        if len(text) < length:
            cause = f"the list is longer than the record's {len(transfer.record)} bytes"
            self._bad_data(transfer, errors.SHORT_RECORD, 0, cause, "the rest of it is not read")
            transfer.abandoned = True

    # The FORMAT

    def _format_at(self, address: int) -> Format:
        """Scanned again only if the words that hold it have changed."""
        if (known := self._scanned.get(address)) and known[1] == self._words(address, known[0]):
            return known[0]
        self.machine.read(address, 1)  # refuses an address beyond storage
        cpu = self.machine.cpu
        for length in (128, 1024, MAX_LENGTH):
            try:
                form = scan(ebcdic.decode(bytes(map(cpu.byte, range(address, min(address + length, cpu.size))))))
            except FormatError as error:
                cause, offset = str(error), error.offset
            else:
                self._scanned[address] = form, self._words(address, form)
                return form
        raise self._bad_format(address, offset, cause)

    def _words(self, address: int, form: Format) -> bytes:
        return memoryview(self.machine.cpu.words)[address // 4 : (address + len(form.text) + 3) // 4].tobytes()

    def _bad_format(self, address: int, offset: int, cause: str) -> Abort:
        """The error, at the column from which that character of the format was read, if it was read."""
        origins = self.runtime.origins
        error = RunError(errors.BAD_FORMAT, cause, bad_data=True)
        start = max((at for at in range(address + offset - 7, address + offset + 1) if at in origins), default=None)
        if start is not None and address + offset - start < origins[start][3]:
            error.unit, error.record, first, _ = origins[start]
            error.column = first + address + offset - start
        elif address in origins:
            error.unit, error.record = origins[address][:2]
        else:
            error.cause = f"{cause} (character {offset + 1} of the FORMAT)"
        return Abort(error)

    def _next_field(self, transfer: Transfer, form: Format) -> Edit:
        while (edit := self._advance(transfer, form)) is None:
            if not form.reusable:
                cause = "the FORMAT has no field for the next item of the list"
                raise self._bad_format(transfer.format_address, len(form.text) - 1, cause)
            self._next_record(transfer)
            transfer.edit = form.reversion
        transfer.used += 1
        if transfer.used >= edit.repeat:
            transfer.edit += 1
            transfer.used = 0
        return edit

    def _advance(self, transfer: Transfer, form: Format) -> Edit | None:
        """Obey the format as far as its next data descriptor. None if its end comes first."""
        edits = form.edits
        while transfer.edit < len(edits):
            edit = edits[transfer.edit]
            code = edit.code
            if code in DATA_CODES:
                return edit
            transfer.edit += 1
            if code == "H":
                self._text(transfer, edit)
            elif code == "X":
                self._skip(transfer, edit.width)
            elif code == "/":
                for _ in range(edit.repeat):
                    self._next_record(transfer)
            elif code == "(":
                transfer.groups.append([transfer.edit, edit.repeat])
            elif code == ")":
                group = transfer.groups[-1]
                group[1] -= 1
                if group[1] > 0:
                    transfer.edit = group[0]
                else:
                    transfer.groups.pop()
            elif code == "T":
                transfer.column = edit.width - 1
            else:
                transfer.scale = edit.width
        return None

    def _skip(self, transfer: Transfer, width: int) -> None:
        if not transfer.reading and transfer.column < len(transfer.record):
            blanks = min(width, len(transfer.record) - transfer.column)
            self._put(transfer, " " * blanks)
            width -= blanks
        transfer.column += width

    def _text(self, transfer: Transfer, edit: Edit) -> None:
        if not transfer.reading:
            self._put(transfer, edit.text)
        elif (text := self._take(transfer, len(edit.text))) is not None:
            self.machine.write(transfer.format_address + edit.offset, ebcdic.encode(text.ljust(edit.width)))

    # The record

    def _next_record(self, transfer: Transfer) -> None:
        if not transfer.reading:
            self._charge(timing.record(transfer.unit, len(transfer.record)))
            self.units.write(transfer.unit, FORMATTED if transfer.format_address else UNFORMATTED, transfer.record)
            transfer.record, transfer.column = "", 0
        elif not transfer.abandoned:
            self._read_record(transfer)

    def _read_record(self, transfer: Transfer) -> None:
        unit = transfer.unit
        before = self.units.position(unit)
        record = self.units.read(unit)
        self._charge(timing.record(unit, len(record)))
        transfer.record, transfer.column = record[1:], 0
        if record == TAPE_MARK:
            if transfer.end_exit:
                raise _Exit(transfer.end_exit)
            noun = "card" if unit == READER else "record"
            last = f"the data end after {noun} {before}" if before else "there are none"
            cause = f"too few {noun}s: {last}, and the program reads on"
            raise Abort(RunError(errors.END_OF_FILE, cause, bad_data=True, unit=unit, record=before + 1))
        if (record[0] == FORMATTED) != bool(transfer.format_address):
            if transfer.error_exit:
                raise _Exit(transfer.error_exit)
            cause = f"it was written {'without' if transfer.format_address else 'with'} a FORMAT, and must be read so"
            raise Abort(RunError(errors.WRONG_RECORD, cause, unit=unit, record=before + 1))

    def _put(self, transfer: Transfer, text: str) -> None:
        limit = columns(transfer.unit)
        while transfer.column + len(text) > limit and text:
            unit, record = transfer.unit, self.units.position(transfer.unit) + 1
            cause = f"a field goes past the record's {limit} characters; it begins a new record"
            self.report(RunError(errors.PAST_RECORD, cause, unit=unit, record=record))
            if not transfer.column:
                transfer.record, text = text[:limit], text[limit:]
            self._next_record(transfer)
        column = transfer.column
        transfer.column += len(text)
        if text:
            transfer.record = transfer.record[:column].ljust(column) + text + transfer.record[transfer.column :]

    def _take(self, transfer: Transfer, width: int) -> str | None:
        """The next field, or None if the statement has been abandoned. A short tape record is filled with blanks."""
        column, limit = transfer.column, columns(transfer.unit)
        transfer.column += width
        if transfer.column > limit and not transfer.abandoned:
            cause = f"the FORMAT puts a field in columns {column + 1}-{transfer.column}, and there are only {limit}"
            self._bad_data(transfer, errors.PAST_RECORD, 0, cause, "the rest of the list is not read")
            transfer.abandoned = True
        return None if transfer.abandoned else transfer.record[column : transfer.column].ljust(width)

    def _read_item(self, transfer: Transfer, edit: Edit, code: str, address: int, size: int) -> bool:
        text = self._take(transfer, edit.width)
        if text is None:
            return False
        first = transfer.column - edit.width + 1
        data, bad = read_field(code, edit.decimals, transfer.scale, text, size)
        if bad >= 0:
            field = f"{edit.code}{edit.width}" + (f".{edit.decimals}" if code in "FEDG" else "")
            span = f"column {first}" if edit.width == 1 else f"columns {first}-{transfer.column}"
            cause = f"{name_character(text[bad])} cannot be part of this number ({span}, read by {field})"
            self._bad_data(transfer, errors.BAD_CHARACTER, first + bad, cause, "it is taken as 0")
        elif code == "A":
            kept = min(edit.width, size)
            origin = [transfer.unit, self.units.position(transfer.unit), transfer.column - kept + 1, kept]
            self.runtime.origins[address] = origin
        self.machine.write(address, data)
        return True

    def _bad_data(self, transfer: Transfer, number: int, column: int, cause: str, correction: str) -> None:
        if transfer.error_exit:
            raise _Exit(transfer.error_exit)
        unit, record = transfer.unit, self.units.position(transfer.unit)
        self.report(RunError(number, f"{cause}; {correction}", bad_data=True, unit=unit, record=record, column=column))
