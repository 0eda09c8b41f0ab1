"""The nested (hierarchical) design with every level random."""

from analysis.designs.interface import Design, Setting
from analysis.designs.nested.analysis import analyse
from analysis.mixed import METHODS

DESIGN = Design(
    summary="Nested classes of any depth, balanced or not: F tests and variance components.\n\n"
    "Every level is random. A label means something only within the class that holds it.",
    example="calves.csv --response gain --levels sire,dam",
    required=("response", "levels"),
    optional=(),
    settings=(
        Setting("method", "The variances behind the means, errors and predictions.", default="reml", choices=METHODS),
        Setting(
            "bound",
            "Which estimates of variance are kept from being negative: those of REML and ML, all, or none.",
            default="likelihood",
            choices=("likelihood", "all", "none"),
        ),
        Setting("means", "Give the means of the classes of this many outer levels.", "integer", 1, metavar="N"),
        Setting("blups", "Predict the effect of every class, with its error.", "flag", False),
    ),
    analyse=analyse,
)
