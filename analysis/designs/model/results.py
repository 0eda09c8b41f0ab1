"""The analysis of a formula, whose tables are also keys of its JSON."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from analysis.designs.results import Analysis, Means

TESTS = ("type1", "type2", "type3", "strata", "satterthwaite", "kenward_roger")


@dataclass(slots=True)
class ModelAnalysis(Analysis):
    """An `Analysis` by formula. `table("type3")`, `table("strata")` and `table("tukey")` give its tables."""

    formula: str = ""
    factors: list[str] = field(default_factory=list)
    covariates: list[str] = field(default_factory=list)

    @property
    def components(self) -> dict[str, float]:
        """The variance of each random term by REML, and that of the residual."""
        return self.variances.get("reml") or self.variances["anova"]

    def to_dict(self) -> dict[str, Any]:
        """Give the analysis in the shape of its JSON. A table that the model does not have is left out."""
        found = Analysis.to_dict(self)
        tables = found["tables"]
        found |= {"formula": self.formula, "factors": self.factors, "covariates": self.covariates}
        found |= {"n": self.summary["n"], "components": self.components}
        if "reml_criterion" in self.summary:
            found["reml_criterion"] = self.summary["reml_criterion"]
        found |= {name: tables.pop(name) for name in TESTS if name in tables}
        del found["means"]
        each = [_means(means, tables, suffix(means.name, at)) for at, means in enumerate(self.means)]
        return found | (each[0] if each else {}) | {"further_means": each[1:]}


def suffix(factor: str, place: int) -> str:
    """What ends the names of the tables that go with a table of means. Those of the first have their bare names."""
    return f" {factor}" if place else ""


def _means(means: Means, tables: dict[str, Any], ending: str) -> dict[str, Any]:
    """Take the tables that go with `means` out of `tables`."""
    keys = ("mean", "se", "df", "lower", "upper", "n", "group")
    rows = [{"level": row.label} | {key: getattr(row, key) for key in keys} for row in means.rows]
    found: dict[str, Any] = {"means": {"factor": means.name, "rows": rows}}
    if adjusted := tables.pop(f"means_kenward_roger{ending}", None):
        found["means_kenward_roger"] = {"factor": means.name, "rows": adjusted}
    return found | {name: tables.pop(name + ending) for name in ("tukey", "dunnett") if name + ending in tables}
