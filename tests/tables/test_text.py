from decimal import Decimal

import pytest

from analysis.errors import DataError
from analysis.tables.roles import Roles
from analysis.tables.writing import table_text
from tests.tables.support import read, rows_of

CLEAN = "site,plot,y\nKöln,1,30.5\nKöln,2,\nSão João,1,-4\nSão João,2,1200.25\n"
ROWS = [
    ("Köln", "1", Decimal("30.5")),
    ("Köln", "2", None),
    ("São João", "1", Decimal(-4)),
    ("São João", "2", Decimal("1200.25")),
]
SAVED = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")},
    "mixed encodings": CLEAN.encode().replace("ö".encode(), b"\xf6", 1),
    "combining accents": CLEAN.replace("ö", "o\u0308", 1),
    "windows": CLEAN.replace("\n", "\r\n"),
    "old mac": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": CLEAN.replace("30.5", '"30,5"').replace("1200.25", '"1.200,25"'),
    "thousands": CLEAN.replace("1200.25", '"1,200.25"'),
    "narrow spaces": CLEAN.replace("1200.25", "1\u202f200.25").replace("-4", "\u22124"),
    "exponents": CLEAN.replace("30.5", "3.05E+01").replace("-4", "-.4e1"),
    "sep line": "sep=:\n" + CLEAN.replace(",", ":"),
    "aligned": CLEAN.replace("São João", '"São João"').replace(",\n", ",NA\n").replace(",", "   "),
    "titles": "Trial 7; plot, and y\nDate:,2024\n\n" + CLEAN,
    "padded title": "y,,\n,,\n" + CLEAN,
    "units row": CLEAN.replace("y\n", "y\n,,kg/ha\n"),
    "full units row": CLEAN.replace("y\n", "y\n(town),no.,t ha-1\n"),
    "ruled header": CLEAN.replace("y\n", "y\n---,---,---\n"),
    "numpy's header": "# " + CLEAN,
    "R's row numbers": "".join(f'"{at}",' * bool(at) + f"{line}\n" for at, line in enumerate(CLEAN.splitlines())),
    "subtotals": CLEAN.replace("2,\n", "2,\nKöln Total,,30.5\n") + "Mean,,408.9\nSD,,685.5\nLSD (5%),,12\n",
    "notes": CLEAN + "\nNotes:\nSource: Smith, Jones, Brown, and others\nplot 2 was flooded,,\n",
    "totals": CLEAN + "Total,,1226.75\nMean,,408.9\n",
    "blank rows": CLEAN.replace("\n", "\n\n,,\n"),
    "comments": CLEAN.replace("-4\n", "-4\n# second day\n"),
    "joined files": CLEAN.replace("São João,1", "\ufeffsite,plot,y\nSão João,1"),
    "spaces and case": CLEAN.replace("site,plot", "SITE,Plot").replace(",", " , "),
    "trailing delimiters": CLEAN.replace("\n", ",,\n"),
    "trimmed row": CLEAN.replace("2,\n", "2\n"),
    "float labels": CLEAN.replace(",1,", ",1.0,"),
    "row numbers": "".join(f"{at or ''},{line}\n" for at, line in enumerate(CLEAN.splitlines())),
    **{mark: CLEAN.replace("2,\n", f"2,{mark}\n") for mark in ("NA", ".", "n/a", "NaN", "\u2013")},
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_a_file_as_people_save_it_reads_like_a_clean_one(content):
    assert rows_of(read(content)) == ROWS


@pytest.mark.parametrize(
    ("encoding", "column", "labels"),
    [
        ("cp1251", "Сорт", ["Мироновская", "Одесская"]),
        ("cp1250", "Odrůda", ["Přeštice", "Žatec"]),
        ("shift_jis", "品種", ["こしひかり", "あきたこまち"]),
        ("mac_roman", "Variété", ["Bléré", "Écu"]),
    ],
)
def test_the_typed_name_of_a_column_settles_the_code_page(encoding, column, labels):
    text = f"{column},y\n{labels[0]},1\n{labels[1]},2\n"
    table = read(text.encode(encoding), Roles(("y",), (column,)))
    assert [row[0] for row in rows_of(table)] == labels
    assert "--encoding" in table.remarks[0]


def test_a_named_encoding_is_obeyed():
    table = read("site,plot,y\nŁódź,1,2\n".encode("cp852"), encoding="cp852")
    assert (table.factors["site"].labels, table.remarks) == (("Łódź",), ())


def test_each_row_keeps_its_line_through_long_files_and_cells_of_two_lines():
    body = "".join(f"a,{row},{row},\n" for row in range(1200))
    table = read('Title\nsite,plot,y,note\nb,0,0,"wet\nday"\n\n' + body)
    assert table.lines.tolist() == [3, *range(6, 1206)]
    assert table.where(1) == "t.csv, line 6"


def test_a_filler_plot_is_not_called_a_note():
    assert read(CLEAN + "NA,NA,NA\n").remarks == ("line 6 passed over for having no label and no value",)


def test_what_is_passed_over_is_remarked_on():
    assert read(CLEAN + "Total,,9\n").remarks == ("line 6 passed over as notes or totals",)


