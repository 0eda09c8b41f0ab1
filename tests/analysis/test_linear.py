"""The linear-model core against dense projections, which share none of its algebra."""

import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

from analysis.errors import DataError
from analysis.linear import INTERCEPT, Functions, Line, LinearModel, covariate, factor, polynomials, synthesise
from analysis.linear.sparse import Gram
from tests.support import environment

pytestmark = pytest.mark.filterwarnings("error")


def matrix(term):
    return np.eye(term.size)[term.codes] * term.values[:, None]


def hat(*blocks):
    x = np.column_stack([np.ones(len(blocks[0])), *blocks])
    return x @ np.linalg.pinv(x, rcond=1e-10)


def two_way(seed, rows=60, empty=()):
    draw = np.random.default_rng(seed)
    cells = [(i, j) for i in range(3) for j in range(4) if (i, j) not in empty]
    a, b = np.array(cells + [cells[at] for at in draw.integers(len(cells), size=rows - len(cells))]).T
    return draw.normal(size=rows) + a + a * b / 2, a, b


@pytest.mark.parametrize("seed", range(4))
def test_type1_lines_and_their_expectations_are_differences_of_projections(seed):
    y, a, b = two_way(seed, empty=[(0, 0), (2, 1)])
    x = covariate("x", np.random.default_rng(seed + 9).normal(size=y.size))
    a, b = factor("a", a), factor("b", b)
    terms = [a, x, b, a * b, a * x]
    table = LinearModel(y, terms).type1()
    before = np.full((y.size, y.size), 1 / y.size)
    for at, term in enumerate(terms):
        after = hat(*map(matrix, terms[: at + 1]))
        gain, before = after - before, after
        assert (table[term.name].df, table[term.name].ss) == approx((np.trace(gain), y @ gain @ y))
        traces = [np.trace(matrix(other).T @ gain @ matrix(other)) for other in terms]
        assert table.coefficients[at, :-1] * np.trace(gain) == approx(traces, abs=1e-9)


def test_type3_with_every_cell_filled_is_the_weighted_squares_of_means():
    y, a, b = two_way(1)
    means = np.array([[y[(a == i) & (b == j)].mean() for j in range(4)] for i in range(3)]).mean(axis=1)
    weights = 16 / (1 / np.bincount(4 * a + b).reshape(3, 4)).sum(axis=1)
    a, b = factor("a", a), factor("b", b)
    model = LinearModel(y, [a, b, a * b])
    assert model.type3()["a"].ss == approx(weights @ (means - np.average(means, weights=weights)) ** 2)
    assert model.means(a).value == approx(means)
    assert model.means(a).covariance == approx(np.diag(model.residual.ms / weights))
    rows = model.mean_functions(a)
    assert model.sum_of_squares(rows - rows[0]).ss == approx(model.type3()["a"].ss)


@pytest.mark.parametrize("seed", range(3))
def test_type3_with_empty_cells_follows_its_definition_whatever_the_labels(seed):
    y, codes, b = two_way(seed, empty=[(0, 0), (1, 2)])
    b = factor("b", b)
    for labels in (codes, np.array(["z", "x", "y"])[codes]):
        a = factor("a", labels)
        cells = matrix(a * b)
        whole = hat(cells)
        gain = whole - hat(matrix(b), cells @ cells.T @ (whole - hat(matrix(a), matrix(b))))
        table = LinearModel(y, [b, a, a * b]).type3()
        assert (table["a"].df, table["a"].ss) == approx((2, y @ gain @ y))
        assert table.ems("a", "a:b") == approx(np.trace(cells.T @ gain @ cells) / 2)


def test_a_mean_over_an_empty_cell_is_not_estimable():
    y, a, b = two_way(0, empty=[(1, 2)])
    a, b = factor("a", a), factor("b", b)
    means = LinearModel(y, [a, b, a * b]).means(a)
    assert means.estimable.tolist() == [True, False, True]
    assert np.isnan([means.value[1], means.se[1], means.difference_se[0, 1]]).all()


def test_a_disconnected_design_has_differences_only_within_its_parts():
    block, treatment = factor("block", [1, 1, 2, 2, 3, 3, 4, 4]), factor("treatment", list("ababcdcd"))
    model = LinearModel([1, 2, 3, 6, 5, 9, 7, 8], [block, treatment])
    effects = Functions.of(treatment)
    assert model.type3()["treatment"].df == 2
    assert model.estimate(effects[1:] - effects[0]).value == approx([2, np.nan, np.nan], nan_ok=True)
    with pytest.raises(DataError, match="not estimable"):
        model.sum_of_squares(effects[2] - effects[0])


