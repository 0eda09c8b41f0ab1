"""A crossed mixed model of the size of lme4's InstEval, beside lme4 and lmerTest; and a small table by formula."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.bench_mixed import has_r_package
from benchmarks.measure import ANOVARIUM, Process, Row, process

VALUES, STUDENTS, LECTURERS, DEPARTMENTS = 73_421, 2_972, 1_128, 14
CROSSED = "y ~ dept + (1|s) + (1|d)"
LMERTEST = f"""
suppressMessages(library(lmerTest))
fit <- lmer({CROSSED}, read.csv(commandArgs(TRUE)[1], stringsAsFactors = TRUE))
test <- anova(fit)
cat(format(c(as.data.frame(VarCorr(fit))$vcov, REMLcrit(fit), test$`F value`, test$DenDF), digits = 15))
"""


def write_ratings(path: Path) -> None:
    """Students rate unequal numbers of lecturers, most of them in their own department."""
    draw = np.random.default_rng(1959)
    keenness, fame = draw.gamma(3, size=STUDENTS), draw.lognormal(0, 0.9, LECTURERS)
    departments, homes = np.arange(LECTURERS) % DEPARTMENTS, draw.integers(DEPARTMENTS, size=STUDENTS)
    counts = 1 + draw.multinomial(VALUES - STUDENTS, keenness / keenness.sum())
    chances = fame * np.where(departments == np.arange(DEPARTMENTS)[:, None], 20, 1)
    chances /= chances.sum(axis=1, keepdims=True)
    s = np.repeat(np.arange(STUDENTS), counts)
    each = zip(counts, homes, strict=True)
    d = np.concatenate([draw.choice(LECTURERS, count, replace=False, p=chances[home]) for count, home in each])
    effects = draw.normal(0, 0.33, STUDENTS)[s] + draw.normal(0, 0.52, LECTURERS)[d] + 0.01 * departments[d]
    y = np.clip(np.round(3.2 + effects + draw.normal(0, 1.2, VALUES)), 1, 5)
    lines = (f"S{one},L{other},D{other % DEPARTMENTS},{value:g}\n" for one, other, value in zip(s, d, y, strict=True))
    path.write_text("s,d,dept,y\n" + "".join(lines))


def write_split_plot(path: Path) -> None:
    """72 plots with a covariate, so that the means are correlated."""
    draw = np.random.default_rng(1931)
    main = draw.normal(0, 10, (6, 3))
    lines = [
        f"B{block},G{gen},N{nitro},{draw.normal(30, 5):.1f},{80 + 14 * nitro + draw.normal(main[block, gen], 13):.0f}\n"
        for block, gen, nitro in np.ndindex(6, 3, 4)
    ]
    path.write_text("block,gen,nitro,stand,y\n" + "".join(lines))


def analyse(table: Path, formula: str, repeats: int) -> Process:
    return process([*ANOVARIUM, "analyze", "model", table, "--formula", formula, "--json"], repeats)


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        small, large, script = (Path(folder, name) for name in ("small.csv", "large.csv", "fit.R"))
        write_split_plot(small)
        seconds = analyse(small, "y ~ gen*nitro + stand + (1|block/gen)", 5).seconds
        yield Row("Split plot of 72 values, three tables of means compared, whole process", seconds, "s", at_most=0.6)
        write_ratings(large)
        ours = analyse(large, CROSSED, 2)
        yield Row("Crossed model, 73,421 values, all tests and means, whole process", ours.seconds, "s")
        yield Row("Crossed model, peak memory", ours.megabytes, "MB", at_most=500)
        if not has_r_package("lmerTest"):
            yield Row("Crossed model, speed over lmerTest's", None, "R or lmerTest is not installed", at_least=5)
            return
        script.write_text(LMERTEST)
        theirs = process(["Rscript", script, large], 1)
        *variances, deviance, f, df = map(float, theirs.stdout.split())
        result = json.loads(ours.stdout)["responses"][0]
        test = result["satterthwaite"][0]
        gaps = np.abs(np.array([*result["components"].values(), test["f"], test["den_df"]]) / [*variances, f, df] - 1)
        yield Row("The same by lme4 and lmerTest, REML and Satterthwaite's test, whole process", theirs.seconds, "s")
        yield Row("Crossed model, speed over lmerTest's", theirs.seconds / ours.seconds, "times", at_least=5)
        yield Row("Crossed model, greatest difference in a variance or F", 100 * gaps[:-1].max(), "%", at_most=0.05)
        yield Row("Crossed model, difference in Satterthwaite's d.f.", 100 * gaps[-1], "%", at_most=3)
        yield Row("Crossed model, -2 log likelihood less lme4's", result["reml_criterion"] - deviance, "", at_most=1e-6)
