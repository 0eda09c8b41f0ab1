import json
from itertools import combinations

import numpy as np
import pytest

from anovarium import InputError
from anovarium.api.analyze import analyze
from tests.support import shared

ROLES = {"response": "y", "block": "block", "strip_a": "A", "strip_b": "B", "split": "C"}
TRIALS = ["barley_strip_split", "barley_strip_split_missing", "rice_strip_split"]


def published(name, **options):
    reference = json.loads(shared("field-trials", f"{name}.json").read_text())["reference"]
    return analyze("strip-split", shared("field-trials", f"{name}.csv"), **ROLES, **options)["y"], reference


def trial(blocks=(3,), levels=(2, 3, 4), seed=1):
    """Every size of plot has an effect of its own. Block numbers recur at each location."""
    plots = [
        (site, block, *cell)
        for site, count in enumerate(blocks)
        for block in range(count)
        for cell in np.ndindex(levels)
    ]
    data = dict(zip(("site", "block", "A", "B", "C"), np.array(plots).T, strict=True))
    draw = np.random.default_rng(seed)
    terms = ("A", "BC", "L", "LA", "LC", "R", "RA", "RB", "RAB", "RAC", "RABC")
    return data | {"y": 50 + sum(z @ draw.normal(size=z.shape[1]) for z in (incidence(data, term) for term in terms))}


def incidence(data, term):
    columns = {"L": data["site"], "R": 100 * data["site"] + data["block"]} | data
    cells = np.unique([0 * data["A"], *(columns[letter] for letter in term)], axis=1, return_inverse=True)[1].ravel()
    return np.eye(cells.max() + 1)[cells]


def projection(data, *terms):
    matrix = np.hstack([incidence(data, term) for term in ("", *terms)])
    return matrix @ np.linalg.pinv(matrix, rcond=1e-10)


def run(data, **options):
    return analyze("strip-split", data, **ROLES, location="site", **{"method": "anova"} | options)["y"]


def by_row(analysis):
    return {line.id: line for line in analysis.anova}


def without(data, *plots):
    lost = np.any([np.all([data[name] == at for name, at in plot.items()], axis=0) for plot in plots], axis=0)
    return data | {"y": np.where(lost, np.nan, data["y"])}


@pytest.mark.parametrize("name", TRIALS)
def test_the_field_trials_agree_with_r(name):
    analysis, reference = published(name)
    for expected in reference["anova"]:
        line = by_row(analysis)[expected["id"]]
        assert (line.source, line.df, line.error) == (expected["source"], expected["df"], expected["error"] or "")
        wanted = [np.nan if expected[key] is None else expected[key] for key in ("ss", "ms", "F", "p", "den_df")]
        assert [line.ss, line.ms, line.f, line.p, line.error_df] == pytest.approx(wanted, 1e-9, 0, nan_ok=True)
    assert analysis.summary["mean"] == pytest.approx(reference["means"]["grand"], rel=1e-9)
    for means in analysis.means[:3]:
        assert {row.label: row.mean for row in means.rows} == pytest.approx(reference["means"][means.name], rel=1e-9)


@pytest.mark.parametrize("name", TRIALS[::2])
def test_the_within_layout_agrees_with_rs_strata(name):
    analysis, reference = published(name, layout="within")
    lines = {line.source: line for line in analysis.anova}
    for expected in reference["anova_split_within_cells"]:
        stratum = expected["stratum"].replace("Within", "residual")
        line = lines[stratum if expected["source"] == "residual" else expected["source"]]
        assert (line.df, line.ss) == (expected["df"], pytest.approx(expected["ss"], rel=1e-9))
        assert expected["F"] is None or (line.f, line.p) == pytest.approx((expected["F"], expected["p"]), 1e-9, 0)


