"""Variance components by the four methods, for any model that can give its likelihood and its ANOVA table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, Protocol, TypeAlias, get_args

import numpy as np
from numpy.typing import NDArray

from analysis.arrays import Floats
from analysis.errors import DataError
from analysis.linear import RESIDUAL, Anova
from analysis.linear.equations import independent
from analysis.mixed.likelihood import Point
from analysis.mixed.newton import Iteration, Search, minimise

Method: TypeAlias = Literal["reml", "ml", "mivque0", "anova"]
METHODS: tuple[Method, ...] = get_args(Method)

# With no residual d.f. the likelihood can be greatest at a residual variance of zero, where the ratios are infinite.
VANISHING = 1e6
# Small unbalanced designs can have several maxima, so up to this many d.f. every start is followed to its end.
FEW = 2_000

TOO_NEGATIVE = "no covariance matrix has variances as negative as these, so they must be bounded at zero"


class Model(Protocol):
    @property
    def anova(self) -> Anova:
        """The sequential lines of the random terms after the fixed ones, and the residual."""

    def point(self, ratios: Floats, restricted: bool) -> Point | None: ...


@dataclass(frozen=True, eq=False, slots=True)
class Components:
    """Estimated variance components.

    Arrays have an entry for each random term and, last, the residual. Index it by name for a variance.
    """

    method: str
    names: tuple[str, ...]
    variances: Floats
    covariance: Floats  # of the estimates, in large samples; 0 for a variance held at zero
    scale: float  # the residual variance in the equations: the last variance, unless that is zero
    notes: tuple[str, ...] = ()  # plain sentences that belong under the table
    # The rest is for REML and ML.
    converged: bool = True
    history: tuple[Iteration, ...] = ()  # iteration 0 is ordinary least squares; the start is not listed
    minus2_log_likelihood: float = np.nan  # with the fixed factors coded 0/1, as lme4 and SAS have it
    aic: float = np.nan  # smaller is better; REML counts the variances, and ML the fixed effects too
    bic: float = np.nan  # with the logarithm of the number of values, less the fixed rank for REML
    expected_covariance: Floats | None = None  # by the expected information, with no variance held at zero

    def __getitem__(self, name: str) -> float:
        if name not in self.names:
            raise DataError(f"there is no variance of {name!r}; there are {', '.join(self.names)}")
        return float(self.variances[self.names.index(name)])

    @property
    def ratios(self) -> Floats:
        """The ratios of the random terms' variances to the residual's."""
        if not self.scale > 0:
            raise DataError("the residual variance is not positive, so the values cannot be weighted")
        return self.variances[:-1] / self.scale

    @property
    def se(self) -> Floats:
        """NaN for a variance held at zero."""
        own = np.diag(self.covariance)
        return np.sqrt(np.where(own > 0, own, np.nan))

    @property
    def null_chi_square(self) -> float:
        """The likelihood ratio statistic against the model with no random terms."""
        return max(self.history[0].objective - self.history[-1].objective, 0.0) if self.history else np.nan


def estimate_components(model: Model, method: Method, bounded: bool, tolerance: float | None) -> Components:
    if method not in METHODS:
        raise DataError(f"there is no method {method!r}; there are {', '.join(METHODS)}")
    lines = model.anova.lines
    names = tuple(line.name for line in lines)
    if not sum(line.df for line in lines):
        raise DataError("no degrees of freedom are left from which to estimate a variance")
    origin = model.point(np.zeros(len(lines) - 1), True) if any(line.ss for line in lines) else None
    if origin is None:
        raise DataError("the response does not vary, apart from any fixed effects, so it has no variance to divide")
    _check_separable(origin, names)
    if method == "anova":
        found = _by_anova(model.anova, names)
    elif method == "mivque0":
        found = _by_mivque0(model, origin, names, bounded)
    else:
        return _explained(_by_likelihood(model, origin, names, method, bounded, tolerance))
    if bounded:
        free = found.variances > 0
        variances = np.maximum(found.variances, 0)
        found = replace(found, variances=variances, covariance=found.covariance * np.outer(free, free))
    return _explained(found)


def satterthwaite(components: Components, variances: Floats, slopes: Floats) -> Floats:
    """The d.f. of error variances, given their derivatives by the variance of each random term."""
    # An error variance is homogeneous of degree one in the components, which gives its derivative by the residual's.
    last = (variances - slopes @ components.variances[:-1]) / components.scale
    shares = np.column_stack([slopes, last]) / np.where(variances > 0, variances, np.nan)[:, None]
    spread = (shares @ components.covariance * shares).sum(axis=1)
    return np.asarray(np.divide(2, spread, out=np.where(spread == 0, np.inf, np.nan), where=spread > 0))


def _check_separable(origin: Point, names: Sequence[str]) -> None:
    order = np.roll(np.arange(len(names)), 1)  # the residual first, so that a random term takes the blame
    information = origin.information(observed=False)[np.ix_(order, order)]
    kept, _ = independent(information, np.maximum(1e-9 * np.diag(information), 1e-18 * origin.df**2))
    for place in range(1, len(names)):
        if place in kept:
            continue
        name = names[place - 1]
        if origin.traces[place - 1] < 1e-9 * origin.df:
            raise DataError(f"the variance of {name} cannot be estimated: the fixed effects account for all its levels")
        weights = np.linalg.solve(information[:place, :place], information[:place, place])
        twins = [names[order[other]] for other in np.flatnonzero(np.abs(weights) > 1e-6 * np.abs(weights).max())]
        others = " and ".join("the residual" if twin == RESIDUAL else twin for twin in twins)
        raise DataError(f"the variance of {name} cannot be told apart from that of {others} in this design")


def _by_anova(anova: Anova, names: tuple[str, ...]) -> Components:
    """Mean squares equated to their expectations (Henderson's third method)."""
    for line in anova.lines:
        if not line.df:
            raise DataError(f"the ANOVA method cannot be used: the line for {line.name} has no degrees of freedom")
    weights = np.linalg.inv(anova.coefficients)
    ms, df = np.array([(line.ms, line.df) for line in anova.lines]).T
    variances = weights @ ms
    variances[np.abs(variances) < 1e-13 * (np.abs(weights) @ ms)] = 0  # equal mean squares, but for rounding
    # This takes the mean squares for independent multiples of chi-square, which they are in a balanced design.
    return Components("anova", names, variances, (weights * (2 * ms**2 / df)) @ weights.T, float(variances[-1]))


def _mivque0(origin: Point) -> Floats:
    return np.asarray(_inverse(origin.information(observed=False)) @ np.append(origin.scores, origin.quadratic))


def _by_mivque0(model: Model, origin: Point, names: tuple[str, ...], bounded: bool) -> Components:
    variances = _mivque0(origin)
    variances[np.abs(variances) < 1e-13 * variances.max()] = 0
    scale = float(variances[-1])
    covariance = np.full((len(names), len(names)), np.nan)
    if scale > 0:
        ratios = variances[:-1] / scale
        point = model.point(np.maximum(ratios, 0) if bounded else ratios, True)
        if point is not None:
            covariance = _covariance(point, scale, np.ones(len(names), dtype=bool), observed=False)
    return Components("mivque0", names, variances, covariance, scale)


def _by_likelihood(
    model: Model, origin: Point, names: tuple[str, ...], method: Method, bounded: bool, tolerance: float | None
) -> Components:
    residual = model.anova.lines[-1]
    if residual.df and not residual.ss:
        raise DataError(
            f"the model fits every value exactly, so the residual variance is zero and {method.upper()} has no "
            "maximum; the ANOVA method still gives the other variances"
        )
    evaluate = partial(model.point, restricted=method == "reml")
    null = origin if method == "reml" else evaluate(origin.ratios)
    assert null is not None
    ceiling = np.inf if residual.df else VANISHING
    starts = [point for point in map(evaluate, _starts(model, origin)) if point is not None] or [null]
    if origin.df > FEW:
        starts = [min(starts, key=lambda point: point.objective)]
    best: Search | None = None
    for start in starts:
        search = minimise(evaluate, start, bounded, tolerance, ceiling)
        gain = best.point.objective - search.point.objective if best else 0
        if best is None or (search.converged, gain) > (best.converged, 1e-6 + (tolerance or 0) * abs(null.objective)):
            best = search
    assert best is not None
    point = best.point
    variances = point.variances
    if point.ratios.max(initial=0) > ceiling:
        variances[-1] = 0
    parameters = len(names) + point.df - origin.df
    deviance = point.objective + point.df * float(np.log(2 * np.pi))
    return Components(
        method,
        names,
        variances,
        _covariance(point, point.residual, variances != 0, observed=True),
        point.residual,
        converged=best.converged,
        history=(Iteration(null.variances, null.objective, np.nan), *best.steps),
        minus2_log_likelihood=deviance,
        aic=deviance + 2 * parameters,
        bic=deviance + parameters * float(np.log(point.df)),
        expected_covariance=_covariance(point, point.residual, np.ones(len(names), dtype=bool), observed=False),
    )


def _starts(model: Model, origin: Point) -> list[Floats]:
    """Choose the starting points of the search.

    MIVQUE0 comes first, and its search is the one reported unless another finds a higher maximum.
    """
    guesses = [_mivque0(origin)]
    if all(line.df for line in model.anova.lines):
        guesses.append(
            np.asarray(np.linalg.solve(model.anova.coefficients, [line.ms for line in model.anova.lines]), dtype=float)
        )
    starts = [np.maximum(guess[:-1], 0) / guess[-1] for guess in guesses if guess[-1] > 1e-24 * guess.max()]
    if not starts or (origin.df <= FEW and origin.ratios.size):
        starts += [np.full(origin.ratios.size, ratio) for ratio in (0.05, 20.0)]
    return starts


def _covariance(point: Point, scale: float, free: NDArray[np.bool_], observed: bool) -> Floats:
    """Twice the inverse Hessian in the free parameters, carried over to the variances."""
    jacobian = np.eye(free.size)
    jacobian[:-1, -1] = point.ratios
    inverse = _inverse(point.information(observed)[np.ix_(free, free)])
    return np.asarray(2 * scale**2 * jacobian[:, free] @ inverse @ jacobian[:, free].T)


def _inverse(information: Floats) -> Floats:
    """Invert the information matrix; the result is NaN unless it is positive definite."""
    if (np.diag(information) > 0).all():
        unit = np.sqrt(np.diag(information))
        roots, vectors = np.linalg.eigh(information / unit / unit[:, None])
        if roots[0] > 1e-14:
            return np.asarray((vectors / roots) @ vectors.T / unit / unit[:, None])
    return np.full(information.shape, np.nan)


def _explained(found: Components) -> Components:
    notes = []
    for name, variance in zip(found.names, found.variances, strict=True):
        if name == RESIDUAL and variance <= 0:
            size = "negative" if variance else "zero"
            notes.append(f"The residual variance is estimated as {size}: the other terms take up all the variation.")
        elif variance == 0:
            notes.append(
                f"The variance of {name} is estimated as zero: its levels differ no more than the other sources of "
                "variation would make them."
            )
        elif variance < 0:
            notes.append(
                f"The variance of {name} is estimated as negative: its levels differ less than the other sources of "
                "variation would make them, which happens by chance when a variance is small."
            )
    if not found.converged:
        notes.append(f"{found.method.upper()} did not converge: the variances are those of the last iteration.")
        if (found.variances < 0).any():
            notes.append("With negative variances allowed the likelihood may have no maximum: bound them at zero.")
    return replace(found, notes=tuple(notes))
