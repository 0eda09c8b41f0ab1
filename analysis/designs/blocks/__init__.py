"""Block designs: complete or incomplete, with or without replicates, and with any plots missing."""

from analysis.designs.blocks.analysis import analyse
from analysis.designs.interface import Design, Setting
from analysis.mixed import METHODS

DESIGN = Design(
    summary="Any block design: lattices, balanced and alpha designs, complete blocks, missing plots.\n\n"
    "Gives both orders of the analysis of variance, the means within blocks, and the means with interblock information "
    "recovered. Treatments and replicates are fixed, and blocks are random.",
    example="oats.csv --response yield --treatment variety --block block --replicate rep",
    required=("response", "treatment", "block"),
    optional=("replicate",),
    settings=(
        Setting(
            "method",
            "The variances that weight the blocks; anova gives Yates's weights, as in Miller's programs.",
            default="reml",
            choices=METHODS,
        ),
        Setting("alpha", "The level of the LSDs and confidence limits.", default="0.05", metavar="LEVEL"),
        Setting("pairs", "List the difference between every two means, with its error and test.", "flag", False),
        Setting("blups", "List the predicted effect of every block, with its error.", "flag", False),
    ),
    analyse=analyse,
)
