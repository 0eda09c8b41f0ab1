"""The means of nested classes, and the predictions of their effects."""

from __future__ import annotations

import numpy as np

from analysis.designs.nested.hierarchy import Hierarchy
from analysis.designs.results import Cell, Mean, Means, ResultTable
from analysis.distributions import t_critical
from analysis.mixed import Components


def class_means(hierarchy: Hierarchy, level: int, components: Components | None) -> Means:
    """Plain means. Each one's error is that of sampling the classes and values within its own class."""
    classes = hierarchy.reduced.classes
    own = classes[level + 1]
    se = df = np.full(own.count.size, np.nan)
    if components is not None:
        multiples = np.zeros((own.count.size, len(components.names)))
        multiples[:, -1] = 1 / own.count
        holder = np.arange(own.count.size)
        for inner in range(level + 1, len(classes) - 1):
            layer = classes[inner + 1]
            holder = holder[layer.parent]
            multiples[:, inner] = np.bincount(holder, (layer.count / own.count[holder]) ** 2)
        variance = multiples @ components.variances
        variance[variance <= 0] = np.nan
        shares = multiples / variance[:, None]
        spread = (shares @ components.covariance * shares).sum(axis=1)
        se, df = np.sqrt(variance), 2 / np.where(spread > 0, spread, np.nan)
    mean, reach = own.mean + hierarchy.origin, t_critical(df) * se
    figures = (column.tolist() for column in (mean, se, df, mean - reach, mean + reach, own.count))
    name = hierarchy.names[hierarchy.modelled[level]]
    return Means(name, f"Means of {name}", [Mean(*row) for row in zip(hierarchy.labels(level), *figures, strict=True)])


def predictions(hierarchy: Hierarchy, components: Components) -> ResultTable:
    rows: list[tuple[Cell, ...]] = []
    for level, (effects, errors) in enumerate(hierarchy.model.blups(components)):
        counts = hierarchy.reduced.classes[level + 1].count
        each = zip(hierarchy.labels(level), counts.tolist(), effects.tolist(), errors.tolist(), strict=True)
        rows += [(components.names[level], *row) for row in each]
    title = f"Predicted effects, with prediction errors ({components.method.upper()})"
    return ResultTable("blups", title, ("source", "label", "n", "blup", "se"), rows)
