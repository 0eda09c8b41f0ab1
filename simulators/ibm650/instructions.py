"""The second half of the instruction cycle: a routine for each action in the table of operations.

Times are counted from `cpu.begun`. They are those of IBM's optimizing chart [IBM] unless marked.
A constant in a conditional expression is written `i64(...)`: left bare, it makes mypyc box the result.
"""

# Compiled by mypyc.
from mypy_extensions import i64

from simulators.ibm650 import control_unit, floating, stops, transfers
from simulators.ibm650 import operations as op
from simulators.ibm650.addresses import CORE_START, DISTRIBUTOR
from simulators.ibm650.cpu import Cpu
from simulators.ibm650.timing import even, odd
from simulators.ibm650.words import MAGNITUDE, MINUS, POWERS, replace_field


def execute(cpu: Cpu) -> None:
    """Carry out the instruction in the program register."""
    decoded = cpu.decoded[cpu.code]
    action = decoded & 255
    variant = decoded >> 8 & 255
    if not cpu.place_of(cpu.data) & decoded >> 16:
        cpu.fail(stops.DATA_ADDRESS)
        return
    # A seek names 9000 but leaves core and its ring alone, as SuperSoap's loader relies on [1E].
    if cpu.data >= CORE_START and not (action == op.WORK_DISK and variant == op.SEEK):
        cpu.ring = cpu.data - CORE_START
        if cpu.core_free_at > cpu.begun:
            cpu.wait_for_core()
    cpu.next_address = cpu.following

    # Comparisons, commonest first: compiled, a table of routines would make each of these a Python call.
    if action == op.ADD:
        _add(cpu, variant)
    elif action == op.STORE:
        _store(cpu, variant)
    elif action == op.SHIFT:
        _shift(cpu, variant)
    elif action == op.BRANCH:
        _branch_on_accumulator(cpu, variant)
    elif action == op.INDEX_ADD:
        _add_to_index(cpu, variant)
    elif action == op.BRANCH_ON_INDEX:
        _branch_on_index(cpu, variant)
    elif action == op.LOAD_DISTRIBUTOR:
        _load_distributor(cpu)
    elif action == op.BRANCH_ON_DIGIT:
        _branch_on_digit(cpu, variant)
    elif action == op.MULTIPLY:
        _multiply(cpu)
    elif action == op.DIVIDE:
        _divide(cpu, variant)
    elif action == op.FLOATING_ADD:
        _floating_add(cpu, variant)
    elif action == op.FLOATING_MULTIPLY:
        _floating_multiply(cpu)
    elif action == op.FLOATING_DIVIDE:
        _floating_divide(cpu)
    elif action == op.NO_OPERATION:
        cpu.clock.finish(cpu.begun + 4)
    elif action == op.HALT:
        _halt(cpu)
    elif action == op.SET_RING:
        cpu.clock.finish(cpu.begun + 5)  # any data address in core sets the ring, so nothing is left to do
    elif action == op.MOVE:
        transfers.move(cpu, variant)
    elif action == op.LOOK_UP:
        transfers.look_up(cpu, variant == op.EQUAL)
    elif action == op.READ_CARD:
        transfers.read_card(cpu)
    elif action == op.PUNCH_CARD:
        transfers.punch_card(cpu)
    elif action == op.WORK_TAPE:
        control_unit.work_tape(cpu, variant)
    elif action == op.BRANCH_ON_TAPE:
        control_unit.branch_on_tape(cpu, variant)
    elif action == op.WORK_DISK:
        control_unit.work_disk(cpu, variant)


def _halt(cpu: Cpu) -> None:
    cpu.clock.finish(cpu.begun + 4)
    if cpu.stop_on_halt:
        cpu.stop = stops.PROGRAMMED
        cpu.programmed_stops += 1


# Arithmetic


