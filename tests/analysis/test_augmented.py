"""`analyze augmented` against dense algebra and textbook formulas, and on awkward trials."""

import json
import tracemalloc

import numpy as np
import pytest
from pytest import approx
from scipy.stats import chi2

from anovarium import InputError
from anovarium.api.analyze import analyze

pytestmark = pytest.mark.filterwarnings("error")


def trial(blocks=5, new=4, checks="ABC", spread=3.0, seed=1):
    """Each block is a row of the field, and holds every check."""
    draw = np.random.default_rng(seed)
    size = len(checks) + new
    sown = [[*checks, *(f"N{block * new + at + 1}" for at in range(new))] for block in range(blocks)]
    entry = np.concatenate([draw.permutation(labels) for labels in sown])
    block, column = np.divmod(np.arange(blocks * size), size)
    codes = np.unique(entry, return_inverse=True)[1]
    y = 50 + draw.normal(0, 3, blocks)[block] + draw.normal(0, spread, codes.max() + 1)[codes]
    return {"block": block + 1, "col": column + 1, "entry": entry, "y": y + draw.normal(size=y.size)}


def run(data, **options):
    roles = {"response": "y", "treatment": "entry", "checks": "A,B,C"} | (
        {} if "row" in options else {"block": "block"}
    )
    return analyze("augmented", data, **roles | options)[0]


def without(data, lost):
    return data | {"y": np.where(lost, np.nan, data["y"])}


def said(analysis, words):
    return any(words in note for note in analysis.notes)


def indicators(labels):
    return 1.0 * (labels[:, None] == np.unique(labels))


def minus2_reml(y, x, v):
    inverse = np.linalg.inv(v)
    information = x.T @ inverse @ x
    p = inverse - inverse @ x @ np.linalg.solve(information, x.T @ inverse)
    return np.linalg.slogdet(v)[1] + np.linalg.slogdet(information)[1] + y @ p @ y


def test_the_ranking_is_that_of_hendersons_equations_with_lost_and_repeated_plots():
    data = trial()
    data["entry"][data["entry"] == "N20"] = "N1"
    lost = (data["entry"] == "N7") | ((data["entry"] == "B") & (data["block"] == 2))
    found = run(without(data, lost), against="b", blups=True)
    y, entry, block = (data[name][~lost] for name in ("y", "entry", "block"))
    labels = np.unique(entry).tolist()
    x = np.column_stack([indicators(entry)[:, :3], np.char.startswith(entry, "N")])
    design = np.hstack([x, indicators(entry)[:, 3:], indicators(block)])
    blocks, new, residual = found.variances["reml"].values()
    penalty = np.diag([0] * 4 + [1 / new] * 18 + [1 / blocks] * 5)
    covariance = np.linalg.inv(design.T @ design / residual + penalty)
    effects = covariance @ design.T @ y / residual
    unit = np.eye(len(effects))
    means = {label: unit[at] if at < 3 else unit[3] + unit[at + 1] for at, label in enumerate(labels)}
    ranking = found.table("ranking")
    assert [row["label"] for row in ranking] == sorted(labels, key=lambda label: -means[label] @ effects)
    for row, mean in zip(ranking, found.means[0].rows, strict=True):
        own, difference = means[row["label"]], means[row["label"]] - means["B"]
        assert (row["mean"], mean.se**2) == approx((own @ effects, own @ covariance @ own))
        assert row["checks_beaten"] == sum(own @ effects > means[check] @ effects for check in "ABC")
        if row["label"] != "B":
            assert (row["difference"], row["sed"] ** 2) == approx(
                (difference @ effects, difference @ covariance @ difference)
            )
    errors = covariance[4:22, 4:22]
    pairs = (np.diag(errors)[:, None] + np.diag(errors) - 2 * errors).sum() / (18 * 17)
    assert found.summary["heritability"] == approx(1 - pairs / (2 * new))
    assert {row["label"]: row["n"] for row in found.table("blups") if row["source"] == "new"}["N1"] == 2
    assert found.summary["missing"] == 2 and said(found, "left out: N7") and said(found, "2 plots have no value")


