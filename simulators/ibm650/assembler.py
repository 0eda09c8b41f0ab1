"""Assemble symbolic source into a self-loading deck.

As in IBM's SOAP, a symbol gets its place when it is first met: the first free word that the drum brings round
once the instruction that names it is ready for it.
"""

from collections.abc import Iterator
from itertools import chain

from simulators.assembly import Faults, Token
from simulators.catalog import Assembly
from simulators.errors import InputError
from simulators.ibm650 import operations
from simulators.ibm650.addresses import BAND, CORE, CORE_START, DRUM, DRUM_END, place_of
from simulators.ibm650.object_deck import READ_AREA, Words, deck, listing
from simulators.ibm650.optimizing import BRANCHES, best_data_angle, finish_time, first_passing
from simulators.ibm650.soap import SoapProgram
from simulators.ibm650.soap_cards import is_soap
from simulators.ibm650.symbolic import Address, Statement, read_address, read_constant, read_statements
from simulators.media.source import Source

# Where a card's words lie in the band that the operation names.
_CARD_AREAS = {operations.READ_CARD: range(1, 11), operations.PUNCH_CARD: range(27, 37)}
_DATA_IS_A_NUMBER = (operations.SHIFT, operations.INDEX_ADD, operations.NO_OPERATION, operations.HALT)


def assemble(source: Source) -> Assembly:
    """Assemble a source in free form or in SOAP II's fixed columns, whichever it is in."""
    faults = Faults(source)
    if is_soap(faults.lines):
        return _assemble_soap(faults)
    program = _Program(read_statements(faults), faults)
    faults.check()
    if not program.locations:
        raise InputError(f"{source.name}: there are no instructions to assemble")
    program.reserve()
    faults.check()
    program.place()
    faults.check()
    symbols = {name: address for name, address in sorted(program.symbols.items()) if name[0] not in "=*"}
    return Assembly(deck(program.words, program.start), listing(program.words, faults.lines), symbols)


def _assemble_soap(faults: Faults) -> Assembly:
    program = SoapProgram(faults)
    faults.check()
    if not program.words:
        raise InputError(f"{faults.name}: there are no instructions to assemble")
    fields = [line.expandtabs()[40:] for line in faults.lines]
    symbols = dict(sorted(program.symbols.items()))
    return Assembly(deck(program.words, program.start), listing(program.words, fields), symbols, tuple(program.notes))


