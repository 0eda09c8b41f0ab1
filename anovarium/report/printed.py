"""The report of `anovarium check`: the table as it was read, then what is wrong with it and why."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from analysis.printed.figures import QUANTITIES
from anovarium.report.run import check_lines, tally_line
from anovarium.report.text import heading, paragraph, styled, table
from programs.framework.checks import Check

if TYPE_CHECKING:
    from analysis.printed.judging import Judgement
    from analysis.printed.lines import PrintedLine


def printed_lines(response: str, judgement: Judgement, checks: Sequence[Check], full: bool = False) -> Iterator[str]:
    yield styled(f"The printed table, against the data for {response}", bold=True)
    lines = sorted([*judgement.lines, *judgement.unmatched], key=lambda line: line.number)
    quantities = [quantity for quantity in QUANTITIES if any(quantity in line.findings for line in lines)]
    rows = [
        (
            line.source,
            str(line.meaning) or "-",
            *(line.findings[each].figure.text if each in line.findings else "" for each in quantities),
            _verdict(line),
        )
        for line in lines
    ]
    header = ("Source", "Term", *(QUANTITIES[quantity] for quantity in quantities), "Verdict")
    colours = [{"mismatch": "red", "unmatched": "yellow"}.get(row[-1].partition(":")[0]) for row in rows]
    yield from table(header, rows, "<<" + ">" * len(quantities) + "<", colours)
    if shown := [check._replace(variable="") for check in checks if full or check.verdict != "exact"]:
        yield from check_lines(shown, "Every figure" if full else "Figures that differ", origin="Printed")
    yield from heading("Findings")
    for note in judgement.notes:
        yield from paragraph(note, "- ")
    if any(check.weak for check in checks):
        yield from paragraph("A weak figure has too few digits to be checked to 1%.", "- ")
    yield ""
    yield tally_line(checks)
    if count := len(judgement.unmatched):
        yield styled(f"{count} {'line is' if count == 1 else 'lines are'} unmatched, and not checked.", "yellow", True)


def _verdict(line: PrintedLine) -> str:
    if not line.meaning.terms:
        return "unmatched"
    for verdict in ("mismatch", "arithmetic"):
        if named := [QUANTITIES[quantity] for quantity, found in line.findings.items() if found.verdict == verdict]:
            return f"{verdict}: {', '.join(named)}"
    return "exact"
