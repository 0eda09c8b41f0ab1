"""The instruction cycle, and a loop round it that takes a profile."""

# Compiled by mypyc.
from mypy_extensions import i64

from simulators.probe import BREAK, READ, Probe
from simulators.s360 import actions, fixed, floating, interruptions
from simulators.s360.cpu import ADDRESS_MASK, PROBLEM_STATE, REGISTER_FIELDS, WAIT_STATE, WORD_MASK, Cpu, signed


def run(cpu: Cpu, end: i64) -> None:
    """Execute instructions until there is an event, a probe's watchpoint or breakpoint, or their count reaches `end`.

    Fetching, decoding, loading and branching are written out here, where the registers are at hand.
    """
    words, general, floats, table = cpu.words, cpu.general, cpu.floating, cpu.decoded
    brink = cpu.size - 4
    while cpu.instructions < end and not cpu.event:
        address = cpu.next_address
        cpu.address = address
        cpu.instructions += 1
        if (address & 1 or address >= brink) and not _can_fetch(cpu, address):
            return
        text = i64(words[address >> 2])
        if address & 2:
            text = text << 16 | i64(words[(address >> 2) + 1]) >> 16 & 0xFFFF
        code = text >> 24 & 0xFF
        first = text >> 20 & 15
        second = text >> 16 & 15
        decoded = table[code]
        action = decoded & 0xFF
        is_floating = action <= actions.F_COMPLEMENT

        # The second operand: a register's contents, or an address and then what is fetched from it.
        if code < 0x40:
            if not _accept(cpu, address, 2, text, decoded):
                return
            operand = floats[second] if is_floating else general[second]
        else:
            if not _accept(cpu, address, 4, text, decoded):
                return
            operand = text & 0xFFF
            base = text >> 12 & 15
            if base:
                operand += general[base]
                cpu.ticks += cpu.base_ticks
            if second and code < 0x80:
                operand += general[second]
                cpu.ticks += cpu.index_ticks
            operand &= ADDRESS_MASK
            size = decoded >> 8 & 0xFF
            if size == actions.WORD:
                if not cpu.reach(operand, actions.WORD, READ):
                    return
                operand = i64(words[operand >> 2])
                if is_floating:
                    operand <<= 32
            elif size == actions.DOUBLEWORD:
                if not cpu.reach(operand, actions.DOUBLEWORD, READ):
                    return
                operand = i64(words[operand >> 2]) << 32 | i64(words[(operand >> 2) + 1]) & WORD_MASK
            elif size == actions.HALFWORD:
                if not cpu.reach(operand, actions.HALFWORD, READ):
                    return
                word = i64(words[operand >> 2])
                operand = (signed(word << 16) if operand & 2 else word) >> 16

        if is_floating:
            if action == actions.F_STORE:
                floating.store(cpu, first, operand, code & 0x10 != 0)
            elif action == actions.F_LOAD:
                floats[first] = operand & ~WORD_MASK | floats[first] & WORD_MASK if code & 0x10 else operand
            else:
                floats[first] = floating.execute(cpu, action, floats[first], operand, code & 0x10 != 0)
        elif action == actions.LOAD:
            general[first] = operand
        elif action <= actions.BRANCH_AND_LINK:
            if action == actions.BRANCH_ON_CONDITION:
                taken = first & (8 >> cpu.condition) != 0
            elif action == actions.BRANCH_ON_COUNT:
                count = signed(general[first] - 1)
                general[first] = count
                taken = count != 0
            else:
                general[first] = cpu.link()
                taken = True
            if taken and (code >= 0x40 or second != 0):
                cpu.next_address = operand & ADDRESS_MASK
        elif action < actions.SHIFT:
            fixed.execute(cpu, action, first, operand)
        elif action == actions.SHIFT:
            fixed.shift(cpu, code, first, operand & 63)
        elif action < actions.SUPERVISOR_CALL:
            fixed.immediate(cpu, action, operand, text >> 16 & 0xFF)
        else:
            _control(cpu, action, operand, text >> 16 & 0xFF)

        if cpu.watched and _must_pause(cpu):
            return


def run_profiled(cpu: Cpu, end: i64, probe: Probe) -> None:
    """Execute as `run` does on a CPU that is watched, and charge each instruction's time to its address."""
    while cpu.instructions < end:
        began = cpu.ticks
        run(cpu, cpu.instructions + 1)
        if cpu.address < cpu.size:
            probe.count(cpu.address, cpu.ticks - began, 0, 0)
        if cpu.event or _must_pause(cpu):
            return


def _can_fetch(cpu: Cpu, address: i64) -> bool:
    """Say whether a whole instruction lies at an address, and raise the interruption if not."""
    if address & 1 or address >= cpu.size:
        cpu.length = 0
        cpu.event = interruptions.SPECIFICATION if address & 1 else interruptions.ADDRESSING
        return False
    code = cpu.byte(address)
    if address + _length(code) <= cpu.size:
        return True
    _step_past(cpu, address, _length(code), cpu.decoded[code])
    cpu.event = interruptions.ADDRESSING
    return False


def _accept(cpu: Cpu, address: i64, length: i64, text: i64, decoded: i64) -> bool:
    """Step past an instruction. False if its operation or a register that it names does not exist.

    The caller gives the length as a constant, so that the host need not decode one instruction to find the next.
    """
    if decoded & 0xFF == actions.UNASSIGNED:
        _step_past(cpu, address, _length(text >> 24 & 0xFF), decoded)  # only these are ever six bytes long
        cpu.event = interruptions.OPERATION
        return False
    _step_past(cpu, address, length, decoded)
    if text & decoded & REGISTER_FIELDS:
        cpu.event = interruptions.SPECIFICATION
        return False
    return True


def _step_past(cpu: Cpu, address: i64, length: i64, decoded: i64) -> None:
    cpu.ticks += decoded >> 32
    cpu.length = length
    cpu.next_address = address + length


def _length(code: i64) -> i64:
    return 2 if code < 0x40 else 4 if code < 0xC0 else 6


def _must_pause(cpu: Cpu) -> bool:
    address = cpu.next_address
    return cpu.probe.touched >= 0 or (address < cpu.size and i64(cpu.probe.marks[address]) & BREAK != 0)


def _control(cpu: Cpu, action: i64, address: i64, second_byte: i64) -> None:
    if action == actions.SUPERVISOR_CALL:
        cpu.event = interruptions.SUPERVISOR_CALL + second_byte
    elif action == actions.SET_PROGRAM_MASK:
        bits = cpu.general[second_byte >> 4]
        cpu.condition = bits >> 28 & 3
        cpu.program_mask = bits >> 24 & 15
    elif cpu.status & PROBLEM_STATE:
        cpu.event = interruptions.PRIVILEGED_OPERATION
    elif action == actions.SET_SYSTEM_MASK:
        if cpu.reach(address, 1, READ):
            cpu.status = cpu.byte(address) << 24 | cpu.status & 0xFFFFFF
    elif action == actions.LOAD_PSW:
        if cpu.reach(address, 8, READ):
            cpu.load_psw(i64(cpu.words[address >> 2]), i64(cpu.words[(address >> 2) + 1]))
            if cpu.status & WAIT_STATE:
                cpu.event = interruptions.WAIT
    elif action == actions.INPUT_OUTPUT:
        cpu.condition = 3  # not operational: no channel is attached
    else:
        cpu.event = interruptions.OPERATION
