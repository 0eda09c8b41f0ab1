"""The values of a run, each with the operation and the operands that made it.

A node is a number, and comes after its operands; 0 stands for none. A unit is a digit or a bit, counted from the right.
There may be millions of nodes, so they are held in columns and not as objects.
"""

# Compiled by mypyc.
from collections.abc import Sequence
from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i32, i64, u8

from simulators.flow import kinds

ALL: Final = (1 << 62) - 1  # every unit, as a mask
_LARGE: Final = 1 << 61  # a value as large as this is kept apart
_TENS: Final[list[int]] = [10**power for power in range(64)]


@final
class Origin:
    """Where an INPUT was read. `columns` has the column of each unit, or 0; if `whole`, it is simply the field's."""

    def __init__(self, device: str, record: int, columns: Sequence[int], whole: bool) -> None:
        self.device: Final = device
        self.record: Final = record  # the card or record, from 0; on paper tape, the columns are frames, from 1
        self.columns: Final = columns
        self.whole: Final = whole
        self.number: int | None = None  # on paper tape, the digits as a decimal number
        self.lost = 0.0  # by conversion: what was written, less what is held
        self.sign_column = 0  # of a minus that a whole word shares
        self.obeyed = False  # as an instruction
        self.is_data = True  # and not part of the listing


def ones(count: i64) -> i64:
    """Give the mask of the lowest units."""
    return ALL if count >= 62 else (i64(1) << count) - 1


def shape(kind: i64, form: i64 = 0, flags: i64 = 0) -> i64:
    """Pack what a node does into one number. Add `span` where it has one."""
    return kind | form << 5 | flags << 8


def span(first: i64, width: i64, to: i64) -> i64:
    return first << 14 | width << 21 | to << 28


@final
class Graph:
    def __init__(self, radix: i64, units: i64) -> None:
        self.radix: Final = radix
        self.units: Final = units  # in a word, or in the accumulator if that is longer
        self.site: i64 = 0  # the address of the instruction in hand
        self.now: i64 = 0  # and the count of instructions once it is done
        self.flags: i64 = 0  # for all that it makes
        self.count: i64 = 1
        self.shapes = vec[i64]([0])
        self.left = vec[i32]([0])
        self.right = vec[i32]([0])
        self.times = vec[i32]([0])
        self._values = vec[i64]([0])
        self._large: list[int] = []
        self.origins: Final[dict[int, Origin]] = {}
        # These two are filled in by `fields.simplify`.
        self.varying = vec[i64]([0])  # the units that depend on the data
        self.top_taken = vec[u8]([0])  # one more than the highest unit that any FIELD takes of it

    def add(self, what: i64, left: i64, right: i64, value: int) -> i64:
        self.shapes = append(self.shapes, what | self.flags << 8 | self.site << 35)
        self.left = append(self.left, i32(left))
        self.right = append(self.right, i32(right))
        self.times = append(self.times, i32(self.now))
        if -_LARGE < value < _LARGE:
            self._values = append(self._values, i64(value))
        else:
            self._values = append(self._values, i64(_LARGE + len(self._large)))
            self._large.append(value)
        self.count += 1
        return self.count - 1

    def constant(self, value: int, form: i64 = 0) -> i64:
        return self.add(shape(kinds.CONSTANT, form, 0), 0, 0, value)

    def input(self, origin: Origin, value: int, form: i64 = 0) -> i64:
        node = self.add(shape(kinds.INPUT, form, 0), 0, 0, value)
        self.origins[node] = origin
        return node

    def field(self, node: i64, first: i64, width: i64, to: i64, flags: i64, value: int) -> i64:
        return self.add(shape(kinds.FIELD, 0, flags) | span(first, width, to), node, 0, value)

    def merge(self, base: i64, part: i64, first: i64, width: i64, value: int) -> i64:
        return self.add(kinds.MERGE | span(first, width, first), base, part, value)

    def known(self, node: i64, value: int) -> i64:
        """Give the node of a place that holds a value. If the console or the host has changed it, it is a constant."""
        return node if node and self.value(node) == value else self.constant(value, 0)

    def rewrite(self, node: i64, what: i64, left: i64, right: i64) -> None:
        """Say in another way how a node's value was made."""
        self.shapes[node] = what | self.shapes[node] >> 35 << 35 | self.shapes[node] & kinds.LOADING << 8
        self.left[node] = i32(left)
        self.right[node] = i32(right)

    def value(self, node: i64) -> int:
        """Give the number, or for floating point the word, with its sign."""
        value = self._values[node]
        return int(value) if value < _LARGE else self._large[value - _LARGE]

    def a(self, node: i64) -> i64:
        return i64(self.left[node])

    def b(self, node: i64) -> i64:
        return i64(self.right[node])

    def kind(self, node: i64) -> i64:
        return self.shapes[node] & 31

    def form(self, node: i64) -> i64:
        return self.shapes[node] >> 5 & 7

    def has(self, node: i64, flag: i64) -> bool:
        return self.shapes[node] >> 8 & flag != 0

    def first(self, node: i64) -> i64:
        return self.shapes[node] >> 14 & 127

    def width(self, node: i64) -> i64:
        return self.shapes[node] >> 21 & 127

    def to(self, node: i64) -> i64:
        return self.shapes[node] >> 28 & 127

    def site_of(self, node: i64) -> i64:
        return self.shapes[node] >> 35

    def power(self, exponent: i64) -> int:
        return _TENS[exponent] if self.radix == 10 else 1 << int(exponent)

    def below(self, value: int, units: i64) -> int:
        """Give the part of a value that lies in its lowest units."""
        if self.radix == 10 and value < 0:
            return -(-value % _TENS[units])
        return value & (1 << int(units)) - 1 if self.radix == 2 else value % self.power(units)

    def exponent_of(self, value: int) -> i64:
        """Give the power of the radix that a value is, or -1 if it is none."""
        if value <= 0 or (self.radix == 2 and value & (value - 1)):
            return -1
        if self.radix == 2:
            return value.bit_length() - 1
        return _TENS.index(value) if (value == 1 or value % 10 == 0) and value in _TENS else -1

    def nonzero(self, value: int) -> i64:
        """Give the units of a value that are not zero."""
        if self.radix == 2:
            return i64(value & ALL)
        rest = abs(value)
        mask: i64 = 0
        unit: i64 = 1
        while rest:
            if rest % 10:
                mask |= unit
            rest //= 10
            unit <<= 1
        return mask
