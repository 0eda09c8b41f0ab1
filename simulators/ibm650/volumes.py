"""Reels and disks as SIMH's files, and as the lines that the machine's `load` takes and its state holds.

A reel's lines are its records, with an empty one for a tape mark. A disk's are its tracks that are not all zeros:
four digits for face and track, and sixty written words.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from simulators.errors import InputError
from simulators.ibm650.addresses import CORE_WORDS
from simulators.ibm650.disks import TRACKS
from simulators.ibm650.tapes import PARITY_ERROR, REEL, TAPE_MARK, TRAILER, length_of
from simulators.media.source import Source

_LONGEST_TAPE = REEL + TRAILER + 1000  # with the record that passes the end
_END_OF_MEDIUM = 0xFFFFFFFF
_ERASE_GAP = 0xFFFFFFFE
_BAD_RECORD = 0x80000000

_WORD_BYTES = 12  # ten digits, a sign and a separator
_TRACK_BYTES = _WORD_BYTES * CORE_WORDS
_DISK_BYTES = _TRACK_BYTES * TRACKS
_FILED_WORD = r"[0-9_ ]{10}[-+ ][ \r\n]"
_TRACK_LINE = rf"[0-9]{{4}}(?: [0-9_]{{10}}-?){{{CORE_WORDS}}}"


def read_reel(source: Source) -> list[str]:
    """The records of a tape file: each has a length of four bytes before and after it, and is padded to be even."""
    data, records = source.data, list[str]()
    at = wound = 0
    while at < len(data) and (header := int.from_bytes(data[at : at + 4], "little")) != _END_OF_MEDIUM:
        if header == _ERASE_GAP:
            at += 4
            continue
        length = header & ~_BAD_RECORD
        end = at + 4 + length + length % 2
        if at + 4 > len(data) or (header and data[end : end + 4] != data[at : at + 4]):
            raise InputError(
                f"{source.name}, record {len(records) + 1} (byte {at + 1}): the record does not end with its length; "
                "the file is cut short, or is not a tape in SIMH's form"
            )
        records.append(
            (PARITY_ERROR if header & _BAD_RECORD else "") + data[at + 4 : at + 4 + length].decode("latin-1")
        )
        at = end + 4 if header else end
        if (wound := wound + length_of(records[-1:])) > _LONGEST_TAPE:
            raise InputError(f"{source.name}, record {len(records):,}: the tape is longer than a reel of 2,400 feet")
    return records


def check_reel(records: Sequence[str]) -> None:
    if length_of(records) > _LONGEST_TAPE:
        raise InputError("the tape is longer than a reel of 2,400 feet")
    if max("".join([record.removeprefix(PARITY_ERROR) for record in records]), default="") > "\xff":
        raise InputError("a record has a character that tape cannot hold")


def reel_file(records: Sequence[str]) -> bytes:
    parts = []
    for record in records:
        data = record.removeprefix(PARITY_ERROR).encode("latin-1")
        header = (len(data) | (_BAD_RECORD if record.startswith(PARITY_ERROR) else 0)).to_bytes(4, "little")
        parts.append(header if record == TAPE_MARK else header + data + bytes(len(data) % 2) + header)
    return b"".join(parts)


def read_disk(source: Source) -> list[str]:
    """The lines of a disk file, which is text with twelve bytes to a word. An empty file is a blank disk."""
    if len(source.data) not in (0, _DISK_BYTES):
        raise InputError(
            f"{source.name}: a disk in SIMH's form has {_DISK_BYTES:,} bytes, and this file has {len(source.data):,}"
        )
    lines = []
    for number, at in enumerate(range(0, len(source.data), _TRACK_BYTES)):
        if not (track := source.data[at : at + _TRACK_BYTES]).translate(None, b"0+ \r\n"):
            continue
        fields = re.findall(f"(?s).{{{_WORD_BYTES}}}", track.decode("latin-1"))
        for place, field in enumerate(fields):
            if not re.fullmatch(_FILED_WORD, field):
                raise InputError(
                    f"{source.name}, face {number // 100:02}, track {number % 100:02}, word {place:02}: "
                    f"{field!r} is not ten digits and a sign"
                )
        words = [field[:10].replace(" ", "0") + field[10].strip("+ ") for field in fields]
        lines.append(f"{number:04} {' '.join(words)}")
    return lines


def tracks_of(lines: Sequence[str], sound: Mapping[int, str]) -> dict[int, str]:
    """Make a unit's tracks of its lines. Those that are in `sound` already need not be checked again."""
    known = set(disk_lines(sound))
    for number, line in enumerate(lines, 1):
        if line not in known and not re.fullmatch(_TRACK_LINE, line):
            raise InputError(f"line {number} of the disk is not a track's four digits and {CORE_WORDS} words")
    return {int(line[:4]): line[5:] for line in lines}


def disk_lines(tracks: Mapping[int, str]) -> list[str]:
    return [f"{number:04} {tracks[number]}" for number in sorted(tracks)]


def disk_file(tracks: Mapping[int, str]) -> bytes:
    """The file of a disk, with six words to a line."""
    data = bytearray((b" " * (6 * _WORD_BYTES - 1) + b"\r") * (_DISK_BYTES // (6 * _WORD_BYTES)))
    for number, track in tracks.items():
        for place, word in enumerate(track.split()):
            at = number * _TRACK_BYTES + place * _WORD_BYTES
            data[at : at + 11] = word.ljust(11, "+").encode()
    return bytes(data)
