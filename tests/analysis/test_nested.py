from fractions import Fraction

import numpy as np
import pytest

from analysis.errors import DataError
from analysis.nested import nested_anova


def random_design(seed, depth, size=60):
    random = np.random.default_rng(seed)
    response = random.normal(10, 3, size)
    response[random.random(size) < 0.15] = np.nan
    return response, [random.integers(0, 3, size) for _ in range(depth)]


def by_projections(response, levels):
    """The same analysis as quadratic forms: y'Qy has expectation trace(Q Z Z') for each component."""
    present = ~np.isnan(response)
    y = response[present]
    together = [np.ones((y.size, y.size))]
    for labels in levels:
        together.append(together[-1] * np.equal.outer(labels[present], labels[present]))
    together.append(np.eye(y.size))
    forms = np.diff([same / same.sum(axis=1) for same in together], axis=0)
    df = np.array([round(np.trace(form)) for form in forms])
    return df, [y @ form @ y for form in forms], np.array([[(f * z).sum() for z in together[1:]] for f in forms])


@pytest.mark.parametrize("depth", range(7))
@pytest.mark.parametrize("seed", range(3))
def test_unbalanced_analysis_agrees_with_projection_matrices(seed, depth):
    response, levels = random_design(seed, depth)
    anova = nested_anova(response, levels)
    df, ss, traces = by_projections(response, levels)
    lines = df > 0
    assert anova.df.tolist() == df.tolist()
    assert anova.ss == pytest.approx(ss, abs=1e-9)
    assert anova.coefficients[lines] == pytest.approx(traces[lines] / df[lines, None], abs=1e-9)
    assert anova.total_ss == pytest.approx(anova.ss.sum())
    assert anova.mean == pytest.approx(np.nanmean(response))


def test_balanced_coefficients_are_the_class_sizes():
    lots, batches, _ = np.indices((3, 4, 2)).reshape(3, -1)
    anova = nested_anova(np.arange(24.0) ** 2, [lots, batches])
    assert anova.coefficients == pytest.approx(np.array([[8, 2, 1], [0, 2, 1], [0, 0, 1]]))


def test_classes_give_counts_means_and_sums_of_squares():
    anova = nested_anova([5, 1, np.nan, 3, 9, 7], [["b", "a", "c", "a", "b", "b"], [1, 1, 1, 1, 2, 1]])
    inner = anova.classes[2]
    columns = inner.first, inner.parent, inner.count, inner.mean, inner.ss
    assert [column.tolist() for column in columns] == [[1, 0, 4], [0, 1, 1], [2, 2, 1], [2, 6, 9], [2, 2, 0]]
    assert anova.classes[1].ss.tolist() == [2, 8]
    assert anova.membership.tolist() == [1, 0, -1, 0, 2, 1]


def test_a_line_without_degrees_of_freedom_has_no_mean_square():
    anova = nested_anova([1, 2, 4], [[1, 1, 1], [1, 2, 3]])
    assert anova.df.tolist() == [0, 2, 0]
    assert np.isnan(anova.ms).tolist() == [True, False, True]
    assert np.isnan(anova.coefficients[0]).all()


def test_a_large_common_part_costs_no_digits():
    response = 1e12 + np.random.default_rng(1).integers(0, 8, 900) / 8
    groups = np.arange(900) % 9
    exact = [[Fraction(value) for value in response[groups == group]] for group in range(9)]
    within = sum((value - sum(values) / 100) ** 2 for values in exact for value in values)
    assert nested_anova(response, [groups]).ss[1] == pytest.approx(float(within), rel=1e-14)


@pytest.mark.parametrize(
    ("response", "levels", "message"),
    [
        ([np.nan], [[1]], "no values"),
        ([], [], "no values"),
        ([1, np.inf], [[1, 2]], "row 2: the response is infinite"),
        (["tall"], [[1]], "must be numbers"),
        ([[1, 2]], [], "single column"),
        ([1, 2], [[1]], "level 1 has 1 labels for 2 values"),
        ([1, 2], [[1, 1], ["a", None]], "row 2: the value has no label at level 2"),
        ([1, 2], [[np.nan, 1]], "row 1: the value has no label at level 1"),
    ],
)
def test_unusable_data_are_refused_with_the_cause(response, levels, message):
    with pytest.raises(DataError, match=message):
        nested_anova(response, levels)
