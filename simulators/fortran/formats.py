"""FORMAT specifications, scanned into a flat list of edits."""

from __future__ import annotations

from functools import lru_cache
from typing import Final, NamedTuple

from simulators.errors import InputError

MAX_LENGTH: Final = 8192
MAX_WIDTH: Final = 255
MAX_COUNT: Final = 32767
MAX_DEPTH: Final = 10
MAX_EDITS: Final = 1_000_000  # in one pass, with the groups multiplied out

DATA_CODES: Final = frozenset("IFEDGALZ")
# The 026 keypunch's parentheses, plus and apostrophe, as an EBCDIC reader sees them.
_FROM_026: Final = {"%": "(", "<": ")", "&": "+", "@": "'"}


class FormatError(InputError):
    """A fault in a FORMAT. The message is the cause alone: only the caller knows which card the text is on."""

    def __init__(self, cause: str, offset: int) -> None:
        super().__init__(cause)
        self.offset = offset  # in the text, from 0


class Edit(NamedTuple):
    code: str  # one of DATA_CODES, H (quoted text too), X, T, P, /, or a group's ( or )
    repeat: int = 1
    width: int = 0  # P: the scale factor. T: the column. H: the characters that the text takes up in the format
    decimals: int = 0
    text: str = ""
    offset: int = 0  # of an H field's text in the format


class Format(NamedTuple):
    text: str  # up to the closing parenthesis
    edits: tuple[Edit, ...]  # without the outer parentheses
    reversion: int  # the edit from which a longer list goes on
    reusable: bool  # whether there is a data descriptor from there on


def check_format(text: str) -> None:
    """Raise `FormatError` unless `text`, from `(` to `)`, is a whole FORMAT specification."""
    rest = text[len(scan(text).text) :]
    if rest.strip():
        raise FormatError("there is text after the FORMAT's closing parenthesis", len(text) - len(rest.lstrip()))


@lru_cache(maxsize=512)
def scan(text: str) -> Format:
    """The format with which `text` begins. What follows its closing parenthesis is not looked at."""
    return _Scanner(text[:MAX_LENGTH]).format()


def name_character(character: str) -> str:
    if character == " ":
        return "a blank"
    if character == "\t":
        return "a tab"
    return f"'{character}'" if character.isprintable() else "a character that does not print"


class _Scanner:
    def __init__(self, text: str) -> None:
        self.text = text
        self.at = 0

    def peek(self) -> str:
        """The next character that counts. Blanks do not, even inside a number."""
        while self.text[self.at : self.at + 1] == " ":
            self.at += 1
        if self.at >= len(self.text) or self.text[self.at] == "\0":
            last = len(self.text[: self.at].rstrip()) - 1
            if last < 0:
                raise FormatError("the FORMAT is blank", 0)
            raise FormatError("the FORMAT has no closing parenthesis", last)
        character = self.text[self.at]
        return _FROM_026.get(character, character.upper() if character.isascii() else character)

    def number(self, limit: int) -> int | None:
        value = None
        while "0" <= (digit := self.peek()) <= "9":
            value = 10 * (value or 0) + int(digit)
            if value > limit:
                raise FormatError(f"this number in the FORMAT may be at most {limit}", self.at)
            self.at += 1
        return value

    def format(self) -> Format:
        """format: ( {edit | [count] ( ... ) | , } )"""
        if self.peek() != "(":
            raise FormatError(f"a FORMAT must begin with '(', not {name_character(self.text[self.at])}", self.at)
        self.at += 1
        edits: list[Edit] = []
        passes = [1]  # through each open group
        reversion = total = 0
        while passes:
            if self.peek() == ",":
                self.at += 1
                continue
            edit = self.edit()
            total += passes[-1]
            if edit.code == "(":
                if len(passes) == 1:
                    reversion = len(edits)
                passes.append(passes[-1] * edit.repeat)
            elif edit.code == ")":
                passes.pop()
            if len(passes) > MAX_DEPTH + 1:
                raise FormatError(f"groups in a FORMAT may be nested at most {MAX_DEPTH} deep", self.at - 1)
            if total > MAX_EDITS:
                raise FormatError(f"the FORMAT's groups repeat to more than {MAX_EDITS:,} descriptors", self.at - 1)
            edits.append(edit)
        reusable = any(edit.code in DATA_CODES for edit in edits[reversion:])
        return Format(self.text[: self.at], tuple(edits[:-1]), reversion, reusable)

    def edit(self) -> Edit:
        """edit: [sign] n P | n H text | [n] X | [n] field | [n] ( | [n] / | T n | 'text' | )"""
        sign = self.peek()
        start = self.at
        if sign in "+-":
            self.at += 1
        count = self.number(MAX_COUNT)
        code = self.peek()
        place = self.at
        self.at += 1
        if code in "PH" and count is None:
            raise FormatError(f"{code} needs a number before it", place)
        if code == "P":
            if (count or 0) > MAX_WIDTH:
                raise FormatError(f"a scale factor may be at most {MAX_WIDTH}", start)
            return Edit("P", width=(count or 0) * (-1 if sign == "-" else 1))
        if sign in "+-":
            raise FormatError("only a scale factor, such as -2P, may have a sign", start)
        if code not in DATA_CODES and code not in "HXT'/()":
            raise FormatError(f"{name_character(self.text[place])} is not a FORMAT code", place)
        if count == 0:
            raise FormatError("a count in a FORMAT cannot be 0", start)
        if count and code in "T')":
            raise FormatError(f"a count cannot stand before {name_character(self.text[place])}", start)
        count = count or 1
        if code in DATA_CODES:
            return self.field(code, count)
        if code == "H":
            return self.hollerith(count)
        if code == "'":
            return self.quoted()
        if code == "T":
            if not (column := self.number(MAX_COUNT)):
                raise FormatError("T needs a column number, from 1 up", place)
            return Edit("T", width=column)
        return Edit("X", width=count) if code == "X" else Edit(code, count)

    def field(self, code: str, repeat: int) -> Edit:
        """field: (I | A | L | Z | G) w | (F | E | D | G) w . d"""
        place = self.at - 1
        if not (width := self.number(MAX_WIDTH)):
            raise FormatError(f"{code} needs a field width, from 1 up", place)
        decimals: int | None = 0
        if code in "FEDG" and self.peek() == ".":
            self.at += 1
            decimals = self.number(MAX_WIDTH)
        elif code in "FED":
            decimals = None
        if decimals is None:
            raise FormatError(f"{code}{width} needs a number of decimals, as in {code}{width}.0", place)
        if self.peek() not in ",/)'":
            found = name_character(self.text[self.at])
            raise FormatError(f"a comma, slash or ')' must follow the {code} field, not {found}", self.at)
        return Edit(code, repeat, width, decimals)

    def hollerith(self, count: int) -> Edit:
        start = self.at
        self.at += count
        if self.at > len(self.text):
            raise FormatError(f"the {count}H field runs past the end of the FORMAT", start - 1)
        return Edit("H", width=count, text=self.text[start : self.at], offset=start)

    def quoted(self) -> Edit:
        start = self.at
        quote = self.text[start - 1]
        while True:
            self.at = self.text.find(quote, self.at) + 1
            if not self.at:
                raise FormatError("the quoted text has no closing apostrophe", start - 1)
            if self.text[self.at : self.at + 1] != quote:
                stored = self.text[start : self.at - 1]
                return Edit("H", width=len(stored), text=stored.replace(2 * quote, quote), offset=start)
            self.at += 1
