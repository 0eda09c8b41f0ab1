"""Find which units of each value depend on the data, and recognise the many ways of taking a field from a word.

Shifts in a row, masks, products and quotients by a power of the radix, and the subtraction of a word's own part all
become one FIELD of the word in which the digits began. That is what keeps neighbouring fields apart.
"""

# Compiled by mypyc.
from librt.vecs import append
from mypy_extensions import i32, i64, u8

from simulators.flow import kinds
from simulators.flow.graph import ALL, Graph, ones, shape, span


def simplify(graph: Graph) -> None:
    """Work through the nodes that have been added since the last call. Each origin must know whether it is data."""
    for node in range(i64(len(graph.varying)), graph.count):
        graph.top_taken = append(graph.top_taken, u8(0))
        if graph.form(node) == kinds.INTEGER:
            _recognise(graph, node)
        if graph.kind(node) == kinds.FIELD:
            while graph.kind(node) == kinds.FIELD and _reach_through(graph, node):
                pass
            top = u8(graph.first(node) + graph.width(node))
            if top > graph.top_taken[graph.a(node)]:
                graph.top_taken[graph.a(node)] = top
        graph.varying = append(graph.varying, _varying(graph, node))


def lowest(mask: i64) -> i64:
    """Give the number of a mask's lowest unit; for an empty mask, one past the last."""
    return int(mask & -mask).bit_length() - 1 if mask else 62


def _varying(graph: Graph, node: i64) -> i64:
    kind = graph.kind(node)
    if kind == kinds.INPUT:
        return ones(i64(10) if graph.radix == 10 else i64(32)) if graph.origins[node].is_data else i64(0)
    left = graph.varying[graph.a(node)]
    right = graph.varying[graph.b(node)]
    if not left | right:
        return 0
    if kind == kinds.FIELD:
        width = min(graph.width(node), 62 - graph.to(node))
        moved = (left >> graph.first(node) & ones(width)) << graph.to(node)
        if graph.has(node, kinds.SIGNED) and left >> min(graph.first(node) + graph.width(node) - 1, i64(31)):
            moved |= ALL ^ ones(graph.to(node) + width - 1)
        return moved
    if kind == kinds.MERGE:
        part = ones(graph.width(node)) << graph.first(node)
        return left & ~part | right & part
    if kind == kinds.CHOSEN:
        return i64(ALL) if graph.has(node, kinds.SPELLING) and not left else left
    if kind == kinds.AND:
        return (left | right) & live(graph, graph.a(node)) & live(graph, graph.b(node))
    if kind == kinds.OR or (kind == kinds.NEGATE and graph.radix == 10):
        return left | right
    if kind == kinds.MULTIPLY and (
        (not left and not graph.value(graph.a(node))) or not (right or graph.value(graph.b(node)))
    ):
        return 0
    if graph.form(node) == kinds.INTEGER and (kind == kinds.ADD or kind == kinds.SUBTRACT) and graph.radix == 2:
        return ALL ^ ones(lowest(left | right))
    return ALL


def live(graph: Graph, node: i64) -> i64:
    """Give the units that are not zero, or that other data could make so."""
    varying = graph.varying[node]
    return varying if varying == ALL else varying | graph.nonzero(graph.value(node))


def _recognise(graph: Graph, node: i64) -> None:
    kind = graph.kind(node)
    left = graph.a(node)
    right = graph.b(node)
    if kind == kinds.SUBTRACT:
        _subtract_own_part(graph, node, left, right)
        return
    if kind != kinds.AND and not kinds.MULTIPLY <= kind <= kinds.REMAINDER:
        return
    if kind <= kinds.MULTIPLY and (graph.varying[right] or (not graph.varying[left] and _is_plain(graph, left, right))):
        left, right = right, left
    if graph.varying[right] or graph.kind(left) == kinds.WIDEN:
        return
    value = graph.value(right)
    if kind == kinds.AND:
        first = lowest(i64(value & ALL))
        width = graph.exponent_of(((value & 0xFFFFFFFF) >> int(first)) + 1)
        if width > 0:
            flags = i64(kinds.MASKED | kinds.SIGNED) if value < 0 else i64(kinds.MASKED)
            graph.rewrite(node, shape(kinds.FIELD, 0, flags) | span(first, width, first), left, 0)
        return
    if kind != kinds.MULTIPLY and not graph.to(node) and _divides_a_pair(graph, node, left, value):
        return
    exponent = graph.exponent_of(abs(value))
    if exponent < 0:
        return
    if value < 0:
        graph.rewrite(node, shape(kind, 0, kinds.SCALING) | span(0, 0, graph.to(node)), left, right)
    elif kind == kinds.REMAINDER:
        if graph.radix == 10 or graph.value(left) >= 0:
            graph.rewrite(node, shape(kinds.FIELD, 0, kinds.SCALING | kinds.MASKED) | span(0, exponent, 0), left, 0)
    elif kind == kinds.MULTIPLY or graph.radix == 10 or graph.to(node) >= exponent:
        shift = exponent if kind == kinds.MULTIPLY else graph.to(node) - exponent
        flags = i64(kinds.SCALING | kinds.SIGNED) if graph.radix == 2 else i64(kinds.SCALING)
        moved = span(0, graph.units, shift) if shift >= 0 else span(-shift, graph.units + shift, 0)
        graph.rewrite(node, shape(kinds.FIELD, 0, flags) | moved, left, 0)


