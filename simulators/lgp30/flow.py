"""The flow of data through the LGP-30, bit by bit. M and N each take a part of one product of 64 bits."""

# Compiled by mypyc.
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from simulators.flow import kinds
from simulators.flow.graph import ALL, Graph, Origin, span
from simulators.flow.recorder import Recorder, is_even_run, spells_digits
from simulators.lgp30 import codes, running, stops
from simulators.lgp30 import operations as op
from simulators.lgp30.cpu import Cpu
from simulators.lgp30.flexowriter import enters
from simulators.lgp30.words import DRUM_WORDS, LAST_ADDRESS, SIGN, WORD

_MAKES: Final = vec[i64]([op.OPS[code].makes for code in range(16)])
_READS: Final = vec[i64]([int(op.OPS[code].access == "read") for code in range(16)])
_WRITES: Final = vec[i64]([int(op.OPS[code].access == "write") for code in range(16)])
_TRACK: Final = 0x3F00
_ZERO: Final = codes.LOWER.index("0")
_PRODUCTS_KEPT: Final = 64


def _signed(word: i64) -> int:
    return int((word ^ SIGN) - SIGN)


@final
class Flow(Recorder):
    """The routine that loads the program lies below `loader_end`."""

    def __init__(self, cpu: Cpu, control: bool, loader_end: i64) -> None:
        super().__init__(Graph(2, 32), control)
        self.cpu: Final = cpu
        self.words: Final = vec[i64]([0] * DRUM_WORDS)
        # For each stroke: the node and the bits that it came from, the count of instructions, and the order's address.
        self.strokes: Final[dict[int, tuple[int, int, int, int]]] = {}
        self._loader_end: Final = loader_end
        self._accumulator: i64 = 0
        self._zero: Final = self.graph.constant(0, 0)
        self._extracted: i64 = 0  # by the last E order since the last stroke
        self._products: Final[dict[int, int]] = {}  # the latest, by their factors

    def run(self, budget: i64) -> None:
        cpu = self.cpu
        graph = self.graph
        flexowriter = cpu.flexowriter
        end = cpu.instructions + budget
        self._accumulator = graph.known(self._accumulator, _signed(cpu.accumulator))
        while cpu.instructions < end and cpu.stop == stops.RUNNING:
            waiting = cpu.in_input
            address = cpu.address if waiting else cpu.counter & LAST_ADDRESS
            word = cpu.instruction if waiting else cpu.drum[address]
            order = word >> 16 & 15
            operand = word >> 2 & LAST_ADDRESS
            graph.site = address
            graph.now = cpu.instructions + 1
            graph.flags = i64(kinds.LOADING) if address < self._loader_end else i64(0)
            instruction = self.node_at(address)
            if graph.kind(instruction) == kinds.INPUT:
                graph.origins[instruction].obeyed = True
            old = self.node_at(operand) if _READS[order] or _MAKES[order] == kinds.MERGE else i64(0)
            struck = len(flexowriter.strokes)
            read = flexowriter.position
            keyed = flexowriter.keyed
            running.run(cpu, 1, None)
            if _READS[order]:
                self._compute(order, self._fetched(old, operand, instruction))
            elif _WRITES[order]:
                self._store(order, operand, old, instruction)
            elif order == op.INPUT:
                self._take(waiting, operand >> 6, read, keyed, struck)
            elif order == op.PRINT and len(flexowriter.strokes) > struck:
                self._print(instruction, operand >> 6, struck)
            elif self.control:
                self.test(instruction)
                self.test(self._accumulator if order == op.TEST else i64(0))

    def node_at(self, address: i64) -> i64:
        node = self.words[address] = self.graph.known(self.words[address], _signed(self.cpu.drum[address]))
        return node

    def _address(self, instruction: i64) -> i64:
        return self.graph.field(instruction, 2, 12, 2, kinds.MASKED, self.graph.value(instruction) & 0x3FFC)

    def _fetched(self, node: i64, at: i64, instruction: i64) -> i64:
        drum = self.cpu.drum
        spelling = False
        if 2 <= at < DRUM_WORDS - 2 and is_even_run(drum[at - 2], drum[at - 1], drum[at], drum[at + 1], drum[at + 2]):
            first = max(i64(0), at - 9)
            spelling = spells_digits([drum[each] for each in range(first, min(at + 10, i64(DRUM_WORDS)))], at - first)
        return self.chosen(node, self._address(instruction), spelling) if spelling or self.control else node

    def _compute(self, order: i64, operand: i64) -> None:
        graph = self.graph
        makes = _MAKES[order]
        value = _signed(self.cpu.accumulator)
        if makes == kinds.NOTHING:
            node = operand
        elif order == op.MULTIPLY_HIGH:
            node = graph.field(self._product(operand), 32, 31, 1, kinds.SIGNED, value)
        elif order == op.MULTIPLY_LOW:
            node = graph.field(self._product(operand), 0, 32, 0, kinds.SIGNED, value)
        else:
            node = graph.add(makes | span(0, 0, 31) if order == op.DIVIDE else makes, self._accumulator, operand, value)
            if order == op.EXTRACT:
                self._extracted = node
        self._accumulator = node

    def _product(self, operand: i64) -> i64:
        graph = self.graph
        key = int(min(operand, self._accumulator) << 30 | max(operand, self._accumulator))
        if key not in self._products:
            if len(self._products) == _PRODUCTS_KEPT:
                del self._products[next(iter(self._products))]
            value = graph.value(self._accumulator) * graph.value(operand)
            self._products[key] = graph.add(kinds.MULTIPLY, self._accumulator, operand, value)
        return self._products[key]

    def _store(self, order: i64, address: i64, old: i64, instruction: i64) -> None:
        graph = self.graph
        node = self._accumulator
        value = _signed(self.cpu.drum[address])
        if _MAKES[order] == kinds.MERGE:
            node = graph.merge(
                old, node if order == op.STORE_ADDRESS else graph.constant(value & 0x3FFC, 0), 2, 12, value
            )
        elif graph.value(node) != value:  # the drum does not keep the last bit
            node = graph.field(node, 1, 31, 1, kinds.SIGNED, value)
        self.words[address] = self.chosen(node, self._address(instruction), False) if self.control else node
        if order == op.CLEAR:
            self._accumulator = self._zero

    def _print(self, instruction: i64, code: i64, stroke: int) -> None:
        """Note where a character came from.

        A routine that suppresses zeros tests each digit, and types a zero from a constant. The digit is then the one
        that it has just extracted.
        """
        graph = self.graph
        node, bits = int(instruction), _TRACK
        was_set = graph.kind(instruction) == kinds.MERGE and not graph.has(instruction, kinds.LOADING)
        if code == _ZERO and was_set and self._extracted and not graph.value(self._extracted):
            node, bits = int(self._extracted), ALL
        self.strokes[stroke] = (node, bits, int(graph.now), int(graph.site))
        self._extracted = 0

    def _take(self, waiting: bool, track: i64, read: i64, keyed: i64, struck: int) -> None:
        """Shift in what an I order has taken from the reader or the keyboard."""
        graph = self.graph
        flexowriter = self.cpu.flexowriter
        bits = i64(6) if self.cpu.six_bit else i64(4)
        if not waiting:
            self._shift_in(self._zero, bits, track >> (6 - bits))
        for device, medium, first, last in (
            ("reader", flexowriter.tape, int(read), int(flexowriter.position)),
            ("keyboard", flexowriter.keys, int(keyed), int(flexowriter.keyed)),
        ):
            frames = [frame for frame in range(first, last) if enters(medium[frame])][-8:]
            if frames:
                entered: i64 = 0
                for frame in frames:
                    entered = (entered << bits | i64(medium[frame]) >> (6 - bits)) & WORD
                origin = Origin(device, first, [frame + 1 for frame in frames[::-1] for _ in range(bits)][:32], False)
                digits = "".join([mark for mark in [codes.LOWER[medium[frame]] for frame in frames] if mark.isdigit()])
                origin.number = int(digits) if digits else None
                node = graph.input(origin, _signed(entered))
                self._shift_in(node, bits * len(frames), entered)
                for frame in frames if flexowriter.has_paper else []:
                    self.strokes[struck + frame - first] = (int(node), ALL, int(graph.now), -1)
            struck += last - first
        self._accumulator = graph.known(self._accumulator, _signed(self.cpu.accumulator))

    def _shift_in(self, node: i64, count: i64, entered: i64) -> None:
        graph = self.graph
        old = self._accumulator
        if count >= 32 or (old == self._zero and (node != self._zero or not entered)):
            self._accumulator = node
            return
        moved = i64((graph.value(old) << int(count)) & WORD)
        shifted = graph.field(old, 0, 32 - count, count, kinds.SIGNED | kinds.MASKED, _signed(moved))
        self._accumulator = graph.merge(shifted, node, 0, count, _signed(moved | entered))
