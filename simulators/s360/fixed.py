"""Fixed-point and logical instructions."""

# Compiled by mypyc.
from mypy_extensions import i32, i64

from simulators.probe import READ, WRITE
from simulators.s360 import actions, interruptions
from simulators.s360.cpu import FIXED_OVERFLOW_MASK, WORD_MASK, Cpu, signed


def execute(cpu: Cpu, action: i64, register: i64, second: i64) -> None:
    """An RR or RX instruction but a load. `second` is its second operand, or the address if it has fetched none."""
    first = cpu.general[register]
    if action == actions.STORE:
        if cpu.reach(second, 4, WRITE):
            cpu.words[second >> 2] = i32(first)
    elif action == actions.ADD:
        _arithmetic(cpu, register, first + second)
    elif action == actions.SUBTRACT:
        _arithmetic(cpu, register, first - second)
    elif action == actions.COMPARE:
        _compare(cpu, first, second)
    elif action == actions.TEST:
        _arithmetic(cpu, register, second)
    elif action == actions.COMPLEMENT:
        _arithmetic(cpu, register, -second)
    elif action == actions.POSITIVE:
        _arithmetic(cpu, register, -second if second < 0 else second)
    elif action == actions.NEGATIVE:
        _arithmetic(cpu, register, second if second < 0 else -second)
    elif action == actions.MULTIPLY:
        _set_pair(cpu, register, cpu.general[register + 1] * second)
    elif action == actions.MULTIPLY_HALFWORD:
        cpu.general[register] = signed(first * second)
    elif action == actions.DIVIDE:
        _divide(cpu, register, second)
    elif action == actions.ADD_LOGICAL:
        _logical_sum(cpu, register, (first & WORD_MASK) + (second & WORD_MASK))
    elif action == actions.SUBTRACT_LOGICAL:
        _logical_sum(cpu, register, (first & WORD_MASK) + (~second & WORD_MASK) + 1)
    elif action == actions.COMPARE_LOGICAL:
        _compare(cpu, first & WORD_MASK, second & WORD_MASK)
    elif action == actions.AND:
        cpu.general[register] = _bits(cpu, first & second)
    elif action == actions.OR:
        cpu.general[register] = _bits(cpu, first | second)
    elif action == actions.EXCLUSIVE_OR:
        cpu.general[register] = _bits(cpu, first ^ second)
    elif action == actions.STORE_HALFWORD:
        if cpu.reach(second, 2, WRITE):
            cpu.set_byte(second, first >> 8)
            cpu.set_byte(second + 1, first)
    elif action == actions.STORE_CHARACTER:
        if cpu.reach(second, 1, WRITE):
            cpu.set_byte(second, first)
    elif action == actions.INSERT_CHARACTER and cpu.reach(second, 1, READ):
        cpu.general[register] = first & ~0xFF | cpu.byte(second)


def immediate(cpu: Cpu, action: i64, address: i64, given: i64) -> None:
    """An SI instruction."""
    if action == actions.MOVE_IMMEDIATE:
        if cpu.reach(address, 1, WRITE):
            cpu.set_byte(address, given)
        return
    if not cpu.reach(address, 1, READ):
        return
    stored = cpu.byte(address)
    if action == actions.TEST_UNDER_MASK:
        cpu.condition = 0 if stored & given == 0 else 3 if stored & given == given else 1
    elif action == actions.COMPARE_IMMEDIATE:
        _compare(cpu, stored, given)
    elif cpu.reach(address, 1, WRITE):
        if action == actions.AND_IMMEDIATE:
            cpu.set_byte(address, _bits(cpu, stored & given))
        elif action == actions.OR_IMMEDIATE:
            cpu.set_byte(address, _bits(cpu, stored | given))
        elif action == actions.EXCLUSIVE_OR_IMMEDIATE:
            cpu.set_byte(address, _bits(cpu, stored ^ given))
        else:
            cpu.condition = stored >> 7
            cpu.set_byte(address, 0xFF)


def shift(cpu: Cpu, code: i64, register: i64, count: i64) -> None:
    """The code's bits mean: 1 left, 2 arithmetic, 4 double. A single register is shifted as the high half of a pair."""
    double = code & 4 != 0
    if double and register & 1:
        cpu.event = interruptions.SPECIFICATION
        return
    cpu.ticks += count * cpu.shift_ticks
    value = cpu.general[register] << 32
    if double:
        value |= cpu.general[register + 1] & WORD_MASK
    overflow = False
    if count:
        staying = (1 << (63 - count)) - 1
        if code & 1:
            leaving = value >> (63 - count)
            overflow = leaving != 0 and leaving != -1
            sign = value >> 63 if code & 2 else -(leaving & 1)
            value = sign << 63 | (value & staying) << count
        elif code & 2:
            value >>= count
        else:
            value = value >> count & (staying << 1 | 1)
    if double:
        _set_pair(cpu, register, value)
    else:
        value >>= 32
        cpu.general[register] = value
    if code & 2:
        if overflow:
            _overflow(cpu)
        else:
            _compare(cpu, value, 0)


def _compare(cpu: Cpu, first: i64, second: i64) -> None:
    cpu.condition = i64(0) if first == second else i64(1) if first < second else i64(2)


def _arithmetic(cpu: Cpu, register: i64, result: i64) -> None:
    if -0x80000000 <= result <= 0x7FFFFFFF:
        cpu.general[register] = result
        _compare(cpu, result, 0)
    else:
        cpu.general[register] = signed(result)
        _overflow(cpu)


def _overflow(cpu: Cpu) -> None:
    cpu.condition = 3
    if cpu.program_mask & FIXED_OVERFLOW_MASK:
        cpu.event = interruptions.FIXED_OVERFLOW


def _bits(cpu: Cpu, result: i64) -> i64:
    cpu.condition = 1 if result else 0
    return result


def _logical_sum(cpu: Cpu, register: i64, total: i64) -> None:
    cpu.general[register] = _bits(cpu, signed(total))
    cpu.condition |= total >> 32 << 1


def _set_pair(cpu: Cpu, register: i64, value: i64) -> None:
    cpu.general[register] = value >> 32
    cpu.general[register + 1] = signed(value)


def _divide(cpu: Cpu, register: i64, divisor: i64) -> None:
    high = cpu.general[register]
    # No divisor brings a dividend with this high word into range, and its magnitude might not fit in 63 bits.
    if divisor == 0 or high == -0x80000000:
        cpu.event = interruptions.FIXED_DIVIDE
        return
    dividend = high << 32 | cpu.general[register + 1] & WORD_MASK
    quotient = (-dividend if high < 0 else dividend) // (-divisor if divisor < 0 else divisor)
    if (high ^ divisor) < 0:
        quotient = -quotient
    if quotient != signed(quotient):
        cpu.event = interruptions.FIXED_DIVIDE
        return
    cpu.general[register] = dividend - quotient * divisor
    cpu.general[register + 1] = quotient
