"""What a machine's cards or tapes are like, for the layers that read, draw, compare and keep them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import NamedTuple

from simulators.media.holes import Keypunch
from simulators.media.source import Source


class TapeFrames(NamedTuple):
    """A paper tape, as it is drawn."""

    codes: bytes  # one for each frame
    marks: str  # a printable character for each frame
    channels: tuple[int, ...]  # the bit of a code that each channel holds, across the tape; 0 for the sprocket


class MediaForms(NamedTuple):
    """A machine's package offers one as `media.FORMS`. It has a keypunch or paper tape."""

    read: Callable[[Source], list[str]] = Source.lines  # a file, as the lines that the machine's `load` takes
    keypunch: Keypunch | None = None
    tape: Callable[[Source], TapeFrames] | None = None
    archival_form: Callable[[Source], bytes] | None = None  # where archives keep files in a form of their own
    shown_card: Callable[[str], str] | None = None  # where people read a card otherwise than as its 80 columns
    # Where input devices take different kinds of file: a reader for each, which adds what it passes over to some notes.
    devices: Mapping[str, Callable[[Source, list[str]], list[str]]] = MappingProxyType({})
