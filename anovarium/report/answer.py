"""The short report of a run, which opens with the answer. It shortens the output, and omits nothing that is wrong."""

from collections.abc import Iterator, Sequence

from anovarium.report.anova_table import COLUMNS, AnovaTable, Cell, anova_tables, has_several_problems
from anovarium.report.labels import shortened
from anovarium.report.run import COLOURS, check_lines, device_lines, log_lines, tally_line, time_sentence, title_lines
from anovarium.report.text import heading, paragraph, printable, styled, table
from programs.framework.catalog import manifest
from programs.framework.checks import Check, is_pending
from programs.framework.result import Result

LABEL_LENGTH = 32
TITLE_LENGTH = 80
MOST_LINES = 48  # of one device's output; of a longer one, the first and last are shown
FIRST_LINES, LAST_LINES = 6, 30
DERIVED, CURATORS = "the machine's rounding bound", "the curator's tolerance"


def answer_lines(result: Result, data_name: str) -> Iterator[str]:
    """Report what ran and its tables; then what is wrong, the time, and the machine's own output."""
    assert result.exhibit
    described = result.manifest or manifest(result.exhibit)
    yield from title_lines(described)
    if not result.machine:
        yield from paragraph(f"Computed by numpy from {data_name}.")
        yield from ("", *map(printable, result.main_tables), "")
        yield from _note_lines(result)
        yield from ("", "With --full: all of the document's tables.")
        return
    with_data = "" if result.details.get("has_data") is False else f" with {data_name}"
    yield from paragraph(f"Run on the emulated {result.machine.title}{with_data}.")
    if result.ending != "done":
        yield from (styled(line, "red", bold=True) for line in paragraph(f"The run did not finish. {result.message}"))
    yield tally_line(result.checks) if result.checks else "No figure was checked."
    if result.checks or not result.manifest:
        yield from _table_lines(anova_tables(result.checks), CURATORS if result.manifest else DERIVED)
    yield from _wrong_lines(result.checks, finished=result.ending == "done")
    yield ""
    yield from _note_lines(result)
    yield from paragraph(time_sentence(result.machine, described.date[:4]))
    yield from log_lines(result)
    for device, page in result.pages.items():
        lines = list(device_lines(device, page))
        if len(page) > MOST_LINES:
            left_out = len(page) - FIRST_LINES - LAST_LINES
            lines[-LAST_LINES - left_out : -LAST_LINES] = [f"[{left_out:,} lines are left out here]"]
        yield from lines
    yield from ("", "With --full: all of the output, and each checked figure with its modern value and bound.")


def _note_lines(result: Result) -> Iterator[str]:
    for note in result.notes:
        yield from paragraph(note)


def _table_lines(tables: Sequence[AnovaTable], bound: str) -> Iterator[str]:
    if not tables:
        yield from ("", "This run gives no table of analysis of variance.")
    header = ("Source", *(text for name in COLUMNS.values() for text in (name, "")))
    for each in tables:
        yield from heading(shortened(each.title, TITLE_LENGTH))
        rows = [
            (shortened(row.source, LABEL_LENGTH), *(text for cell in row.cells for text in _cell_texts(cell)))
            for row in each.rows
        ]
        yield from table(header, rows, "<" + "><" * len(COLUMNS), [_colour(row.cells) for row in each.rows])
        if each.summary:
            figures = (" ".join((name, *_cell_texts(cell))) for name, cell in each.summary.items())
            yield from paragraph("; ".join(figures) + ".")
    cells = [cell for each in tables for row in each.rows for cell in row.cells if cell]
    cells += [cell for each in tables for cell in each.summary.values()]
    if verdicts := {cell.verdict for cell in cells if cell.modern}:
        key = "Modern values are in brackets."
        if "arithmetic" in verdicts:
            key += f" `arithmetic` means within {bound}."
        yield from ("", *paragraph(key))


def _cell_texts(cell: Cell | None) -> tuple[str, str]:
    """Give the machine's figure, and the mark that stands beside it."""
    if cell is None or cell.verdict is None:
        return "", ""
    mark = f"{cell.verdict}, weak" if cell.weak else cell.verdict
    return cell.machine, f"{mark} ({cell.modern})" if cell.modern else mark


def _colour(cells: Sequence[Cell | None]) -> str | None:
    """Choose the colour of a row's worst verdict."""
    verdicts = {cell.verdict for cell in cells if cell}
    return next((colour for verdict, colour in reversed(COLOURS.items()) if verdict in verdicts), None)


def _wrong_lines(checks: Sequence[Check], finished: bool) -> Iterator[str]:
    """List every wrong figure. Those that a run did not live to give are counted instead."""
    listed, not_reached = [], 0
    for check in checks:
        if check.verdict == "mismatch" and is_pending(check) and not finished:
            not_reached += 1
        elif not check.ok:
            listed.append(check)
    if listed:
        yield from check_lines(listed, "Wrong figures", has_several_problems(checks))
    if not_reached:
        yield ""
        yield from paragraph(f"Figures not given before the run ended, each counted as a mismatch: {not_reached:,}.")