def test_a_level_called_average_is_no_summary():
    assert len(read("site,plot,y\nLow,1,1\nAverage,1,2\nAverage,2,3\n")) == 3


def test_rows_that_may_be_subtotals_are_kept_with_a_remark():
    table = read("site,plot,y\na,1,1\na,Total,1\nb,1,2\n")
    assert len(table) == 3
    assert "has the label 'Total', which is taken as a class" in table.remarks[0]


def test_a_name_typed_in_an_ascii_locale_finds_its_column():
    assert read("Variété,y\na,1\n", Roles(("y",), ("Vari\udcc3\udca9t\udcc3\udca9",))).roles.levels == ("Variété",)


def test_a_table_written_as_csv_reads_back_the_same():
    table = read('site;plot;y\n"a, ""b""";1;1,5e-30\n=c;2;\n')
    assert rows_of(read(table_text(table))) == rows_of(table)


def test_labels_come_in_natural_order():
    table = read("site,plot,y\nG10,120,1\ng3,-5,1\nG2,60,1\nG2,7.5,1\n")
    assert table.factors["site"].labels == ("G2", "g3", "G10")
    assert table.factors["plot"].labels == ("-5", "7.5", "60", "120")
    assert table.factors["site"].codes.tolist() == [2, 1, 0, 0]


def test_labels_that_differ_in_case_stay_apart_with_a_remark():
    table = read("site,plot,y\nAA,1,1\nAa,1,2\n")
    assert table.factors["site"].labels == ("AA", "Aa")
    assert "both 'AA' and 'Aa'" in table.remarks[0]


def test_fill_down_repeats_the_label_above():
    table = read("site,plot,y\nA,1,1\n,2,2\nB,1,3\n,2,4\n", fill_down=True)
    assert [row[0] for row in rows_of(table)] == list("AABB")


def test_a_column_may_have_a_comma_in_its_name():
    table = read("site;Yield, kg\na;1\n", Roles(("yield", "kg"), ("site",)))
    assert table.roles.response == ("Yield, kg",)


def test_taking_rows_drops_the_labels_that_they_do_not_use():
    table = read("site,plot,y\nA,1,\nB,1,2\nC,1,3\n")
    taken = table.take(table.responses["y"].present)
    assert (taken.factors["site"].labels, taken.lines.tolist()) == (("B", "C"), [3, 4])
    assert taken.factors["site"].code("c") == 1
    with pytest.raises(DataError, match="no label 'A'; its labels are: B, C"):
        taken.factors["site"].code("A")


@pytest.mark.parametrize(
    ("content", "reading", "message"),
    [
        ("", {}, "t.csv: the file is empty"),
        ("site,plot,y\n", {}, "no rows of data"),
        ("site,plot,y\na,1,NA\n", {}, "column 'y' has no values"),
        ("Title\nsite;plots;y\na;1;2\n", {}, r"'plot' for --levels \(did you mean 'plots'\?\).*: site, plots, y"),
        ("Title\n\nA;B;C\na;1;2,5\nb;1;2,5\n", {}, "the columns are: A, B, C"),
        ("site,plot,y,y\na,1,2,3\n", {}, "any of 2 columns"),
        ("site,plot,y\na,1,2\na,2,3,5\n", {}, "line 3: 4 cells, but the header has 3"),
        ("site,plot,y\na,1,2\n,2,3\n", {}, "line 3, column 'site': the label is empty.*--fill-down"),
        ("site,plot,y\na,1,2\nNA,2,3\n", {}, "line 3, column 'site': 'NA' marks a missing label"),
        ("site,plot,y\nSD,1,2\nSD,,3\nND,1,4\n", {}, "line 3, column 'plot': the label is empty"),
        ("site plot x y\na 1 2\nb 1 3 4\n", {}, "line 2: fewer cells than the header, and spaces do not show"),
        ("site,plot,y\n1,1,2,5\n2,1,3,5\n", {}, "line 2: 4 cells, but the header has 3"),
        ("site,plot,y\na,x,lost\na,z,2\n", {}, "line 2, column 'y': 'lost' is not a number"),
        ("site,plot,y\na,1,2\na,2,lost\n", {}, "line 3, column 'y': 'lost' is not a number.*--missing"),
        ('site,plot,y\na,1,2\n"a,2,3\na,3,4\n', {}, "line 3: a quote is opened and not closed"),
        ('site,plot,y\n"a,1,2\n' + "a,2,3\n" * 30_000, {}, "line 2: a cell is past the limit"),
        (b"%PDF\n\x00\x01\x02 stream", {}, "line 2: control character 0x00"),
        (CLEAN, {"encoding": "ascii"}, "byte 14: this is not ascii text"),
        (CLEAN, {"encoding": "klingon"}, "--encoding klingon is not known"),
        (CLEAN, {"delimiter": "::"}, "--delimiter must be one character"),
        (CLEAN, {"decimal": "dot"}, "--decimal must be point or comma"),
        (CLEAN, {"sheet": "1"}, "a text file has no sheets"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_file_is_refused_with_place_and_cause(content, reading, message):
    with pytest.raises(DataError, match=message):
        read(content, **reading)


def test_a_column_has_only_one_role():
    with pytest.raises(DataError, match="'site' is named twice"):
        read(CLEAN, Roles(("y",), ("site",), block="SITE"))
