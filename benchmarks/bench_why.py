"""`anovarium why`: a figure of each sample, and one that all of ten million instructions go into."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import ANOVARIUM, Row, process
from simulators.catalog import assemble
from simulators.media.source import Source

INSTRUCTIONS = 10_000_000
SAMPLES = {"hiaov": ("64", "45"), "lamm": ("37", "16"), "type1": ("9", "25")}

# Each program reads a number, adds its square to a sum over and over, and gives the sum.
IBM650 = """\
1000   RD1  1951
LOOP   RAU  1951
       MPY  1951
       ALO  1977
       STL  1977
       RAL  LEFT
       SLO  ONE
       STL  LEFT
       NZE  LOOP
       WR1  1977
       HLT  0000
LEFT   WORD 1250000
ONE    WORD 1
       END  1000
"""
LGP30 = """\
       POOL 1000 1063
X      CELL
SUM    CELL
LEFT   CELL -1112000@30
       ORG  0400
       C    X
       P    <read>
       I    00??
       N    =1@29
       C    X
LOOP   B    X
       N    X
       A    SUM
       C    SUM
       B    LEFT
       A    =1@30
       H    LEFT
       T    AGAIN
       P    <cr>
       Z    00??
       B    SUM
       E    =7@21
       A    =2@23
       Y    TYPE
TYPE   P    []
       Z    00??
       Z    0000
AGAIN  U    LOOP
       END  0400
"""
FORTRAN = """\
      READ (5,1) X
    1 FORMAT (F5.1)
      S = 0.
      DO 2 I = 1, 1000000
    2 S = S + X*X/3.
      WRITE (6,3) S
    3 FORMAT (E16.7)
      STOP
      END
"""


def _assembled(machine: str, source: str) -> str:
    return assemble(machine, Source.of_text("sum.asm", source)).medium


def measure() -> Iterator[Row]:
    for name, (line, column) in SAMPLES.items():
        whole = process([*ANOVARIUM, "why", name, "--line", line, "--column", column])
        yield Row(f"anovarium why {name}, whole process", whole.seconds, "s", at_most=1)
    jobs = {
        "IBM 650": ("sum.dck", _assembled("ibm650", IBM650), "0000000007" * 8, "--line 1 --column 1"),
        "LGP-30": ("sum.tape", _assembled("lgp30", LGP30), "3'", "--machine lgp30 --hide-loading --line 2 --column 1"),
        "FORTRAN": ("sum.f", FORTRAN, "  1.1", "--line 1 --column 10"),
    }
    with tempfile.TemporaryDirectory() as folder:
        for title, (name, program, data, flags) in jobs.items():
            Path(folder, name).write_text(program)
            Path(folder, "data.txt").write_text(data)
            whole = process([*ANOVARIUM, "why", name, "--data", "data.txt", *flags.split(), "--json"], 1, Path(folder))
            account = json.loads(whole.stdout)
            if account["figure"]["instruction"] < INSTRUCTIONS or not account["inputs"]:
                raise RuntimeError(f"the job for the {title} is not what was to be measured: {account['text']}")
            yield Row(f"why, {title}: a figure after ten million instructions", whole.seconds, "s", at_most=30)
            yield Row(f"why, {title}: peak memory for that", whole.megabytes, "MB", at_most=1000)
