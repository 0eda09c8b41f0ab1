"""The input and output statements: a FORMAT and a list, worked through together."""

# Compiled by mypyc.
from collections.abc import Callable
from dataclasses import replace
from typing import Final, final

from simulators.fortran.calls import Call, Item
from simulators.fortran.devices import (
    CARD_COLUMNS,
    COLUMNS,
    DECK,
    DIRECT,
    PRINTER,
    PRINTER_COLUMNS,
    READER,
    REELS,
    STANDARD_DEVICES,
    TAPE,
    UNITS,
)
from simulators.fortran.formats import DATA_CODES, MAX_LENGTH, Edit, Format, FormatError, name_character, scan
from simulators.fortran.runtime import direct_access, errors, services, timing
from simulators.fortran.runtime.errors import Abort, RunError
from simulators.fortran.runtime.listener import Listener
from simulators.fortran.runtime.namelist import Namelist, NamelistError
from simulators.fortran.runtime.reading import read_field
from simulators.fortran.runtime.state import Runtime, Transfer, Waiting
from simulators.fortran.runtime.units import FORMATTED, TAPE_MARK, UNFORMATTED, LimitReached
from simulators.fortran.runtime.writing import write_field
from simulators.media import ebcdic
from simulators.s360 import interruptions, running
from simulators.s360.cpu import ADDRESS_MASK, WORD_MASK
from simulators.s360.machine import S360

MAX_OPERATIONS = 1_000_000
MAX_UNFORMATTED = 4_000_000  # bytes in one record

# As plain integers, which are quicker to compare than the members of `Call`.
_READ: Final = int(Call.READ)
_WRITE: Final = int(Call.WRITE)
_ITEM: Final = int(Call.ITEM)
_FINISH: Final = int(Call.FINISH)
_BACKSPACE: Final = int(Call.BACKSPACE)
_END_FILE: Final = int(Call.END_FILE)
_READ_NAMELIST: Final = int(Call.READ_NAMELIST)
_WRITE_NAMELIST: Final = int(Call.WRITE_NAMELIST)
_DEFINE_FILE: Final = int(Call.DEFINE_FILE)
_SEEK: Final = int(Call.SEEK)
_ASSOCIATE: Final = int(Call.ASSOCIATE)
_ERRSET: Final = int(Call.ERRSET)
_DUMP: Final = int(Call.DUMP)
_SERVED: Final = frozenset([*range(_READ, _END_FILE + 1), *range(_READ_NAMELIST, _DUMP + 1)])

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


def _address(words: bytes, at: int) -> int:
    """The low 24 bits of the word at an offset."""
    return words[at + 1] << 16 | words[at + 2] << 8 | words[at + 3]


def _wrong_device(unit: int, device: str, what: str, wanted: str) -> Abort:
    advice = "" if device == DECK else f"; --unit {unit}={wanted} makes it a {wanted} and not the {device}"
    return Abort(RunError(errors.BAD_UNIT, f"unit {unit} {what}{advice}"))


