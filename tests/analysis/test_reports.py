import json
import re
import shlex
from pathlib import Path

import numpy as np
import pytest

from anovarium import InputError, analysis_page, analyze
from anovarium.report.analysis import split_note
from anovarium.report.decimals import aligned_columns
from tests.support import command

TRIALS = Path(__file__).parents[3] / "shared" / "field-trials"
BLOCKS = {"response": "y", "treatment": "variety", "block": "block"}
STRIPS = {"response": "y", "block": "block", "strip_a": "a", "strip_b": "b", "split": "c"}


def public(name):
    if not TRIALS.is_dir():
        pytest.skip("the public field trials are absent")
    return TRIALS / name


def factorial(seed=0, **levels):
    places = np.indices(tuple(levels.values())).reshape(len(levels), -1)
    data = {name: [f"{name}{at + 1}" for at in each] for name, each in zip(levels, places, strict=True)}
    return data | {
        "y": (50 + 3 * places.sum(axis=0) + np.random.default_rng(seed).normal(size=places.shape[1])).round(2)
    }


def advised(table, text):
    """Run the command with which a note or a refusal ends."""
    *_, formula, _, factors = shlex.split(split_note(text)[1])
    return analyze("model", table, formula=formula, factors=factors).to_json()["responses"][0]


def note_on(analysis, word):
    (note,) = (note for note in analysis.notes if word in note)
    return note


@pytest.mark.parametrize(
    "words", [("analyze", "blocks", "t.csv"), ("run", "ballat"), ("debug", "ballat"), ("archive", "create", "ballat")]
)
def test_a_role_given_twice_is_refused_in_every_command(words):
    done = command(*words, "--block", "row", "--block=col")
    assert (done.returncode, "--block is given twice (row, col)" in done.stderr) == (2, True)


def test_subsamples_are_named_with_the_formula_that_gives_the_right_test():
    table = public("cases/subsampled_rice.csv")
    note = note_on(analyze("blocks", table, response="tiller", treatment="trt", block="block")[0], "subsampl")
    assert "too liberal" in note
    (test,) = advised(table, note)["satterthwaite"]
    assert (test["f"], test["den_df"]) == pytest.approx((7.509, 24), abs=1e-3)


def test_sites_given_as_replicates_are_named_with_the_formula_that_gives_the_right_test():
    table = public("models/environments_wheat.csv")
    note = note_on(
        analyze("blocks", table, response="yield", treatment="gen", block="block", replicate="env")[0], "sites"
    )
    assert "too liberal" in note
    (test,) = advised(table, note)["satterthwaite"]
    assert (test["f"], test["den_df"]) == pytest.approx((0.74683, 48), abs=1e-3)


def test_true_replicates_bring_no_such_note():
    data = factorial(rep=3, variety=6)
    data["block"] = [1, 1, 1, 2, 2, 2, 1, 2, 1, 2, 1, 2, 1, 1, 2, 2, 2, 1]
    assert "liberal" not in " ".join(analyze("blocks", data, **BLOCKS, replicate="rep")[0].notes)


def test_an_augmented_trial_is_warned_of_subsamples_and_sites():
    data = factorial(site=2, block=2, variety=4, sample=2)
    data["variety"] = [v if v < "variety3" else v + b for v, b in zip(data["variety"], data["block"], strict=True)]
    found = analyze("augmented", data, **BLOCKS, replicate="site", checks="variety1,variety2")[0]
    assert "(1|site:block:variety)" in note_on(found, "subsampl")
    assert "(1|site:variety)" in note_on(found, "sites")


def test_lost_whole_plots_are_refused_with_the_formula_that_needs_no_fills():
    table = public("cases/lost_plots_apples.csv")
    with pytest.raises(InputError) as refusal:
        analyze("strip-split", table, response="yield", block="rep", strip_a="spacing", strip_b="stock", split="gen")
    spacing, stock, *_ = advised(table, str(refusal.value))["satterthwaite"]
    assert (spacing["f"], stock["f"]) == pytest.approx((6.7153, 3.7947), abs=1e-3)


def test_the_advice_quotes_awkward_names_for_the_formula_and_the_shell():
    data = factorial(block=3, variety=3, sample=2)
    data["dry $weight"], data["seed lot"] = data.pop("y"), data.pop("variety")
    found = analyze("blocks", data, response="dry $weight", treatment="seed lot", block="block")[0]
    assert "'`dry $weight` ~ `seed lot` + " in note_on(found, "subsampl")
    assert advised(data, note_on(found, "subsampl"))["satterthwaite"][0]["num_df"] == 2


@pytest.mark.parametrize("method", ["reml", "ml"])
def test_the_summary_of_complete_blocks_is_that_of_their_table(method):
    table = public("models/boundary_groundnut.csv")
    found = analyze("blocks", table, response="dry", treatment="gen", block="block", method=method)
    figures = [found[0].summary[key] for key in ("adjusted_f", "p", "lsd", "cv")]
    assert figures == pytest.approx([2.7414, 0.0594, 0.99857, 33.476], rel=1e-3)
    assert [mean.group for mean in found[0].means[0].rows] == ["a", "bc", "c", "bc", "ab", "ab"]
    assert "d.f. would go from 15 to 18" in note_on(found[0], "pool")
    assert len(str(found).splitlines()) < 30


