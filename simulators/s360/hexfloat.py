"""Hexadecimal floating point for the host: exact conversions that share nothing with the CPU's arithmetic.

A number is its 64 bits, unsigned. A short number is the high half of one.
"""

from fractions import Fraction


def from_fraction(value: Fraction, digits: int = 14) -> int:
    """Truncate to `digits` hexadecimal digits. `OverflowError` if the value is too large, or too small but not zero."""
    numerator, denominator = abs(value.numerator), value.denominator
    if not numerator:
        return 0
    # The lengths give the exponent, or one too many.
    exponent = (numerator.bit_length() - denominator.bit_length()) // 4 + 1
    shift = 4 * (15 - exponent)
    fraction = (numerator << shift) // denominator if shift >= 0 else numerator // (denominator << -shift)
    if fraction >> 56:
        fraction >>= 4
    else:
        exponent -= 1
    if not -64 <= exponent <= 63:
        raise OverflowError(f"too {'large' if exponent > 0 else 'small'} for System/360 floating point")
    dropped = 4 * (14 - digits)
    return (value.numerator < 0) << 63 | exponent + 64 << 56 | fraction >> dropped << dropped


def to_fraction(bits: int) -> Fraction:
    fraction = bits & (1 << 56) - 1
    if bits >> 63 & 1:
        fraction = -fraction
    shift = 4 * ((bits >> 56 & 0x7F) - 64 - 14)
    return Fraction(fraction << shift) if shift >= 0 else Fraction(fraction, 1 << -shift)
