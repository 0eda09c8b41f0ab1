"""The flow of data through the 650, digit by digit. The accumulator is one value of twenty digits."""

# Compiled by mypyc.
from collections.abc import Callable
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from simulators.flow import kinds
from simulators.flow.graph import Graph, shape, span
from simulators.flow.recorder import Recorder, is_even_run, spells_digits
from simulators.ibm650 import operations as op
from simulators.ibm650 import running, stops
from simulators.ibm650.addresses import (
    ADDRESSES,
    ANYWHERE,
    BAND,
    BLOCK,
    CORE_END,
    CORE_START,
    DISTRIBUTOR,
    DRUM_END,
    INDEX_A,
    LOWER,
    UPPER,
    large_drum_tags,
    tag_of,
)
from simulators.ibm650.cpu import Cpu
from simulators.ibm650.words import MAGNITUDE, MINUS, WORD

_EFFECTS: Final = [op.OPS[code].effect if code in op.OPS else op.Effect() for code in range(100)]
_READS: Final = vec[i64]([effect.reads for effect in _EFFECTS])
_WRITES: Final = vec[i64]([effect.writes for effect in _EFFECTS])
_MAKES: Final = vec[i64]([shape(effect.makes, effect.form, 0) for effect in _EFFECTS])


def number_in(word: i64) -> int:
    return -int(word & MAGNITUDE) if word & MINUS else int(word & MAGNITUDE)


