"""Words and addresses, and how the machine's users wrote them. A word is an unsigned number of 32 bits."""

import re
from typing import Final

from simulators.errors import InputError
from simulators.lgp30.operations import OPS

SECTORS: Final = 64
DRUM_WORDS: Final = 4096
LAST_ADDRESS: Final = 4095

WORD: Final = 0xFFFFFFFF
STORED: Final = 0xFFFFFFFE  # the drum does not keep the last bit, the spacer
SIGN: Final = 0x80000000
ADDRESS_BITS: Final = 0x3FFC

_TO_LGP = str.maketrans("abcdef", "fgjkqw")
_FROM_LGP = str.maketrans("fgjkqwl", "abcdef1")  # one key served for l and 1
_ORDERS = {op.letter: op.code for op in OPS.values()}
_INSTRUCTION = re.compile(f"(800)? ?([{''.join(_ORDERS)}]) ?([0-9]{{4}})")


def order_of(word: int) -> int:
    return word >> 16 & 15


def address_of(word: int) -> int:
    return word >> 2 & LAST_ADDRESS


def signed(word: int) -> int:
    return (word ^ SIGN) - SIGN


def parse_address(text: str) -> int:
    """The place on the drum, from 0 to 4095, of a decimal track and sector such as 2700."""
    if re.fullmatch("[0-9]{1,4}", text.strip()):
        track, sector = divmod(int(text), 100)
        if track < SECTORS and sector < SECTORS:
            return track * SECTORS + sector
    raise InputError(f"{text[:40]!r} is no address: write a track and a sector, each from 00 to 63, such as 2700")


def format_address(address: int) -> str:
    return f"{address // SECTORS:02}{address % SECTORS:02}"


def parse_word(text: str) -> int:
    """Read the machine's own hexadecimal, ordinary hexadecimal after `0x`, or an instruction such as `b2436`."""
    word = text.strip().lower()
    if re.fullmatch("0x[0-9a-f]{1,8}", word):
        return int(word, 16)
    if re.fullmatch("[0-9fgjkqwl]{1,8}", word):
        return int(word.translate(_FROM_LGP), 16)
    if found := _INSTRUCTION.fullmatch(word):
        return (SIGN if found[1] else 0) | _ORDERS[found[2]] << 16 | parse_address(found[3]) << 2
    raise InputError(
        f"{text[:40]!r} is no word: write up to eight of the digits 0-9 f g j k q w, "
        "or 0x and ordinary hexadecimal, or an instruction such as b2436"
    )


def format_word(word: int) -> str:
    return f"{word:08x}".translate(_TO_LGP)
