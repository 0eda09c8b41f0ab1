"""A run in full for the terminal: the machine's output, the operator's log, the cross-check and the time."""

from collections import Counter
from collections.abc import Iterator, Sequence

from anovarium.report.anova_table import by_subject, titled
from anovarium.report.text import duration, heading, number, paragraph, styled, table
from programs.framework.catalog import manifest
from programs.framework.checks import VERDICTS, Check, is_pending
from programs.framework.manifest import Manifest
from programs.framework.result import MachineTime, Result, json_ready
from simulators.columns import columns
from simulators.media.page import DEVICES, Line
from simulators.prose import counted

COLOURS = {"defect": "yellow", "mismatch": "red"}  # the worst comes last


def run_lines(result: Result) -> Iterator[str]:
    assert result.exhibit
    described = result.manifest or manifest(result.exhibit)
    yield from title_lines(described)
    for device, page in result.pages.items():
        yield from device_lines(device, page)
    yield from log_lines(result)
    if result.checks:
        yield from check_lines(result.checks, "Cross-check")
        yield tally_line(result.checks)
    yield ""
    for note in result.notes:
        yield from paragraph(note)
    if result.machine:
        yield from paragraph(time_sentence(result.machine, described.date[:4]))


def title_lines(described: Manifest) -> Iterator[str]:
    yield from (styled(line, bold=True) for line in paragraph(described.title))
    yield from paragraph(described.byline)


def device_lines(device: str, page: Sequence[Line]) -> Iterator[str]:
    """Show one device's output under its heading, or nothing if it gave none."""
    if page:
        yield from heading(DEVICES.get(device, device.capitalize()))
        yield from map(_coloured, page)


def log_lines(result: Result) -> Iterator[str]:
    if result.log:
        yield from heading("Operator's log")
        for entry in result.log:
            yield from paragraph(entry.note, f"{entry.address:>6}  ")


def output_lines(result: Result) -> Iterator[str]:
    """The machine's output, with headings only where two devices have something to show."""
    pages = {device: page for device, page in result.pages.items() if page}
    for device, page in pages.items():
        yield from device_lines(device, page) if len(pages) > 1 else map(_coloured, page)


def closing_lines(result: Result) -> Iterator[str]:
    """The stops and the time of a run that has no cross-check."""
    log = result.log if result.ending == "done" else [entry for entry in result.log if entry.note != result.message]
    yield from (entry.note for entry in log)
    yield from result.notes
    if result.machine:
        yield time_sentence(result.machine)


def check_lines(
    checks: Sequence[Check], title: str, several_problems: bool = False, origin: str = "Machine"
) -> Iterator[str]:
    """Set machine and modern values side by side. Reasons recur, so they are numbered and follow the tables."""
    reasons = {reason: count for count, reason in enumerate(dict.fromkeys(c.reason for c in checks if c.reason), 1)}
    for subject, group in by_subject(checks, several_problems).items():
        yield from heading(titled(title, subject))
        rows = [
            (
                check.source,
                check.quantity,
                _machine_text(check),
                modern_text(check.modern, check.quantity),
                number(check.bound, 2),
                f"{verdict_text(check)} [{reasons[check.reason]}]" if check.reason else verdict_text(check),
            )
            for check in group
        ]
        header = ("Source", "Quantity", origin, "Modern", "Bound", "Verdict")
        yield from table(header, rows, "<<>>><", [COLOURS.get(check.verdict) for check in group])
    yield ""
    for reason, count in reasons.items():
        yield from paragraph(reason, f"[{count}] ")


def checks_so_far(checks: Sequence[Check], ended: bool) -> Iterator[str]:
    """List the checks in one plain table, for the debugger. Until the job has `ended`, missing figures are counted."""
    given = [check for check in checks if ended or not is_pending(check)]
    rows = [("Variable", "Source", "Quantity", "Machine", "Modern", "Verdict")]
    for check in given:
        verdict = verdict_text(check) if check.ok else f"{check.verdict}: {check.reason}"
        values = _machine_text(check), number(check.modern, 12)
        rows.append((check.variable, check.source, check.quantity, *values, verdict))
    if given:
        yield from columns(rows, "<<<>><")
    yield tally(given)
    if len(checks) > len(given):
        yield f"Figures not yet given: {len(checks) - len(given):,}."


def _machine_text(check: Check) -> str:
    return check.printed or number(check.machine, 14)


def modern_text(value: float | None, quantity: str) -> str:
    """Write a modern value. A large mean gets more digits, since means that share many differ only in their last."""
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
    fields = [field for field in Check._fields if field != "printed"]
    yield fields
    yield from ([getattr(check, field) for field in fields] for check in result.checks)


def verdict_counts(checks: Sequence[Check]) -> dict[str, int]:
    counts = Counter(check.verdict for check in checks)
    return {verdict: counts[verdict] for verdict in VERDICTS}


def tally(checks: Sequence[Check]) -> str:
    counts = ", ".join(f"{count:,} {verdict}" for verdict, count in verdict_counts(checks).items())
    weak = sum(check.weak for check in checks)
    return f"{counted(len(checks), 'figure')} checked: {counts}." + (f" Of these, {weak:,} weak." if weak else "")


def verdict_text(check: Check) -> str:
    return f"{check.verdict}, weak" if check.weak else check.verdict


def tally_line(checks: Sequence[Check]) -> str:
    if not all(check.ok for check in checks):
        return styled(tally(checks), "red", bold=True)
    return styled(tally(checks), "yellow" if any(check.weak for check in checks) else "green", bold=True)


def time_sentence(time: MachineTime, year: str = "") -> str:
    parts = ""
    if time.computing_seconds is not None and time.io_seconds is not None:
        parts = f" Computing took {duration(time.computing_seconds)}, and input and output {duration(time.io_seconds)}."
    return (
        f"Time on the {time.title}{year and f' in {year}'}: {duration(time.seconds)} "
        f"({time.instructions:,} instructions, {time.cycles:,} {time.cycle_name}).{parts} "
        f"Timing: {time.timing.rstrip('.')}."
    )


def _coloured(line: Line) -> str:
    return "".join(styled(span.text, "red" if span.red else None) for span in line)
