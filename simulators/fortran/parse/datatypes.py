"""The types of FORTRAN IV, and constants as the System/360 stores them."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

from simulators.assembly import Token
from simulators.fortran.calls import Item
from simulators.fortran.parse.tokens import Fault
from simulators.media import ebcdic
from simulators.s360 import hexfloat


class Type(NamedTuple):
    kind: Literal["LOGICAL", "INTEGER", "REAL", "COMPLEX", "literal", "hexadecimal"]
    size: int

    def __str__(self) -> str:
        return f"{self.kind}*{self.size}" if self.kind.isupper() else f"a {self.kind} constant"

    @property
    def numeric(self) -> bool:
        return self.kind in ("INTEGER", "REAL", "COMPLEX")

    @property
    def floating(self) -> bool:
        return self.kind in ("REAL", "COMPLEX")

    @property
    def part(self) -> Type:
        """The type of each half of a complex number; any other type is its own part."""
        return Type("REAL", self.size // 2) if self.kind == "COMPLEX" else self

    @property
    def widened(self) -> Type:
        """The type that a value has in a register."""
        return self._replace(size=4) if self.kind in ("INTEGER", "LOGICAL") else self

    @property
    def item(self) -> Item:
        return Item[f"{self.kind}_{self.size}"]


BYTE, LOGICAL = Type("LOGICAL", 1), Type("LOGICAL", 4)
HALFWORD, INTEGER = Type("INTEGER", 2), Type("INTEGER", 4)
REAL, DOUBLE = Type("REAL", 4), Type("REAL", 8)
COMPLEX, DOUBLE_COMPLEX = Type("COMPLEX", 8), Type("COMPLEX", 16)
TYPES = (BYTE, LOGICAL, HALFWORD, INTEGER, REAL, DOUBLE, COMPLEX, DOUBLE_COMPLEX)

_SMALLEST, _BEYOND_LARGEST = Fraction(1, 16**65), Fraction(16**63)


def common_type(left: Type, right: Type) -> Type:
    """The type in which two numbers are combined."""
    if not (left.floating or right.floating):
        return INTEGER
    long = DOUBLE in (left.part, right.part)
    if "COMPLEX" in (left.kind, right.kind):
        return DOUBLE_COMPLEX if long else COMPLEX
    return DOUBLE if long else REAL


class Constant(NamedTuple):
    type: Type
    data: bytes

    @classmethod
    def of_integer(cls, value: int, type: Type = INTEGER) -> Constant:
        """Make an integer constant. The low bits are kept, as the machine would keep them."""
        return cls(type, (value % 256**type.size).to_bytes(type.size, "big"))

    @classmethod
    def of_fraction(cls, value: Fraction, type: Type) -> Constant:
        return cls(type, hexfloat.from_fraction(value).to_bytes(8, "big")[: type.size])

    @classmethod
    def of_text(cls, text: str) -> Constant:
        return cls(Type("literal", len(text)), ebcdic.encode(text))

    @classmethod
    def of_number(cls, token: Token) -> Constant:
        """Make the constant that a number stands for.

        Only a D exponent makes a constant long, and the digits that do not fit are dropped, not rounded.
        """
        if len(token.text) > 100:
            raise Fault(token, "a number is limited to 100 characters")
        if token.text.isdigit():
            if int(token.text) >= 2**31:
                raise Fault(token, "an integer cannot exceed 2147483647")
            return cls.of_integer(int(token.text))
        if not (real := _real_constant(token.text)):
            raise Fault(token, "a real number must be 0, or from about 5.4E-79 to 7.2E75")
        return real

    @property
    def integer(self) -> int:
        return int.from_bytes(self.data, "big", signed=self.type != BYTE)

    @property
    def parts(self) -> list[Constant]:
        part = self.type.part
        return [Constant(part, self.data[at : at + part.size]) for at in range(0, len(self.data), part.size)]

    @property
    def fraction(self) -> Fraction:
        return hexfloat.to_fraction(int.from_bytes(self.data.ljust(8, b"\0"), "big"))

    def negated(self) -> Constant:
        if not self.type.floating:
            return Constant.of_integer(-self.integer)
        return Constant(self.type, b"".join(bytes([part.data[0] ^ 0x80]) + part.data[1:] for part in self.parts))

    def converted(self, type: Type) -> Constant:
        """Convert the constant to another type.

        Text is cut or padded with blanks on the right, hexadecimal digits with zeros on the left.
        """
        if self.type.kind == "literal":
            return Constant(type, self.data[: type.size].ljust(type.size, ebcdic.encode(" ")))
        if self.type.kind == "hexadecimal":
            return Constant(type, self.data[-type.size :].rjust(type.size, b"\0"))
        if not type.floating:
            return Constant.of_integer(int(self.parts[0].fraction) if self.type.floating else self.integer, type)
        parts = self.parts if self.type.floating else [Constant.of_fraction(Fraction(self.integer), DOUBLE)]
        size = type.part.size
        data = b"".join(part.data[:size].ljust(size, b"\0") for part in parts)
        return Constant(type, data[: type.size].ljust(type.size, b"\0"))


@lru_cache(maxsize=1024)
def _real_constant(text: str) -> Constant | None:
    """Convert a real number, or give None if it is out of range. A program uses the same few again and again."""
    digits, _, exponent = text.replace("D", "E").partition("E")
    value = Fraction(digits) * Fraction(10) ** max(-999, min(999, int(exponent or 0)))
    if value and not _SMALLEST <= value < _BEYOND_LARGEST:
        return None
    return Constant.of_fraction(value, DOUBLE if "D" in text else REAL)
