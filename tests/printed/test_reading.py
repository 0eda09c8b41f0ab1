import random
import re

import pytest

from analysis.printed.figures import printed_value
from analysis.printed.headings import quantity_of
from analysis.printed.reading import read_printed
from anovarium import InputError, Source
from tests.printed.trials import aligned, checked, delimited, rows_of, split_plot, worked, wrong
from tests.tables.workbooks import workbook

TABLE = worked(split_plot())
ROWS = rows_of(TABLE)
GROUPED = rows_of(TABLE, ",.2f")
BOLD = [cell and f"**{cell}**" for cell in ROWS[-1]]
STARS = [" * ", "n.s.", "", " **", "ns", "", ""]
STARRED = [[*row[:4], row[4] and row[4] + mark] for row, mark in zip(ROWS, STARS, strict=True)]


def figures(text):
    data = text if isinstance(text, bytes) else text.encode()
    table = read_printed("printed", data)
    return [(each.source, each.quantity, printed_value(each.text, table.mark)) for each in table.figures]


def swapped(rows, marks):
    return [[row[0], *(cell.translate(str.maketrans(marks)) for cell in row[1:])] for row in rows]


FORMS = {
    "tabs": delimited(ROWS, "\t"),
    "semicolons and commas": delimited(swapped(ROWS, {".": ","}), ";"),
    "points for thousands": delimited(swapped(GROUPED, {".": ",", ",": "."}), ";"),
    "quoted thousands": delimited([[f'"{cell}"' for cell in row] for row in GROUPED]),
    "markdown": "".join(f"| {line} |\n" for line in delimited([["---"] * 5, *ROWS[:-1], BOLD], " | ").splitlines()),
    "aligned": aligned(ROWS),
    "aligned, with thousands": aligned(GROUPED),
    "aligned, with spaces for thousands": aligned(swapped(GROUPED, {",": " "})),
    "aligned, with decimal commas": aligned(swapped(ROWS, {".": ","})),
    "raised points": aligned(swapped(ROWS, {".": "\u00b7"})),
    "stars": aligned(STARRED),
    "stars in CSV": delimited(STARRED),
    "dashes": aligned([[cell or "\u2014" for cell in row] for row in ROWS]),
    "leaders": aligned([[f"{row[0]} ".ljust(28, "."), *row[1:]] for row in ROWS]),
    "numbered": aligned([[f"{at}. {row[0]}", *row[1:]] for at, row in enumerate(ROWS, 1)]),
    "single spaces": delimited(ROWS, " ", ("Source of variation", "Df", "Sum Sq", "Mean Sq", "F value")),
    "tabs that align": "Source\t\tdf\tSS\t\tMS\tF\n"
    + "".join(f"{row[0].ljust(9)}\t{row[1]}\t{row[2].ljust(8)}\t{row[3]}\t{row[4]}\n" for row in ROWS),
    "tall header": aligned(
        [("variation", "freedom", "squares", "square", "ratio"), *ROWS],
        ("Source of", "Degrees of", "Sum of", "Mean", "Variance"),
    ),
    "tall header in CSV": delimited(
        [("", "freedom", "squares", "square", ""), *ROWS], ",", ("", "Degrees of", "Sum of", "Mean", "F")
    ),
    "title and footnotes": "TABLE 3. Mean squares and F values for yield, 1931\n\n"
    + aligned([("-" * 28, *["-" * 13] * 4), *STARRED])
    + "=" * 80
    + "\n* Significant at the 5 per cent level; ** at 1 per cent.\nC.V. = 8.1%\nL.S.D. 5.32\n",
    "tabular F": aligned(
        [[*row, row[4] and "3.55", row[4] and "6.01"] for row in ROWS],
        ("Source", "df", "SS", "MS", "F", "F (5%)", "Tabular F"),
    ),
    "expected mean squares": aligned([[*row, "s2 + 3 b2"] for row in ROWS], ("Source", "df", "SS", "MS", "F", "E(MS)")),
    "UTF-16": aligned(ROWS).replace("\n", "  \r\n").encode("utf-16"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_way_of_typing_a_table_gives_the_same_figures(form):
    clean = figures(delimited(ROWS))
    assert len(clean) == 23
    assert figures(FORMS[form]) == clean


def test_a_workbook_is_read_from_the_sheet_that_has_the_table():
    cells = [["Table 3"], [], ["Source", "D.F.", "Sum of squares", "Mean square", "F"]]
    cells += [[row[0], *(float(cell) if cell else None for cell in row[1:])] for row in ROWS]
    result = checked(Source("book.xlsx", workbook({"data": [["plot", "P"], [1, 2]], "anova": cells})))
    assert (len(result.checks), wrong(result)) == (23, {})
    with pytest.raises(InputError, match=r"several sheets.*--published-sheet"):
        checked(Source("book.xlsx", workbook({"one": cells, "two": cells})))
    assert checked(Source("book.xlsx", workbook({"one": cells, "two": cells})), published_sheet="two").ok


def test_a_gap_in_aligned_text_leaves_the_other_figures_in_their_columns():
    rows = [
        [row[0], "", *row[2:]] if at == 1 else [*row[:2], "", *row[3:]] if at == 3 else row
        for at, row in enumerate(ROWS)
    ]
    assert figures(aligned(rows)) == figures(delimited(rows))


def test_the_summary_that_r_prints_is_read_stratum_by_stratum():
    text = """
Error: block
          Df Sum Sq Mean Sq F value Pr(>F)
Residuals  5  15875    3175

Error: Within
                 Df Sum Sq Mean Sq F value   Pr(>F)
nitrogen          3  20020    6673  37.686 2.46e-12 ***
variety:nitrogen  6    322      54   0.303    0.932
Residuals        45   7969     177
---
Signif. codes:  0 '***' 0.001 '**' 0.01 '*' 0.05 '.' 0.1 ' ' 1
"""
    found = [(source, quantity, printed.value) for source, quantity, printed in figures(text)]
    assert [value for _, quantity, value in found if quantity == "ms"] == [3175, 6673, 54, 177]
    assert ("nitrogen", "p", 2.46e-12) in found
    assert len(found) == 16


def test_what_is_passed_over_is_said():
    notes = " ".join(checked(FORMS["title and footnotes"]).notes + checked(FORMS["tabular F"]).notes)
    for words in ("line 1 passed over: TABLE 3", "passed over: C.V. = 8.1%", "column headed 'F (5%)' is passed over"):
        assert words in notes


def test_a_decimal_mark_in_doubt_is_said_and_can_be_settled():
    text = b"Source   MS\nBlocks   1,204\nError    2,511\n"
    assert "--published-decimal" in read_printed("t", text).notes[0]
    settled = read_printed("t", text, decimal="comma")
    assert (settled.mark, settled.notes) == (",", [])


@pytest.mark.parametrize(
    ("text", "value", "unit"),
    [("12.30", 12.3, 0.01), ("1,200", 1200, 1), (".05*", 0.05, 0.01), ("0.1234E+03", 123.4, 0.1), ("(4)", 4, 1)],
)
def test_a_figure_keeps_the_place_of_its_last_digit(text, value, unit):
    assert printed_value(text)[:2] == (value, pytest.approx(unit))


def test_headings_in_their_usual_spellings():
    usual = {
        "df": "DF|d.f.|D/F|Degrees of freedom|Deg. of freedom",
        "ss": "S.S.|Sum Sq|Sums of squares|Sum of Squares (kg2)|Type III SS",
        "ms": "M.S.|Mean Sq|Mean squares|Variance|MSS",
        "f": "F|F-ratio|F value|v.r.|Variance ratio|Computed F",
        "p": "P|Pr(>F)|Pr > F|F pr.",
        "": "F (5%)|F crit|F 0.05|E(MS)|Mean|Tabular F",
    }
    for quantity, headings in usual.items():
        assert {quantity_of(heading) for heading in headings.split("|")} == {quantity}, headings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no header can be found"),
        ("Blocks,3,12.5\n", "no header can be found"),
        ("Source,df,SS\n", "no figures below the header"),
        ("Source,df,SS\nBlocks,3,1O.5\nError,4,2.0\n", "line 2: the SS of 'Blocks' is '1O.5', which is not a number"),
        ("Source,df,SS\nBlocks,3,10.5\nTotal,4,#REF!\n", "line 3: the SS of 'Total' is '#REF!'"),
        ("Source,df,SS\nBlocks,3,1,210.5\n", "line 2: there are more figures than headings"),
        ("Source,df,SS\nBlocks,3.5,10.5\n", "line 2: the d.f. of 'Blocks' is '3.5', which is not a whole number"),
        ("Source,df\n" + "Blocks,3\n" * 600, "601 lines, and the limit for a printed table is 500"),
    ],
    ids=range(8),
)
def test_a_file_that_cannot_be_read_is_refused_with_its_line_and_the_cause(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        checked(text)


@pytest.mark.parametrize("mark", "*+\u00b2")
def test_a_title_within_a_rule_of_marks_is_passed_over(mark):
    assert figures(f"{mark * 50}ANOVA\n{aligned(ROWS)}") == figures(aligned(ROWS))


def test_a_slip_in_a_line_whose_source_is_in_per_cent_does_not_make_it_a_footnote():
    with pytest.raises(InputError, match=r"line 2: the SS of 'Blocks \(%\)' is '23l8.60'"):
        checked(aligned([["Blocks (%)", "3", "23l8.60", "772.87"], *ROWS[1:]]))


def test_damaged_tables_are_judged_or_refused_and_a_changed_digit_never_passes_as_exact():
    chance = random.Random(7)
    texts = [text for text in FORMS.values() if isinstance(text, str)]
    modern = {round(value, 2) for figures in TABLE.values() for value in figures if value is not None}
    for _ in range(120):
        text = list(chance.choice(texts))
        for _ in range(chance.randint(1, 4)):
            at = chance.randrange(len(text))
            text[at : at + chance.randint(0, 3)] = chance.choice(["", *'0 19.,;"\t\n*(<e-x|', "e999", "Total", "F"])
        try:
            result = checked("".join(text))
        except InputError:
            continue
        str(result), result.to_json(), result.to_csv()
        for check in result.checks:
            if check.verdict == "exact" and check.bound == 0.005 and check.quantity == "ss":
                assert check.machine in modern or "+" in str(result)
