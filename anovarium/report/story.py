"""The question that a run asks, and its answer, in a visitor's words."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from anovarium.report.labels import shortened
from programs.framework.checks import Check
from programs.framework.result import Result
from programs.framework.story import Story

if TYPE_CHECKING:
    from analysis.designs.results import Analysis

SIGNIFICANT = 0.05
MOST_NAMED = 4  # sources in one sentence
LABEL_LENGTH = 40

_FIGURE = re.compile(r"\{([^{}]+)\}")


class Telling(NamedTuple):
    """The question and the answer with which a page opens."""

    question: str
    answer: str  # empty if the run gives none
    remark: str = ""  # on an answer of the manifest's that could not be given


def told(story: Story, result: Result, analyses: Sequence[Analysis]) -> Telling:
    """Word a run's question and answer. `story` must be empty unless the run is of the sample, as it was published.

    What the story does not say is taken from the modern analysis of the first variable.
    """
    analysis = analyses[0] if analyses else None
    subject = shortened(analysis.name, LABEL_LENGTH) if analysis else ""
    question = story.question or (f"What makes {subject} vary?" if subject else "")
    plain = _plain_answer(analysis, len(analyses) > 1, dict(story.names)) if analysis else ""
    if not (story.answer and result.ok):
        return Telling(question, plain)
    figures = _figures(result.checks, analysis)
    if missing := [name for name in _FIGURE.findall(story.answer) if name not in figures]:
        return Telling(question, plain, f"The manifest's answer is left out: this run has no figure {{{missing[0]}}}.")
    return Telling(question, _FIGURE.sub(lambda found: figures[found[1]], story.answer))


def renamed(text: str, names: Mapping[str, str]) -> str:
    """Put the sample's words in place of the program's, wherever those stand as whole words."""
    if not names:
        return text
    words = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    return re.sub(rf"(?<!\w)(?:{words})(?!\w)", lambda found: names[found[0]], text)


def _figures(checks: Sequence[Check], analysis: Analysis | None) -> dict[str, str]:
    """Give every figure of the first variable that an answer may name, as it is worded."""
    first = next(((check.problem, check.variable) for check in checks), None)
    values = {
        f"{check.source}: {check.quantity}": check.machine
        for check in checks
        if (check.problem, check.variable) == first and check.machine is not None
    }
    shares = {}
    if analysis:
        for line in analysis.anova:
            values |= {f"modern {line.source}: {name}": getattr(line, name) for name in ("df", "ss", "ms", "f", "p")}
        for means in reversed(analysis.means):
            values |= {f"modern {means.name} {row.label}: mean": row.mean for row in means.rows}
        variances = analysis.variances.get("reml", {})
        if (total := sum(variances.values())) > 0:
            shares = {f"modern {name}: share": f"{variance / total:.0%}" for name, variance in variances.items()}
    figures = {name: rounded(value, 2 if name.endswith(": p") else 3) for name, value in values.items()}
    return {name: text for name, text in figures.items() if text} | shares


def rounded(value: float, digits: int) -> str:
    """Give a figure to a few significant digits, with all its whole ones, or nothing if it is not finite."""
    if not math.isfinite(value):
        return ""
    if abs(value) >= 10**digits or math.isclose(value, round(value)):
        return f"{value:z,.0f}"
    return f"{Decimal(f'{value:.{digits - 1}e}'):f}"


def _plain_answer(analysis: Analysis, several: bool, names: Mapping[str, str]) -> str:
    tested = sorted((line for line in analysis.anova if math.isfinite(line.p)), key=lambda line: line.p)
    if not tested:
        return "These data allow no test of the differences in them."
    sentences = []
    for lead, significant in (("Differences too large to put down to chance", True), ("No clear differences", False)):
        lines = [line for line in tested if (line.p < SIGNIFICANT) == significant]
        named = [
            f"{shortened(renamed(line.source, names), LABEL_LENGTH)} ({_chance(line.p)})" for line in lines[:MOST_NAMED]
        ]
        if lines[MOST_NAMED:]:
            named.append(f"and {len(lines) - MOST_NAMED} more")
        if named:
            sentences.append(f"{lead}: {', '.join(named)}.")
    scope = " of the first variable" if several else ""
    return f"{' '.join(sentences)} These are the modern F tests{scope}, each at the {SIGNIFICANT:.0%} level."


def _chance(p: float) -> str:
    return "p < 0.0001" if p < 0.0001 else f"p = {rounded(p, 2)}"
