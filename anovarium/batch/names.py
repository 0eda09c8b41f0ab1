"""Names of jobs and of their files. None can lead out of its folder, or clash with another on any file system."""

import hashlib
import os
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import PurePosixPath

from anovarium.files import no_device

MAX_BYTES = 120  # with room for the name of a partial file, and for a deep folder on Windows

_UNWRITABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")
_UNPORTABLE = re.compile(rf'[<>:"/\\|?*]|^[. ]|[. ]$|{_UNWRITABLE.pattern}')


def why_invalid(name: object) -> str:
    """Say why a user's name for a job or a file will not do; empty if it will."""
    if not isinstance(name, str):
        return "it must be text, in quotes"
    if not name.strip():
        return "it is empty"
    if "/" in name or "\\" in name or name.lstrip().startswith("."):
        return "it must be a plain name, with no slash in it and no dot in front"
    if _UNWRITABLE.search(name):
        return "it has a control character"
    if len(name.encode()) > MAX_BYTES:
        return f"it is longer than {MAX_BYTES} bytes"
    return beyond_locale(name)


def beyond_locale(name: str) -> str:
    """Say why no file can have the name in this process's locale; empty if one can."""
    try:
        os.fsencode(name)
    except UnicodeEncodeError as error:
        return f"file names here are in {error.encoding}, which lacks some of its letters; set PYTHONUTF8=1"
    return ""


def portable(name: str) -> str:
    """Give the name as it can stand on any disk."""
    name = _UNPORTABLE.sub("_", name)
    if len(name.encode()) > MAX_BYTES:
        name = _marked(name.encode()[: MAX_BYTES - 9].decode(errors="ignore"), name)
    return no_device(name)


def folded(name: str) -> str:
    """Fold a name, so that two which are the same file on macOS or Windows give the same text."""
    return unicodedata.normalize("NFC", portable(name)).casefold()


def labels(paths: Sequence[str], tails: Sequence[str]) -> list[str]:
    """Give each file that a pattern found a different name: the shortest of three forms that is its alone.

    A file's tail is its path from the folder where the pattern begins to vary.
    """
    forms: tuple[Callable[[str, str], str], ...] = (
        lambda path, tail: portable(stem(tail).replace("/", "-")),
        lambda path, tail: portable(tail.replace("/", "-")),
        lambda path, tail: _marked(portable(tail.replace("/", "-")), path),
    )
    ranks = [0] * len(paths)
    while True:
        found = [forms[rank](path, tail) for rank, path, tail in zip(ranks, paths, tails, strict=True)]
        uses = Counter(map(folded, found))
        clashing = [at for at, label in enumerate(found) if uses[folded(label)] > 1 and ranks[at] < len(forms) - 1]
        if not clashing:
            return found
        for at in clashing:
            ranks[at] += 1


def stem(path: str) -> str:
    return path.removesuffix(PurePosixPath(path).suffix)


def _marked(name: str, whole: str) -> str:
    return f"{name}-{hashlib.sha256(whole.encode(errors='surrogatepass')).hexdigest()[:8]}"
