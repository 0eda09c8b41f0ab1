"""Go back through a routine that prints digit by digit, to the number that it was given."""

from __future__ import annotations

import heapq
import math
import re

from librt.vecs import vec
from mypy_extensions import i64

from simulators.flow import kinds
from simulators.flow.graph import Graph

_MAX_VALUES = 20_000  # between a number and its characters
_MAX_DETOUR = 40  # values from which a routine may put the number together again, having split it


def number_spelt(graph: Graph, wanted: vec[i64], characters: list[int], text: str) -> tuple[int, float]:
    """Give the value that all the characters come from, and what a unit of it is worth, or 0 if that is not known.

    Several values may lie on every path to the characters. The number is the earliest that agrees with the text, up to
    a power of two.
    """
    from_data = any(graph.varying[node] for node in characters)

    def counts(node: int) -> bool:
        if from_data:
            return bool(wanted[node] and graph.varying[node])
        return bool(wanted[node]) and graph.kind(node) > kinds.CONSTANT and not graph.has(node, kinds.LOADING)

    shown = re.fullmatch(r"[-+]?([0-9]*\.?([0-9]*))[-+]?", text)
    figure = float(shown[1]) if shown and shown[1].strip(".") else 0.0
    unit = 10.0 ** -len(shown[2]) if shown and "." in shown[1] else 1.0
    seen = set(filter(counts, characters))
    front = sorted(-node for node in seen)
    found, agreed, most = (max(characters, default=0), 0.0), False, _MAX_VALUES
    while front and len(seen) < most:
        node = -heapq.heappop(front)
        operands = set(filter(counts, (graph.a(node), graph.b(node))))
        if not front and graph.kind(node) != kinds.MERGE:
            size = abs(graph.value(node))
            scale = 2.0 ** round(math.log2(figure / size)) if figure and size else 0.0
            if abs(size * scale - figure) <= unit and (size or not figure):
                found, agreed, most = (node, scale), True, len(seen) + _MAX_DETOUR
                computes = graph.kind(node) >= kinds.ADD and not graph.has(node, kinds.SCALING)
                if computes and len(operands) == 1 and len(characters) > 1 and figure:
                    break
            elif not agreed:
                found = node, 0.0
        for operand in operands - seen:
            seen.add(operand)
            heapq.heappush(front, -operand)
    return found
