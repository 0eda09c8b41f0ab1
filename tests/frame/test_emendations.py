"""The one reader of every exhibit's table of emendations."""

import pytest

from programs.framework import catalog
from programs.framework.emendations import Emendation, read_emendations
from simulators.errors import InputError
from simulators.media.source import Source

HEADER = "place\tscanned\treading\tkind\tevidence\taddress\trestored text\tscanned text\n"
ROW = "sheet 1\tB0311\tP0311\tocr\tIt\u2019s plain.\t0102\tP0311|U0243\tB0311|U0242\n"


def read(text, machine="lgp30", encoding="utf-8"):
    return list(read_emendations(Source("e.tsv", text.encode(encoding)), machine))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_row_gives_its_address_in_the_machines_notation_however_the_file_is_saved(encoding):
    (row,) = read((HEADER + ROW + "\t\t\n").replace("\n", "\r\n"), encoding=encoding)
    assert row.emendation == Emendation("sheet 1", "B0311", "P0311", "ocr", "It\u2019s plain.", 66)


def test_undoing_changes_only_the_files_that_hold_the_texts():
    (row,) = read(HEADER + ROW)
    assert row.undone({"a": "P0311 U0243 P0311", "b": "Z0000"}) == {"a": "B0311 U0242 B0311"}
    with pytest.raises(InputError, match="line 2: the restored text 'U0243' is not in the listing"):
        row.undone({"a": "P0311"})


def test_a_spreadsheets_quotes_are_taken_off():
    (row,) = read(HEADER + ROW.replace("sheet 1", '"sheet ""A"", top"'))
    assert row.emendation.place == 'sheet "A", top'


def test_the_last_three_columns_are_optional():
    (row,) = read("place\tscanned\treading\tkind\tevidence\na\tb\tc\td\te\n", None)
    assert (row.emendation.address, row.replacements) == (None, ())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "e.tsv: the file is empty"),
        (HEADER.replace("\t", ","), "line 1: unknown column"),
        (HEADER.replace("kind\t", ""), "line 1: there is no column 'kind'"),
        (HEADER.replace("address", "kind"), "line 1: there are two columns named 'kind'"),
        (HEADER + '"' + ROW, "line 2: .*quotation mark"),
        (HEADER + "x\t" + ROW, "line 2: 9 cells under 8 columns"),
        (HEADER + ROW.replace("0102", "9999"), "line 2: .*9999"),
        (HEADER + ROW.replace("|U0242", ""), "line 2: each restored text needs one scanned text"),
    ],
)
def test_a_bad_table_is_refused_by_file_and_line(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("name", catalog.manifests())
def test_every_listing_that_is_put_back_differs_in_one_file(name):
    exhibit = catalog.exhibit(name)
    own = exhibit.listing()
    for listing in filter(None, map(exhibit.unemended, exhibit.emendations())):
        assert listing.keys() == own.keys()
        assert sum(exhibit.emended_text(listing[file]) != exhibit.emended_text(own[file]) for file in own) == 1
