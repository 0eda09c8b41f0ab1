import csv
import io

import pytest

from anovarium import Source
from anovarium.api.analyze import analyze

CALVES = [
    ("Bull 10", "a", "2.24"), ("Bull 2", "b", "-1.5"), ("Bull 10", "b", "2.9"), ("=Bull", "a", "0.75"),
    ("Bull 2", "a", "1.25"), ("Bull 10", "a", "2.65"), ("Bull 2", "b", "-0.8"), ("=Bull", "a", "NA"),
    ("Bull 2", "a", "1.9"), ("=Bull", "a", "1.1"), ("Bull 10", "b", "3.3"), ("Bull 10", "b", "2.71"),
]  # fmt: skip
NESTED = {"response": "gain", "levels": "sire,dam"}
FLAGS = ("--response", "gain", "--levels", "sire,dam")


def table(header="sire,dam,gain", rows=CALVES):
    text = io.StringIO()
    csv.writer(text).writerows([header.split(","), *rows])
    return Source.of_text("t.csv", text.getvalue())


def by_label(result):
    checks = {(check.variable, check.source, check.quantity): check for check in result.checks}
    assert len(checks) == len(result.checks)
    return checks


def assert_agrees_with_analyze(result, data, **roles):
    """`analyze` sees the table as it is, so it shares none of the sorting, coding and scaling."""
    assert result.ok, [check for check in result.checks if not check.ok]
    checks = by_label(result)
    for analysis in analyze("nested", data, **roles).responses:
        mean = checks[analysis.name, "total", "mean"]
        assert mean.machine == pytest.approx(analysis.summary["mean"], abs=mean.bound, rel=1e-15)
        for line in analysis.anova[:-1]:
            if line.df:
                assert checks[analysis.name, line.source, "df"].machine == line.df
                for quantity in ("ss", "ms"):
                    check = checks[analysis.name, line.source, quantity]
                    assert check.modern == pytest.approx(getattr(line, quantity), rel=1e-9)
                    assert abs(check.machine - check.modern) <= check.bound
