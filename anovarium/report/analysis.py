"""An analysis as tables: laid out for the terminal, or as the rows of a CSV file."""

from collections.abc import Iterator, Sequence

from analysis.designs.results import Analysis, AnovaLine, Cell, Mean, ResultTable
from anovarium.report.text import heading, number, paragraph, styled, table

ROWS_SHOWN = 100
CAPITALS = {*"abf", "aic", "anova", "bic", "blup", "cv", "lsd", "mivque0", "ml", "ms", "reml", "se", "sed", "ss"}
HEADINGS = {"id": "Row", "df": "df", "p": "p", "t": "t", "z": "z", "n": "n"}
WORDS = {word: word.upper() for word in CAPITALS} | {"minus2": "-2"}


def tables_of(analysis: Analysis) -> Iterator[ResultTable]:
    """Every part of an analysis but its notes, in one form."""
    yield ResultTable("anova", "Analysis of variance", AnovaLine._fields, analysis.anova)
    if methods := {method: found for method, found in analysis.variances.items() if found}:
        components = dict.fromkeys(component for found in methods.values() for component in found)
        rows = [(component, *(found.get(component) for found in methods.values())) for component in components]
        yield ResultTable("variances", "Variance components", ("component", *methods), rows)
    yield ResultTable("summary", "Summary", ("quantity", "value"), list(analysis.summary.items()))
    for means in analysis.means:
        title = means.title
        if any(_given(mean.lower) for mean in means.rows):
            title += f", with {100 * means.level:g}% confidence limits"
        yield ResultTable(f"means {means.name}", title, Mean._fields, means.rows)
    yield from analysis.tables


def analysis_lines(analyses: Sequence[Analysis], full: bool = False) -> Iterator[str]:
    for at, analysis in enumerate(analyses):
        if at:
            yield ""
        yield styled(f"Response: {analysis.name}", bold=True)
        for found in tables_of(analysis):
            yield from table_lines(found, full)
        if analysis.notes:
            yield from heading("Notes")
            for note in analysis.notes:
                yield from paragraph(note, "- ")


def table_lines(found: ResultTable, full: bool = False) -> Iterator[str]:
    """A titled table, without the columns that hold nothing."""
    rows = found.rows if full else found.rows[:ROWS_SHOWN]
    more = len(found.rows) - len(rows)
    if not rows:
        return
    if found.columns == AnovaLine._fields:  # a design that numbers its lines keeps the places of those that it lacks
        found = found._replace(columns=(found.columns[-1], *found.columns[:-1]))
        rows = [(row[-1], *row[:-1]) for row in rows if _given(row[1])]
    if found.name == "summary":
        rows = [(heading_of(str(name)), value) for name, value in rows]
    shown = [at for at in range(len(found.columns)) if any(_given(row[at]) for row in rows)]
    align = "".join("<" if all(isinstance(row[at], str | None) for row in rows) else ">" for at in shown)
    yield from heading(found.title)
    cells = ([cell_text(row[at], found.columns[at]) for at in shown] for row in rows)
    yield from table([heading_of(found.columns[at]) for at in shown], cells, align)
    if more:
        yield f"... and {more:,} more rows, which --full, --csv and --json give"


def analysis_rows(analyses: Sequence[Analysis]) -> Iterator[Sequence[Cell]]:
    """Give every table's rows under one header, so that a program can read them and a spreadsheet filter them."""
    parts = [
        (analysis.name, found)
        for analysis in analyses
        for found in (*tables_of(analysis), ResultTable("notes", "", ("note",), [(note,) for note in analysis.notes]))
    ]
    columns = list(dict.fromkeys(column for _, found in parts for column in found.columns))
    yield ("response", "table", *columns)
    for response, found in parts:
        places = [found.columns.index(column) if column in found.columns else None for column in columns]
        for row in found.rows:
            yield (response, found.name, *(None if at is None else row[at] for at in places))


def heading_of(column: str) -> str:
    """A key as a heading: `error_df` becomes "Error df". What is not such a key is the user's name, and is kept."""
    if column in HEADINGS or not column.islower():
        return HEADINGS.get(column, column)
    words = " ".join(WORDS.get(word, word) for word in column.split("_"))
    return words[0].upper() + words[1:]


def cell_text(value: Cell, column: str = "") -> str:
    if value is None or not _given(value):
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, float):
        return str(value)
    if column == "p" or column.startswith("p_"):
        return f"{value:.4f}" if value >= 0.0001 else "<0.0001"
    if column == "df" or column.endswith("_df"):
        return number(round(value, 2))
    return number(value, 5 if column in ("f", "t", "z") else 7)


def _given(value: Cell) -> bool:
    return value is not None and value != "" and value == value
