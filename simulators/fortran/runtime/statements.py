"""The input and output statements, as the calls that compiled code makes for them."""

# Compiled by mypyc.
from collections.abc import Callable
from typing import Final, final

from simulators.fortran.calls import Call, Item
from simulators.fortran.devices import (
    CARD_COLUMNS,
    DECK,
    DIRECT,
    PRINTER,
    PRINTER_COLUMNS,
    READER,
    REELS,
    TAPE,
    UNITS,
)
from simulators.fortran.runtime import direct_access, errors, services, timing
from simulators.fortran.runtime.editing import Editor
from simulators.fortran.runtime.errors import Abort, RunError
from simulators.fortran.runtime.namelist import Namelist, NamelistError
from simulators.fortran.runtime.records import Exit, Records
from simulators.fortran.runtime.state import Runtime, Transfer
from simulators.fortran.runtime.units import TAPE_MARK, LimitReached
from simulators.media import ebcdic
from simulators.s360 import interruptions, running
from simulators.s360.cpu import ADDRESS_MASK, WORD_MASK
from simulators.s360.machine import S360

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
        self.machine: Final = machine
        self.cpu: Final = machine.cpu
        self.runtime: Final = runtime
        self.units: Final = runtime.units
        self.records: Final = Records(machine, runtime, report)
        self.editor: Final = Editor(self.records)

    def serve(self, end: int) -> None:
        """Serve the CPU's event if it is an I/O call, and run on through more of them, up to instruction `end`.

        A job may make millions, too many to pass each through the machine. Any other event is left to it.
        """
        cpu = self.cpu
        self.records.reported = False
        try:
            while (call := int(cpu.event) - interruptions.SUPERVISOR_CALL) in _SERVED:
                cpu.event = interruptions.NONE
                self._call(call)
                if not self.records.reported:
                    running.run(cpu, end)
        finally:
            self.machine.spend(self.records.owed)
            if self.runtime.io_ticks is not None:
                self.runtime.io_ticks += self.records.owed
            self.records.owed = 0

    def _call(self, call: int) -> None:
        first, second = int(self.cpu.general[0]) & WORD_MASK, int(self.cpu.general[1]) & ADDRESS_MASK
        transfer = self.runtime.transfer
        try:
            if call in (_ITEM, _FINISH):
                if transfer is None:
                    raise Abort(RunError(0, "a list item or its end came with no READ or WRITE in progress"))
                if transfer.reading and self.records.device(transfer.unit) == READER:
                    self.records.remember(transfer)
                if call == _ITEM:
                    self._items(transfer, second, first >> 8, first & 0xFF)
                else:
                    self._finish(transfer)
            elif call == _ERRSET:
                self.records.charge(0)
                services.set_handling(self.machine, self.runtime, second)
            elif call == _DUMP:
                self._dump(second)
            elif call == _ASSOCIATE:
                direct_access.associate(self.machine, self.units)
            elif call == _DEFINE_FILE and first in UNITS:  # a function in a list may have one
                self.records.charge(0)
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
                self.records.charge(timing.SEEK)
                record = (int(self.cpu.general[1]) & WORD_MASK).to_bytes(4)
                direct_access.seek(self.units, first, int.from_bytes(record, signed=True))
            else:
                self._move_tape(first, call)
        except Exit as leaving:
            self.runtime.transfer = None
            direct_access.associate(self.machine, self.units)
            self.machine.branch(leaving.address)

    def _dump(self, arguments: int) -> None:
        for line in services.dump_lines(self.machine, arguments):
            self.records.charge(timing.record(PRINTER))
            self.units.print_line(line)

    def _move_tape(self, unit: int, call: int) -> None:
        device = self.records.device(unit)
        self.records.charge(timing.record(device) if device in REELS else timing.STATEMENT)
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

    def _open(self, unit: int, reading: bool, parameters: int) -> Transfer:
        self.records.charge(timing.STATEMENT)
        words = self.records.fetch(parameters, 12)
        address, end_exit, error_exit = _address(words, 0), _address(words, 4), _address(words, 8)
        device = self.records.device(unit)
        if device == DIRECT:
            direct_access.check_statement(self.units, unit, bool(address))
        elif device == DECK or device not in REELS:
            if reading and device not in (READER, DECK):
                raise _wrong_device(unit, device, "cannot be read", READER if device == PRINTER else TAPE)
            if not reading and device in (READER, DECK):
                raise _wrong_device(unit, device, "is the card reader, and cannot be written on", PRINTER)
            if not address:
                raise _wrong_device(unit, device, "is not a tape, and needs a FORMAT", TAPE)
            self.records.cards_before = self.units.cards_read
        return Transfer(unit, reading, address, end_exit, error_exit)

    def _begin(self, transfer: Transfer) -> None:
        if transfer.format_address:
            transfer.format = self.editor.format_at(transfer.format_address).text
        if transfer.reading:
            self.records.read_record(transfer)
        self.runtime.transfer = transfer

    def _namelist(self, transfer: Transfer) -> None:
        def next_record() -> str:
            self.records.read_record(transfer)
            return transfer.record

        def took(code: str, column: int, text: str, address: int, size: int) -> None:
            if self.records.listener is not None:
                self.records.listener.took(self.units, transfer.unit, code, column, text, 0, 0, address, size)

        group = Namelist(self.machine, transfer.format_address)
        if not transfer.reading:
            for record in group.records(
                PRINTER_COLUMNS if self.records.device(transfer.unit) == PRINTER else CARD_COLUMNS
            ):
                self.records.owed += timing.FIELD * (record.count(",") + 1)
                self.records.put(transfer, record, self.records.columns(transfer.unit))
                if self.records.listener is not None:
                    for code, column, width, address, size in group.fields_in(record):
                        self.records.listener.wrote(code, column, width, address, size)
                self.records.next_record(transfer)
            return
        try:
            group.read(next_record, took)
        except NamelistError as error:
            self.records.bad_data(
                transfer, errors.BAD_NAMELIST, error.column, str(error), "the rest of the group is not read"
            )

    def _items(self, transfer: Transfer, address: int, count: int, item: int) -> None:
        if item not in _SHAPES:
            raise Abort(RunError(0, f"{item} is not the code of a list item's type"))
        parts, size, general = _SHAPES[item]
        if transfer.abandoned:
            return
        if not transfer.format_address:
            self.records.owed += timing.UNFORMATTED_ITEM * count
            self._unformatted(transfer, address, count * parts * size, size)
            return
        form = self.editor.form_of(transfer)
        fields = count * parts
        while fields and not transfer.abandoned:
            edit, repeats = self.editor.next_fields(transfer, form, fields)
            self.editor.convert(transfer, edit, general if edit.code == "G" else edit.code, address, size, repeats)
            address += repeats * size
            fields -= repeats

    def _finish(self, transfer: Transfer) -> None:
        if transfer.format_address and not transfer.abandoned:
            self.editor.advance(transfer, self.editor.form_of(transfer))
        if not transfer.reading:
            self.records.next_record(transfer)
        self.runtime.transfer = None

    def _unformatted(self, transfer: Transfer, address: int, length: int, size: int) -> None:
        if not transfer.reading:
            if len(transfer.record) + length > MAX_UNFORMATTED:
                raise LimitReached(f"{MAX_UNFORMATTED:,} bytes in one record")
            if self.records.listener is not None:
                self.records.listener.wrote("A", len(transfer.record), length, address, length)
            # Taken out of the transfer first, so that Python can lengthen it in place.
            record, transfer.record = transfer.record, ""
            record += ebcdic.decode(self.records.fetch(address, length))
            transfer.record = record
            return
        if self.records.device(transfer.unit) == DIRECT:
            while len(transfer.record) < transfer.column + length:  # the list runs on into the next records
                transfer.record += self.records.direct_record(transfer)
        text = transfer.record[transfer.column : transfer.column + length]
        transfer.column += length
        self.records.store(address, ebcdic.encode(text[: len(text) - len(text) % size]))
        if self.records.listener is not None:
            self.records.listener.copied(
                self.units, transfer, address, len(text) - len(text) % size, transfer.column - length
            )
        if len(text) < length:
            cause = f"the list is longer than the record's {len(transfer.record)} bytes"
            self.records.bad_data(transfer, errors.SHORT_RECORD, 0, cause, "the rest of it is not read")
            transfer.abandoned = True
