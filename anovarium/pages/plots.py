"""Draw plots with matplotlib, as SVG that can stand inside a page."""

from __future__ import annotations

import io
import math
import re
import textwrap
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any, ParamSpec
from xml.etree import ElementTree

import matplotlib.style
import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from analysis.arrays import Floats
from analysis.designs.results import Mean
from anovarium.pages.profile import ACTIVITIES
from anovarium.report.labels import legible, shortened

MOST_LABELS = 30
LABEL_LENGTH = 26
MOST_LABEL_LINES = 6
WIDTH = 4.9  # inches
INK = "#26221c"
COLOURS = ("#1f4e6b", "#d9a441", "#a5351f")  # they differ in lightness too, for print and for the colour-blind
MARKERS = "osD"
STYLE: dict[str, Any] = {
    "font.size": 9,
    "text.parse_math": False,  # a label with two dollar signs is still a label
    "svg.fonttype": "none",  # text stays text, in any script
    "svg.hashsalt": "anovarium",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-4, 7),
    "grid.color": "#e2dccd",
    "legend.frameon": False,
    "ytick.major.size": 0,
    **dict.fromkeys(("text.color", "axes.labelcolor", "axes.edgecolor", "xtick.color", "ytick.color"), INK),
}

Arguments = ParamSpec("Arguments")