def _add(cpu: Cpu, variant: i64) -> None:
    if not cpu.load_distributor():
        return
    if variant & op.RESET:
        cpu.accumulator.reset()
    magnitude = cpu.distributor & MAGNITUDE
    minus = _addend_is_minus(cpu.distributor, variant)
    if variant & op.TO_UPPER:
        length = cpu.accumulator.add(magnitude, 0, minus)
    else:
        length = cpu.accumulator.add(0, magnitude, minus)
    # An addend that is already in the distributor saves a word time, and a reset leaves nothing to complement.
    earliest = cpu.begun + 3 if cpu.data == DISTRIBUTOR else _operand_time(cpu) + 1
    _end_arithmetic(cpu, earliest, i64(2) if variant & op.RESET else length)


def _multiply(cpu: Cpu) -> None:
    if cpu.load_distributor():
        length = cpu.accumulator.multiply(cpu.distributor & MAGNITUDE, cpu.distributor >= MINUS)
        _end_arithmetic(cpu, _operand_time(cpu) + 1, length)


def _divide(cpu: Cpu, variant: i64) -> None:
    if not cpu.load_distributor():
        return
    if cpu.distributor & MAGNITUDE <= cpu.accumulator.upper:
        _fail_to_divide(cpu)
        return
    length = cpu.accumulator.divide(cpu.distributor & MAGNITUDE, cpu.distributor >= MINUS)
    if variant & op.RESET:
        cpu.accumulator.upper = 0
        cpu.accumulator.has_remainder = False
    _end_arithmetic(cpu, _operand_time(cpu) + 1, length)


def _shift(cpu: Cpu, variant: i64) -> None:
    places = cpu.data % 10
    if variant == op.RIGHT:
        length = cpu.accumulator.shift_right(places)
    elif variant == op.LEFT:
        length = cpu.accumulator.shift_left(places)
    elif variant == op.ROUND:
        length = cpu.accumulator.shift_and_round(places if places else i64(10))
    else:
        length = cpu.accumulator.shift_and_count(places if places else i64(10))
    _end_arithmetic(cpu, cpu.begun + 3, length)


def _floating_add(cpu: Cpu, variant: i64) -> None:
    if not cpu.load_distributor():
        return
    magnitude = cpu.distributor & MAGNITUDE
    minus = _addend_is_minus(cpu.distributor, variant)
    if cpu.accumulator.upper % 100 > magnitude % 100:
        cpu.distributor = cpu.accumulator.upper_word()  # the operands change places [1E]
    length = floating.add(cpu.accumulator, magnitude, minus, not variant & op.UNNORMALIZED)
    _end_arithmetic(cpu, _operand_time(cpu) + 1, length)


def _floating_multiply(cpu: Cpu) -> None:
    if cpu.load_distributor():
        length = floating.multiply(cpu.accumulator, cpu.distributor & MAGNITUDE, cpu.distributor >= MINUS)
        _end_arithmetic(cpu, _operand_time(cpu) + 1, length)


def _floating_divide(cpu: Cpu) -> None:
    if not cpu.load_distributor():
        return
    if not floating.can_divide(cpu.accumulator, cpu.distributor & MAGNITUDE):
        _fail_to_divide(cpu)
        return
    length = floating.divide(cpu.accumulator, cpu.distributor & MAGNITUDE, cpu.distributor >= MINUS)
    _end_arithmetic(cpu, _operand_time(cpu) + 1, length)


def _addend_is_minus(word: i64, variant: i64) -> bool:
    minus = word >= MINUS and not variant & op.ABSOLUTE
    return minus != (variant & op.SUBTRACT != 0)


def _operand_time(cpu: Cpu) -> i64:
    return cpu.clock.operand(cpu.begun + 3, cpu.data)


def _end_arithmetic(cpu: Cpu, earliest: i64, length: i64) -> None:
    cpu.clock.overlap(earliest, length)
    if cpu.accumulator.overflowed:
        cpu.accumulator.overflowed = False
        cpu.overflow = True
        if cpu.stop_on_overflow:
            cpu.stop = stops.OVERFLOW


