"""The other readings of each character, and how likely each is before anything has been run.

A reading is likely if it looks like the scanned character, and if it makes a pattern that the rest of the file has.
The weights are our estimates. They decide the order of the trials and of equal repairs, and never what fits.
"""

from __future__ import annotations

import re
import string
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import permutations

from anovarium.mending.scans import Scan, Word

_SHAPES = """
    08 06 09 38 35 56 68 89 17 14 27 49 23 58 39 59 0OQDCU 0oc 1Il|iL 1T 1/ 1J 2Z 2z 5S 5s 6G 6b 8B 4A 7T 9gq 3B
    EF PRF BR BE BD MNH MW UV VY KX KR CG IT IJ Il nh mn uv un ce ao tf ij .,' ,; .: -=_ -+ +* +T *X *x (C ([{< )]}>
    (1 )1 )J (I )I /I /7 $S '`"
"""
LOOK_ALIKES = frozenset(pair for shape in _SHAPES.split() for pair in permutations(shape, 2))
LOOK_ALIKE = 8.0  # times as likely as any other slip
OTHER_KIND = 0.4  # such as a letter for a digit that it does not resemble
LOST = 0.1  # a blank where there was a character

_FORTRAN = string.ascii_uppercase + string.digits + " =+-*/(),.'$&"
_NAME = re.compile(r"[A-Za-z0-9]+")
# For each context that `_contexts` gives, in its order.
_WEIGHTS = (6.0, 2.0, 1.0, 1.0, 1.0, 1.0, 1.0)
_UNSEEN = 2.0  # a context counts for half when it has been seen this often
_FLOOR = 0.15  # the weight of a character's frequency in the whole file
# The contexts overlap, so their evidence is worth less than it seems; and numbers follow fewer patterns than names.
_TEMPER = {"fortran": 0.8, "assembler": 0.8, "medium": 0.6}


class Readings:
    """The model of one file."""

    def __init__(self, scan: Scan) -> None:
        self._scan = scan
        self._seen: defaultdict[object, Counter[str]] = defaultdict(Counter)
        everywhere: Counter[str] = Counter()
        for line in range(len(scan.lines)):
            for character, contexts in _contexts(scan.code(line)):
                everywhere[character] += 1
                for context in contexts:
                    self._seen[context][character] += 1
        self.alphabet = _alphabet(scan, everywhere)
        total = everywhere.total() + len(self.alphabet)
        self._floor = {each: _FLOOR * (everywhere[each] + 1) / total for each in {*self.alphabet, *everywhere}}
        self._line: tuple[int, list[tuple[str, tuple[object, ...]]]] = (-1, [])

    def odds(self, line: int, column: int) -> dict[str, float]:
        """Give each other reading of a character, with its odds against the scanned one on an arbitrary scale."""
        if self._line[0] != line:
            self._line = line, list(_contexts(self._scan.code(line)))
        scanned, contexts = self._line[1][column]
        chance, temper = dict(self._floor), _TEMPER[self._scan.language]
        for weight, context in zip(_WEIGHTS, contexts, strict=True):
            seen = self._seen[context]
            share = weight / (seen.total() - 1 + _UNSEEN)
            for character, count in seen.items():
                chance[character] += share * (count - (character == scanned))
        return {
            reading: self._scan.doubt * _slip(scanned, reading) * (chance[reading] / chance[scanned]) ** temper
            for reading in self.alphabet
            if reading != scanned
        }

    def choices(self, word: Word) -> Choices:
        odds = ((column, self.odds(word.line, column)) for column in word.columns)
        return Choices([(-value, column, reading) for column, each in odds for reading, value in each.items()])


class Choices:
    """Every other reading of every character of a word, the likeliest first. There are millions, so they are packed."""

    def __init__(self, entries: list[tuple[float, int, str]]) -> None:
        entries.sort()
        self.odds = array("f", [-entry[0] for entry in entries])
        self.columns = array("I", [entry[1] for entry in entries])
        self.readings = "".join(entry[2] for entry in entries)


def _alphabet(scan: Scan, counts: Counter[str]) -> str:
    """Give the characters that the file may be meant to have: its own, and all letters unless it is numeric."""
    found = {each for each in counts if each.isascii() and each.isprintable()} | set(string.digits + " -")
    if scan.language == "fortran":
        found |= set(_FORTRAN)
    for letters in (string.ascii_uppercase, string.ascii_lowercase):
        if sum(letter in counts for letter in letters) > 5:
            found |= set(letters)
    return "".join(sorted(found))


def look_alike(scanned: str, reading: str) -> bool:
    return (scanned, reading) in LOOK_ALIKES or (scanned.upper(), reading.upper()) in LOOK_ALIKES


@cache
def _slip(scanned: str, reading: str) -> float:
    if look_alike(scanned, reading):
        return LOOK_ALIKE
    if scanned == " ":
        return LOST
    return 1.0 if _kind(scanned) == _kind(reading) else OTHER_KIND


def _kind(character: str) -> str:
    return "9" if character.isdigit() else "A" if character.isalpha() else " " if character == " " else "."


def _contexts(code: str) -> Iterator[tuple[str, tuple[object, ...]]]:
    """Yield each character of a line and the blank behind it, with several descriptions of its surroundings."""
    padded = f"\n\n\n{code}    "
    names = {column: found.span() for found in _NAME.finditer(code) for column in range(*found.span())}
    for column in range(len(code) + 1):
        before, character, after = padded[column : column + 3], padded[column + 3], padded[column + 4 : column + 7]
        first, end = names.get(column, (column, column + 1))
        yield (
            character,
            (
                # A name of one letter would have every other such name, and all punctuation, for its twin.
                (0, code[first:column], code[column + 1 : end]) if end - first > 1 else (1, before, after),
                (2, before[1:], after[:2]),
                (3, before),
                (4, after),
                (5, before[2], after[0]),
                (6, before[2], column - first),
                (7, _kind(before[2]), _kind(after[0]), column - first, end - first),
            ),
        )
