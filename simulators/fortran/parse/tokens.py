"""The second stage: blanks are dropped, literals set aside, and the parser takes tokens as it needs them.

FORTRAN cannot be cut into tokens beforehand, since `DO10I` is three of them or one according to what follows.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from simulators.assembly import Token
from simulators.fortran.parse.cards import Cards

T = TypeVar("T")

LITERAL = "'"  # stands for a whole literal in `Scanner.text`
RECORD_MARK = "#"  # and this for the quote in READ (8'K)
MAX_NAME = 6
MAX_NESTING = 100
MAX_OPERATORS = 2000

NAME = re.compile(r"[A-Z$][A-Z0-9$]*")
DIGITS = re.compile(r"[0-9]+")
_CHARACTERS = frozenset("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789$=+-*/(),.&")
# An array may be called FORMAT. In the statement of that name, an equals sign can only be in text.
_FORMAT = re.compile(r"FORMAT[(%](?!(?:[^'\"@H]|(?<![0-9])H)*[=#])")
# After the unit of a direct statement, a quote comes before the record's number and opens no literal.
_DIRECT_UNIT = re.compile(r"(?:^|\))(?:READ|WRITE|FIND)\((?:[A-Z0-9$+*/-]|\([^()]*\))+$")
_TYPE_WITH_LENGTH = re.compile(r"(INTEGER|REAL|COMPLEX|LOGICAL)\*[0-9]+")
_BEFORE_COUNT = re.compile(r"(?:[(,/=*.]|^STOP|^PAUSE)([0-9]{1,4})$")
_BEFORE_COUNT_IN_FORMAT = re.compile(r"([0-9]{1,4})$")


class Fault(Exception):
    """An error in a statement. The compiler notes it and goes on to the next."""

    def __init__(self, token: Token, cause: str) -> None:
        super().__init__(cause)
        self.token = token
        self.cause = cause


def _pair_parentheses(text: str) -> dict[int, int]:
    """The position of each `)` under that of its `(`."""
    closing, opened = {}, []
    for found in re.finditer("[()]", text):
        if found[0] == "(":
            opened.append(found.start())
        elif opened:
            closing[opened.pop()] = found.start()
    return closing


class Scanner:
    """A statement in upper case and 029 characters, without blanks, and a position in it."""

    def __init__(self, cards: Cards) -> None:
        self.cards = cards
        self.is_format = bool(_FORMAT.match(cards.text.replace(" ", "").upper()))
        self.text = ""
        self.position = 0
        self.literals: dict[int, str] = {}  # by position
        self.hollerith: set[int] = set()  # the positions of those written with H
        self.notes: list[tuple[Token, str]] = []  # on what is accepted, but may not do what was meant
        self._offsets: list[int] = []  # of each character in `cards.text`
        self._nesting = self._operators = 0
        self._squeeze()
        self.closing = _pair_parentheses(self.text)

    def _squeeze(self) -> None:
        source = self.cards.text
        offset, end = 0, len(source.rstrip())
        punched_026 = False  # the 026 punches of ( ) + = ' read as % < & # @
        while offset < end:
            character = source[offset]
            if character == " ":
                offset += 1
            elif character in "'@" and _DIRECT_UNIT.search(self.text[-60:]):
                self.text += RECORD_MARK
                self._offsets.append(offset)
                offset += 1
            elif character in "'\"@":
                offset = self._quoted(offset)
            elif character in "Hh" and (count := self._hollerith_count()):
                offset = self._counted(offset, count)
            else:
                punched_026 |= character == "%"
                if character in "%<#" or (punched_026 and character == "&"):
                    character = "()+="["%<&#".index(character)]
                elif character == "&" and not (self.text.endswith(("(", ",")) and "CALL" in self.text):
                    character = "+"
                elif character not in _CHARACTERS:
                    raise Fault(self.cards.token("", offset), f"{character!r} is not a character of FORTRAN IV")
                self.text += character.upper()
                self._offsets.append(offset)
                offset += 1
        self._offsets.append(end)

    def _hollerith_count(self) -> str:
        if not self.text[-1:].isdigit() or _TYPE_WITH_LENGTH.fullmatch(self.text):
            return ""
        pattern = _BEFORE_COUNT_IN_FORMAT if self.is_format else _BEFORE_COUNT
        found = pattern.search(self.text, max(0, len(self.text) - 10))
        return found[1] if found else ""

    def _counted(self, offset: int, count: str) -> int:
        start, end = self._offsets[-len(count)], offset + 1 + int(count)
        if not offset + 1 < end <= len(self.cards.text):
            cause = "runs past the end of the statement" if int(count) else "is empty"
            raise Fault(self.cards.token("", start), f"the Hollerith text of {count} characters {cause}")
        self.text = self.text[: -len(count)]
        del self._offsets[-len(count) :]
        self.hollerith.add(len(self.text))
        self._add_literal(self.cards.text[offset + 1 : end], start)
        return end

    def _quoted(self, offset: int) -> int:
        quote = self.cards.text[offset]
        found = re.compile(f"{quote}((?:[^{quote}]|{quote * 2})*){quote}(?!{quote})").match(self.cards.text, offset)
        if not found:
            raise Fault(self.cards.token("", offset), "the literal has no closing quote by column 72")
        self._add_literal(found[1].replace(quote * 2, quote), offset)
        return found.end()

    def _add_literal(self, text: str, offset: int) -> None:
        if foreign := re.search("[^\x20-\x7e\xa0-\xff]", text):
            raise Fault(self.cards.token("", offset), f"the literal has {foreign[0]!r}, which is not in EBCDIC")
        self.literals[len(self.text)] = text
        self.text += LITERAL
        self._offsets.append(offset)

    # Looking

    def here(self, text: str = "") -> Token:
        return self.cards.token(text, self._offsets[self.position])

    @property
    def ended(self) -> bool:
        return self.position == len(self.text)

    def sees(self, text: str | tuple[str, ...]) -> bool:
        return self.text.startswith(text, self.position)

    def peek(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        return pattern.match(self.text, self.position)

    def outside_parentheses(self, start: int) -> str:
        """The text from `start` to the end of the enclosing parentheses, with inner ones emptied."""
        kept, at = [], start
        while at < len(self.text) and self.text[at] != ")":
            if self.text[at] == "(":
                kept.append("()" if at in self.closing else "(")
                at = self.closing.get(at, len(self.text))
            else:
                kept.append(self.text[at])
            at += 1
        return "".join(kept)

    def expected(self, what: str) -> Fault:
        return Fault(self.here(), f"expected {what}" + (" before the statement ends" if self.ended else " here"))

    # Taking

    def accept(self, text: str) -> bool:
        if found := self.text.startswith(text, self.position):
            self.position += len(text)
        return found

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise self.expected(f"'{text}'")

    def take(self, pattern: re.Pattern[str]) -> Token | None:
        found = pattern.match(self.text, self.position)
        if not found:
            return None
        token = self.here(found[0])
        self.position = found.end()
        return token

    def operator(self, pattern: re.Pattern[str]) -> Token | None:
        token = self.take(pattern)
        self._operators += token is not None
        if token and self._operators > MAX_OPERATORS:
            raise Fault(token, f"more than the limit of {MAX_OPERATORS:,} operators in one statement")
        return token

    def name(self) -> Token:
        token = self.take(NAME)
        if not token:
            raise self.expected("a name")
        if len(token.text) > MAX_NAME:
            raise Fault(token, f"the name {token.text[:40]} has more than {MAX_NAME} characters")
        return token

    def integer(self, what: str = "an integer") -> int:
        token = self.take(DIGITS)
        if not token:
            raise self.expected(what)
        if len(token.text) > 10 or int(token.text) >= 2**31:
            raise Fault(token, "an integer cannot exceed 2147483647")
        return int(token.text)

    def label(self) -> Token:
        start = self.here()
        number = self.integer("a statement number")
        if not 1 <= number <= 99999:
            raise Fault(start, "a statement number must be from 1 to 99999")
        return start._replace(text=str(number))

    def literal(self) -> Token | None:
        if not self.sees(LITERAL):
            return None
        token = self.here(self.literals[self.position])
        if not token.text:
            raise Fault(token, "a literal cannot be empty")
        self.position += 1
        return token

    def list_of(self, rule: Callable[[Scanner], T]) -> list[T]:
        """rule {"," rule}"""
        items = [rule(self)]
        while self.accept(","):
            items.append(rule(self))
        return items

    @contextmanager
    def nested(self) -> Iterator[None]:
        if self._nesting == MAX_NESTING:
            raise Fault(self.here(), f"this is nested beyond the limit of {MAX_NESTING} levels")
        self._nesting += 1
        yield
        self._nesting -= 1

    @contextmanager
    def parentheses(self) -> Iterator[None]:
        with self.nested():
            self.expect("(")
            yield
            self.expect(")")
