"""The first stage: cards become statements."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from simulators.assembly import Token
from simulators.errors import InputError
from simulators.fortran.sources import Sources

FIELD = 66  # the statement field, columns 7 to 72
MAX_CONTINUATIONS = 255
MAX_CARDS = 20_000  # not counting comments; the code of half as many would fill the largest storage

_LEADING_TAB = re.compile(r"([ 0-9]{0,5})\t([1-9&*+]?)")
_SEQUENCE_NUMBER = re.compile(r".{70}  [\w ]{7}[0-9] *")
_IDENTIFICATION = re.compile(r" *[\w$#@][\w$#@ .-]*")
_END = re.compile(" *E *N *D *", re.IGNORECASE)
_NUMBERS = re.compile(" *[-+.0-9][-+.,0-9 ED]*")
_DATA_HINT = "Data cards go in a file for --data, or here behind a /* card"


class Cards(NamedTuple):
    """The cards of one statement."""

    label: Token | None  # its text has no blanks or leading zeros
    text: str  # the statement fields, end to end, each padded to its full width
    lines: list[int]

    def token(self, text: str, offset: int) -> Token:
        """Something that starts at an offset in `text`."""
        card, column = divmod(min(offset, len(self.text) - 1), FIELD)
        return Token(text, self.lines[card], 7 + column)


def read_statements(sources: Sources, numbers: Iterable[int], earlier: int = 0) -> list[Cards]:
    """Join the cards on some lines into statements. `earlier` statement cards already count towards the limit.

    Tabs in `sources.lines` are replaced, so that columns in messages and listings are those of the card.
    """
    statements: list[Cards] = []
    cards: dict[int, str] = {}
    for number in numbers:
        line = sources.lines[number - 1].replace("\f", "")
        if line.strip() and line[0] not in "Cc*!":
            if earlier + len(cards) == MAX_CARDS:
                raise InputError(f"{sources.place(number)}: more than the limit of {MAX_CARDS:,} statement cards")
            sources.lines[number - 1] = cards[number] = _without_tabs(line)
            _add_card(statements, cards[number], number, sources)
    _note_cut_text(cards, sources)
    return statements


def _note_cut_text(cards: dict[int, str], sources: Sources) -> None:
    """Note what stands in columns 73 to 80, unless it is the card's sequence number or the deck's name."""
    fields = {number: field for number, card in cards.items() if (field := card[72:80].rstrip())}
    prefixes = Counter(field[:3] for field in fields.values())
    for number, field in fields.items():
        numbered = len(field) == 8 and field[-1].isdigit()
        apart = cards[number][71] == " "
        if _IDENTIFICATION.fullmatch(field):
            expected = 2 * len(fields) > len(cards) or (numbered and (apart or prefixes[field[:3]] > 1))
        else:
            expected = numbered and field[-2].isdigit() and prefixes[field[:3]] > 1
        if not expected:
            sources.note(number, "the text past column 72 is not read, and does not look like a sequence number")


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


def _add_card(statements: list[Cards], card: str, number: int, faults: Sources) -> None:
    if not card[:72].strip():
        return
    if card[80:].strip():
        faults.add(Token("", number, 73), "the line is longer than a card; a statement must end by column 72")
    field = card[6:72].ljust(FIELD)
    after_end = bool(statements) and len(statements[-1].lines) == 1 and bool(_END.fullmatch(statements[-1].text))
    if stray := re.search("[^ 0-9]", card[:5]):
        cause = "columns 1 to 5 are for a statement number; a statement starts in column 7, a comment has C in column 1"
        if after_end or (not statements and _NUMBERS.fullmatch(card)):
            cause += f". {_DATA_HINT}"
        elif card[0] in "Dd" and card[1:2] in " 0123456789":
            cause += ". D there is DEC's debugging line, or FORTRAN II's double precision; write C, or a blank"
        faults.add(Token("", number, stray.start() + 1), cause)
    elif (after_end or not statements) and _NUMBERS.fullmatch(card[:72]):
        faults.add(Token("", number, len(card) - len(card.lstrip()) + 1), f"this is no statement. {_DATA_HINT}")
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


def _label(card: str, number: int, faults: Sources) -> Token | None:
    digits = card[:5].replace(" ", "")
    if not digits:
        return None
    label = Token(str(int(digits)), number, card.index(digits[0]) + 1)
    if label.text == "0":
        faults.add(label, "a statement number cannot be 0")
    return label
