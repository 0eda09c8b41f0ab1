"""Both cores against R on published field trials, and against what SAS printed for Federer."""

import csv
import json

import numpy as np
import pytest
from pytest import approx

from analysis.linear import INTERCEPT, LinearModel, factor, polynomials
from analysis.mixed import MixedModel
from tests.support import shared

pytestmark = pytest.mark.filterwarnings("error")

BLOCKS = ["corn_bib", "soybean_bib", "cotton_lattice", "oats_alpha", "potato_missing"]
OTHERS = ["calf_gains", "chicken_weights", "lamb_weights", "durum_augmented", "meadowfoam_augmented"]


def columns(path):
    with path.open() as file:
        rows = list(csv.DictReader(file))
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


class Trial:
    def __init__(self, name):
        described = json.loads(shared("field-trials", f"{name}.json").read_text())
        self.reference = described["reference"]
        data = columns(shared("field-trials", f"{name}.csv"))
        self.y = [float(text or "nan") for text in data[described["columns"]["response"]]]
        self.factors = {name: factor(name, labels) for name, labels in data.items()}
        if "kind" in data:
            new = data["kind"] == "new"
            self.factors["group"] = factor("group", np.where(new, "new", data["entry"]))
            self.factors["new"] = factor("new", data["entry"]).only(new)
        if "row" in data:
            trends = polynomials("R", data["row"].astype(float), 4) + polynomials("C", data["col"].astype(float), 4)
            self.factors |= {trend.name: trend for trend in trends}
            self.factors |= {"LL": (trends[0] * trends[4]).named("LL"), "LQ": (trends[0] * trends[5]).named("LQ")}

    def terms(self, names):
        if names == ["A*B*C"]:
            names = ["A", "B", "C", "A:B", "A:C", "B:C", "A:B:C"]
        return [self.term(name) for name in names]

    def term(self, name):
        outer, _, inner = name.rpartition(":")
        if outer == "rep":
            return self.factors[inner].within(self.term(outer)).named(name)
        return self.term(outer) * self.factors[inner] if outer else self.factors[inner]


def assert_means(found, expected, rel):
    for row in expected:
        place = found.labels.index(row["level"])
        assert (found.value[place], found.se[place]) == approx((row["mean"], row["se"]), rel=rel)


@pytest.mark.parametrize("name", [*BLOCKS, *OTHERS, "wheat_rowcol_augmented"])
def test_sequential_sums_of_squares_agree_with_r(name):
    trial = Trial(name)
    tables = [table for key, table in trial.reference.items() if key == "anova" or key.endswith("_first")]
    assert tables
    for table in tables:
        found = LinearModel(
            trial.y, trial.terms([row["source"] for row in table if row["source"] != "residual"])
        ).type1()
        for row in table:
            assert (found[row["source"]].df, found[row["source"]].ss) == approx((row["df"], row["ss"]), rel=1e-9)


@pytest.mark.parametrize("name", BLOCKS)
def test_least_squares_means_agree_with_emmeans(name):
    trial = Trial(name)
    model = LinearModel(trial.y, trial.terms([row["source"] for row in trial.reference["anova_blocks_first"][:-1]]))
    assert_means(model.means("treatment"), trial.reference["intrablock_means"], 1e-9)


@pytest.mark.parametrize(
    ("name", "key"),
    [
        *((name, "reml") for name in [*BLOCKS, *OTHERS, "barley_strip_split_missing", "wheat_rowcol_augmented"]),
        ("wheat_rowcol_augmented", "reml_trend"),
    ],
)
def test_reml_agrees_with_lme4(name, key):
    trial = Trial(name)
    expected = trial.reference[key]
    fit = MixedModel(trial.y, trial.terms(expected["fixed"]), trial.terms(expected["random"])).fit()
    assert fit.components.converged
    for term, variance in expected["variances"].items():
        assert fit.components[term] == (approx(variance, rel=1e-5) if variance > 1e-10 else 0)
    assert fit.components.minus2_log_likelihood == approx(expected["minus2_reml_loglik"], rel=1e-9)
    assert bool(fit.components.notes) == expected["on_boundary"]
    if "means" in expected:
        assert_means(fit.means("group" if "group" in expected["fixed"] else "treatment"), expected["means"], 1e-5)
    for row in expected.get("type3_satterthwaite", []):
        test = fit.test(row["source"])
        assert (test.df, test.error_df, test.f) == approx((row["df"], row["den_df"], row["F"]), rel=1e-4)
    if "blup" in expected:
        blups = fit.blups("new")
        found = dict(zip(blups.labels, blups.value, strict=True))
        assert {entry: found[entry] for entry in expected["blup"]} == approx(expected["blup"], rel=1e-4, abs=1e-5)


