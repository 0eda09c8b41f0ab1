"""Read a file of System/360 cards in any of the forms that such files are found in.

Besides plain text, these are EBCDIC, records of 80 columns with no line ends, and files from CP/M or DOS that have a
control-Z within them.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from simulators.errors import InputError
from simulators.media import ebcdic
from simulators.media.source import MAX_LINES, Source

COLUMNS = 80

_SAMPLE = 4096  # bytes that are enough to tell a file's code
_OBJECT_CARD = re.compile(b"\x02(?:%b)" % b"|".join(ebcdic.encode(kind) for kind in ("ESD", "TXT", "RLD", "SYM")))
_EBCDIC_PLAIN = bytes(set(ebcdic.encode("".join(map(chr, range(32, 127))) + "\x85\n\r\t\f")))
_EBCDIC_ONLY = bytes(code for code in _EBCDIC_PLAIN if code > 127)
_EBCDIC_LINE_END = re.compile("\r?[\x85\n]")

_BLOCK = 128  # CP/M keeps a file's length in whole blocks
_END_MARK = re.compile(rb"\x1a[\x1a\0]*")
_END_CARD = re.compile(rb"(?im)^[ \t]+END\b")
_HEADING = re.compile(rb"(?im)^[ \t].{0,40}(SUBROUTINE|FUNCTION|BLOCK ?DATA)")


class CardImages(NamedTuple):
    lines: list[str]
    notes: list[str]  # about anything in the file that was passed over


def read_images(source: Source, limit: int = MAX_LINES, program: bool = False, cards: bool = True) -> CardImages:
    """Read a file's lines. `program` says that it is source text; without `cards`, a lone line of text stays whole."""
    refuse_object_cards(source)
    notes = []
    coded = _is_ebcdic(source.data)
    if coded:
        source = Source.of_text(source.name, _EBCDIC_LINE_END.sub("\n", ebcdic.decode(source.data)))
    elif b"\x1a" in source.data and b"\0" not in source.data[:8]:  # wide text has zeros at once
        data, left_over = _without_end_marks(source.data, program)
        source = Source(source.name, data)
        if left_over:
            notes.append(f"{source.name}: {left_over:,} bytes after the control-Z that ends its text are passed over.")
    lines = source.lines(limit)
    if len(lines) == 1 and len(lines[0]) > COLUMNS and (cards or coded):
        text = lines[0]
        if len(text) % COLUMNS == 0 or (program and len(text) > 2 * COLUMNS):  # an editor may trim the last card
            if len(text) > limit * COLUMNS:
                raise InputError(f"{source.name}: longer than the limit of {limit:,} cards")
            lines = [text[at : at + COLUMNS] for at in range(0, len(text), COLUMNS)]
    return CardImages([line.replace("\x1a", "") for line in lines], notes)


def read_cards(source: Source) -> list[str]:
    return read_images(source).lines


def refuse_object_cards(source: Source) -> None:
    if _OBJECT_CARD.match(source.data):
        raise InputError(
            f"{source.name}: this is an object deck in the form of IBM's OS/360 (ESD, TXT and END cards), which is "
            "not read. Give its FORTRAN or assembler source instead"
        )


def _is_ebcdic(data: bytes) -> bool:
    """Say whether text is in EBCDIC, whose letters and digits lie above ASCII, and whose blank is ASCII's @."""
    sample = data[:_SAMPLE]
    strange = len(sample.translate(None, _EBCDIC_PLAIN))
    has_letters = len(sample.translate(None, _EBCDIC_ONLY)) < len(sample)
    return has_letters and b" " not in sample and b"\n" not in sample and 20 * strange < len(sample)


def _without_end_marks(data: bytes, program: bool) -> tuple[bytes, int]:
    """Take out each control-Z and what is left over behind it, and count those bytes.

    Under CP/M the rest of the block holds whatever was there before. Under DOS nothing follows, unless files have been
    joined; and then the next file's text does.
    """
    in_blocks = len(data) % _BLOCK == 0 and b"\x1a" in data[-_BLOCK:] and not data.endswith(b"\n\x1a")
    kept, left_over, at = [], 0, 0
    while mark := _END_MARK.search(data, at):
        kept.append(data[at : mark.start()])
        at = mark.end()
        if data.find(b"\x1a", at) < 0 and _is_another_file(data[at:], program):
            break
        if in_blocks:
            at = mark.start() + _BLOCK - mark.start() % _BLOCK
        elif data.find(b"\x1a", at) < 0:
            at = len(data)
        elif kept[-1][-1:] not in b"\r\n":
            kept.append(b"\n")
        if data[mark.end() : at].strip(b"\x1a\0\r\n "):
            left_over += at - mark.end()
    return b"".join([*kept, data[at:]]), left_over


def _is_another_file(rest: bytes, program: bool) -> bool:
    if not program:
        return len(rest) >= _BLOCK
    return bool(_END_CARD.search(rest)) and (len(rest) >= _BLOCK or bool(_HEADING.search(rest)))