@final
class Statements:
    """Serves the I/O calls. All that it must remember is in `runtime`."""

    def __init__(self, machine: S360, runtime: Runtime, report: Callable[[RunError], None]) -> None:
        self.machine = machine
        self.cpu = machine.cpu
        self.runtime = runtime
        self.units = runtime.units
        self._assigned = runtime.units.assigned
        # The cards read, and the state of a READ from the reader, when the call in hand began.
        self._cards_before = 0
        self._transfer_before: tuple[int, int, list[list[int]], int, str, int] = (0, 0, [], 0, "", 0)
        self._report = report
        self._reported = False  # which may have stopped the machine
        self._scanned: dict[int, tuple[Format, bytes]] = {}  # by address; it only saves time
        self._last_form = scan("()")
        self._storage = memoryview(machine.cpu.words)
        self._owed = 0  # the ticks of the calls in hand
        self.listener: Listener | None = None

    def serve(self, end: int) -> None:
        """Serve the CPU's event if it is an I/O call, and run on through more of them, up to instruction `end`.

        A job may make millions, too many to pass each through the machine. Any other event is left to it.
        """
        cpu = self.cpu
        self._reported = False
        try:
            while (call := int(cpu.event) - interruptions.SUPERVISOR_CALL) in _SERVED:
                cpu.event = interruptions.NONE
                self._call(call)
                if not self._reported:
                    running.run(cpu, end)
        finally:
            self.machine.spend(self._owed)
            if self.runtime.io_ticks is not None:
                self.runtime.io_ticks += self._owed
            self._owed = 0

    def report(self, error: RunError) -> None:
        self._reported = True
        self._report(error)

    def _call(self, call: int) -> None:
        first, second = int(self.cpu.general[0]) & WORD_MASK, int(self.cpu.general[1]) & ADDRESS_MASK
        transfer = self.runtime.transfer
        try:
            if call in (_ITEM, _FINISH):
                if transfer is None:
                    raise Abort(RunError(0, "a list item or its end came with no READ or WRITE in progress"))
                if transfer.reading and self._device(transfer.unit) == READER:
                    self._remember(transfer)
                if call == _ITEM:
                    self._items(transfer, second, first >> 8, first & 0xFF)
                else:
                    self._finish(transfer)
            elif call == _ERRSET:
                self._charge(0)
                services.set_handling(self.machine, self.runtime, second)
            elif call == _DUMP:
                self._dump(second)
            elif call == _ASSOCIATE:
                direct_access.associate(self.machine, self.units)
            elif call == _DEFINE_FILE and first in UNITS:  # a function in a list may have one
                self._charge(0)
                direct_access.define_file(self.machine, self.units, first, second)
            elif transfer is not None:
                raise Abort(RunError(0, "an input or output statement began inside the list of another"))
            elif first not in UNITS:
                unit = int.from_bytes(first.to_bytes(4), signed=True)
                raise Abort(RunError(errors.BAD_UNIT, f"there is no unit {unit}: they are numbered 1 to {UNITS[-1]}"))
            elif call in (_READ, _WRITE):
                self._begin(self._open(first, call == _READ, second))
            elif call in (_READ_NAMELIST, _WRITE_NAMELIST):
                self._namelist(self._open(first, call == _READ_NAMELIST, second))
            elif call == _SEEK:
                self._charge(timing.SEEK)
                record = (int(self.cpu.general[1]) & WORD_MASK).to_bytes(4)
                direct_access.seek(self.units, first, int.from_bytes(record, signed=True))
            else:
                self._move_tape(first, call)
        except _Exit as leaving:
            self.runtime.transfer = None
            direct_access.associate(self.machine, self.units)
            self.machine.branch(leaving.address)

    def _device(self, unit: int) -> str:
        """As `Units.device`, which is too slow to ask for every field."""
        return self._assigned.get(unit) or STANDARD_DEVICES.get(unit, TAPE)

    def _columns(self, unit: int) -> int:
        """The longest formatted record that a unit takes."""
        device = self._device(unit)
        return self.units.files[unit].size if device == DIRECT else COLUMNS[device]

    def _dump(self, arguments: int) -> None:
        for line in services.dump_lines(self.machine, arguments):
            self._charge(timing.record(PRINTER))
            self.units.print_line(line)

    def _remember(self, transfer: Transfer) -> None:
        groups = [list(group) for group in transfer.groups]
        self._cards_before = self.units.cards_read
        self._transfer_before = transfer.edit, transfer.used, groups, transfer.scale, transfer.record, transfer.column

    def _wait_for_cards(self) -> None:
        transfer = self.runtime.transfer
        if transfer is not None:
            edit, used, groups, scale, record, column = self._transfer_before
            transfer = replace(transfer, edit=edit, used=used, groups=groups, scale=scale, record=record, column=column)
        self.runtime.waiting = Waiting(int(self.cpu.address), self.machine.instructions, self._cards_before, transfer)

    def _read(self, address: int, count: int) -> bytes:
        """Read storage as the machine does, which is asked only to refuse an address beyond it."""
        return self.cpu.read(address, count) if address + count <= self.cpu.size else self.machine.read(address, count)

    def _write(self, address: int, data: bytes) -> None:
        if address + len(data) <= self.cpu.size:
            self.cpu.write(address, data)
        else:
            self.machine.write(address, data)

    def _charge(self, ticks: int) -> None:
        self.runtime.operations += 1
        if self.runtime.operations > MAX_OPERATIONS:
            raise LimitReached(f"{MAX_OPERATIONS:,} input and output statements and records")
        self._owed += ticks

    def _move_tape(self, unit: int, call: int) -> None:
        device = self._device(unit)
        self._charge(timing.record(device) if device in REELS else timing.STATEMENT)
        if device not in REELS:
            # A program that takes its unit from a card may well rewind the reader, or end the punch's file.
            if call == _BACKSPACE:
                raise _wrong_device(unit, device, "is not a tape, and cannot be backspaced", TAPE)
        elif call == _END_FILE:
            if device not in (DECK, DIRECT):
                self.units.write(unit, TAPE_MARK)
        elif device != DIRECT:
            tape = self.units.tape(unit)
            tape.position = max(0, tape.position - 1) if call == _BACKSPACE else 0

    # The statement

    def _open(self, unit: int, reading: bool, parameters: int) -> Transfer:
        self._charge(timing.STATEMENT)
        words = self._read(parameters, 12)
        address, end_exit, error_exit = _address(words, 0), _address(words, 4), _address(words, 8)
        device = self._device(unit)
        if device == DIRECT:
            direct_access.check_statement(self.units, unit, bool(address))
        elif device == DECK or device not in REELS:
            if reading and device not in (READER, DECK):
                raise _wrong_device(unit, device, "cannot be read", READER if device == PRINTER else TAPE)
            if not reading and device in (READER, DECK):
                raise _wrong_device(unit, device, "is the card reader, and cannot be written on", PRINTER)
            if not address:
                raise _wrong_device(unit, device, "is not a tape, and needs a FORMAT", TAPE)
            self._cards_before = self.units.cards_read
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

        def took(code: str, column: int, text: str, address: int, size: int) -> None:
            if self.listener is not None:
                self.listener.took(self.units, transfer.unit, code, column, text, 0, 0, address, size)

        group = Namelist(self.machine, transfer.format_address)
        if not transfer.reading:
            for record in group.records(PRINTER_COLUMNS if self._device(transfer.unit) == PRINTER else CARD_COLUMNS):
                self._owed += timing.FIELD * (record.count(",") + 1)
                self._put(transfer, record, self._columns(transfer.unit))
                if self.listener is not None:
                    for code, column, width, address, size in group.fields_in(record):
                        self.listener.wrote(code, column, width, address, size)
                self._next_record(transfer)
            return
        try:
            group.read(next_record, took)
        except NamelistError as error:
            self._bad_data(transfer, errors.BAD_NAMELIST, error.column, str(error), "the rest of the group is not read")

    def _items(self, transfer: Transfer, address: int, count: int, item: int) -> None:
        if item not in _SHAPES:
            raise Abort(RunError(0, f"{item} is not the code of a list item's type"))
        parts, size, general = _SHAPES[item]
        if transfer.abandoned:
            return
        if not transfer.format_address:
            self._owed += timing.UNFORMATTED_ITEM * count
            self._unformatted(transfer, address, count * parts * size, size)
            return
        form = self._form(transfer)
        fields = count * parts
        while fields and not transfer.abandoned:
            edit, repeats = self._next_fields(transfer, form, fields)
            self._convert(transfer, edit, general if edit.code == "G" else edit.code, address, size, repeats)
            address += repeats * size
            fields -= repeats

    def _convert(self, transfer: Transfer, edit: Edit, code: str, address: int, size: int, count: int) -> None:
        """Convert `count` items in a row by one descriptor. Every field of every FORMAT passes through here."""
        width, decimals, scale, limit = edit.width, edit.decimals, transfer.scale, self._columns(transfer.unit)
        if not transfer.reading:
            for at in range(count):
                self._owed += timing.FIELD
                data = self._read(address + at * size, size)
                self._put(transfer, write_field(code, width, decimals, scale, data), limit)
                if self.listener is not None:
                    self.listener.wrote(code, transfer.column - width, width, address + at * size, size)
            return
        record, column, is_text = transfer.record, transfer.column, code == "A"
        for _ in range(count):
            self._owed += timing.FIELD
            end = column + width
            if end > limit:
                self._overrun(transfer, column, end, limit)
                return
            text = record[column:end]
            if len(text) < width:  # a short tape record is filled with blanks
                text = text.ljust(width)
            data, bad = read_field(code, decimals, scale, text, size)
            if bad >= 0:
                self._bad_character(transfer, edit, code, column + 1, text, bad)
            elif is_text:
                self._note_origin(transfer.unit, address, end, min(width, size))
            self._write(address, data)
            if self.listener is not None:
                self.listener.took(self.units, transfer.unit, code, column, text, decimals, scale, address, size)
            address, column = address + size, end
        transfer.column = column

    def _finish(self, transfer: Transfer) -> None:
        if transfer.format_address and not transfer.abandoned:
            self._advance(transfer, self._form(transfer))
        if not transfer.reading:
            self._next_record(transfer)
        self.runtime.transfer = None

    def _unformatted(self, transfer: Transfer, address: int, length: int, size: int) -> None:
        if not transfer.reading:
            if len(transfer.record) + length > MAX_UNFORMATTED:
                raise LimitReached(f"{MAX_UNFORMATTED:,} bytes in one record")
            if self.listener is not None:
                self.listener.wrote("A", len(transfer.record), length, address, length)
            # Taken out of the transfer first, so that Python can lengthen it in place.
            record, transfer.record = transfer.record, ""
            record += ebcdic.decode(self._read(address, length))
            transfer.record = record
            return
        if self._device(transfer.unit) == DIRECT:
            while len(transfer.record) < transfer.column + length:  # the list runs on into the next records
                transfer.record += self._direct_record(transfer)
        text = transfer.record[transfer.column : transfer.column + length]
        transfer.column += length
        self._write(address, ebcdic.encode(text[: len(text) - len(text) % size]))
        if self.listener is not None:
            self.listener.copied(self.units, transfer, address, len(text) - len(text) % size, transfer.column - length)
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
        cpu = self.cpu
        for length in (128, 1024, MAX_LENGTH):
            try:
                end = min(address + length, int(cpu.size))
                form = scan(ebcdic.decode(bytes([cpu.byte(at) for at in range(address, end)])))
            except FormatError as error:
                cause, offset = str(error), error.offset
            else:
                self._scanned[address] = form, self._words(address, form)
                return form
        raise self._bad_format(address, offset, cause)

    def _form(self, transfer: Transfer) -> Format:
        """The statement's format, which is nearly always that of the call before."""
        if transfer.format != self._last_form.text:
            self._last_form = scan(transfer.format)
        return self._last_form

    def _words(self, address: int, form: Format) -> bytes:
        return self._storage[address // 4 : (address + len(form.text) + 3) // 4].tobytes()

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

    def _next_fields(self, transfer: Transfer, form: Format, wanted: int) -> tuple[Edit, int]:
        """The next data descriptor, and how many of the `wanted` fields its repeats supply."""
        while (edit := self._advance(transfer, form)) is None:
            if not form.reusable:
                cause = "the FORMAT has no field for the next item of the list"
                raise self._bad_format(transfer.format_address, len(form.text) - 1, cause)
            self._next_record(transfer)
            transfer.edit = form.reversion
        left = max(1, edit.repeat - transfer.used)
        if wanted < left:
            transfer.used += wanted
            return edit, wanted
        transfer.edit += 1
        transfer.used = 0
        return edit, left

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
            self._put(transfer, " " * blanks, self._columns(transfer.unit))
            width -= blanks
        transfer.column += width

    def _text(self, transfer: Transfer, edit: Edit) -> None:
        limit = self._columns(transfer.unit)
        if not transfer.reading:
            self._put(transfer, edit.text, limit)
            return
        column = transfer.column
        transfer.column = end = column + len(edit.text)
        if end > limit and not transfer.abandoned:
            self._overrun(transfer, column, end, limit)
        if not transfer.abandoned:
            text = transfer.record[column:end].ljust(edit.width)
            self._write(transfer.format_address + edit.offset, ebcdic.encode(text))

    # The record

    def _next_record(self, transfer: Transfer) -> None:
        if not transfer.reading:
            self._charge(timing.record(self._device(transfer.unit), len(transfer.record)))
            if self.listener is not None:
                self.listener.ends_record(self.units, transfer.unit)
            self.units.write(transfer.unit, FORMATTED if transfer.format_address else UNFORMATTED, transfer.record)
            transfer.record, transfer.column = "", 0
        elif not transfer.abandoned:
            self._read_record(transfer)

    def _read_record(self, transfer: Transfer) -> None:
        unit = transfer.unit
        device = self._device(unit)
        if device == DIRECT:
            transfer.record, transfer.column = self._direct_record(transfer), 0
            return
        if device == READER:
            before, record = self.units.cards_read, self.units.read_card()
        else:
            tape = self.units.tape(unit)
            before, record = tape.position, self.units.read(unit, tape)
        self._charge(timing.record(device, len(record)))
        transfer.record, transfer.column = record[1:], 0
        if record == TAPE_MARK:
            if transfer.end_exit:
                raise _Exit(transfer.end_exit)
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
                raise _Exit(transfer.error_exit)
            cause = f"it was written {'without' if transfer.format_address else 'with'} a FORMAT, and must be read so"
            raise Abort(RunError(errors.WRONG_RECORD, cause, unit=unit, record=before + 1))

    def _direct_record(self, transfer: Transfer) -> str:
        record = self.units.read_direct(transfer.unit, bool(transfer.format_address))
        self._charge(timing.record(DIRECT, len(record)))
        return record

    def _put(self, transfer: Transfer, text: str, limit: int) -> None:
        while transfer.column + len(text) > limit and text:
            unit, record = transfer.unit, self.units.position(transfer.unit) + 1
            cause = f"a field goes past the record's {limit} characters; it begins a new record"
            self.report(RunError(errors.PAST_RECORD, cause, unit=unit, record=record))
            if not transfer.column:
                transfer.record, text = text[:limit], text[limit:]
            self._next_record(transfer)
        column, line = transfer.column, transfer.record
        transfer.column = column + len(text)
        if column == len(line):
            transfer.record = line + text
        elif text:
            transfer.record = line[:column].ljust(column) + text + line[column + len(text) :]

    def _overrun(self, transfer: Transfer, column: int, end: int, limit: int) -> None:
        """Abandon a READ whose next field goes past the longest record."""
        transfer.column = end
        cause = f"the FORMAT puts a field in columns {column + 1}-{end}, and there are only {limit}"
        self._bad_data(transfer, errors.PAST_RECORD, 0, cause, "the rest of the list is not read")
        transfer.abandoned = True

    def _note_origin(self, unit: int, address: int, last: int, length: int) -> None:
        self.runtime.origins[address] = [unit, self.units.position(unit), last - length + 1, length]

    def _bad_character(self, transfer: Transfer, edit: Edit, code: str, first: int, text: str, offset: int) -> None:
        field = f"{edit.code}{edit.width}" + (f".{edit.decimals}" if code in "FEDG" else "")
        span = f"column {first}" if edit.width == 1 else f"columns {first}-{first + edit.width - 1}"
        cause = f"{name_character(text[offset])} cannot be part of this number ({span}, read by {field})"
        self._bad_data(transfer, errors.BAD_CHARACTER, first + offset, cause, "it is taken as 0")

    def _bad_data(self, transfer: Transfer, number: int, column: int, cause: str, correction: str) -> None:
        if transfer.error_exit:
            raise _Exit(transfer.error_exit)
        unit, record = transfer.unit, self.units.position(transfer.unit)
        self.report(RunError(number, f"{cause}; {correction}", bad_data=True, unit=unit, record=record, column=column))