def test_reml_agrees_with_lme4_on_federers_row_column_trial():
    data = columns(shared("field-trials", "federer_rowcol.csv"))
    new = data["kind"] == "new"
    rows, cols = polynomials("R", data["row"].astype(float), 4), polynomials("C", data["col"].astype(float), 4)
    fixed = [factor("group", np.where(new, "new", data["treat"])), *rows, *cols, rows[0] * cols[0], rows[0] * cols[1]]
    random = [factor("row", data["row"]), factor("col", data["col"]), factor("new", data["treat"]).only(new)]
    fit = MixedModel(data["yield"].astype(float), fixed, random).fit()
    assert fit.components.variances == approx([937.751, 1176.274, 2594.304, 3965.076], rel=1e-5)
    assert fit.means("group").value == approx([912.049, 826.727, 887.723], abs=1e-3)


@pytest.fixture
def federer():
    data = columns(shared("exhibits", "federer", "data.csv"))
    rep, treat = factor("rep", data["rep"]), factor("treat", data["treat"])
    new = data["kind"] == "new"
    group = factor("group", np.where(new, "999", data["treat"]))
    return data["yield"].astype(float), rep, factor("block", data["block"]).within(rep), treat, group, treat.only(new)


def test_least_squares_gives_what_sas_printed_for_federer(federer):
    y, rep, block, treat, _, _ = federer
    model = LinearModel(y, [rep, block, treat])
    table = model.type3()
    assert [line.ss for line in table.lines] == approx([200, 200 / 3, 700 / 3, 8])
    assert table.coefficients[:2, :2] == approx(np.array([[4, 2], [0, 4 / 3]]))
    assert (model.solution(INTERCEPT).value[0], model.solution(rep).se[0]) == approx((22, 1.82574186))
    assert (model.means(treat).value[0], model.means(treat).se[0]) == approx((20, 2.02759), abs=5e-6)


def test_reml_retraces_the_iterations_that_sas_printed_for_federer(federer):
    y, rep, block, _, group, new = federer
    model = MixedModel(y, [group], [rep, block, new])
    fit = model.fit(tolerance=1e-8)
    found = fit.components
    objectives = [68.15139103, 58.12205688, 58.08507883, 58.08339618, 58.08338961]
    assert [step.objective for step in found.history] == approx(objectives, abs=5e-9)
    assert [step.criterion for step in found.history[1:]] == approx([0.00113311, 0.00005579, 0.00000023, 0], abs=5e-9)
    assert found.variances == approx([16.16922515, 15.46521787, 28.54601508, 2.59091353], abs=5e-9)
    assert found.se == approx([25.52889581, 14.15284025, 20.87830356, 2.04566328], abs=5e-9)
    assert (found.aic / -2, found.bic / -2, found.null_chi_square) == approx((-44.9879, -46.1178, 10.0680), abs=5e-5)
    mean, blups = fit.solution(INTERCEPT, "containment"), fit.blups(new, "containment")
    assert (mean.value[0], mean.se[0], mean.df[0]) == approx((11.66666667, 3.62722568, 2), abs=5e-9)
    assert (blups.value[0], blups.se[0], blups.df[0]) == approx((7.55175405, 2.78641001, 3), abs=5e-9)
    assert (blups.value[-1], blups.se[-1] ** 2) == approx((0, found["treat"]))
    assert fit.test(group, "containment").p == approx(0.0758, abs=5e-5)
    assert model.at(found.history[1].variances).blups(rep).se[0] == approx(2.86604665, abs=5e-9)
    assert model.fit().components.variances == approx([16.169525, 15.465199, 28.546017, 2.590900], abs=1e-6)
    assert model.fit("mivque0").components.variances == approx([10.196252, 20.508383, 25.172584, 3.628698], abs=1e-6)
