"""Hexadecimal floating point, by the rules in force after IBM added the guard digit. Nothing rounds.

A short number is handled as a long one with a low half of zeros. `digits` masks the digits of a fraction that count.
"""

# Compiled by mypyc.
from typing import Final

from mypy_extensions import i32, i64

from simulators.probe import WRITE
from simulators.s360 import actions, interruptions
from simulators.s360.cpu import FRACTION, SIGNIFICANCE_MASK, UNDERFLOW_MASK, WORD_MASK, Cpu, signed

_SHORT_FRACTION: Final = 0xFFFFFF00000000
_FIRST_DIGIT: Final = 1 << 52  # the least normalized fraction
_GUARDED_FIRST_DIGIT: Final = 1 << 56  # the same, with a guard digit below
_HALF: Final = 0xFFFFFFF  # half of a fraction: 28 bits, so that a product of two halves fits


def execute(cpu: Cpu, action: i64, first: i64, second: i64, short: bool) -> i64:
    """Give what the first register holds after any floating-point instruction but a plain load or a store."""
    digits: i64 = FRACTION
    kept: i64 = 0
    if short:
        digits = _SHORT_FRACTION
        kept = first & WORD_MASK
        first -= kept
        second &= ~WORD_MASK
    if action == actions.F_ADD:
        result = _add(cpu, first, second, digits, True)
    elif action == actions.F_MULTIPLY:
        if not short:
            digits = cpu.precision_mask
        result = _multiply(cpu, first, second, digits)
        kept = 0  # a short product is long
    elif action == actions.F_DIVIDE:
        result = _divide(cpu, first, second, digits if short else cpu.precision_mask)
    elif action == actions.F_SUBTRACT:
        result = _add(cpu, first, _negated(second), digits, True)
    elif action == actions.F_COMPARE:
        difference = _guarded_sum(first, _negated(second), digits)
        cpu.condition = 0 if difference == 0 else 1 if difference < 0 else 2
        result = first
    elif action == actions.F_ADD_UNNORMALIZED:
        result = _add(cpu, first, second, digits, False)
    elif action == actions.F_SUBTRACT_UNNORMALIZED:
        result = _add(cpu, first, _negated(second), digits, False)
    elif action == actions.F_HALVE:
        result = _halve(cpu, second, digits)
    else:
        result = _with_sign(action, second)
        cpu.condition = 0 if result & FRACTION == 0 else 1 if result < 0 else 2
    return result | kept


def store(cpu: Cpu, register: i64, address: i64, short: bool) -> None:
    if cpu.reach(address, 4 if short else 8, WRITE):
        number = cpu.floating[register]
        high, low = i32(number >> 32), i32(signed(number))
        cpu.words[address >> 2] = high
        if not short:
            cpu.words[(address >> 2) + 1] = low


def _negated(number: i64) -> i64:
    return ((number >> 56) ^ -128) << 56 | number & FRACTION


def _with_sign(action: i64, number: i64) -> i64:
    if action == actions.F_POSITIVE:
        return _negated(number) if number < 0 else number
    if action == actions.F_NEGATIVE:
        return number if number < 0 else _negated(number)
    return _negated(number) if action == actions.F_COMPLEMENT else number


def _result(cpu: Cpu, minus: bool, characteristic: i64, fraction: i64) -> i64:
    """Put a number together. A characteristic that is out of range wraps round, or gives true zero."""
    if characteristic & ~0x7F:
        if characteristic > 0:
            cpu.event = interruptions.EXPONENT_OVERFLOW
        elif cpu.program_mask & UNDERFLOW_MASK:
            cpu.event = interruptions.EXPONENT_UNDERFLOW
        else:
            return 0
        characteristic &= 0x7F
    return (characteristic - 128 if minus else characteristic) << 56 | fraction


