"""What is shown of a procedure's run: the last phase's output, read as numbers too, and an account of every phase."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from simulators.columns import columns
from simulators.job import Showing
from simulators.media.page import Line, Span
from simulators.procedures.operator import ProcedureOperator
from simulators.procedures.support import ProcedureSupport


def showing(operator: ProcedureOperator, support: ProcedureSupport) -> Showing:
    job, outputs, last = operator.job, operator.outputs(), operator.phase
    ends = [*(start.instructions for start in job.phases[1:]), job.machine.instructions]
    phases: list[dict[str, Any]] = []
    for start, end in zip(job.phases, ends, strict=True):
        phase = operator.procedure.phases[start.number]
        output = outputs[phase.name]
        listing = support.listings[phase.listing](_main(output)) if phase.listing else []
        phases.append({"name": phase.name, "instructions": end - start.instructions, "output": output})
        phases[-1]["listing"] = listing
    output = {device: list(lines) for device, lines in outputs[last.name].items()}
    skipped = job.phases[-1].lines_out
    pages = {device: page[skipped.get(device, 0) :] for device, page in job.machine.pages().items()}
    details: dict[str, Any] = {"phases": phases}
    if last.listing:
        pages[next(iter(output))] = _page(phases[-1]["listing"])
    if last.numbers:
        figures = [support.numbers[last.numbers](line) for line in _main(output)]
        details["numbers"] = [
            {"line": number, "label": figure.label, "word": figure.word, "value": _value(figure.text)}
            for number, line in enumerate(figures, 1)
            for figure in line
        ]
        rows = [[f"{each.label} = {each.text}" if each.label else each.text for each in line] for line in figures]
        width = max(map(len, rows), default=0)
        rows = [row + [""] * (width - len(row)) for row in rows if row]
        pages["numbers"] = _page(columns(rows, "<" if any(each.label for line in figures for each in line) else ">"))
    return Showing(output, pages, details)


def _main(output: Mapping[str, Sequence[str]]) -> Sequence[str]:
    return next(iter(output.values()), ())


def _page(lines: Sequence[str]) -> list[Line]:
    return [(Span(line.rstrip()),) for line in lines]


def _value(text: str) -> float:
    return int(text) if text.lstrip("-").isdigit() else float(text)