def svg(
    key: str, draw: Callable[Arguments, Figure], *arguments: Arguments.args, **keywords: Arguments.kwargs
) -> Markup:
    """Draw in our own style, whatever the user's matplotlibrc says. Each plot of a page needs a key of its own."""
    text = io.StringIO()
    with matplotlib.style.context(["default", STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        draw(*arguments, **keywords).savefig(text, format="svg", transparent=True, metadata={"Date": None})
    return _inline(text.getvalue(), key)


def _inline(document: str, key: str) -> Markup:
    """Drop what only a file of its own needs, and keep the ids that are used apart from those of other plots."""
    root = ElementTree.fromstring(document)
    used = set(re.findall(r'(?:url\(|href=")#(\w+)', document))
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        element[:] = [child for child in element if not child.tag.endswith(("}metadata", "}style"))]
        element.tail = None
        if element.tag != "text":
            element.text = None
        attributes = {name.rpartition("}")[2]: value for name, value in element.items()}
        if attributes.get("id") not in used:
            attributes.pop("id", None)
        element.attrib = {name: _tidied(name, value, key) for name, value in attributes.items()}
    root.attrib = {"viewBox": root.attrib["viewBox"], "class": "plot"}
    return Markup(ElementTree.tostring(root, encoding="unicode"))


def _tidied(name: str, value: str, key: str) -> str:
    if name == "id":
        return key + value
    if name in ("href", "clip-path"):
        return value.replace("#", f"#{key}")
    if name == "style":
        return re.sub(r"font-family:[^;]*;? ?| '[^;]*sans-serif", "", value)  # the page names the font
    return re.sub(r"(\.[0-9]{2})[0-9]+", r"\1", " ".join(value.split()))


def _rows(labels: Sequence[str], pitch: float, quantity: str, legend: bool = False) -> tuple[Figure, Axes]:
    """Axes with a row for each label, from the top down."""
    figure = Figure((WIDTH, 0.65 + 0.25 * legend + max(pitch * len(labels), 1.2)), layout="constrained")
    axes = figure.add_subplot()
    axes.set_yticks(range(len(labels)), [shortened(label, LABEL_LENGTH) for label in labels])
    axes.set_ylim(len(labels) - 0.4, -0.6)
    axes.set_xlabel(shortened(quantity, 40))
    axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes.grid(axis="x")
    return figure, axes


def _legend(figure: Figure) -> None:
    figure.legend(loc="outside upper right", ncols=3, handlelength=1, columnspacing=1.2, handletextpad=0.5)


def _kinds(means: Mapping[int, Mean]) -> list[tuple[dict[str, Any], dict[int, Mean]]]:
    """The means of each kind, such as checks and new entries, with the style that tells them apart."""
    kinds = sorted({mean.kind for mean in means.values()})
    return [
        (
            {"color": COLOURS[-at % len(COLOURS)], "marker": MARKERS[at % len(MARKERS)], "label": kind, "ls": ""},
            {place: mean for place, mean in means.items() if mean.kind == kind},
        )
        for at, kind in enumerate(kinds)
    ]


def _columns(means: Mapping[int, Mean]) -> Floats:
    return np.array([(place, mean.mean, mean.lower, mean.upper) for place, mean in means.items()]).T


def labelled_means(means: Sequence[Mean], response: str) -> Figure:
    kinds = _kinds(dict(enumerate(means)))
    figure, axes = _rows([mean.label for mean in means], 0.22, response, len(kinds) > 1)
    for style, members in kinds:
        place, centre, lower, upper = _columns(members)
        axes.hlines(place, lower, upper, style["color"], linewidth=1.3)
        axes.plot(centre, place, markersize=5, **style)
    if len(kinds) > 1:
        _legend(figure)
    return figure


def ranked_means(means: Mapping[int, Mean], response: str) -> Figure:
    figure = Figure((WIDTH, 3), layout="constrained")
    axes = figure.add_subplot(xlabel="rank", ylabel=shortened(response, 30))
    axes.grid(axis="y")
    kinds = _kinds(means)
    for style, members in kinds:
        rank, centre, lower, upper = _columns(members)
        # One broken line makes a far smaller page than a line for each interval.
        ends = np.column_stack([lower, upper, np.full_like(rank, np.nan)])
        axes.plot(rank.repeat(3), ends.ravel(), color=style["color"], linewidth=0.8, alpha=0.35)
        axes.plot(rank, centre, markersize=2.5, **style)
    if len(kinds) > 1:
        _legend(figure)
    return figure


def variances(estimates: Mapping[str, Mapping[str, float]]) -> Figure:
    """Plot the variance components. `estimates` is by method, and then by component."""
    names = list(dict.fromkeys(name for found in estimates.values() for name in found))
    names = [name for name in names if any(math.isfinite(found.get(name, math.nan)) for found in estimates.values())]
    figure, axes = _rows(names, 0.36, "variance", legend=True)
    thickness = 0.8 / len(estimates)
    for at, (method, found) in enumerate(estimates.items()):
        values = [found.get(name, math.nan) for name in names]
        places = np.arange(len(names)) - 0.4 + thickness * (at + 0.5)
        bars = axes.barh(places, np.nan_to_num(values), thickness, color=COLOURS[at], label=method)
        axes.bar_label(bars, [_rounded(value) for value in values], padding=3, fontsize=7.5)
    axes.axvline(0, color=INK, linewidth=0.8)
    axes.margins(x=0.22)
    _legend(figure)
    return figure


def _rounded(value: float) -> str:
    if not math.isfinite(value):
        return ""
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e7 else f"{value:z.3g}"


def times(places: Mapping[str, Floats], legend: bool) -> Figure:
    """Plot where the time went. Each place has its seconds in each of the activities."""
    seconds = np.array(list(places.values()))
    longest = seconds.sum(axis=1).max()
    unit, size = ("hours", 3600) if longest > 3 * 3600 else ("minutes", 60) if longest > 180 else ("seconds", 1)
    # A statement is given whole, on as many lines as it needs.
    labels = [textwrap.wrap(legible(place), LABEL_LENGTH + 4, max_lines=MOST_LABEL_LINES) for place in places]
    pitch = 0.1 + 0.14 * max(map(len, labels)) if legend else 0.4
    figure, axes = _rows(list(places), pitch, unit, legend)
    axes.set_yticks(range(len(places)), ["\n".join(lines) for lines in labels])
    ends = seconds.cumsum(axis=1) / size
    for activity, colour, length, end in zip(ACTIVITIES, COLOURS, seconds.T / size, ends.T, strict=True):
        if length.any():
            axes.barh(range(len(places)), length, 0.7, end - length, color=colour, label=activity)
    if legend:
        _legend(figure)
    return figure