def test_fills_and_reml_agree_with_r():
    analysis, reference = published("barley_strip_split_missing")
    fills = [tuple(row.values()) for row in analysis.table("filled")]
    assert fills == [(*list(row.values())[:-1], pytest.approx(row["y"], rel=1e-9)) for row in reference["filled"]]
    reml = reference["reml"]
    assert analysis.variances["reml"] == pytest.approx(reml["variances"], rel=1e-5, abs=1e-12)
    assert analysis.summary["minus2_log_likelihood"] == pytest.approx(reml["minus2_reml_loglik"], rel=1e-9)
    tests = {row["source"]: (row["f"], row["error_df"]) for row in analysis.table("type3")}
    assert tests == {
        row["source"]: pytest.approx((row["F"], row["den_df"]), 1e-4) for row in reml["type3_satterthwaite"]
    }


def test_all_22_rows_are_those_of_sequential_projections_with_unequal_block_counts():
    data = trial(blocks=(2, 4, 3))
    order = {
        1: "L", 2: "R", 3: "A", 4: "LA", 5: "RA", 6: "C", 7: "AC", 8: "LC", 10: "LAC", 9: "RAC", 11: "B", 12: "LB",
        13: "RB", 14: "AB", 15: "LAB", 16: "RAB", 17: "BC", 18: "ABC", 19: "LBC", 20: "LABC", 21: "RABC",
    }  # fmt: skip
    lines, before, terms = by_row(run(data)), projection(data), []
    for row, term in order.items():
        terms.append(term)
        after = projection(data, *terms)
        expected = (np.trace(after - before), data["y"] @ (after - before) @ data["y"])
        assert (lines[row].df, lines[row].ss) == pytest.approx(expected, rel=1e-8), row
        before = after
    assert lines[22].ss == pytest.approx(sum(lines[row].ss for row in order))
    errors = {
        1: 2,
        3: 4,
        4: 5,
        6: 8,
        7: 10,
        8: 9,
        10: 9,
        11: 12,
        12: 13,
        14: 15,
        15: 16,
        17: 19,
        18: 20,
        19: 21,
        20: 21,
    }
    assert {row: lines[row].f for row in errors} == pytest.approx(
        {n: lines[n].ms / lines[e].ms for n, e in errors.items()}
    )


def test_each_location_has_the_table_that_it_would_have_alone():
    data = without(trial(blocks=(2, 3)), {"site": 1, "block": 0, "A": 1, "B": 2, "C": 3})
    alone = run({name: column[data["site"] == 1] for name, column in data.items()})
    together = run(data)
    for found, line in zip(together.table("anova at 1"), alone.anova, strict=True):
        assert found == pytest.approx(line._asdict(), nan_ok=True)
    assert [(row["blocks"], row["missing"]) for row in together.table("locations")] == [(2, 0), (3, 1)]


@pytest.mark.parametrize("layout", ["across", "within"])
def test_standard_errors_are_those_of_the_contrasts_under_the_plots_covariance(layout):
    data = trial(levels=(3, 4, 2))
    analysis = run(data, layout=layout)
    covariance = 0
    for name, variance in analysis.variances["anova"].items():
        z = incidence(data, "RABC" if name == "residual" else name.replace("block", "R").replace(":", ""))
        covariance = covariance + variance * z @ z.T

    def mean(table, raised=""):
        plots = np.all([data[letter] == (letter in raised) for letter in table], axis=0)
        return plots / plots.sum()

    for row in analysis.table("standard_errors"):
        differing, _, same = (set(words) & set("ABC") for words in row["comparison"].partition(" at one "))
        contrast = mean(differing | same, differing) - mean(differing | same)
        assert row["se"] ** 2 == pytest.approx(contrast @ covariance @ contrast), row["comparison"]
    for means in analysis.means:
        weights = mean(means.name.split(":"))
        assert means.rows[0].se ** 2 == pytest.approx(weights @ covariance @ weights)


def test_the_manuals_errors_take_one_mean_square_over_the_plots_in_a_mean():
    analysis = run(trial(blocks=(5,)))
    lines = by_row(analysis)
    wanted = [(5, 60), (13, 40), (9, 30), (9, 15), (16, 20), (21, 10), (16, 20), (9, 15), (21, 10), (21, 5)]
    for found, (row, plots) in zip(analysis.table("standard_errors"), wanted, strict=False):
        assert (found["manual_se"], found["manual_df"]) == pytest.approx(
            ((2 * lines[row].ms / plots) ** 0.5, lines[row].df)
        )