class _Program:
    def __init__(self, statements: list[Statement], faults: Faults) -> None:
        self.statements = statements
        self.faults = faults
        self.symbols: dict[str, int] = {}
        self.free = set(range(DRUM_END)) - set(READ_AREA)
        self.words: Words = {}
        self.constants: dict[str, tuple[str, Token]] = {}  # single words, placed where they are first used
        self.start = 0
        instructions = [statement for statement in statements if statement.op]
        self.locations = [self._location(statement) for statement in instructions]
        # Each instruction with its location, data address and instruction address.
        self.instructions = [
            (statement, self.locations[at], *self._addresses(statement, at))
            for at, statement in enumerate(instructions)
        ]
        self._check_symbols()

    # Reading

    def _location(self, statement: Statement) -> Address:
        """An instruction with no label gets a symbol that no source can spell."""
        unnamed = Address(f"*{statement.operation.line}", 0, 0, statement.operation)
        return read_address(statement.label, self.faults) if statement.label else unnamed

    def _addresses(self, statement: Statement, at: int) -> tuple[Address, Address]:
        assert statement.op
        operands = statement.operands
        zero = Address("", 0, 0, statement.operation)
        if not operands and statement.op.action not in (operations.NO_OPERATION, operations.HALT):
            self.faults.add(statement.operation, f"{statement.op.soap} needs a data address")
        if at + 1 < len(self.locations):
            following = self.locations[at + 1]._replace(token=statement.operation)
        else:
            following = self.locations[at]
            runs_on = len(operands) < 2 and statement.op.action != operations.HALT
            if runs_on or any(token.text == "*" for token in operands):
                self.faults.add(statement.operation, "no instruction follows this one; name the next address")
        written = [following if token.text == "*" else read_address(token, self.faults) for token in operands]
        data, then = written + [zero, following][len(written) :]
        return data, then

    def _check_symbols(self) -> None:
        defined: dict[str, int] = {}
        for label in (statement.label for statement in self.statements if statement.label):
            if defined.setdefault(label.text, label.line) != label.line:
                self.faults.add(label, f"{label.text} is already defined on line {defined[label.text]}")
        # A name that is stored into needs no definition: it is a word of working storage.
        stored = {
            data.symbol
            for statement, _, data, _ in self.instructions
            if statement.op and statement.op.action == operations.STORE and not (data.offset or data.tag)
        }
        used = [address for _, _, *addresses in self.instructions for address in addresses]
        used += [read_address(each.operands[0], self.faults) for each in self._directives("END") if each.operands]
        for address in used:
            if address.symbol.startswith("="):
                self.constants.setdefault(address.symbol, (address.symbol[1:], address.token))
            elif address.symbol[:1] not in "*" and address.symbol not in defined and address.symbol not in stored:
                self.faults.add(address.token, f"{address.symbol} is never defined or stored into")

    def _directives(self, *names: str) -> Iterator[Statement]:
        return (statement for statement in self.statements if statement.operation.text in names)

    # Fixed places

    def reserve(self) -> None:
        """Set aside every word whose address the source fixes, and then find room for the tables."""
        tables = []
        for statement in self._directives("EQU", "BLR", "BLOCK", "WORD"):
            name, label = statement.operation.text, statement.label
            words = [read_constant(token, self.faults) for token in statement.operands if name == "WORD"]
            numbers = [self._known(token) for token in statement.operands if name != "WORD"]
            if name == "BLR":
                self.free -= set(range(numbers[0], numbers[1] + 1))
            elif not label:
                self.faults.add(statement.operation, f"{name} needs a label")
            elif name == "EQU":
                self._put(label, numbers[0], 1, [])
            elif label.text.isdigit() or len(numbers) == 2:
                self._put(label, numbers[1] if len(numbers) == 2 else int(label.text), len(words) or numbers[0], words)
            elif len(words) == 1:
                self.constants[label.text] = words[0], label
            else:
                tables.append((label, len(words) or numbers[0], words))
        self._reserve_named_words()
        for label, size, words in tables:
            self._put(label, self._room_for(label, size), size, words)
        self._reserve_named_words()

    def _known(self, token: Token) -> int:
        address = read_address(token, self.faults)
        if address.tag or (address.symbol and address.symbol not in self.symbols):
            self.faults.add(token, "must be a number, or a name whose address is fixed on an earlier line")
        return self.symbols.get(address.symbol, 0) + address.offset

    def _put(self, label: Token, first: int, size: int, words: list[str]) -> None:
        if not label.text.isdigit():
            self.symbols[label.text] = first
        self.free -= set(range(first, first + size))
        for address, word in enumerate(words, first):
            self._load(address, word, label)

    def _reserve_named_words(self) -> None:
        for statement, location, data, following in self.instructions:
            assert statement.op
            for address in (location, data, following):
                if address.symbol and address.symbol not in self.symbols:
                    continue
                if address is data and not address.symbol and statement.op.action in _DATA_IS_A_NUMBER:
                    continue
                value = self.symbols.get(address.symbol, 0) + address.offset
                self.free.discard(value)
                if address is data:
                    self.free -= {value - value % BAND + at for at in _CARD_AREAS.get(statement.op.action, ())}

    def _room_for(self, label: Token, size: int) -> int:
        """A table starts a band if it can, since that is where a look-up starts."""
        for first in chain(range(0, DRUM_END, BAND), range(DRUM_END)):
            if self.free.issuperset(range(first, first + size)):
                return first
        self.faults.add(label, f"the drum has no {size} free words in a row")
        return 0

    # Best places

    def place(self) -> None:
        for statement, location, data, following in self.instructions:
            op = statement.op
            assert op
            here = self._settle(location, 0)
            begun = (here % BAND if here < DRUM_END else 0) + bool(data.tag) + bool(following.tag)
            if op.action in _CARD_AREAS and data.symbol and data.symbol not in self.symbols:
                self.faults.add(data.token, "a card area has a fixed place in its band; give its address with EQU")
            taken = op.action in BRANCHES
            operand = self._settle(
                data, finish_time(op.code, begun, 0, True) if taken else best_data_angle(op.code, begun)
            )
            if not place_of(operand) & op.data:
                if not data.tag:
                    self.faults.add(data.token, f"{op.soap} cannot take the data address {operand:04}")
                operand_tried = 0 if op.data & DRUM else CORE_START
            else:
                operand_tried = operand
            then = self._settle(following, finish_time(op.code, begun, operand_tried))
            word = f"{op.code:02}{self._tagged(operand, data):04}{self._tagged(then, following):04}"
            self._load(here, word, location.token)
        for name, (word, token) in self.constants.items():
            self._load(self._settle(Address(name, 0, 0, token), 0), word, token)
        entries = [read_address(token, self.faults) for end in self._directives("END") for token in end.operands]
        self.start = self._settle((entries or self.locations)[0], 0)

    def _settle(self, address: Address, time: int) -> int:
        """The untagged address. A new symbol takes the first free word that passes the heads from `time` on."""
        if address.symbol and address.symbol not in self.symbols:
            chosen = first_passing(time, self.free.__contains__)
            if chosen is None:
                self.faults.add(address.token, "the drum is full")
                self.faults.check()
            self.symbols[address.symbol] = chosen or 0
            self.free.discard(chosen or 0)
        value = self.symbols.get(address.symbol, 0) + address.offset
        if not 0 <= value <= 9999:
            self.faults.add(address.token, f"the address comes to {value}, outside 0000-9999")
        return value % 10_000

    def _tagged(self, value: int, address: Address) -> int:
        if value < DRUM_END:
            return value + DRUM_END * address.tag
        if CORE_START <= value < CORE_START + 200:
            return value + 200 * address.tag
        if address.tag:
            self.faults.add(address.token, "only drum and core addresses can be indexed")
        return value

    def _load(self, address: int, word: str, token: Token) -> None:
        if not (0 <= address <= 9999 and place_of(address) & (DRUM | CORE)):
            self.faults.add(token, f"{address:04} is not on the drum or in core")
        elif address in READ_AREA:
            self.faults.add(token, f"{address} cannot be loaded: the deck's own cards are read into 1951-1960")
        elif address in self.words:
            self.faults.add(token, f"{address:04} is already filled by line {self.words[address][1].line}")
        self.words[address] = word, token
