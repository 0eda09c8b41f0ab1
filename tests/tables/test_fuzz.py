"""A table with slips in it gives an analysis that can be shown and saved, or a message that names its place."""

import io
import json
import random
import zipfile
from collections import Counter

import pytest

from anovarium import InputError, Source, analyze
from tests.damage import damaged
from tests.tables.workbooks import workbook

ROWS = [
    ["site", "plot", "y"],
    *([site, plot, ord(site) * plot / 8 + n] for site in "aü" for plot in (1, 2) for n in (0, 3)),
]


def text_table(draw):
    delimiter = draw.choice(",;\t| ")
    text = "".join(delimiter.join(map(str, row)) + "\n" for row in ROWS)
    pieces = [*",;\t|\"'.-e019 \n", "NA", "Total", "sep=", "1e99", "1e-99", "inf", "=1"]
    data = damaged(draw, text, pieces).encode(draw.choice(("utf-8", "utf-8", "utf-16", "cp1252")), "replace")
    return data[: draw.randrange(len(data))] if draw.random() < 0.1 else data


def sheet(draw):
    """Slips are made in the XML, since the archive's checksums would hide any other."""
    content = io.BytesIO()
    pieces = [*'019AZ-.e"<>&', "<f>1/0</f>", ' t="e"', ' t="b"', ' t="s"', ' t="d"', "<v>NaN</v>"]
    with zipfile.ZipFile(io.BytesIO(workbook({"Data": ROWS}, merged=["A2:A3"]))) as good:
        chosen = draw.choice([*good.namelist(), *["xl/worksheets/sheet1.xml"] * 12])
        with zipfile.ZipFile(content, "w") as bad:
            for name in good.namelist():
                text = good.read(name).decode()
                bad.writestr(name, damaged(draw, text, pieces) if name == chosen else text)
    data = bytearray(content.getvalue())
    if draw.random() < 0.1:
        data[draw.randrange(len(data))] = draw.randrange(256)
    return bytes(data)


def damaged_tables(make, seeds):
    for seed in seeds:
        try:
            analyses = analyze("nested", Source("t.dat", make(random.Random(seed))), response="y", levels="site,plot")
        except InputError as error:
            assert str(error).startswith(("t.dat", "y ")), (seed, error)
            yield "refused"
        else:
            assert "residual" in json.dumps(analyses.to_json(), allow_nan=False), seed
            assert "residual" in str(analyses), seed
            yield "analysed"


@pytest.mark.parametrize("make", [text_table, sheet])
def test_a_damaged_table_is_refused_or_analysed(make):
    outcomes = Counter(damaged_tables(make, range(120)))
    assert outcomes["refused"] > 10 < outcomes["analysed"]
