"""What each four-digit address stands for."""

# Compiled by mypyc.
from typing import Final

from librt.vecs import vec
from mypy_extensions import i64, u8

from simulators.errors import InputError

ADDRESSES: Final = 10_000
BAND: Final = 50  # words round the drum, and so word times in a revolution
DRUM_END: Final = 2000
LARGE_DRUM_END: Final = 4000
SWITCHES: Final = 8000
DISTRIBUTOR: Final = 8001
LOWER: Final = 8002
UPPER: Final = 8003
INDEX_A: Final = 8005
FIRST_TAPE: Final = 8010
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
ANYWHERE: Final = DRUM | CORE | REGISTER | INDEX  # that holds a word
TAPE: Final = 16  # 8010-8015


def places_of(drum_end: i64, tape_units: i64) -> vec[u8]:
    """The kind of place at each address of a machine."""
    places = bytearray(ADDRESSES)
    for kind, first, count in (
        (DRUM, 0, drum_end),
        (TAPE, FIRST_TAPE, tape_units),
        (REGISTER, SWITCHES, 4),
        (INDEX, INDEX_A, 3),
        (CORE, CORE_START, CORE_WORDS),
    ):
        places[first : first + count] = bytes([kind]) * count
    return vec[u8](places)


_PLACES: Final = places_of(DRUM_END, 6)


def place_of(address: i64) -> i64:
    """The kind of place at a developed address, with the usual drum and every tape; 0 if the address is invalid."""
    return i64(_PLACES[address])


def tag_of(address: i64) -> i64:
    """The index register that a written address names: 1, 2 or 3 for A, B or C, and 0 for none."""
    if address < SWITCHES:
        return address // DRUM_END
    return (address - CORE_START) // 200 if 9200 <= address < 9800 else i64(0)


def untagged(address: i64) -> i64:
    return address - tag_of(address) * (i64(DRUM_END) if address < SWITCHES else i64(200))


def large_drum_tags(data: i64, following: i64) -> tuple[i64, i64, i64, i64]:
    """Part an instruction's addresses on the 4,000-word drum: data address, its tag, instruction address, its tag.

    Only the data address can be indexed on that drum, and the two addresses carry its tag between them: 4000 more in
    the instruction address for A, in the data address for B, and in both for C. Core tags are as ever [1E, disputed].
    """
    tag: i64 = 0
    if data >= CORE_START and tag_of(data):
        tag = tag_of(data)
        data = untagged(data)
    else:
        if LARGE_DRUM_END <= data < SWITCHES:
            tag = 2
            data -= LARGE_DRUM_END
        if LARGE_DRUM_END <= following < SWITCHES:
            tag += 1
            following -= LARGE_DRUM_END
        elif following >= SWITCHES and following // 100 % 10 == 8:  # 8000-8099 and 9000-9099 are marked by 800
            tag += 1
            following -= 800
    if following >= CORE_START:
        return data, tag, untagged(following), tag_of(following)
    return data, tag, following, 0


def parse_address(text: str) -> int:
    digits = text.strip()
    if not (digits.isascii() and digits.isdigit() and len(digits) <= 4):
        raise InputError(f"{text[:40]!r} is not an address: write up to four digits, as in 1951")
    return int(digits)
