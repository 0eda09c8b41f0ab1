"""Augmented designs: replicated checks, and many new entries that as a rule have one plot each."""

from __future__ import annotations

from analysis.designs.augmented.analysis import analyse
from analysis.designs.interface import Design, Setting
from analysis.mixed import METHODS

DESIGN = Design(
    summary="An augmented trial: new entries ranked against replicated checks.\n\n"
    "The layout is given by --block, by --replicate and --block, or by --row and --column. Checks are fixed; new "
    "entries and the layout are random. The analysis with every effect fixed is given too.",
    example="trial.csv --response yield --treatment entry --block block --checks Cimmaron,Stork,Waha",
    required=("response", "treatment", "checks"),
    optional=("block", "replicate", "row", "column"),
    settings=(
        Setting(
            "trend",
            "Polynomial trends over rows and columns: a degree, which brings R1:C1 and R1:C2 with it, or the very "
            "terms, such as R1,R2,C1,R1:C1.",
            "list",
            metavar="DEGREE|TERMS",
        ),
        Setting(
            "entries",
            "Rank the new entries by their predictions, or by their means with every effect fixed.",
            default="random",
            choices=("random", "fixed"),
        ),
        Setting("against", "The check with which each entry is compared: by default the best.", metavar="CHECK"),
        Setting("lower_is_better", "Rank the smallest mean first, as for a disease score.", "flag", False),
        Setting("method", "The variances behind the means, errors and predictions.", default="reml", choices=METHODS),
        Setting("unbounded", "Let the variances of that method be negative.", "flag", False),
        Setting("alpha", "The level of the LSDs and confidence limits.", default="0.05", metavar="LEVEL"),
        Setting("blups", "List the predicted effect of every block, row, column and new entry.", "flag", False),
    ),
    analyse=analyse,
)
