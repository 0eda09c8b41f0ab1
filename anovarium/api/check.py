"""A printed table of analysis of variance, checked against its data."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from anovarium.api.inputs import File, input_errors, source_of
from anovarium.api.responses import table_and_remarks
from programs.framework.checks import Check
from programs.framework.result import SCHEMA, json_ready
from programs.framework.table_options import as_typed, table_options
from simulators.errors import InputError
from simulators.media.source import Source
from simulators.options import Option, Settings, resolve_options

if TYPE_CHECKING:
    from analysis.printed.judging import Judgement, Suspect
    from analysis.printed.reading import PrintedTable

OPTIONS = (
    Option("formula", "The model that the printed table follows.  [required]", metavar="FORMULA"),
    Option("factors", "Columns of numbers that are labels, and not covariates.", "list", metavar="A,B"),
    Option("published_sheet", "The sheet that has the printed table, by name or number.", metavar="NAME"),
    Option("published_decimal", "The printed table's decimal mark, where it is in doubt.", metavar="point|comma"),
    *table_options(("response",)),
)


@dataclass(frozen=True)
class TableCheck:
    """The verdict on each figure of a printed table."""

    response: str
    formula: str
    checks: list[Check]  # `machine` is the printed value
    notes: list[str]  # what was guessed or passed over in reading the two files
    judgement: Judgement

    @property
    def ok(self) -> bool:
        """Whether no figure is a mismatch. The lines in `unmatched` have not been judged."""
        return all(check.ok for check in self.checks)

    @property
    def exit_status(self) -> int:
        return int(not self.ok)

    @property
    def types(self) -> list[str]:
        """The types of sums of squares that the table follows, of "I", "II" and "III"."""
        return self.judgement.types

    @property
    def unmatched(self) -> list[str]:
        """The sources that name no term of the formula."""
        return [line.source for line in self.judgement.unmatched]

    @property
    def suspects(self) -> list[Suspect]:
        """The observations of which any one, if miscopied, would account for every mismatch."""
        return self.judgement.suspects

    def to_json(self) -> dict[str, Any]:
        """What `anovarium check --json` prints."""
        names = ("ok", "response", "formula", "types", "checks", "unmatched", "suspects", "notes")
        matched = [
            {"source": line.source, "terms": line.meaning.terms, "error": line.error and line.error.name}
            for line in self.judgement.lines
        ]
        found = {name: getattr(self, name) for name in names} | {"matched": matched, "findings": self.judgement.notes}
        document: dict[str, Any] = json_ready({"schema": SCHEMA} | found)
        return document

    def to_csv(self) -> str:
        """What `anovarium check --csv` writes."""
        from anovarium.report.spreadsheet import csv_text

        return csv_text([(*Check._fields, "weak"), *((*each, each.weak) for each in self.checks)])

    def __str__(self) -> str:
        from click import unstyle

        from anovarium.report.printed import printed_lines

        notes = (f"note: {note}" for note in self.notes)
        return unstyle("\n".join([*notes, *printed_lines(self.response, self.judgement, self.checks)]))


def check(
    table: File | Any,
    published: File | Iterable[Sequence[Any]],
    *,
    sources: Mapping[str, str] | None = None,
    **options: object,
) -> TableCheck:
    """Check a printed table against the data in `table`, which is as for `analyze`.

    `published` is a file, or the figures themselves, each as (source, quantity, text) with perhaps a tolerance.
    `sources` matches lines to terms, as in {"Error (a)": "block:variety"}. The options are those of `anovarium check`,
    with underscores for hyphens, and `formula` is required. Bad input raises `InputError`.
    """
    from analysis.designs.model.formula import parse_formula
    from analysis.designs.model.terms import formula_roles
    from analysis.printed.judging import judge
    from programs.framework.printed_checks import checks_of

    with input_errors():
        settings = resolve_options(OPTIONS, as_typed(OPTIONS, options), "check")
        if not settings["formula"]:
            raise InputError('check needs --formula, such as "yield ~ block + variety"')
        formula = parse_formula(settings["formula"])
        roles = formula_roles(formula, settings["factors"], settings["response"])
        printed = _printed(published, settings)
        data, remarks = table_and_remarks(table, {**settings, **roles._asdict()})
        if len(data.responses) > 1:
            raise InputError(f"a printed table has one response, and {len(data.responses)} are named")
        (response,) = data.responses.values()
        judgement = judge(printed.figures, data, response, formula, sources, printed.mark)
    notes = [*remarks, *printed.notes]
    return TableCheck(response.name, settings["formula"], checks_of(judgement, response.name), notes, judgement)


def _printed(published: File | Iterable[Sequence[Any]], settings: Settings) -> PrintedTable:
    from analysis.printed.figures import PrintedFigure
    from analysis.printed.reading import PrintedTable, decimal_marks, read_printed

    sheet, decimal = settings["published_sheet"] or "", settings["published_decimal"] or ""
    if isinstance(published, str | os.PathLike | Source):
        source = source_of(published)
        return read_printed(source.name, source.data, sheet, decimal)
    try:
        figures = [PrintedFigure(*each) for each in published]
    except TypeError:
        figures = []
    if not figures or not all(isinstance(text, str) for each in figures for text in each[:3]):
        raise InputError("published must be a file, or figures as (source, quantity, text), each of the three a string")
    return PrintedTable(decimal_marks(decimal, "."), figures)
