"""What each machine's `flow` module is: it runs the machine, and notes in a graph how each value is made."""

# Compiled by mypyc.
from typing import Final

from librt.vecs import append, vec
from mypy_extensions import i32, i64

from simulators.flow import kinds
from simulators.flow.graph import Graph, shape

DIGITS: Final = 10


class Recorder:
    """The machine's own core executes every instruction; a recorder only looks before and after."""

    def __init__(self, graph: Graph, control: bool) -> None:
        self.graph: Final = graph
        self.control: Final = control  # values that chose a branch or an address are to be followed
        self.tested = vec[i32]()  # if so, what each branch looked at

    def run(self, budget: i64) -> None:
        """Execute so many instructions, or fewer if the machine stops."""
        raise NotImplementedError

    def test(self, node: i64) -> None:
        if self.control and node:
            self.tested = append(self.tested, i32(node))

    def chosen(self, node: i64, address: i64, spelling: bool) -> i64:
        """Tie a value to what its address was made from."""
        graph = self.graph
        what = shape(kinds.CHOSEN, graph.form(node), i64(kinds.SPELLING) if spelling else i64(0))
        return graph.add(what, node, address, graph.value(node))


def spells_digits(entries: list[int], at: int) -> bool:
    """Say whether an entry is in a table of conversion: ten evenly spaced words that stand for the digits 0 to 9.

    They are the digits' multiples, or their codes on the Flexowriter, in the 650's alphabet or in EBCDIC.
    """
    for first in range(max(0, at - DIGITS + 1), min(at, len(entries) - DIGITS) + 1):
        step = entries[first + 1] - entries[first]
        if step > 0 and all(entries[first + digit] == entries[first] + digit * step for digit in range(2, DIGITS)):
            zero = entries[first]
            if zero in (0, 90 * step) or zero % (16 * step) * 2 == step or zero // step & 0xFF == 0xF0:
                return True
    return False


def is_even_run(before: int, earlier: int, entry: int, later: int, after: int) -> bool:
    """Say whether an entry rises evenly with two of its neighbours. It spares nearly every call of `spells_digits`."""
    if later > entry and (later - entry == entry - earlier or later - entry == after - later):
        return True
    return entry > earlier and entry - earlier == earlier - before
