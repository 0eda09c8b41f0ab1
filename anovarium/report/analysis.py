"""An analysis as tables: laid out for the terminal, or as the rows of a CSV file."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from analysis.designs.results import Analysis, AnovaLine, Cell, Mean, ResultTable
from anovarium.report.decimals import aligned_columns, cell_text, given, on_points
from anovarium.report.text import heading, number, paragraph, printable, styled, table
from simulators.prose import counted

ROWS_SHOWN = 100
CAPITALS = {*"abf", "aic", "anova", "bic", "blup", "cv", "lsd", "mivque0", "ml", "ms", "reml", "se", "sed", "ss"}
HEADINGS = {"id": "Row", "df": "df", "p": "p", "t": "t", "z": "z", "n": "n"}
WORDS = {word: word.upper() for word in CAPITALS} | {"minus2": "-2"}
COMMAND = "anovarium analyze model "  # a note may end with one


class WrittenTable(NamedTuple):
    """A table whose cells are text, for the terminal or a page."""

    title: str
    header: list[str]
    rows: list[tuple[str, ...]]
    align: str  # < or > for each column
    more: int  # the rows that are left out


def tables_of(analysis: Analysis) -> Iterator[ResultTable]:
    """Every part of an analysis but its notes, in one form."""
    yield ResultTable("anova", analysis.anova_title, AnovaLine._fields, analysis.anova)
    if methods := {method: found for method, found in analysis.variances.items() if found}:
        components = dict.fromkeys(component for found in methods.values() for component in found)
        rows = [(component, *(found.get(component) for found in methods.values())) for component in components]
        yield ResultTable("variances", "Variance components", ("component", *methods), rows)
    yield ResultTable("summary", "Summary", ("quantity", "value"), list(analysis.summary.items()))
    for means in analysis.means:
        title = means.title
        if any(given(mean.lower) for mean in means.rows):
            title += f", with {100 * means.level:g}% confidence limits"
        yield ResultTable(f"means {means.name}", title, Mean._fields, means.rows)
    yield from analysis.tables


def leading_tables(analysis: Analysis) -> list[ResultTable]:
    """The tables of the short report, in its order."""
    found = {each.name: each for each in tables_of(analysis) if each.rows}
    return [found[name] for name in dict.fromkeys(analysis.leading()) if name in found]


def other_tables(analysis: Analysis) -> list[ResultTable]:
    """The tables that --full adds."""
    leading = {each.name for each in leading_tables(analysis)}
    others = [each for each in tables_of(analysis) if each.rows and each.name not in leading]
    if analysis.residuals is not None and "residuals" not in leading:
        from analysis.designs.residual_tables import residual_table  # which needs numpy, as --help does not

        others.append(residual_table(analysis.residuals))
    return others


def headline(analysis: Analysis) -> str:
    """The chief figures of the summary, in one line."""
    words = []
    for key in analysis.headlines:
        value = analysis.summary.get(key)
        if not given(value) or (key == "missing" and not value):
            continue
        text = number(value, 5) if isinstance(value, float) and key != "mean" else cell_text(value)
        name = key.upper() if key in CAPITALS else key.replace("_", " ")
        words.append(text if key == "design" else f"{name} {text}{'%' if key == 'cv' else ''}")
    return ", ".join(words)


def analysis_lines(analyses: Sequence[Analysis], full: bool = False) -> Iterator[str]:
    for at, analysis in enumerate(analyses):
        if at:
            yield ""
        yield styled(f"Response: {analysis.name}", bold=True)
        yield from paragraph(headline(analysis))
        for found in leading_tables(analysis) + (other_tables(analysis) if full else []):
            yield from table_lines(found, full)
        if analysis.notes:
            yield from heading("Notes")
            for note in analysis.notes:
                words, command = split_note(note)
                yield from paragraph(words, "- ")
                if command:  # unbroken, so that it can be copied
                    yield f"    {printable(command)}"
    if not full:
        yield ""
        yield "--full prints the other tables, and --html FILE makes a page with plots."


def split_note(note: str) -> tuple[str, str]:
    """Part a note's words from the command with which it ends, if it has one."""
    words, found, rest = note.partition(f": {COMMAND}")
    return (f"{words}:", COMMAND + rest) if found else (note, "")


def table_lines(found: ResultTable, full: bool = False) -> Iterator[str]:
    """A titled table, without the columns that hold nothing."""
    shown = written(found, None if full else ROWS_SHOWN, full)
    if not shown.rows:
        return
    yield from heading(shown.title)
    yield from table(shown.header, shown.rows, shown.align)
    if shown.more:
        yield f"... and {counted(shown.more, 'more row')}, which --full, --csv and --json give"


def written(found: ResultTable, most: int | None, full: bool = False) -> WrittenTable:
    """Write the first `most` rows. Unless it is `full`, an error that is the residual on every line goes unsaid."""
    rows = found.rows[:most]
    more = len(found.rows) - len(rows)
    if found.columns == AnovaLine._fields:  # a design that numbers its lines keeps the places of those that it lacks
        found = found._replace(columns=(found.columns[-1], *found.columns[:-1]))
        rows = [(row[-1], *row[:-1]) for row in rows if given(row[1])]
    columns = {name: [row[at] for row in rows] for at, name in enumerate(found.columns)}
    columns = {name: cells for name, cells in columns.items() if any(map(given, cells))}
    if not full and set(filter(given, columns.get("error", ()))) == {"residual"} and "ss" in columns:
        columns = {name: cells for name, cells in columns.items() if name not in ("error", "error_df")}
    if found.name == "summary":
        names = [heading_of(str(name)) for name, _ in rows]
        values = on_points([cell_text(value, str(name)) for name, value in rows])
        return WrittenTable(found.title, ["Quantity", "Value"], list(zip(names, values, strict=True)), "<<", more)
    texts = aligned_columns(list(columns), list(columns.values()))
    align = "".join("<" if all(isinstance(cell, str | None) for cell in cells) else ">" for cells in columns.values())
    return WrittenTable(found.title, list(map(heading_of, columns)), list(zip(*texts, strict=True)), align, more)


def analysis_rows(analyses: Sequence[Analysis]) -> Iterator[Sequence[Cell]]:
    """Give every table's rows under one header, so that a program can read them and a spreadsheet filter them."""
    parts = [
        (analysis.name, found)
        for analysis in analyses
        for found in (*tables_of(analysis), ResultTable("notes", "", ("note",), [(note,) for note in analysis.notes]))
    ]
    # The columns of the residuals come last, so that the others keep their places whether or not those are listed.
    in_turn = sorted((found for _, found in parts), key=lambda found: found.name in ("outliers", "residuals"))
    columns = list(dict.fromkeys(column for found in in_turn for column in found.columns))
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
