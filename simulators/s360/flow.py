"""The flow of data through the Model 44, bit by bit.

Storage and the floating-point registers hold references, so that a doubleword can be moved in halves and still be one
value: a reference is four times a node, plus 1 for its high half or 2 for its low half.
"""

# Compiled by mypyc.
from collections.abc import Callable
from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from simulators.flow import kinds
from simulators.flow.graph import Graph, shape
from simulators.flow.recorder import Recorder, spells_digits
from simulators.s360 import actions, interruptions, running
from simulators.s360.cpu import ADDRESS_MASK, MAX_STORAGE, WORD_MASK, Cpu, signed
from simulators.s360.operations import OPS, Effect

HIGH: Final = 1
LOW: Final = 2

_PAIR: Final = 2
_STORAGE: Final = 3
_CONDITION: Final = 4
_EFFECTS: Final = [OPS[code].effect if code in OPS else Effect() for code in range(256)]
_WRITES: Final = vec[i64]([["", "register", "pair", "storage", "condition"].index(each.writes) for each in _EFFECTS])
_MAKES: Final = vec[i64]([effect.makes for effect in _EFFECTS])
_LOAD_ADDRESS: Final = 0x41
_ONE_HALF: Final = 0x40800000
_UNITS: Final = 0x4E00000080000000  # compiled code floats an integer by taking this from a word that it has made


