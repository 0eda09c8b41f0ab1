"""The strip-split-plot design: two crossed sets of strips and a split factor, at one location or several."""

from __future__ import annotations

from analysis.designs.interface import Choices, Design, Setting, significance_level
from analysis.designs.results import Analysis
from analysis.designs.strip_split.analysis import summarise
from analysis.designs.strip_split.field import arrange
from analysis.designs.strip_split.rows import rows_of
from analysis.tables.table import Response, Table

LAYOUT_NOTES = {
    "across": "Each split plot is taken to run across all the B strips. If the split factor was randomised afresh in "
    "every A x B plot, give --layout within, which pools rows 9 and 21.",
    "within": "The split factor is taken as randomised afresh in every A x B plot, so row 21 includes row 9.",
}


def analyse(table: Table, response: Response, choices: Choices) -> Analysis:
    # The exhibit has no need of these.
    from analysis.designs.strip_split.residuals import plot_residuals
    from analysis.designs.strip_split.variances import add_variances

    rows = rows_of(arrange(table, response, pooled=choices["layout"] == "within"))
    manual = choices["errors"] == "manual"
    alpha = significance_level(choices["alpha"])
    analysis = summarise(response.name, rows, alpha, manual)
    analysis.notes.insert(0, LAYOUT_NOTES[choices["layout"]])
    analysis.notes.append(
        "The LSD groups use the IMSL manual's standard errors, which are unsound for means in different strips."
        if manual
        else "Means that share a letter do not differ by the LSD for their kind of comparison."
    )
    add_variances(analysis, rows, choices["method"], not choices["unbounded"])
    analysis.residuals = plot_residuals(table, response, rows)
    analysis.headlines = ("n", "missing", "blocks", "mean")
    # The means of an interaction are worth reading first only if there is one.
    real = {line.source for line in analysis.anova if line.p < alpha}
    shown = [f"means {means.name}" for means in analysis.means if len(means.factors) == 1 or means.name in real]
    analysis.lead = ["anova", "type3", *shown]
    return analysis


DESIGN = Design(
    summary="A strip-split-plot trial, at one location or several.\n\n"
    "Gives the 22-row analysis of variance, variance components, coefficients of variation, every table of means with "
    "its LSD groups, and the standard errors of differences. Missing plots are filled by least squares.",
    example="rice.csv --response yield --block rep --strip-a nitrogen --strip-b variety --split planting",
    required=("response", "block", "strip_a", "strip_b", "split"),
    optional=("location",),
    settings=(
        Setting(
            "layout",
            "Whether each split plot runs across all the B strips, or was randomised within every A x B plot.",
            default="across",
            choices=("across", "within"),
        ),
        Setting(
            "errors", "The standard errors behind the LSD groups.", default="textbook", choices=("textbook", "manual")
        ),
        Setting("alpha", "The level of the LSDs and confidence limits.", default="0.05", metavar="LEVEL"),
        Setting(
            "method",
            "The fit that stands beside the ANOVA variances: by default REML, unless the trial is very large.",
            choices=("reml", "ml", "mivque0", "anova"),
        ),
        Setting("unbounded", "Let the variances of that fit be negative.", "flag"),
    ),
    analyse=analyse,
)