def test_letters_of_incomplete_blocks_follow_each_pair():
    data = factorial(block=4, variety=6)
    data["y"][[0, 7, 8]] = np.nan
    found = analyze("blocks", data, **BLOCKS, pairs=True, alpha=0.001)[0]
    groups = {mean.label: set(mean.group) for mean in found.means[0].rows}
    shared = [bool(groups[pair["first"]] & groups[pair["second"]]) for pair in found.table("pairs")]
    assert shared == [pair["p"] > 0.001 for pair in found.table("pairs")]
    assert set(shared) == {True, False}


def test_there_is_no_test_on_under_one_degree_of_freedom():
    found = analyze("nested", public("cases/thin_error.csv"), response="y", levels="age,dose")
    age, dose, *_ = found.to_json()["responses"][0]["anova"]
    assert (age["f"], age["p"], round(age["error_df"], 2), round(dose["p"], 3)) == (None, None, 0.05, 0.973)
    assert "no test of age" in note_on(found[0], "under one degree")


@pytest.mark.parametrize(
    ("design", "levels", "roles"),
    [
        ("blocks", {"block": 4, "variety": 6}, BLOCKS),
        ("nested", {"lot": 3, "cask": 3, "sample": 3}, {"response": "y", "levels": "lot,cask"}),
        ("strip-split", {"block": 3, "a": 2, "b": 3, "c": 3}, STRIPS),
        ("strip-split", {"block": 3, "a": 2, "b": 3, "c": 3}, STRIPS | {"layout": "within"}),
        ("strip-split", {"site": 2, "block": 3, "a": 2, "b": 3, "c": 3}, STRIPS | {"location": "site"}),
        ("augmented", {"block": 4, "variety": 5}, BLOCKS | {"checks": "variety1,variety2,variety3"}),
        ("model", {"block": 3, "a": 3, "b": 3}, {"formula": "y ~ block + a*b"}),
    ],
)
def test_residuals_make_up_the_error_and_a_wild_plot_is_named_by_its_row(design, levels, roles):
    data = factorial(1, **levels)
    found = analyze(design, data, **roles, residuals=True)[0]
    rows = found.table("residuals")
    (error,) = (line for line in found.anova if line.source == "residual")
    assert sum(row["residual"] ** 2 for row in rows) == pytest.approx(error.ss)
    assert [row["fitted"] + row["residual"] for row in rows] == pytest.approx(data["y"])
    assert "Outlying" not in " ".join(found.notes)
    data["y"][6] += 25
    wild = analyze(design, data, **roles)
    assert [row["line"] for row in wild[0].table("outliers")] == [7]
    assert "row 7" in note_on(wild[0], "Outlying")
    assert "Outlying plots" in str(wild)
    if design == "blocks":
        assert ">row 7</text>" in analysis_page(wild)


def test_a_studentized_residual_is_the_t_of_leaving_its_plot_out():
    data = factorial(block=4, variety=5)
    data["y"][3] = np.nan
    found = analyze("blocks", data, **BLOCKS)[0].residuals
    observed, data["y"][8] = data["y"][8], np.nan
    without = analyze("blocks", data, **BLOCKS)[0]
    fill = without.table("filled")[1]
    assert found.studentized[7] == pytest.approx(
        (observed - fill["value"]) / (fill["se"] ** 2 + without.anova[2].ms) ** 0.5
    )


def test_decimal_points_are_aligned_and_no_figure_is_lost():
    ss, df, mean, tiny = aligned_columns(
        ["ss", "error_df", "mean", "variance"],
        [[152300.5, 0.004321, None], [2, 10.257, 120.0], [1e6 + 0.41, 1e6 + 0.43, 1e6], [1e-30, 2e-31, 0.0]],
    )
    assert ss == ["152300.50000", "     0.00432", ""]
    assert df == ["  2   ", " 10.26", "120   "]
    assert mean == ["1000000.410", "1000000.430", "1000000.000"]
    assert tiny[:2] == ["1.000000e-30", "2.000000e-31"]


def test_full_prints_the_rest_and_the_page_keeps_labels_as_text(tmp_path):
    data = factorial(block=3, a=2, b=3)
    data["a"] = ["<script>" if level == "a1" else "_$x$" for level in data["a"]]
    (table := tmp_path / "trial.csv").write_text(
        "\n".join(",".join(map(str, row)) for row in (data, *zip(*data.values(), strict=True)))
    )
    arguments = ("analyze", "model", table, "--formula", "y ~ block + a*b", "--means", "a")
    short, full = command(*arguments, "--html", tmp_path / "page.html"), command(*arguments, "--full")
    assert ("Fitted" in short.stdout, "Fitted values and residuals" in full.stdout) == (False, True)
    page = (tmp_path / "page.html").read_text("utf-8")
    titles = re.findall("<h4>(.*?)</h4>", page)
    assert titles[1:] == ["Interaction of a and b", "Residuals against fitted values", "Normal plot of residuals"]
    assert ("<script" in page, str(tmp_path) in page, page.count(">_$x$</text>")) == (False, False, 2)
    refused = command(*arguments, "--html", table, "--json")
    assert (refused.returncode, "would overwrite" in json.loads(refused.stdout)["error"]) == (2, True)
