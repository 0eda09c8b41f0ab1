"""Work a figure's arithmetic again without loss, and find what each operation's loss cost the figure.

Each loss is found exactly, in integers. It is then carried forward as a difference from the machine's value, so that
the result is good to some 15 digits of that difference. Digits that the program keeps in another word are no loss.
"""

# Compiled by mypyc.
import math
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64, u8

from simulators.flow import functions, kinds
from simulators.flow.fields import live
from simulators.flow.floating import excess, exponent_of, mantissa_of, number_of, raised, scaled
from simulators.flow.graph import Graph, ones

TRUNCATION: Final = 0
OVERFLOW: Final = 1
CONVERSION: Final = 2
CANCELLATION: Final = 3
CAUSES: Final = ("truncation", "overflow", "conversion", "cancellation")

_NUDGE: Final = 1e-6  # of an argument, to find a function's slope
_CANCELLED: Final = 0.01  # a difference this small beside its operands has lost two digits
_MAX_PACKING: Final = 64  # additions that leave the low units alone, after which those are taken to be apart
_MIXED: Final = -1


@final
class Loss:
    """What the instruction at one address lost for one cause, in all its executions."""

    def __init__(self, cause: i64, node: i64) -> None:
        self.cause: Final = cause
        self.node = node  # the worst
        self.worst = 0.0  # its cost; for a cancellation, the digits cancelled
        self.cost = 0.0  # the machine's figure less the exact one, to first order
        self.times: i64 = 0


