"""The mixed model: fixed terms, and random terms with a variance each. Terms and functions come from `linear`.

    new = factor("new", entries).only(is_new)
    model = MixedModel(yields, fixed=[group], random=[rep, block.within(rep), new])
    fit = model.fit("reml")                         # or "ml", "mivque0", "anova"; bounded=False allows negatives
    fit.components["new"], fit.components.se        # also .history .notes .minus2_log_likelihood .aic .bic
    fit.test(group).p, fit.means(group), fit.blups(new), fit.solution(group, df="containment")
    groups = model.mean_functions(group)
    fit.estimate(Functions.of(new) + groups[-1] - groups[0])    # each entry against a check, with prediction errors
    model.at([14.7, 17.0, 19.5, 2.7]).means(group)  # generalised least squares at given variances

`NestedModel` does the same for a purely nested design of any size, by recursion over its tree.
"""

from analysis.mixed.components import METHODS, Components, Method
from analysis.mixed.fit import DegreesOfFreedom, MixedFit
from analysis.mixed.model import MixedModel
from analysis.mixed.newton import Iteration
from analysis.mixed.tree import NestedModel

__all__ = ["METHODS", "Components", "DegreesOfFreedom", "Iteration", "Method", "MixedFit", "MixedModel", "NestedModel"]
