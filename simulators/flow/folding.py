"""Fold the values that made a figure into a few steps: one for each statement, or for each place in the program.

Moves, shifts and masks belong to the step that uses them, and additions in a row are one sum.
"""

# Compiled by mypyc.
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64, u8

from simulators.flow import kinds
from simulators.flow.exactness import Reworking
from simulators.flow.graph import Graph

SQUARE: Final = 32  # as the kind of a term


@final
class Step:
    def __init__(self, node: i64, kind: i64) -> None:
        self.node: Final = node  # the last that it made
        self.kind: Final = kind
        self.times: i64 = 0  # how many results it gave to other steps
        self.terms: Final = [0] * (SQUARE + 1)  # of its sums, by kind
        self.subtracted: i64 = 0
        self.loops = False  # a sum is fed by the same instruction's last result
        self.uses: Final[set[int]] = set()  # other steps
        self.inputs: Final[set[int]] = set()  # the nodes that it takes directly
        self.constants: Final[set[int]] = set()


@final
class Folding:
    """`groups` gives the statement of each address, counted from 1, or 0; it is empty if there is no source."""

    def __init__(self, reworking: Reworking, groups: vec[i32], fractional: bool) -> None:
        self.graph: Final[Graph] = reworking.graph
        self.steps: Final[list[Step]] = []
        self.step_of: Final = vec[i32](bytes(reworking.root + 1))  # from 1
        self._wanted: Final = reworking.wanted
        self._readings: Final = reworking.readings
        self._groups: Final = groups
        self._fractional: Final = fractional  # multiplying by a power of two only moves the point
        self._summed: Final = vec[u8](bytes(reworking.root + 1))  # it is within a sum that a later node ends
        self._by_key: Final[dict[int, int]] = {}
        node = reworking.root
        self._enter(node, 0)
        while node:
            if self.step_of[node] and not self.is_leaf(node):
                self._visit(node)
            node -= 1

    def is_leaf(self, node: i64) -> bool:
        graph = self.graph
        if graph.kind(node) <= kinds.CONSTANT or (graph.has(node, kinds.LOADING) and not graph.varying[node]):
            return True
        return bool(self._readings) and node in self._readings

    def _is_passing(self, node: i64) -> bool:
        """Say whether a node only moves or reshapes its operands."""
        graph = self.graph
        kind = graph.kind(node)
        if self.is_leaf(node):
            return False
        if graph.has(node, kinds.SCALING):
            return self._fractional
        return kind <= kinds.NEGATE

    def _behind(self, node: i64) -> i64:
        """Give the value that a node stands for, once moves are passed over."""
        graph = self.graph
        while self._is_passing(node):
            left = graph.a(node)
            right = graph.b(node)
            takes_right = self._wanted[right] and (
                not self._wanted[left] or (graph.varying[right] and not graph.varying[left])
            )
            node = right if takes_right else left
        return node

    def _kind(self, node: i64) -> i64:
        graph = self.graph
        if self.is_leaf(node):
            return kinds.INPUT if graph.varying[node] else kinds.CONSTANT
        if graph.kind(node) != kinds.MULTIPLY:
            return graph.kind(node)
        left = self._behind(graph.a(node))
        right = self._behind(graph.b(node))
        alike = graph.kind(left) > kinds.CONSTANT and graph.value(left) == graph.value(right)
        if alike and left != right:  # the same expression, worked out twice
            alike = graph.kind(left) == graph.kind(right) and self._behind(graph.a(left)) == self._behind(
                graph.a(right)
            )
        return SQUARE if left == right or alike else kinds.MULTIPLY

    def _group(self, node: i64) -> i64:
        site = self.graph.site_of(node)
        return i64(self._groups[site >> 1]) if site >> 1 < len(self._groups) else i64(0)

    def _enter(self, node: i64, user: i64) -> None:
        """Put a node in the step of its statement or address."""
        group = self._group(node)
        made = self._behind(node) if not user and not group else node
        key = int(-group if group else self.graph.site_of(made) * 64 + self.graph.kind(made))
        if key not in self._by_key:
            self.steps.append(Step(node if self.is_leaf(made) else made, self._kind(made)))
            self._by_key[key] = len(self.steps)
        self.step_of[node] = i32(self._by_key[key])
        if made == node or self.is_leaf(made):
            self.steps[self._by_key[key] - 1].times += 1
        if self.is_leaf(node):
            self._take(self.steps[0], node)

    def _take(self, step: Step, leaf: i64) -> None:
        if self.graph.varying[leaf]:
            step.inputs.add(self._readings.get(leaf, leaf))
        elif self.graph.value(leaf):
            step.constants.add(leaf)

    def _visit(self, node: i64) -> None:
        graph = self.graph
        number = i64(self.step_of[node])
        step = self.steps[number - 1]
        kind = graph.kind(node)
        sums = kind == kinds.ADD or kind == kinds.SUBTRACT
        for side in range(i64(2)):
            operand = graph.b(node) if side else graph.a(node)
            if not self._wanted[operand] or (side and graph.has(node, kinds.SCALING) and self._fractional):
                continue
            if side and kind == kinds.CHOSEN and not graph.has(node, kinds.SPELLING):
                continue
            used = self._behind(operand) if self.step_of[operand] else operand  # a move belongs to its last user alone
            if self.is_leaf(used):
                self._take(step, used)
            else:
                if not self.step_of[used]:
                    self._place(used, node, sums or self._summed[node] != 0)
                if i64(self.step_of[used]) != number:
                    step.uses.add(int(self.step_of[used]) - 1)
            if sums:
                self._count_term(step, node, operand, side == 1 and kind == kinds.SUBTRACT)

    def _place(self, operand: i64, user: i64, in_sum: bool) -> None:
        kind = self.graph.kind(operand)
        group = self._group(operand)
        passing = self._is_passing(operand)
        goes_on = in_sum and (passing or kind == kinds.ADD or kind == kinds.SUBTRACT)
        if (group == self._group(user) and (group or goes_on)) or (passing and not group):
            self.step_of[operand] = self.step_of[user]
            self._summed[operand] = u8(1) if goes_on else u8(0)
        else:
            self._enter(operand, user)

    def _count_term(self, step: Step, node: i64, operand: i64, subtracted: bool) -> None:
        graph = self.graph
        term = self._behind(operand)
        kind = self._kind(term)
        if kind == kinds.ADD or kind == kinds.SUBTRACT:
            if graph.site_of(term) == graph.site_of(node):
                step.loops = True
                return
            if not self._group(node) and (not self.step_of[term] or self.step_of[term] == self.step_of[node]):
                return
        if kind != kinds.CONSTANT or graph.value(term):
            step.terms[kind] += 1
            step.subtracted += i64(subtracted)
