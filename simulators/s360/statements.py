"""Split assembler source into statements: name, operation, operands and remarks, in fixed columns or free form."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from simulators.assembly import Faults, Token

_CONTINUE = 71  # counted from 0: a mark in this column continues the statement, and sequence numbers follow it
_RESUME = 15

_FIELDS = re.compile(r"(\S*)\s*(\S*)\s*")
# Operands end at a blank, unless it is in quotes or follows a comma. The quote of L'NAME opens nothing.
_OPERANDS = re.compile(r"(?:(?<![\w$#@])[Ll]'(?=[A-Za-z$#@_*])|'[^']*'?|(?<=\S),\s+(?=\S)|\S)*")
_SEQUENCE = re.compile(r"(\w*\d)?\s*")


class Statement(NamedTuple):
    """A field that is absent has empty text. Name and operation are in capitals."""

    name: Token
    operation: Token
    operands: Token


def statements(faults: Faults) -> Iterator[Statement]:
    lines = [line.expandtabs() for line in faults.lines]
    faults.lines = lines  # so that carets match the columns
    at = 0
    while at < len(lines):
        number, line = at + 1, lines[at]
        last = at
        while _is_continued(lines, last):
            last += 1
        if last > at or _is_numbered(line):
            line = line[:_CONTINUE]
        more = [following[_RESUME:_CONTINUE] for following in lines[at + 1 : last + 1]]
        at = last + 1
        if not line.strip() or line.lstrip().startswith(("*", ".*")):
            continue
        fields = _FIELDS.match(line)
        assert fields
        operands = _operands(line[fields.end() :], more)
        yield Statement(
            Token(fields[1].upper(), number, 1),
            Token(fields[2].upper(), number, fields.start(2) + 1),
            Token("" if operands == "," else operands, number, fields.end() + 1),
        )


def _is_numbered(line: str) -> bool:
    """Say whether a card ends in a sequence number.

    A line in free form may run past column 72, so only what looks like a sequence number is dropped.
    """
    return _CONTINUE + 1 < len(line.rstrip()) <= 80 and line[_CONTINUE] == " " and " " not in line[_CONTINUE:].strip()


def _is_continued(lines: list[str], at: int) -> bool:
    line = lines[at]
    if len(line) <= _CONTINUE or line[_CONTINUE] == " " or at + 1 == len(lines):
        return False
    indent = len(lines[at + 1]) - len(lines[at + 1].lstrip())
    return indent == _RESUME and bool(_SEQUENCE.fullmatch(line, _CONTINUE + 1))


def _operands(text: str, more: list[str]) -> str:
    """Operands go on to the next card if they reach the last column or end in a comma; otherwise only remarks do."""
    for following in more:
        if broken := re.match(r"(?:'[^']*'|[^\s'])*,(?=\s)", text):
            text = broken[0]
        text += following
    found = _OPERANDS.match(text)
    assert found
    return found[0]
