"""The loop that runs instructions, waits for the Flexowriter between them, and reports to a debugger's probe."""

# Compiled by mypyc.
from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from simulators.lgp30 import stops
from simulators.lgp30.cpu import NORMAL, Cpu
from simulators.lgp30.instructions import execute
from simulators.lgp30.operations import OPS
from simulators.lgp30.timing import SEARCH_TIME
from simulators.probe import BREAK, Probe

_WORK: Final = vec[i64]([SEARCH_TIME + OPS[code].word_times for code in range(16)])
_NO_PROBE: Final = Probe(0)


def run(cpu: Cpu, budget: i64, given: Probe | None) -> str:
    """Run until the machine stops or must pause. Returns the cause of the pause, which a stop overrides."""
    watched = given is not None
    probe = _NO_PROBE if given is None else given
    probe.touched = -1
    flexowriter = cpu.flexowriter
    lines = flexowriter.lines
    end = cpu.instructions + budget
    while cpu.instructions < end and cpu.stop == stops.RUNNING:
        began = cpu.now
        executed: i64 = 1
        if not cpu.in_input:
            singly = probe.profile or cpu.mode != NORMAL or flexowriter.has_tape_to_read()
            executed = execute(cpu, i64(1) if singly else end - cpu.instructions, True, watched, probe)
        done = cpu.now
        _finish(cpu)
        if probe.profile:
            _charge(cpu, probe, done - began, cpu.now - done)
        cpu.instructions += executed - i64(cpu.in_input)
        if watched:
            probe.last_address = cpu.address
            if probe.touched >= 0:
                return "watchpoint"
            if probe.stop_on_output and flexowriter.lines != lines:
                return "output"
            if i64(probe.marks[cpu.counter]) & BREAK:
                return "breakpoint"
    return "budget"


def execute_filled(cpu: Cpu) -> None:
    """Execute the instruction register without a fetch. This is the operator's doing, so it is not counted."""
    cpu.stop = stops.RUNNING
    cpu.instruction = cpu.r
    execute(cpu, 1, False, False, _NO_PROBE)
    _finish(cpu)


def _finish(cpu: Cpu) -> None:
    """Let the Flexowriter end the stop or the input that an instruction has begun, if it will."""
    flexowriter = cpu.flexowriter
    if cpu.in_input:
        if cpu.input_ended or cpu.await_start():
            cpu.in_input = False
            cpu.input_ended = False
        else:
            cpu.stop = stops.READER if flexowriter.reading else stops.KEYBOARD
        return
    if cpu.stop == stops.RUNNING and cpu.mode != NORMAL:
        cpu.stop = stops.CONSOLE
    if cpu.stop == stops.RUNNING:
        if flexowriter.reading:
            flexowriter.catch_up(cpu.now)
    elif cpu.await_start():
        cpu.stop = stops.RUNNING
    elif cpu.stop == stops.PROGRAMMED:
        cpu.halts += 1


def _charge(cpu: Cpu, probe: Probe, computing: i64, waiting: i64) -> None:
    """An I order that waits for the operator is charged in parts, and counted with the last."""
    drum_wait = computing - _WORK[cpu.instruction >> 16 & 15] if computing else computing
    probe.count(cpu.address, computing + waiting, drum_wait, waiting)
    probe.executed[cpu.address] -= i64(cpu.in_input)
