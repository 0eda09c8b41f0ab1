"""The linear model: least squares on any terms, balanced or not, of full rank or not.

rep, treat = factor("rep", reps), factor("treat", treats)
block = factor("block", blocks).within(rep)
model = LinearModel(yields, [rep, block, treat])        # the intercept is implied; NaN is a missing value
model.type1()["treat"].ss, model.type3()["rep"].ms, model.residual.df
model.type3().ems("rep", "block(rep)")                  # a coefficient of an expected mean square
model.type3().test("rep", random=["block(rep)"]).p      # against a synthesised error
means = model.means(treat)                              # .labels .value .se .covariance .difference_se
rows = model.mean_functions(treat)
model.estimate(rows[1:] - rows[0])                      # any linear functions; NaN where not estimable
"""

from analysis.linear.anova import Anova, FTest, Line, f_test, synthesise
from analysis.linear.estimates import Estimates
from analysis.linear.functions import Functions
from analysis.linear.model import LinearModel
from analysis.linear.terms import INTERCEPT, RESIDUAL, Term, covariate, factor, polynomials

__all__ = [
    "INTERCEPT",
    "RESIDUAL",
    "Anova",
    "Estimates",
    "FTest",
    "Functions",
    "Line",
    "LinearModel",
    "Term",
    "covariate",
    "f_test",
    "factor",
    "polynomials",
    "synthesise",
]
