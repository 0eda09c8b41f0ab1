"""The cross-check of one figure: the machine's value, the modern value, a bound and a verdict."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Literal, NamedTuple, TypeAlias

Verdict: TypeAlias = Literal["exact", "arithmetic", "defect", "mismatch"]
VERDICTS: tuple[Verdict, ...] = ("exact", "arithmetic", "defect", "mismatch")

WEAK = 0.01  # a bound above this share of its figure says little of the figure
NAMED_WEAK = 4  # in a note
RESIDUE = 1e-9  # of the last digit printed: below this, a modern value is what binary arithmetic leaves of zero


class Check(NamedTuple):
    """One figure of the machine's beside its modern value, with the verdict on it."""

    variable: str
    source: str
    quantity: str  # "mean", "df", "ss", "ms" and so on
    machine: float | None  # None if the machine did not give the figure
    modern: float | None  # None if no such figure should exist
    bound: float | None  # None if no such figure should exist, or if the arithmetic has no finite bound
    verdict: Verdict
    reason: str
    printed: str = ""  # the machine's figure with the digits that it gave
    problem: int = 1  # counted from 1, where one run holds several

    @property
    def ok(self) -> bool:
        return self.verdict in ("exact", "arithmetic")

    @property
    def weak(self) -> bool:
        """Whether the bound exceeds 1% of a modern value that is not zero, so that a wrong figure might pass."""
        if not self.modern:
            return False
        return self.bound is None or self.bound > WEAK * abs(self.modern)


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
        modern = 0.0 if 0 < abs(self.modern) < RESIDUE * self.unit else self.modern
        return Check(*names, machine, modern, bound, verdict, reason, printed, self.problem)


def is_pending(check: Check) -> bool:
    """Say whether the machine has not given this figure. Until the job ends, that is no mismatch."""
    return check.machine is None and not check.printed


def weak_notes(checks: Iterable[Check]) -> list[str]:
    """Say which checks are weak, and what to do about it; nothing if none is."""
    weak = [check for check in checks if check.weak]
    if not weak:
        return []
    names = list(dict.fromkeys(f"{check.source} {check.quantity}" for check in weak))
    more = f" and {len(names) - NAMED_WEAK:,} more" if len(names) > NAMED_WEAK else ""
    return [
        f"Weak checks: {', '.join(names[:NAMED_WEAK])}{more}. The machine's arithmetic may put these figures more than "
        "1% out, so a wrong one could pass: use the modern values. For closer figures, subtract a constant from "
        "values that share their leading digits, or rescale small ones by a power of ten."
    ]
