"""Each file in `files` is a table of eight calves with one habit of real spreadsheets."""

import json
from pathlib import Path

import pytest

import anovarium
from anovarium.api.debug import build
from anovarium.archive.settings import ArchivedJob
from programs.framework import catalog
from simulators.debug.target import JobSpec
from simulators.media.source import Source
from tests.support import command

FILES = Path(__file__).parent / "files"
# R's anova(lm()) of the clean tables.
BY_SIRE, BY_DAM = [1.5225125, 1.258075], [1.5225125, 0.851525, 0.40655]
IN_GRAMS = [380628.125, 212881.25, 101637.5]


def analyze(name, **options):
    levels = "sire" if name[0] == "1" else "sire,dam"
    return anovarium.analyze("nested", FILES / name, response="gain", levels=levels, **options)


@pytest.mark.parametrize(
    ("name", "options", "squares", "note"),
    [
        ("clean.csv", {}, BY_DAM, ""),
        ("clean-grams.csv", {}, IN_GRAMS, ""),
        ("1-subtotals.csv", {}, BY_SIRE, "lines 6, 11, 12 passed over"),
        ("1-closing-statistics.csv", {}, BY_SIRE, "lines 11, 12, 13 passed over"),
        ("2-average-rows.csv", {}, BY_DAM, "lines 6, 11 passed over"),
        ("1-merged-header.xlsx", {"wide": "gain"}, BY_SIRE, ""),
        ("2-thousands-points.tsv", {"decimal": "comma"}, IN_GRAMS, ""),
        ("2-far-format.xlsx", {}, BY_DAM, ""),
        ("2-merged-labels.ods", {}, BY_DAM, ""),
        ("2-two-row-header.xlsx", {}, BY_DAM, ""),
        ("2-r-subset.txt", {}, BY_DAM, ""),
        ("2-wide.csv", {"wide": "calf1,calf2"}, BY_DAM, ""),
    ],
)
def test_it_gives_the_clean_result(name, options, squares, note):
    result = analyze(name, **options)
    lines = result.to_json()["responses"][0]["anova"]
    assert [line["ss"] for line in lines[: len(squares)]] == pytest.approx(squares)
    assert [note in each for each in result.notes] == ([True] if note else [])


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("1-merged-header.xlsx", "'gain' seems to be merged.*--wide 'gain'"),
        ("2-unquoted-thousands.csv", "line 2: 5 cells, but the header has 4"),
        ("2-missing-labels.csv", "line 5, column 'dam': 'N/A' marks a missing label"),
        ("2-error-label.xlsx", "row 9, column 'sire': '#REF!' is a spreadsheet's error"),
        ("2-formula-labels.xlsx", "row 3, column 'sire': '=A2' is a formula"),
        ("2-uncalculated-zero.xlsx", "row 9, column 'gain': '=235/100' is a formula"),
        ("2-error-value.xls", "row 9, column 'gain': '#DIV/0!' is not a number"),
        ("2-wide.csv", "no column 'gain'.*--wide 'calf1,calf2'"),
    ],
)
def test_it_is_refused_with_the_cell_and_the_cause(name, message):
    with pytest.raises(anovarium.InputError, match=message):
        analyze(name)


def test_points_that_may_part_thousands_are_noted():
    assert "give --decimal comma" in analyze("2-thousands-points.tsv").notes[0]


@pytest.mark.parametrize("start", [("analyze", "nested"), ("compare",), ("run", "lamm")])
def test_notes_on_the_input_are_in_the_json(start):
    done = command(*start, "1-subtotals.csv", "--response", "gain", "--levels", "sire", "--json", cwd=FILES)
    assert json.loads(done.stdout)["notes"][0].startswith("1-subtotals.csv: lines 6, 11, 12 passed over")


def test_notes_on_the_input_are_printed_with_the_result():
    assert "lines 6, 11, 12 passed over" in str(analyze("1-subtotals.csv"))


@pytest.mark.parametrize("exhibit", ["lamm", "federer"])
def test_notes_on_arrays_reach_a_run(exhibit):
    rows = [
        (block, entry, 10.25 * block + at**2 * block)
        for block in (1, 2, 3)
        for at, entry in enumerate(["A", "B", f"E{block}"])
    ]
    rows.append((3, "Total", sum(row[2] for row in rows)))
    data = dict(zip(("block", "entry", "y"), zip(*rows, strict=True), strict=True))
    roles = {"levels": "block"} if exhibit == "lamm" else {"block": "block", "treatment": "entry", "checks": "A,B"}
    assert "row 10 passed over" in anovarium.run(exhibit, data, response="y", **roles).notes[0]


def test_a_bag_and_a_state_from_before_as_is_read_their_table_as_they_did():
    table = Source.read(FILES / "2-missing-labels.csv")
    options = {"response": ["gain"], "levels": ["sire", "dam"], "fill_down": False}
    lamm = catalog.exhibit("lamm")
    listing = lamm.listing()
    job = ArchivedJob("lamm", {name: name for name in listing}, "t.csv", options, {}, None, {}, [])
    inputs = job.prepare(lamm, lambda path: listing.get(path, table).data)
    assert "N/A" in lamm.table(inputs).factors["dam"].labels
    assert build(JobSpec("exhibit", "lamm", (table,), listing, options)).job.run().ending == "done"
