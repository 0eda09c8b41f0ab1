"""The card reader, printer, punch and tapes, as lists of records."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Final

from simulators.errors import InputError

READER: Final = 5
PRINTER: Final = 6
PUNCH: Final = 7
UNITS: Final = range(1, 100)  # all but those three are tapes

CARD_COLUMNS: Final = 80
PRINTER_COLUMNS: Final = 133  # with the carriage control character
TAPE_COLUMNS: Final = 32_760

MAX_LINES: Final = 100_000  # on each of the printer, the punch and the console
MAX_TAPE: Final = 40_000_000  # characters on all tapes together
_GAP: Final = 64  # characters that a record takes up besides its own, so that empty ones fill a tape too

# The first character of a tape record gives its kind. An unformatted one has a character for each byte.
FORMATTED: Final = "F"
UNFORMATTED: Final = "U"
TAPE_MARK: Final = "M"

_DELIMITER: Final = "/*"
_NO_GRAPHIC: Final = {code: " " for code in range(256) if not chr(code).isprintable()}


class LimitReached(Exception):
    """A program has gone past one of the limits that end a runaway."""


@dataclass(slots=True)
class Tape:
    records: list[str] = field(default_factory=list)
    position: int = 0  # how many records are behind the head


@dataclass(slots=True)
class Units:
    cards: list[str] = field(default_factory=list)
    cards_read: int = 0
    printer: list[str] = field(default_factory=list)
    punch: list[str] = field(default_factory=list)
    console: list[str] = field(default_factory=list)
    tapes: dict[int, Tape] = field(default_factory=dict)
    tape_used: int = 0

    def tape(self, unit: int) -> Tape:
        """A unit that has not been loaded holds a blank reel."""
        if unit not in self.tapes:
            self.tapes[unit] = Tape()
        return self.tapes[unit]

    def load(self, unit: int, lines: Sequence[str]) -> None:
        if unit == READER:
            self.cards.extend([card.ljust(CARD_COLUMNS) for card in _checked(lines, "card", CARD_COLUMNS)])
            return
        records = [FORMATTED + line for line in _checked(lines, "record", TAPE_COLUMNS)]
        if self.tape_used + _length(records) > MAX_TAPE:
            raise InputError(f"this passes the limit of {MAX_TAPE:,} characters on all the tapes together")
        self.tape(unit).records.extend(records)
        self.tape_used += _length(records)

    def position(self, unit: int) -> int:
        """The number of the record last read from a unit, or written on it."""
        if unit in (PRINTER, PUNCH):
            return len(self.printer if unit == PRINTER else self.punch)
        return self.cards_read if unit == READER else self.tape(unit).position

    def read(self, unit: int) -> str:
        """The next record, after the character for its kind. Where the records end, a tape mark."""
        if unit == READER:
            if self.cards_read == len(self.cards):
                return TAPE_MARK
            card = self.cards[self.cards_read]
            self.cards_read += 1
            return TAPE_MARK if card.rstrip() == _DELIMITER else FORMATTED + card
        tape = self.tape(unit)
        if tape.position == len(tape.records):
            return TAPE_MARK
        tape.position += 1
        return tape.records[tape.position - 1]

    def write(self, unit: int, kind: str, text: str = "") -> None:
        if unit == PRINTER:
            _append(self.printer, text, "printed lines")
        elif unit == PUNCH:
            _append(self.punch, text, "punched cards")
        else:
            tape = self.tape(unit)
            self.tape_used -= _length(tape.records[tape.position :])
            del tape.records[tape.position :]  # writing spoils whatever lay beyond
            if self.tape_used + len(text) + 1 + _GAP > MAX_TAPE:
                raise LimitReached(f"{MAX_TAPE:,} characters on tape")
            self.tape_used += len(text) + 1 + _GAP
            tape.records.append(kind + text)
            tape.position += 1

    def type_out(self, message: str) -> None:
        _append(self.console, message, "console messages")


def is_tape(unit: int) -> bool:
    return unit in UNITS and unit not in (READER, PRINTER, PUNCH)


def columns(unit: int) -> int:
    """The longest formatted record that a unit takes."""
    return CARD_COLUMNS if unit in (READER, PUNCH) else PRINTER_COLUMNS if unit == PRINTER else TAPE_COLUMNS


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
