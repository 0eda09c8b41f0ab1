"""The instructions that the 652 carries out: those of tape and disk.

The program goes on while a unit moves. Words are moved at once, which no program can tell, since any use of core
waits until `cpu.core_free_at`.
"""

from __future__ import annotations

from simulators.ibm650 import disks, stops, tapes
from simulators.ibm650 import operations as op
from simulators.ibm650.addresses import CORE_END, CORE_START, DISTRIBUTOR, FIRST_TAPE
from simulators.ibm650.cpu import Cpu
from simulators.ibm650.words import INVALID, MAGNITUDE


def work_tape(cpu: Cpu, variant: int) -> None:
    number = cpu.data - FIRST_TAPE
    control, unit = cpu.tapes, cpu.tapes.units[number]
    motion = variant & op.MOTION
    if motion == op.READ and not unit.in_use:
        cpu.fail(stops.NO_TAPE)  # SIMH raises the signal, and later SIMH stops [1E]
        return
    if motion == op.WRITE and unit.wound > tapes.REEL + tapes.TRAILER:
        cpu.fail(stops.REEL_END)
        return
    uses_core = variant & (op.NUMERIC | op.ALPHANUMERIC)
    alphanumeric = bool(variant & op.ALPHANUMERIC)
    time = cpu.clock.device(cpu.begun, max(control.free_at, unit.free_at, cpu.core_free_at if uses_core else 0))
    if motion == op.READ:
        record = control.read(number, time)
        if uses_core and not control.signal:
            words, control.signal = tapes.words_of(record, cpu.ring, alphanumeric)
            _fill_core(cpu, words)
    elif motion == op.WRITE and uses_core:
        core = [0] * cpu.ring + _rest_of_core(cpu)
        control.write(number, time, tapes.record_of(core, cpu.ring, alphanumeric))
        cpu.ring = 0
    elif motion == op.WRITE:
        control.write(number, time, tapes.TAPE_MARK)
    elif motion == op.BACKSPACE:
        control.backspace(number, time)
    else:
        control.rewind(number, time)
    if uses_core:
        cpu.core_free_at = control.free_at
    cpu.clock.finish(time + 5)  # [IBM]


def branch_on_tape(cpu: Cpu, variant: int) -> None:
    """Wait for the last tape operation to end, and branch unless it raised the signal. The signal stays [1E]."""
    time = cpu.clock.device(cpu.begun, cpu.tapes.free_at)
    signal = cpu.tapes.signal
    if signal == tapes.END_OF_FILE or (signal and variant == op.ANY_SIGNAL):
        cpu.clock.finish(time + 5)  # [IBM]
    else:
        cpu.next_address = cpu.data
        cpu.clock.finish(time + 4)


def work_disk(cpu: Cpu, variant: int) -> None:
    """Seek, read or write the track that the distributor names: unit, face, track and arm [MAN]."""
    number, rest = divmod((cpu.distributor & MAGNITUDE) % 10**6, 10**5)
    track, arm = divmod(rest, 10)
    if cpu.data != CORE_START:
        cpu.fail(stops.DATA_ADDRESS)
    elif cpu.distributor >= INVALID:
        cpu.fail_validity(stops.DATA_VALIDITY, DISTRIBUTOR, cpu.distributor)
    elif number >= disks.UNITS or arm >= disks.ARMS:
        cpu.fail(stops.DISK_ADDRESS)
    else:
        unit = cpu.disks.units[number]
        time = cpu.clock.device(cpu.begun, max(cpu.disks.free_at, unit.free_at[arm]))
        if variant == op.READ:
            cpu.core_free_at = cpu.disks.access(unit, arm, track, time, disks.READ_TIME)
            _fill_core(cpu, unit.read(track))
        elif variant == op.WRITE:
            cpu.core_free_at = cpu.disks.access(unit, arm, track, time, disks.WRITE_TIME)
            unit.write(track, _rest_of_core(cpu))
        else:
            cpu.disks.access(unit, arm, track, time, 0)
        cpu.clock.finish(time + 6)  # [IBM]


def _rest_of_core(cpu: Cpu) -> list[int]:
    return [cpu.read(address) for address in range(CORE_START + cpu.ring, CORE_END)]


def _fill_core(cpu: Cpu, words: list[int]) -> None:
    """Store the words from the ring to the end of core, if there are any."""
    for address, word in enumerate(words, CORE_START + cpu.ring):
        cpu.write(address, word)
    if words:
        cpu.ring = 0
