"""Infer where the point lies in the words of a machine that does not say."""

# Compiled by mypyc.
import math

from librt.vecs import vec
from mypy_extensions import i64

from simulators.flow import kinds
from simulators.flow.exactness import Reworking


def scales_of(reworking: Reworking, of_root: float) -> vec[float]:
    """Give what a unit of each node is worth, or 0 where that cannot be told.

    It is known for the numbers of the tape and, if `of_root` is not 0, for the figure. The rest follows from those.
    """
    graph = reworking.graph
    scales = vec[float]([0.0] * (reworking.root + 1))
    for node in range(i64(1), reworking.root + 1):
        if not reworking.wanted[node]:
            continue
        kind = graph.kind(node)
        left = scales[graph.a(node)]
        right = scales[graph.b(node)]
        if node in reworking.readings:
            number = graph.origins[reworking.readings[node]].number
            scales[node] = number / abs(graph.value(node)) if number else 0.0
        elif graph.has(node, kinds.SCALING) or kind == kinds.FIELD:
            scales[node] = left / _gain(reworking, node)
        elif kind == kinds.MULTIPLY:
            scales[node] = left * right
        elif kind == kinds.DIVIDE:
            scales[node] = math.ldexp(left / right, -int(graph.to(node))) if right != 0.0 else 0.0
        elif (kind == kinds.ADD or kind == kinds.SUBTRACT) and left != 0.0 and right != 0.0:
            scales[node] = min(left, right)  # a term is shifted by being added twice
        else:
            scales[node] = left if left != 0.0 and kind != kinds.MERGE else right if right != 0.0 else left
    if of_root != 0.0:
        scales[reworking.root] = of_root
    node = reworking.root + 1
    while node > 1:
        node -= 1
        kind = graph.kind(node)
        if scales[node] == 0.0 or not reworking.wanted[node]:
            continue
        if graph.has(node, kinds.SCALING) or kind == kinds.FIELD:
            if scales[graph.a(node)] == 0.0:
                scales[graph.a(node)] = scales[node] * _gain(reworking, node)
        elif kind == kinds.MULTIPLY:
            for known, other in ((graph.a(node), graph.b(node)), (graph.b(node), graph.a(node))):
                if scales[other] == 0.0 and scales[known] != 0.0:
                    scales[other] = scales[node] / scales[known]
        elif kind == kinds.DIVIDE and scales[graph.b(node)] == 0.0:
            scales[graph.b(node)] = math.ldexp(scales[graph.a(node)] / scales[node], -int(graph.to(node)))
        elif kind == kinds.ADD or kind == kinds.SUBTRACT:
            for operand in (graph.a(node), graph.b(node)):
                if scales[operand] == 0.0:
                    scales[operand] = scales[node]
    return scales


def _gain(reworking: Reworking, node: i64) -> float:
    """Give the power of two by which a node multiplies its operand."""
    graph = reworking.graph
    if graph.kind(node) == kinds.FIELD:
        return math.ldexp(1.0, int(graph.to(node) - graph.first(node)))
    factor = float(abs(graph.value(graph.b(node))))
    return factor if graph.kind(node) == kinds.MULTIPLY else math.ldexp(1.0 / factor, int(graph.to(node)))
