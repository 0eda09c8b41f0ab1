"""Assemble SOAP II's cards in one pass, with the meaning that SOAP gives each, and our own choice of free words."""

import re
from collections.abc import Callable

from simulators.assembly import Faults, Token
from simulators.ibm650 import alphabetic
from simulators.ibm650.addresses import BAND, CORE, CORE_START, DRUM, DRUM_END, place_of
from simulators.ibm650.object_deck import READ_AREA, Words
from simulators.ibm650.operations import OPS
from simulators.ibm650.optimizing import BRANCHES, best_data_angle, finish_time, first_passing
from simulators.ibm650.soap_cards import MNEMONICS, PSEUDO_OPERATIONS, SoapCard, read_cards

_REGIONAL = re.compile("[A-Z][0-9]{4}")
_NO_STORAGE = range(8000, 8010)  # a card with such a location shows what a register will hold, and loads nothing
_LOAD_DISTRIBUTOR = 69


class SoapProgram:
    """The words of a source. As in SOAP, a symbol needs no definition, and a later word replaces an earlier one."""

    def __init__(self, faults: Faults) -> None:
        self.faults = faults
        self.words: Words = {}
        self.symbols: dict[str, int] = {}
        self.notes: list[str] = []
        self._entry: int | None = None
        self._blank: int | None = None  # the last word given to a blank address, which a blank location stands for
        self._deltas = (0, 0)  # by which relocatable cards are moved on the drum and in core
        self._named_once: dict[int, Token] = {}  # the symbols that have been met only once, by their addresses
        self._begin()
        cards = read_cards(faults)
        # SOAP knows only of reservations. We also keep off any word that a card names outright, while others are free.
        fields = (field for card in cards for field in (card.location, card.data, card.following))
        self._named = {int(field.text) for field in fields if re.fullmatch(" [0-9]{4}", field.text)}
        for card in cards:
            if card.operation.text in PSEUDO_OPERATIONS:
                self._obey(card)
            else:
                self._assemble(card)
        for address, field in self._named_once.items():
            if address not in self.words:
                self._note(
                    field, f"{field.text.strip()} is on no other card, so it names an empty word; is it misspelt?"
                )

    @property
    def start(self) -> int:
        """The word named START, or else the first instruction. SOAP itself leaves this to the operator."""
        return self.symbols.get("START", next(iter(self.words), 0) if self._entry is None else self._entry)

    def _begin(self) -> None:
        self._free = set(range(DRUM_END))
        self._regions: dict[str, int] = {}
        self._heading = " "
        self.symbols = {}

    # Pseudo-operations

    def _obey(self, card: SoapCard) -> None:
        name = card.operation.text
        if name in ("BLR", "BLA", "REG", "RBR"):
            self._block(card)
        elif name in ("EQU", "SYN", "REQ"):
            self._equate(card)
        elif name == "HED":
            self._heading = card.data.text[0]
        elif name == "REL":
            self._deltas = self._digits(card.data), self._digits(card.following)
        elif name == "ALF":
            self._load(self._location(card), self._alphabetic(card.data), card)
        elif name == "BOP":
            self._begin()

    def _block(self, card: SoapCard) -> None:
        name, first, last = card.operation.text, self._digits(card.data), self._digits(card.following)
        if name == "REG" and card.data.text[0].isalpha():
            self._regions[card.data.text[0]] = first
        elif name == "REG":
            self.faults.add(card.data, "a region is named by a letter before its first address, as in P1977")
        if last < first:
            self.faults.add(card.following, f"the last address, {last:04}, is before the first")
        delta = self._deltas[0] if name == "RBR" else 0
        block = set(range(first + delta, min(last + delta + 1, DRUM_END)))
        self._free = self._free | block if name == "BLA" else self._free - block

    def _equate(self, card: SoapCard) -> None:
        if not card.data.text[0].strip():
            self.faults.add(card.data, "the symbol to be defined must begin in column 51")
        if card.operation.text == "REQ":
            value = self._moved(self._digits(card.following))
        else:
            value = self._address(card.following, lambda: self._undefined(card.following))
        self.symbols[self._headed(card.data)] = value
        if card.operation.text == "SYN":
            self._free.discard(value)

    def _undefined(self, field: Token) -> int:
        self.faults.add(field, "must be an address, or a symbol that an earlier card has placed")
        return 0

    def _alphabetic(self, field: Token) -> str:
        if strange := [character for character in field.text if character not in alphabetic.CODES]:
            self.faults.add(field, f"the alphabetic device has no code for {strange[0]!r}")
        return alphabetic.encode(field.text)

    # Instructions and constants

    def _assemble(self, card: SoapCard) -> None:
        code = self._code(card.operation)
        here = self._location(card)
        begun = here % BAND if here < DRUM_END else 0
        data_tag, following_tag = self._tag(card.data, card.data_tag), self._tag(card.following, card.following_tag)
        begun += bool(data_tag) + bool(following_tag)
        timed = code if code in OPS else _LOAD_DISTRIBUTOR
        data = self._operand(card, card.data, lambda: self._place(_data_time(timed, begun), card.data))
        if card.relocatable or (card.data.text + card.following.text).strip():
            tried = data if place_of(data) & OPS[timed].data else 0 if OPS[timed].data & DRUM else CORE_START
            then = self._operand(
                card, card.following, lambda: self._place(finish_time(timed, begun, tried), card.following)
            )
        else:
            then = data  # two blank addresses both mean the next card
        data, then = self._tagged(data, data_tag, card.data), self._tagged(then, following_tag, card.following)
        self._load(here, f"{code:02}{data:04}{then:04}", card)
        if self._entry is None and card.operation.text in MNEMONICS and here not in _NO_STORAGE:
            self._entry = here

    def _code(self, field: Token) -> int:
        if re.fullmatch(" [0-9]{2}", field.text):
            return int(field.text)
        if field.text not in MNEMONICS:
            cause = f"{field.text.strip()} is not an operation of SOAP II" if field.text.strip() else "no operation"
            self.faults.add(field, f"{cause}; write its name in columns 48-50, or two digits in 49-50")
        return MNEMONICS.get(field.text, 0)

    def _location(self, card: SoapCard) -> int:
        field = card.location
        if card.relocatable:
            fixed = field.text[0] != " "
            here = self._digits(field) if fixed else self._moved(self._digits(field))
            self._free.discard(here)
            return here
        if field.text.strip():
            return self._address(field, lambda: self._place(0, field))
        if self._blank is None:
            self._blank = self._place(0, field)
        return self._blank

    def _operand(self, card: SoapCard, field: Token, new: Callable[[], int]) -> int:
        if card.relocatable and (field.text[0] == " " or _REGIONAL.fullmatch(field.text)):
            value = self._digits(field)
            moved = {" ": self._moved(value), "D": value + self._deltas[0], "C": value + self._deltas[1], "F": value}
            if field.text[0] not in moved:
                self.faults.add(field, "on a relocatable card, an address follows a blank, or C, D or F")
            return self._checked(moved.get(field.text[0], 0), field)
        if field.text.strip():
            return self._address(field, new)
        self._blank = new()
        return self._blank

    def _address(self, field: Token, new: Callable[[], int]) -> int:
        """Give an absolute, regional or symbolic address. `new` places a symbol that has not been met."""
        if not field.text.strip():
            return new()
        if field.text[0] == " ":
            return self._digits(field)
        if _REGIONAL.fullmatch(field.text):
            if field.text[0] not in self._regions and field.text[1:] == "0000":  # as for an address to be filled in
                self._note(field, f"the region {field.text[0]} has not been defined, so {field.text} is 0000")
            elif field.text[0] not in self._regions:
                self.faults.add(field, f"the region {field.text[0]} has not been defined by REG")
            return self._checked(self._regions.get(field.text[0], 1) + int(field.text[1:]) - 1, field)
        if (name := self._headed(field)) in self.symbols:
            self._named_once.pop(self.symbols[name], None)
        else:
            self.symbols[name] = new()
            self._named_once[self.symbols[name]] = field
        return self.symbols[name]

    def _headed(self, field: Token) -> str:
        """Give a symbol's name. One of under five characters takes the heading as its fifth."""
        return (field.text[:4] + (field.text[4].strip() or self._heading)).rstrip()

    def _digits(self, field: Token) -> int:
        if not re.fullmatch(" *[0-9]*", digits := field.text[1:]):
            first = field.column
            cause = f"an absolute address ends in column {first + 4}, and a symbol begins in column {first}"
            self.faults.add(field, f"not an address; {cause}")
            return 0
        return int(digits.strip() or 0)

    def _moved(self, address: int) -> int:
        return address + self._deltas[address >= DRUM_END]

    def _checked(self, address: int, field: Token) -> int:
        if not 0 <= address <= 9999:
            self.faults.add(field, f"the address comes to {address}, outside 0000-9999")
        return address % 10_000

    def _tag(self, field: Token, tag: Token) -> int:
        """Give the number of an address's index register. SOAP tags only an address that already has its place."""
        register = int(alphabetic.encode(tag.text)) % 10  # it looks only at the digit punch
        fixed = field.text[0] == " " or _REGIONAL.fullmatch(field.text) or self._headed(field) in self.symbols
        if register and not (field.text.strip() and fixed):
            self._note(tag, f"{tag.text} in column {tag.column} is passed over: a blank or a new symbol takes no tag")
            return 0
        if register > 3:
            self.faults.add(tag, "a tag is A, B or C, or 1, 2 or 3; is the address before it too long?")
            return 0
        if register and tag.text not in "123ABC":
            self._note(tag, f"{tag.text} in column {tag.column} is a tag for index register {'ABC'[register - 1]}")
        return register

    def _tagged(self, address: int, register: int, field: Token) -> int:
        if address < DRUM_END:
            return address + DRUM_END * register
        if register and not place_of(address) & CORE:
            self.faults.add(field, "only drum and core addresses can be indexed")
            return address
        return address + 200 * register

    def _place(self, time: int, field: Token) -> int:
        chosen = first_passing(time, lambda word: self._is_free(word) and word not in self._named)
        if chosen is None:
            chosen = first_passing(time, self._is_free)
        if chosen is None:
            self.faults.add(field, "the drum is full")
            self.faults.check()
        self._free.discard(chosen or 0)
        return chosen or 0

    def _is_free(self, word: int) -> bool:
        return word in self._free and word not in READ_AREA and word not in self.words

    def _note(self, field: Token, text: str) -> None:
        self.notes.append(f"{self.faults.name}, line {field.line}: {text}")

    def _load(self, address: int, word: str, card: SoapCard) -> None:
        if address in _NO_STORAGE:
            return
        if not (address <= 9999 and place_of(address) & (DRUM | CORE)):
            self.faults.add(card.location, f"{address:04} is not on the drum or in core")
        elif address in READ_AREA:
            self._note(card.location, f"the word for {address} will be lost, since the deck is read into 1951-1960")
        elif address in self.words:
            earlier = self.words[address][1].line
            self._note(card.location, f"this word replaces that of line {earlier}, at {address:04}")
        self.words[address] = word + ("-" if card.minus else ""), card.location


def _data_time(code: int, begun: int) -> int:
    return finish_time(code, begun, 0, True) if OPS[code].action in BRANCHES else best_data_angle(code, begun)
