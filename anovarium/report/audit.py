"""An audit, for the terminal."""

from collections import Counter
from collections.abc import Iterator, Sequence

from anovarium.records import IN_STORAGE, Audit, Coverage, Pins, Trial
from anovarium.report.text import heading, paragraph, printable, styled, table
from programs.framework.result import Figure
from simulators.prose import counted

NAMED = 5  # failed figures of one trial, unless all are asked for
USES = {
    "executed": " The sample executes this word.",
    "read": " The sample reads this word as data.",
    "unreached": " The sample never uses this word.",
    None: "",
}


def audit_lines(audit: Audit, every_figure: bool = False) -> Iterator[str]:
    yield from (styled(line, bold=True) for line in paragraph(audit.title or audit.exhibit))
    if audit.machine:
        yield from _coverage_lines(audit.coverage)
        yield from _trial_lines(audit, every_figure)
    if audit.characters:
        yield from _pin_lines(audit.characters)
    for note in audit.notes:
        yield from paragraph(note)
    yield ""
    if audit.ok:
        yield styled(f"As it stands, the exhibit accounts for all {audit.figures:,} published figures.", "green", True)
    else:
        yield styled(f"As it stands, the exhibit fails {counted(len(audit.failed), 'published figure')}:", "red", True)
        yield from _failures(audit.failed, every_figure)


def _coverage_lines(coverage: Sequence[Coverage]) -> Iterator[str]:
    if not coverage:
        return
    yield from heading("Coverage by the published sample")
    if (whole := coverage[0]).part == IN_STORAGE:
        yield from paragraph(
            f"The sample executes {whole.executed:,} of the {whole.total:,} words that are in storage at the end, "
            "among which are data and any loader. --characters shows which parts of the listing matter."
        )
        return
    words = coverage[0].unit == "words"
    uses = ("Executed", "Only read") if words else ("Executed",)
    header = ("Part", coverage[0].unit.capitalize(), *uses, "Never reached", "Used")
    rows = []
    for part in coverage:
        used = part.executed + part.read
        by_use = (part.executed, part.read) if words else (part.executed,)
        counts = (part.total, *by_use, part.total - used)
        rows.append((part.part, *map(str, counts), f"{used / part.total:.1%}"))
    yield from table(header, rows, "<>")
    for part in coverage:
        if part.unreached:
            yield from heading(f"Never reached in {part.part}")
            for text in [", ".join(part.unreached)] if words else part.unreached:
                yield from paragraph(text, "  ")


def _pin_lines(pins: Pins) -> Iterator[str]:
    for file in pins.files:
        yield from heading(f"Characters of {file.file} that the published output pins down")
        for line, text, marks in file.lines:
            if marks.strip("= "):
                yield printable(f"{line:5}  {text.expandtabs(1)}")
                yield f"{'':5}  {marks}"
        counts = {
            "pinned down (=)": file.pinned,
            "with another reading that fits (?)": file.free,
            "for which only the look-alikes were tried, and none fits (~)": file.no_look_alike,
            "not tried (.)": file.untried,
        }
        parts = "; ".join(f"{count:,} {what}" for what, count in counts.items() if count)
        yield from paragraph(f"{sum(counts.values()):,} characters: {parts}. Lines that are all pinned are not shown.")
    cut = {"finished": "", "time-limit": " before the time limit", "interrupted": " before the interruption"}
    yield from paragraph(
        f"{pins.trials:,} readings were tried{cut[pins.ending]}. Each changes one character, so two misreadings that "
        "make up for each other would not be seen."
    )


def _trial_lines(audit: Audit, every_figure: bool) -> Iterator[str]:
    tried = [trial for trial in audit.trials if trial.outcome != "untried"]
    if tried:
        yield from heading("Emendations put back as scanned")
    for trial in tried:
        each = trial.emendation
        yield from paragraph(f"{each.place}: scanned {each.scanned}; read {each.reading}", "- ")
        yield from paragraph(f"{_finding(trial, audit.figures)} {trial.message}", "  ")
        if every_figure or any(figure.computed for figure in trial.failed) or len(trial.failed) < audit.figures:
            yield from _failures(trial.failed, every_figure)
    untried = [trial for trial in audit.trials if trial.outcome == "untried"]
    if untried:
        yield from heading("Not tried: the table of emendations gives no scanned text to put back")
    for trial in untried:
        yield from paragraph(trial.emendation.place, "- ")
    counts = Counter(trial.outcome for trial in audit.trials)
    yield ""
    yield from paragraph(
        f"{counted(len(audit.trials), 'emendation')}: {counts['needed']} needed for the published figures, "
        f"{counts['unconfirmed']} unconfirmed by them, {counts['untried']} not tried."
    )


def _finding(trial: Trial, figures: int) -> str:
    if not trial.failed:
        return f"No published figure fails.{USES[trial.use]}"
    # An exhibit reports output that the document does not have as a failed figure with nothing published.
    published = [figure for figure in trial.failed if figure.published]
    missing = sum(not figure.computed for figure in published)
    extra = len(trial.failed) - len(published)
    finding = f"{len(published):,} of {figures:,} figures fail"
    if missing:
        finding += f" ({missing:,} not given at all)"
    if extra:
        finding += f", and {extra:,} more are given that were never published"
    return f"{finding}."


def _failures(failed: Sequence[Figure], every_figure: bool) -> Iterator[str]:
    if every_figure:
        for figure in failed:
            values = f"published {figure.published or 'nothing'}; got {figure.computed or 'nothing'}"
            yield from paragraph(f"{figure.table}, {figure.label}: {values}", "    ")
        return
    for name in dict.fromkeys(figure.table for figure in failed):
        labels = [figure.label for figure in failed if figure.table == name]
        rest = [f"and {len(labels) - NAMED:,} more"] if len(labels) > NAMED else []
        yield from paragraph(f"{name}: {'; '.join([*labels[:NAMED], *rest])}", "    ")
