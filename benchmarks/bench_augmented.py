"""Augmented trials of 3,000 new entries, as whole processes, beside R's lme4."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.bench_mixed import has_r_package
from benchmarks.measure import ANOVARIUM, Row, process

NEW_ENTRIES = 3000
CHECKS = ("A", "B", "C", "D")
# The numbers of rows and columns, and the columns of the table that are random. A row of the field is a block.
LAYOUTS = {
    "60 blocks": (60, 54, ("block",)),
    "300 blocks": (300, 14, ("block",)),
    "60 rows by 54 columns": (60, 54, ("row", "column")),
}
LME4 = """
suppressMessages(library(lme4))
data <- read.csv(commandArgs(TRUE)[1])
layout <- commandArgs(TRUE)[-1]
data$new <- as.numeric(startsWith(data$entry, "N"))
data$group <- ifelse(data$new == 1, "new", data$entry)
fit <- lmer(reformulate(c("group", sprintf("(1|%s)", layout), "(0+new|entry)"), "y"), data)
found <- as.data.frame(VarCorr(fit))
cat(format(c(found$vcov[match(c(layout, "entry", "Residual"), found$grp)], REMLcrit(fit)), digits = 15))
"""


def write_table(path: Path, rows: int, columns: int) -> None:
    """Every row holds each check once, and is filled up with new entries."""
    draw = np.random.default_rng(1956)
    effects = {check: 2.0 * at for at, check in enumerate(CHECKS)}
    effects |= {f"N{at + 1}": effect for at, effect in enumerate(draw.normal(2, 3, NEW_ENTRIES).tolist())}
    new = np.reshape(list(effects)[len(CHECKS) :], (rows, -1)).tolist()
    across = draw.normal(0, 1, columns)
    lines = ["block,row,column,entry,y"]
    for row, level in enumerate(draw.normal(50, 2, rows).tolist(), 1):
        for column, entry in enumerate(draw.permutation([*CHECKS, *new[row - 1]]).tolist()):
            value = level + across[column] + effects[entry] + draw.normal(0, 1.5)
            lines.append(f"{row},{row},{column + 1},{entry},{value:.2f}")
    path.write_text("\n".join(lines) + "\n")


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        table, script = Path(folder, "trial.csv"), Path(folder, "fit.R")
        script.write_text(LME4)
        compared = has_r_package("lme4")
        for name, (rows, columns, layout) in LAYOUTS.items():
            write_table(table, rows, columns)
            roles = ["--response", "y", "--treatment", "entry", "--checks", ",".join(CHECKS)]
            roles += [word for column in layout for word in (f"--{column}", column)]
            ours = process([*ANOVARIUM, "analyze", "augmented", table, *roles, "--json"])
            yield Row(f"{NEW_ENTRIES:,} new entries in {name}, every table, whole process", ours.seconds, "s")
            speed = f"Augmented, {name}, speed over lme4's"
            if not compared:
                yield Row(speed, None, "R or lme4 is not installed", at_least=1)
                continue
            theirs = process(["Rscript", script, table, *layout])
            *variances, deviance = map(float, theirs.stdout.split())
            result = json.loads(ours.stdout)["responses"][0]
            gap = np.abs(np.array(list(result["variances"]["reml"].values())) / variances - 1).max()
            excess = result["tables"]["fit"][0]["minus2_log_likelihood"] - deviance
            yield Row("The same by lme4, REML alone, whole process", theirs.seconds, "s")
            yield Row(speed, theirs.seconds / ours.seconds, "times", at_least=1)
            yield Row(f"Augmented, {name}, greatest difference from lme4's variances", 100 * gap, "%", at_most=0.05)
            yield Row(f"Augmented, {name}, -2 log likelihood less lme4's", excess, "", at_most=1e-6)
