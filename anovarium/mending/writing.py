"""Make a repair in the user's file, and leave every other byte as it was."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress

from anovarium.mending.scans import Edit, Scan
from simulators.errors import InputError
from simulators.media.source import Source

_ENCODINGS = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
_LINE_END = re.compile("(\r*\n|\r)")


def repaired(source: Source, scan: Scan, edits: Sequence[Edit]) -> bytes:
    """Give the file's new content. Its encoding is the one in which the result reads back as it should."""
    wanted = "\n".join(scan.edited(edits))
    for encoding in _ENCODINGS:
        with suppress(UnicodeError, InputError, IndexError):
            text = source.data.decode(encoding, "surrogateescape")
            mark = "\ufeff" if text.startswith("\ufeff") else ""
            pieces = _LINE_END.split(text.removeprefix(mark))
            pieces[::2] = scan._replace(lines=tuple(pieces[::2])).edited(edits)
            data = (mark + "".join(pieces)).encode(encoding, "surrogateescape")
            if Source(source.name, data).text(keep_punctuation=True).removeprefix("\ufeff") == wanted:
                return data
    raise InputError(f"{source.name}: it cannot be rewritten in its own encoding; make the changes with an editor")
