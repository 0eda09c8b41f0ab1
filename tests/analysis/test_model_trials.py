"""`analyze model` against R on published field trials, at the tolerances that their notes set."""

import json
from functools import cache
from itertools import combinations

import pytest
from pytest import approx

import anovarium
from analysis.distributions import f_tail
from tests.support import shared

pytestmark = pytest.mark.filterwarnings("error")

FIXED = ["covariate_apples", "empty_cell_turnip", "latin_mangolds", "rcbd_rice"]
BALANCED = ["boundary_groundnut", "split_plot_oats"]
MIXED = [*BALANCED, "environments_wheat", "row_column_wheat", "split_plot_oats_missing"]


@cache
def trial(name):
    wanted = json.loads(shared("field-trials", "models", f"{name}.json").read_text())
    options = {"formula": wanted["formula"], "factors": wanted["factors"], "means": wanted["means"]["factor"]}
    analyses = anovarium.analyze("model", shared("field-trials", "models", f"{name}.csv"), **options)
    return analyses.to_json()["responses"][0], wanted


def assert_rows(found, wanted, p, **relative):
    """Figures agree to their `relative` tolerances and p to its absolute one; all else is equal."""
    assert len(found) == len(wanted)
    for mine, theirs in zip(found, wanted, strict=True):
        for key, value in theirs.items():
            if value is not None and key == "p":
                value = approx(value, abs=p)
            elif value is not None and key in relative:
                value = approx(value, rel=relative[key], abs=1e-10)
            assert mine[key] == value, (key, theirs)


@pytest.mark.parametrize("name", FIXED)
def test_sums_of_squares_of_each_type_agree(name):
    found, wanted = trial(name)
    for key in ("type1", "type2", "type3"):
        assert_rows(found[key], wanted[key], p=1e-9, ss=1e-9, f=1e-9)


@pytest.mark.parametrize("name", BALANCED)
def test_error_strata_agree(name):
    found, wanted = trial(name)
    assert_rows(found["strata"], wanted["strata"], p=1e-9, ss=1e-9, f=1e-9)


@pytest.mark.parametrize("name", ["row_column_wheat", "split_plot_oats_missing"])
def test_an_unbalanced_trial_has_no_strata(name):
    assert "strata" not in trial(name)[0]


@pytest.mark.parametrize("name", MIXED)
def test_reml_and_its_tests_agree(name):
    found, wanted = trial(name)
    assert found["reml_criterion"] == approx(wanted["reml_criterion"], abs=1e-6)
    assert_rows(found["kenward_roger"], wanted["kenward_roger"], p=1e-4, f=1e-4, den_df=1e-4)
    assert_rows(found["satterthwaite"], wanted["satterthwaite"], p=0.01, f=1e-4, den_df=0.04)
    for row in found["satterthwaite"]:
        least, greatest = wanted["satterthwaite_den_df_range"][row["term"]]
        assert 0.99 * least <= row["den_df"] <= 1.01 * greatest
        assert row["p"] == f_tail(row["f"], row["num_df"], row["den_df"])
    rows = (each["means_kenward_roger"]["rows"] for each in (found, wanted))
    assert_rows(*rows, p=0, mean=1e-4, se=1e-4, df=1e-4)


@pytest.mark.parametrize("name", FIXED + MIXED)
def test_variances_means_and_comparisons_agree(name):
    found, wanted = trial(name)
    assert found["n"] == wanted["n"]
    assert found["components"] == approx(wanted["components"], rel=1e-5, abs=0)
    assert found["means"]["factor"] == wanted["means"]["factor"]
    assert_rows(found["means"]["rows"], wanted["means"]["rows"], p=0, mean=1e-5, se=1e-5, df=1e-4)
    groups = {row["level"]: set(row["group"]) for row in found["means"]["rows"] if row["mean"] is not None}
    pairs = list(combinations(groups, 2))
    assert [(row["a"], row["b"]) for row in found["tukey"]] == pairs
    assert_rows(found["tukey"][:6], wanted["tukey"], p=1e-5, difference=1e-5, se=1e-5, df=1e-4)
    if "tukey_differ_at_5_percent" in wanted:
        assert [[a, b] for a, b in pairs if not groups[a] & groups[b]] == wanted["tukey_differ_at_5_percent"]
    if "dunnett" in wanted:
        assert_rows(found["dunnett"], wanted["dunnett"], p=1e-4, difference=1e-5, se=1e-5)
