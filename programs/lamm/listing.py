"""Lamm's coding sheets, and the tape that is punched from them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from itertools import groupby

from simulators.errors import InputError
from simulators.lgp30.words import format_address, parse_address
from simulators.media.source import Source

ORIGIN = parse_address("2700")  # the write-up's Lo: the first track that the library leaves free
LENGTH = 7 * 64

# Section 3.h of the write-up: type each lowest cell's mean square after its mean.
ALTERNATE_OUTPUT = {"0047": "Y0507", "0124": "U0460", "0152": "U0509"}

WORD = re.compile(r"(x|800)?[ZBYRIDNMPEUTHCAS]([0-9]{4}|\[\])|,[0-9FGJKQWAV]{1,8}")
_LINE = re.compile(rf"(0[0-6](?:[0-5][0-9]|6[0-3]))\s+({WORD.pattern})")
_LONGEST_GROUP = 63


def at(location: str) -> int:
    """The address at which a location of the sheets is loaded."""
    return ORIGIN + parse_address(location)


def read_listing(source: Source) -> dict[str, str]:
    """Each word as written, by its location."""
    words: dict[str, str] = {}
    for number, line in enumerate(source.lines(), 1):
        if text := line.partition("#")[0].strip():
            found = _LINE.fullmatch(text)
            if not found or parse_address(found[1]) != len(words):
                expected = format_address(len(words))
                raise InputError(f"{source.name}, line {number}: expected location {expected} and a word")
            words[found[1]] = found[2]
    if len(words) != LENGTH:
        raise InputError(f"{source.name}: has {len(words)} of the program's {LENGTH} words")
    return words


def program_tape(words: Mapping[str, str], alternate_output: bool) -> str:
    """Punch the program's tape for the input routine, which adds the origin to the relative addresses.

    A patch is loaded over the program.
    """
    origin = format_address(ORIGIN)
    punched = [f";000{origin}", f"/000{origin}", *_punched(words)]
    for location, word in ALTERNATE_OUTPUT.items() if alternate_output else ():
        punched += [f";000{format_address(at(location))}", word]
    punched.append(f".000{origin}")
    return "\n".join("'".join(punched[first : first + 8]).lower() + "'" for first in range(0, len(punched), 8))


def _punched(words: Mapping[str, str]) -> Iterator[str]:
    for hexadecimal, run in groupby(words.values(), lambda word: word.startswith(",")):
        group = list(run)
        if not hexadecimal:
            yield from (f"x{word[-3]}0000" if word.endswith("[]") else word for word in group)
            continue
        for first in range(0, len(group), _LONGEST_GROUP):
            part = group[first : first + _LONGEST_GROUP]
            yield f",{len(part):07}"
            yield from (word[1:] for word in part)
