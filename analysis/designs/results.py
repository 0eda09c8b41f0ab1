"""What the analysis of one response comes to, in the same form for every design. A missing number is NaN."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import nan
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

if TYPE_CHECKING:
    from analysis.designs.residuals import Residuals

Cell: TypeAlias = str | int | float | bool | None


class AnovaLine(NamedTuple):
    source: str
    df: float  # an int where it is a count
    ss: float
    ms: float = nan
    f: float = nan
    p: float = nan
    error: str = ""  # the denominator of F, such as "residual" or "5+13-16"
    error_df: float = nan
    id: int | None = None  # where the design numbers its lines


class ResultTable(NamedTuple):
    """Any further table. In JSON it is `tables[name]`, a list with an object for each row."""

    name: str  # a key such as "type3" or "blups"
    title: str
    columns: tuple[str, ...]  # keys such as "source", "error_df" and "p"; headings are made from them
    rows: Sequence[Sequence[Cell]]


class Mean(NamedTuple):
    label: str
    mean: float  # in the user's units: the response's origin is added back
    se: float = nan
    df: float = nan
    lower: float = nan
    upper: float = nan
    n: int | None = None  # the values behind it
    group: str = ""  # means that share a letter do not differ significantly
    kind: str = ""  # such as "check" or "new", for a plot to tell apart


class Means(NamedTuple):
    """A table of means with their confidence intervals, in the order in which to show or plot them."""

    name: str  # its key in JSON's `means`: as a rule the factor's column, or "A x B"
    title: str
    rows: Sequence[Mean]
    level: float = 0.95
    factors: tuple[str, ...] = ()  # of a table that crosses several, which a page plots as an interaction
    cells: Sequence[tuple[str, ...]] = ()  # for each row, its level of each of those factors


@dataclass(slots=True)
class Analysis:
    name: str  # of the response
    anova: list[AnovaLine]
    # By method ("anova", "mivque0", "reml", "ml") and then by component, the last being "residual".
    variances: dict[str, dict[str, float]] = field(default_factory=dict)
    summary: dict[str, Cell] = field(default_factory=dict)  # single figures: "n", "missing", "mean" and so on
    means: list[Means] = field(default_factory=list)
    tables: list[ResultTable] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # plain sentences
    # What the short report shows, in order: "anova", "variances", "means NAME" or the name of a further table.
    # A name that the analysis lacks is passed over. If there are none, it shows "anova" and all the means.
    lead: list[str] = field(default_factory=list)
    headlines: tuple[str, ...] = ("n", "mean", "cv")  # the keys of the summary that the short report gives in one line
    anova_title: str = "Analysis of variance"
    residuals: Residuals | None = None  # `analyze` makes the tables and the note on outliers from these

    def leading(self) -> list[str]:
        """The names of the parts that the short report shows."""
        return self.lead or ["anova", *(f"means {means.name}" for means in self.means)]

    def table(self, name: str) -> list[dict[str, Cell]]:
        """The rows of one of the further tables, each by its columns' names."""
        found = {table.name: table for table in self.tables}[name]
        return [dict(zip(found.columns, row, strict=True)) for row in found.rows]

    def to_dict(self) -> dict[str, Any]:
        """Give the analysis in the shape of its JSON."""
        return {
            "name": self.name,
            "anova": self.anova,
            "variances": {"anova": {}, "reml": {}} | self.variances,
            "summary": self.summary,
            "means": {means.name: means.rows for means in self.means},
            "tables": {table.name: self.table(table.name) for table in self.tables},
            "notes": self.notes,
        }
