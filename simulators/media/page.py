"""Output as a person saw it: lines of black and red text."""

from typing import NamedTuple, TypeAlias

# The heading of each page.
DEVICES = {"punch": "Punched cards", "printer": "Printed page", "typewriter": "Typed page", "numbers": "Numbers"}


class Span(NamedTuple):
    """A run of text in one ribbon colour."""

    text: str
    red: bool = False


Line: TypeAlias = tuple[Span, ...]


def plain(line: Line) -> str:
    return "".join(span.text for span in line)
