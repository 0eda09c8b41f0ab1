"""The result of a search for misreadings, for the terminal."""

from collections.abc import Iterator

from anovarium.records import Mending, Repair
from anovarium.report.text import duration, heading, paragraph, printable, styled
from simulators.prose import counted

SHOWN = 10  # repairs; the JSON has more


def mending_lines(found: Mending) -> Iterator[str]:
    if found.fits_as_it_stands:
        yield styled("The published output already comes out, so there is nothing to mend.", "green", True)
    elif found.failed:
        yield from paragraph(
            f"As it stands, the run differs from the published output in {counted(found.failed, 'place')}."
        )
    else:
        yield "As it stands, the listing is refused:"
    yield from (printable(f"  {line}") for line in found.message.splitlines()[:9])
    for number, repair in enumerate(found.repairs[:SHOWN], 1):
        ending = "" if repair.ending == "done" else ", though the run then ends badly"
        yield from heading(f"Repair {number} gives the published output{ending}")
        yield from _change_lines(repair)
    if len(found.repairs) > SHOWN:
        yield ""
        yield f"--json lists {len(found.repairs) - SHOWN} more."
    if found.furthest:
        yield from heading("This got furthest, but does not give the published output")
        yield from _change_lines(found.furthest)
    if found.trials:
        yield ""
        yield f"{found.trials:,} readings were tried in {duration(found.seconds)}."
    for note in found.notes:
        yield from paragraph(note)


def _change_lines(repair: Repair) -> Iterator[str]:
    for file, line, column, scanned, reading, text in repair.changes:
        yield printable(f"  {file}, line {line}, column {column}: for {_named(scanned)} read {_named(reading)}")
        before = printable(text[: column - 1].ljust(column - 1).expandtabs())
        yield f"    {printable(text.expandtabs())}"
        yield f"    {' ' * len(before)}{styled(reading.strip() or '^', 'green', True)}"


def _named(character: str) -> str:
    return "a blank" if character == " " else repr(character)