@pytest.mark.parametrize("errors", ["textbook", "manual"])
def test_two_means_share_a_letter_just_when_they_differ_by_less_than_their_lsd(errors):
    analysis = run(trial(blocks=(6,), seed=4), errors=errors, alpha="0.1")
    key = "lsd" if errors == "textbook" else "manual_lsd"
    rows = [row for row in analysis.table("standard_errors") if row["element"] == 9]
    lsds = {frozenset(row["comparison"].partition(" at ")[0]) & set("ABC"): row[key] for row in rows}
    outcomes = set()
    for one, other in combinations(analysis.means[-1].rows, 2):
        differing = frozenset(f for f, a, b in zip("ABC", one.label[::2], other.label[::2], strict=True) if a != b)
        outcomes.add((bool(set(one.group) & set(other.group)), abs(one.mean - other.mean) < lsds[differing]))
    assert outcomes == {(True, True), (False, False)}


@pytest.mark.parametrize(("layout", "terms"), [("across", ("RAB", "RAC", "LABC")), ("within", ("RAB", "LABC"))])
def test_row_21_with_fills_is_the_residual_of_the_plots_that_have_values(layout, terms):
    data = trial(blocks=(3, 2))
    kept = np.ones(data["y"].size, bool)
    kept[[0, 5, 30, 77, 100]] = False
    observed = {name: column[kept] for name, column in data.items()}
    residual = np.eye(kept.sum()) - projection(observed, *terms)
    for given in (observed, data | {"y": np.where(kept, data["y"], np.nan)}):
        analysis = run(given, layout=layout)
        line = by_row(analysis)[21]
        assert (line.df, line.ss) == pytest.approx((np.trace(residual), observed["y"] @ residual @ observed["y"]))
        assert (analysis.summary["missing"], by_row(analysis)[22].df) == (5, 114)


@pytest.mark.parametrize("blocks", [(4,), (3, 3, 3, 3)])
def test_unbounded_reml_is_the_anova_method_in_a_balanced_trial(blocks):
    variances = run(trial(blocks, (2, 3, 2), seed=3), method="reml", unbounded=True).variances
    assert variances["reml"] == pytest.approx(variances["anova"], rel=1e-5)


def test_a_lost_block_is_left_out_with_a_note():
    analysis = run(without(trial(blocks=(4,)), {"block": 2}))
    assert (analysis.summary["blocks"], analysis.summary["missing"]) == (3, 0)
    assert any("24 rows" in note and "left out" in note for note in analysis.notes)


def test_an_error_of_zero_gives_no_test_and_says_so():
    data = trial()
    analysis = run(data | {"y": 0.1 * data["A"] + 0.7 * data["block"]}, method="reml")
    assert all(np.isnan(line.f) for line in analysis.anova)
    assert any("no F test for row 2 (block), row 3 (A)" in note for note in analysis.notes)


def test_fills_that_use_up_row_21_are_explained():
    analysis = run(without(trial((2,), (2, 2, 2)), {"block": 0, "B": 0, "C": 0}), method="reml")
    assert (by_row(analysis)[21].df, np.isnan(by_row(analysis)[17].f)) == (0, True)
    assert any("row 21 no degrees of freedom" in note for note in analysis.notes)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (without(trial(), {"block": 1, "A": 1, "B": 2}), "too much is missing near the plot block 1, A 1, B 2"),
        (without(trial(), {"A": 0, "B": 1, "C": 2}), "too much is missing"),
        (without(trial(), {"A": 0}), "only one level of 'A'"),
        (trial(blocks=(1,)), "only one block"),
        (trial(blocks=(2, 1)), "site 1 has only one block"),
        (trial((2, 2)) | {"site": np.zeros(96)}, "row 49: the plot block 0, A 0, B 0, C 0 has a value at row 1 too"),
        (trial() | {"C": np.arange(72)}, "make 1,296 plots, but only 72 have values"),
    ],
)
def test_what_is_no_strip_split_trial_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        run(data)
