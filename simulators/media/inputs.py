"""The files that have been read, so that nothing is written over one of them.

`Source.read` notes each file here, and `anovarium.files` asks before it writes. A command need do nothing to be safe.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress

# For each file, by its full path or its descriptor: the name that the user gave. The last is the present command's.
_READ: list[dict[str | int, str]] = [{}]


def note_input(file: str | int, name: str) -> None:
    """Remember that a file, given by its path or its descriptor, is an input."""
    _READ[-1][file if isinstance(file, int) else os.path.realpath(file)] = name


def input_name(path: str | os.PathLike[str]) -> str | None:
    """Give the name under which this file was read, through whatever link or spelling; None if it is no input."""
    for file, name in list(_READ[-1].items()):
        with suppress(OSError, ValueError):
            read, written = os.stat(file), os.stat(path)
            # Some network and cloud drives on Windows give every file the number 0.
            is_same = os.path.samestat(read, written) if written.st_ino else file == os.path.realpath(path)
            if is_same:
                return name
    return None


@contextmanager
def own_inputs() -> Iterator[None]:
    """Begin a command or a job: what this process has read before is no input of it."""
    _READ.append({})
    try:
        yield
    finally:
        _READ.pop()
