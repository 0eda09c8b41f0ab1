"""The flow of data through FORMAT conversion, tapes and calls of the library."""

# Compiled by mypyc.
import math
import re
from bisect import bisect_left
from collections.abc import Callable
from fractions import Fraction
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from simulators.flow import functions, kinds
from simulators.flow.floating import number_of
from simulators.flow.graph import Origin, shape, span
from simulators.fortran.devices import DIRECT, PRINTER, PUNCH, READER
from simulators.fortran.runtime.listener import Listener
from simulators.fortran.runtime.state import Transfer
from simulators.fortran.runtime.units import Units
from simulators.s360 import hexfloat
from simulators.s360.cpu import ADDRESS_MASK, WORD_MASK, Cpu, signed
from simulators.s360.flow import HIGH, Flow

_LINK: Final = 14
_AGREES: Final = 1e-4  # a result this near to a function's value is taken to be from that function
_REAL: Final = re.compile(r"([-+&]?)([0-9]*)(?:\.([0-9]*))?(?:[EDed]0*([-+&]?[0-9]{1,3})|([-+&][0-9]{1,3}))?")


@final
class FortranFlow(Flow):
    """`statements` numbers the statement at each halfword, and `named` lists the functions that each one names."""

    def __init__(
        self, cpu: Cpu, control: bool, attend: Callable[[], bool], statements: vec[i32], named: list[list[int]]
    ) -> None:
        super().__init__(cpu, control, attend)
        self._statements: Final = statements
        self._named: Final = named
        self._caller: i64 = 0
        self._arguments: i64 = 0

    def _statement(self, address: i64) -> i64:
        return i64(self._statements[address >> 1]) if address >> 1 < len(self._statements) else i64(0)

    def begin_call(self, register: i64) -> None:
        statement = self._statement(self.graph.site)
        if register == _LINK and statement and self._named[statement - 1]:
            self.in_call = not self._statement(self.cpu.next_address)
            self._caller = self.graph.site
            self._arguments = self.cpu.general[1] & ADDRESS_MASK

    def follow_call(self) -> None:
        """When a function of the library returns, make its result one operation on its arguments."""
        address = self.cpu.next_address
        if not self._statement(address):
            return
        self.in_call = False
        if 0 < address - self._caller <= 4 and self._arguments + 8 <= self.cpu.size:
            self.graph.site = self._caller
            for number in self._named[self._statement(self._caller) - 1]:
                if self._returns(number):
                    return

    def _returns(self, number: int) -> bool:
        graph = self.graph
        name = functions.NAMES[number]
        left = self._argument(0, name.startswith("D"), name == "**")
        right = self._argument(1, name.startswith("D"), name == "**") if number >= functions.FIRST_OF_TWO else i64(0)
        if not left or (number >= functions.FIRST_OF_TWO and not right):
            return False
        is_long = graph.form(left) == kinds.LONG or graph.form(right) == kinds.LONG
        form = i64(kinds.LONG) if is_long else i64(kinds.SHORT)
        whole = name == "**" and graph.form(right) != kinds.LONG and 0 < abs(graph.value(right)) < 1 << 24
        second = float(graph.value(right)) if whole else self._real(right)
        value = self.cpu.floating[0] if is_long else self.cpu.floating[0] >> 32
        if not math.isclose(
            functions.evaluate(number, self._real(left), second), number_of(value, form), rel_tol=_AGREES
        ):
            return False
        what = shape(kinds.FUNCTION, form, i64(kinds.LOW) if whole else i64(0)) | span(number, 0, 0)
        self.set_floating(0, graph.add(what, left, right, value), is_long)
        return True

    def _argument(self, position: i64, is_long: bool, may_be_long: bool) -> i64:
        address = i64(self.cpu.words[(self._arguments >> 2) + position]) & ADDRESS_MASK
        if address & 3 or address + 8 > self.cpu.size:
            return 0
        is_long = is_long or (may_be_long and self.reference_at(address) & HIGH != 0)
        return self.item_at(address, i64(8) if is_long else i64(4), 0)

    def _real(self, node: i64) -> float:
        return number_of(
            self.graph.value(node), i64(kinds.LONG) if self.graph.form(node) == kinds.LONG else i64(kinds.SHORT)
        )


@final
class Piece:
    """A number in a record, or some of its characters that came from one word. Columns count from 0."""

    def __init__(self, column: int, width: int, reference: i64, code: str, field: range, instruction: i64) -> None:
        self.column: Final = column
        self.width: Final = width
        self.reference: Final = reference
        self.code: Final = code
        self.field: Final = field
        self.instruction: Final = instruction


def _column_of(piece: Piece) -> int:
    return piece.column


