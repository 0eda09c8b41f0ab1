"""The sixteen orders. They share one function so that the registers can stay in local variables."""

# Compiled by mypyc.
from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from simulators.lgp30 import operations as op
from simulators.lgp30 import stops
from simulators.lgp30.cpu import Cpu
from simulators.lgp30.flexowriter import MAX_STROKES
from simulators.lgp30.timing import seek
from simulators.lgp30.words import ADDRESS_BITS, LAST_ADDRESS, SIGN, STORED, WORD
from simulators.probe import BREAK, READ, WRITE, Probe

_ACCESS: Final = vec[i64]([{"read": READ, "write": WRITE, "": 0}[op.OPS[code].access] for code in range(16)])
_ALMOST_ONE: Final = 0x7FFFFFFE


def execute(cpu: Cpu, budget: i64, fetch: bool, watched: bool, probe: Probe) -> i64:
    """Execute from one to `budget` instructions, and say how many. Without `fetch`, the first is the one in hand.

    It returns early after a stop, after an order for the Flexowriter, and, if `watched`, at one of the probe's marks.
    """
    drum = cpu.drum
    marks = probe.marks
    a = cpu.accumulator
    counter = cpu.counter
    word = cpu.instruction
    address = cpu.address
    now = cpu.now
    executed: i64 = 0
    while executed < budget:
        executed += 1
        if fetch:
            address = counter & LAST_ADDRESS
            word = drum[address]
            counter = (address + 1) & LAST_ADDRESS
            now = seek(now + 1, address)
        fetch = True
        order = word >> 16 & 15
        operand = word >> 2 & LAST_ADDRESS

        if order == op.TRANSFER:
            counter = operand
            now += 3
        elif order == op.TEST:
            if a & SIGN or (word & SIGN and cpu.transfer_control):
                counter = operand
            now += 3
        else:
            # Even Z, P and I wait for the sector that they name [SIMH; for P also TAPE].
            now = seek(now + 2, operand) + 1
            m = drum[operand]
            if order == op.BRING:
                a = m
            elif order == op.ADD or order == op.SUBTRACT:
                total = _signed(a) + _signed(m) if order == op.ADD else _signed(a) - _signed(m)
                a = total & WORD
                if total != _signed(a):
                    cpu.stop = stops.OVERFLOW
                    budget = 0
            elif order == op.HOLD:
                drum[operand] = a & STORED
            elif order == op.CLEAR:
                drum[operand] = a & STORED
                a = 0
            elif order == op.EXTRACT:
                a &= m
            elif order == op.STORE_ADDRESS:
                drum[operand] = m & ~ADDRESS_BITS | a & ADDRESS_BITS
            elif order == op.RETURN_ADDRESS:
                drum[operand] = m & ~ADDRESS_BITS | (counter + 1) << 2 & ADDRESS_BITS
            elif order == op.MULTIPLY_HIGH:
                a = _signed(a) * _signed(m) >> 31 & STORED
                now += op.MULTIPLY_HIGH_TIME - 1
            elif order == op.MULTIPLY_LOW:
                a = _signed(a) * _signed(m) & WORD
                now += op.MULTIPLY_LOW_TIME - 1
            elif order == op.DIVIDE:
                dividend = _magnitude(a)
                divisor = _magnitude(m)
                quotient: i64 = _ALMOST_ONE  # [R] no source says what a divisor of zero leaves
                if divisor:
                    # It is rounded [PM]. One that is too large wraps, as inferred from the LGP-21 [ACC].
                    quotient = ((dividend << 31) // divisor + 1) & STORED
                if dividend >= divisor:
                    cpu.stop = stops.DIVIDE
                    budget = 0
                a = -quotient & WORD if (a ^ m) & SIGN else quotient
                now += op.DIVIDE_TIME - 1
            elif order == op.STOP:
                if not operand >> 6 & cpu.break_points:
                    cpu.stop = stops.PROGRAMMED
                    budget = 0
            else:
                cpu.accumulator = a
                _use_flexowriter(cpu, order, operand >> 6, address, now)
                a = cpu.accumulator
                budget = 0
            if watched and marks[operand]:
                probe.touch(operand, _ACCESS[order])
                if probe.touched >= 0:
                    break
        if watched and i64(marks[counter]) & BREAK:
            break
    cpu.accumulator = a
    cpu.counter = counter
    cpu.instruction = word
    cpu.r = left_in_r(cpu)
    cpu.address = address
    cpu.now = now
    return executed


def left_in_r(cpu: Cpu) -> i64:
    """Give what the last order left in the instruction register. N, M and D keep their operand there [GATES]."""
    order = cpu.instruction >> 16 & 15
    if order == op.DIVIDE or order == op.MULTIPLY_LOW or order == op.MULTIPLY_HIGH:
        return cpu.drum[cpu.instruction >> 2 & LAST_ADDRESS]
    return cpu.instruction


def _use_flexowriter(cpu: Cpu, order: i64, track: i64, address: i64, now: i64) -> None:
    flexowriter = cpu.flexowriter
    if order == op.INPUT:
        cpu.shift_in(track)  # [SIMH, L21]
        cpu.in_input = True
    elif len(flexowriter.strokes) >= MAX_STROKES and flexowriter.has_paper:
        flexowriter.catch_up(now)
        flexowriter.signal = False
        cpu.stop = stops.PAPER
    elif not flexowriter.print(track, now) and flexowriter.early_prints == 1:
        cpu.first_early_print = address


def _signed(word: i64) -> i64:
    return (word ^ SIGN) - SIGN


def _magnitude(word: i64) -> i64:
    return -word & WORD if word & SIGN else word
