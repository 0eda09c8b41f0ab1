"""Decks as files, read and written: the word form, and SIMH's forms."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import Literal, NamedTuple

from simulators.errors import InputError
from simulators.ibm650.cards import (
    CARD_WORDS,
    COLUMNS,
    FOREIGN,
    KEYPUNCH,
    PUNCHABLE,
    STRICT,
    ZONE_11,
    ZONE_12,
    is_load_card,
    punch_word,
    read_word,
    with_zone,
)
from simulators.ibm650.column_binary import END_MARK, binary_lines, raw_image
from simulators.ibm650.words import format_word, parse_word
from simulators.media.source import Source
from simulators.prose import counted

__all__ = ["Card", "card_image", "card_words", "is_load_card", "punch_card", "read_deck", "word_form", "write_deck"]

MAX_LINES = 2_500_000  # nine days of reading; the most values that HI-AOV holds can take 2,000,000 cards

_UNPUNCHABLE = re.compile(f"[^{re.escape(PUNCHABLE + PUNCHABLE.lower())}]")
_NOT_ON_KEYPUNCH = re.compile(f"[^{re.escape(KEYPUNCH + KEYPUNCH.lower())}]")
_FOREIGN = re.compile(f"[{re.escape(FOREIGN)}]")
_EIGHT_WORDS = re.compile("[0-9 ?A-I+][0-9 ]{8}[0-9 !J-R-](?:[0-9 ]{9}[0-9 !J-R-]){7}")
_WORD = re.compile(r"[0-9_]{10}[+-]?|[+-][0-9_]{10}")
_TIDY_LINE = re.compile(r"(L )?((?:[0-9]{10}-? ){7}[0-9]{10}-?)")
_MINUS_UNITS = re.compile("[0-9]-")
_LINES_SAMPLED = 50
_REMEMBERED_LINES = 2048  # a search for a misreading reads a deck again for each line that it changes


class Card(NamedTuple):
    """A card, and where it came from."""

    image: str  # 80 columns, in SIMH's characters
    file: str
    number: int  # among the cards of its file, from 1
    line: int

    @property
    def place(self) -> str:
        """The file and card, as messages begin."""
        return f"{self.file}, card {self.number}" + (f" (line {self.line})" if self.line != self.number else "")


def places_of(cards: Sequence[Card]) -> str:
    """The place of the first of some cards, and the number of the others."""
    return cards[0].place + (f" and {len(cards) - 1:,} more" if len(cards) > 1 else "")


def read_deck(source: Source, notes: list[str] | None = None) -> list[Card]:
    """The cards of a file in any form.

    SIMH passes over remarks beyond column 80 and all that follows its end mark, expands tabs, and takes characters
    that no keypunch had. Where there are `notes` to add to, so does this; otherwise such a deck is refused.
    """
    if (binary := binary_lines(source, MAX_LINES)) is not None:
        lines = list(enumerate(binary, 1))
    else:
        numbered = enumerate(source.lines(MAX_LINES), 1)
        lines = [(number, text) for number, text in numbered if not text.lstrip().startswith("#")]
    lines = _before_end_mark(lines, source.name, notes)
    filled = [index for index, (_, text) in enumerate(lines) if text.strip()]
    if not filled:
        raise InputError(f"{source.name}: the file is empty: it holds no cards")
    if binary is None and _is_word_form(lines[index][1] for index in filled):
        return _cards([lines[index] for index in filled], source.name, _image_of_words)
    if binary is None:
        lines = lines[filled[0] : filled[-1] + 1]  # between cards an empty line is a card; these are an editor's
    if notes is None:
        return _cards(lines, source.name, _keypunched_image)
    cards = _cards(lines, source.name, _found_image)
    notes += _liberties(cards, [text for _, text in lines])
    return cards


def write_deck(images: Iterable[str], form: Literal["words", "simh"]) -> str:
    """The text of a deck's file."""
    return "".join(f"{word_form(image) if form == 'words' else image}\n" for image in images)


def card_image(text: str, unpunchable: re.Pattern[str] = _UNPUNCHABLE) -> str:
    """A line in SIMH's form as a full card. The message of an `InputError` begins with the column."""
    text = text.rstrip()
    if found := unpunchable.search(text, 0, COLUMNS):
        raise InputError(f"column {found.start() + 1}: the character {found[0]!r} cannot be punched")
    if len(text) > COLUMNS:
        raise InputError(f"column {COLUMNS + 1}: the line has {len(text):,} columns, and a card only {COLUMNS}")
    return text.upper().ljust(COLUMNS)


def punch_card(words: Sequence[str], load: bool = False) -> str:
    """The image of a card with up to eight written words; the rest are zero. `load` adds a 12 punch in column 1."""
    if len(words) > CARD_WORDS:
        raise InputError(f"a card holds {CARD_WORDS} words, not {len(words)}")
    image = "".join(punch_word(parse_word(word)) for word in words).ljust(COLUMNS, "0")
    return _with_load_punch(image) if load else image


