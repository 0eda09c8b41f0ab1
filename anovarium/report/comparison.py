"""A comparison of the two machines and numpy: laid out for the terminal, or as the rows of a CSV file."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from anovarium.report.run import modern_text, tally
from anovarium.report.text import duration, paragraph, styled, table
from programs.framework.checks import weak_notes

if TYPE_CHECKING:
    from anovarium.records import ComparedRun, Comparison

TITLES = {"ibm650": "IBM 650 (hiaov)", "lgp30": "LGP-30 (lamm)", "numpy": "numpy"}


def comparison_lines(comparisons: Sequence[Comparison]) -> Iterator[str]:
    for at, comparison in enumerate(comparisons):
        runs = comparison.runs
        if at:
            yield ""
        yield styled(f"Response: {comparison.name}", bold=True)
        yield ""
        ibm650, lgp30 = map(_printed, runs[:2])
        rows: list[tuple[str, ...]] = [
            (*label, ibm650.get(label, "-"), lgp30.get(label, "-"), modern_text(figure.numpy, figure.quantity))
            for figure in comparison.figures
            for label in [(figure.source, figure.quantity)]
        ]
        rows.append(("",) * 5)
        rows += [
            ("time", name, *("-" if each is None else duration(each) for each in row)) for name, row in _times(runs)
        ]
        yield from table(("Source", "Quantity", *(TITLES[run.name] for run in runs)), rows, "<<>>>")
        yield ""
        for sentence in (*(sentence for run in runs for sentence in _outcome(run)), *comparison.notes):
            yield from paragraph(sentence)


def comparison_rows(comparisons: Sequence[Comparison]) -> Iterator[Sequence[object]]:
    yield ("response", "source", "quantity", *TITLES)
    for comparison in comparisons:
        yield from ((comparison.name, *figure) for figure in comparison.figures)
        yield from ((comparison.name, "time", f"{name} seconds", *row) for name, row in _times(comparison.runs))
        if any(run.refusal for run in comparison.runs):
            yield (comparison.name, "limit", "refusal", *(run.refusal for run in comparison.runs))


def _printed(run: ComparedRun) -> dict[tuple[str, str], str]:
    checks = run.result.checks if run.result else []
    return {(check.source, check.quantity): check.printed or "-" for check in checks}


def _times(runs: Sequence[ComparedRun]) -> Iterator[tuple[str, list[float | None]]]:
    yield "emulated", [run.result.machine.seconds if run.result and run.result.machine else None for run in runs]
    yield "host", [run.host_seconds for run in runs]


def _outcome(run: ComparedRun) -> Iterator[str]:
    title = TITLES[run.name]
    if run.refusal:
        yield f"{title} did not run. {run.refusal}."
    elif run.result and run.result.ending != "done":
        yield f"{title} did not finish. {run.result.message}"
    elif run.result:
        yield f"{title}: {tally(run.result.checks)}"
        yield from (f"{title}: {note}" for note in weak_notes(run.result.checks))
        for check in {check.reason: check for check in run.result.checks[::-1] if not check.ok}.values():
            yield f"{title}, {check.source} {check.quantity}: {check.reason}."
