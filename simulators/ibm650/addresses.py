"""What each four-digit address stands for."""

# Compiled by mypyc.
from typing import Final

from librt.vecs import vec
from mypy_extensions import i64, u8

from simulators.errors import InputError

ADDRESSES: Final = 10_000
BAND: Final = 50  # words round the drum, and so word times in a revolution
DRUM_END: Final = 2000
SWITCHES: Final = 8000
DISTRIBUTOR: Final = 8001
LOWER: Final = 8002
UPPER: Final = 8003
INDEX_A: Final = 8005
CORE_START: Final = 9000
CORE_WORDS: Final = 60
CORE_END: Final = CORE_START + CORE_WORDS
BLOCK: Final = 10  # words in a block of core

STORAGE: Final = (range(DRUM_END), range(CORE_START, CORE_END))

# Kinds of place, as bits, so that an operation can name those that its data address may be.
DRUM: Final = 1
CORE: Final = 2
REGISTER: Final = 4  # 8000-8003
INDEX: Final = 8  # 8005-8007
ANYWHERE: Final = DRUM | CORE | REGISTER | INDEX


def _places() -> vec[u8]:
    places = bytearray(ADDRESSES)
    for kind, first, count in (
        (DRUM, 0, DRUM_END),
        (REGISTER, SWITCHES, 4),
        (INDEX, INDEX_A, 3),
        (CORE, CORE_START, CORE_WORDS),
    ):
        places[first : first + count] = bytes([kind]) * count
    return vec[u8](places)


_PLACES: Final = _places()


def place_of(address: i64) -> i64:
    """The kind of place at a developed address; 0 if the address is invalid."""
    return i64(_PLACES[address])


def tag_of(address: i64) -> i64:
    """The index register that a written address names: 1, 2 or 3 for A, B or C, and 0 for none."""
    if address < SWITCHES:
        return address // DRUM_END
    return (address - CORE_START) // 200 if 9200 <= address < 9800 else i64(0)


def untagged(address: i64) -> i64:
    return address - tag_of(address) * (i64(DRUM_END) if address < SWITCHES else i64(200))


def parse_address(text: str) -> int:
    digits = text.strip()
    if not (digits.isascii() and digits.isdigit() and len(digits) <= 4):
        raise InputError(f"{text[:40]!r} is not an address: write up to four digits, as in 1951")
    return int(digits)
