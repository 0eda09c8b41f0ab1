"""Draw the plots by which a model is judged: its interactions and its residuals."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from analysis.arrays import Floats
from anovarium.pages.plots import COLOURS, INK, WIDTH
from anovarium.report.labels import shortened

LINE_COLOURS = (*COLOURS, "#4d7c45", "#6f5a8c", INK)
LINE_MARKERS = "osD^v"  # with six colours, thirty lines differ
MOST_NAMED = 5  # outlying plots


def interaction(lines: Mapping[str, Sequence[float]], levels: Sequence[str], names: Sequence[str]) -> Figure:
    """Plot a line of means for each level of one factor. `names` are of that factor, the other, and the response."""
    figure = Figure((WIDTH, 3), layout="constrained")
    axes = figure.add_subplot(xlabel=shortened(names[1], 40), ylabel=shortened(names[2], 30))
    labels = [shortened(level, 14) for level in levels]
    if sum(map(len, labels)) > 32:
        axes.set_xticks(range(len(levels)), labels, rotation=45, ha="right", rotation_mode="anchor")
    else:
        axes.set_xticks(range(len(levels)), labels)
    axes.grid(axis="y")
    drawn = []
    for at, means in enumerate(lines.values()):
        colour, marker = LINE_COLOURS[at % len(LINE_COLOURS)], LINE_MARKERS[at % len(LINE_MARKERS)]
        drawn += axes.plot(means, color=colour, marker=marker, markersize=4, linewidth=1.2)
    shown = [shortened(label, 16) for label in lines]
    figure.legend(drawn, shown, loc="outside right upper", title=shortened(names[0], 16), fontsize=8)
    return figure


def residual_plot(
    across: Floats, up: Floats, names: tuple[str, str], outlying: NDArray[np.bool_], labels: Sequence[str], slope: int
) -> Figure:
    """Plot residuals about a line through the origin. The outlying ones are marked, and have the `labels`."""
    figure = Figure((WIDTH, 3), layout="constrained")
    axes = figure.add_subplot(xlabel=shortened(names[0], 40), ylabel=names[1])
    axes.grid(axis="y")
    ends = np.array([across.min(), across.max()])
    axes.plot(ends, slope * ends, color=INK, linewidth=0.8)
    axes.plot(across[~outlying], up[~outlying], "o", color=COLOURS[0], markersize=3.5, alpha=0.75)
    axes.plot(across[outlying], up[outlying], "D", color=COLOURS[2], markersize=5)
    if len(labels) <= MOST_NAMED:
        for label, x, y in zip(labels, across[outlying].tolist(), up[outlying].tolist(), strict=True):
            left = x > ends.mean()
            offset, side = (-6, "right") if left else (6, "left")
            axes.annotate(label, (x, y), (offset, 0), textcoords="offset points", ha=side, va="center", fontsize=8)
    return figure
