"""The bytes of a text table, as text."""

from __future__ import annotations

import codecs
import re
from collections.abc import Sequence

from analysis.errors import DataError

WESTERN = "cp1252"
# The code pages in which spreadsheets save text, the commonest first.
LEGACY = (WESTERN, "cp1250", "cp1251", "mac_roman", "cp850", "cp1253", "cp1254", "cp1257", "cp1255", "cp1256")
LEGACY_WIDE = ("cp932", "gb18030", "cp949", "cp950")

_MARKS = {  # the longer first, since one begins with another
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}
_CONTROLS = tuple(map(chr, (*range(0x09), *range(0x0E, 0x20))))
_NOT_ASCII = re.compile(rb"[^\r\n]{0,40}[\x80-\xff][^\r\n]{0,80}")
# In a Western language accented letters come singly or in pairs, and signs do not stand inside words.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f]{3}|[A-Za-z][\xa1-\xb1\xb3\xb6\xb8-\xbf\u0192\u02c6\u2020-\u203a][a-z]|[a-z]\u017d"
)


def decode(name: str, data: bytes, encoding: str, columns: Sequence[str]) -> tuple[str, tuple[str, ...]]:
    """The text, with `\\n` for every line end, and a remark if the encoding had to be guessed."""
    remarks: tuple[str, ...] = ()
    chosen = encoding or _unicode_form(data)
    try:
        text = data.decode(chosen or "utf-8")
    except LookupError:
        raise DataError(f"--encoding {encoding} is not known; try utf-8, cp1252, cp1250 or shift_jis") from None
    except UnicodeError as error:
        if chosen:
            place = f", byte {error.start + 1}" if isinstance(error, UnicodeDecodeError) else ""
            raise DataError(f"{name}{place}: this is not {chosen} text; name its encoding with --encoding") from None
        text, chosen = _legacy_text(data, columns)
        remarks = (f"the text is not all UTF-8 and was read as {chosen}; if labels look wrong, give --encoding",)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.replace("\ufeff", "").replace("\u200b", "").rstrip("\x1a\x00")
    if found := [at for at in map(text.find, _CONTROLS) if at >= 0]:
        line = text.count("\n", 0, min(found)) + 1
        raise DataError(
            f"{name}, line {line}: control character {ord(text[min(found)]):#04x}; this is not a CSV, TSV or xlsx file"
        )
    return text, remarks


def _unicode_form(data: bytes) -> str:
    for encoding, marks in _MARKS.items():
        if data.startswith(marks):
            return encoding
    # Without a mark, UTF-16 shows by the zero half of every digit and delimiter.
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if 8 * abs(even - odd) > len(data[:2000]):
        return "utf-16-be" if even > odd else "utf-16-le"
    return ""


def _legacy_text(data: bytes, columns: Sequence[str]) -> tuple[str, str]:
    """Bytes that mean nothing are kept as escapes, so that different labels stay different."""
    text = data.decode("utf-8", errors="surrogateescape")
    stray = len(data) - len(text.encode(errors="ignore"))
    if len(data) - len(text) > 2 * stray:  # a UTF-8 file to which an older program has added
        western = {0xDC00 + byte: bytes([byte]).decode(WESTERN, "backslashreplace") for byte in range(0x80, 0x100)}
        return text.translate(western), f"UTF-8 mixed with {WESTERN}"
    page = _code_page(data, columns)
    return data.decode(page, errors="backslashreplace"), page


def _code_page(data: bytes, columns: Sequence[str]) -> str:
    sample = b"\n".join(dict.fromkeys(_NOT_ASCII.findall(data[:200_000]))) or data[-200_000:]
    readings = {page: sample.decode(page, errors="replace") for page in (*LEGACY, *LEGACY_WIDE)}
    # The user has typed the columns' names, so the right code page is one in which they appear.
    typed = [column.casefold() for column in columns if not column.isascii()]
    pages = [page for page, text in readings.items() if all(column in text.casefold() for column in typed)]
    pages = [page for page in pages or readings if "\ufffd" not in readings[page]] or [WESTERN]
    if len(pages) == 1 or (pages[0] == WESTERN and not _NOT_WESTERN.search(readings[WESTERN])):
        return pages[0]
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=pages).best()
    return best.encoding if best else pages[0]