@final
class Conversions(Listener):
    def __init__(self, flow: Flow) -> None:
        self.flow: Final = flow
        self.records: Final[dict[tuple[str, int], list[Piece]]] = {}  # those written, by device and number from 0
        self._in_hand: list[Piece] = []

    def wrote(self, code: str, column: int, width: int, address: int, size: int) -> None:
        flow = self.flow
        field = range(column, column + width)
        if code != "A":
            node = flow.item_at(address, min(size, 4) if code == "I" else size, kinds.SIGNED)
            self._in_hand.append(Piece(column, width, node << 2, code, field, flow.graph.now))
            return
        for at, count in _within_words(address, min(width, size)):
            reference = flow.reference_at(at) if count == 4 else flow.item_at(at, count, 0) << 2
            start = column + max(0, width - size) + at - address
            self._in_hand.append(Piece(start, count, reference, code, field, flow.graph.now))

    def ends_record(self, units: Units, unit: int) -> None:
        pieces, self._in_hand = sorted(self._in_hand, key=_column_of), []
        device, number = _device(units, unit), units.position(unit)
        self.records[device, number] = pieces
        if units.device(unit) == DIRECT and pieces:  # an unformatted list runs on into the next records
            size = units.files[unit].size
            for later in range(1, pieces[-1].column // size + 1):
                self.records[device, number + later] = [
                    Piece(each.column % size, each.width, each.reference, each.code, each.field, each.instruction)
                    for each in pieces
                    if each.column // size == later
                ]

    def copied(self, units: Units, transfer: Transfer, address: int, size: int, column: int) -> None:
        device, number = _device(units, transfer.unit), units.position(transfer.unit) - 1
        length = units.files[transfer.unit].size if units.device(transfer.unit) == DIRECT else len(transfer.record) + 1
        first = number - max(0, len(transfer.record) - 1) // length
        for at, count in _within_words(address, size):
            later, within = divmod(column + at - address, length)
            self._take_bytes(device, first + later, within, at, count, (device, first + later) not in self.records)

    def took(
        self,
        units: Units,
        unit: int,
        code: str,
        column: int,
        text: str,
        decimals: int,
        scale: int,
        address: int,
        size: int,
    ) -> None:
        flow = self.flow
        graph = flow.graph
        device, number = _device(units, unit), units.position(unit) - 1
        if code == "A":
            for at, count in _within_words(address, size):
                filled = max(0, min(count, len(text) - (at - address)))
                if filled:
                    self._take_bytes(
                        device, number, column + max(0, len(text) - size) + at - address, at, filled, False
                    )
                if filled < count:
                    flow.put(at + filled, count - filled, graph.constant(self._stored(at + filled, count - filled), 0))
            return
        size = min(size, 4) if code == "I" else size
        value = self._stored(address, size)
        form = i64(kinds.LONG) if size == 8 else i64(kinds.SHORT) if code in "FEDG" and size == 4 else i64(0)
        if (device, number) not in self.records:
            origin = Origin(device, number, range(column + 1, column + len(text) + 1), True)
            if form and code in "FEDG":
                origin.lost = _lost(text, decimals, scale, value if size == 8 else value << 32)
            node = graph.input(origin, value, form)
        else:
            pieces = self._pieces(device, number, column, len(text))
            if len(pieces) == 1 and pieces[0].code != "A" and (pieces[0].code in "FEDG") == (code in "FEDG"):
                node = graph.add(shape(kinds.ROUND, form, 0), pieces[0].reference >> 2, 0, value)
            else:
                node = self._mixed(pieces, value, form)
        flow.put(address, size, node)

    def _take_bytes(self, device: str, number: int, column: int, address: int, count: int, blank: bool) -> None:
        flow = self.flow
        value = self._stored(address, count)
        if blank:
            node = flow.graph.constant(value, 0)
        elif (device, number) not in self.records:
            columns = [column + count - bit // 8 for bit in range(8 * count)]
            node = flow.graph.input(Origin(device, number, columns, False), value, 0)
        else:
            pieces = self._pieces(device, number, column, count)
            if len(pieces) != 1 or pieces[0].code != "A" or pieces[0].column > column:
                node = self._mixed(pieces, value, 0)
            elif count == 4 and pieces[0].width == 4:
                flow.words[address >> 2] = pieces[0].reference
                return
            else:
                first = 8 * max(0, pieces[0].column + pieces[0].width - column - count)
                node = flow.graph.field(flow.node_of(pieces[0].reference), first, 8 * count, 0, kinds.MASKED, value)
        flow.put(address, count, node)

    def _pieces(self, device: str, number: int, column: int, width: int) -> list[Piece]:
        pieces = self.records[device, number]
        end = bisect_left(pieces, column + width, key=_column_of)
        start = end
        while start and pieces[start - 1].column + pieces[start - 1].width > column:
            start -= 1
        return pieces[start:end]

    def _mixed(self, pieces: list[Piece], value: int, form: i64) -> i64:
        """Give the node of an item that is read otherwise than it was written."""
        node = self.flow.graph.constant(value, form)
        for at, piece in enumerate(pieces):
            node = self.flow.graph.add(
                shape(kinds.OPAQUE, form, 0), self.flow.node_of(piece.reference), node if at else i64(0), value
            )
        return node

    def _stored(self, address: i64, size: i64) -> int:
        cpu = self.flow.cpu
        if size == 8:
            return i64(cpu.words[address >> 2]) << 32 | i64(cpu.words[(address >> 2) + 1]) & WORD_MASK
        return signed(i64(cpu.words[address >> 2]) << 8 * (address & 3)) >> (32 - 8 * size)


def _device(units: Units, unit: int) -> str:
    device = units.device(unit)
    return device if device in (READER, PRINTER, PUNCH) else f"tape{unit}"


def _within_words(address: int, size: int) -> list[tuple[int, int]]:
    """Cut some bytes at the borders of words."""
    starts = [address, *range((address | 3) + 1, address + size, 4)] if size else []
    return [(start, min((start | 3) + 1, address + size) - start) for start in starts]


def _lost(text: str, decimals: int, scale: int, long: int) -> float:
    """Give the number in a field, less the floating-point number that it became."""
    written = text.lstrip().replace(" ", "0")
    if (written.isdigit() and len(written) < 7 and not decimals and not scale) or not (
        found := _REAL.fullmatch(written)
    ):
        return 0.0
    exponent = found[4] or found[5]
    power = int(exponent.replace("&", "+")) if exponent else -scale
    power -= decimals if found[3] is None else len(found[3])
    if abs(power) > 150:
        return 0.0
    exact = int(found[2] + (found[3] or "") or "0") * Fraction(10) ** power
    return float((-exact if found[1] == "-" else exact) - hexfloat.to_fraction(long % 2**64))
