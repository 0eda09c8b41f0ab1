"""REML on a large unbalanced nested design, as a whole process, beside R's lme4."""

from __future__ import annotations

import json
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.measure import ANOVARIUM, Process, Row, process

LEVELS = ("a", "b", "c", "d", "e")
LME4 = """
suppressMessages(library(lme4))
data <- read.csv(commandArgs(TRUE)[1])
# Labels are unique across classes, which spares lme4 the work of forming interactions.
fit <- lmer(y ~ 1 + (1|a) + (1|b) + (1|c) + (1|d) + (1|e), data)
found <- as.data.frame(VarCorr(fit))
cat(format(c(found$vcov[match(c("a", "b", "c", "d", "e", "Residual"), found$grp)], REMLcrit(fit)), digits = 15))
"""


def write_table(path: Path, rows: int) -> None:
    """Five levels in which a class holds about three of the next, and the innermost about three values."""
    draw = np.random.default_rng(1959)
    opens = np.ones(rows, dtype=bool)
    response = 100 + draw.normal(size=rows)
    columns: list[list[int]] = []
    for deviation in (0.8, 1.0, 1.2, 1.5, 2.0):
        opens &= draw.random(rows) < 1 / 3
        codes = np.cumsum(opens)
        response += deviation * draw.normal(size=codes[-1] + 1)[codes]
        columns.insert(0, codes.tolist())
    lines = [f"{','.join(map(str, labels))},{y:.3f}\n" for *labels, y in zip(*columns, response.tolist(), strict=True)]
    path.write_text(",".join(LEVELS) + ",y\n" + "".join(lines[row] for row in draw.permutation(rows).tolist()))


def analyse(table: Path) -> Process:
    return process(
        [*ANOVARIUM, "analyze", "nested", table, "--response", "y", "--levels", ",".join(LEVELS), "--json"], 2
    )


def has_r_package(name: str) -> bool:
    asking = ["Rscript", "-e", f"quit(status = !nzchar(system.file(package = {name!r})))"]
    return bool(shutil.which("Rscript")) and not subprocess.run(asking, capture_output=True, check=False).returncode


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        small, large, script = (Path(folder, name) for name in ("small.csv", "large.csv", "fit.R"))
        write_table(small, 100_000)
        ours = analyse(small)
        yield Row("Five nested levels, 100,000 values, all four methods, whole process", ours.seconds, "s")
        if has_r_package("lme4"):
            script.write_text(LME4)
            theirs = process(["Rscript", script, small], 1)
            *variances, deviance = map(float, theirs.stdout.split())
            result = json.loads(ours.stdout)["responses"][0]
            gap = np.abs(np.array(list(result["variances"]["reml"].values())) / variances - 1).max()
            excess = result["tables"]["fit"][0]["minus2_log_likelihood"] - deviance
            yield Row("The same by lme4, REML alone, whole process", theirs.seconds, "s")
            yield Row("Nested REML, speed over lme4's", theirs.seconds / ours.seconds, "times", at_least=20)
            # With its default tolerance lme4 stops a little short of the maximum on a table of this size.
            yield Row("Nested REML, greatest difference from lme4's variances", 100 * float(gap), "%", at_most=0.05)
            yield Row("Nested REML, -2 log likelihood less lme4's", excess, "", at_most=1e-6)
        else:
            yield Row("Nested REML, speed over lme4's", None, "R or lme4 is not installed", at_least=20)
        write_table(large, 1_000_000)
        million = analyse(large)
        yield Row("Five nested levels, 1,000,000 values, whole process", million.seconds, "s")
        yield Row("A million values, time over that of 100,000", million.seconds / ours.seconds, "times", at_most=12)
        yield Row("A million values, peak memory", million.megabytes, "MB", at_most=1000)
