"""Tail areas and quantiles against scipy's, and Tukey's and Dunnett's against other methods of integration."""

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

from analysis.distributions import chi_square_tail, f_tail, t_critical, t_tails, variance_interval
from analysis.multiplicity import dunnett_tails, tukey_tails

pytestmark = pytest.mark.filterwarnings("error")

DF = np.array([0.3, 1, 2, 3.7, 10, 45, 199, 201, 3000, 1e6])


def test_f_tails_agree_with_scipy_far_into_the_tail():
    for df in DF[:-1]:
        for error_df in DF:
            for f in (0, 1e-6, 0.4, 1, 1.05, 3, 40, 1e4, np.inf):
                assert f_tail(f, df, error_df) == approx(special.fdtrc(df, error_df, f), rel=1e-9, abs=1e-250)


def test_t_tails_and_quantiles_agree_with_scipy():
    df = np.append(DF, np.inf)
    t = np.array([0, 1e-5, -0.7, 1.7, 2, -6, 30, np.inf])[:, None]
    assert t_tails(t, df) == approx(2 * special.stdtr(df, -np.abs(t)), rel=1e-11, abs=0)
    for alpha in (1e-9, 0.001, 0.05, 0.5, 0.99):
        assert t_critical(df, alpha) == approx(-special.stdtrit(df, alpha / 2), rel=1e-10)
    assert t_critical(10).shape == ()
    many = np.linspace(1, 300, 50)
    assert t_critical(many) == approx(-special.stdtrit(many, 0.025), rel=1e-10)


def test_chi_square_agrees_with_scipy():
    for df in DF[1:]:
        assert chi_square_tail(1.01 * df, df) == approx(special.chdtrc(df, 1.01 * df), rel=1e-7)
        limits = [df / special.chdtri(df, tail) for tail in (0.025, 0.975)]
        assert variance_interval(1, (2 / df) ** 0.5) == approx(limits, rel=1e-9)


def test_there_is_no_probability_without_degrees_of_freedom():
    found = [f_tail(2, 0, 5), f_tail(np.nan, 1, 5), chi_square_tail(1, 0), *t_tails([1, 1], [0, np.nan])]
    assert np.isnan([*found, *t_critical([0, -1, np.nan]), *tukey_tails(np.ones(1), np.zeros(1), 3)]).all()


@pytest.mark.parametrize("means", [2, 3, 12, 400])
def test_tukey_agrees_with_scipy(means):
    t, df = np.array([0.3, 9, 4, 2.5, 3.5, 4.4]), np.array([30, 1, 2.5, 12, 60, 5000])
    assert tukey_tails(t, df, means) == approx(stats.studentized_range.sf(t * 2**0.5, means, df), abs=1e-6)


def test_dunnett_gives_the_levels_of_his_two_sided_table():
    for count, df, t in [(2, 5, 3.03), (5, 20, 2.73), (9, 60, 2.77), (20, np.inf, 2.91)]:
        p = dunnett_tails(np.array([t]), np.array([df]), (1 + np.eye(count)) / 2)
        assert p == approx(0.05, abs=7e-4)


def test_dunnett_allows_for_correlations_that_have_no_common_factor():
    # Two independent groups of normal statistics: each has a common factor, and so an exact tail.
    t, df = np.array([0.8, 1.5, 2.2, 3.0]), np.full(4, np.inf)
    group = 0.3 + 0.7 * np.eye(3)
    exact = 1 - (1 - dunnett_tails(t, df, group)) ** 2
    assert dunnett_tails(t, df, np.kron(np.eye(2), group)) == approx(exact, abs=1e-4)
