"""`analyze augmented` against R on published trials, and on Federer's example."""

import csv
import json

import pytest
from pytest import approx

from anovarium.api.analyze import analyze
from programs.framework.catalog import exhibit
from tests.support import command, shared

pytestmark = pytest.mark.filterwarnings("error")

PARTS = {"kind": "checks vs new", "group": "among checks", "entry": "among new"}
PRODUCTS = {"LL": "R1:C1", "LQ": "R1:C2"}


def published(name, **options):
    trial, table = json.loads(shared("field-trials", f"{name}.json").read_text()), shared("field-trials", f"{name}.csv")
    roles = trial["columns"]
    kind = roles.pop("check_or_new")
    checks = {row["entry"] for row in csv.DictReader(table.read_text().splitlines()) if row[kind] == "check"}
    return analyze("augmented", table, **roles, checks=sorted(checks), **options)[0], trial["reference"]


def assert_lines(lines, expected, names=PRODUCTS):
    found = {line["source"]: (line["df"], line["ss"]) for line in lines}
    for line in expected:
        assert found[names.get(line["source"], line["source"])] == approx((line["df"], line["ss"]), rel=1e-9)


def assert_means(analysis, name, expected, rel):
    found = {row.label: (row.mean, row.se) for means in analysis.means if means.name == name for row in means.rows}
    assert found == {row["level"]: approx((row["mean"], row["se"]), rel=rel) for row in expected}


def assert_reml(analysis, expected):
    assert analysis.variances["reml"] == approx(expected["variances"], rel=1e-5)
    assert analysis.table("fit")[0]["minus2_log_likelihood"] == approx(expected["minus2_reml_loglik"], rel=1e-9)
    blups = {row["label"]: row["blup"] for row in analysis.table("ranking") if row["kind"] == "new"}
    assert blups == approx(expected["blup"], abs=1e-5 * expected["variances"]["new"] ** 0.5)
    assert list(blups.values()) == sorted(blups.values(), reverse=True)
    assert any("estimated as zero" in note for note in analysis.notes) == expected["on_boundary"]
    if "means" in expected:
        assert_means(analysis, "group", expected["means"], 1e-5)


def main_table(analysis):
    return [line._asdict() for line in analysis.anova]


@pytest.mark.parametrize("name", ["durum_augmented", "meadowfoam_augmented"])
def test_block_trials_agree_with_r(name):
    analysis, reference = published(name)
    assert_lines(main_table(analysis), reference["anova_blocks_first"], PARTS)
    assert_lines(analysis.table("anova_entries_first"), reference["anova_treatments_first"], PARTS)
    assert_lines(analysis.table("anova_checks_only"), reference["anova_checks_only"])
    assert_means(analysis, "intrablock", reference["intrablock_means"], 1e-9)
    assert_reml(analysis, reference["reml"])


def test_a_disconnected_row_column_trial_agrees_with_r_and_is_explained():
    analysis, reference = published("wheat_rowcol_augmented")
    assert_lines(main_table(analysis), reference["anova_rows_columns_first"])
    assert_reml(analysis, reference["reml"])
    notes = " ".join(analysis.notes)
    assert "not connected" in notes and "keep 261 of their 272" in notes and "no degrees of freedom for error" in notes
    assert (analysis.summary["connected"], len(analysis.table("ranking"))) == (False, 273)


@pytest.mark.parametrize("trend", [4, "R1,R2,R3,R4,c1,c2,c3,c4,R1:C1,r1*c2"])
def test_its_trends_agree_with_r(trend):
    analysis, reference = published("wheat_rowcol_augmented", trend=trend)
    assert_lines(main_table(analysis), reference["anova_trend_first"])
    assert_lines(analysis.table("anova_without_trend"), reference["anova_rows_columns_first"])
    assert_reml(analysis, reference["reml_trend"])


def test_federers_row_column_trial_through_the_command():
    roles = "--response yield --treatment treat --row row --column col --checks 121,122 --trend 4 --json"
    done = command("analyze", "augmented", shared("field-trials", "federer_rowcol.csv"), *roles.split())
    found = json.loads(done.stdout)["responses"][0]
    variances = {"row": 937.751, "col": 1176.274, "new": 2594.304, "residual": 3965.076}
    assert found["variances"]["reml"] == approx(variances, rel=1e-6)
    assert [row["mean"] for row in found["means"]["group"]] == approx([912.049, 826.727, 887.723], abs=6e-4)
    best = {row["label"]: row["blup"] for row in found["tables"]["ranking"][:3]}
    assert best == approx({"60": 64.217, "21": 63.232, "11": 61.162}, abs=6e-4)
    assert found["tables"]["anova_without_trend"][2]["df"] == 119


def test_federers_example_gets_the_sound_figures():
    roles = {"response": "yield", "treatment": "treat", "replicate": "rep", "block": "block", "checks": [7, 8, 9, 10]}
    found = analyze("augmented", exhibit("federer").prepare().data, **roles)[0]
    assert [line.ss for line in found.anova[2:6]] == approx([233.3333, 11.1111, 124.4762, 97.7460], abs=5e-5)
    assert [line.error for line in found.anova[2:6]] == ["residual", "residual", "", "residual"]
    assert [row["ss"] for row in found.table("type3")][:5] == approx([200, 200 / 3, 700 / 3, 100 / 9, 64])
    assert list(found.variances["anova"].values()) == approx([17, 14.6667, 27.6979, 2.6667], abs=5e-5)
    assert list(found.variances["reml"].values()) == approx([16.169525, 15.465199, 28.546017, 2.590900], abs=6e-7)
    assert (found.summary["best_check"], found.summary["new_beating_every_check"]) == ("10", 2)
