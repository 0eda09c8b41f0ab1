"""SIMH's forms of deck that give each column's holes: binary, CBN and the `~raw` line."""

from __future__ import annotations

import re
from functools import cache

from simulators.errors import InputError
from simulators.ibm650.cards import COLUMNS, KEYPUNCH, UNNAMED
from simulators.media.holes import ROWS, holes
from simulators.media.source import Source

END_MARK = "~"
_CARD_BYTES = 2 * COLUMNS
_RECORD_MARK = 0x80  # in CBN, on the first byte of each card
_CBN_END = b"\x8f"
_ODD_PARITY = bytes(byte for byte in range(128) if byte.bit_count() % 2)
_EMPTY_LOW_HALF = bytes(range(0, 256, 16))


def binary_lines(source: Source, limit: int) -> list[str] | None:
    """A binary or CBN file as the lines of SIMH's text form; None if the file is neither."""
    head = source.data[:_CARD_BYTES]
    if len(head) < _CARD_BYTES:
        return None
    if head[0] & _RECORD_MARK and not head[1:].translate(None, _ODD_PARITY):
        return _cbn_lines(source, limit)
    wide_text = not any(head[::2]) and (b"\n" in source.data or min(head[1::2]) >= ord(" "))
    if head[::2].translate(None, _EMPTY_LOW_HALF) or wide_text or not re.search(rb"[^\t\n\r -~]", head):
        return None
    lines = []
    for number, at in enumerate(range(0, len(source.data), _CARD_BYTES), 1):
        card = source.data[at : at + _CARD_BYTES]
        if len(card) < _CARD_BYTES or card[::2].translate(None, _EMPTY_LOW_HALF):
            raise InputError(f"{source.name}, card {number}: this card of SIMH's column binary is damaged or cut short")
        lines.append(_image([high << 4 | low >> 4 for low, high in zip(card[::2], card[1::2], strict=True)]))
    return lines


def raw_image(text: str) -> str:
    """The card of a `~raw` line, which has four octal digits to a column. An error begins with the column."""
    digits = text.rstrip()[len("~raw") :]
    sound = len(digits) - len(digits.lstrip("01234567"))
    if sound < len(digits) or sound % 4 or sound > 4 * COLUMNS:
        column = min(sound // 4, COLUMNS) + 1
        raise InputError(f"column {column}: a ~raw line has four octal digits for each of up to {COLUMNS} columns")
    return _image([int(digits[at : at + 4], 8) for at in range(0, sound, 4)])


def _cbn_lines(source: Source, limit: int) -> list[str]:
    lines = []
    for number, found in enumerate(re.finditer(rb"[\x80-\xff][\x00-\x7f]*", source.data), 1):
        if number > limit:
            raise InputError(f"{source.name}: longer than the limit of {limit:,} cards")
        card = bytes([found[0][0] - _RECORD_MARK]) + found[0][1:]
        if found[0] == _CBN_END:
            lines.append(END_MARK)
        elif len(card) != _CARD_BYTES or card.translate(None, _ODD_PARITY):
            raise InputError(f"{source.name}, card {number}: this card of SIMH's CBN form has a wrong length or parity")
        else:
            lines.append(_image([(top & 63) << 6 | rest & 63 for top, rest in zip(card[::2], card[1::2], strict=True)]))
    return lines


def _image(columns: list[int]) -> str:
    """Name each column's holes, which are twelve bits with row 12 the highest."""
    characters = _characters()
    return "".join([characters.get(column, UNNAMED) for column in columns]).ljust(COLUMNS)


@cache
def _characters() -> dict[int, str]:
    # Where two characters have the same holes, the earlier is the FORTRAN keypunch's, which is kept.
    return {sum(0x800 >> ROWS.index(row) for row in holes(each)): each for each in reversed(KEYPUNCH)}
