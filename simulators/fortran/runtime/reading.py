"""Input conversion: from the characters of a field to the bytes of its list item. Blanks are zeros."""

from __future__ import annotations

from typing import Final

from simulators.media import ebcdic

_SIGNS: Final = "+-&"  # an 026 keypunch's plus reads as &
_LARGEST: Final = (1 << 63) - 1
_BEYOND_RANGE: Final = 400  # a power of ten that no field of 255 digits can bring back into range


def read_field(code: str, decimals: int, scale: int, field: str, size: int) -> tuple[bytes, int]:
    """The bytes to store at the start of an item, and the offset of the first bad character or -1.

    A bad character is read as 0.
    """
    if code == "A":
        return ebcdic.encode(field[-size:].ljust(size)), -1
    if code == "L":
        letters = [letter for letter in field if letter in "TFtf"]
        return int(bool(letters) and letters[0] in "Tt").to_bytes(size, "big"), -1
    if code == "Z":
        value, bad = _hexadecimal(field)
    elif code == "I":
        value, bad = _integer(field)
        size = min(size, 4)
    else:
        value, bad = _real(field, decimals, scale)
        value >>= 64 - 8 * size
    return (value & (1 << 8 * size) - 1).to_bytes(size, "big"), bad


def _hexadecimal(field: str) -> tuple[int, int]:
    bad = [at for at, digit in enumerate(field) if digit not in " 0123456789ABCDEFabcdef"]
    digits = "".join("0" if digit == " " or at in bad else digit for at, digit in enumerate(field))
    return int(digits, 16), bad[0] if bad else -1


def _sign(field: str, start: int) -> tuple[bool, int]:
    """Whether the number at `start` is negative, and where its digits begin."""
    at = len(field) - len(field[start:].lstrip(" "))
    if at < len(field) and field[at] in _SIGNS:
        return field[at] == "-", at + 1
    return False, at


def _integer(field: str, start: int = 0) -> tuple[int, int]:
    negative, start = _sign(field, start)
    value, bad = 0, -1
    for at in range(start, len(field)):
        character = field[at]
        value *= 10
        if "0" <= character <= "9":
            value += ord(character) - 48
        elif character != " " and bad < 0:
            bad = at
    return -value if negative else value, bad


def _real(field: str, decimals: int, scale: int) -> tuple[int, int]:
    negative, start = _sign(field, 0)
    digits, bad = 0, -1
    power = -scale  # which an exponent overrides
    pointed = False
    for at in range(start, len(field)):
        character = field[at]
        if character == "." and not pointed:
            pointed, decimals = True, 0
        elif character in "EDed+-&":
            power, bad_in_power = _integer(field, at if character in _SIGNS else at + 1)
            bad = bad if bad >= 0 else bad_in_power
            break
        else:
            digits *= 10
            if pointed:
                decimals += 1
            if "0" <= character <= "9":
                digits += ord(character) - 48
            elif character != " " and bad < 0:
                bad = at
    return int(negative) << 63 | _truncated(digits, power - decimals), bad


def _truncated(digits: int, power: int) -> int:
    """The long number next below digits times 10 to the power; out of range, zero or the largest."""
    if not digits or power < -_BEYOND_RANGE:
        return 0
    if power > _BEYOND_RANGE:
        return _LARGEST
    top: int = digits * 10 ** max(power, 0)
    bottom: int = 10 ** max(-power, 0)
    exponent = (top.bit_length() - bottom.bit_length()) // 4  # of 16: right, or one too low
    shift = 56 - 4 * exponent
    fraction = (top << shift) // bottom if shift >= 0 else top // (bottom << -shift)
    if fraction >> 56:
        fraction >>= 4
        exponent += 1
    return 0 if exponent < -64 else min((exponent + 64) << 56 | fraction, _LARGEST)
