"""Block designs, against R's results, the classical formulas and dense matrices."""

import json

import numpy as np
import pytest

from analysis.blocks import BlockDesign
from analysis.linear import factor
from anovarium.api.analyze import analyze
from simulators.errors import InputError
from tests.support import command, shared

FANO = [(shift + member) % 7 for shift in range(7) for member in (0, 1, 3)]


def analyse(blocks, treatments, values, replicates=None, **options):
    table = {"block": blocks, "variety": treatments, "y": values}
    if replicates is not None:
        table["rep"], options["replicate"] = replicates, "rep"
    found = analyze("blocks", table, response="y", treatment="variety", block="block", **options)
    json.dumps(found.to_json(), allow_nan=False)
    assert str(found)
    return found[0]


def means(analysis, name):
    return {each.name: each.rows for each in analysis.means}[name]


def noisy(blocks, seed=0, spread=3):
    draw = np.random.default_rng(seed)
    return (50 + draw.normal(0, spread, max(blocks) + 1)[blocks] + draw.normal(size=len(blocks))).round(2)


@pytest.mark.parametrize("name", ["corn_bib", "soybean_bib", "cotton_lattice", "oats_alpha", "potato_missing"])
def test_a_field_trial_agrees_with_r(name):
    described = json.loads(shared("field-trials", f"{name}.json").read_text())
    reference = described["reference"]
    found = analyze("blocks", shared("field-trials", f"{name}.csv"), **described["columns"])[0]
    orders = {"blocks": [line._asdict() for line in found.anova], "treatments": found.table("anova_treatments_first")}
    for first, lines in orders.items():
        for line, expected in zip(lines[:-1], reference[f"anova_{first}_first"], strict=True):
            assert (line["df"], line["ss"]) == (expected["df"], pytest.approx(expected["ss"], rel=1e-9))
    reml = reference["reml"]
    assert list(found.variances["reml"].values()) == pytest.approx(list(reml["variances"].values()), rel=1e-5)
    assert found.table("fit")[0]["minus2_log_likelihood"] == pytest.approx(reml["minus2_reml_loglik"], rel=1e-8)
    for table, expected, rel in (
        ("intrablock", reference["intrablock_means"], 1e-9),
        ("treatment", reml["means"], 1e-5),
    ):
        ours = {mean.label: (mean.mean, mean.se) for mean in means(found, table)}
        assert ours == {row["level"]: pytest.approx((row["mean"], row["se"]), rel=rel) for row in expected}
    if "filled" in reference:
        filled = {(row["block"], row["treatment"]): row["value"] for row in found.table("filled")}
        assert filled == {(row["block"], row["treatment"]): pytest.approx(row["y"]) for row in reference["filled"]}
    kinds = {"oats_alpha": "resolvable incomplete blocks", "potato_missing": "incomplete blocks"}
    assert found.summary["design"].startswith(kinds.get(name, described["design"]))


def test_yatess_weights_give_millers_figures():
    path = shared("field-trials", "miller-decks", "type2-cotton.json")
    printed = json.loads(path.read_text())
    roles = {"response": "y", "treatment": "treatment", "block": "block", "replicate": "rep"}
    found = analyze("blocks", shared("field-trials", "cotton_lattice.csv"), method="anova", **roles)[0]
    ours = [found.summary[key] for key in ("effective_error", "sed", "adjusted_f")]
    assert ours == pytest.approx([printed[key] for key in ("error_variance", "se_difference", "f")], rel=1e-7)