def _fail_to_divide(cpu: Cpu) -> None:
    """A quotient overflow stops the machine whatever the switches say."""
    cpu.overflow = True
    cpu.fail(stops.DIVIDE)


# Loads and stores


def _load_distributor(cpu: Cpu) -> None:
    if cpu.load_distributor():
        cpu.clock.finish(_operand_time(cpu) + 3)


def _store(cpu: Cpu, variant: i64) -> None:
    """Store a word.

    Every store goes through the distributor, and must first wait for its half of the accumulator to come round.
    """
    if variant == op.FROM_LOWER:
        cpu.distributor = cpu.accumulator.lower_word()
        earliest = odd(cpu.begun + 4)
    elif variant == op.FROM_UPPER:
        cpu.distributor = cpu.accumulator.upper_word()
        earliest = even(cpu.begun + 4)
    elif variant == op.FROM_DISTRIBUTOR:
        earliest = cpu.begun + 3
    elif variant == op.DATA_ADDRESS:
        cpu.distributor = replace_field(cpu.distributor, 5, cpu.accumulator.lower // 10**4 % 10**4)
        earliest = odd(cpu.begun + 3)
    else:
        cpu.distributor = replace_field(cpu.distributor, 1, cpu.accumulator.lower % 10**4)
        earliest = odd(cpu.begun + 3)
    cpu.write(cpu.data, cpu.distributor)
    cpu.clock.finish(cpu.clock.operand(earliest, cpu.data) + 3)


def _add_to_index(cpu: Cpu, variant: i64) -> None:
    """Add to an index register.

    A data address on the drum is itself the operand; from any other word come its sign and four lowest digits.
    """
    operand = cpu.data
    ready = cpu.begun + 6
    if cpu.data >= cpu.clock.drum_end:
        if not cpu.load_distributor():
            return
        operand = (cpu.distributor & MAGNITUDE) % 10**4
        if cpu.distributor >= MINUS:
            operand = -operand
        if cpu.data != DISTRIBUTOR:
            ready = _operand_time(cpu) + 5
    register = variant & op.WHICH_INDEX
    total = -operand if variant & op.SUBTRACT else operand
    if not variant & op.RESET:
        total += cpu.index[register]
    cpu.index[register] = total % 10**4 if total >= 0 else -(-total % 10**4)
    cpu.clock.finish(ready)


# Branches


def _branch_on_accumulator(cpu: Cpu, variant: i64) -> None:
    if variant == op.IF_NONZERO:
        _branch(cpu, cpu.accumulator.upper | cpu.accumulator.lower != 0, even(cpu.begun + 3), 1)
    elif variant == op.IF_UPPER_NONZERO:
        _branch(cpu, cpu.accumulator.upper != 0, odd(cpu.begun + 3), 1)
    elif variant == op.IF_MINUS:
        _branch(cpu, cpu.accumulator.minus, cpu.begun + 3, 1)
    else:
        _branch(cpu, cpu.overflow, cpu.begun + 3, 2)
        cpu.overflow = False


def _branch_on_index(cpu: Cpu, variant: i64) -> None:
    value = cpu.index[variant & op.WHICH_INDEX]
    _branch(cpu, value < 0 if variant & op.IF_MINUS else value != 0, cpu.begun + 3, 1)


def _branch_on_digit(cpu: Cpu, position: i64) -> None:
    digit = (cpu.distributor & MAGNITUDE) // POWERS[position - 1] % 10
    if digit < 8:
        cpu.fail(stops.DIGIT)
    elif position < 9:
        _branch(cpu, digit == 8, cpu.begun + 3, 2)
    else:
        _branch(cpu, digit == 8, cpu.begun + 4, 1)


def _branch(cpu: Cpu, taken: bool, ready_if_taken: i64, longer_if_not: i64) -> None:
    if taken:
        cpu.next_address = cpu.data
        cpu.clock.finish(ready_if_taken)
    else:
        cpu.clock.finish(ready_if_taken + longer_if_not)
