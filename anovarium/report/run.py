"""A run for the terminal: the machine's output, the operator's log, the cross-check and the time."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from anovarium.report.text import duration, heading, number, paragraph, styled, table
from programs.framework.catalog import manifest
from programs.framework.checks import VERDICTS, Check
from programs.framework.result import MachineTime, Result, json_ready
from simulators.media.page import Line

DEVICES = {"punch": "Punched cards", "printer": "Printed page", "typewriter": "Typed page"}
COLOURS = {"defect": "yellow", "mismatch": "red"}


def run_lines(result: Result) -> Iterator[str]:
    assert result.exhibit
    described = manifest(result.exhibit)
    yield from (styled(line, bold=True) for line in paragraph(described.title))
    yield f"{described.author}, {described.date}"
    for device, page in result.pages.items():
        if page:
            yield from heading(DEVICES.get(device, device.capitalize()))
            yield from map(_coloured, page)
    if result.log:
        yield from heading("Operator's log")
        for entry in result.log:
            yield from paragraph(entry.note, f"{entry.address:>6}  ")
    if result.checks:
        yield from check_lines(result.checks)
    yield ""
    for note in result.notes:
        yield from paragraph(note)
    if result.machine:
        yield from paragraph(time_sentence(result.machine, described.date[:4]))


def output_lines(result: Result) -> Iterator[str]:
    """The machine's output, with headings only where two devices have something to show."""
    pages = {device: page for device, page in result.pages.items() if page}
    for device, page in pages.items():
        if len(pages) > 1:
            yield from heading(DEVICES.get(device, device.capitalize()))
        yield from map(_coloured, page)


def closing_lines(result: Result) -> Iterator[str]:
    """The stops and the time of a run that has no cross-check."""
    log = result.log if result.ending == "done" else [entry for entry in result.log if entry.note != result.message]
    yield from (entry.note for entry in log)
    yield from result.notes
    if result.machine:
        yield time_sentence(result.machine)


def check_lines(checks: Sequence[Check]) -> Iterator[str]:
    """Machine and modern values side by side. Reasons recur, so they are numbered and follow the tables."""
    reasons = {reason: count for count, reason in enumerate(dict.fromkeys(c.reason for c in checks if c.reason), 1)}
    several = len({check.problem for check in checks}) > 1
    order = {key: at for at, key in enumerate(dict.fromkeys(map(_subject, checks)))}
    for (problem, variable), found in groupby(sorted(checks, key=lambda check: order[_subject(check)]), _subject):
        group = list(found)
        subject = [f"problem {problem}"] * several + [f"variable {variable}"] * bool(variable)
        yield from heading(", ".join(["Cross-check", *subject]))
        rows = [
            (
                check.source,
                check.quantity,
                check.printed or number(check.machine, 14),
                modern_text(check.modern, check.quantity),
                number(check.bound, 2),
                f"{check.verdict} [{reasons[check.reason]}]" if check.reason else check.verdict,
            )
            for check in group
        ]
        header = ("Source", "Quantity", "Machine", "Modern", "Bound", "Verdict")
        yield from table(header, rows, "<<>>><", [COLOURS.get(check.verdict) for check in group])
    yield ""
    for reason, count in reasons.items():
        yield from paragraph(reason, f"[{count}] ")
    yield styled(tally(checks), "green" if all(check.ok for check in checks) else "red", bold=True)


def modern_text(value: float | None, quantity: str) -> str:
    """Means that share many leading digits differ only in their last."""
    return number(value, 15 if quantity.endswith("mean") and abs(value or 0) >= 1e6 else 12)


def result_rows(result: Result) -> Iterator[Sequence[object]]:
    """The rows of a CSV file: the cross-check or, for an exhibit that has no machine, its figures or its table."""
    if not result.machine:
        records = [
            {"variable": response["name"], **record}
            for response in json_ready(result.details.get("responses", ()))
            for record in response.get("figures") or response.get("anova", ())
        ]
        header = list(dict.fromkeys(key for record in records for key in record))
        yield header
        yield from ([record.get(key) for key in header] for record in records)
        return
    columns = [column for column in Check._fields if column != "printed"]
    yield columns
    yield from ([getattr(check, column) for column in columns] for check in result.checks)


def tally(checks: Sequence[Check]) -> str:
    counts = Counter(check.verdict for check in checks)
    return f"{len(checks):,} figures checked: " + ", ".join(f"{counts[name]:,} {name}" for name in VERDICTS) + "."


def time_sentence(time: MachineTime, year: str = "") -> str:
    return (
        f"Time on the {time.title}{year and f' in {year}'}: {duration(time.seconds)} "
        f"({time.instructions:,} instructions, {time.cycles:,} {time.cycle_name}). Timing: {time.timing.rstrip('.')}."
    )


def _subject(check: Check) -> tuple[int, str]:
    return check.problem, check.variable


def _coloured(line: Line) -> str:
    return "".join(styled(span.text, "red" if span.red else None) for span in line)
