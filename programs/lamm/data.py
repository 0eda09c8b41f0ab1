"""Read a data tape as Lamm's program will, and refuse one that it would get wrong without a word.

A tape holds a heading, a coding text, groups of counts and a group of observations (write-up, section 5.c).
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

from programs.lamm.listing import LENGTH, ORIGIN
from simulators.errors import InputError
from simulators.lgp30.tapes import Tape, line_and_column, read_tape
from simulators.lgp30.words import format_address, parse_address
from simulators.media.source import Source

# The counts and the observations lie together between the program and the sum-of-squares routine.
STORAGE = range(ORIGIN + LENGTH, parse_address("6000"))
MAX_LINES = 14  # the write-up allows 11; a fifteenth would run into the program's working cells
MAX_GROUPS = 30
MAX_DIGITS = 7
MEAN_LIMIT = 2**19  # every mean must be smaller than this in size
MAX_TEXT = 10_000  # characters in the heading or the coding text

COUNT_SCALE = 29
OBSERVATION_SCALE = 30
FOLLOW_ON = "6363"  # as a group's location: straight after the group before
END_OF_GROUP = "-0000000"

_AS_ENTERED = str.maketrans("lL", "11", "\n\t")
_NUMBER = re.compile("0?[0-9]{0,7}|-[0-9]{7}")


@dataclass(frozen=True, slots=True)
class DataTape:
    """A data tape, and the numbers that the program will read from it."""

    tape: Tape
    heading: str
    coding: str
    # For each level from 0 up, how many observations (level 0) or cells of the level below each of its cells holds.
    # The last level has one cell. Each level gives the analysis a line.
    counts: tuple[tuple[int, ...], ...]
    observations: tuple[int, ...]


class _Word(NamedTuple):
    text: str  # without what does not enter the machine, and without leading spaces
    offset: int


class _Group(NamedTuple):
    opening: _Word
    scale: int
    location: str
    words: list[_Word]

    @property
    def numbers(self) -> tuple[int, ...]:
        return tuple(int(word.text or 0) for word in self.words)


def read_data(source: Source, logarithms: bool = False) -> DataTape:
    return _Reader(read_tape(source)).read(logarithms)


class _Reader:
    def __init__(self, tape: Tape) -> None:
        self.tape = tape
        self.end = len(tape.text)

    def read(self, logarithms: bool) -> DataTape:
        text = self.tape.text
        if "{" in text:
            raise self._error(text.index("{"), "the Flexowriter cannot type '{'")
        *texts, rest = text.split("'", 2)
        if len(texts) < 2:
            raise self._error(self.end, "the tape runs out before a heading and a coding text, each ended by '")
        if max(map(len, texts)) > MAX_TEXT:
            raise self._error(0, f"the heading and the coding text may each have {MAX_TEXT:,} characters")
        groups = list(self._groups(self._words(self.end - len(rest))))
        self._check_scales(groups)
        *counted, observed = groups
        self._check_counts(counted, observed)
        counts = self._levels(counted)
        self._check_storage(groups, len(counts[1]))
        self._check_observations(observed, counts[0], logarithms)
        return DataTape(self.tape, texts[0], texts[1], counts, observed.numbers)

    def _error(self, offset: int, cause: str) -> InputError:
        return InputError(f"{self.tape.name}, {line_and_column(self.tape.text, offset)}: {cause}")

    def _words(self, offset: int) -> Iterator[_Word]:
        for written in self.tape.text[offset:].split("'")[:-1]:
            bare = written.lstrip()
            yield _Word(bare.translate(_AS_ENTERED), offset + len(written) - len(bare))
            offset += len(written) + 1

    def _groups(self, words: Iterator[_Word]) -> Iterator[_Group]:
        for count, opening in enumerate(words):
            if not opening.text:
                if not count:
                    raise self._error(opening.offset, "an empty word ends the data before their first group")
                if opening.offset + 1 < self.end:
                    raise self._error(opening.offset, "an empty word ends the data here, but more follows on the tape")
                return
            if count == MAX_GROUPS:
                raise self._error(opening.offset, f"too many levels: the program reads {MAX_GROUPS} groups at most")
            found = re.fullmatch(r"0?\+([0-9]{2})([0-9]{4})", opening.text)
            if not found:
                hint = "" if count else " (the heading and the coding text cannot hold an apostrophe)"
                shown = self.tape.text[opening.offset :].partition("'")[0][:30]
                raise self._error(opening.offset, f"a group opens with a word like 0+296363, not {shown!r}{hint}")
            yield _Group(opening, int(found[1]), found[2], list(self._numbers(words)))
        raise self._error(self.end, f"the tape runs out; it must end with an empty word, as in {END_OF_GROUP}''")

    def _numbers(self, words: Iterator[_Word]) -> Iterator[_Word]:
        for word in words:
            if word.text == END_OF_GROUP:
                return
            if not _NUMBER.fullmatch(word.text):
                raise self._error(word.offset, _why_no_number(word.text))
            yield word
        raise self._error(self.end, f"the tape runs out inside a group, which must end with {END_OF_GROUP}'")

    def _check_scales(self, groups: Sequence[_Group]) -> None:
        for group in groups:
            last = group is groups[-1]
            scale = OBSERVATION_SCALE if last else COUNT_SCALE
            if group.scale != scale:
                content = "the last group holds the observations" if last else "a group before the last holds counts"
                raise self._error(group.opening.offset, f"{content}, and must open with 0+{scale}")
            if not group.words:
                raise self._error(group.opening.offset, "this group has no numbers")

    def _check_counts(self, counted: Sequence[_Group], observed: _Group) -> None:
        for word in (word for group in counted for word in group.words if int(word.text or 0) < 1):
            raise self._error(word.offset, f"a count must be 1 or more, not {int(word.text or 0)}")
        for below, group in pairwise((observed, *counted)):
            if sum(group.numbers) != len(below.words):
                held = "observations" if below is observed else "counts in the group before"
                cause = f"the counts of this group add up to {sum(group.numbers):,}, but there are"
                raise self._error(group.opening.offset, f"{cause} {len(below.words):,} {held}")
        if len(counted) < 3 or counted[-1].numbers != (1,):
            cause = "before the observations must come two or more groups of counts, and then 0+296363'1'-0000000'"
            raise self._error(observed.opening.offset, cause)

    def _levels(self, counted: Sequence[_Group]) -> tuple[tuple[int, ...], ...]:
        """The program ends at the first level above 0 that has a single cell."""
        lines = next(level for level, group in enumerate(counted) if level and len(group.words) == 1) + 1
        if lines > MAX_LINES:
            cause = f"too many levels: the analysis would have {lines} lines, and the program has room for {MAX_LINES}"
            raise self._error(counted[MAX_LINES].opening.offset, cause)
        return tuple(group.numbers for group in counted[:lines])

    def _check_storage(self, groups: Sequence[_Group], rows: int) -> None:
        opening, location = groups[0].opening, groups[0].location
        room = f"{format_address(STORAGE[0])} to {format_address(STORAGE[-1])}"
        if max(location[:2], location[2:]) > "63" or parse_address(location) not in STORAGE:
            raise self._error(opening.offset, f"the data cannot begin at {location}: the drum is free from {room}")
        first = parse_address(location)
        starts = list(accumulate((len(group.words) for group in groups), initial=first))
        # The program puts two words for each cell of level 1 where the observations were.
        needed = max(starts[-1], starts[-2] + 2 * rows) - first
        if first + needed > STORAGE.stop:
            advice = f"open the first group with 0+29{format_address(STORAGE[0])}"
            raise self._error(
                opening.offset,
                f"the data overflow the drum: they need {needed:,} words, and {STORAGE.stop - first:,} are free from "
                f"{location} on; {advice if needed <= len(STORAGE) else f'the most is {len(STORAGE):,}, from {room}'}",
            )
        for group, start in zip(groups[1:], starts[1:], strict=False):
            if group.location not in (FOLLOW_ON, format_address(start)):
                cause = f"each group must follow the one before on the drum: write {FOLLOW_ON} for {group.location}"
                raise self._error(group.opening.offset, cause)

    def _check_observations(self, observed: _Group, sizes: Sequence[int], logarithms: bool) -> None:
        values = observed.numbers
        if logarithms:
            for word, value in zip(observed.words, values, strict=True):
                if value < 1:
                    raise self._error(
                        word.offset, f"{value} has no logarithm; with Transfer Control all must be positive"
                    )
            return
        for cell, (first, end) in enumerate(pairwise(accumulate(sizes, initial=0)), 1):
            if abs(total := sum(values[first:end])) >= MEAN_LIMIT * (end - first):
                raise self._error(
                    observed.words[first].offset,
                    f"the data overflow the scaling: the mean of cell {cell} is {total / (end - first):,.0f}, and "
                    f"must be below {MEAN_LIMIT:,} in size; code the data with fewer digits",
                )


def _why_no_number(text: str) -> str:
    shown = repr(text[:30])
    if re.fullmatch("-[0-9]{1,6}", text):
        return f"a negative number has exactly {MAX_DIGITS} digits: write -{int(text[1:]):07} for {text}"
    if re.fullmatch("-?[0-9]+", text):
        return f"{shown} has more than {MAX_DIGITS} digits, and overflows the scaling"
    if re.fullmatch(r"0\+[0-9]{6}", text):
        return f"{shown} opens a group, but the one before has not been ended with {END_OF_GROUP}'"
    if re.fullmatch("-?[0-9 ]+", text):
        return f"{shown} has a space, which the machine would read as a 0"
    return f"{shown} is not a whole number; write digits only, and code decimals away (3280 for 3.28)"
