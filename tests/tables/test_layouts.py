"""Wide tables, headers of two rows, row names, and what each kind of workbook hides."""

import io
import struct
import zipfile

import pytest

from analysis.errors import DataError
from analysis.tables import delimited
from analysis.tables.arrays import table_of
from analysis.tables.roles import Reading, Roles
from tests.tables.support import ROLES, read, rows_of
from tests.tables.workbooks import relations, workbook

ROWS = [("a", "p", 1), ("a", "q", 2), ("b", "p", 3), ("b", "q", 5)]
HEADER = ["site", "plot", "y"]


@pytest.mark.parametrize(
    ("content", "wide"),
    [
        ("site,p,q\na,1,2\nb,3,5\n", ("p", "q")),
        ("Title\n\nSITE;P x;p;q;r;Total\na;9;1;2;;3\nb;9;3;5;;8\nTotal;18;4;7;;11\n", ("p:r",)),
        ("site,y,\n,p,q\na,1,2\nb,3,5\n", ("p", "q")),
    ],
)
def test_the_role_that_is_no_column_takes_a_wide_table_s_headings(content, wide):
    assert rows_of(read(content, wide=wide)) == ROWS


def test_a_wide_table_needs_no_column_of_labels_and_may_be_arrays():
    roles, reading = Roles(("y",), ("site",)), Reading(wide=("a", "b"))
    assert rows_of(read("a,b\n1,3\n2,\n", roles, wide=("a", "b"))) == [("a", 1), ("b", 3), ("a", 2)]
    assert rows_of(table_of({"a": [1, 2], "b": [3, None]}, roles, reading)) == [("a", 1), ("b", 3), ("a", 2)]


@pytest.mark.parametrize(
    ("content", "reading", "message"),
    [
        ("site,p,q,Mean\na,1,2,1.5\n", {"wide": ("p:mean",)}, "takes in column 4, headed 'Mean'"),
        ("site,p,q\na,1,2\n", {"wide": ("p", "z")}, "no column or range 'z' for --wide"),
        ("farm,p,q\na,1,2\n", {"wide": ("p", "q")}, "no columns site, plot; with --wide one role"),
        ("site,p,q\na,1,2\nb,3,x\n", {"wide": ("p", "q")}, "line 3, .*'x' is not a number"),
        ("site,plot,y,y\na,1,2,3\nb,1,2,3\n", {}, "--wide 'y'"),
        ("site,plot,y,\na,1,2,3\nb,1,2,3\n", {}, "'y' seems to be merged"),
        ("site,plot,y,note\na,1,2,5,\na,2,3,\n", {}, "line 2: 5 cells"),
        ("site plot y\nBig Farm 1 2\nOld Farm 1 3\n", {}, "line 2: 4 cells"),
    ],
)
def test_a_layout_that_would_be_misread_is_refused(content, reading, message):
    with pytest.raises(DataError, match=message):
        read(content, **reading)


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("site,plot,Harvest,\n,,y,height\n", "{1},{2},{3},70\n"),
        ("Where,,y\nsite,plot,\n", "{1},{2},{3}\n"),
        ("Where,,y\nsite,plot,(kg)\n", "{1},{2},{3}\n"),
        ('"site","plot","y"\n', '"calf{0}","{1}","{2}",{3}\n'),
        ("site\tplot\ty\n", "r{0}\t{1}\t{2}\t{3}\n"),
        ("site plot y\n", "1{0} {1} {2} {3}\n"),
        ("site,plot,y,height\n", "{1},{2},{3},70,\n"),
    ],
)
def test_ordinary_headers_are_read(head, row):
    found = read(head + "".join(row.format(at, *each) for at, each in enumerate(ROWS)))
    assert (rows_of(found), found.remarks) == (ROWS, ())


def test_the_upper_heading_tells_two_columns_apart():
    found = read(",2023,,2024,\nsite,y,h,y,h\na,1,2,3,4\n", Roles(("2024 y",), ("site",)))
    assert rows_of(found) == [("a", 3)]


@pytest.mark.parametrize("values", [("1.125", "2", "3.375"), ("1.120", "0.950"), ("1.25", "950"), ("12.345", "13")])
def test_ordinary_decimals_get_no_remark(values):
    assert read("site,plot,y\n" + "".join(f"a,1,{value}\n" for value in values)).remarks == ()


