"""Tables A2 to A4: what SAS PROC GLM printed, with every effect fixed."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from analysis.designs.augmented.trial import Trial
from analysis.linear import INTERCEPT, Line, LinearModel, f_test
from programs.federer.grids import Entry, Grid, listing
from programs.federer.labels import level_names


def glm_grids(trial: Trial, checks_only: bool) -> Iterator[Grid]:
    values = np.where(trial.is_check[trial.entry.codes] | (not checks_only), trial.values + trial.origin, np.nan)
    terms = [*trial.fixed_layout, trial.entry]
    model = LinearModel(values, terms)
    residual, total = model.residual, model.total

    def tested(line: Line) -> dict[str, Entry]:
        test = f_test(line, residual)
        return {"df": line.df, "SS": line.ss, "MS": line.ms, "F": test.f, "p": test.p}

    fitted = Line("model", total.df - residual.df, total.ss - residual.ss)
    rows: dict[str, dict[str, Entry]] = {
        "model": tested(fitted),
        "error": {"df": residual.df, "SS": residual.ss, "MS": residual.ms},
        "corrected total": {"df": total.df, "SS": total.ss},
    }
    type3 = model.type3()
    for kind, table in (("I", model.type1()), ("III", type3)):
        *lines, entries, _ = table.lines
        rows |= {f"Type {kind} {line.name}": tested(line) for line in lines}
        rows[f"Type {kind} {'check' if checks_only else entries.name}"] = tested(entries)
    yield Grid("Source", rows, 6)

    root = math.sqrt(residual.ms)
    summary = {"R-square": fitted.ss / (total.ss or math.nan), "CV": 100 * root / (model.mean or math.nan)}
    yield listing("Fit", (summary | {"root MSE": root, "mean": model.mean}).items(), 6)
    layout = [term.name for term in trial.fixed_layout if term.factors]
    expected = {
        f"EMS {line}": {
            f"{term.partition('(')[0]} coefficient": type3.ems(line, term)
            for term in layout
            if type3.ems(line, term) > 1e-9
        }
        for line in layout
    }
    if any(expected.values()):
        yield Grid("Expected Type III mean squares", expected)

    solutions: dict[str, dict[str, Entry]] = {}
    for name, labels in [(INTERCEPT, [INTERCEPT]), *((term.name, level_names(trial, term)) for term in terms)]:
        found = model.solution(name)
        for label, value, t, p, se in zip(labels, found.value, found.t, found.p, found.se, strict=True):
            if se > 0 or value:  # SAS sets the effect of a last level to zero
                solutions[f"solution {label}"] = {"estimate": value, "t": t, "p": p, "SE": se}
    yield Grid("With last levels at zero", solutions, 8)

    means, names = model.means(trial.entry), level_names(trial, trial.entry)
    shown = trial.checks if checks_only else range(trial.entry.size)
    for stem, figures in (("LS mean", means.value), ("LS mean SE", means.se)):
        title = "Least-squares means" if figures is means.value else "Their standard errors"
        yield listing(title, [(f"{stem}: {names[at]}", figures[at]) for at in shown], 6)