def _divides_a_pair(graph: Graph, node: i64, pair: i64, divisor: int) -> bool:
    """Recognise the quotient or remainder that takes I or J back out of `I * divisor + J`."""
    if graph.kind(pair) != kinds.ADD or graph.value(pair) < 0:
        return False
    for product, low in ((graph.a(pair), graph.b(pair)), (graph.b(pair), graph.a(pair))):
        high = _multiplied_by(graph, product, divisor)
        if not high or not 0 <= graph.value(low) < divisor:
            continue
        is_quotient = graph.kind(node) == kinds.DIVIDE
        origin = graph.origins.get(low)
        if is_quotient and not (origin is not None and origin.whole and 10 ** len(origin.columns) <= divisor):
            return False  # other data could carry into the quotient
        graph.rewrite(
            node, shape(kinds.FIELD, 0, kinds.SCALING) | span(0, graph.units, 0), high if is_quotient else low, 0
        )
        return True
    return False


def _multiplied_by(graph: Graph, node: i64, factor: int) -> i64:
    """Give the value of which a node is a constant multiple, or 0."""
    left = graph.a(node)
    right = graph.b(node)
    if graph.kind(node) == kinds.FIELD:
        return left if not graph.first(node) and graph.power(graph.to(node)) == factor else i64(0)
    if graph.kind(node) != kinds.MULTIPLY:
        return 0
    if not graph.varying[right] and graph.value(right) == factor:
        return left
    return right if not graph.varying[left] and graph.value(left) == factor else i64(0)


def _is_plain(graph: Graph, left: i64, right: i64) -> bool:
    """Of two operands that are both the listing's own, say whether only the first is an untouched constant."""
    return graph.kind(left) <= kinds.CONSTANT < graph.kind(right)


def _subtract_own_part(graph: Graph, node: i64, left: i64, right: i64) -> None:
    """A word less a copy of its own top or bottom is the rest of the word."""
    word = left
    first: i64 = 0
    top = graph.units
    shift: i64 = 0
    if left == right:
        graph.rewrite(node, kinds.CONSTANT, 0, 0)
        return
    if graph.kind(right) != kinds.FIELD:
        return
    if graph.a(right) != left and graph.kind(left) == kinds.FIELD:
        word, first = graph.a(left), graph.first(left)
        top, shift = first + graph.width(left), graph.to(left) - first
    start = graph.first(right)
    end = start + graph.width(right)
    if (
        graph.a(right) != word
        or graph.to(right) - start != shift
        or start < first
        or graph.value(node) * graph.value(left) < 0
    ):
        return
    if graph.radix == 10 and graph.kind(word) <= kinds.CONSTANT:
        top = min(top, i64(10))
    if start == first and end < top:
        flags = i64(kinds.SIGNED) if graph.radix == 2 and top >= graph.units else i64(0)
        graph.rewrite(node, shape(kinds.FIELD, 0, flags) | span(end, top - end, end + shift), word, 0)
    elif end >= top and start > first:
        graph.rewrite(node, shape(kinds.FIELD, 0, kinds.MASKED) | span(first, start - first, first + shift), word, 0)
    elif end >= top:
        graph.rewrite(node, kinds.CONSTANT, 0, 0)


def _reach_through(graph: Graph, node: i64) -> bool:
    """Make a FIELD of its operand's own operand, if that is where all its units come from."""
    inner = graph.a(node)
    kind = graph.kind(inner)
    first = graph.first(node)
    top = first + graph.width(node)
    if kind == kinds.FIELD:
        return _compose(graph, node, inner)
    source: i64 = 0
    if kind == kinds.MERGE:
        start = graph.first(inner)
        end = start + graph.width(inner)
        source = (
            graph.b(inner)
            if start <= first and top <= end
            else graph.a(inner)
            if top <= start or first >= end
            else i64(0)
        )
    elif kind == kinds.ADD and graph.form(inner) == kinds.INTEGER:
        source = _unpacked(graph, graph.a(inner), graph.b(inner), first, top)
        source = source or _unpacked(graph, graph.b(inner), graph.a(inner), first, top)
    if source:
        graph.left[node] = i32(source)
    return source != 0


def _unpacked(graph: Graph, high: i64, low: i64, first: i64, top: i64) -> i64:
    """Of a sum that packs two numbers side by side, give the one that holds some units; 0 if neither does."""
    if graph.kind(high) != kinds.FIELD or not graph.to(high):
        return 0
    border = graph.to(high)
    value = graph.value(low)
    if graph.below(value, border) != value or (graph.radix == 10 and value * graph.value(high) < 0):
        return 0
    if top <= border:
        return low
    # A computed number that fits its field is taken to belong there. The columns of a card could hold anything.
    word = graph.a(low) if graph.kind(low) == kinds.FIELD else low
    spills = graph.kind(word) == kinds.INPUT and not graph.origins[word].whole and graph.varying[low] >> border != 0
    return high if first >= border and not spills else i64(0)


def _compose(graph: Graph, node: i64, inner: i64) -> bool:
    if graph.has(inner, kinds.SCALING) and graph.radix == 10 and graph.first(inner):
        return False  # a division stays a step of the account
    start = max(graph.first(node), graph.to(inner))
    top = graph.first(node) + graph.width(node)
    end = min(top, graph.to(inner) + graph.width(inner))
    signed = graph.has(node, kinds.SIGNED)
    if top > end and graph.has(inner, kinds.SIGNED) and (end <= start or not signed):
        return False
    if end <= start:
        graph.rewrite(node, kinds.CONSTANT, 0, 0)
        return False
    if top > end:
        signed = graph.has(inner, kinds.SIGNED)
    flags = i64(kinds.SIGNED) if signed else i64(0)
    if graph.has(node if top <= end else inner, kinds.MASKED) or (graph.radix == 10 and graph.has(node, kinds.MASKED)):
        flags |= kinds.MASKED
    moved = span(graph.first(inner) + start - graph.to(inner), end - start, graph.to(node) + start - graph.first(node))
    graph.rewrite(node, shape(kinds.FIELD, 0, flags) | moved, graph.a(inner), 0)
    return True
