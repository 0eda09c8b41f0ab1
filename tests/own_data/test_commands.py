"""`run`, `debug` and `compare` on a table, as a user types them."""

import csv
import io
import json

import pytest

from anovarium import InputError, run
from anovarium.api.compare import compare
from anovarium.report.run import result_rows
from anovarium.report.spreadsheet import csv_text
from tests.own_data.support import CALVES, FLAGS, NESTED, table
from tests.support import command


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "t.csv").write_bytes(table().data)
    return tmp_path


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_run_saves_the_results_and_a_medium_that_gives_the_same_output(folder):
    (folder / "t.csv").write_bytes(table("=sire,dam,@gain").data)
    flags = "--response", "@gain", "--levels", "=sire,dam", "--csv", "out.csv", "--save-medium", "tape.txt", "--json"
    first = json.loads(command("run", "lamm", "t.csv", *flags, cwd=folder).stdout)
    assert json.loads(command("run", "lamm", "tape.txt", "--json", cwd=folder).stdout)["output"] == first["output"]
    rows = rows_of((folder / "out.csv").read_text())
    assert [float(row["machine"]) for row in rows] == [check["machine"] for check in first["checks"]]
    assert (rows[0]["variable"], rows[0]["source"]) == ("'@gain", "'=sire =Bull, dam a")


def test_each_response_saves_a_tape_of_its_own(folder):
    (folder / "t.csv").write_bytes(table("sire,dam,gain,age", [(*row, at) for at, row in enumerate(CALVES)]).data)
    done = command(
        "run", "lamm", "t.csv", *FLAGS, "--response", "age", "--save-medium", "a.txt", "--csv", "-", cwd=folder
    )
    assert {row["variable"] for row in rows_of(done.stdout)} == {"gain", "age"}
    assert [(folder / f"a-{at}.txt").read_text().split("'")[0] for at in (1, 2)] == ["gain", "age"]


@pytest.mark.parametrize(
    "arguments",
    [("run", "hiaov", "t.csv", "--save-medium", "./t.csv"), ("compare", "t.csv", "--csv", "t.csv")],
    ids=["run", "compare"],
)
def test_the_table_is_never_overwritten(folder, arguments):
    done = command(*arguments, *FLAGS, cwd=folder)
    assert (done.returncode, (folder / "t.csv").read_bytes()) == (2, table().data)
    assert "would overwrite" in done.stderr


@pytest.mark.parametrize(("name", "column"), [("federer", "value"), ("strip-split", "ss")])
def test_an_exhibit_without_a_machine_has_a_csv_too(name, column):
    rows = rows_of(csv_text(result_rows(run(name))))
    assert sum(bool(row[column]) for row in rows) > 10


def test_such_an_exhibit_also_says_which_roles_a_table_needs():
    with pytest.raises(InputError, match=r"federer needs .* --response, --treatment, --checks"):
        run("federer", table())


def test_the_debugger_takes_a_table_and_keeps_it_in_a_saved_state(folder):
    done = command("debug", "hiaov", "t.csv", *FLAGS, "--script", "-", stdin="step 9\nsave s.state\n", cwd=folder)
    assert done.returncode == 0, done.stderr
    (folder / "t.csv").unlink()
    done = command("debug", "s.state", "--script", "-", stdin="continue\ncheck\n", cwd=folder)
    assert "gain sire ss" in " ".join(done.stdout.split())
    assert "0 mismatch" in done.stdout


def test_compare_sets_three_answers_and_their_times_side_by_side(folder):
    done = command("compare", "t.csv", *FLAGS, "--json", "--csv", "out.csv", cwd=folder)
    (response,) = json.loads(done.stdout)["responses"]
    lines = [figure for figure in response["figures"] if figure["source"] != "total"]
    assert [figure["numpy"] for figure in lines if figure["quantity"] == "df"] == [2, 2, 6]
    for figure in lines:
        assert [figure["ibm650"], figure["lgp30"]] == pytest.approx([figure["numpy"]] * 2, rel=1e-4)
    ibm650, lgp30, numpy = response["runs"]
    assert lgp30["seconds"] > ibm650["seconds"] > 30
    assert numpy["seconds"] is None
    assert all(each["ran"] and each["host_seconds"] > 0 for each in response["runs"])
    rows = {(row["source"], row["quantity"]): row for row in rows_of((folder / "out.csv").read_text())}
    assert float(rows["sire", "ss"]["lgp30"]) == lines[1]["lgp30"]
    assert float(rows["time", "emulated seconds"]["ibm650"]) == ibm650["seconds"]


WIDE = {"g": [1, 1, 2, 2], "y": [1, 2, 30_001, 30_003]}


def test_a_machine_that_the_data_outgrow_is_reported_and_the_others_run():
    found = compare(WIDE, response="y", levels="g")
    assert found.ok
    assert found["y"].figures[1][:4] == ("g", "ss", pytest.approx(30_000.5**2), None)
    assert [bool(each.refusal) for each in found[0].runs] == [False, True, False]
    assert "LGP-30 (lamm) did not run" in str(found)
    assert "536,870,911" in found.to_csv()


def test_rounding_for_one_machine_is_said_and_leaves_numpy_the_values_as_given():
    (found,) = compare(WIDE, response="y", levels="g", round_to_fit=True).responses
    assert (found.figures[1].lgp30, found.figures[1].numpy) == (30_000**2, 30_000.5**2)
    assert found.notes[0].startswith("For lamm, 4 of the 4 values were changed")


def test_compare_fails_if_a_machine_does():
    found = compare(table(), max_instructions=100, **NESTED)
    assert (found.exit_status, found.to_json()["ok"]) == (3, False)
    assert "did not finish" in str(found)
    with pytest.raises(InputError, match="compare needs --levels"):
        compare(table(), response="gain")
    with pytest.raises(InputError, match="--round must be from"):
        compare(table(), round=999, **NESTED)


def test_punch_is_refused_where_the_deck_asks_for_no_cards(tmp_path):
    (tmp_path / "t.csv").write_text("b,t,y\n1,A,21.5\n1,B,23.1\n2,A,17.2\n2,C,19.8\n3,B,24.9\n3,C,29.3\n")
    (tmp_path / "cards.txt").write_text("earlier cards")
    roles = "--response", "y", "--treatment", "t", "--block", "b"
    done = command("run", "type3", "t.csv", *roles, "--punch", "cards.txt", cwd=tmp_path)
    assert (done.returncode, (tmp_path / "cards.txt").read_text()) == (2, "earlier cards")
    assert "type3 punched no cards" in done.stderr
    assert "--save-medium" in done.stderr