@pytest.mark.parametrize("seed", range(6))
def test_recovery_is_generalised_least_squares_on_any_design(seed):
    draw = np.random.default_rng(seed)
    blocks = np.repeat(np.arange(12), draw.integers(2, 6, 12))
    treatments = draw.permutation(np.arange(blocks.size) % 6)
    y = noisy(blocks, seed)
    design = BlockDesign(y, factor("t", treatments), factor("b", blocks), factor("r", blocks // 6))
    recovery = design.recover("anova" if seed % 2 else "reml")
    between, within = recovery.fit.components.variances
    weights = np.linalg.inv(between * (blocks[:, None] == blocks) + within * np.eye(y.size))
    x = np.column_stack([np.eye(6)[treatments], blocks // 6 - 0.5])
    covariance = np.linalg.inv(x.T @ weights @ x)
    expected, covariance = (covariance @ x.T @ weights @ y)[:6], covariance[:6, :6]
    contrasts = np.eye(6)[1:] - np.eye(6)[0]
    wald = contrasts @ expected @ np.linalg.solve(contrasts @ covariance @ contrasts.T, contrasts @ expected)
    assert recovery.means.value == pytest.approx(expected, rel=1e-10)
    assert recovery.f == pytest.approx(wald / 5, rel=1e-9)
    assert recovery.se_difference**2 == pytest.approx(2 * (np.trace(covariance) - covariance.sum() / 6) / 5, rel=1e-9)


def test_a_balanced_design_has_the_textbook_efficiency_and_one_error_of_difference():
    blocks = np.repeat(np.arange(7), 3)
    found = analyse(blocks, FANO, noisy(blocks), pairs=True, blups=True)
    assert found.summary["design"] == "balanced incomplete blocks"
    assert found.summary["efficiency_factor"] == pytest.approx(7 / 9)
    assert [row["se"] for row in found.table("pairs")] == pytest.approx([found.summary["sed"]] * 21)
    first, second = means(found, "variety")[:2]
    assert found.table("pairs")[0]["difference"] == pytest.approx(first.mean - second.mean)
    assert sum(row["blup"] for row in found.table("blups")) == pytest.approx(0, abs=1e-9)
    assert np.isnan(found.anova[0].f)


def test_complete_blocks_need_no_adjustment_and_both_lines_are_tested():
    blocks = np.repeat(np.arange(4), 5)
    found = analyse(blocks, np.tile(np.arange(5), 4), noisy(blocks))
    assert found.summary["design"] == "complete blocks"
    assert found.anova[0].f > 1
    assert found.summary["adjusted_f"] == pytest.approx(found.anova[1].f)
    assert [m.mean for m in means(found, "variety")] == pytest.approx([m.mean for m in means(found, "unadjusted")])


def test_a_block_variance_of_zero_is_explained():
    blocks = np.repeat(np.arange(7), 3)
    y = noisy(blocks)
    found = analyse(blocks, FANO, y - np.repeat(y.reshape(7, 3).mean(axis=1), 3))
    assert found.variances["anova"]["block"] < found.variances["reml"]["block"] == 0
    assert "The variance of block is estimated as zero" in found.notes[0]
    assert [m.mean for m in means(found, "variety")] == pytest.approx([m.mean for m in means(found, "unadjusted")])


def test_a_disconnected_design_names_its_sets():
    blocks = np.repeat(np.arange(6), 2)
    found = analyse(blocks, list("ABABABCDCDCD"), noisy(blocks), pairs=True)
    assert "disconnected" in found.notes[0]
    assert "(A, B; C, D)" in found.notes[0]
    assert found.anova[1].df == 2
    assert "intrablock" not in {each.name for each in found.means}


def test_treatments_confounded_with_replicates_have_no_adjusted_means():
    blocks = np.repeat(np.arange(6), 2)
    found = analyse(blocks, list("ABABABCDCDCD"), noisy(blocks), blocks // 3)
    assert "cannot be told from the replicates" in " ".join(found.notes)


@pytest.mark.parametrize(
    ("blocks", "treatments", "values", "sentence"),
    [
        ([1, 1, 2, 2], "ABBC", [1, 2, 4, 8], "No degrees of freedom are left for error"),
        ([1, 1, 2, 2, 3, 3], "ABBCAC", [1, 2, 12, 13, 21, 23], "fit every value exactly"),
        ([1, 1, 2, 2, 3, 3], "ABBCAC", [5] * 6, "Every value is the same"),
        ([1, 1, 1, 1], "ABAB", [1, 2, 4, 8], "No interblock information is recovered"),
        ([1, 2, 3, 4], "ABAB", [1, 2, 4, 8], "No interblock information is recovered"),
        ([1, 1, 1, 2, 2, 2], "ABCABC", [1, 2, None, 4, 8, None], "no mean, for variety C"),
        ([1, 1, 2, 2, 3, 3], "ABABAB", [1, 2, 4, 8, None, None], "2 plots are missing"),
        ([1, 1, 2, 2] * 2, "ABCDACBD", [1, 2, 4, 8, 3, 9, 2, 7], "give --replicate"),
    ],
)
def test_a_degenerate_table_gets_a_plain_sentence(blocks, treatments, values, sentence):
    assert sentence in " ".join(analyse(blocks, list(treatments), values, pairs=True, blups=True).notes)


def test_the_order_of_the_rows_and_a_large_origin_change_nothing():
    blocks = np.repeat(np.arange(7), 3)
    y, order = noisy(blocks), np.random.default_rng(1).permutation(21)
    plain = analyse(blocks, FANO, y)
    moved = analyse(blocks[order], np.array(FANO)[order], [f"1000000000{value:.2f}" for value in y[order]])
    assert [line.ss for line in moved.anova] == pytest.approx([line.ss for line in plain.anova], rel=1e-12)
    assert moved.variances["reml"] == pytest.approx(plain.variances["reml"], rel=1e-9)


def test_one_treatment_is_refused():
    with pytest.raises(InputError, match="fewer than two levels of 'variety'"):
        analyse([1, 1, 2, 2], list("ABAB"), [1, None, 2, None])


def test_the_command_gives_the_fixed_json(tmp_path):
    blocks = np.repeat(np.arange(7), 3)
    rows = (f"{block},V{variety},{y}" for block, variety, y in zip(blocks, FANO, noisy(blocks), strict=True))
    (tmp_path / "trial.csv").write_text("\n".join(["block,variety,y", *rows]))
    roles = ("--response", "y", "--treatment", "variety", "--block", "block")
    (response,) = json.loads(command("analyze", "blocks", "trial.csv", *roles, "--json", cwd=tmp_path).stdout)[
        "responses"
    ]
    assert [line["source"] for line in response["anova"]] == ["block", "variety", "residual", "total"]
    assert list(response["variances"]["reml"]) == ["block", "residual"]


def test_with_many_treatments_f_is_the_same_but_takes_the_intrablock_df():
    draw = np.random.default_rng(5)
    blocks = np.arange(1020) // 10
    treatments = factor("t", np.concatenate([draw.permutation(510) for _ in range(2)]))
    design = BlockDesign(noisy(blocks), treatments, factor("b", blocks), factor("r", blocks // 51))
    recovery = design.recover("reml", "satterthwaite")
    assert recovery.f == pytest.approx(recovery.fit.test(treatments, "containment").f, rel=1e-9)
    assert (recovery.test.df, recovery.test.error_df) == (509, design.model.residual.df)


def test_too_many_treatments_are_refused():
    with pytest.raises(InputError, match="5,001 levels, and the limit is 5,000"):
        analyse(np.arange(5001) // 10, np.arange(5001), np.arange(5001.0))
