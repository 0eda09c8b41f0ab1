"""The mixed-model core against the textbook's formulas in n by n matrices."""

import numpy as np
import pytest
from pytest import approx

from analysis.errors import DataError
from analysis.linear import INTERCEPT, Functions, factor
from analysis.mixed import METHODS, MixedModel, NestedModel
from analysis.nested import nested_anova

pytestmark = pytest.mark.filterwarnings("error")


def matrix(term):
    return np.eye(term.size)[term.codes] * term.values[:, None]


def crossed(seed, sizes, rows=70):
    draw = np.random.default_rng(seed)
    terms = [factor(name, draw.integers(size, size=rows)) for name, size in zip("abc", sizes, strict=True)]
    return draw.normal(size=rows) + sum(1.5 * draw.normal(size=term.size)[term.codes] for term in terms), terms


def covariance(random, variances):
    return variances[-1] * np.eye(random[0].codes.size) + sum(
        variance * matrix(term) @ matrix(term).T for term, variance in zip(random, variances, strict=False)
    )


def deviance(y, x, random, variances, restricted):
    inverse = np.linalg.inv(covariance(random, variances))
    information = x.T @ inverse @ x
    left = y - x @ np.linalg.solve(information, x.T @ inverse @ y)
    plain = left @ inverse @ left - np.linalg.slogdet(inverse)[1] + y.size * np.log(2 * np.pi)
    return plain + restricted * np.linalg.slogdet(information / (2 * np.pi))[1]


def slopes(function, at):
    return np.array([(function(at + step) - function(at - step)) / (2 * step.sum()) for step in np.diag(at * 1e-3)])


# The absorbed term is random in the first layout and fixed in the second.
LAYOUTS = [(3, 6, 14), (14, 6, 7)]


@pytest.mark.parametrize("sizes", LAYOUTS)
@pytest.mark.parametrize("method", ["reml", "ml"])
def test_the_estimate_is_the_top_of_the_likelihood_and_its_errors_are_the_curvature(sizes, method):
    y, (a, *random) = crossed(1, sizes)
    found = MixedModel(y, [a], random).fit(method).components

    def dense(variances):
        return deviance(y, matrix(a), random, variances, method == "reml")

    assert found.minus2_log_likelihood == approx(dense(found.variances), rel=1e-12)
    assert slopes(dense, found.variances) * found.variances == approx(0, abs=1e-4)
    assert found.covariance == approx(
        2 * np.linalg.inv(slopes(lambda at: slopes(dense, at), found.variances)), rel=1e-3
    )
    assert found.aic - found.minus2_log_likelihood == approx(2 * (3 + a.size * (method == "ml")))


@pytest.mark.parametrize("sizes", LAYOUTS)
def test_predictions_their_errors_and_their_freedom_follow_hendersons_equations(sizes):
    y, (a, b, c) = crossed(2, sizes)
    model = MixedModel(y, [a], [b, c])
    fit = model.fit()
    variances = fit.components.variances
    w = np.hstack([matrix(term) for term in (a, b, c)])
    rows = np.hstack([np.eye(a.size)[[0] * c.size], -np.eye(b.size)[[1] * c.size], np.eye(c.size)])

    def inverse(at):
        return np.linalg.inv(w.T @ w / at[2] + np.diag(np.repeat([0, 1 / at[0], 1 / at[1]], [a.size, b.size, c.size])))

    found = fit.estimate(Functions.of(c) + model.mean_functions(a)[0] - Functions.of(b)[1])
    assert found.labels == c.labels
    assert found.value == approx(rows @ inverse(variances) @ w.T @ y / variances[2])
    assert found.covariance == approx(rows @ inverse(variances) @ rows.T)
    gradient = slopes(lambda at: np.diag(rows @ inverse(at) @ rows.T), variances)
    assert found.df == approx(2 * found.se**4 / np.diag(gradient.T @ fit.components.covariance @ gradient), rel=1e-4)


def test_mivque0_equates_quadratic_forms_of_the_least_squares_residuals():
    y, (a, b, c) = crossed(3, LAYOUTS[0])
    m = np.eye(y.size) - matrix(a) @ np.linalg.pinv(matrix(a))
    forms = [m @ z @ z.T @ m for z in (matrix(b), matrix(c), np.eye(y.size))]
    expected = np.linalg.solve([[np.trace(p @ q) for p in forms] for q in forms], [y @ form @ y for form in forms])
    assert MixedModel(y, [a], [b, c]).fit("mivque0", bounded=False).components.variances == approx(expected)


