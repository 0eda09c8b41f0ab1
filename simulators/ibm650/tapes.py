"""The 727 tape units and the 652's control of them. They know nothing of the CPU.

A record is held as its characters. Not modelled: the lengths of leader and erased tape, and the slow end of a rewind.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil

from simulators.ibm650 import alphabetic
from simulators.ibm650.addresses import BLOCK, CORE_WORDS
from simulators.ibm650.cards import ZONE_11, ZONE_12, punch_word, with_zone
from simulators.ibm650.timing import SECONDS_PER_WORD_TIME
from simulators.ibm650.words import MINUS, digits_of, of_digits

UNITS = 6
TAPE_MARK = ""
PARITY_ERROR = "\ufffd"  # leads a record that its file marks as bad

# Lengths are in characters, of which an inch holds 200.
_GAP = 150  # [1E]
REEL = 2400 * 12 * 200  # to the reflective spot that raises the signal [DOC]
TRAILER = 14 * 12 * 200  # beyond it [R]

# The 652's signals. None stops the machine.
NO_SIGNAL = ""
END_OF_FILE = "tape mark"
END_OF_TAPE = "end of tape"
PARITY = "parity error"
LONG_RECORD = "long record"
SHORT_RECORD = "short record"
BAD_CHARACTER = "bad character"
PROTECTED = "file protected"
SIGNALS = (NO_SIGNAL, END_OF_FILE, END_OF_TAPE, PARITY, LONG_RECORD, SHORT_RECORD, BAD_CHARACTER, PROTECTED)


def word_times(milliseconds: float) -> int:
    return ceil(round(milliseconds / 1000 / SECONDS_PER_WORD_TIME, 6))


def length_of(records: Sequence[str]) -> int:
    return sum(max(len(record), 1) + _GAP for record in records)


class TapeUnit:
    """A 727. Until a reel is mounted it has a blank one."""

    def __init__(self) -> None:
        self.records: list[str] = []
        self.position = 0  # how many records lie behind the head
        self.wound = 0  # their length
        self.in_use = False  # it was mounted or written on
        self.written = False
        self.free_at = 0

    def mount(self, records: Sequence[str], position: int = 0) -> None:
        self.records, self.position, self.wound = list(records), position, length_of(records[:position])
        self.in_use, self.written = True, False

    def forward(self) -> str:
        record = self.records[self.position]
        self.position += 1
        self.wound += length_of([record])
        return record

    def back(self) -> str:
        self.position -= 1
        record = self.records[self.position]
        self.wound -= length_of([record])
        return record

    def write(self, record: str) -> None:
        """Write a record, which makes all beyond it unreadable."""
        self.records[self.position :] = [record]
        self.in_use = self.written = True
        self.forward()


class Tapes:
    """The units, and the part of the 652 that works them. Each operation is told when it begins."""

    def __init__(self) -> None:
        self.units = [TapeUnit() for _ in range(UNITS)]
        self.protected: frozenset[int] = frozenset()  # the units whose reels have no write ring
        self.signal = NO_SIGNAL
        self.free_at = 0

    def read(self, number: int, time: int) -> str:
        """Pass over the next record. Its characters count only if no signal is raised."""
        unit = self.units[number]
        if unit.position == len(unit.records):
            record, self.signal = "", END_OF_TAPE  # [1E]; a real unit ran on through the blank tape
        elif (record := unit.forward()) == TAPE_MARK:
            self.signal = END_OF_FILE
        else:
            self.signal = PARITY if record.startswith(PARITY_ERROR) else NO_SIGNAL
        self._hold(unit, time, 11 + 0.068 * max(len(record), 1))  # [MAN]
        return record

    def write(self, number: int, time: int, record: str) -> None:
        unit = self.units[number]
        if number in self.protected:
            self.signal = PROTECTED
        else:
            unit.write(record)
            self.signal = END_OF_TAPE if unit.wound > REEL else NO_SIGNAL
        self._hold(unit, time, 11 + 0.068 * max(len(record), 1))  # [MAN]

    def backspace(self, number: int, time: int) -> None:
        unit = self.units[number]
        self.signal = NO_SIGNAL
        if unit.position:
            self._hold(unit, time, 38.5 + 0.068 * len(unit.back()), 60.5)  # [1E]

    def rewind(self, number: int, time: int) -> None:
        unit = self.units[number]
        self.signal = NO_SIGNAL
        if unit.position:
            self._hold(unit, time, 35, 72_000 * unit.wound / REEL)  # [MAN] for a full reel; in proportion [R]
            unit.position = unit.wound = 0

    def _hold(self, unit: TapeUnit, time: int, milliseconds: float, unit_longer: float = 0) -> None:
        self.free_at = time + word_times(milliseconds)
        unit.free_at = self.free_at + word_times(unit_longer)


def record_of(core: Sequence[int], ring: int, alphanumeric: bool) -> str:
    """The characters that core is written as, from the ring on [MAN]."""
    record = []
    for place, control in _layout(ring, alphanumeric):
        if _is_alphabetic(place, control, core):
            record.append(alphabetic.decode(digits_of(core[place])))
        else:
            field = punch_word(core[place])
            record.append(field if core[place] & MINUS else field[:9] + with_zone(field[9], ZONE_12))
    return "".join(record)


def words_of(record: str, ring: int, alphanumeric: bool) -> tuple[list[int], str]:
    """The words that a record gives to core from the ring on, or none and the signal that it raises [1E]."""
    core = [0] * CORE_WORDS
    at = 0
    for place, control in _layout(ring, alphanumeric):
        width = 5 if _is_alphabetic(place, control, core) else 10
        field = record[at : at + width]
        at += width
        if at > len(record):
            return [], SHORT_RECORD
        if (word := _alphabetic_word(field) if width == 5 else _numeric_word(field)) is None:
            return [], BAD_CHARACTER
        core[place] = word
    return ([], LONG_RECORD) if at < len(record) else (core[ring:], NO_SIGNAL)


def _layout(ring: int, alphanumeric: bool) -> list[tuple[int, int | None]]:
    """The words of core in their order on tape, each with the control word that says how it is written."""
    if not alphanumeric:
        return [(place, None) for place in range(ring, CORE_WORDS)]
    layout: list[tuple[int, int | None]] = []
    for control in range(ring - ring % BLOCK + BLOCK - 1, CORE_WORDS, BLOCK):
        layout.append((control, None))
        layout += [(place, control) for place in range(max(ring, control - BLOCK + 1), control)]
    return layout


def _is_alphabetic(place: int, control: int | None, core: Sequence[int]) -> bool:
    return control is not None and digits_of(core[control])[9 - place % BLOCK] == "8"


def _alphabetic_word(field: str) -> int | None:
    return int(alphabetic.encode(field)) if all(character in alphabetic.CODES for character in field) else None


def _numeric_word(field: str) -> int | None:
    zone = ZONE_11 if field[9] in ZONE_11 else ZONE_12
    if not (field.isascii() and field[:9].isdigit() and field[9] in zone[:10]):
        return None
    return of_digits(f"{field[:9]}{zone.index(field[9])}", zone == ZONE_11)
