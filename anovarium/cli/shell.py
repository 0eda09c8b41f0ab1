"""What differs between the shells of Windows and the others: who expands a pattern, and how a word is quoted."""

import glob
import os
import re
import shlex
import sys
from collections.abc import Iterable, Iterator

_PATTERN = re.compile(r"[*?]")
_NAMES_FILES = re.compile(r"[/\\]|\.\w+$")  # a folder or a suffix


def arguments() -> list[str]:
    """Give the words of the command line, with their patterns expanded where the shell leaves that to the program."""
    return list(_expanded(sys.argv[1:])) if sys.platform == "win32" else sys.argv[1:]


def _expanded(words: Iterable[str]) -> Iterator[str]:
    """Expand only what plainly names files, since a program on Windows cannot tell which words were in quotes.

    Click's own expansion makes file names of `--missing "*"`, and reads `trial1.csv` when given `trial[1].csv`.
    """
    for word in words:
        if word.startswith(("~/", "~\\")):
            word = os.path.expanduser(word)
        found = []
        if _PATTERN.search(word) and _NAMES_FILES.search(word):
            found = sorted(glob.glob(word.replace("[", "[[]"), recursive=True))
        yield from found or [word]


def quoted(word: str) -> str:
    """Write a word as the user would type it. Windows' command prompt knows only double quotes."""
    if sys.platform != "win32":
        return shlex.quote(word)
    return word if re.fullmatch(r"[\w.:/\\-]+", word) else f'"{word}"'