def test_in_a_balanced_design_unbounded_methods_agree_even_on_a_negative_variance():
    a, b, _ = (factor(name, codes.ravel()) for name, codes in zip("abr", np.indices((5, 4, 3)), strict=True))
    y = np.random.default_rng(4).normal(size=60)
    y += 2 * a.codes - 0.8 * (b.totals(y) / 15)[b.codes]
    model = MixedModel(y, [], [a, b])
    anova = model.fit("anova", bounded=False).components
    assert anova["b"] < 0
    assert "b is estimated as negative" in anova.notes[0]
    for method in ("reml", "mivque0"):
        found = model.fit(method, bounded=False).components
        assert (found.variances, found.se) == (approx(anova.variances), approx(anova.se))
    for method in METHODS:
        found = model.fit(method).components
        assert found["b"] == 0
        assert np.isnan(found.se[1])
        assert "b is estimated as zero" in found.notes[0]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("method", METHODS)
def test_the_tree_and_the_general_equations_agree(seed, method):
    draw = np.random.default_rng(seed)
    labels = [draw.integers(size, size=90) for size in (5, 3, 2)]
    terms = [factor("a", labels[0])]
    for name, level in zip("bc", labels[1:], strict=True):
        terms.append(factor(name, level).within(terms[-1]).named(name))
    y = draw.normal(size=90) + sum(draw.normal(size=term.size)[term.codes] for term in terms)
    fit = MixedModel(y, [], terms).fit(method)
    tree = NestedModel(nested_anova(y, labels), "abc")
    found, mean = tree.fit(method), fit.means(INTERCEPT)
    assert (found.variances, found.covariance) == (approx(fit.components.variances), approx(fit.components.covariance))
    assert tree.mean(found) == approx((mean.value[0], mean.se[0], mean.df[0]))
    for term, (effects, errors) in zip(terms, tree.blups(found), strict=True):
        assert (effects, errors) == (approx(fit.blups(term).value), approx(fit.blups(term).se))


def test_the_tree_keeps_its_digits_when_the_variances_are_far_apart():
    a, b, _ = (codes.ravel() for codes in np.indices((6, 3, 2)))
    draw = np.random.default_rng(5)
    y = 1e7 * draw.normal(size=6)[a] + 1e3 * draw.normal(size=18)[3 * a + b] + draw.normal(size=36)
    tree = NestedModel(nested_anova(y, [a, b]), "ab")
    assert tree.fit().variances == approx(tree.fit("anova").variances, rel=1e-7)


def test_without_residual_freedom_the_residual_variance_may_be_zero():
    pairs = factor("pair", [0, 0, 1, 1, 2, 2, 3, 3])
    links = factor("link", [0, 1, 1, 2, 2, 3, 3, 4])
    y = np.array([13, 11, 10, 8])[pairs.codes] + np.array([1, 1, 0, 1, 1])[links.codes]
    found = MixedModel(y, [], [pairs, links]).fit().components
    # With no residual the effects are known but for a constant, and each variance is that of its own effects.
    assert found.variances == approx([np.var([13, 11, 10, 8], ddof=1), np.var([1, 1, 0, 1, 1], ddof=1), 0], rel=1e-4)
    assert found.notes == ("The residual variance is estimated as zero: the other terms take up all the variation.",)


def test_with_no_random_term_the_fit_is_least_squares():
    y, (a, _, _) = crossed(6, LAYOUTS[0])
    model = MixedModel(y, [a], [])
    test, plain = model.fit().test(a), model.fixed.type3().test("a")
    assert (test.f, test.error_df) == approx((plain.f, plain.error_df))
    assert model.fit("ml").components.minus2_log_likelihood == approx(
        70 * (1 + np.log(2 * np.pi * model.fixed.residual.ss / 70))
    )


GROUPS = factor("g", [1, 1, 2, 2, 3, 3])
VALUES = [1, 2, 4, 7, 3, 9]


@pytest.mark.parametrize(
    ("y", "fixed", "random", "message"),
    [
        ([0.1] * 6, [], [GROUPS], "does not vary"),
        ([0.1, 0.1, 0.7, 0.7, 0.3, 0.3], [], [GROUPS], "fits every value exactly"),
        (VALUES, [], [factor("plot", range(6))], "plot cannot be told apart from that of the residual"),
        (VALUES, [], [GROUPS, GROUPS.named("h")], "h cannot be told apart from that of g"),
        (VALUES, [GROUPS.named("f")], [GROUPS], "the fixed effects account for all its levels"),
        (VALUES, [factor("plot", range(6))], [GROUPS], "no degrees of freedom"),
    ],
)
def test_degenerate_data_are_explained(y, fixed, random, message):
    with pytest.raises(DataError, match=message):
        MixedModel(y, fixed, random).fit()


def test_variances_that_no_data_could_have_are_refused():
    with pytest.raises(DataError, match="must be bounded"):
        MixedModel(VALUES, [], [GROUPS]).at([-0.6, 1]).means(INTERCEPT)
