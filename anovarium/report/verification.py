"""Published figures against fresh runs, for the terminal."""

from collections.abc import Iterator, Sequence

from anovarium.report.text import heading, paragraph, styled, table
from programs.framework.result import Verification

COLOURS = {"misprint": "yellow", "failed": "red"}


def verification_lines(verifications: Sequence[Verification], every_figure: bool) -> Iterator[str]:
    for verification in verifications:
        shown = [figure for figure in verification.figures if every_figure or figure.status != "reproduced"]
        if shown or verification.caveats:
            yield from heading(verification.name)
        if shown:
            rows = [(each.table, each.label, each.published, each.computed or "-", each.status) for each in shown]
            header = ("Table", "Figure", "Published", "Computed", "Status")
            yield from table(header, rows, "<<>><", [COLOURS.get(figure.status) for figure in shown])
        for caveat in verification.caveats:
            yield from paragraph(caveat, "- ")
    yield ""
    counts = ("name", "figures", "reproduced", "misprints", "failed")
    totals = [[str(summary[key]) for key in counts] for summary in map(Verification.to_json, verifications)]
    colours = [None if verification.ok else "red" for verification in verifications]
    yield from table(("Exhibit", "Figures", "Reproduced", "Misprints", "Failed"), totals, "<>>>>", colours)
    if failed := [verification.name for verification in verifications if not verification.ok]:
        yield styled(f"Verification failed: {', '.join(failed)}.", "red", bold=True)
    elif empty := [verification.name for verification in verifications if not verification.figures]:
        yield styled(f"Nothing was compared for {', '.join(empty)}: there is no published output.", "yellow", bold=True)
    else:
        yield styled("Every published figure is accounted for.", "green", bold=True)