class Flow(Recorder):
    """`attend` deals with an event of the CPU, and says whether the machine can go on."""

    def __init__(self, cpu: Cpu, control: bool, attend: Callable[[], bool]) -> None:
        super().__init__(Graph(2, 32), control)
        self.cpu: Final = cpu
        self.words: Final = vec[i64]([0] * (MAX_STORAGE // 4 + 2))
        self.general: Final = vec[i64]([0] * 16)  # nodes
        self.floating: Final = vec[i64]([0] * 8)  # the low half of each register is at the odd number after it
        self.in_call = False  # `follow_call` is to see each instruction
        self._attend: Final = attend
        self._literals: Final[dict[int, int]] = {}
        self._compared: i64 = 0  # with `control`, the values that last set the condition code
        self._compared_with: i64 = 0
        self._via: i64 = 0  # and what the address in hand was made from

    def begin_call(self, register: i64) -> None:
        """A subclass may look at each branch and link."""

    def follow_call(self) -> None:
        raise NotImplementedError

    def run(self, budget: i64) -> None:
        cpu = self.cpu
        graph = self.graph
        end = cpu.instructions + budget
        self._look_at_registers()
        while cpu.instructions < end:
            site = cpu.next_address
            text: i64 = 0
            if site < cpu.size:
                text = i64(cpu.words[site >> 2])
                if site & 2:
                    text = text << 16 | i64(cpu.words[(site >> 2) + 1]) >> 16 & 0xFFFF
            base = text >> 12 & 15
            index = text >> 16 & 15 if text >> 24 & 0xFF < 0x80 else i64(0)
            address = (
                (text & 0xFFF) + (cpu.general[base] if base else i64(0)) + (cpu.general[index] if index else i64(0))
            )
            graph.site = site & ADDRESS_MASK
            graph.now = cpu.instructions + 1
            running.run(cpu, graph.now)
            event = cpu.event
            if not event:
                self._record(text, address & ADDRESS_MASK)
                if self.in_call:
                    self.follow_call()
                continue
            goes_on = self._attend()
            if interruptions.FIXED_OVERFLOW <= event <= interruptions.FLOATING_DIVIDE:
                self._record(text, address & ADDRESS_MASK)  # with any correction that a supervisor has made
            self._look_at_registers()
            if not goes_on:
                return

    # Storage and registers

    def _holds(self, reference: i64, word: i64) -> bool:
        if not reference:
            return False
        value = self.graph.value(reference >> 2)
        if not reference & 3:
            return value == word
        return i64(value) >> 32 == word if reference & HIGH else signed(i64(value)) == word

    def reference_at(self, address: i64) -> i64:
        """Give the reference of the word that holds an address."""
        word = i64(self.cpu.words[address >> 2])
        if not self._holds(self.words[address >> 2], word):
            self.words[address >> 2] = self.graph.constant(word, 0) << 2
        return self.words[address >> 2]

    def node_of(self, reference: i64) -> i64:
        if not reference & 3:
            return reference >> 2
        value = i64(self.graph.value(reference >> 2))
        if reference & HIGH:
            return self.graph.add(shape(kinds.HALF, kinds.SHORT, 0), reference >> 2, 0, value >> 32)
        return self.graph.add(shape(kinds.HALF, 0, kinds.LOW), reference >> 2, 0, signed(value))

    def long_of(self, high: i64, low: i64) -> i64:
        graph = self.graph
        if high & HIGH and low == high + 1:
            return high >> 2
        left = self.node_of(high)
        right = self.node_of(low)
        value = i64(graph.value(left)) << 32 | i64(graph.value(right)) & WORD_MASK
        if graph.kind(left) == kinds.CONSTANT and graph.kind(right) == kinds.CONSTANT:
            return graph.constant(value, kinds.LONG)
        return graph.add(shape(kinds.WIDEN, kinds.LONG, 0), left, right, value)

    def item_at(self, address: i64, size: i64, flags: i64) -> i64:
        """Give the node of a doubleword, or of some bytes within one word."""
        if size == 8:
            node = self.long_of(self.reference_at(address), self.reference_at(address + 4))
            if self.graph.kind(node) == kinds.CONSTANT:
                self.put(address, 8, node)
            return node
        node = self.node_of(self.reference_at(address))
        if size == 4:
            return node
        first = 8 * (4 - size - (address & 3))
        value = i64(self.cpu.words[address >> 2]) >> first & (i64(1) << 8 * size) - 1
        if flags & kinds.SIGNED and value >> (8 * size - 1):
            value -= i64(1) << 8 * size
        return self.graph.field(node, first, 8 * size, 0, flags | kinds.MASKED, value)

    def put(self, address: i64, size: i64, node: i64) -> None:
        """Note what has been stored in a doubleword, or in some bytes within one word."""
        graph = self.graph
        at = address >> 2
        if size == 8:
            self.words[at] = node << 2 | HIGH
            self.words[at + 1] = node << 2 | LOW
        elif size == 4:
            self.words[at] = node << 2
        else:
            first = 8 * (4 - size - (address & 3))
            word = i64(self.cpu.words[at])
            part = graph.field(node, 0, 8 * size, first, kinds.MASKED, word & ((i64(1) << 8 * size) - 1) << first)
            rest = self.node_of(self.words[at]) if self.words[at] else graph.constant(word, 0)
            self.words[at] = graph.merge(rest, part, first, 8 * size, word) << 2

    def _look_at_registers(self) -> None:
        cpu = self.cpu
        for register in range(i64(16)):
            self.general[register] = self.graph.known(self.general[register], cpu.general[register])
        for register in range(i64(8)):
            word = signed(cpu.floating[register - 1]) if register & 1 else cpu.floating[register] >> 32
            if not self._holds(self.floating[register], word):
                self.floating[register] = self._literal(word) << 2

    def _literal(self, value: i64) -> i64:
        if value not in self._literals:
            self._literals[value] = self.graph.constant(value, 0)
        return self._literals[value]

    def _address(self, text: i64, displaced: bool) -> i64:
        """Give the node of an operand's address, or 0 if it uses no register and is not `displaced`."""
        graph = self.graph
        node = self._literal(text & 0xFFF) if displaced and text & 0xFFF else i64(0)
        for register in (text >> 12 & 15, text >> 16 & 15 if text >> 24 & 0xFF < 0x80 else i64(0)):
            if register and node:
                term = self.general[register]
                node = graph.add(kinds.ADD, term, node, graph.value(term) + graph.value(node))
            elif register:
                node = self.general[register]
        return node

    def _routed(self, node: i64) -> i64:
        return self.chosen(node, self._via, False) if self._via else node

    def _fetched(self, text: i64, address: i64, size: i64, flags: i64) -> i64:
        node = self.item_at(address, size, flags)
        digit = self.cpu.byte(address) - 0xF0
        if 0 <= digit <= 9 and 0 <= address - digit * size <= self.cpu.size - 10 * size:
            entries: list[int] = [self.cpu.byte(address + (each - digit) * size) for each in range(i64(10))]
            if spells_digits(entries, digit) and (index := self._address(text, False)):
                return self.chosen(node, index, True)
        return self._routed(node)

    # Instructions

    def _record(self, text: i64, address: i64) -> None:
        code = text >> 24 & 0xFF
        action = self.cpu.decoded[code] & 0xFF
        if self.control:
            self._via = self._address(text, False) if code >= 0x40 else i64(0)
            if action == actions.BRANCH_ON_CONDITION:
                self._branch(text, code)
        writes = _WRITES[code]
        if not writes:
            return
        if action <= actions.F_COMPLEMENT:
            self._floating(text, code, action, address)
        elif action == actions.SHIFT:
            self._shift(code, text >> 20 & 15, address & 63)
        elif writes == _STORAGE or action > actions.SHIFT:
            self._storage(text, code, action, address)
        else:
            self._fixed(text, code, action, address)

    def _branch(self, text: i64, code: i64) -> None:
        if text >> 20 & 15 not in (0, 15):
            self.test(self._compared)
            self.test(self._compared_with)
        self.test(self._via if code >= 0x40 else self.general[text >> 16 & 15])

    def _fixed(self, text: i64, code: i64, action: i64, address: i64) -> None:
        cpu = self.cpu
        graph = self.graph
        register = text >> 20 & 15
        makes = _MAKES[code]
        value = cpu.general[register]
        first = self.general[register]
        size = cpu.decoded[code] >> 8 & 0xFF
        if action == actions.BRANCH_AND_LINK:
            self.general[register] = self._literal(value)
            self.begin_call(register)
            return
        if action == actions.BRANCH_ON_COUNT:
            self.general[register] = graph.add(makes, first, self._literal(1), value)
            self.test(self.general[register] if code >= 0x40 or text >> 16 & 15 else i64(0))
            return
        if code == _LOAD_ADDRESS:
            second = self._address(text, True) or self._literal(0)
            if graph.value(second) != value:
                second = graph.field(second, 0, 24, 0, kinds.MASKED, value)
        elif code < 0x40:
            second = self.general[text >> 16 & 15]
        else:
            second = self._fetched(text, address, size or i64(1), i64(kinds.SIGNED) if size else i64(0))
        if _WRITES[code] == _CONDITION:
            self._compared, self._compared_with = first, second
            return
        if _WRITES[code] == _PAIR:
            self._pair(makes, register, second)
            return
        if makes == kinds.NOTHING or (makes == kinds.NEGATE and graph.value(second) == value and value):
            node = second
        elif makes == kinds.MERGE:
            node = graph.merge(first, second, 0, 8, value)
        elif makes == kinds.NEGATE:
            node = graph.add(makes, second, 0, value)
        elif first == second and (makes == kinds.SUBTRACT or action == actions.EXCLUSIVE_OR):
            node = self._literal(0)
        else:
            node = graph.add(makes, first, second, value)
        self.general[register] = node
        if action != actions.LOAD and makes != kinds.MERGE and makes != kinds.MULTIPLY:
            self._compared, self._compared_with = node, 0

    def _pair(self, makes: i64, register: i64, second: i64) -> None:
        graph = self.graph
        high = self.general[register]
        low = self.general[register + 1]
        if makes == kinds.DIVIDE and graph.value(high) != graph.value(low) >> 31:
            whole = graph.value(high) << 32 | graph.value(low) & WORD_MASK
            if high == low + 1 and graph.kind(high) == kinds.OPAQUE:  # a product, which is still whole
                low = graph.add(kinds.MULTIPLY, graph.a(low), graph.b(low), whole)
            else:
                low = graph.add(kinds.OPAQUE, high, low, whole)
        self.general[register + 1] = graph.add(makes, low, second, self.cpu.general[register + 1])
        rest = i64(kinds.REMAINDER) if makes == kinds.DIVIDE else i64(kinds.OPAQUE)
        self.general[register] = graph.add(rest, low, second, self.cpu.general[register])

    def _shift(self, code: i64, register: i64, count: i64) -> None:
        """A single register is shifted as the high half of a pair."""
        high = self._routed(self.general[register])
        low = self.general[register + 1] if code & 4 else i64(0)
        offset = -count if code & 1 else count
        self.general[register] = self._shifted(high, low, 32 + offset, code, self.cpu.general[register])
        if low:
            self.general[register + 1] = self._shifted(high, low, offset, code, self.cpu.general[register + 1])
        if code & 2:
            self._compared, self._compared_with = self.general[register], 0

    def _shifted(self, high: i64, low: i64, first: i64, code: i64, value: i64) -> i64:
        """Give the 32 bits of a pair from bit `first` on."""
        graph = self.graph
        if first == 32 or (first == 0 and low):
            return high if first else low
        flags = i64(kinds.SIGNED) if code & 2 else i64(kinds.MASKED | kinds.SIGNED) if code & 1 else i64(kinds.MASKED)
        upper: i64 = 0
        if first > 32 and (first < 64 or code & 2):
            start = min(first - 32, i64(31))
            return graph.field(high, start, 32 - start, 0, flags, value)
        if 0 < first < 32:
            upper = graph.field(high, 0, first, 32 - first, flags | kinds.SIGNED, value >> (32 - first) << (32 - first))
        if not low or not -32 < first < 32:
            return upper or self._literal(value)
        if first < 0:
            return graph.field(low, 0, 32 + first, -first, kinds.MASKED | kinds.SIGNED, value)
        lower = graph.field(low, first, 32 - first, 0, kinds.MASKED, value & (i64(1) << (32 - first)) - 1)
        return graph.merge(upper, lower, 0, 32 - first, value)

    def _storage(self, text: i64, code: i64, action: i64, address: i64) -> None:
        graph = self.graph
        makes = _MAKES[code]
        if action < actions.SHIFT:
            size = i64(4) if action == actions.STORE else i64(2) if action == actions.STORE_HALFWORD else i64(1)
            self.put(address, size, self._routed(self.general[text >> 20 & 15]))
        elif _WRITES[code] == _CONDITION:
            self._compared, self._compared_with = self.item_at(address, 1, 0) if self.control else i64(0), self._via
        elif makes == kinds.CONSTANT:
            self.put(address, 1, self._literal(self.cpu.byte(address)))
        elif self.words[address >> 2]:
            first = 24 - 8 * (address & 3)
            word = self.node_of(self.words[address >> 2])
            old = graph.field(word, first, 8, 0, kinds.MASKED, graph.value(word) >> int(first) & 0xFF)
            self._compared = graph.add(makes, old, self._literal(text >> 16 & 0xFF), self.cpu.byte(address))
            self.put(address, 1, self._compared)

    def _floating(self, text: i64, code: i64, action: i64, address: i64) -> None:
        graph = self.graph
        register = text >> 20 & 6
        other = text >> 16 & 6
        short = code & 0x10 != 0
        makes = _MAKES[code]
        if _WRITES[code] == _STORAGE:
            self.put(address, i64(4) if short else i64(8), self._routed(self._in_register(register, short)))
            return
        if code >= 0x40:
            second = self._fetched(text, address, i64(4) if short else i64(8), 0)
        else:
            second = self._in_register(other, short)
        if _WRITES[code] == _CONDITION:
            self._compared = self._in_register(register, short) if self.control else i64(0)
            self._compared_with = second
            return
        is_long = not short or action == actions.F_MULTIPLY
        form = i64(kinds.LONG) if is_long else i64(kinds.SHORT)
        value = self.cpu.floating[register] if is_long else self.cpu.floating[register] >> 32
        if makes == kinds.NOTHING:
            node = second
        elif makes == kinds.NEGATE:
            node = graph.add(shape(makes, form, 0), second, 0, value)
        elif action == actions.F_HALVE:
            node = graph.add(shape(makes, form, 0), second, self._literal(_ONE_HALF), value)
        else:
            first = second if code < 0x40 and other == register else self._in_register(register, short)
            if makes == kinds.SUBTRACT and first == second:
                node = graph.constant(value, form)
            elif makes == kinds.SUBTRACT and graph.kind(graph.b(first)) == kinds.OR and graph.value(second) == _UNITS:
                node = graph.add(shape(kinds.WIDEN, form, 0), graph.a(graph.b(first)), 0, value)
            else:
                node = graph.add(shape(makes, form, 0), first, second, value)
        self.set_floating(register, node, is_long)
        if action != actions.F_LOAD and makes != kinds.MULTIPLY and makes != kinds.DIVIDE:
            self._compared, self._compared_with = node, 0

    def _in_register(self, register: i64, short: bool) -> i64:
        high = self.floating[register]
        return self.node_of(high) if short else self.long_of(high, self.floating[register + 1])

    def set_floating(self, register: i64, node: i64, is_long: bool) -> None:
        self.floating[register] = node << 2 | i64(is_long)
        if is_long:
            self.floating[register + 1] = node << 2 | LOW
