"""Assemble symbolic source into a tape for program input routine 10.4.

Orders follow one another on the drum, so all that can be optimized is where their operands lie. Literals and cells
are therefore given the free words that the most of their orders can reach without losing a revolution.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import groupby, pairwise

from simulators.assembly import Faults, Token
from simulators.catalog import Assembly
from simulators.errors import InputError
from simulators.lgp30 import symbolic
from simulators.lgp30.disassembler import disassemble
from simulators.lgp30.symbolic import ORDERS, Statement
from simulators.lgp30.timing import INTERLACE
from simulators.lgp30.words import DRUM_WORDS, SECTORS, address_of, format_address, format_word
from simulators.media.source import Source
from simulators.prose import runs

FIRST_FREE = 3 * SECTORS  # the input routine lies below
# Word times from reading an order to an operand that costs no extra revolution.
_WINDOW = range(2, 8)
_LONG_WINDOWS = {"N": range(2, 9), "M": range(2, 7), "D": range(2, 6)}
_NEXT_TO_PASS = 57  # the sector that follows sector 00 under the heads
_TRANSFERS = ("U", "T", "800T")
_SHORTEST_TRANSFER = 4
_LONGEST_GROUP = 63  # of hex words after one code word
_LONGEST_GAP = 12  # empty words that are read sooner than the code words that would skip them
_WORDS_A_LINE = 8


def assemble(source: Source) -> Assembly:
    program = Program(source, FIRST_FREE)
    return Assembly(program.tape(), "".join(f"{line}\n" for line in program.listing()), program.symbols)


def _distance(location: int, operand: int) -> int:
    """Word times between two sectors; consecutive ones are nine apart."""
    return INTERLACE * (operand - location) % SECTORS


def _optimum_sectors(letter: str, location: int) -> list[int]:
    return [(location + _NEXT_TO_PASS * distance) % SECTORS for distance in _LONG_WINDOWS.get(letter, _WINDOW)]


def _timing(letter: str, location: int, operand: int) -> str:
    """Word times to the next order (for a transfer, if it is taken), starred if the operand is optimum."""
    if letter in _TRANSFERS:
        return f"{(_distance(location, operand) - _SHORTEST_TRANSFER) % SECTORS + _SHORTEST_TRANSFER} "
    least = INTERLACE + SECTORS * (letter in _LONG_WINDOWS)
    return f"{least}*" if operand % SECTORS in _optimum_sectors(letter, location) else f"{least + SECTORS} "


class Program:
    """An assembled source: its `words` by address, its `symbols`, and its `start` if it names one."""

    def __init__(self, source: Source, lowest: int) -> None:
        self.words: dict[int, int] = {}
        self.symbols: dict[str, int] = {}
        self.start: int | None = None
        self._faults = Faults(source)
        self._lowest = lowest
        self._defined: dict[str, int] = {}  # the line of each name
        self._owners: dict[int, int] = {}  # the line that fills or reserves each word
        self._orders: dict[int, Statement] = {}
        self._pool: set[int] = set()
        self._cells: dict[str, tuple[int, Token]] = {}  # cells and literals, with their first contents
        self._literals: dict[Token, str] = {}
        self._pooled: dict[str, int] = {}
        self._end: tuple[Statement, int] | None = None

        here = lowest
        for statement in symbolic.read_statements(self._faults):
            here = self._lay_out(statement, here)
        self._place_cells()
        for location, statement in self._orders.items():
            self.words[location] = ORDERS[statement.operation.text] | self._operand(statement, location) << 2
        if self._end and self._end[0].operands:
            self.start = self._address(self._end[0].operands[0], self._end[1])
        self._faults.check()
        if not self.words:
            raise InputError(f"{source.name}: there are no orders or constants to assemble")

    # Fixed places

    def _lay_out(self, statement: Statement, here: int) -> int:
        """Give a statement its words, and return the address that follows them."""
        label, operation, operands = statement
        name, faults = operation.text, self._faults
        if self._end:
            faults.add(operation, f"this comes after the END on line {self._end[0].operation.line}")
        if name in ("EQU", "CELL"):
            self._name_value(statement, here)
            return here
        if name == "ORG":
            here = self._address(operands[0], here, early=True)
        if label and label.text.isdigit():
            here = self._address(label, here)
        elif label and self._is_new(label):
            self.symbols[label.text] = here
        words: list[int] = []
        if name in ORDERS:
            self._orders[here], words = statement, [0]
            self._note_literal(operands[0])
        elif name == "TEXT":
            words = symbolic.read_text(operands, faults)
        elif name in ("WORD", "HEX"):
            read = symbolic.read_constant if name == "WORD" else symbolic.read_hex
            words = [read(operand, faults) for operand in operands]
        elif name == "POOL":
            first, last = (self._address(operand, here, early=True) for operand in operands)
            if last < first:
                faults.add(operands[1], "the pool ends before it begins")
            self._pool.update(range(first, last + 1))
        elif name == "END":
            self._end = statement, here
        size = self._address(operands[0], here, early=True) if name == "RES" else len(words)
        self._claim(range(here, here + size), operation, loaded=bool(words))
        self.words.update(enumerate(words, here))
        return here + size

    def _name_value(self, statement: Statement, here: int) -> None:
        label, operation, operands = statement
        if not label or label.text.isdigit():
            self._faults.add(operation, f"{operation.text} needs a name as its label")
        elif operation.text == "EQU":
            value = self._address(operands[0], here, early=True)
            if self._is_new(label):
                self.symbols[label.text] = value
        elif self._is_new(label):
            self._cells[label.text] = symbolic.read_constant(operands[0], self._faults) if operands else 0, label

    def _is_new(self, label: Token) -> bool:
        line = self._defined.setdefault(label.text, label.line)
        if line != label.line:
            self._faults.add(label, f"{label.text} is already defined on line {line}")
        return line == label.line

    def _claim(self, addresses: range, token: Token, loaded: bool) -> None:
        for address in addresses:
            if address >= DRUM_WORDS:
                cause = "this runs past 6363, the end of the drum"
            elif address in self._owners:
                cause = f"{format_address(address)} is already taken by line {self._owners[address]}"
            elif loaded and address < self._lowest:
                cause = f"{format_address(address)} cannot be loaded: the input routine occupies 0000-0263"
            else:
                self._owners[address] = token.line
                continue
            self._faults.add(token, cause)
            return

    # Best places

    def _note_literal(self, token: Token) -> None:
        if token.text.startswith("="):
            word = symbolic.read_constant(token._replace(text=token.text[1:]), self._faults)
            self._literals[token] = f"={word}"
            self._cells.setdefault(f"={word}", (word, token))

    def _place_cells(self) -> None:
        """The cell with the most to gain chooses first. With no POOL, they go just after the program."""
        votes: dict[str, Counter[int]] = {name: Counter() for name in self._cells}
        for location, (_, operation, (operand,)) in self._orders.items():
            name = self._literals.get(operand, operand.text.upper())
            if name in votes:
                votes[name].update(_optimum_sectors(operation.text, location))
        if votes and not self._pool:
            after = max(self._owners, default=self._lowest - 1) + 1
            self._pool = set(range(after, min(DRUM_WORDS, after + max(SECTORS, len(votes)))))
        free = sorted(address for address in self._pool - self._owners.keys() if address >= self._lowest)
        for name in sorted(votes, key=lambda name: -max(votes[name].values(), default=0)):
            word, token = self._cells[name]
            address = 0
            if free:
                address = max(free, key=lambda address: votes[name].get(address % SECTORS, 0))
                free.remove(address)
                self.words[address] = word
                self._owners[address] = token.line
            else:
                self._faults.add(token, f"there is no free word for {token.text}; give more room with POOL")
            self._pooled[name] = address
        self.symbols.update((name, address) for name, address in self._pooled.items() if name[0] != "=")

    # Addresses

    def _operand(self, statement: Statement, location: int) -> int:
        letter, token = statement.operation.text, statement.operands[0]
        if token in self._literals:
            if letter in ("H", "C", "Y", "R"):
                self._faults.add(token, f"{letter} would change a literal, which other orders share; use a CELL")
            return self._pooled[self._literals[token]]
        if token.text == "[]":
            return 0
        sector = _optimum_sectors(letter, location)[0]
        if symbolic.is_text(token):
            codes = symbolic.read_codes(token, self._faults)
            if letter != "P" or len(codes) != 1:
                self._faults.add(
                    token, "text stands for an address only in a P order, as one lower-case key or control"
                )
                return 0
            return codes[0] * SECTORS + sector
        if re.fullmatch(r"[0-9]{2}\?\?", token.text):
            if letter not in ("P", "Z", "I"):
                self._faults.add(token, "only P, Z and I, which use no operand, can leave the sector open")
            token = token._replace(text=f"{token.text[:2]}{sector:02}")
        return self._address(token, location)

    def _address(self, token: Token, here: int, early: bool = False) -> int:
        missing = "needs its value from an earlier line, and cannot be a CELL" if early else "is never defined"
        value = symbolic.evaluate(token, self.symbols, here, self._faults, missing)
        if not 0 <= value < DRUM_WORDS:
            self._faults.add(token, f"{token.text} lies outside 0000-6363")
            return 0
        return value

    # Output

    def tape(self) -> str:
        """Absolute orders and groups of hex words. Hex fill is avoided, as it depends on Transfer Control."""
        words = self.words | dict.fromkeys(self._gaps(), 0)
        lines = []
        for run in runs(sorted(words)):
            addresses = list(run)
            punched = [f";000{format_address(addresses[0])}", *self._punch(addresses, words)]
            lines += [punched[at : at + _WORDS_A_LINE] for at in range(0, len(punched), _WORDS_A_LINE)]
        if self.start is not None:
            lines.append([f".000{format_address(self.start)}"])
        return "".join("'".join(line) + "'\n" for line in lines)

    def _gaps(self) -> Iterator[int]:
        """Short stretches of unused pool between loaded words."""
        for before, after in pairwise(sorted(self.words)):
            gap = range(before + 1, after)
            if len(gap) <= _LONGEST_GAP and all(at in self._pool and at not in self._owners for at in gap):
                yield from gap

    def _punch(self, addresses: list[int], words: Mapping[int, int]) -> Iterator[str]:
        for are_orders, run in groupby(addresses, self._orders.__contains__):
            group = [words[address] for address in run]
            if are_orders:
                # An x before the order letter keeps the modifier from being added.
                yield from (f"x{disassemble(word).lower()}".replace("x800", "80x") for word in group)
                continue
            for at in range(0, len(group), _LONGEST_GROUP):
                part = group[at : at + _LONGEST_GROUP]
                yield f",00000{len(part):02}"
                yield from (format_word(word).lstrip("0") for word in part)

    def listing(self) -> Iterator[str]:
        placed: dict[int, list[str]] = {}
        times = []
        for address in (*self._orders, *sorted(self.words.keys() - self._orders.keys())):
            word = self.words[address]
            shown = f"{format_address(address)}  {format_word(word)}"
            if statement := self._orders.get(address):
                letter, operand = statement.operation.text, address_of(word)
                time = "" if statement.operands[0].text == "[]" else _timing(letter, address, operand)
                shown += f" {disassemble(word):>8} {time:>4}"
                if time and letter not in _TRANSFERS:
                    times.append(time)
            placed.setdefault(self._owners[address], []).append(shown)
        for number, text in enumerate(self._faults.lines, 1):
            first, *others = placed.get(number, [""])
            yield f"{number:5}  {first:28}  {text.expandtabs()}".rstrip()
            yield from (f"{'':7}{other}" for other in others)
        optimum = sum(time.endswith("*") for time in times)
        yield f"{len(self.words)} words; {optimum} of {len(times)} operands are optimum (*)"
