"""The first stage: lines of a file become cards, and cards become statements."""

from __future__ import annotations

import re
from typing import Literal, NamedTuple

from simulators.assembly import Faults, Token
from simulators.errors import InputError

FIELD = 66  # the statement field, columns 7 to 72
MAX_CONTINUATIONS = 255
MAX_CARDS = 20_000  # not counting comments; the code of half as many would fill the largest storage

_LEADING_TAB = re.compile(r"([ 0-9]{0,5})\t([1-9&*+]?)")
_SEQUENCE_NUMBER = re.compile(r".{70}  [\w ]{7}[0-9] *")
_CONTROL = re.compile(r"//|/\*|/&|\$[A-Z]{3}", re.IGNORECASE)
_DATA_FOLLOWS = re.compile(r"/\*|//\S*\s+EXEC\s*$|//(GO\.)?(SYSIN|FT05F001)|\$ENTRY|\$DATA")
_SOURCE_FOLLOWS = re.compile(r"//.*(EXEC\s+FORT|FORT\.SYSIN)")

_Part = Literal["source", "data", "other"]


class Cards(NamedTuple):
    """The cards of one statement."""

    label: Token | None  # its text has no blanks or leading zeros
    text: str  # the statement fields, end to end, each padded to its full width
    lines: list[int]

    def token(self, text: str, offset: int) -> Token:
        """Something that starts at an offset in `text`."""
        card, column = divmod(min(offset, len(self.text) - 1), FIELD)
        return Token(text, self.lines[card], 7 + column)


class Deck(NamedTuple):
    statements: list[Cards]
    data: list[str]  # the cards that job control puts behind the program


def read_deck(faults: Faults) -> Deck:
    """Sort a job deck's cards into statements and data.

    Tabs in `faults.lines` are replaced, so that columns in messages and listings are those of the card.
    """
    deck = Deck([], [])
    part: _Part = "source"
    count = 0
    for number, line in enumerate(faults.lines, 1):
        line = line.replace("\f", "")
        if _CONTROL.match(line) and (part != "data" or line.startswith("/")):
            part = _part_after(line[:72].upper(), part, bool(deck.statements))
        elif part == "data":
            deck.data.append(line)
        elif part == "source" and line.strip() and line[0] not in "Cc*!":
            count += 1
            if count > MAX_CARDS:
                raise InputError(f"{faults.name}, line {number}: more than the limit of {MAX_CARDS:,} statement cards")
            faults.lines[number - 1] = card = _without_tabs(line)
            _add_card(deck.statements, card, number, faults)
    return deck


def _part_after(control: str, part: _Part, has_source: bool) -> _Part:
    if not has_source or _SOURCE_FOLLOWS.match(control):
        return "source"
    if control.startswith("/*") and part != "source":
        return "other"
    return "data" if _DATA_FOLLOWS.match(control) else "other"


def _without_tabs(line: str) -> str:
    """A tab in the label field skips to column 7, or to column 6 if a continuation mark follows.

    Other tabs stop at every eighth column, but never push a statement off the card or pull a sequence number onto it.
    """
    if "\t" not in line:
        return line
    card = line
    if tab := _LEADING_TAB.match(line):
        card = f"{tab[1]:5}{tab[2]:1}{line[tab.end() :]}"
    spread, as_typed = card.expandtabs(), line.expandtabs()
    if _SEQUENCE_NUMBER.fullmatch(spread):
        return spread
    if _SEQUENCE_NUMBER.fullmatch(as_typed):
        return spread.rstrip()[:-8].rstrip().ljust(72) + as_typed[72:]
    return card.replace("\t", " ") if spread[72:].strip() else spread


def _add_card(statements: list[Cards], card: str, number: int, faults: Faults) -> None:
    if not card[:72].strip():
        return
    if card[80:].strip():
        faults.add(Token("", number, 73), "the line is longer than a card; a statement must end by column 72")
    field = card[6:72].ljust(FIELD)
    if stray := re.search("[^ 0-9]", card[:5]):
        cause = "columns 1 to 5 are for a statement number; a statement starts in column 7, a comment has C in column 1"
        if statements and statements[-1].text.replace(" ", "").upper() == "END":
            cause += ". Data cards go in a file for --data, or here behind a /* card"
        faults.add(Token("", number, stray.start() + 1), cause)
    elif card[5:6] in ("", " ", "0"):
        statements.append(Cards(_label(card, number, faults), field, [number]))
    elif not statements or card[:5].strip():
        cause = "a mark in column 6 continues the statement before, so it cannot be on a first or a numbered card"
        faults.add(Token("", number, 6), cause)
    elif len(statements[-1].lines) > MAX_CONTINUATIONS:
        faults.add(statements[-1].token("", 0), f"more than the limit of {MAX_CONTINUATIONS} continuation cards")
    else:
        label, text, lines = statements[-1]
        statements[-1] = Cards(label, text + field, [*lines, number])


def _label(card: str, number: int, faults: Faults) -> Token | None:
    digits = card[:5].replace(" ", "")
    if not digits:
        return None
    label = Token(str(int(digits)), number, card.index(digits[0]) + 1)
    if label.text == "0":
        faults.add(label, "a statement number cannot be 0")
    return label
