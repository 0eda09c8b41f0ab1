"""The card reader, printer, punch, tapes and disks, as lists of records."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Final

from simulators.errors import InputError
from simulators.fortran.devices import (
    CARD_COLUMNS,
    DECK,
    DIRECT,
    PRINTER,
    PUNCH,
    READER,
    STANDARD_DEVICES,
    TAPE,
    TAPE_COLUMNS,
)
from simulators.fortran.runtime.errors import NO_SUCH_RECORD, Abort, RunError

MAX_LINES: Final = 100_000  # on each of the printer, the punch and the console
MAX_TAPE: Final = 40_000_000  # characters on all tapes and disks together
_GAP: Final = 64  # characters that a record takes up besides its own, so that empty ones fill a tape too

# The first character of a tape record gives its kind. An unformatted one has a character for each byte.
FORMATTED: Final = "F"
UNFORMATTED: Final = "U"
TAPE_MARK: Final = "M"
UNWRITTEN: Final = "N"  # in a direct file

DELIMITER: Final = "/*"
_NO_GRAPHIC: Final = {code: " " for code in range(256) if not chr(code).isprintable()}


class LimitReached(Exception):
    """A program has gone past one of the limits that end a runaway."""


@dataclass(slots=True)
class Tape:
    records: list[str] = field(default_factory=list)
    position: int = 0  # how many records are behind the head


@dataclass(slots=True)
class DirectFile:
    records: int
    size: int  # of each, in bytes
    form: str  # E, L or U
    variable: int  # the address of the associated variable
    variable_size: int
    was_read: bool = False
    blank_reads: int = 0  # of records that had not been written


@dataclass(slots=True)
class Units:
    cards: list[str] = field(default_factory=list)
    cards_read: int = 0
    printer: list[str] = field(default_factory=list)
    punch: list[str] = field(default_factory=list)
    console: list[str] = field(default_factory=list)
    tapes: dict[int, Tape] = field(default_factory=dict)
    tape_used: int = 0
    assigned: dict[int, str] = field(default_factory=dict)  # devices, by option, job control or DEFINE FILE
    files: dict[int, DirectFile] = field(default_factory=dict)
    sought: int = 0  # the unit of the direct statement in hand
    unseen: dict[int, int] = field(default_factory=dict)  # for each unit written on, where its unread records begin

    def device(self, unit: int) -> str:
        return self.assigned.get(unit) or STANDARD_DEVICES.get(unit, TAPE)

    def readers(self) -> list[int]:
        return [unit for unit in STANDARD_DEVICES | self.assigned if self.device(unit) == READER]

    def tape(self, unit: int) -> Tape:
        """A unit that has not been loaded holds a blank reel."""
        if unit not in self.tapes:
            self.tapes[unit] = Tape()
        return self.tapes[unit]

    def load_cards(self, lines: Sequence[str]) -> None:
        self.cards.extend([card.ljust(CARD_COLUMNS) for card in _checked(lines, "card", CARD_COLUMNS)])

    def load(self, unit: int, lines: Sequence[str]) -> None:
        """Add a file to a unit's reel. In a unit's own deck, as in the reader, a /* card ends a file."""
        if self.device(unit) == DECK:
            records = [
                TAPE_MARK if card == DELIMITER else FORMATTED + card for card in _checked(lines, "card", CARD_COLUMNS)
            ]
        else:
            records = [FORMATTED + line for line in _checked(lines, "record", TAPE_COLUMNS)]
        if self.tape_used + _length(records) > MAX_TAPE:
            raise InputError(f"this passes the limit of {MAX_TAPE:,} characters on all the tapes together")
        self.tape(unit).records.extend(records)
        self.tape_used += _length(records)

    def position(self, unit: int) -> int:
        """The number of the record last read from a unit, or written on it."""
        device = self.device(unit)
        if device in (PRINTER, PUNCH):
            return len(self.printer if device == PRINTER else self.punch)
        return self.cards_read if device == READER else self.tape(unit).position

    def read_card(self) -> str:
        """The reader's next record, after the character for its kind. Where the cards end, a tape mark."""
        if self.cards_read == len(self.cards):
            return TAPE_MARK
        card = self.cards[self.cards_read]
        self.cards_read += 1
        return TAPE_MARK if card.rstrip() == DELIMITER else FORMATTED + card

    def read(self, unit: int, tape: Tape) -> str:
        """As `read_card`, from a unit's reel."""
        at = tape.position
        if at == len(tape.records):
            return TAPE_MARK
        tape.position = at + 1
        if unit in self.unseen and self.unseen[unit] <= at:
            self.unseen[unit] = at + 1
        return tape.records[at]

    def read_direct(self, unit: int, formatted: bool) -> str:
        """The whole of a direct file's next record, without its kind. What was never written is blanks or zeros."""
        tape, file = self.tape(unit), self.files[unit]
        self.check_record(unit, tape.position + 1)
        record = tape.records[tape.position] if tape.position < len(tape.records) else UNWRITTEN
        tape.position += 1
        file.was_read = True
        file.blank_reads += record == UNWRITTEN
        self.unseen.pop(unit, None)  # a program looks up only the records that it needs
        return record[1:].ljust(file.size, " " if formatted else "\0")

    def check_record(self, unit: int, number: int) -> None:
        records = self.files[unit].records
        if not 1 <= number <= records:
            raise Abort(RunError(NO_SUCH_RECORD, f"unit {unit} has no record {number}: DEFINE FILE gives it {records}"))

    def write(self, unit: int, kind: str, text: str = "") -> None:
        device = self.device(unit)
        if device == PRINTER:
            self.print_line(text)
        elif device == PUNCH:
            _append(self.punch, text, "punched cards")
        elif device == DIRECT:
            size = self.files[unit].size
            for at in range(0, len(text) or 1, size):  # an unformatted list runs on into the next records
                self._write_direct(unit, kind + text[at : at + size])
        else:
            tape = self.tape(unit)
            self.tape_used -= _length(tape.records[tape.position :])
            del tape.records[tape.position :]  # writing spoils whatever lay beyond
            self._take_room(len(text) + 1 + _GAP)
            if self.unseen.get(unit, tape.position) >= tape.position:
                self.unseen[unit] = tape.position
            tape.records.append(kind + text)
            tape.position += 1

    def _write_direct(self, unit: int, record: str) -> None:
        tape = self.tape(unit)
        self.check_record(unit, tape.position + 1)
        if (lacking := tape.position + 1 - len(tape.records)) > 0:
            self._take_room(lacking * (1 + _GAP))
            tape.records += [UNWRITTEN] * lacking
        self._take_room(len(record) - len(tape.records[tape.position]))
        if not self.files[unit].was_read:
            self.unseen[unit] = min(tape.position, self.unseen.get(unit, tape.position))
        tape.records[tape.position] = record
        tape.position += 1

    def _take_room(self, characters: int) -> None:
        if self.tape_used + characters > MAX_TAPE:
            raise LimitReached(f"{MAX_TAPE:,} characters on tape and disk")
        self.tape_used += characters

    def print_line(self, text: str) -> None:
        _append(self.printer, text, "printed lines")

    def type_out(self, message: str) -> None:
        _append(self.console, message, "console messages")


def printable(text: str) -> str:
    """Put a blank for each code that has no graphic, and drop the blanks at the end."""
    return (text if text.isprintable() else text.translate(_NO_GRAPHIC)).rstrip(" ")


def apply_carriage_control(records: Iterable[str]) -> list[str]:
    """A new page shows as a blank line. Overprinting fills the blanks of its line, or else goes under it."""
    lines: list[str] = []
    for record in records:
        control, text = record[:1], record[1:]
        if control == "+" and lines:
            width = max(len(text), len(lines[-1]))
            pairs = list(zip(lines[-1].ljust(width), text.ljust(width), strict=True))
            if all(" " in pair or pair[0] == pair[1] for pair in pairs):
                lines[-1] = "".join(new if old == " " else old for old, new in pairs)
                continue
        lines += [""] * {"0": 1, "-": 2, "1": int(bool(lines))}.get(control, 0)
        lines.append(text)
    return lines


def _append(lines: list[str], text: str, what: str) -> None:
    if len(lines) >= MAX_LINES:
        raise LimitReached(f"{MAX_LINES:,} {what}")
    lines.append(printable(text))


def _length(records: Sequence[str]) -> int:
    return sum(map(len, records)) + _GAP * len(records)


def _checked(lines: Sequence[str], noun: str, width: int) -> list[str]:
    records = [line.rstrip(" \t\r\n") for line in lines]
    for number, record in enumerate(records, 1):
        if len(record) > width:
            raise InputError(f"{noun} {number}, column {len(record)}: a {noun} has only {width} columns")
        if not record.isascii() and (stray := max(record)) > "\xff":
            raise InputError(f"{noun} {number}, column {record.index(stray) + 1}: {stray!r} has no code in EBCDIC")
    return records
