"""Input conversion: from the characters of a field to the bytes of its list item. Blanks are zeros."""

# Compiled by mypyc.
from typing import Final

from simulators.media import ebcdic

_SIGNS: Final = "+-&"  # an 026 keypunch's plus reads as &
_LARGEST: Final = (0x7F, 0xFFFFFFFFFFFFFF)
_BEYOND_RANGE: Final = 400  # a power of ten that no field of 255 digits can bring back into range
_TENS: Final = [10**power for power in range(_BEYOND_RANGE + 1)]
# Characters are compared by their codes, which the compiled module does without a call.
_BLANK: Final = 0x20
_POINT: Final = 0x2E
_ZERO: Final = 0x30


def read_field(code: str, decimals: int, scale: int, field: str, size: int) -> tuple[bytes, int]:
    """The bytes to store at the start of an item, and the offset of the first bad character or -1.

    A bad character is read as 0.
    """
    kind = ord(code)
    if kind == ord("A"):
        return ebcdic.encode(field[-size:].ljust(size)), -1
    if kind == ord("L"):
        letters = [letter for letter in field if letter in "TFtf"]
        return int(bool(letters) and letters[0] in "Tt").to_bytes(size, "big"), -1
    if kind == ord("Z"):
        value, bad = _hexadecimal(field)
    elif kind == ord("I"):
        value, bad = _integer(field)
        size = min(size, 4)
    else:
        return _real(field, decimals, scale, size)
    return (value & (1 << 8 * size) - 1).to_bytes(size, "big"), bad


def _hexadecimal(field: str) -> tuple[int, int]:
    bad = [at for at, digit in enumerate(field) if digit not in " 0123456789ABCDEFabcdef"]
    digits = "".join("0" if digit == " " or at in bad else digit for at, digit in enumerate(field))
    return int(digits, 16), bad[0] if bad else -1


def _sign(field: str, start: int) -> tuple[bool, int]:
    """Whether the number at `start` is negative, and where its digits begin."""
    at = start
    while at < len(field) and ord(field[at]) == _BLANK:
        at += 1
    if at < len(field) and not 0 <= ord(field[at]) - _ZERO <= 9 and field[at] in _SIGNS:
        return field[at] == "-", at + 1
    return False, at


def _integer(field: str, start: int = 0) -> tuple[int, int]:
    negative, start = _sign(field, start)
    value, bad = 0, -1
    for at in range(start, len(field)):
        code = ord(field[at])
        value *= 10
        if 0 <= code - _ZERO <= 9:
            value += code - _ZERO
        elif code != _BLANK and bad < 0:
            bad = at
    return -value if negative else value, bad


def _real(field: str, decimals: int, scale: int, size: int) -> tuple[bytes, int]:
    negative, start = _sign(field, 0)
    digits, bad = 0, -1
    power = -scale  # which an exponent overrides
    pointed = False
    for at in range(start, len(field)):
        code = ord(field[at])
        digit = code - _ZERO
        if code == _POINT and not pointed:
            pointed, decimals = True, 0
            continue
        if code == _BLANK:
            digit = 0
        elif not 0 <= digit <= 9:
            if field[at] in "EDed+-&":
                power, bad_in_power = _integer(field, at if field[at] in _SIGNS else at + 1)
                bad = bad if bad >= 0 else bad_in_power
                break
            digit = 0
            bad = bad if bad >= 0 else at
        digits = 10 * digits + digit
        if pointed:
            decimals += 1
    characteristic, fraction = _truncated(digits, power - decimals)
    first_byte = characteristic + 0x80 if negative else characteristic
    unused = 64 - 8 * size
    return (first_byte << 56 - unused | fraction >> unused).to_bytes(size, "big"), bad


def _truncated(digits: int, power: int) -> tuple[int, int]:
    """The characteristic and fraction next below digits times 10 to the power; out of range, zero or the largest."""
    if not digits or power < -_BEYOND_RANGE:
        return 0, 0
    if power > _BEYOND_RANGE:
        return _LARGEST
    top, bottom = (digits * _TENS[power], 1) if power >= 0 else (digits, _TENS[-power])
    exponent = (top.bit_length() - bottom.bit_length()) // 4  # of 16: right, or one too low
    shift = 56 - 4 * exponent
    fraction = (top << shift) // bottom if shift >= 0 else top // (bottom << -shift)
    if fraction >> 56:
        fraction >>= 4
        exponent += 1
    if exponent < -64:
        return 0, 0
    return (exponent + 64, fraction) if exponent < 64 else _LARGEST
