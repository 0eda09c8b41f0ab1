"""Paper tape as files: plain text, SIMH's text, and the three forms of a museum's tape images."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from simulators.errors import InputError
from simulators.lgp30 import codes
from simulators.lgp30.images import IMAGES, read_image
from simulators.media.source import Source

DIALECTS = ("auto", "plain", "simh", "binary", "flx", "asc")
AS_PUNCHED = "--as-punched has the machine read the tape as it is"
MAX_FRAMES = 2_000_000  # three miles of tape; the whole drum takes 40,000

_LOWER = {mark: code for code, mark in enumerate(codes.LOWER) if mark != "\0"} | {"l": codes.LOWER.index("1")}
_UPPER = {mark: code for code, mark in enumerate(codes.UPPER) if mark != "\0" and mark != "'"}
_SIMH = (
    _UPPER
    | _LOWER
    | {">": codes.LOWER_CASE, "<": codes.UPPER_CASE, "|": codes.COLOUR_SHIFT}
    | {"\\": codes.BACKSPACE, "\x7f": codes.DELETE, "^": _UPPER["Δ"], "~": _UPPER["π"], "#": _UPPER["Σ"]}
)
# Any code by its number.
_NUMBERED = {"plain": re.compile(r"\{([0-9]{2})\}"), "simh": re.compile(r"!([0-9]{2})")}
# Accents and primes that stand in for an apostrophe, and the mathematical twins of the Greek keys.
_LOOK_ALIKES = str.maketrans("`\u00b4\u02bc\u2032\u2206\u2211", "''''ΔΣ")
_IMAGE_SUFFIXES = {"raw": "binary", "flx": "flx"}
# The bytes of an `.asc` image that plain text lacks, and what is read in their place. Three become single characters
# that no key types, so that each frame keeps its column.
_BLANK, _COLOUR, _DELETE = "\u2400", "\u240f", "\u2421"
_FROM_ASC = {b"\0": _BLANK, b"\x0f": _COLOUR, b"\x7f": _DELETE, b"^": "Δ", b"#": "π", b"&": "Σ"}
_ASC_CONTROLS = {_BLANK: codes.START_READER, _COLOUR: codes.COLOUR_SHIFT, _DELETE: codes.DELETE}


class _Keys:
    """The characters that can be punched without a case shift."""

    def __init__(self, keys: Mapping[str, int]) -> None:
        self.run = re.compile(f"[{re.escape(''.join(keys))}]+")
        self.table = str.maketrans(dict(keys))


_LOWER_KEYS, _UPPER_KEYS, _SIMH_KEYS = map(_Keys, (_LOWER | _ASC_CONTROLS, _UPPER, _SIMH))


@dataclass(frozen=True, slots=True)
class Tape:
    """The codes of a tape, and the text that they came from."""

    name: str
    codes: bytes
    dialect: str = "binary"
    text: str = ""
    remarks: tuple[str, ...] = ()  # for the user, on what was passed over
    cuts: tuple[range, ...] = ()  # the frames that were left out, in the order in which to count them back in

    def without(self, *cuts: range, remark: str = "") -> Tape:
        """Leave out some frames, given in rising order. The others keep their places in the file."""
        starts, ends = (0, *(cut.stop for cut in cuts)), (*(cut.start for cut in cuts), len(self.codes))
        kept = b"".join(self.codes[start:end] for start, end in zip(starts, ends, strict=True))
        remarks = (*self.remarks, remark) if remark else self.remarks
        inner = tuple(cut for cut in cuts if cut.stop < len(self.codes))
        return replace(self, codes=kept, remarks=remarks, cuts=inner + self.cuts)

    def uncut(self, frame: int) -> int:
        """Count a frame as the file does, with those that were left out."""
        for cut in self.cuts:
            if frame >= cut.start:
                frame += len(cut)
        return frame

    def offsets(self) -> list[int]:
        """Give the offset in `text` of each frame of the file."""
        return [offset + at for offset, run in _runs(self.text, self.dialect) for at in range(len(run))]

    def place(self, frame: int) -> str:
        """Say where in the file a frame, counted from 0, was written. One past the last is the end of the file."""
        frame = self.uncut(frame)
        if self.dialect in IMAGES:
            return f"{self.name}, frame {frame + 1}"
        for offset, run in _runs(self.text, self.dialect):
            if frame < len(run):
                return f"{self.name}, {line_and_column(self.text, offset + frame)}"
            frame -= len(run)
        return f"{self.name}, {line_and_column(self.text, len(self.text))}"


def encode(text: str, dialect: str = "plain") -> list[int]:
    """The codes of a text. Plain text gets its case shifts: it starts in lower case, and is so at every stop code."""
    if len(text) > MAX_FRAMES:
        raise InputError(f"{line_and_column(text, MAX_FRAMES)}: longer than the limit of {MAX_FRAMES:,} frames")
    return list(b"".join(run for _, run in _runs(text, dialect)))


def read_tape(source: Source, dialect: str = "plain") -> Tape:
    """Read a file as a tape. Blank space at the end of a text file is not part of the tape."""
    if dialect == "auto":
        dialect = _dialect_of(source)
    if dialect in IMAGES:
        if len(source.data) > MAX_FRAMES:
            raise InputError(f"{source.name}: longer than the limit of {MAX_FRAMES:,} frames")
        frames, remarks = read_image(source.name, source.data, dialect)
        return Tape(source.name, frames, dialect, remarks=remarks)
    if dialect == "asc":
        source, dialect = _asc_as_plain(source), "plain"
    text = source.text().translate(_LOOK_ALIKES)
    # Spaces that an editor leaves after a line's last stop code would be typed, and in 6-bit mode entered.
    text = re.sub(r"(?<=')[ \t]+(?=\n)", "", text.rstrip(" \t\n"))
    try:
        return Tape(source.name, bytes(encode(text, dialect)), dialect, text)
    except InputError as error:
        raise InputError(f"{source.name}, {error}") from None


def _dialect_of(source: Source) -> str:
    """Tell an image by its name and its bytes. Text of any name is plain, unless it has what only `asc` has."""
    suffix = source.name.lower().rpartition(".")[2]
    try:
        text = source.text()
    except InputError as error:
        if suffix in _IMAGE_SUFFIXES:
            return _IMAGE_SUFFIXES[suffix]
        if re.search(b"[\x01-\x07]", source.data):
            raise InputError(f"{error}. For an image of a tape, give --dialect binary or --dialect flx") from None
        if b"\0" not in source.data and suffix != "asc":
            raise
        return "asc"
    if suffix in _IMAGE_SUFFIXES and "'" not in text:
        return _IMAGE_SUFFIXES[suffix]
    return "asc" if suffix == "asc" and re.search("[\x7f^#&]", text) else "plain"


def _asc_as_plain(source: Source) -> Source:
    data = source.data
    for byte, mark in _FROM_ASC.items():
        data = data.replace(byte, mark.encode())
    return Source(source.name, data)


def read_entries(source: Source) -> list[str]:
    """Lines to be typed. A space left at the end of one would enter the machine as a digit."""
    return [line.rstrip(" \t") for line in read_tape(source).text.splitlines()]


def line_and_column(text: str, offset: int) -> str:
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return f"line {line}, column {column}"


def _runs(text: str, dialect: str) -> Iterator[tuple[int, bytes]]:
    """The codes in runs, each after the offset of its first character. A run has one character for each code."""
    keys = _SIMH_KEYS if dialect == "simh" else _LOWER_KEYS
    offset = 0
    while offset < len(text):
        if found := keys.run.match(text, offset):
            yield offset, found[0].translate(keys.table).encode()
            offset = found.end()
        elif text[offset] in _LOWER or text[offset] in _ASC_CONTROLS or text[offset] in _UPPER:
            keys = _LOWER_KEYS if keys is _UPPER_KEYS else _UPPER_KEYS
            yield offset, bytes([codes.UPPER_CASE if keys is _UPPER_KEYS else codes.LOWER_CASE])
        elif (found := _NUMBERED[dialect].match(text, offset)) and int(found[1]) <= codes.DELETE:
            yield offset, bytes([int(found[1])])
            offset = found.end()
        else:
            cause = (
                f"{found[0]} is no code: they end at 63" if found else f"the Flexowriter cannot type {text[offset]!r}"
            )
            raise InputError(f"{line_and_column(text, offset)}: {cause}")
    if keys is _UPPER_KEYS:
        yield len(text), bytes([codes.LOWER_CASE])
