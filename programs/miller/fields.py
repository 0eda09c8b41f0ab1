"""Where a format card puts a plot's two numbers, and their exact decimal values.

The cross-check reads the numbers here for itself, so that it does not depend on the machine's input conversion.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from programs.miller.layouts import COLUMNS
from simulators.errors import InputError
from simulators.fortran.formats import DATA_CODES, Edit, FormatError, name_character, scan
from simulators.prose import named_spans

_INTEGER = re.compile(r" *([-+&]?)([0-9 ]*)")
_REAL = re.compile(r" *([-+&]?)([0-9 ]*)(?:\.([0-9 ]*))?(?:(?:[ED] *|(?=[-+&]))([-+&]?)([0-9 ]*))?", re.IGNORECASE)
_EXPONENT = re.compile(r"[EDed]|[0-9.] *[-+&]")
_WHOLE_EXPONENT = re.compile(r"[0-9].*[-+&EDed].*[0-9]")


class Card(NamedTuple):
    """A card, or a record of a tape."""

    file: str
    number: int  # its line in the file
    text: str
    noun: str = "card"

    @property
    def place(self) -> str:
        return f"{self.file}, {self.noun} {self.number}"

    def error(self, cause: str, columns: str = "") -> InputError:
        return InputError(f"{self.place}{columns and f', {columns}'}: {cause}")


class Field(NamedTuple):
    start: int  # counted from 0
    width: int
    decimals: int = 0
    scale: int = 0  # the P factor
    card: int = 0  # which of the plot's cards holds it

    @property
    def columns(self) -> str:
        return named_spans("column", range(self.start + 1, self.start + self.width + 1))

    def text(self, card: Card) -> str:
        return card.text[self.start : self.start + self.width].ljust(self.width)

    def blanks_count(self, card: Card) -> bool:
        """Whether a blank after a digit is read as a zero that changes the number."""
        text = self.text(card).lstrip()
        return " " in (text.rstrip() if "." in text else text)

    def integer(self, card: Card, name: str) -> int:
        sign, digits = self._match(_INTEGER, card, name)
        return int(_signed(sign, digits))

    def real(self, card: Card, name: str) -> Decimal:
        sign, whole, fraction, power_sign, power = self._match(_REAL, card, name)
        exponent = -self.scale if power is None else int(_signed(power_sign, power))
        exponent -= self.decimals if fraction is None else len(fraction)
        # An absurd exponent is kept within Decimal's range, and still far outside the machine's.
        return Decimal(f"{_signed(sign, whole + (fraction or ''))}e{max(-9999, min(exponent, 9999))}")

    def _match(self, pattern: re.Pattern[str], card: Card, name: str) -> tuple[str, ...]:
        text = self.text(card)
        found = pattern.match(text)
        assert found
        bad = found.end()
        # FORTRAN would take a stray D, E or sign for the start of an exponent, and so read 12E or 12- as 12.
        if (stray := _EXPONENT.search(text[:bad])) and not _WHOLE_EXPONENT.search(text):
            bad = stray.end() - 1
        if bad < len(text):
            cause = f"{name_character(text[bad])} cannot be part of {name}, which is in {self.columns}"
            raise card.error(cause, f"column {self.start + bad + 1}")
        return found.groups()


class PlotFormat(NamedTuple):
    fields: tuple[Field, Field]
    cards: int  # that each plot takes


def read_format(card: Card, record_length: int) -> PlotFormat:
    # The programs read it by A4 into eight-byte words, which puts four blanks after every four columns.
    stored = "".join(card.text[at : at + 4].ljust(8) for at in range(0, COLUMNS, 4))
    try:
        form = scan(stored)
    except FormatError as error:
        column = error.offset // 8 * 4 + min(error.offset % 8, 3) + 1
        raise card.error(f"bad format card: {error}", f"column {column}") from None
    fields: list[Field] = []
    records = column = scale = 0
    for edit in _twice_through(form.edits, form.reversion):
        if edit.code in DATA_CODES:
            if len(fields) == 2:
                break
            if edit.code not in "FEDG":
                raise card.error(
                    f"bad format card: the programs read real numbers, so {edit.code}{edit.width} "
                    f"must be F{edit.width}.0"
                )
            fields.append(Field(column, edit.width, edit.decimals, scale, records))
            column += edit.width
        elif edit.code == "end" and len(fields) == 2:
            break
        elif edit.code in ("/", "end"):
            records, column = records + 1, 0
        elif edit.code == "P":
            scale = edit.width
        else:
            column = edit.width - 1 if edit.code == "T" else column + (len(edit.text) or edit.width)
        if column > record_length and edit.code not in "XT":
            raise card.error(f"bad format card: a field ends in column {column}, and there are only {record_length}")
    if len(fields) < 2:
        raise card.error("bad format card: it needs two F fields, for the label and the value, as in (F3.0,1X,F7.1)")
    return PlotFormat((fields[0], fields[1]), records + 1)


def _twice_through(edits: Sequence[Edit], reversion: int) -> Iterator[Edit]:
    """Yield a format's edits, and then those from its point of reversion.

    A format with one field is used again, on a new card.
    """
    for start in (0, reversion):
        yield from _unrolled(edits, start)
        yield Edit("end")


def _unrolled(edits: Sequence[Edit], at: int) -> Iterator[Edit]:
    """Single edits, to the end of the group that holds the one at `at`."""
    depth = 0
    for place, edit in enumerate(edits[at:], at):
        if not depth and edit.code == ")":
            return
        for _ in range(0 if depth else edit.repeat):
            yield from _unrolled(edits, place + 1) if edit.code == "(" else (edit,)
        depth += (edit.code == "(") - (edit.code == ")")


def _signed(sign: str, digits: str) -> str:
    return ("-" if sign == "-" else "") + (digits.replace(" ", "0") or "0")
