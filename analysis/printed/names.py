"""The words of a printed source, and the columns of the data that they name."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Literal, NamedTuple

from analysis.prose import without_accents

BLOCKS = {"block", "blk", "bloc", "replicate", "replication", "rep", "repl", "repetition"}
SITES = {"site", "location", "loc", "locality", "environment", "env", "place", "station", "centre", "center"}
VARIETIES = {
    "variety",
    "var",
    "cultivar",
    "cv",
    "genotype",
    "geno",
    "gen",
    "entry",
    "line",
    "strain",
    "clone",
    "hybrid",
}
TREATMENTS = {"treatment", "treat", "trt", "trmt", "tmt"}
LAYOUT = (BLOCKS, SITES, {"row"}, {"column", "col"}, {"year", "yr", "season"})
SYNONYMS = (*LAYOUT, VARIETIES, TREATMENTS, {"nitrogen", "nitro", "n"})
# The words of a line that is only a part of its term.
PARTS = {"linear", "lin", "quadratic", "quad", "cubic", "quartic", "vs", "versu", "contrast", "component", "deviation"}
FILLERS = {"between", "among", "amongst", "due", "to", "the", "of", "for", "effect", "main", "factor", "interaction"}

_ADJUSTMENT = re.compile(
    r"[,(]?\s*\b(?:(?P<un>un-?adj\w*|not adj\w*|ignoring|ign)|adj|adjusted|eliminating|elim|corrected for|after)\b.*",
    re.IGNORECASE,
)
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_WITHIN = re.compile(r"\b(?:within|in)\b|\bw/|/", re.IGNORECASE)
_CROSS = re.compile(
    r"\s+(?:[xX]|by)\s+|[\u00d7\u2715*:]|(?<=\w)\.(?=[^\W\d])|(?<=[A-Z.])x(?=[A-Z])|(?<=[a-z])[xX](?=[A-Z])"
)


class Source(NamedTuple):
    """The parts of a source such as "Varieties x dates within sites (adj.)"."""

    bare: str  # without its adjustment and brackets
    crossed: list[str]
    outer: list[str]  # what it lies within
    abbreviation: str  # the V of "Varieties (V)"
    adjustment: Literal["", "adjusted", "unadjusted"]


def parse_source(text: str) -> Source:
    adjustment: Literal["", "adjusted", "unadjusted"] = ""
    if (found := _ADJUSTMENT.search(text)) and words(text[: found.start()]):
        text, adjustment = text[: found.start()], "unadjusted" if found["un"] else "adjusted"
    short = [inside for inside in _BRACKETS.findall(text) if len(inside) <= 3] + re.findall(r", ?([A-Z]\w?)$", text)
    bare = re.sub(r", ?[A-Z]\w?$", "", _BRACKETS.sub(" ", text)).strip()
    inner, *outer = _WITHIN.split(bare)
    crossed, around = (
        [part for each in side for part in _CROSS.split(each) if words(part)] for side in ([inner], outer)
    )
    return Source(bare, crossed, around, short[0] if short else "", adjustment)


def words(text: str) -> list[str]:
    """The words of a name, in the singular and without capitals or accents."""
    return [_singular(word) for word in re.findall(r"[^\W_]+", without_accents(text).casefold())]


def key(text: str) -> str:
    """A name with only its telling words: "Between the varieties" and "variety" have the same key."""
    found = words(text)
    return "".join([word for word in found if word not in FILLERS] or found)


def is_layout(column: str) -> bool:
    return any(key(column) in family for family in LAYOUT)


def column_named(phrase: str, columns: Iterable[str], aliases: Mapping[str, str]) -> tuple[int, str] | None:
    """Find the one column that a phrase names, and rank the evidence, with 0 as the best.

    `aliases` are what the table's other lines call the columns.
    """
    own, said = key(phrase), set(words(phrase)) - FILLERS
    names = {key(column): column for column in columns}
    if said & PARTS and own not in names:
        return None
    tests: list[tuple[Mapping[str, str], Callable[[str], bool]]] = [
        (names, lambda name: name == own),
        (aliases, lambda name: name == own),
        (names, lambda name: _shortens(name, own)),
        (names, lambda name: _synonyms(name, own)),
        (aliases, lambda name: _shortens(name, own) or (len(own) < 3 and name.startswith(own))),
        (names, lambda name: len(own) < 3 and name.startswith(own)),
        (names, lambda name: any(_alike(word, other) for word in said for other in words(names[name]))),
        (names, lambda name: len(name) == 1 and own.startswith(name) and not is_layout(own)),
    ]
    for rank, (known, test) in enumerate(tests):
        found = {column for name, column in known.items() if test(name)}
        if len(found) == 1:
            return rank, found.pop()
    return None


def _singular(word: str) -> str:
    if len(word) < 4 or word.endswith("ss"):
        return word
    if word.endswith("ies"):
        return word[:-3] + "y"
    return word[:-2] if word.endswith(("sses", "xes", "ches", "shes")) else word.removesuffix("s")


def _shortens(one: str, other: str) -> bool:
    return min(len(one), len(other)) >= 3 and (one.startswith(other) or other.startswith(one))


def _synonyms(one: str, other: str) -> bool:
    return any(one in family and other in family for family in SYNONYMS)


def _alike(one: str, other: str) -> bool:
    return one == other or _shortens(one, other) or _synonyms(one, other)
