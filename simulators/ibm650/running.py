"""The loops that run instructions: a bare one, and one that reports to a debugger's probe."""

# Compiled by mypyc.
from mypy_extensions import i64

from simulators.ibm650 import stops
from simulators.ibm650.cpu import Cpu
from simulators.ibm650.instructions import execute
from simulators.probe import BREAK, Probe


def run(cpu: Cpu, budget: i64) -> None:
    """Execute instructions until the machine stops or the budget is spent."""
    end = cpu.instructions + budget
    while cpu.instructions < end and cpu.stop == stops.RUNNING:
        _step(cpu)


def run_probed(cpu: Cpu, budget: i64, probe: Probe) -> str:
    """Execute as `run` does, but pause where the probe asks. Returns the cause of the pause, which a stop overrides."""
    probe.touched = -1
    cpu.probe = probe
    cpu.watched = True
    try:
        return _run_to_pause(cpu, cpu.instructions + budget, probe)
    finally:
        cpu.watched = False


def _run_to_pause(cpu: Cpu, end: i64, probe: Probe) -> str:
    punch_free_at = cpu.punch.free_at  # moves with every card punched
    while cpu.instructions < end and cpu.stop == stops.RUNNING:
        if not (_profiled_step(cpu, probe) if probe.profile else _step(cpu)):
            break
        probe.last_address = cpu.address
        if probe.touched >= 0:
            return "watchpoint"
        if probe.stop_on_output and cpu.punch.free_at != punch_free_at:
            return "output"
        if i64(probe.marks[cpu.next_address]) & BREAK:
            return "breakpoint"
    return "budget"


def _profiled_step(cpu: Cpu, probe: Probe) -> bool:
    """Charge an instruction with its own work and waits, the wait for it to come round on the drum included."""
    clock = cpu.clock
    now = clock.now
    finished = clock.finished()
    operand_wait = clock.operand_wait
    device_wait = clock.device_wait
    if not _step(cpu):
        return False
    drum_wait = clock.start - finished
    if clock.now > clock.start:  # else it stopped the machine, and its time is still to come
        drum_wait += clock.operand_wait - operand_wait
    probe.count(cpu.address, clock.now - now, drum_wait, clock.device_wait - device_wait)
    return True


def _step(cpu: Cpu) -> bool:
    """Take an instruction through its two half cycles. False if it is left waiting between them, and so uncounted."""
    attended = cpu.half_cycle or cpu.address_stop
    if cpu.half_done:
        cpu.half_done = False
        execute(cpu)
    elif cpu.fetch():
        if attended and _console_stops(cpu, cpu.data):
            cpu.half_done = True
        else:
            execute(cpu)
    if cpu.half_done:
        return False
    cpu.instructions += 1
    if cpu.stop == stops.RUNNING:
        cpu.clock.now = cpu.clock.finished()
        if attended:
            _console_stops(cpu, cpu.next_address)
    else:
        cpu.clock.now = cpu.clock.start
    return True


def _console_stops(cpu: Cpu, address: i64) -> bool:
    """Obey the HALF CYCLE and CONTROL switches before a half cycle that will use this address."""
    if cpu.address_stop and address == cpu.selected_address:
        cpu.stop = stops.ADDRESS_STOP
    elif cpu.half_cycle:
        cpu.stop = stops.HALF_CYCLE
    return cpu.stop != stops.RUNNING