def test_a_nested_factor_is_averaged_within_its_parent_first():
    outer = factor("outer", [1, 1, 1, 2])
    inner = factor("inner", [1, 2, 3, 1]).within(outer)
    model = LinearModel([1, 2, 6, 9], [outer, inner])
    assert (inner.name, inner.labels) == ("inner(outer)", ("1 1", "1 2", "1 3", "2 1"))
    assert model.means(INTERCEPT).value == approx([6])
    assert np.isnan(model.means(outer).se).all()


def test_a_missing_plot_is_filled_by_yates_formula_and_an_empty_block_is_ignored():
    y = np.array([[3, 5, 9], [4, np.nan, 7], [6, 8, 13], [np.nan] * 3])
    block, treatment = factor("block", np.repeat(range(4), 3)), factor("treatment", np.tile(range(3), 4))
    model = LinearModel(y.ravel(), [block, treatment])
    fill = (3 * 11 + 3 * 13 - 55) / 4
    assert model.predict([4, 9]).value == approx([fill, np.nan], nan_ok=True)
    assert model.means(treatment).value[1] == approx((13 + fill) / 3)


def test_three_random_factors_need_a_quasi_f():
    a, b, c, _ = (factor(name, codes.ravel()) for name, codes in zip("abcr", np.indices((3, 4, 2, 2)), strict=True))
    terms = [a, b, c, a * b, a * c, b * c, a * b * c]
    table = LinearModel(np.random.default_rng(2).normal(size=48) + (a * b).codes % 5, terms).type3()
    error = table.error("a", [term.name for term in terms])
    parts = [table[name] for name in ("a:b", "a:c", "a:b:c")]
    ms = parts[0].ms + parts[1].ms - parts[2].ms
    assert error.name == "a:b + a:c - a:b:c"
    assert (error.ms, error.df) == approx((ms, ms**2 / sum(part.ms**2 / part.df for part in parts)))
    assert table.test("a").error_df == 24


def test_an_error_with_a_part_that_has_no_degrees_of_freedom_has_none():
    assert synthesise([(1, Line("a", 2, 3.0)), (-1, Line("b", 0, 0.0))]).df == 0


def test_trends_are_orthonormal_over_the_distinct_positions():
    trends = np.array([trend.values for trend in polynomials("R", [2001, 2002, 2003, 2004, 2004], 3)])[:, :4]
    assert trends @ trends.T == approx(np.eye(3))
    assert trends[0] == approx(np.array([-3, -1, 1, 3]) / 20**0.5)


def test_a_large_origin_and_a_tiny_unit_cost_no_digits():
    y, a, b = two_way(3)
    y, a = np.round(y * 64), factor("a", a)
    plain = LinearModel(y, [a, covariate("x", b)])
    moved = LinearModel(y + 1e13, [a, covariate("x", (b + 2**30) / 2**60)])
    assert [line.ss for line in moved.type3().lines] == approx([line.ss for line in plain.type3().lines], rel=1e-12)
    assert moved.means(a).se == approx(plain.means(a).se)


def test_labels_are_in_natural_order():
    assert factor("g", ["G10", "G2", "F", "G2"]).labels == ("F", "G2", "G10")


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: LinearModel([1, 2], [factor("a", [1, 2, 3])]), "a has 3 rows for 2 values"),
        (lambda: LinearModel([np.nan], []), "no values"),
        (lambda: LinearModel([1e200, 2], []), "rescale"),
        (lambda: LinearModel([1, 2], [factor("a", [1, 2])] * 2), "'a' is taken"),
        (lambda: LinearModel([1, 2], []).means(factor("a", [1, 2])), "a is not a fixed factor"),
        (lambda: LinearModel(range(6000), [factor(name, range(6000)) for name in "ab"]), "too large"),
        (lambda: factor("a", [1, None]), "row 2: a has no label"),
        (lambda: covariate("x", [1, np.nan]), "row 2: x has no finite value"),
        (lambda: polynomials("R", [1, 2, 2], 2), "needs 3 positions"),
    ],
)
def test_bad_input_is_named(make, message):
    with pytest.raises(DataError, match=message):
        make()


def test_the_cores_import_without_scipy():
    code = "import sys, analysis.linear, analysis.mixed; sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], env=environment(), check=False).returncode == 0


@pytest.mark.parametrize("width", [0, 5, 80])
def test_thin_and_full_rows_give_the_same_products_as_dense_algebra(width):
    draw = np.random.default_rng(7)
    matrix = draw.normal(size=(60, width)) * (draw.random((60, width)) < draw.choice([0, 0.03, 0.9], (60, 1)))
    weights = draw.normal(size=60)
    assert np.allclose(Gram(matrix).weighted(weights), (matrix.T * weights) @ matrix, rtol=0, atol=1e-12)
