from decimal import Decimal

import numpy as np
import pytest

from analysis.errors import DataError
from analysis.tables.arrays import table_of
from tests.tables.support import ROLES, read, rows_of
from tests.tables.workbooks import workbook

SHEET = [[], [None, "Trial 7"], [None, "Site", "Plot", "Y"], [None, "a", 1, 0.1 + 0.2], [], [None, "b", 2.0, None]]
ROWS = [("a", "1", Decimal("0.3")), ("b", "2", None)]
OTHER = [["site", "plot", "y"], ["c", 3, "4,5"]]


def test_a_sheet_is_read_to_the_digits_that_it_shows_and_keeps_its_row_numbers():
    table = read(workbook({"Data": SHEET}))
    assert (rows_of(table), table.where(1)) == (ROWS, "t.csv, row 6")


FAR = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'


def test_the_visible_sheet_that_has_the_columns_is_chosen():
    book = workbook({"Notes": [["y", "is yield"]], "Empty": [], "Old": OTHER, "Data": SHEET}, hidden=["Old"])
    assert rows_of(read(book)) == ROWS


def test_two_such_sheets_need_one_to_be_named():
    book = workbook({"2023": SHEET, "Next year": OTHER})
    with pytest.raises(DataError, match=r"several sheets \(2023, Next year\); choose one with --sheet"):
        read(book)
    for sheet in ("next year", "2"):
        assert rows_of(read(book, sheet=sheet)) == [("c", "3", Decimal("4.5"))]
    with pytest.raises(DataError, match="no sheet '2025'; the sheets are: 2023, Next year"):
        read(book, sheet="2025")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (workbook({"Data": SHEET})[:-200], "cannot be read as a workbook"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "cannot be read as a workbook"),
        (workbook({"Data": []}), "the sheet is empty"),
        (workbook({"Data": SHEET}, dimension="A1:XFD1048576", far=FAR), "reaches to cell XFD1048576"),
    ],
    ids=["cut short", "old format", "empty", "vast"],
)
def test_a_bad_workbook_is_refused(content, message):
    with pytest.raises(DataError, match=message):
        read(content)


class Frame:
    """The part of a data frame that is used, for one without `keys`."""

    def __init__(self, **columns):
        self.columns, self._columns = list(columns), columns

    def __getitem__(self, name):
        return np.array(self._columns[name])


@pytest.mark.parametrize(
    "data",
    [
        {"Site": ["a", "b"], "plot": [1, 2], "y": [0.3, None]},
        {"site": np.array([b"a", b"b"]), "plot": np.array([1.0, 2.0]), "y": np.array([0.3, np.nan], np.float32)},
        {"site": ("a", "b"), "plot": range(1, 3), "y": np.ma.masked_array([0.3, 7], [False, True])},
        {"site": ["a", "b"], "plot": ["1", 2], "y": [Decimal("0.30"), "NA"], "unused": None},
        np.array([("a", 1, 0.3), ("b", 2, np.nan)], dtype=[("site", "U1"), ("plot", int), ("y", float)]),
        Frame(site=["a", "b"], plot=[1, 2], y=[0.3, np.nan]),
    ],
)
def test_arrays_give_what_their_file_would(data):
    assert rows_of(table_of(data, ROLES)) == ROWS


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"site": ["a"], "plot": [1, 2], "y": [1, 2]}, "differ in length: y has 2, site has 1"),
        ({"site": ["a", None], "plot": [1, 2], "y": [1, 2]}, "row 2, column 'site': the label is empty"),
        ({"site": ["a"], "plot": [1], "y": np.array([np.inf])}, "row 1, column 'y': 'inf' is not a number"),
        ({"site": "a", "plot": [1], "y": [1]}, "column 'site' must be one row of values"),
        ([1, 2], "not list"),
    ],
)
def test_bad_arrays_are_refused(data, message):
    with pytest.raises(DataError, match=message):
        table_of(data, ROLES)


def sheet_of(*values):
    return workbook({"Notes": [["none"]], "R&amp;D": [["site", "plot", "y"], *(["a", 1, value] for value in values)]})


def test_true_numbers_keep_their_value_among_texts_with_decimal_commas():
    expected = [Decimal("1.5"), Decimal("2.125"), Decimal("-1e-7")]
    arrays = table_of({"site": ["a", "b", "c"], "plot": [1, 2, 3], "y": ["1,5", 2.125, -1e-7]}, ROLES)
    assert [row[2] for row in rows_of(arrays)] == expected
    assert [row[2] for row in rows_of(read(sheet_of("1,5", 2.125, -1e-7)))] == expected
    assert [row[2] for row in rows_of(read(sheet_of(1.5, 2.125, -1e-7), decimal="comma"))] == expected


def test_a_merged_label_belongs_to_each_of_its_rows():
    rows = [["site", "plot", "y"], ["a", 1, 1], [None, 2, 2], ["b", 1, 3], [None, 2, None]]
    table = read(workbook({"Data": rows}, merged=["A2:A3", "A4:A5", "C4:C5"]))
    assert rows_of(table) == [("a", "1", 1), ("a", "2", 2), ("b", "1", 3), ("b", "2", None)]


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (b' t="e"><f>1/0</f><v>#DIV/0!</v>', "row 3, column 'y': '#DIV/0!' is not a number"),
        (b"><f>C2*2</f><v></v>", "row 3, column 'y': '=C2.2' is a formula whose result was not saved"),
    ],
)
def test_a_cell_that_has_failed_is_not_taken_for_a_missing_value(cell, message):
    with pytest.raises(DataError, match=message):
        read(sheet_of(1, cell, 2))


def test_formulas_give_their_saved_results():
    cells = b"><f>1+1</f><v>2</v>", b' t="e"><f>NA()</f><v>#N/A</v>', b' t="str"><f>""</f><v></v>'
    assert [row[2] for row in rows_of(read(sheet_of(*cells)))] == [2, None, None]
