"""The names of the figures that Miller's programs print and punch."""

from __future__ import annotations

from typing import Final, NamedTuple

from programs.miller.layouts import Control, Layout


class Key(NamedTuple):
    """A figure, as a check names it."""

    source: str
    quantity: str


MEAN: Final = Key("experiment", "mean")
EFFECTIVE_ERROR: Final = Key("experiment", "effective error")
VARIATION: Final = Key("experiment", "cv")
SE_ADJUSTED: Final = Key("experiment", "se adjusted")  # these two are standard errors of a difference
SE_UNADJUSTED: Final = Key("experiment", "se unadjusted")
F_RATIO: Final = Key("experiment", "f")

UNADJUSTED: Final = "unadjusted mean"
ADJUSTED: Final = "adjusted mean"
PUNCHED: Final = "punched "


def means_of(treatment: int | str) -> tuple[Key, Key]:
    source = f"treatment {treatment}"
    return Key(source, UNADJUSTED), Key(source, ADJUSTED)


def punched(key: Key) -> Key:
    return Key(key.source, PUNCHED + key.quantity)


def groups_source(layout: Layout) -> str:
    """The line of the table for whatever holds the blocks. Type III has none."""
    return layout.grouping and f"{layout.grouping}s"


def printed_keys(layout: Layout, control: Control) -> list[Key]:
    """Name the printed figures, in the order of the page."""
    with_mean_square = (("treatments",) if layout.lattice else ()) + ("blocks", "error")
    table = [
        Key(source, quantity)
        for source in filter(None, ("total", groups_source(layout), "treatments", "blocks", "error"))
        for quantity in ("df", "ss", "ms")[: 2 + (source in with_mean_square)]
    ]
    means = [key for treatment in range(1, control.treatments + 1) for key in means_of(treatment)]
    closing = [MEAN, EFFECTIVE_ERROR, VARIATION] if layout.lattice else [EFFECTIVE_ERROR, SE_ADJUSTED]
    return [*table, *means, *closing, F_RATIO]


def punched_keys(control: Control) -> list[Key]:
    """The figures that the cards repeat, in the order that the report describes."""
    means = [key for treatment in range(1, control.treatments + 1) for key in means_of(treatment)]
    return [SE_UNADJUSTED, SE_ADJUSTED, *means] if control.punch == 1 else []
