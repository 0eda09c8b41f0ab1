"""Object decks as text: a program's place and length, its bytes in hexadecimal, and its entry point."""

import re
from typing import NamedTuple

from simulators.errors import InputError
from simulators.media.source import Source
from simulators.s360.card_images import refuse_object_cards
from simulators.s360.cpu import MAX_STORAGE

VERSION = 1
_BYTES_PER_CARD = 32

_HEADER = re.compile(r"S360 ([0-9]{1,6}) ([0-9A-F]{6}) ([0-9A-F]{6})")
_TEXT = re.compile(r"TXT ([0-9A-F]{6}) ([0-9A-F ]+)")
_END = re.compile(r"END ([0-9A-F]{6})")


class Program(NamedTuple):
    origin: int
    code: bytes
    entry: int


def write_deck(program: Program) -> str:
    """Cards that would hold only zeros are left out."""
    cards = [f"S360 {VERSION} {program.origin:06X} {len(program.code):06X}"]
    for offset in range(0, len(program.code), _BYTES_PER_CARD):
        if any(data := program.code[offset : offset + _BYTES_PER_CARD]):
            cards.append(f"TXT {program.origin + offset:06X} {data.hex().upper()}")
    return "\n".join([*cards, f"END {program.entry:06X}", ""])


def read_deck(source: Source) -> Program:
    refuse_object_cards(source)
    cards = [
        (f"{source.name}, line {number}", card)
        for number, line in enumerate(source.lines(), 1)
        if (card := " ".join(line.upper().split())) and not card.startswith(("*", "#"))
    ]
    if not cards:
        raise InputError(f"{source.name}: there are no cards in it")
    origin, length = _header(*cards[0])
    code = bytearray(length)
    for count, (place, card) in enumerate(cards[1:], 2):
        if end := _END.fullmatch(card):
            if count < len(cards):
                raise InputError(f"{cards[count][0]}: a card follows the END card; give each deck as a file of its own")
            if not origin <= int(end[1], 16) < origin + length:
                raise InputError(f"{place}: the entry point {end[1]} is outside the program")
            return Program(origin, bytes(code), int(end[1], 16))
        text = _TEXT.fullmatch(card)
        if not text or len(digits := text[2].replace(" ", "")) % 2:
            raise InputError(
                f"{place}: expected TXT, a six-digit address and whole bytes, or END and an address, in hex"
            )
        offset, data = int(text[1], 16) - origin, bytes.fromhex(digits)
        if not 0 <= offset <= length - len(data):
            raise InputError(f"{place}: these bytes lie outside the program that the first card describes")
        code[offset : offset + len(data)] = data
    raise InputError(f"{cards[-1][0]}: the deck stops here with no END card; it may have been cut short")


def _header(place: str, card: str) -> tuple[int, int]:
    if not (header := _HEADER.fullmatch(card)):
        raise InputError(f"{place}: this is no System/360 object deck; `anovarium asm s360` makes one from source")
    if int(header[1]) != VERSION:
        raise InputError(f"{place}: the deck has version {header[1]}; this release reads version {VERSION}")
    origin, length = int(header[2], 16), int(header[3], 16)
    if origin + length > MAX_STORAGE:
        raise InputError(f"{place}: the program passes the end of the largest storage, {MAX_STORAGE // 1024} KiB")
    return origin, length
