"""`analyze model` as a user meets it, and against R on made-up unbalanced tables."""

import json

import numpy as np
import pytest
from pytest import approx

import anovarium
from anovarium import InputError
from tests.support import VECTORS, command

pytestmark = pytest.mark.filterwarnings("error")

# Random tables, with the results of R 4.2.2: lm, car 3.1, lmerTest 3.1, pbkrtest 0.5, emmeans 1.8 and mvtnorm.
FROM_R = json.loads((VECTORS / "models.json").read_text())


def field(**levels):
    """A complete factorial with a response y and a covariate x, whose labels are whole numbers."""
    cells = np.array(list(np.ndindex(*levels.values()))).T + 1
    draw = np.random.default_rng(1931)
    y = 50 + cells.sum(axis=0) + draw.normal(size=cells.shape[1]) + draw.normal(0, 2, (9, 9))[cells[0], cells[1]]
    return dict(zip(levels, cells, strict=True)) | {"y": y.round(2), "x": draw.normal(9, 2, y.size).round(1)}


def analysed(data, formula, factors="r,a,b", **options):
    return anovarium.analyze("model", data, formula=formula, factors=factors, **options)[0]


def column(rows, key):
    return [row[key] for row in rows]


PLOTS = field(r=4, a=3, b=2)


@pytest.mark.parametrize("formula", FROM_R)
def test_unbalanced_tables_agree_with_r(formula, tmp_path):
    case = FROM_R[formula]
    (tmp_path / "t.csv").write_text(case["table"])
    found = anovarium.analyze("model", tmp_path / "t.csv", formula=formula, means=case["factor"]).to_json()
    for key, wanted in case["results"].items():
        mine = found["responses"][0][key]
        if key == "reml_criterion":
            assert mine == approx(wanted, abs=1e-6)
            continue
        for row, theirs in zip(mine["rows"] if key.startswith("means") else mine, wanted, strict=False):
            margin = 5e-5 if key == "dunnett" else 1e-6
            for name, value in theirs.items():
                assert row[name] == (approx(value, rel=1e-5, abs=margin) if isinstance(value, float) else value), (
                    key,
                    name,
                )


def test_text_is_a_factor_and_numbers_are_a_covariate_unless_listed_or_random():
    found = analysed(PLOTS | {"a": [f"V{a}" for a in PLOTS["a"]]}, "y ~ a + b + x + (1|r)", factors="B")
    assert (found.factors, found.covariates) == (["a", "b", "r"], ["x"])
    assert found.notes[0].startswith("Factors: a (3 levels), b (2 levels), r (4 levels). Covariates: x (mean")
    assert analysed(PLOTS, "y ~ r", factors=None).table("type1")[0]["df"] == 1


def test_a_word_among_numbers_makes_a_factor_and_is_named():
    doses = ["none" if a == 1 else a for a in PLOTS["a"]]
    found = anovarium.analyze("model", PLOTS | {"a": doses}, formula="y ~ a")
    assert found[0].factors == ["a"]
    assert "'a' is taken as a factor, since it has 'none' in row 1" in found.remarks[0]


def test_a_slip_in_a_covariate_is_refused():
    with pytest.raises(InputError, match=r"row 1, column 'x': '9\.o'"):
        analysed(PLOTS | {"x": ["9.o", *PLOTS["x"][1:]]}, "y ~ a + x")


def test_a_row_without_its_covariate_is_left_out_and_named():
    found = analysed(PLOTS | {"x": [None, *PLOTS["x"][1:]]}, "y ~ r + a + x")
    without = analysed({name: values[1:] for name, values in PLOTS.items()}, "y ~ r + a + x")
    assert column(found.table("type3"), "ss") == approx(column(without.table("type3"), "ss"))
    assert "Left out for want of a covariate: row 1." in found.notes
    assert found.residuals.lines[0] == 2


def test_a_slope_is_that_of_least_squares():
    assert analysed(PLOTS, "y ~ x").table("slopes")[0]["slope"] == approx(np.polyfit(PLOTS["x"], PLOTS["y"], 1)[0])


def test_the_strata_of_a_strip_plot_are_the_lines_of_its_factorial():
    strata = analysed(PLOTS, "y ~ a*b + (1|r:a) + (1|r:b) + (1|r)").table("strata")
    lines = {row["term"]: row["ss"] for row in analysed(PLOTS, "y ~ (r + a + b)^2").table("type1")}
    assert column(strata, "stratum") == ["r", "r:a", "r:a", "r:b", "r:b", "units", "units"]
    assert column(strata, "ss") == approx([lines[term] for term in ("r", "a", "r:a", "b", "r:b", "a:b", "residual")])


def test_what_two_strata_share_is_tested_against_neither():
    first = analysed(PLOTS, "y ~ r + a*b + (1|r:a) + (1|r:b)").table("strata")[0]
    assert (first["stratum"], first["term"], first["df"]) == ("r", "r", 3)
    assert np.isnan(first["f"])


