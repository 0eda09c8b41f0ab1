"""Read the operand field of an assembler statement."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple

from simulators.assembly import Token
from simulators.errors import InputError
from simulators.media import ebcdic

MAX_NESTING = 50
NAME = re.compile(r"[A-Za-z$#@_][A-Za-z0-9$#@_]*")
QUOTED = re.compile(r"'((?:[^']|'')*)'")
DECIMAL = re.compile(r"[0-9]+")
_BITS = {"X": (re.compile(r"[0-9A-Fa-f]+"), 4, "hexadecimal"), "B": (re.compile(r"[01]+"), 1, "binary")}


class Fault(Exception):
    """What is wrong with a statement, and where."""

    def __init__(self, token: Token, cause: str) -> None:
        super().__init__(cause)
        self.token = token
        self.cause = cause


class Value(NamedTuple):
    number: int
    relocatable: int = 0  # how many addresses in the program were added to make it, less those subtracted
    length: int = 1  # the length attribute
    external: str = ""


class Scanner:
    """A place in an operand field, with the symbols and the location counter that expressions there refer to."""

    def __init__(self, field: Token, symbols: Mapping[str, Value], location: int) -> None:
        self.field = field
        self.text = field.text
        self.at = 0
        self._symbols = symbols
        self._location = location
        self._depth = 0

    def token(self, start: int) -> Token:
        """What has been read since `start`."""
        return Token(self.text[start : self.at], self.field.line, self.field.column + start)

    def fault(self, cause: str, start: int | None = None) -> Fault:
        return Fault(self.token(self.at if start is None else start), cause)

    def peek(self) -> str:
        return self.text[self.at : self.at + 1]

    def take(self, character: str) -> bool:
        if self.peek().upper() != character:
            return False
        self.at += 1
        while character == "," and self.peek() == " ":
            self.at += 1
        return True

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self.text, self.at):
            self.at = found.end()
        return found

    def expect(self, character: str) -> None:
        if not self.take(character):
            raise self.fault(
                "an operand is missing" if character == "," and not self.peek() else f"expected {character!r}"
            )

    def finish(self) -> None:
        if self.peek():
            raise self.fault("too many operands" if self.peek() == "," else f"unexpected {self.peek()!r}")

    def name(self) -> Token:
        start = self.at
        if not (found := self.match(NAME)):
            raise self.fault("expected a name")
        return self.token(start)._replace(text=found[0].upper())

    def quoted(self) -> str:
        if not (found := self.match(QUOTED)):
            raise self.fault("the closing quote is missing" if self.peek() == "'" else "expected a value in quotes")
        return found[1]

    def absolute(self, what: str, highest: int, lowest: int = 0) -> int:
        start = self.at
        value = self.expression()
        if value.relocatable or value.external:
            raise self.fault(f"{what} must be a number, not an address", start)
        if not lowest <= value.number <= highest:
            raise self.fault(f"{what} must be from {lowest} to {highest}, not {value.number}", start)
        return value.number

    def expression(self, first: Value | None = None) -> Value:
        """expression = product {(+ | -) product}; `first` is a product that the caller has read."""
        start = self.at
        value = first or self._product()
        while sign := 1 if self.take("+") else -1 if self.take("-") else 0:
            other = self._product()
            if value.external or other.external:
                raise self.fault("an external name must stand alone", start)
            number = self._fitted(value.number + sign * other.number, start)
            value = Value(number, value.relocatable + sign * other.relocatable, value.length)
        if value.relocatable not in (0, 1) and not self._depth:
            raise self.fault("this is neither a number nor an address in the program", start)
        return value

    def _product(self) -> Value:
        """product = term {(* | /) term}"""
        start = self.at
        value = self.term()
        while (times := self.take("*")) or self.take("/"):
            other = self.term()
            if value.relocatable or other.relocatable or value.external or other.external:
                raise self.fault("an address cannot be multiplied or divided", start)
            # Division truncates, and IBM's assemblers define division by zero to give zero.
            number = value.number * other.number if times else int(value.number / other.number) if other.number else 0
            value = Value(self._fitted(number, start), 0, value.length)
        return value

    def term(self) -> Value:
        """term = name | number | X'..' | B'..' | C'..' | L'name | * | (expression) | (+ | -) term"""
        start = self.at
        if found := self.match(NAME):
            name = found[0].upper()
            if self.peek() == "'" and name in ("X", "B", "C"):
                data = self.characters(self.quoted(), start) if name == "C" else self.bits(name, self.quoted(), start)
                return Value(self._fitted(int.from_bytes(data), start))
            if name == "L" and self.take("'"):
                return Value(self._symbol(self.name().text, start + 2).length)
            return self._symbol(name, start)
        if found := self.match(DECIMAL):
            return Value(self._fitted(int(found[0][:100]), start))
        if self.take("*"):
            return Value(self._location, 1)
        return self._nested()

    def _nested(self) -> Value:
        start = self.at
        if self._depth == MAX_NESTING:
            raise self.fault(f"nested deeper than the limit of {MAX_NESTING}")
        self._depth += 1
        if self.take("("):
            value = self.expression()
            self.expect(")")
        elif self.take("+"):
            value = self.term()
        elif self.take("-"):
            value = self.term()
            if value.external:
                raise self.fault("an external name must stand alone", start)
            value = Value(-value.number, -value.relocatable)
        else:
            raise self.fault(
                f"expected a name or a number, not {self.peek()!r}" if self.peek() else "an operand is missing"
            )
        self._depth -= 1
        return value

    def characters(self, text: str, start: int) -> bytes:
        try:
            return ebcdic.encode(text.replace("''", "'").replace("&&", "&"))
        except InputError as error:
            raise self.fault(str(error), start) from None

    def bits(self, kind: str, digits: str, start: int) -> bytes:
        """The bytes of an X or B value."""
        pattern, width, called = _BITS[kind]
        if not pattern.fullmatch(digits):
            raise self.fault(f"{digits!r} is not {called}", start)
        return int(digits, 2**width).to_bytes((len(digits) * width + 7) // 8)

    def _symbol(self, name: str, start: int) -> Value:
        if name not in self._symbols:
            raise self.fault(f"{name} is not defined", start)
        return self._symbols[name]

    def _fitted(self, number: int, start: int) -> int:
        if not -(2**31) <= number < 2**32:
            raise self.fault("the value does not fit in 32 bits", start)
        return number