def card_words(image: str) -> list[str]:
    """A card's eight words as written, with `_` for a column that holds no valid digit."""
    image = image.ljust(COLUMNS)
    return [format_word(read_word(image, index, STRICT)) for index in range(CARD_WORDS)]


def word_form(image: str) -> str:
    """A card as a line of the word form. Zone punches that mean nothing to the 650 are not shown."""
    return ("L " if is_load_card(image) else "") + " ".join(card_words(image))


def shown_form(image: str) -> str:
    """A card as people read it: in word form if that loses nothing, and otherwise column by column."""
    return word_form(image) if _EIGHT_WORDS.fullmatch(image) else image.rstrip()


def _before_end_mark(lines: list[tuple[int, str]], file: str, notes: list[str] | None) -> list[tuple[int, str]]:
    end = next((index for index, (_, text) in enumerate(lines) if text.rstrip() == END_MARK), len(lines))
    if left := sum(text.rstrip() not in ("", END_MARK) for _, text in lines[end:]):
        remark = f"{file}, line {lines[end][0]}: ~ is SIMH's end mark, so the {counted(left, 'card')} after it"
        if notes is None:
            raise InputError(f"{remark} would be lost; take out the mark or the cards")
        notes.append(f"{remark} {'was' if left == 1 else 'were'} not read.")
    return lines[:end]


def _cards(lines: list[tuple[int, str]], file: str, image_of: Callable[[str], str]) -> list[Card]:
    cards = []
    for number, (line, text) in enumerate(lines, 1):
        try:
            cards.append(Card(image_of(text), file, number, line))
        except InputError as error:
            raise InputError(f"{Card('', file, number, line).place}, {error}") from None
    return cards


def _is_raw(text: str) -> bool:
    return text[:4].lower() == "~raw"


def _keypunched_image(text: str) -> str:
    return card_image(raw_image(text) if _is_raw(text) else text, _NOT_ON_KEYPUNCH)


def _found_image(text: str) -> str:
    return raw_image(text) if _is_raw(text) else card_image(text.expandtabs()[:COLUMNS])


def _liberties(cards: list[Card], texts: list[str]) -> Iterator[str]:
    """A note for each way in which the cards are not just what their lines say."""
    typed = [(card, text.rstrip()) for card, text in zip(cards, texts, strict=True) if not _is_raw(text)]
    for what, affected in (
        ("text beyond column 80 was taken for a remark", [c for c, text in typed if len(text.expandtabs()) > COLUMNS]),
        ("tabs were taken to stop at every eighth column", [card for card, text in typed if "\t" in text[:COLUMNS]]),
        (
            "a character that no keypunch had was read as a multiple punch",
            [c for c in cards if _FOREIGN.search(c.image)],
        ),
    ):
        if affected:
            yield f"{places_of(affected)}: {what}."


def _is_word_form(lines: Iterable[str]) -> bool:
    """Judge by a vote of the first lines, so that a slip in one of them is reported in the right form's terms."""
    votes = [_looks_like_words(line) for line in islice(lines, _LINES_SAMPLED)]
    return 2 * sum(votes) >= len(votes)


@lru_cache(maxsize=_REMEMBERED_LINES)
def _looks_like_words(line: str) -> bool:
    fields = line.partition("#")[0][: 10 * COLUMNS].split()
    return len(fields) > 1 and 2 * sum(bool(_WORD.fullmatch(field)) or field in "Ll" for field in fields) > len(fields)


@lru_cache(maxsize=_REMEMBERED_LINES)
def _image_of_words(text: str) -> str:
    if tidy := _TIDY_LINE.fullmatch(text):  # nearly every line is, and this way is several times faster
        image = _MINUS_UNITS.sub(lambda units: ZONE_11[int(units[0][0])], tidy[2]).replace(" ", "")
        return _with_load_punch(image) if tidy[1] else image
    text = text.partition("#")[0].strip()
    load = text[0] in "Ll"
    words = text[load:].split()
    for index, word in enumerate(words[:CARD_WORDS]):
        if not _WORD.fullmatch(word):
            raise InputError(_bad_word(index, word))
    if len(words) != CARD_WORDS:
        column = 10 * min(len(words), CARD_WORDS) + 1
        raise InputError(f"column {column}: a card has {CARD_WORDS} words, and this line has {len(words):,}")
    return punch_card(words, load)


def _bad_word(index: int, word: str) -> str:
    digits = word[1:] if word[0] in "+-" else word[:-1] if word[-1] in "+-" else word
    if found := re.search("[^0-9_]", digits[:10]):
        return f"column {10 * index + found.start() + 1}: {found[0]!r} in word {index + 1} is not a digit"
    return f"column {10 * index + 1}: word {index + 1}, {word[:24]!r}, must be ten digits and at most one sign"


def _with_load_punch(image: str) -> str:
    return with_zone(image[0], ZONE_12) + image[1:]
