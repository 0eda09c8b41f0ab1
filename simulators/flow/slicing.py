"""Work back from a figure to the units of every value that can have reached it."""

# Compiled by mypyc.
from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from simulators.flow import kinds
from simulators.flow.fields import live, lowest
from simulators.flow.graph import ALL, Graph, ones

_GAP_BITS: Final = 4  # as wide as a digit


def wanted_units(graph: Graph, roots: list[tuple[int, int]], control: bool) -> vec[i64]:
    """Give a mask of units for each node, starting from some nodes and masks. With `control`, addresses count too."""
    wanted = vec[i64](bytes(graph.count))
    for root, units in roots:
        wanted[root] |= units
    node = graph.count
    while node > 1:
        node -= 1
        mask = wanted[node]
        kind = graph.kind(node)
        if not mask or kind <= kinds.CONSTANT:
            continue
        left = graph.a(node)
        right = graph.b(node)
        of_left: i64 = ALL
        of_right: i64 = ALL
        if kind == kinds.FIELD:
            of_left = _of_field(graph, node, mask)
        elif kind == kinds.MERGE:
            of_right = mask & ones(graph.width(node)) << graph.first(node)
            of_left = mask ^ of_right
        elif kind == kinds.CHOSEN:
            of_left = mask
            if not (control or (graph.has(node, kinds.SPELLING) and not graph.varying[left])):
                of_right = 0
        elif kind == kinds.AND:
            of_left = mask & live(graph, right)
            of_right = mask & live(graph, left)
        elif graph.form(node) != kinds.INTEGER:
            pass
        elif kind == kinds.OR or (kind == kinds.NEGATE and graph.radix == 10):
            of_left = of_right = mask
        elif kind == kinds.ROUND:
            of_left = _up_to_top(mask) & ~ones(graph.first(node) - 1)
        elif kind == kinds.ADD or kind == kinds.SUBTRACT:
            of_left = of_right = _with_carries(graph, node, mask)
        elif kind == kinds.MULTIPLY:
            of_left = of_right = _up_to_top(mask)
        if kind == kinds.MULTIPLY and not graph.varying[node] and not control:  # one factor may be a constant zero
            of_left = i64(0) if graph.varying[left] else of_left
            of_right = i64(0) if graph.varying[right] else of_right
        wanted[left] |= of_left
        wanted[right] |= of_right
    wanted[0] = 0
    return wanted


def _of_field(graph: Graph, node: i64, mask: i64) -> i64:
    first = graph.first(node)
    width = min(graph.width(node), 62 - first)
    within = mask >> graph.to(node)
    units = (within & ones(width)) << first
    if graph.has(node, kinds.SIGNED) and within >> width:
        units |= i64(1) << (first + width - 1)
    return units


def _up_to_top(mask: i64) -> i64:
    return ones(int(mask).bit_length())


def _with_carries(graph: Graph, node: i64, mask: i64) -> i64:
    """Give the units of a sum's operands that matter: those wanted, and any from which a carry could come."""
    left = graph.value(graph.a(node))
    right = graph.value(graph.b(node))
    subtracts = graph.kind(node) == kinds.SUBTRACT
    if graph.radix == 10 and left and right and ((left < 0) != (right < 0)) != subtracts:
        # Any higher digit may decide which of the two is complemented.
        lesser = graph.a(node) if abs(left) < abs(right) else graph.b(node)
        return ALL & ~ones(min(lowest(mask), lowest(live(graph, lesser))))
    start = lowest(mask)
    if not start:
        return _up_to_top(mask)
    floor = lowest(live(graph, graph.b(node)))
    if not subtracts or graph.radix == 10:
        floor = max(floor, lowest(live(graph, graph.a(node))))
    # A digit that is zero throughout, with others below it, parts two fields: no one column can carry across it.
    used = graph.nonzero(left) | graph.nonzero(right) | graph.nonzero(graph.value(node))
    gap = i64(1) if graph.radix == 10 else i64(_GAP_BITS)
    at = start - gap
    while at > floor and not subtracts:
        if not used >> at & ones(gap) and used & ones(at):
            floor = at + gap
            break
        at -= 1
    return mask | _up_to_top(mask) & ~ones(floor)
