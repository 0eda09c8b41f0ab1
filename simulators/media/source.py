"""A user's file, and the one place where its bytes become lines of text."""

from __future__ import annotations

import codecs
import os
import re
import sys
from dataclasses import dataclass
from pathlib import Path

from simulators.errors import InputError

MAX_BYTES = 256 * 2**20

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = re.compile("[\x00-\x07\x0e-\x19\x1b-\x1f]")
# What editors and word processors put in the place of plain characters. Marks turn up inside joined files.
_TYPOGRAPHY = str.maketrans(
    {"\ufeff": None, "\u200b": None, "\xa0": " ", "\u202f": " ", "\u2212": "-", "\u2013": "-"}
    | {"\u2018": "'", "\u2019": "'", "\u201c": '"', "\u201d": '"'}
)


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
                name, data = "standard input", sys.stdin.buffer.read(MAX_BYTES + 1)
            else:
                with Path(name).open("rb") as file:
                    data = file.read(MAX_BYTES + 1)
        except (OSError, ValueError) as error:
            raise InputError(f"{name}: cannot be read: {getattr(error, 'strerror', None) or error}") from None
        if len(data) > MAX_BYTES:
            raise InputError(f"{name}: larger than the limit of {MAX_BYTES // 2**20} MiB")
        return cls(name, data)

    @classmethod
    def of_text(cls, name: str, text: str) -> Source:
        return cls(name, text.encode())

    def text(self, keep_punctuation: bool = False) -> str:
        """Decode the file, with plain punctuation and `\\n` for every line end. A binary file is refused."""
        text = self._decode()
        if not (text.isascii() or keep_punctuation):
            text = text.translate(_TYPOGRAPHY)
        text = re.sub("\r+\n|\r", "\n", text).removesuffix("\x1a")  # DOS editors end a file with control-Z
        if found := _BINARY.search(text):
            line = text.count("\n", 0, found.start()) + 1
            column = found.start() - text.rfind("\n", 0, found.start())
            raise InputError(
                f"{self.name}, line {line}, column {column}: "
                f"control character {ord(found[0]):#04x}; this is a binary file, not text"
            )
        return text

    def lines(self) -> list[str]:
        """The lines of `text`, without their ends."""
        text = self.text()
        return text.removesuffix("\n").split("\n") if text else []

    def _decode(self) -> str:
        encoding = self._wide_encoding()
        try:
            return self.data.decode(encoding or "utf-8")
        except UnicodeDecodeError as error:
            if encoding:
                raise InputError(f"{self.name}, byte {error.start + 1}: damaged {encoding.upper()} text") from None
        # The machines' characters are the same in every legacy code page, so the choice shows only in
        # comments and in the message about a character that cannot be punched.
        return self.data.decode("cp1252", errors="replace")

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
