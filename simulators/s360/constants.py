"""The operands of DC and DS, and literals: duplication factor, type, length and values."""

import re
from fractions import Fraction
from typing import NamedTuple

from simulators.assembly import Token
from simulators.media import ebcdic
from simulators.s360 import hexfloat
from simulators.s360.expressions import DECIMAL, QUOTED, Scanner

MAX_REPEATS = 2**18
# For each type, its length and alignment when no length is given (0: as its value needs), and the greatest length.
_TYPES = {"F": (4, 8), "H": (2, 8), "E": (4, 8), "D": (8, 8), "A": (4, 4), "V": (4, 4), "Y": (2, 2)}
_TYPES |= dict.fromkeys("CXB", (0, 65535))
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([Ee][+-]?[0-9]{1,3})?")
_MAX_DIGITS = 200


class Address(NamedTuple):
    """An address constant, whose value must wait until every name is defined."""

    expression: Token
    length: int
    external: bool


class Constant(NamedTuple):
    repeats: int
    alignment: int
    length: int  # of its first value
    values: list[bytes | Address]  # none if it only reserves storage

    @property
    def size(self) -> int:
        lengths = [value.length if isinstance(value, Address) else len(value) for value in self.values]
        return self.repeats * (sum(lengths) if lengths else self.length)


def read_constant(scanner: Scanner, needs_value: bool) -> Constant:
    repeats = _count(scanner, "a duplication factor", 0, MAX_REPEATS) if scanner.peek() in tuple("(0123456789") else 1
    kind = scanner.peek().upper()
    if kind not in _TYPES:
        raise scanner.fault(f"expected a type of constant: one of {' '.join(_TYPES)}")
    scanner.at += 1
    length, longest = _TYPES[kind]
    alignment = length or 1
    if scanner.take("L"):
        length, alignment = _count(scanner, f"the length of type {kind}", 1 + (kind in "ED"), longest), 1
    if scanner.peek() in ("", ",") and not (needs_value and repeats):
        return Constant(repeats, alignment, length or 1, [])
    values: list[bytes | Address] = []
    if kind in "AVY":
        values += [Address(expression, length, kind == "V") for expression in _expressions(scanner)]
        return Constant(repeats, alignment, length, values)
    start = scanner.at + 1
    text = scanner.quoted()
    data = [_value(scanner, kind, length, part, start) for part in ([text] if kind == "C" else text.split(","))]
    values += data
    return Constant(repeats, alignment, len(data[0]), values)


def _count(scanner: Scanner, what: str, lowest: int, highest: int) -> int:
    start = scanner.at
    if scanner.take("("):
        count = scanner.absolute(what, highest, lowest)
        scanner.expect(")")
        return count
    found = scanner.match(DECIMAL)
    if not found or not lowest <= int(found[0][:100]) <= highest:
        raise scanner.fault(f"{what} must be from {lowest} to {highest}", start)
    return int(found[0][:100])


def _expressions(scanner: Scanner) -> list[Token]:
    """Find the expressions of an address constant, without evaluating them."""
    scanner.expect("(")
    found = []
    start, depth = scanner.at, 0
    while True:
        character = scanner.peek()
        if not character:
            raise scanner.fault("expected ')'")
        if character in ",)" and not depth:
            found.append(scanner.token(start))
            scanner.take(character)
            if character == ")":
                return found
            start = scanner.at
        elif scanner.text[scanner.at - 1] in "Ll" or not scanner.match(QUOTED):
            depth += (character == "(") - (character == ")")
            scanner.at += 1


def _value(scanner: Scanner, kind: str, length: int, text: str, start: int) -> bytes:
    if kind == "C":
        data = scanner.characters(text, start)
        if not (data or length):
            raise scanner.fault("a character constant cannot be empty", start)
        return data[:length].ljust(length, ebcdic.encode(" ")) if length else data
    text = text.strip()
    if kind in "XB":
        data = scanner.bits(kind, text, start)
        return data[-length:].rjust(length, b"\0")
    if len(text) > _MAX_DIGITS or not _NUMBER.fullmatch(text):
        raise scanner.fault(f"{text!r} is not a decimal number", start)
    number = Fraction(text)
    try:
        if kind in "ED":
            return (_rounded(abs(number), 2 * length - 2) | text.startswith("-") << 63).to_bytes(8)[:length]
        if number.denominator != 1:
            raise scanner.fault(f"{text} is not a whole number", start)
        return number.numerator.to_bytes(length, signed=True)
    except OverflowError:
        raise scanner.fault(f"{text} is out of range for {length} bytes of type {kind}", start) from None


def _rounded(magnitude: Fraction, digits: int) -> int:
    """IBM's assemblers round a constant, though its FORTRAN truncates."""
    if not magnitude:
        return 0
    exponent = (hexfloat.from_fraction(magnitude) >> 56) - 64
    return hexfloat.from_fraction(magnitude + Fraction(16) ** (exponent - digits) / 2, digits)
