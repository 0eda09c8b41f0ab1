"""The judgement of a printed table, as checks like those of a run."""

from __future__ import annotations

import math

from analysis.printed.judging import Judgement
from analysis.printed.lines import Finding, every_finding
from programs.framework.checks import RESIDUE, Check


def checks_of(judgement: Judgement, variable: str) -> list[Check]:
    """Give a check for each figure of the lines that were matched, in the order of those lines."""
    return [_check(finding, variable) for finding in every_finding(judgement.lines)]


def _check(finding: Finding, variable: str) -> Check:
    figure, printed = finding.figure, finding.printed
    modern: float | None = 0.0 if abs(finding.modern) < RESIDUE * printed.unit else finding.modern
    bound: float | None = finding.bound
    if math.isnan(finding.modern):
        modern = bound = None
    names = variable, figure.source, figure.quantity
    return Check(*names, printed.value, modern, bound, finding.verdict, finding.reason, figure.text)