@final
class Reworking:
    """The arithmetic of the nodes that are `wanted`, up to `root`."""

    def __init__(self, graph: Graph, wanted: vec[i64], root: i64) -> None:
        self.graph: Final = graph
        self.wanted: Final = wanted
        self.root: Final = root
        self.errors: Final = vec[float]([0.0] * (root + 1))  # the exact value less the machine's
        self.readings: Final[dict[int, int]] = {}  # the INPUT of each node that is a tape's number, once converted
        self._taken: Final = vec[u8](bytes(root + 1))  # 64 less the lowest unit that a wanted FIELD takes of it
        self.partial = False  # the program took a floating-point word apart, where its losses cannot be followed
        # What `_examine` finds: the node's own losses, and how it answers to a change in each operand.
        self._lost = self._spilt = self._by_left = self._by_right = 0.0
        for node in range(i64(1), root + 1):
            if wanted[node] and graph.kind(node) == kinds.FIELD:
                self._taken[graph.a(node)] = max(self._taken[graph.a(node)], u8(64 - graph.first(node)))
        self._find_readings()
        for node in range(i64(1), root + 1):
            if wanted[node]:
                self.errors[node] = self._error(node)

    def losses(self) -> list[Loss]:
        graph = self.graph
        found: dict[int, Loss] = {}
        weights = vec[float]([0.0] * (self.root + 1))  # how the figure answers to a change in each node
        weights[self.root] = 1.0
        node = self.root + 1
        while node > 1:
            node -= 1
            weight = weights[node]
            if weight == 0.0 or not self.wanted[node]:
                continue
            self._examine(node)
            weights[graph.a(node)] += weight * self._by_left
            weights[graph.b(node)] += weight * self._by_right
            kind = graph.kind(node)
            if self._lost != 0.0:
                cost = -weight * self._lost
                self._note(found, i64(CONVERSION) if kind == kinds.INPUT else i64(TRUNCATION), node, cost, abs(cost))
            if self._spilt != 0.0:
                self._note(found, OVERFLOW, node, -weight * self._spilt, abs(weight * self._spilt))
            if (kind == kinds.ADD or kind == kinds.SUBTRACT) and self.errors[node] != 0.0:
                size = abs(self._number(graph.a(node), node))
                left = max(abs(self._number(node, node)), abs(self.errors[node]))
                if left < _CANCELLED * size:
                    self._note(
                        found, CANCELLATION, node, -weight * self.errors[node], math.log(size / left) / math.log(10.0)
                    )
        return list(found.values())

    def _note(self, found: dict[int, Loss], cause: i64, node: i64, cost: float, size: float) -> None:
        key = int(self.graph.site_of(node) * 4 + cause)
        loss = found.get(key)
        if loss is None:
            loss = found[key] = Loss(cause, node)
        loss.cost += cost
        loss.times += 1
        if size > loss.worst:
            loss.worst, loss.node = size, node

    def _find_readings(self) -> None:
        """Find the values that are just a number of the tape, at some scale. How they were converted is no matter."""
        graph = self.graph
        if not any(origin.number is not None for origin in graph.origins.values()):
            return
        sole = vec[i32](bytes(self.root + 1))  # the one INPUT that each depends on
        for node in range(i64(1), self.root + 1):
            if not self.wanted[node] or not graph.varying[node]:
                continue
            left = i64(sole[graph.a(node)])
            right = i64(sole[graph.b(node)])
            source = node if graph.kind(node) == kinds.INPUT else left if left else right
            if left and right and (left != right or graph.kind(node) >= kinds.MULTIPLY):
                source = _MIXED
            sole[node] = i32(source)
            number = graph.origins[source].number if source > 0 else None
            if number is not None:
                value = abs(graph.value(node))
                if value == number or (number and value % number == 0 and graph.exponent_of(value // number) >= 0):
                    self.readings[node] = source

    def _form(self, operand: i64, node: i64) -> i64:
        """Give the form in which a node takes an operand. A word says nothing of its own form, unless it is long."""
        form = self.graph.form(node)
        if form == kinds.INTEGER or form == kinds.DECIMAL:
            return form
        if (
            self.graph.kind(node) == kinds.FUNCTION
            and operand == self.graph.b(node)
            and self.graph.has(node, kinds.LOW)
        ):
            return kinds.INTEGER  # an exponent
        return kinds.LONG if self.graph.form(operand) == kinds.LONG else kinds.SHORT

    def _number(self, operand: i64, node: i64) -> float:
        return number_of(self.graph.value(operand), self._form(operand, node))

    def _error(self, node: i64) -> float:
        graph = self.graph
        self._examine(node)
        left = self.errors[graph.a(node)]
        right = self.errors[graph.b(node)]
        error = self._lost + self._spilt
        if left != 0.0 and self._by_left != 0.0:
            error += self._by_left * left
        if right != 0.0 and self._by_right != 0.0:
            error += self._by_right * right
        kind = graph.kind(node)
        if kind == kinds.MULTIPLY:
            return error + left * right if self._by_left != 0.0 or not self.partial else error
        if kind == kinds.DIVIDE and right != 0.0 and error != 0.0:
            divisor = self._number(graph.b(node), node)
            return error * divisor / (divisor + right) if divisor + right != 0.0 else math.nan
        return error

    def _examine(self, node: i64) -> None:
        graph = self.graph
        kind = graph.kind(node)
        self._lost = self._spilt = self._by_left = self._by_right = 0.0
        if kind == kinds.CONSTANT or kind == kinds.OPAQUE or (self.readings and node in self.readings):
            return
        if graph.has(node, kinds.LOADING):
            return
        left = graph.a(node)
        if kind == kinds.INPUT:
            self._lost = graph.origins[node].lost
        elif kind == kinds.FIELD:
            self._field(node, left)
        elif kind == kinds.ADD or kind == kinds.SUBTRACT:
            self._sum(node, left, graph.b(node))
        elif kind == kinds.MULTIPLY:
            self._product(node, left, graph.b(node))
        elif kind == kinds.DIVIDE or kind == kinds.REMAINDER:
            self._quotient(node, left, graph.b(node))
        elif kind == kinds.FUNCTION:
            self._function(node, left, graph.b(node))
        elif kind == kinds.NEGATE:
            self._by_left = 1.0 if (graph.value(node) < 0) == (graph.value(left) < 0) else -1.0
        elif kind == kinds.HALF and graph.has(node, kinds.LOW):
            # Only a number that has been unnormalized, to become an integer, has its units in the low half.
            if not graph.value(left) >> 32 & 0xFFFFFF:
                self._by_left = -1.0 if graph.value(left) < 0 else 1.0
        elif kind == kinds.HALF:
            self._by_left = 1.0
            long = graph.value(left)
            dropped = -(long & 0xFFFFFFFF) if long < 0 else long & 0xFFFFFFFF
            self._lost = scaled(dropped, exponent_of(long, kinds.LONG), kinds.LONG)
        elif kind == kinds.ROUND:
            self._by_left = 1.0
            self._lost = self._number(left, node) - self._number(node, node)
        elif kind == kinds.MERGE:
            self._by_left = 1.0 if self.wanted[node] & 1 and graph.first(node) else 0.0
            self._by_right = 1.0 if self.wanted[node] >> graph.first(node) & ones(graph.width(node)) else 0.0
        else:
            self._by_left = 1.0
            self._by_right = 0.0 if kind == kinds.CHOSEN else 1.0
        if graph.form(node) != kinds.INTEGER and kinds.ADD <= kind <= kinds.DIVIDE:
            self._by_left = 0.0 if self._is_hand_made(left) else self._by_left
            self._by_right = 0.0 if self._is_hand_made(graph.b(node)) else self._by_right

    def _is_hand_made(self, operand: i64) -> bool:
        """Say whether a floating-point operand was put together in fixed point, so that its error is in other units."""
        graph = self.graph
        while graph.kind(operand) == kinds.FIELD or graph.kind(operand) == kinds.NEGATE:
            if graph.form(operand) != kinds.INTEGER or self.errors[graph.a(operand)] == 0.0:
                break
            operand = graph.a(operand)
        if graph.form(operand) != kinds.INTEGER or self.errors[operand] == 0.0:
            return False
        self.partial = True
        return True

    def _field(self, node: i64, left: i64) -> None:
        graph = self.graph
        first = graph.first(node)
        whole = graph.value(left)
        value = graph.value(node)
        factor = float(graph.power(graph.to(node))) / float(graph.power(first))
        if graph.form(left) != kinds.INTEGER:  # a floating-point word is moved whole, or else taken apart
            self._by_left = 1.0 if not first and abs(value) == abs(whole) * graph.power(graph.to(node)) else 0.0
            self.partial = self.partial or self._by_left == 0.0
            return
        # A word of a card or of the listing is parted into fields, and so is an instruction that has been modified.
        is_word = graph.kind(left) <= kinds.CONSTANT or (not graph.varying[left] and graph.kind(left) <= kinds.SUBTRACT)
        is_given = is_word and not graph.has(node, kinds.SCALING) and graph.kind(left) != kinds.ROUND
        if is_given or 64 - i64(self._taken[left]) < first:
            return
        self._by_left = factor
        low = graph.below(whole, first) if first else 0
        is_part = node == self.root and graph.has(node, kinds.MASKED)  # of a word, as the user has asked
        if low and not is_part and not self._is_packed(left, first):
            self._lost = float(low) * factor
        if not graph.has(node, kinds.MASKED) and i64(graph.top_taken[left]) <= first + graph.width(node):
            self._spilt = float((whole - low) // graph.power(first) * graph.power(graph.to(node)) - value)

    def _is_packed(self, node: i64, border: i64) -> bool:
        """Say whether the units below a border are a number of their own, above which others have been added."""
        graph = self.graph
        for depth in range(i64(_MAX_PACKING)):
            kind = graph.kind(node)
            if depth and graph.below(graph.value(node), border) == graph.value(node):
                return True
            if kind == kinds.FIELD and graph.first(node) == graph.to(node):
                node = graph.a(node)
            elif kind != kinds.ADD and kind != kinds.SUBTRACT:
                return False
            elif not live(graph, graph.b(node)) & ones(border):
                node = graph.a(node)
            elif not live(graph, graph.a(node)) & ones(border):
                node = graph.b(node)
            else:
                return False
        return True

    def _sum(self, node: i64, left: i64, right: i64) -> None:
        graph = self.graph
        form = graph.form(node)
        adds = graph.kind(node) == kinds.ADD
        self._by_left = 1.0
        self._by_right = 1.0 if adds else -1.0
        first = graph.value(left)
        second = graph.value(right)
        value = graph.value(node)
        if form == kinds.INTEGER:
            self._spilt = float((first + second if adds else first - second) - value)
            return
        first_at = exponent_of(first, self._form(left, node))
        second_at = exponent_of(second, self._form(right, node))
        at = min(first_at, second_at)
        first = raised(mantissa_of(first, self._form(left, node)), first_at - at, form)
        second = raised(mantissa_of(second, self._form(right, node)), second_at - at, form)
        total = first + second if adds else first - second
        self._lost = excess(total, at, mantissa_of(value, form), exponent_of(value, form), form)

    def _product(self, node: i64, left: i64, right: i64) -> None:
        graph = self.graph
        form = graph.form(node)
        self._by_left = self._number(right, node)
        self._by_right = self._number(left, node)
        if form == kinds.INTEGER:
            self._spilt = float(graph.value(left) * graph.value(right) - graph.value(node))
            return
        first, first_form = graph.value(left), self._form(left, node)
        second, second_form = graph.value(right), self._form(right, node)
        product = mantissa_of(first, first_form) * mantissa_of(second, second_form)
        at = exponent_of(first, first_form) + exponent_of(second, second_form)
        self._floating_loss(
            excess(product, at, mantissa_of(graph.value(node), form), exponent_of(graph.value(node), form), form), node
        )

    def _quotient(self, node: i64, left: i64, right: i64) -> None:
        graph = self.graph
        form = graph.form(node)
        divisor = self._number(right, node)
        if divisor == 0.0:
            return
        if graph.kind(node) == kinds.REMAINDER:
            self._by_left = 1.0
            self._by_right = -float(graph.value(node - 1))
            return
        if node < self.root and self.wanted[node + 1] and graph.kind(node + 1) == kinds.REMAINDER:
            return
        value = graph.value(node)
        self._by_left = float(graph.power(graph.to(node))) / divisor
        self._by_right = -self._number(left, node) * self._by_left / divisor
        if form == kinds.INTEGER:
            lost = float(graph.value(left) * graph.power(graph.to(node)) - value * graph.value(right)) / divisor
            self._lost, self._spilt = (lost, 0.0) if abs(lost) <= 2.0 else (0.0, lost)
            return
        first, first_form = graph.value(left), self._form(left, node)
        second, second_form = graph.value(right), self._form(right, node)
        product = mantissa_of(value, form) * mantissa_of(second, second_form)
        at = exponent_of(value, form) + exponent_of(second, second_form)
        self._floating_loss(
            excess(mantissa_of(first, first_form), exponent_of(first, first_form), product, at, form) / divisor, node
        )

    def _floating_loss(self, lost: float, node: i64) -> None:
        """A loss as great as the result is no truncation: the exponent has gone out of range."""
        if abs(lost) > 0.5 * abs(self._number(node, node)):
            self._spilt = lost
        else:
            self._lost = lost

    def _function(self, node: i64, left: i64, right: i64) -> None:
        number = int(self.graph.first(node))
        first = self._number(left, node)
        second = self._number(right, node) if right else 0.0
        if self.graph.form(node) == kinds.SHORT:  # the host has too few digits to judge a long one
            self._lost = functions.evaluate(number, first, second) - self._number(node, node)
        self._by_left = _slope(number, first, second, abs(first) * _NUDGE or _NUDGE, 0.0)
        if right:
            self._by_right = _slope(number, first, second, 0.0, abs(second) * _NUDGE or _NUDGE)


def _slope(number: int, first: float, second: float, along: float, across: float) -> float:
    above = functions.evaluate(number, first + along, second + across)
    slope = (above - functions.evaluate(number, first - along, second - across)) / (2 * (along + across))
    return 0.0 if math.isnan(slope) else slope