def test_a_variance_is_tested_by_half_the_tail_of_its_likelihood_ratio():
    data = trial()
    found = run(data)
    is_new = np.char.startswith(data["entry"], "N")
    x, z = indicators(np.where(is_new, "new", data["entry"])), indicators(data["block"])
    blocks, new, residual = found.variances["reml"].values()
    whole = minus2_reml(data["y"], x, blocks * z @ z.T + np.diag(new * is_new + residual))
    # Without blocks the checks and the new entries each have their own sample variance.
    left = data["y"] - x @ np.linalg.lstsq(x, data["y"])[0]
    own = np.where(is_new, (left[is_new] ** 2).sum() / 19, (left[~is_new] ** 2).sum() / 12)
    ratio = minus2_reml(data["y"], x, np.diag(own)) - whole
    row = found.table("components")[0]
    assert (row["chi_square"], row["p"]) == approx((ratio, chi2.sf(ratio, 1) / 2))


def test_the_standard_errors_of_differences_are_the_textbook_four():
    found = run(trial())
    error, blocks, checks = found.anova[-2].ms, 5, 3
    multiples = [2 / blocks, 2, 2 * (1 + 1 / checks), 1 + 1 / blocks + 1 / checks - 1 / (blocks * checks)]
    rows = found.table("standard_errors")
    assert [row["se"] ** 2 / error for row in rows] == approx(multiples)
    assert [row["pairs"] for row in rows] == [3, 30, 160, 60]


def test_fixed_entries_are_their_plots_less_the_block_effect_of_the_checks():
    data = trial()
    on_check = ~np.char.startswith(data["entry"], "N")
    effects = np.bincount(data["block"], data["y"] * on_check) / 3 - data["y"][on_check].mean()
    expected = dict(zip(data["entry"][~on_check], (data["y"] - effects[data["block"]])[~on_check], strict=True))
    found = run(data, entries="fixed")
    assert {row["label"]: row["mean"] for row in found.table("ranking") if row["kind"] == "new"} == approx(expected)


def test_lower_is_better_turns_the_ranking_round():
    data = trial()
    up, down = run(data | {"y": -data["y"]}), run(data, lower_is_better=True)
    for key in ("rank", "label", "checks_beaten"):
        assert [row[key] for row in down.table("ranking")] == [row[key] for row in up.table("ranking")]
    assert down.summary["best_check"] == up.summary["best_check"] != run(data).summary["best_check"]


def alike():
    """The new entries differ by far less than error."""
    data = trial(spread=0)
    is_new = np.char.startswith(data["entry"], "N")
    levels = np.bincount(data["block"], data["y"] * ~is_new)[data["block"]] / 3
    return data | {"y": np.where(is_new, levels + 0.01 * data["col"] + 0.2 * (data["entry"] == "N9"), data["y"])}


def test_with_no_variance_the_new_entries_are_tied_but_listed_in_order():
    found = run(alike())
    new = [row for row in found.table("ranking") if row["kind"] == "new"]
    assert found.variances["reml"]["new"] == found.summary["heritability"] == 0 > found.variances["anova"]["new"]
    assert (len({row["rank"] for row in new}), new[0]["label"]) == (1, "N9")
    assert said(found, "variance of new is estimated as zero") and said(found, "share a rank")


@pytest.mark.parametrize("options", [{"unbounded": True}, {"method": "anova"}])
def test_a_negative_variance_does_not_turn_the_ranking_round(options):
    found = run(alike(), **options)
    assert found.table("components")[1]["variance"] < 0
    assert next(row["label"] for row in found.table("ranking") if row["kind"] == "new") == "N9"
    assert said(found, "no variance below zero")


@pytest.mark.parametrize("method", ["ml", "mivque0", "anova"])
def test_the_chosen_method_gives_the_predictions(method):
    found = run(trial(), method=method)
    assert [row["variance"] for row in found.table("components")] == list(found.variances[method].values())
    assert found.means[0].rows[0].se != approx(run(trial()).means[0].rows[0].se)


def test_a_block_that_lost_its_checks_is_disconnected_but_its_entries_are_ranked():
    data = trial()
    found = run(without(data, (data["block"] == 1) & np.isin(data["entry"], list("ABC"))))
    assert said(found, "keep 21 of their 22 degrees of freedom")
    assert [row["rank"] for row in found.table("ranking")] == list(range(1, 24))
    assert [means.name for means in found.means] == ["entry", "group"]


def test_one_check_leaves_no_error_to_the_fixed_analysis():
    found = run(trial(checks="A"), checks="A")
    assert found.anova[-2].df == 0 and all(np.isnan(line.f) for line in found.anova)
    assert said(found, "no degrees of freedom for error") and said(found, "no ANOVA variances")
    assert found.summary["entries"] == "random"


