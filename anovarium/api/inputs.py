"""What the public functions accept as a file, and the one error that they raise for bad input."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeAlias

from analysis.errors import DataError
from simulators.errors import InputError
from simulators.media.source import Source

File: TypeAlias = str | os.PathLike[str] | Source


def source_of(file: File) -> Source:
    return file if isinstance(file, Source) else Source.read(file)


@contextmanager
def input_errors() -> Iterator[None]:
    """Raise a `DataError` again as an `InputError`.

    `analysis` cannot import the machines' `InputError`, and users should have only one error to catch.
    """
    try:
        yield
    except DataError as error:
        raise InputError(str(error)) from None


def check_counts(**counts: int | None) -> None:
    """Refuse any of these arguments that is given, and is not a whole number above 0."""
    for name, count in counts.items():
        if count is not None and (type(count) is not int or count < 1):
            raise InputError(f"{name} must be a whole number above 0, not {count!r}")
