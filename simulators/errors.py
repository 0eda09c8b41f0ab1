"""The error for bad input."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """The user's input is at fault.

    The message is complete and fit to show: the file, then the card, line or column, then the cause, as in
    "data.txt, card 7, column 23: the control digit is 2; it must be 0 or 1".
    """


@contextmanager
def blaming(place: str) -> Iterator[None]:
    """Begin the message of an `InputError` within with a place, such as a flag."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