def test_an_interaction_confounded_with_blocks_falls_in_their_stratum():
    data = field(r=3, a=2, b=2)
    data["half"] = (data["a"] + data["b"]) % 2
    strata = analysed(data, "y ~ a*b + (1|r/half)").table("strata")
    assert [(row["stratum"], row["df"]) for row in strata if row["term"] == "a:b"] == [("r:half", 1)]
    with pytest.raises(InputError, match="a:b is confounded with half"):
        analysed(data, "y ~ half + a*b", factors="half,a,b")


@pytest.mark.parametrize("blocks", [2, 3, 5])
def test_kenward_roger_keeps_the_df_of_a_balanced_design_however_few(blocks):
    found = analysed(field(r=blocks, a=2, b=3), "y ~ a*b + (1|r/a)").table("kenward_roger")
    assert column(found, "den_df") == approx([blocks - 1, 4 * (blocks - 1), 4 * (blocks - 1)])


def test_a_term_that_a_later_one_takes_up_has_no_type_3_figures():
    found = analysed(PLOTS | {"block": PLOTS["r"] * 10 + PLOTS["b"]}, "y ~ r + block + a", factors="r,block,a")
    first = anovarium.Analyses([found], (), "model").to_json()["responses"][0]["type3"][0]
    assert first == {"term": "r", "df": 0, "ss": None, "ms": None, "f": None, "p": None}
    assert any(note.startswith("r is confounded with block") for note in found.notes)


def test_an_exact_fit_has_means_but_no_tests_or_letters():
    found = analysed(PLOTS | {"y": PLOTS["r"] + 2 * PLOTS["a"]}, "y ~ r + a")
    assert [(row.mean, row.group) for row in found.means[0].rows] == [(approx(mean), "") for mean in (4.5, 6.5, 8.5)]
    assert np.isnan([row["p"] for name in ("type1", "tukey", "dunnett") for row in found.table(name)]).all()


def test_the_options_choose_the_means_the_control_and_the_method():
    data = {name: values[2:] for name, values in PLOTS.items()}
    found = analysed(data, "y ~ a*b + (1|r/a)", means=["a", "a:b"], control=3, df="kenward-roger").to_dict()
    assert [(row["a"], row["b"]) for row in found["dunnett"]] == [("1", "3"), ("2", "3")]
    assert column(found["means"]["rows"], "se") == column(found["means_kenward_roger"]["rows"], "se")
    (further,) = found["further_means"]
    assert (further["means"]["factor"], further["means"]["rows"][1]["level"]) == ("a:b", "1 2")
    assert len(further["tukey"]) == 15


def test_several_responses_are_named_by_cbind_or_by_the_option():
    bound = anovarium.analyze("model", PLOTS, formula="cbind(y, x) ~ a", factors="a")
    listed = anovarium.analyze("model", PLOTS, formula="~ a", factors="a", response=["y", "x"])
    assert bound["x"].anova[0] == listed["x"].anova[0] != bound["y"].anova[0]


@pytest.mark.parametrize(
    ("formula", "options", "cause"),
    [
        ("", {}, "needs --formula"),
        ("~ a", {}, "name the response once"),
        ("y ~ a + nitro", {}, "no column 'nitro' for --formula"),
        ("y ~ a", {"factors": "aa"}, "no column 'aa'"),
        ("y ~ r*a*b", {}, "no residual degrees of freedom"),
        ("y ~ a + (1|r:a:b)", {}, "no residual degrees of freedom"),
        ("y ~ a + (1|a)", {}, "both as a fixed and as a random term"),
        ("y ~ r:a + (1|r)", {}, "variance of r cannot be estimated"),
        ("y ~ a + r + twin", {}, "twin is confounded with a,"),
        ("y ~ a + one", {}, "one has the same value in every row"),
        ("y ~ a + (1|one)", {}, "one has only the level"),
        ("y ~ a + x", {"means": "x"}, "'x' is not a fixed factor"),
        ("y ~ a", {"control": "9"}, "no label '9'"),
    ],
)
def test_bad_input_is_refused_by_its_cause(formula, options, cause):
    with pytest.raises(InputError, match=cause):
        analysed(PLOTS | {"twin": 2 * PLOTS["a"], "one": np.ones(24)}, formula, **options)


def test_a_model_past_the_limit_is_refused():
    rows = np.arange(20_000)
    with pytest.raises(InputError, match=r"too large.*the limit is 5,000"):
        analysed({"y": rows % 7, "a": rows % 6000, "b": rows // 3}, "y ~ (1|a) + (1|b)", factors=None)


def test_the_command_leads_with_the_strata_and_needs_no_scipy(tmp_path):
    lines = [",".join(PLOTS), *(",".join(map(str, row)) for row in zip(*PLOTS.values(), strict=True))]
    (tmp_path / "t.csv").write_text("\n".join(lines))
    arguments = ["analyze", "model", tmp_path / "t.csv", "--formula", "y ~ a*b + (1|r/a)", "--factors", "b"]
    done = command(*arguments, PYTHONVERBOSE="1")
    assert done.stdout.split("\n\n")[1].startswith("Analysis of variance by error strata")
    assert "import 'scipy'" not in done.stderr
