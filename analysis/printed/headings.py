"""The headings of a printed table's columns, in their usual spellings."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

# Each is matched against a heading's letters and digits alone. A few French, German and Spanish forms are among them.
_SPELLINGS = {
    "df": r"(num)?d(of|f|ff)|(no|number)?(of)?deg(rees?|s)?(of)?fr(ee(dom)?)?|gl|ddl|fg",
    "ss": r"(type(i{1,3}|[123])|seq|adj|anova)?(ss|ssq|sq|sc|sofs|sos|sums?(of)?(the)?sq(uares?|r?s)?)",
    "ms": r"(adj)?(ms|mss|msq|mq|cm|qm|mean(sums?of)?sq(uares?|r?s)?|meanss|variances?)",
    "f": r"(calculated|calc|computed|observed|obs)?f(values?|ratios?|stat|statistic|test|0|o)?"
    r"(cal|calc|calculated|computed|obs|observed)?|vr|var(iance)?ratio",
    "p": r"p|pval(ue)?|(p|pr|prob)f|prob(ability)?|fpr(ob)?|sig",
}
_PATTERNS = {quantity: re.compile(spelling) for quantity, spelling in _SPELLINGS.items()}
_SOURCE = re.compile(
    r"(sources?|causes?)(of)?(variation|variance|var)?|s(o)?v|terms?|effects?|items?|(variation)?dueto"
)
_ASIDE = re.compile(r"\((?![^()]*(?:[0-9]{2}|%|tab|crit))[^()]*\)", re.IGNORECASE)  # units, but not F (5%)
_CHUNK = re.compile(r"\S+(?: \S+)*")
MOST_WORDS = 5  # in one heading


class Heading(NamedTuple):
    """A heading of aligned text, and the characters that it spans."""

    text: str
    start: int
    end: int


def quantity_of(heading: str) -> str:
    """The quantity that a heading names, or "" if it names none that can be judged."""
    for text in (heading, _ASIDE.sub("", heading)):
        letters = re.sub("[^a-z0-9%]", "", text.casefold())
        for quantity, pattern in _PATTERNS.items():
            if pattern.fullmatch(letters):
                return quantity
    return ""


def is_source(heading: str) -> bool:
    return bool(_SOURCE.fullmatch(re.sub("[^a-z]", "", heading.casefold())))


def merit(headings: Sequence[str]) -> tuple[int, int]:
    """Rank a row as the header: by the quantities that it names, and then by how little else it says."""
    others = [text for text in headings if not quantity_of(text) and not is_source(text)]
    return len(set(map(quantity_of, headings)) - {""}), -sum(len(text.split()) for text in others)


def aligned_headings(lines: Sequence[str]) -> list[Heading]:
    """Find the headings in one or more lines of aligned text. Words that stand under one another are one heading."""
    if len(lines) == 1:
        return [part for at, chunk in enumerate(_chunks(lines[0])) for part in _parted(chunk, first=not at)]
    stacks: list[Heading] = []
    for chunk in (chunk for line in lines for chunk in _chunks(line)):
        above = [stack for stack in stacks if stack.start < chunk.end and chunk.start < stack.end]
        stacks = [stack for stack in stacks if stack not in above]
        parts = [*above, chunk]
        text = " ".join(part.text for part in parts)
        stacks.append(Heading(text, min(part.start for part in parts), max(part.end for part in parts)))
    return sorted(stacks, key=lambda stack: stack.start)


def _chunks(line: str) -> Iterator[Heading]:
    return (Heading(found[0], *found.span()) for found in _CHUNK.finditer(line))


def _parted(chunk: Heading, first: bool) -> list[Heading]:
    """Part headings that have only one space between them, as in "Df Sum Sq Mean Sq F value"."""
    words = [(chunk.start + found.start(), chunk.start + found.end()) for found in re.finditer(r"\S+", chunk.text)]

    def heading(begin: int, end: int) -> Heading:
        start, stop = words[begin][0], words[end - 1][1]
        return Heading(chunk.text[start - chunk.start : stop - chunk.start], start, stop)

    if quantity_of(chunk.text) or is_source(chunk.text):
        return [chunk]
    parts: list[Heading] = []
    at = 0
    while at < len(words):
        ends = range(min(at + MOST_WORDS, len(words)), at, -1)
        known = (end for end in ends if quantity_of(heading(at, end).text) or is_source(heading(at, end).text))
        end = next(known, at + 1)
        parts.append(heading(at, end))
        at = end
    # "Tabular F" and "F 5%" are not F.
    return parts if first or sum(bool(quantity_of(part.text)) for part in parts) > 1 else [chunk]
