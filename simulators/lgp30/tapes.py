"""Paper tape as files: plain text, SIMH's text, and binary frames."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from simulators.errors import InputError
from simulators.lgp30 import codes
from simulators.media.source import Source

DIALECTS = ("plain", "simh", "binary")
MAX_FRAMES = 2_000_000  # three miles of tape; the whole drum takes 40,000

_LOWER = {mark: code for code, mark in enumerate(codes.LOWER) if mark != "\0"} | {"l": codes.LOWER.index("1")}
_UPPER = {mark: code for code, mark in enumerate(codes.UPPER) if mark != "\0" and mark != "'"}
_SIMH = (
    _UPPER
    | _LOWER
    | {">": codes.LOWER_CASE, "<": codes.UPPER_CASE, "|": codes.COLOUR_SHIFT}
    | {"\\": codes.BACKSPACE, "\x7f": codes.DELETE, "^": _UPPER["Δ"], "~": _UPPER["π"], "#": _UPPER["Σ"]}
)
# A character, or any code by its number.
_FRAME = {"plain": re.compile(r"\{([0-9]{2})\}|.", re.DOTALL), "simh": re.compile(r"!([0-9]{2})|.", re.DOTALL)}
# The channel for a code's lowest bit lies at the far edge of the tape [PM].
_FROM_BINARY = bytes((byte & 31) << 1 | byte >> 5 & 1 for byte in range(256))


@dataclass(frozen=True, slots=True)
class Tape:
    """The codes of a tape, and the text that they came from."""

    name: str
    codes: bytes
    dialect: str = "binary"
    text: str = ""

    def place(self, frame: int) -> str:
        """Where in the file a frame, counted from 0, was written. One past the last is the end of the file."""
        if self.dialect == "binary":
            return f"{self.name}, frame {frame + 1}"
        offset, _ = next(islice(_frames(self.text, self.dialect), frame, None), (len(self.text), 0))
        return f"{self.name}, {line_and_column(self.text, offset)}"


def encode(text: str, dialect: str = "plain") -> list[int]:
    """The codes of a text. Plain text gets its case shifts: it starts in lower case, and is so at every stop code."""
    if len(text) > MAX_FRAMES:
        raise InputError(f"{line_and_column(text, MAX_FRAMES)}: longer than the limit of {MAX_FRAMES:,} frames")
    return [code for _, code in _frames(text, dialect)]


def read_tape(source: Source, dialect: str = "plain") -> Tape:
    """Blank space at the end of a text file is not part of the tape."""
    if dialect == "binary":
        if len(source.data) > MAX_FRAMES:
            raise InputError(f"{source.name}: longer than the limit of {MAX_FRAMES:,} frames")
        if found := re.search(b"[\x40-\xff]", source.data):
            raise InputError(
                f"{source.name}, frame {found.start() + 1}: {found[0][0]:#04x} has holes outside the six channels"
            )
        return Tape(source.name, source.data.translate(_FROM_BINARY))
    # Spaces that an editor leaves after a line's last stop code would be typed, and in 6-bit mode entered.
    text = re.sub(r"(?<=')[ \t]+(?=\n)", "", source.text().rstrip(" \t\n"))
    try:
        return Tape(source.name, bytes(encode(text, dialect)), dialect, text)
    except InputError as error:
        raise InputError(f"{source.name}, {error}") from None


def line_and_column(text: str, offset: int) -> str:
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return f"line {line}, column {column}"


def _frames(text: str, dialect: str) -> Iterator[tuple[int, int]]:
    """Each code, after the offset of the character that it comes from."""
    upper = False
    keys = _SIMH if dialect == "simh" else _LOWER
    for found in _FRAME[dialect].finditer(text):
        mark, offset = found[0], found.start()
        if mark in keys:
            yield offset, keys[mark]
        elif found[1] and int(found[1]) <= codes.DELETE:
            yield offset, int(found[1])
        elif mark in _LOWER or mark in _UPPER:
            upper = not upper
            keys = _UPPER if upper else _LOWER
            yield offset, codes.UPPER_CASE if upper else codes.LOWER_CASE
            yield offset, keys[mark]
        else:
            cause = f"{mark} is no code: they end at 63" if found[1] else f"the Flexowriter cannot type {mark!r}"
            raise InputError(f"{line_and_column(text, offset)}: {cause}")
    if upper:
        yield len(text), codes.LOWER_CASE
