"""Any design, given by a formula."""

from analysis.designs.interface import Design, Setting
from analysis.designs.model.analysis import analyse, roles

DESIGN = Design(
    summary="Any design, by a formula in R's notation: factorials, split plots, squares, covariates, series of sites."
    "\n\nThe operators are + : * / - and ^, a random term is written (1|block), and a name with spaces goes in back "
    "quotes. Columns of text are factors, as are those in --factors or in a random term; other numbers are covariates.",
    example='oats.csv --formula "yield ~ gen*nitro + (1|block/gen)" --factors nitro --means nitro',
    required=(),
    optional=("response",),
    settings=(
        Setting("formula", "The model. With --response it begins at the ~.  [required]", metavar="FORMULA"),
        Setting("factors", "Columns of numbers that are labels, and not covariates.", "list", metavar="A,B"),
        Setting("means", "The factors, or pairs such as a:b, whose means are compared.", "list", metavar="A,A:B"),
        Setting("control", "The level for Dunnett's comparisons, if it is not the first.", metavar="LEVEL"),
        Setting(
            "df",
            "The errors and degrees of freedom of a mixed model's means and comparisons.",
            default="satterthwaite",
            choices=("satterthwaite", "kenward-roger"),
        ),
        Setting("alpha", "The level of the letters and confidence limits.", default="0.05", metavar="LEVEL"),
    ),
    analyse=analyse,
    roles=roles,
)