def test_unreplicated_checks_fall_back_on_the_fixed_ranking():
    data = trial(blocks=1)
    found = run(data)
    assert said(found, "only one block") and said(found, "cannot be told apart from that of the residual")
    assert found.table("ranking")[0]["label"] == data["entry"][data["y"].argmax()]


def test_a_lone_new_entry_is_fixed():
    data = trial(new=1)
    found = run(without(data, np.char.startswith(data["entry"], "N") & (data["block"] > 1)))
    assert list(found.variances["reml"]) == ["block", "residual"] and said(found, "only one new entry")


def test_constant_values_give_sentences_and_valid_json():
    data = trial() | {"y": np.full(35, 2.5)}
    found = analyze("augmented", data, response="y", treatment="entry", block="block", checks="A")
    assert said(found[0], "does not vary") and said(found[0], "fitted exactly")
    assert json.loads(json.dumps(found.to_json(), allow_nan=False))["responses"][0]["variances"]["reml"] == {}


def test_labels_may_be_reused_between_replicates_or_not():
    data = trial(blocks=6)
    data["rep"] = (data["block"] - 1) // 2
    reused = data | {"block": data["block"] % 2}
    assert run(reused, replicate="rep").variances["reml"] == approx(run(data, replicate="rep").variances["reml"])
    found = run(reused, replicate="rep", row="block", column="col")
    assert [line.source for line in found.anova[:3]] == ["rep", "block(rep)", "col(rep)"]
    assert said(found, "each rep is taken to have its own rows and columns")


def test_the_users_names_may_be_those_of_the_analysis():
    data = trial()
    renamed = {"y": data["y"], "new": data["block"], "group": np.where(data["entry"] == "A", "new", data["entry"])}
    found = run(renamed, block="new", treatment="group", checks="new,B,C")
    assert list(found.variances["reml"]) == ["new (column)", "new", "residual"]
    assert list(found.variances["reml"].values()) == approx(list(run(data).variances["reml"].values()))
    assert [row.label for row in found.means[1].rows] == ["B", "C", "new", "new entries"]


def test_a_trend_follows_the_numbers_of_the_rows_or_else_the_order_of_their_labels():
    data = trial(blocks=11)
    spaced, named = data["block"] ** 2, [f"row {block}" for block in data["block"]]
    for labels, positions in ((spaced, spaced), (named, data["block"])):
        found = run(data | {"block": labels}, row="block", trend=1)
        assert found.anova[0].ss / found.anova[-1].ss == approx(np.corrcoef(positions, data["y"])[0, 1] ** 2)
        assert said(found, "evenly spaced") == (labels is named)


def test_a_check_left_off_the_list_is_pointed_out():
    assert said(run(trial(), checks="A,B"), "as many plots as a check: C.")


def test_no_matrix_of_the_order_of_the_entries_is_formed():
    data = trial(blocks=20, new=150)
    run(trial())  # so that no import is counted
    tracemalloc.start()
    try:
        run(data, blups=True)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 8 * 3000**2 / 3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"checks": "A,Z"}, "no label 'Z'; its labels are: A, B, C"),
        ({"checks": ""}, "needs --checks"),
        ({"block": ""}, "give --block, or --row and --column"),
        ({"against": "N1"}, "--against N1 is not a check that has values; those are: A, B, C"),
        ({"against": "nobody"}, "is not a check"),
        ({"alpha": 5}, "--alpha must be a number between 0 and 1"),
        ({"trend": 2}, "--trend needs --row"),
        ({"row": "block", "trend": "C1"}, "the trend C1 needs --column"),
        ({"row": "block", "trend": "cubic"}, "--trend takes a degree"),
        ({"row": "block", "trend": 5}, "needs 6 positions, and 'block' has 5"),
        ({"row": "half", "column": "col"}, "row 15: the plot at half 1, col 1 has a value at row 1 too"),
        ({"response": "new only"}, "no check has a value of 'new only'"),
        ({"response": "checks only"}, "no new entry has a value"),
    ],
)
def test_what_cannot_be_analysed_is_refused(options, message):
    data = trial()
    is_new = np.char.startswith(data["entry"], "N")
    data |= {
        "half": data["block"] % 2,
        "new only": without(data, ~is_new)["y"],
        "checks only": without(data, is_new)["y"],
    }
    with pytest.raises(InputError, match=message):
        run(data, **options)
