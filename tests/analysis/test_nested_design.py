"""`analyze nested`, from the table to the sentences."""

import json
from fractions import Fraction

import numpy as np
import pytest
from pytest import approx

from anovarium.api.analyze import analyze
from tests.support import command, shared

pytestmark = pytest.mark.filterwarnings("error")


def nested(y, options=(), **levels):
    return analyze("nested", {"y": y, **levels}, response="y", levels=",".join(levels), **dict(options))[0]


@pytest.mark.parametrize("name", ["calf_gains", "chicken_weights", "lamb_weights"])
def test_field_trials_agree_with_r(name):
    trial = json.loads(shared("field-trials", f"{name}.json").read_text())
    roles, expected = trial["columns"], trial["reference"]
    table = shared("field-trials", f"{name}.csv")
    found = analyze("nested", table, response=roles["response"], levels=roles["levels_outermost_first"])[0]
    for line, row in zip(found.anova[:-1], expected["anova"], strict=True):
        assert (line.df, line.ss) == approx((row["df"], row["ss"]), rel=1e-9)
    coefficients = np.array(expected["ems_coefficients"])[np.triu_indices(3)]
    assert [row["coefficient"] for row in found.table("ems")] == approx(coefficients, rel=1e-9)
    assert list(found.variances["anova"].values()) == approx(list(expected["anova_variances"].values()), rel=1e-9)
    assert list(found.variances["reml"].values()) == approx(list(expected["reml"]["variances"].values()), rel=1e-5)
    assert found.table("fit")[0]["minus2_log_likelihood"] == approx(expected["reml"]["minus2_reml_loglik"], rel=1e-9)
    mean = {"estimate": found.summary["weighted_mean"], "se": found.summary["weighted_mean_se"]}
    assert mean == approx(expected["reml"]["mean"], rel=1e-5)


@pytest.mark.parametrize("name", ["AtmWtAg", "SiRstv", "SmLs01", "SmLs02", "SmLs04", "SmLs05", "SmLs07", "SmLs08"])
def test_f_has_fourteen_correct_digits_on_the_nist_sets(name, tmp_path):
    lines = shared("nist-anova", f"{name}.dat").read_text().splitlines()
    certified = Fraction(next(line for line in lines if line.startswith("Between")).split()[-1])
    table = tmp_path / "nist.csv"
    table.write_text("\n".join(["group,y", *(",".join(line.split()) for line in lines[60:])]))
    done = command("analyze", "nested", table, "--response", "y", "--levels", "group", "--json")
    assert abs(Fraction(json.loads(done.stdout)["responses"][0]["anova"][0]["f"]) / certified - 1) < 1e-14


def test_unequal_classes_are_tested_against_a_sum_with_the_right_expectation():
    found = nested([1, 2, 4, 7, 8, 15, 13, 20, 22], a=list("111112222"), b=list("111221122"))
    a, b, residual, _ = found.anova
    ems = {(row["source"], row["component"]): row["coefficient"] for row in found.table("ems")}
    weight = ems["a", "b"] / ems["b", "b"]
    parts = weight * b.ms, (1 - weight) * residual.ms
    assert a.f == approx(a.ms / sum(parts))
    assert a.error_df == approx(sum(parts) ** 2 / (parts[0] ** 2 / b.df + parts[1] ** 2 / residual.df))
    assert (b.error, b.error_df) == ("residual", 5)
    assert "quasi-F" in found.notes[0]


def test_the_means_of_a_balanced_design_have_the_textbook_error():
    a, b, _ = (codes.ravel() for codes in np.indices((3, 4, 2)))
    y = np.random.default_rng(1).normal(size=24) + 5 * a + 3 * (b % 2)
    found = nested(y, {"means": 2, "blups": True}, a=a, b=b)
    outer, inner = (means.rows[-1] for means in found.means)
    assert (outer.mean, outer.se**2, outer.df, outer.n) == approx((y[16:].mean(), found.anova[1].ms / 8, 9, 8))
    assert (inner.label, inner.se**2, inner.df) == ("2 / 3", approx(found.anova[2].ms / 2), approx(12))
    shrunk = (1 - found.anova[1].ms / found.anova[0].ms) * (outer.mean - y.mean())
    assert found.table("blups")[2]["blup"] == approx(shrunk)


def test_a_level_with_no_freedom_is_left_out_and_explained():
    y, a = [1, 2, 4, 7, 8, 15], list("112233")
    found, plain = nested(y, top=["x"] * 6, a=a, b=list("556677")), nested(y, a=a)
    assert found.anova[1] == plain.anova[0]
    expected = {"top": np.nan, "b": np.nan} | plain.variances["reml"]
    assert found.variances["reml"] == approx(expected, nan_ok=True)
    assert "only one top" in found.notes[0]
    assert "Each a holds only one b" in found.notes[1]


def test_with_one_value_a_class_the_innermost_level_is_the_error():
    found = nested([1, 2, 4, 7, 8, 15], a=list("112233"), b=list("121212"))
    assert (found.anova[0].error, found.anova[0].error_df) == ("b", 3)
    assert np.isnan(found.anova[1].f)
    assert found.variances["anova"]["residual"] == approx(found.anova[1].ms)
    assert "no degrees of freedom for error" in found.notes[0]


def test_identical_duplicates_leave_the_moment_estimates():
    found = nested([0.1, 0.1, 0.7, 0.7, 0.4, 0.4], a=list("112233"))
    assert found.variances["anova"] == approx({"a": 0.09, "residual": 0})
    assert "reml" not in found.variances
    assert "no test of a" in found.notes[0]
    assert "residual variance is zero" in found.notes[1]


def test_a_constant_response_is_explained():
    assert "Every value is the same" in nested([0.1] * 4, a=list("1122")).notes[0]


@pytest.mark.parametrize(("bound", "signs"), [("likelihood", [-1, -1, 0, 0]), ("all", [0] * 4), ("none", [-1] * 4)])
def test_the_bound_applies_to_the_methods_named(bound, signs):
    found = nested([1, 9, 2, 10, 4, 9], {"bound": bound}, a=list("112233"))
    assert [np.sign(variances["a"]) for variances in found.variances.values()] == signs


def test_no_small_table_gives_a_warning_or_fails_to_converge():
    for seed in range(60):
        draw = np.random.default_rng(seed)
        size = draw.integers(2, 25)
        levels = {name: draw.integers(draw.integers(1, 5), size=size) for name in ("residual", "b", "c")}
        y = draw.integers(draw.integers(1, 6), size=size) + draw.choice([0, 1, 1000]) * levels["b"]
        found = nested(y, {"blups": True, "means": 3, "method": ["reml", "ml", "mivque0", "anova"][seed % 4]}, **levels)
        assert sum(line.ss for line in found.anova[:-1]) == approx(found.anova[-1].ss)
        assert not any("converge" in note for note in found.notes)