def test_thousands_that_may_be_cut_in_every_row_are_remarked_on():
    assert "a comma for thousands" in read("site,plot,y,note\na,1,1,120,\na,2,1,325,\n").remarks[0]


def test_a_text_table_has_a_limit_of_lines(monkeypatch):
    monkeypatch.setattr(delimited, "MAX_LINES", 3)
    with pytest.raises(DataError, match="longer than the limit of 3 lines"):
        read("site,plot,y\n\n\n\n")


FAR = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'


def test_a_far_value_is_refused_though_the_sheet_does_not_state_its_size():
    with pytest.raises(DataError, match="reaches to cell XFD1048576"):
        read(workbook({"Data": [HEADER, *ROWS]}, dimension="", far=FAR))


@pytest.mark.parametrize("cell", [b' t="e"><v>#REF!</v>', b'><f t="shared" si="0"/>', b"><f>C2</f><v>0</v>"])
def test_a_last_row_that_holds_only_failed_cells_is_not_lost(cell):
    with pytest.raises(DataError, match="row 6"):
        read(workbook({"Data": [HEADER, *ROWS, [cell] * 3]}, settings='<calcPr fullCalcOnLoad="1"/>'))


def test_one_value_under_a_merged_heading_is_not_lost():
    book = workbook({"Data": [HEADER, *ROWS[:3], [*ROWS[3], 8]]}, merged=["C1:D1"])
    with pytest.raises(DataError, match="'y' seems to be merged"):
        read(book)
    assert rows_of(read(book, wide=("y",))) == [*ROWS, ("b", "q", 8)]


def test_a_calculated_zero_is_a_value():
    assert rows_of(read(workbook({"Data": [HEADER, ["a", "p", b"><f>1-1</f><v>0</v>"]]}))) == [("a", "p", 0)]


def test_a_password_is_named():
    with pytest.raises(DataError, match="has a password"):
        read(b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le"))


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return content.getvalue()


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ('office:value-type="string" office:string-value="" x:value-type="error"><text:p>#DIV/0!</text:p>', "#DIV/0!"),
        ('table:formula="of:=1+1">', "'=1.1' is a formula"),
    ],
)
def test_a_failed_cell_of_an_ods_is_refused(cell, message):
    def texts(*cells):
        return "".join(
            f'<table:table-cell office:value-type="string"><text:p>{each}</text:p></table:table-cell>' for each in cells
        )

    rows = texts(*HEADER), texts("a", "p", 1), f"{texts('a', 'q')}<table:table-cell {cell}</table:table-cell>"
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    spaces = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "table", "text", "x"))
    content = (
        f'<office:document-content {spaces}><table:table table:name="D">{body}</table:table></office:document-content>'
    )
    parts = {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "META-INF/manifest.xml": "<m/>"}
    with pytest.raises(DataError, match=f"row 3, column 'y': .*{message}"):
        read(zipped(parts | {"content.xml": content}))


def test_an_xlsb_has_its_merged_labels_and_its_errors():
    def record(kind, body=b""):
        return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(body)]) + body

    def text(string):
        return struct.pack("<I", len(string)) + string.encode("utf-16-le")

    def book(last):
        sheet = record(129) + record(148, struct.pack("<4I", 0, 2, 0, 2)) + record(145)
        for at, row in enumerate([HEADER, ["a", "p", "1"], [None, "q", last]]):
            sheet += record(0, struct.pack("<I", at) + bytes(21))
            for column, cell in enumerate(row):
                if cell:
                    kind, value = (3, cell) if isinstance(cell, bytes) else (6, text(cell))
                    sheet += record(kind, struct.pack("<2I", column, 0) + value)
        sheet += record(146) + record(176, struct.pack("<4I", 1, 2, 0, 0))
        listed = record(156, bytes(8) + text("r1") + text("D")) + record(144) + record(157)
        links = relations("worksheet", ["worksheets/s.bin"])
        parts = {"xl/workbook.bin": listed, "xl/_rels/workbook.bin.rels": links, "xl/worksheets/s.bin": sheet}
        return zipped(parts | {"_rels/.rels": relations("officeDocument", ["xl/workbook.bin"])})

    assert rows_of(read(book("2"), ROLES)) == ROWS[:2]
    with pytest.raises(DataError, match="row 3, column 'y': '#DIV/0!'"):
        read(book(b"\x07"))
