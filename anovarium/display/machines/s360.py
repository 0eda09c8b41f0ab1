"""The Model 44: rows of lamps, and the precision knob."""

from anovarium.display.portrait import Panel, Portrait, knob_angle
from simulators.machine import Machine
from simulators.s360.machine import S360
from simulators.s360.state import POSITIONS

WAIT_BIT = 1 << 49  # of the PSW
PRECISIONS = sorted(POSITIONS["precision"], key=int)


def _panel(machine: Machine, computing: bool) -> Panel:
    assert isinstance(machine, S360)
    registers, precision = machine.registers(), machine.switches()["precision"]
    psw, floating = f"{machine.psw:016X}", f"{machine.floating(0):016X}"
    rows = {"status": psw[:8], "next": psw[8:], "general": registers["r1"], "high": floating[:8], "low": floating[8:]}
    lamps = [f"{row}{at}" for row, word in rows.items() for at, bit in enumerate(f"{int(word, 16):032b}") if bit == "1"]
    lamps.append("system" if computing else "manual")
    if machine.psw & WAIT_BIT:
        lamps.append("wait")
    return Panel(lamps, rows, {"precision": knob_angle(PRECISIONS, precision)})


PORTRAIT = Portrait(
    captions=(
        "The Model 44 was the System/360 for scientific work. Its programs were written in FORTRAN, and our "
        "compiler turns each statement into the machine's own instructions.",
        "Its floating-point numbers are hexadecimal. A knob on the panel cuts long ones from 14 digits to 12, 10 or "
        "8, to gain speed at the cost of precision.",
        "Few of this model's instruction times are documented, so the pace that you see is an estimate.",
    ),
    panel=_panel,
    switches={"precision": PRECISIONS},
)
