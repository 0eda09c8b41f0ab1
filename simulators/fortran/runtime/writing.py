"""Output conversion: from the bytes of a list item to the characters of its field.

The descriptor alone says how the bytes are taken, as in IBM's library; only G asks the item's type.
"""

# Compiled by mypyc.
from typing import Final

from simulators.media import ebcdic

# The library develops this many decimal digits; later ones print as 0.
DIGITS: Final = 16
_TENS: Final = [10**power for power in range(128)]


def write_field(code: str, width: int, decimals: int, scale: int, data: bytes) -> str:
    """The field of exactly `width` characters for a data descriptor."""
    if code == "I":
        return _fit(str(int.from_bytes(data[:4], "big", signed=True)), width)
    if code == "A":
        return ebcdic.decode(data[:width]).rjust(width)
    if code == "L":
        return ("T" if any(data) else "F").rjust(width)
    if code == "Z":
        return data.hex().upper()[-width:].rjust(width)
    digits, exponent = _decimal(int.from_bytes(data.ljust(8, b"\0"), "big"))
    if not digits:
        zero = "0.0".ljust(decimals + 2) if decimals else "0."
        return _fit(zero if code == "F" else zero + "    ", width)
    sign = "-" if data[0] & 0x80 else ""
    if code == "F":
        return _fit(sign + _fixed(digits, exponent + scale, decimals), width)
    if code == "G" and 0 <= exponent <= decimals:
        figures = _fixed(digits, exponent, decimals - exponent)
        # Where rounding carries into one more digit, its column is taken from the four blanks.
        return _fit(sign + figures.ljust(max(exponent, 1) + 1 + decimals - exponent + 4), width)
    return _fit(sign + _floating(digits, exponent, decimals, scale, "D" if len(data) == 8 else "E"), width)


def _decimal(bits: int) -> tuple[int, int]:
    """A long number's magnitude as 0.digits times 10 to the exponent, rounded to DIGITS digits."""
    top = bits & 0xFFFFFFFFFFFFFF
    if not top:
        return 0, 0
    twos = 4 * (bits >> 56 & 0x7F) - 312
    exponent = (top.bit_length() + twos) * 30103 // 100000 + 1  # right, or one too high
    top, bottom = (top << twos, 1) if twos >= 0 else (top, 1 << -twos)
    if exponent <= DIGITS:
        top *= _TENS[DIGITS - exponent]
    else:
        bottom *= _TENS[exponent - DIGITS]
    if top < bottom * _TENS[DIGITS - 1]:
        top *= 10
        exponent -= 1
    digits = (2 * top + bottom) // (2 * bottom)
    return (digits // 10, exponent + 1) if digits == _TENS[DIGITS] else (digits, exponent)


def _leading(digits: int, count: int) -> str:
    """The first `count` digits, rounded half away from zero. A carry makes one more."""
    if count >= DIGITS:
        return str(digits) + "0" * (count - DIGITS)
    if count < 0:
        return "0"
    unit = _TENS[DIGITS - count]
    return str((digits + unit // 2) // unit)


def _point(figures: str, decimals: int) -> str:
    figures = figures.zfill(decimals + 1)
    whole = len(figures) - decimals
    return f"{figures[:whole]}.{figures[whole:]}"


def _fixed(digits: int, exponent: int, decimals: int) -> str:
    return _point(_leading(digits, exponent + decimals), decimals)


def _floating(digits: int, exponent: int, decimals: int, scale: int, letter: str) -> str:
    count = decimals + scale
    figures = _leading(digits, count)
    if 0 < count < len(figures):
        figures = figures[:-1]
        exponent += 1
    exponent -= scale
    return f"{_point(figures, decimals)}{letter}{'-' if exponent < 0 else ' '}{abs(exponent):02}"


def _fit(text: str, width: int) -> str:
    if len(text) > width and text.startswith(("0.", "-0.")):
        text = text.replace("0", "", 1)
    return text.rjust(width) if len(text) <= width else "*" * width
