"""Instruction times. IBM's own table was not found, so each figure carries a mark that says how well it is known."""

from functools import cache
from typing import Literal, NamedTuple

from simulators.s360 import actions
from simulators.s360.operations import OPS, Op

SECONDS_PER_TICK = 1e-8
PRECISIONS = (8, 10, 12, 14)


class Time(NamedTuple):
    ticks: int  # hundredths of a microsecond
    mark: Literal["sourced", "weakly sourced", "partly sourced", "recalled", "estimated"]


# With high-speed registers and the precision switch at 14. An RX instruction that is not named takes the time of
# its RR form and a fetch. In lower case are the times that are added to an instruction's own.
_TABLE = {
    "AR SR": Time(175, "sourced"),
    "AER SER": Time(381, "sourced"),
    "LR": Time(100, "weakly sourced"),
    "ADR SDR": Time(628, "partly sourced"),
    "MER": Time(1406, "recalled"),
    "DER": Time(2325, "recalled"),
    "MDR": Time(6139, "recalled"),
    "DDR": Time(12400, "recalled"),
    "MDR/12": Time(5300, "estimated"),
    "MDR/10": Time(4500, "estimated"),
    "MDR/8": Time(2100, "estimated"),
    "DDR/12": Time(10800, "estimated"),
    "DDR/10": Time(9200, "estimated"),
    "DDR/8": Time(3200, "estimated"),
    "MR": Time(1600, "estimated"),
    "DR": Time(2900, "estimated"),
    "ALR SLR CR CLR NR OR XR LPR LNR LTR LCR SPM": Time(175, "estimated"),
    "AUR SUR CER": Time(375, "estimated"),
    "AWR SWR CDR": Time(625, "estimated"),
    "LER LPER LNER LTER LCER": Time(100, "estimated"),
    "LDR LPDR LNDR LTDR LCDR": Time(175, "estimated"),
    "HER": Time(200, "estimated"),
    "HDR": Time(375, "estimated"),
    "MH": Time(1075, "estimated"),
    "IC": Time(225, "estimated"),
    "LA": Time(125, "estimated"),
    "ST STH STC STE": Time(250, "estimated"),
    "STD": Time(350, "estimated"),
    "BC BCR": Time(175, "estimated"),
    "BAL BALR": Time(225, "estimated"),
    "BCT BCTR": Time(250, "estimated"),
    "SRL SLL SRA SLA": Time(200, "estimated"),
    "SRDL SLDL SRDA SLDA": Time(300, "estimated"),
    "TM CLI MVI": Time(250, "estimated"),
    "NI OI XI TS": Time(375, "estimated"),
    "LPSW SSM SIO TIO HIO TCH SSK ISK DIAG WRDW RDDW": Time(400, "estimated"),
    "SVC interruption": Time(800, "estimated"),
    "fetch": Time(125, "estimated"),
    "long-fetch": Time(225, "estimated"),
    "bit-shifted": Time(25, "estimated"),
    "index": Time(75, "estimated"),
    "core-register": Time(100, "estimated"),
}
TIMES = {name: time for names, time in _TABLE.items() for name in names.split()}


@cache
def ticks_by_code(precision: int, core_registers: bool) -> dict[int, int]:
    """Each operation's time, without what its base, index or shift count adds."""
    register = TIMES["core-register"].ticks if core_registers else 0
    return {code: _ticks(op, precision) + register * _general_registers(op) for code, op in OPS.items()}


def _ticks(op: Op, precision: int) -> int:
    if op.mnemonic in TIMES:
        return TIMES.get(f"{op.mnemonic}/{precision}", TIMES[op.mnemonic]).ticks
    between_registers = OPS[op.code - (0x30 if op.fetches == actions.HALFWORD else 0x40)]
    return (
        _ticks(between_registers, precision)
        + TIMES["long-fetch" if op.fetches == actions.DOUBLEWORD else "fetch"].ticks
    )


def _general_registers(op: Op) -> int:
    pair = op.action in (actions.MULTIPLY, actions.DIVIDE) or (op.action == actions.SHIFT and op.code & 4 != 0)
    return op.operands.count("R") + pair
