"""Editing, as FORTRAN calls it: a FORMAT is followed, and each item is converted by its next descriptor."""

# Compiled by mypyc.
from typing import Final, final

from simulators.fortran.formats import DATA_CODES, MAX_LENGTH, Edit, Format, FormatError, name_character, scan
from simulators.fortran.runtime import errors, timing
from simulators.fortran.runtime.errors import Abort, RunError
from simulators.fortran.runtime.reading import read_field
from simulators.fortran.runtime.records import Records
from simulators.fortran.runtime.state import Transfer
from simulators.fortran.runtime.writing import write_field
from simulators.media import ebcdic


@final
class Editor:
    """Works through a statement's FORMAT. Its place in that is kept in the `Transfer`."""

    def __init__(self, records: Records) -> None:
        self.records: Final = records
        self.machine: Final = records.machine
        self.cpu: Final = records.cpu
        self.runtime: Final = records.runtime
        self.units: Final = records.units
        self._scanned: dict[int, tuple[Format, bytes]] = {}  # by address; it only saves time
        self._last_form = scan("()")
        self._storage = memoryview(records.cpu.words)

    def format_at(self, address: int) -> Format:
        """Give the format at an address. It is scanned again only if the words that hold it have changed."""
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

    def form_of(self, transfer: Transfer) -> Format:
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

    def next_fields(self, transfer: Transfer, form: Format, wanted: int) -> tuple[Edit, int]:
        """The next data descriptor, and how many of the `wanted` fields its repeats supply."""
        while (edit := self.advance(transfer, form)) is None:
            if not form.reusable:
                cause = "the FORMAT has no field for the next item of the list"
                raise self._bad_format(transfer.format_address, len(form.text) - 1, cause)
            self.records.next_record(transfer)
            transfer.edit = form.reversion
        left = max(1, edit.repeat - transfer.used)
        if wanted < left:
            transfer.used += wanted
            return edit, wanted
        transfer.edit += 1
        transfer.used = 0
        return edit, left

    def advance(self, transfer: Transfer, form: Format) -> Edit | None:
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
                    self.records.next_record(transfer)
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
            self.records.put(transfer, " " * blanks, self.records.columns(transfer.unit))
            width -= blanks
        transfer.column += width

    def _text(self, transfer: Transfer, edit: Edit) -> None:
        limit = self.records.columns(transfer.unit)
        if not transfer.reading:
            self.records.put(transfer, edit.text, limit)
            return
        column = transfer.column
        transfer.column = end = column + len(edit.text)
        if end > limit and not transfer.abandoned:
            self.records.overrun(transfer, column, end, limit)
        if not transfer.abandoned:
            text = transfer.record[column:end].ljust(edit.width)
            self.records.store(transfer.format_address + edit.offset, ebcdic.encode(text))

    def convert(self, transfer: Transfer, edit: Edit, code: str, address: int, size: int, count: int) -> None:
        """Convert `count` items in a row by one descriptor. Every field of every FORMAT passes through here."""
        records = self.records
        width, decimals, scale, limit = edit.width, edit.decimals, transfer.scale, records.columns(transfer.unit)
        if not transfer.reading:
            for at in range(count):
                records.owed += timing.FIELD
                data = records.fetch(address + at * size, size)
                records.put(transfer, write_field(code, width, decimals, scale, data), limit)
                if records.listener is not None:
                    records.listener.wrote(code, transfer.column - width, width, address + at * size, size)
            return
        record, column, is_text = transfer.record, transfer.column, code == "A"
        for _ in range(count):
            records.owed += timing.FIELD
            end = column + width
            if end > limit:
                records.overrun(transfer, column, end, limit)
                return
            text = record[column:end]
            if len(text) < width:  # a short tape record is filled with blanks
                text = text.ljust(width)
            data, bad = read_field(code, decimals, scale, text, size)
            if bad >= 0:
                self._bad_character(transfer, edit, code, column + 1, text, bad)
            elif is_text:
                self._note_origin(transfer.unit, address, end, min(width, size))
            records.store(address, data)
            if records.listener is not None:
                records.listener.took(self.units, transfer.unit, code, column, text, decimals, scale, address, size)
            address, column = address + size, end
        transfer.column = column

    def _note_origin(self, unit: int, address: int, last: int, length: int) -> None:
        self.runtime.origins[address] = [unit, self.units.position(unit), last - length + 1, length]

    def _bad_character(self, transfer: Transfer, edit: Edit, code: str, first: int, text: str, offset: int) -> None:
        field = f"{edit.code}{edit.width}" + (f".{edit.decimals}" if code in "FEDG" else "")
        span = f"column {first}" if edit.width == 1 else f"columns {first}-{first + edit.width - 1}"
        cause = f"{name_character(text[offset])} cannot be part of this number ({span}, read by {field})"
        self.records.bad_data(transfer, errors.BAD_CHARACTER, first + offset, cause, "it is taken as 0")