@final
class Flow(Recorder):
    """`transfer` is called after each order for a device, with its action, its variant and the ring as it stood."""

    def __init__(self, cpu: Cpu, control: bool, transfer: Callable[[int, int, int], None]) -> None:
        super().__init__(Graph(10, 20), control)
        self.cpu: Final = cpu
        self.words: Final = vec[i64]([0] * ADDRESSES)  # the node at each address, the index registers' among them
        self._obeyed: Final = vec[i64]([0] * ADDRESSES)  # and the last that was an instruction there
        self._addresses: Final = vec[i64]([0] * ADDRESSES)  # and its data address, as written
        self._accumulator: i64 = 0
        self._instruction: i64 = 0
        self._transfer: Final = transfer

    def run(self, budget: i64) -> None:
        cpu = self.cpu
        graph = self.graph
        end = cpu.instructions + budget
        self._look_at_registers()
        while cpu.instructions < end and cpu.stop == stops.RUNNING:
            address = cpu.address if cpu.half_done else cpu.next_address
            graph.site = address
            graph.now = cpu.instructions + 1
            self._instruction = self.node_at(address) if cpu.place_of(address) & ANYWHERE else i64(0)
            ring = cpu.ring
            running.run(cpu, 1)
            if cpu.instructions != graph.now:
                break
            if self._obeyed[address] != self._instruction:
                self._note_obeyed(address)
            if cpu.code and (cpu.stop < stops.FIRST_ERROR or cpu.stop == stops.OVERFLOW):
                self._record(cpu.data - CORE_START if cpu.data >= CORE_START else ring)
            else:
                self._look_at_registers()  # an error may have reset them

    def node_at(self, address: i64) -> i64:
        """Give the node of the word at an address. Of a register, it is the one from before the instruction."""
        graph = self.graph
        if address in (LOWER, UPPER):
            if self._is_one_word(address):
                return self._accumulator if address == LOWER else graph.a(self._accumulator)
            whole = graph.value(self._accumulator)
            lower = graph.below(whole, 10)
            if address == LOWER:
                return graph.field(self._accumulator, 0, 10, 0, 0, lower)
            upper = (whole - lower) // WORD
            if graph.kind(self._accumulator) == kinds.MERGE and not graph.first(self._accumulator):
                upper = graph.value(graph.a(self._accumulator)) // WORD  # a remainder has its own sign
            return graph.field(self._accumulator, 10, 10, 0, 0, upper)
        if not DISTRIBUTOR <= address < CORE_START:
            self.words[address] = graph.known(self.words[address], number_in(self.cpu.storage[address]))
        return self.words[address]

    def _is_one_word(self, half: i64) -> bool:
        """Say whether the accumulator is just a word that was put in one half, which then needs no new node."""
        graph = self.graph
        node = self._accumulator
        if graph.kind(node) != kinds.FIELD:
            return False
        if half == LOWER:
            return graph.to(node) + graph.width(node) <= 10
        inner = graph.a(node)
        is_word = graph.kind(inner) <= kinds.CONSTANT or graph.form(inner) != 0 or graph.width(inner) == 10
        is_moved_up = graph.to(node) == 10 and not graph.first(node) and is_word and not graph.to(inner)
        return is_moved_up and graph.kind(inner) != kinds.MERGE and graph.value(inner) * WORD == graph.value(node)

    def _look_at_registers(self) -> None:
        self._accumulator = self.graph.known(self._accumulator, self._total())
        for address in (DISTRIBUTOR, INDEX_A, INDEX_A + 1, INDEX_A + 2):
            self.words[address] = self.graph.known(self.words[address], number_in(self.cpu.word_at(address)))

    def _total(self) -> int:
        accumulator = self.cpu.accumulator
        total = int(accumulator.upper) * WORD + int(accumulator.lower)
        return -total if accumulator.minus else total

    def _note_obeyed(self, address: i64) -> None:
        graph = self.graph
        node = self._obeyed[address] = self._instruction
        while graph.kind(node) == kinds.FIELD or graph.kind(node) == kinds.MERGE:
            node = graph.a(node)
            if self._instruction - node > 64 and graph.kind(node) != kinds.INPUT:
                return
        if graph.kind(node) == kinds.INPUT:
            graph.origins[node].obeyed = True

    def _record(self, ring: i64) -> None:
        cpu = self.cpu
        code = cpu.code
        action = cpu.decoded[code] & 255
        variant = cpu.decoded[code] >> 8 & 255
        reads = _READS[code]
        if not _WRITES[code]:
            self._note_branch(reads, variant)
        elif action == op.INDEX_ADD:
            self._add_to_index(variant)
        elif reads & op.THE_WORD:
            self.words[DISTRIBUTOR] = self._operand()
            if _MAKES[code] >> 5:
                self._floating(_MAKES[code], variant)
            elif action == op.ADD:
                self._add(variant)
            elif action == op.MULTIPLY:
                self._multiply()
            elif action == op.DIVIDE:
                self._divide(variant)
        elif action == op.STORE:
            self._store(variant)
        elif action == op.SHIFT:
            self._shift(variant)
        elif action == op.MOVE:
            self._move(variant, CORE_START + ring)
        elif action == op.LOOK_UP:
            self._look_up()
        else:
            self._transfer(action, variant, ring)

    def _note_branch(self, reads: i64, variant: i64) -> None:
        if not self.control:
            return
        if reads & op.THE_ACCUMULATOR:
            self.test(self.node_at(UPPER) if variant == op.IF_UPPER_NONZERO else self._accumulator)
        elif reads & op.THE_DISTRIBUTOR:
            self.test(self.graph.field(self.words[DISTRIBUTOR], variant - 1, 1, 0, kinds.MASKED, 0))
        elif reads & op.AN_INDEX:
            self.test(self.words[INDEX_A + (variant & op.WHICH_INDEX)])
        self.test(self._instruction)

    def _address(self) -> i64:
        """Give the node of the developed data address."""
        graph = self.graph
        digits = i64(abs(graph.value(self._instruction)))
        written = digits // 10**4 % 10**4
        node = self._addresses[graph.site]
        if graph.a(node) != self._instruction:
            node = self._addresses[graph.site] = graph.field(self._instruction, 4, 4, 0, kinds.MASKED, written)
        tag = tag_of(written) if self.cpu.clock.drum_end == DRUM_END else large_drum_tags(written, digits % 10**4)[1]
        if not tag:
            return node
        index = self.words[INDEX_A + tag - 1]
        return graph.add(kinds.ADD, node, index, written + graph.value(index))

    def _operand(self) -> i64:
        data = self.cpu.data
        node = self.node_at(data)
        spelling = False
        words = self.cpu.storage
        in_storage = 2 <= data < self.cpu.clock.drum_end or CORE_START <= data < CORE_END - 2
        if in_storage and is_even_run(words[data - 2], words[data - 1], words[data], words[data + 1], words[data + 2]):
            first = max(i64(0), data - 9)
            spelling = spells_digits([words[at] for at in range(first, min(data + 10, i64(CORE_END)))], data - first)
        return self.chosen(node, self._address(), spelling) if spelling or self.control else node

    def _signed_operand(self, variant: i64) -> i64:
        node = self.words[DISTRIBUTOR]
        if variant & op.ABSOLUTE and self.graph.value(node) < 0:
            return self.graph.add(kinds.NEGATE, node, 0, -self.graph.value(node))
        return node

    def _add(self, variant: i64) -> None:
        graph = self.graph
        term = self._signed_operand(variant)
        if variant & op.TO_UPPER:
            term = graph.field(term, 0, 10, 10, 0, graph.value(term) * WORD)
        if not variant & op.RESET:
            kind = i64(kinds.SUBTRACT) if variant & op.SUBTRACT else i64(kinds.ADD)
            self._accumulator = graph.add(kind, self._accumulator, term, self._total())
        elif variant & op.SUBTRACT:
            self._accumulator = graph.add(kinds.NEGATE, term, 0, self._total())
        else:
            self._accumulator = term

    def _multiply(self) -> None:
        """What the lower half held is added to the upper half of the product."""
        graph = self.graph
        multiplier = self.node_at(UPPER)
        multiplicand = self.words[DISTRIBUTOR]
        product = graph.value(multiplier) * graph.value(multiplicand)
        node = graph.add(kinds.MULTIPLY, multiplier, multiplicand, product)
        if product != self._total():
            lower = graph.field(self._accumulator, 0, 10, 10, 0, graph.below(graph.value(self._accumulator), 10) * WORD)
            kind = i64(kinds.SUBTRACT) if graph.value(multiplicand) < 0 else i64(kinds.ADD)
            node = graph.add(kind, node, lower, self._total())
        self._accumulator = node

    def _divide(self, variant: i64) -> None:
        graph = self.graph
        dividend = self._accumulator
        divisor = self.words[DISTRIBUTOR]
        quotient = graph.add(kinds.DIVIDE, dividend, divisor, number_in(self.cpu.accumulator.lower_word()))
        if variant & op.RESET:
            self._accumulator = graph.field(quotient, 0, 10, 0, 0, self._total())
            return
        rest = number_in(self.cpu.accumulator.upper_word())
        upper = graph.field(graph.add(kinds.REMAINDER, dividend, divisor, rest), 0, 10, 10, 0, rest * WORD)
        self._accumulator = graph.merge(upper, quotient, 0, 10, self._total())

    def _floating(self, makes: i64, variant: i64) -> None:
        graph = self.graph
        upper = self.node_at(UPPER)
        if variant & op.SUBTRACT:
            makes = shape(kinds.SUBTRACT, kinds.DECIMAL, 0)
        result = graph.add(makes, upper, self._signed_operand(variant), number_in(self.cpu.accumulator.upper_word()))
        self._accumulator = graph.field(result, 0, 10, 10, 0, self._total())
        if number_in(self.cpu.distributor) != graph.value(self.words[DISTRIBUTOR]):
            self.words[DISTRIBUTOR] = upper  # the operands changed places

    def _shift(self, variant: i64) -> None:
        graph = self.graph
        node = self._accumulator
        places = self.cpu.data % 10
        total = self._total()
        if self.control:
            node = self.chosen(node, self._address(), False)
        if variant == op.COUNT:
            places = min(places or i64(10), i64(20 - len(str(abs(graph.value(node))))))
            count = graph.add(kinds.OPAQUE, node, 0, graph.below(total, 2))
            shifted = graph.field(node, 0, 20 - places, places, 0, graph.value(node) * graph.power(places))
            node = graph.merge(shifted, count, 0, 2, total)
            node = graph.field(node, 0, 20, 0, 0, total)
        elif variant == op.LEFT:
            node = graph.field(node, 0, 20 - places, places, 0, total)
        else:
            if variant == op.ROUND:
                places = places or i64(10)
                node = graph.add(kinds.ROUND | span(places, 0, 0), node, 0, total * graph.power(places))
            node = graph.field(node, places, 20 - places, 0, 0, total)
        self._accumulator = node

    def _store(self, variant: i64) -> None:
        node = self.words[DISTRIBUTOR]
        if variant == op.FROM_LOWER or variant == op.FROM_UPPER:
            node = self.node_at(i64(LOWER) if variant == op.FROM_LOWER else i64(UPPER))
        elif variant != op.FROM_DISTRIBUTOR:
            first = i64(4) if variant == op.DATA_ADDRESS else i64(0)
            node = self.graph.merge(node, self._accumulator, first, 4, number_in(self.cpu.distributor))
        self.words[DISTRIBUTOR] = node
        self.words[self.cpu.data] = self.chosen(node, self._address(), False) if self.control else node

    def _add_to_index(self, variant: i64) -> None:
        graph = self.graph
        register = INDEX_A + (variant & op.WHICH_INDEX)
        if self.cpu.data < self.cpu.clock.drum_end:
            operand = self._address()
        else:
            operand = self.words[DISTRIBUTOR] = self._operand()
        term = operand
        if operand != self._addresses[graph.site]:
            term = graph.field(operand, 0, 4, 0, kinds.MASKED, graph.below(graph.value(operand), 4))
        value = int(self.cpu.index[register - INDEX_A])
        if not variant & op.RESET:
            kind = i64(kinds.SUBTRACT) if variant & op.SUBTRACT else i64(kinds.ADD)
            term = graph.add(kind, self.words[register], term, value)
        elif graph.value(term) != value:
            term = graph.add(kinds.NEGATE, term, 0, value)
        self.words[register] = term

    def _move(self, variant: i64, core: i64) -> None:
        drum = self.cpu.data
        count = min(BAND - drum % BAND, BLOCK - core % BLOCK if variant & op.ONE_BLOCK else CORE_END - core)
        source = drum if variant & op.TO_CORE else core
        target = core if variant & op.TO_CORE else drum
        for offset in range(count):
            self.words[target + offset] = self.words[source + offset]
        if self.control:
            self.test(self._address())

    def _look_up(self) -> None:
        """The address found depends on the word sought, and on the two entries that it lies between."""
        cpu = self.cpu
        graph = self.graph
        found = cpu.accumulator.lower // 10**4 % 10**4
        entry = found - cpu.data % BAND if cpu.data < CORE_START else found
        node = self.words[DISTRIBUTOR]
        for address in range(entry - i64(found > cpu.data), entry + 1):
            node = graph.add(kinds.OPAQUE, node, self.node_at(address), int(found) * 10**4)
        self._accumulator = graph.merge(self._accumulator, node, 4, 4, self._total())
