"""The decks that Miller's programs take, and how to punch one.

A problem is a control card, a format card, a sequence card and then a card for each plot:

    control    the layout's `fields` in five columns each, and a title in columns 41-80
    format     a FORTRAN format for two F fields, such as (F3.0,1X,F7.1)
    sequence   `  1  2` if the label comes before the value, `  2  1` if after it
    plots      block after block, labelled by treatment, 1 to t; or for BALLAT treatments 1 to t of each replicate in
               turn, labelled by block, with the blocks numbered through all the replicates
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Final, NamedTuple

from simulators.errors import InputError

COLUMNS: Final = 80
FIELD_WIDTH: Final = 5
TITLE_COLUMN: Final = 41
READER: Final = 5
TAPES: Final = (1, 2, 3, 4)

# Beyond this many plots the 32-bit product NK*NT*NR*(NK-1) could wrap.
MAX_PLOTS: Final = 200_000
# Sums of squares of values outside this range would overflow or underflow the 360's exponent.
LARGEST_VALUE: Final = Decimal("1e25")
SMALLEST_VALUE: Final = Decimal("1e-25")

FIELD_NAMES: Final = {
    "treatments": "the number of treatments",
    "block_size": "the number of plots in a block",
    "replicates": "the number of replicates",
    "blocks": "the number of blocks",
    "groups": "the number of groups",
    "punch": "the punch code",
    "unit": "the input unit",
}


class Control(NamedTuple):
    """What a control card says. A size that is not on a program's card follows from those that are."""

    treatments: int
    block_size: int
    replicates: int  # plots of each treatment, in all
    blocks: int  # in each group
    groups: int  # Type II's groups, the replicates of BALLAT and Type I, or 1 for Type III
    punch: int = 0  # 1 punches the means
    unit: int = READER  # of the plots
    title: str = ""

    @property
    def plots(self) -> int:
        """The number of plots that the program reads."""
        return self.groups * self.blocks * self.block_size

    @property
    def block_df(self) -> int:
        return self.groups * (self.blocks - 1)

    @property
    def error_df(self) -> int:
        return self.treatments * (self.replicates - 1) - self.groups * self.blocks + 1


class Layout(NamedTuple):
    """One program's control card and limits."""

    name: str
    title: str
    fields: tuple[str, ...]  # of `Control`, in the order of the card
    grouping: str  # what holds the blocks: "replicate", "group" or nothing
    label: str  # what the label on a plot's card is: "block" or "treatment"
    max_treatments: int  # as the arrays are dimensioned

    @property
    def lattice(self) -> bool:
        return self.label == "block"

    def columns(self, field: str) -> str:
        first = FIELD_WIDTH * self.fields.index(field) + 1
        return f"columns {first}-{first + FIELD_WIDTH - 1}"

    def control(self, numbers: Sequence[int], title: str = "") -> Control:
        """Make the control record from the numbers on a card."""
        given = dict(zip(self.fields, numbers, strict=True))
        replicates = given["replicates"]
        sizes = {"block_size": replicates - 1, "blocks": replicates - 1} if self.lattice else {}
        return Control(**{"groups": replicates if self.grouping else 1, **sizes, **given}, title=title)

    def numbers(self, control: Control) -> list[int]:
        return [getattr(control, field) for field in self.fields]

    def highest_label(self, control: Control) -> int:
        """The highest label that a treatment may have.

        Above this, a label would reach storage that the program has not cleared or does not own.
        """
        return control.groups * control.blocks if self.lattice else self.max_treatments

    def why_invalid(self, control: Control) -> tuple[str, str] | None:
        """Why the program cannot work with these numbers, if it cannot: the field at fault, and the cause."""
        treatments, size = control.treatments, control.block_size
        for field in self.fields[:-2]:
            least = 1 if field == "groups" else 3 if self.lattice and field == "replicates" else 2
            if getattr(control, field) < least:
                return field, f"{FIELD_NAMES[field]} is {getattr(control, field)}; it must be at least {least}"
        if treatments > self.max_treatments:
            return "treatments", f"{treatments} treatments, but the arrays of {self.title} hold {self.max_treatments}"
        if self.lattice and treatments != size * size:
            lattice = f"a balanced lattice in {control.replicates} replicates has {size * size} treatments"
            return "replicates", f"{lattice}, not {treatments}"
        if size > treatments:
            return "block_size", f"a block of {size} plots is more than the {treatments} treatments can fill"
        if max(control.plots, treatments * control.replicates) > MAX_PLOTS:
            return "replicates", f"the design has more than the limit of {MAX_PLOTS:,} plots"
        if control.error_df < 1:
            return "blocks", "these numbers leave no degrees of freedom for error"
        if control.unit not in (*TAPES, READER):
            return "unit", f"the input unit is {control.unit}; it must be 5 for the card reader, or 1 to 4 for a tape"
        return None


LAYOUTS: Final = {
    name: Layout(name, title, (*sizes, "punch", "unit"), grouping, label, most)
    for name, title, sizes, grouping, label, most in (
        ("ballat", "BALLAT", ("treatments", "replicates"), "replicate", "block", 81),
        ("type1", "Type I", ("treatments", "block_size", "replicates", "blocks"), "replicate", "treatment", 100),
        ("type2", "Type II", ("treatments", "block_size", "replicates", "blocks", "groups"), "group", "treatment", 100),
        ("type3", "Type III", ("treatments", "replicates", "block_size", "blocks"), "", "treatment", 100),
    )
}


def punch_problem(layout: Layout, control: Control, plots: Iterable[tuple[int, int]], decimals: int = 0) -> list[str]:
    """The cards of one problem. A plot is its label and its value times 10**decimals, in the program's order."""
    if why_invalid := layout.why_invalid(control):
        raise InputError(why_invalid[1])
    numbers = "".join(f"{number:{FIELD_WIDTH}}" for number in layout.numbers(control))
    heading = (numbers.ljust(TITLE_COLUMN - 1) + control.title)[:COLUMNS].rstrip()
    given = list(plots)
    width = max(decimals, *(len(str(value)) for _, value in given))
    if width > COLUMNS - 4:
        raise InputError(f"a value of {width} digits does not fit on a card")
    cards = (f"{label:3} {value:{width}}" for label, value in given)
    return [heading, f"(F3.0,1X,F{width}.{decimals})", "  1  2", *cards]
