import csv
import io
import json

import pytest

from anovarium import InputError, Source
from anovarium.api.analyze import analyze
from anovarium.report.spreadsheet import csv_text
from programs.framework.catalog import exhibit
from tests.support import command

SAMPLE = exhibit("strip-split").prepare().data
ROLES = {"response": "y", "block": "block", "strip_a": "strip_a", "strip_b": "strip_b", "split": "split"}
FLAGS = [word for role, column in ROLES.items() for word in ("--" + role.replace("_", "-"), column)]


def analyzed(*flags, table="-", text=None, **extra):
    return command("analyze", "strip-split", table, *FLAGS, *flags, stdin=text or SAMPLE.text(), **extra)


def test_json_has_the_promised_shape_and_is_the_same_for_a_messy_file():
    messy = "Trial 7\n\n" + SAMPLE.text().upper().replace(",", ";").replace(".", ",") + "\nSource: the manual\n"
    done = analyzed("--json", text=messy)
    document = json.loads(done.stdout)
    clean = analyze("strip-split", Source.of_text("clean", SAMPLE.text().upper()), **ROLES).to_json()
    assert document == clean | {"notes": ["standard input: line 29 passed over as notes or totals"]}
    (response,) = document["responses"]
    assert (done.returncode, document["schema"], len(response["anova"])) == (0, 1, 22)
    assert {"source": "STRIP_A", "df": 1}.items() <= response["anova"][2].items()
    assert [response["anova"][2][key] for key in ("ss", "ms", "f", "p")] == pytest.approx(
        [858.01, 858.01, 40.37, 0.024], abs=5e-3
    )
    assert response["anova"][20]["f"] is None
    assert response["variances"].keys() == {"anova", "reml"}
    assert "note: standard input: line 29 passed over" in done.stderr


def test_the_terminal_gets_tables_and_notes_and_only_one_design_is_imported():
    done = analyzed(PYTHONVERBOSE="1")
    assert "3 strip_a 1 858.010 858.0104 40.3667 0.0239 5 2" in " ".join(done.stdout.split())
    assert "--layout within" in done.stdout
    imported = {line.split("'")[1] for line in done.stderr.splitlines() if line.startswith("import '")}
    designs = {name.split(".")[2] for name in imported if name.startswith("analysis.designs.")}
    assert "strip_split" in designs
    assert not designs & {"nested", "blocks", "augmented"}
    assert not imported & {"scipy.stats", "python_calamine"}


def test_help_imports_no_numpy():
    assert "import 'numpy'" not in command("--help", PYTHONVERBOSE="1").stderr


def test_csv_is_one_rectangle_in_which_labels_are_never_formulas(tmp_path):
    rows = [line.split(",") for line in SAMPLE.lines()]
    text = "\n".join(",".join([row[0], {"1": "=1+1", "2": "@x"}.get(row[1], row[1]), *row[2:]]) for row in rows)
    assert analyzed("--csv", tmp_path / "out.csv", text=text).returncode == 0
    found = list(csv.DictReader(io.StringIO((tmp_path / "out.csv").read_text()), strict=True))
    assert [row["label"] for row in found if row["table"] == "means strip_a"] == ["'=1+1", "'@x"]
    assert float(found[2]["ss"]) == pytest.approx(858.0104166666, rel=1e-12)


def test_the_csv_writer_keeps_numbers_and_guards_text():
    rows = [[-1.5, float("nan"), None, "-N", " =A1", "+P", "a,b", 3]]
    assert csv_text(rows) == "-1.5,,,'-N,' =A1,'+P,\"a,b\",3\n"


def test_the_results_never_replace_the_table(tmp_path):
    (path := tmp_path / "trial.csv").write_bytes(SAMPLE.data)
    done = analyzed("--csv", path, table=path)
    assert (done.returncode, path.read_bytes()) == (2, SAMPLE.data)


def test_each_response_has_its_own_analysis_from_arrays_as_from_a_file():
    header, *rows = csv.reader(SAMPLE.lines())
    data = {name: [float(row[at]) for row in rows] for at, name in enumerate(header)}
    both = analyze("strip-split", data | {"twice": [2 * y for y in data["y"]]}, **ROLES | {"response": ["y", "twice"]})
    assert both.to_json()["responses"][0] == analyze("strip-split", SAMPLE, **ROLES).to_json()["responses"][0]
    assert both["twice"].anova[2].ss == pytest.approx(4 * both[0].anova[2].ss)
    assert "Response: twice" in str(both)


def test_a_misspelt_column_exits_2_and_lists_the_columns():
    done = analyzed("--location", "site")
    assert done.returncode == 2
    assert "no column 'site' for --location; the columns are: block, strip_a, strip_b, split, y" in done.stderr


@pytest.mark.parametrize(
    ("design", "options", "message"),
    [
        ("latin", ROLES, "unknown design 'latin'; choose from .*strip-split"),
        ("strip-split", {"response": "y", "block": "block"}, "needs --strip-a, --strip-b, --split"),
        ("strip-split", ROLES | {"levels": "a"}, "no option --levels"),
        ("strip-split", ROLES | {"layout": "up"}, "--layout must be one of across, within"),
        ("strip-split", ROLES | {"alpha": "5"}, "--alpha must be a number between 0 and 1"),
    ],
)
def test_bad_roles_and_options_are_input_errors(design, options, message):
    with pytest.raises(InputError, match=message):
        analyze(design, SAMPLE, **options)


def test_python_may_give_numbers_where_the_command_line_gives_text():
    assert analyze("strip-split", SAMPLE, **ROLES, alpha=0.01, missing=[-99.5])[0].means[0].level == 0.99