def _guarded_sum(first: i64, second: i64, digits: i64) -> i64:
    """The signed sum of the fractions, lined up with the larger characteristic, with one guard digit."""
    distance = (first >> 56 & 0x7F) - (second >> 56 & 0x7F)
    if distance < 0:
        first, second = second, first
        distance = -distance
    larger = (first & FRACTION) << 4
    smaller: i64 = 0
    if distance < 15:
        smaller = (second & FRACTION) << 4 >> 4 * distance & (digits << 4 | digits)
    return (-larger if first < 0 else larger) + (-smaller if second < 0 else smaller)


def _add(cpu: Cpu, first: i64, second: i64, digits: i64, normalize: bool) -> i64:
    characteristic = max(first >> 56 & 0x7F, second >> 56 & 0x7F)
    total = _guarded_sum(first, second, digits)
    minus = total < 0
    if minus:
        total = -total
    if total >> 60:
        total >>= 4
        characteristic += 1
    elif normalize and total:
        while total < _GUARDED_FIRST_DIGIT:
            total <<= 4
            characteristic -= 1
    fraction = total >> 4 & digits
    if not fraction:
        cpu.condition = 0
        if not cpu.program_mask & SIGNIFICANCE_MASK:
            return 0
        cpu.event = interruptions.SIGNIFICANCE
        return characteristic << 56
    result = _result(cpu, minus, characteristic, fraction)
    cpu.condition = i64(0) if result == 0 else i64(1) if minus else i64(2)
    return result


def _halve(cpu: Cpu, number: i64, digits: i64) -> i64:
    half = (number & FRACTION) << 3
    if not half:
        return 0
    characteristic = number >> 56 & 0x7F
    while half < _GUARDED_FIRST_DIGIT:
        half <<= 4
        characteristic -= 1
    return _result(cpu, number < 0, characteristic, half >> 4 & digits)


def _multiply(cpu: Cpu, first: i64, second: i64, digits: i64) -> i64:
    left = first & digits
    right = second & digits
    if not left or not right:
        return 0
    characteristic = (first >> 56 & 0x7F) + (second >> 56 & 0x7F) - 64
    while left < _FIRST_DIGIT:
        left <<= 4
        characteristic -= 1
    while right < _FIRST_DIGIT:
        right <<= 4
        characteristic -= 1
    # The top 15 digits of the 28, from the four products of halves.
    low = (left & _HALF) * (right & _HALF)
    middle = (left >> 28) * (right & _HALF) + (left & _HALF) * (right >> 28) + (low >> 28)
    product = ((left >> 28) * (right >> 28) << 4) + (middle >> 24)
    if product < _GUARDED_FIRST_DIGIT:
        characteristic -= 1
    else:
        product >>= 4
    return _result(cpu, (first ^ second) < 0, characteristic, product)


def _divide(cpu: Cpu, first: i64, second: i64, digits: i64) -> i64:
    remainder = first & digits
    divisor = second & digits
    if not divisor:
        cpu.event = interruptions.FLOATING_DIVIDE
        return first
    if not remainder:
        return 0
    characteristic = (first >> 56 & 0x7F) - (second >> 56 & 0x7F) + 64
    while remainder < _FIRST_DIGIT:
        remainder <<= 4
        characteristic -= 1
    while divisor < _FIRST_DIGIT:
        divisor <<= 4
        characteristic += 1
    if remainder < divisor:
        remainder <<= 4
    else:
        characteristic += 1
    high, remainder = _divide_step(remainder, divisor << 4)
    low, remainder = _divide_step(remainder, divisor << 4)
    return _result(cpu, (first ^ second) < 0, characteristic, (high << 28 | low) & digits)


def _divide_step(remainder: i64, divisor: i64) -> tuple[i64, i64]:
    """The next 28 bits of a quotient and the new remainder, where remainder < divisor and 2**56 <= divisor < 2**60.

    As in Knuth's algorithm D, dividing by the divisor's top part gives a guess that is never low and seldom high.
    """
    top = divisor >> 28
    guess = remainder // top
    remainder = ((remainder - guess * top) << 28) - guess * (divisor & _HALF)
    while remainder < 0:
        guess -= 1
        remainder += divisor
    return guess, remainder
