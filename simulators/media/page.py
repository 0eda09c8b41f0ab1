"""Output as a person saw it: lines of black and red text."""

from typing import NamedTuple, TypeAlias

DEVICES = {"punch": "Punched cards", "printer": "Printed page", "typewriter": "Typed page"}  # the heading of each


class Span(NamedTuple):
    """A run of text in one ribbon colour."""

    text: str
    red: bool = False


Line: TypeAlias = tuple[Span, ...]


def plain(line: Line) -> str:
    return "".join(span.text for span in line)
