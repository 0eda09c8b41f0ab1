"""A user's file, and the one place where its bytes become lines of text."""

from __future__ import annotations

import codecs
import os
import re
import sys
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from simulators.errors import InputError
from simulators.media.inputs import note_input

MAX_BYTES = 256 * 2**20
MAX_LINES = 2_500_000  # of any text, unless its reader has a limit of its own

_PIECE = 2**16

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = re.compile("[\x00-\x07\x0e-\x19\x1b-\x1f]")
# An editor of DOS or CP/M ends a file with control-Z, a transfer pads its last block, and a printer's file ejects.
_PADDING = "\x1a\0\f"
_PADDING_BEGINS = re.compile(f"[{_PADDING}]")
_LINE_END = re.compile("(?<!\r)\r++\n|\r")  # only a run's first character looks for its end, to keep the time linear
# What editors and word processors put in the place of plain characters. Marks turn up inside joined files.
_TYPOGRAPHY = {
    ord(fancy): plain
    for plain, look_alikes in {
        "": "\ufeff\u200b\u200e\u200f\u2060",
        " ": "\xa0\u2007\u2009\u202f\u3000",
        "-": "\u2010\u2011\u2012\u2013\u2014\u2212\uff0d",
        "'": "\u2018\u2019\u201a\uff07",
        '"': "\u201c\u201d\u201e",
        "\n": "\x85\u2028\u2029",
    }.items()
    for fancy in look_alikes
}
_STRAY_BYTES = {0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(0x80, 0x100)}
# Every Windows code page of one byte has its punctuation where cp1252 has. These do not.
_OTHER_PAGES = ("mac_roman", "cp932", "gb18030", "cp950")


def read_limited(file: BinaryIO, name: str, expected: int = 0) -> bytes:
    """Read a file to its end, or refuse it at the limit. Python sets aside all that a read asks for, so ask for little.

    `expected` is the file's size, where that is known. A file may grow, and a pipe has none.
    """
    pieces: list[bytes] = []
    size = 0
    while max(size, expected) <= MAX_BYTES:
        if not (piece := file.read(max(_PIECE, expected - size))):
            return b"".join(pieces)
        pieces.append(piece)
        size += len(piece)
    raise InputError(f"{name}: larger than the limit of {MAX_BYTES // 2**20} MiB")


@dataclass(frozen=True, slots=True)
class Source:
    """The content of a file, with the name that messages call it by."""

    name: str
    data: bytes

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> Source:
        """Read a file; `-` is standard input."""
        name = os.fspath(path)
        try:
            if name == "-":
                name = "standard input"
                note_input(0, name)
                return cls(name, read_limited(sys.stdin.buffer, name))
            with Path(name).open("rb") as file:
                note_input(name, name)
                return cls(name, read_limited(file, name, os.fstat(file.fileno()).st_size))
        except InputError:
            raise
        except (OSError, ValueError) as error:
            raise InputError(f"{name}: cannot be read: {getattr(error, 'strerror', None) or error}") from None

    @classmethod
    def of_text(cls, name: str, text: str) -> Source:
        return cls(name, text.encode())

    def text(self, keep_punctuation: bool = False, compose: bool = True, limit: int = MAX_LINES) -> str:
        """Decode the file, with plain punctuation and `\\n` for every line end. A binary file is refused.

        With `compose`, a letter and its accent become one character, and so take one column. Text that holds the names
        of files must do without it. `keep_punctuation` leaves both punctuation and accents alone. More than `limit`
        lines are refused before they take up room.
        """
        too_long = InputError(f"{self.name}: longer than the limit of {limit:,} lines")
        if not self._wide_encoding() and (self.data.count(b"\n") or self.data.count(b"\r")) > 2 * limit:
            raise too_long
        text = self._decode()
        if text.startswith("{\\rtf"):
            raise InputError(f"{self.name}: this is rich text (RTF); save it as plain text")
        if not (text.isascii() or keep_punctuation):
            text = text.translate(_TYPOGRAPHY)
            if compose:
                text = unicodedata.normalize("NFC", text)
        if "\r" in text:
            text = _LINE_END.sub("\n", text)
        if (end := len(text.rstrip(_PADDING + "\n"))) and (padding := _PADDING_BEGINS.search(text, end)):
            text = text[: padding.start()]
        if text.count("\n", 0, -1) >= limit:
            raise too_long
        if found := _BINARY.search(text):
            line = text.count("\n", 0, found.start()) + 1
            column = found.start() - text.rfind("\n", 0, found.start())
            raise InputError(
                f"{self.name}, line {line}, column {column}: "
                f"control character {ord(found[0]):#04x}; this is a binary file, not text"
            )
        return text

    def lines(self, limit: int | None = None, compose: bool = True) -> list[str]:
        """The lines of `text`, without their ends."""
        text = self.text(compose=compose, limit=MAX_LINES if limit is None else limit)
        return text.removesuffix("\n").split("\n") if text else []

    def _decode(self) -> str:
        encoding = self._wide_encoding()
        try:
            return self.data.decode(encoding or "utf-8")
        except UnicodeDecodeError as error:
            if encoding:
                raise InputError(f"{self.name}, byte {error.start + 1}: damaged {encoding.upper()} text") from None
        return self._legacy_text()

    def _legacy_text(self) -> str:
        """Decode a file that is not Unicode.

        The machines' characters are the same in every code page, so the choice matters only to curly apostrophes.
        """
        for page in _OTHER_PAGES:
            text = self.data.decode(page, errors="replace")
            if text.count("\u2019") > 1 and text.translate(_TYPOGRAPHY).isascii():
                return text
        # Byte by byte, since an older editor may have added to a UTF-8 file.
        return self.data.decode(errors="surrogateescape").translate(_STRAY_BYTES)

    def _wide_encoding(self) -> str | None:
        for mark, encoding in _BYTE_ORDER_MARKS:
            if self.data.startswith(mark):
                return encoding
        # UTF-16 with no mark: in mostly plain text, every other byte is zero.
        head = self.data[:4096]
        for encoding, high, low in (("utf-16-le", head[1::2], head[::2]), ("utf-16-be", head[::2], head[1::2])):
            if 2 * high.count(0) > len(high) and 0 not in low:
                return encoding
        return None
