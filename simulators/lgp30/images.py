"""Tape images with one frame a byte, as a museum's tape reader saves them."""

from __future__ import annotations

import re

from simulators.errors import InputError
from simulators.lgp30 import codes

# The channel for a code's lowest bit lies at the far edge of the tape [PM].
_CODE_OF_BYTE = {
    "binary": bytes((byte & 31) << 1 | byte >> 5 & 1 for byte in range(256)),
    "flx": bytes(byte & 63 for byte in range(256)),
}
IMAGES = tuple(_CODE_OF_BYTE)
_STRAY = re.compile(b"[\x40-\xff]+")
_ALL_HOLES = 0xFF


def read_image(name: str, data: bytes, dialect: str) -> tuple[bytes, tuple[str, ...]]:
    """Give an image's codes, and a remark if some frames had holes outside the six channels.

    A reader of eight channels sees such holes at a tear, a splice and the end of the tape. They are taken as blank
    tape where they can be no part of a word, and a frame with every hole is a delete. Any other is refused.
    """
    frames = bytearray(data.translate(_CODE_OF_BYTE[dialect]))
    last_stop = data.rfind(_CODE_OF_BYTE[dialect].index(codes.STOP_CODE))
    strays = list(_STRAY.finditer(data))
    for stray in strays:
        first, end = stray.span()
        if set(stray[0]) == {_ALL_HOLES}:
            continue
        in_blank_tape = not any(data[max(0, first - 1) : first] + data[end : end + 1])
        if last_stop < 0 or not (in_blank_tape or first > last_stop):
            raise InputError(f"{name}, frame {first + 1}: {data[first]:#04x} has holes outside the six channels")
        frames[first:end] = bytes(end - first)
    if not strays:
        return bytes(frames), ()
    count = sum(len(stray[0]) for stray in strays)
    return bytes(frames), (
        f"{name}, frame {strays[0].start() + 1}: passed over holes outside the six channels (frames: {count:,}).",
    )
