"""The cross-check of one figure: the machine's value, the modern value, a bound and a verdict."""

from __future__ import annotations

import math
from typing import Literal, NamedTuple, TypeAlias

Verdict: TypeAlias = Literal["exact", "arithmetic", "defect", "mismatch"]
VERDICTS: tuple[Verdict, ...] = ("exact", "arithmetic", "defect", "mismatch")


class Check(NamedTuple):
    variable: str
    source: str
    quantity: str  # "mean", "df", "ss", "ms" and so on
    machine: float | None  # None if the machine did not give the figure
    modern: float | None  # None if no such figure should exist
    bound: float | None
    verdict: Verdict
    reason: str
    printed: str = ""  # the machine's figure with the digits that it gave
    problem: int = 1  # counted from 1, where one run holds several

    @property
    def ok(self) -> bool:
        return self.verdict in ("exact", "arithmetic")


class Reading(NamedTuple):
    """A figure as it is read back from the machine's output."""

    value: float | None  # None if it is missing, or is no number
    printed: str


NO_READING = Reading(None, "")


def unexpected(variable: str, source: str, quantity: str, reading: Reading, problem: int = 1) -> Check:
    """Report as a mismatch a figure, card or line that the data give no reason to expect."""
    reason = "unexpected in the output: nothing in the data corresponds to it"
    return Check(variable, source, quantity, reading.value, None, None, "mismatch", reason, reading.printed, problem)


class Expectation(NamedTuple):
    """What the modern analysis says of a figure, and how far the machine's arithmetic may take it from there."""

    variable: str
    source: str
    quantity: str
    modern: float
    unit: float = 0.0  # of the last digit printed; 0 for a count
    bound: float = 0.0  # on |machine - modern|, printing included
    arithmetic: str = ""  # where the bound comes from
    defect: str = ""  # a known defect that these very data meet at this figure, as "name: what happened"
    problem: int = 1

    def judge(self, machine: float | None, printed: str = "") -> Check:
        """Give the verdict. A defect is blamed only for a figure that is missing or outside its bound."""
        difference = math.inf if machine is None else abs(machine - self.modern)
        # Both values are binary floats, so a decimal tie can fall a few of their last places to either side.
        slack = 4 * math.ulp(self.modern) if math.isfinite(self.modern) else 0.0
        verdict: Verdict
        if difference <= self.unit / 2 + slack:
            verdict, reason = "exact", ""
        elif difference <= self.bound + slack:
            verdict, reason = "arithmetic", self.arithmetic
        elif self.defect:
            verdict, reason = "defect", self.defect
        elif machine is None:
            verdict, reason = "mismatch", "the machine did not give this figure"
        else:
            verdict, reason = "mismatch", f"differs by {difference:.3g}, which is outside the bound"
        bound = max(self.bound, self.unit / 2)
        names = self.variable, self.source, self.quantity
        return Check(*names, machine, self.modern, bound, verdict, reason, printed, self.problem)
