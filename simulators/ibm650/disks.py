"""The 355 disk units and the 652's control of them. They know nothing of the CPU.

Only tracks that hold something are kept. Not modelled: the disks' angle, for which the average wait stands.
"""

from __future__ import annotations

from collections.abc import Sequence

from simulators.ibm650.addresses import CORE_WORDS
from simulators.ibm650.tapes import word_times
from simulators.ibm650.words import format_word, parse_word

UNITS = 4
ARMS = 3
TRACKS = 10_000  # a unit has 100 faces of 100; a track's number is its face and then its place on the face
_FACE = 100
_DISKS = 50  # faces f and f + 50 share one [1E]

# In milliseconds.
READ_TIME = 110  # [MAN]
WRITE_TIME = 135  # [MAN]
_CONTROL_TIME = 75  # [1E]


def seek_time(start: int, end: int) -> int:
    """The milliseconds that an arm takes from one track to another, and to find the track's beginning [MAN]."""
    (start_face, start_place), (end_face, end_place) = divmod(start, _FACE), divmod(end, _FACE)
    if disks := abs(start_face % _DISKS - end_face % _DISKS):
        return 50 + (start_place + 1) + 400 + 6 * disks + (end_place + 1) + 25
    return 50 + abs(start_place - end_place) + 25


class DiskUnit:
    """A 355, which is blank until it is loaded or written on."""

    def __init__(self) -> None:
        self.tracks: dict[int, str] = {}  # the written words of each, parted by blanks
        self.in_use = False  # it was loaded or accessed
        self.written = False
        self.arms = [0] * ARMS  # the track that each is at, or on its way to
        self.free_at = [0] * ARMS

    def read(self, track: int) -> list[int]:
        return [parse_word(word) for word in self.tracks[track].split()] if track in self.tracks else [0] * CORE_WORDS

    def write(self, track: int, words: Sequence[int]) -> None:
        self.written = True
        if any(words):
            self.tracks[track] = " ".join(map(format_word, words))
        else:
            self.tracks.pop(track, None)


class Disks:
    """The units, and the part of the 652 that works them."""

    def __init__(self) -> None:
        self.units = [DiskUnit() for _ in range(UNITS)]
        self.free_at = 0

    def access(self, unit: DiskUnit, arm: int, track: int, time: int, transfer_time: int) -> int:
        """Begin a seek, or a read or write that takes `transfer_time` after any seek. Returns when it ends."""
        seeks = not transfer_time or unit.arms[arm] != track
        milliseconds = transfer_time + (seek_time(unit.arms[arm], track) if seeks else 0)
        unit.in_use = True
        unit.arms[arm] = track
        unit.free_at[arm] = time + word_times(milliseconds)
        self.free_at = time + word_times(_CONTROL_TIME)
        return unit.free_at[arm]
