"""A control panel's wiring as data, and what it makes of a card or of the words to be punched.

Everything that a wire carries is a slice of a row of characters. A card is a row of 80, and the ten words of the read
or punch area are a row of 100 digits, word 1 first. Slices count from 0.
"""

# Compiled by mypyc.
from typing import Final, final

from mypy_extensions import i64

from simulators.ibm650 import alphabetic
from simulators.ibm650.cards import CARD_WORDS, COLUMNS, STRICT, ZONE_11, ZONE_12, card_digits, is_load_card, with_zone
from simulators.ibm650.words import MINUS, digits_of, of_digits

AREA_WORDS: Final = 10
PRINT_POSITIONS: Final = 120
AS_WIRED: Final = 0  # in the place of a load column: the panel's own cases decide

# What a selector asks of its slice.
ALL_AMONG: Final = 0
ANY_AMONG: Final = 1
EQUALS: Final = 2
IS_MINUS: Final = 3  # the word that begins there

# What a wire does.
CARRY: Final = 0  # its sources go to its target
STRAIGHT: Final = 1  # columns and digits correspond, over its target
SIGNED: Final = 2  # the same, with a 12 punch over each plus word
LOAD: Final = 3
MAKE_MINUS: Final = 4
PUNCH_12: Final = 5
PUNCH_11: Final = 6
END: Final = 7

# What a source gives.
DIGITS: Final = 0
CHARACTERS: Final = 1
SIGN: Final = 2
SUPPRESSED: Final = 3  # digits without their leading zeros
EMITTED: Final = 4


@final
class Selector:
    """A test of a slice against the characters `allowed`."""

    def __init__(self, kind: i64, start: i64, stop: i64, allowed: str, negated: bool) -> None:
        self.kind: Final = kind
        self.start: Final = start
        self.stop: Final = stop
        self.allowed: Final = allowed
        self.negated: Final = negated

    def holds(self, row: str, signs: str) -> bool:
        if self.kind == IS_MINUS:
            return (signs[self.start // 10] == "-") != self.negated
        if self.kind == EQUALS:
            return (row[self.start : self.stop] == self.allowed) != self.negated
        decisive = self.kind == ANY_AMONG
        for at in range(self.start, self.stop):
            if (row[at] in self.allowed) == decisive:
                return decisive != self.negated
        return decisive == self.negated


@final
class Exit:
    """The source end of a wire: a slice of the card or of the words, or emitted text."""

    def __init__(self, kind: i64, start: i64, stop: i64, text: str) -> None:
        self.kind: Final = kind
        self.start: Final = start
        self.stop: Final = stop
        self.text: Final = text


@final
class Wire:
    """One line of a case. It acts on the target slice if all its selectors hold."""

    def __init__(self, kind: i64, start: i64, stop: i64, sources: list[Exit], selectors: list[Selector]) -> None:
        self.kind: Final = kind
        self.start: Final = start
        self.stop: Final = stop
        self.sources: Final = sources
        self.selectors: Final = selectors


@final
class Case:
    """One layout of card, with the selectors that choose it."""

    def __init__(self, selectors: list[Selector], wires: list[Wire]) -> None:
        self.selectors: Final = selectors
        self.wires: Final = wires
        self.load_wires: Final = [wire for wire in wires if wire.kind == LOAD]
        others = [wire for wire in wires if wire.kind != LOAD]
        # The 80-80 layout, which most cards have, is carried without going through the wires.
        self.straight: Final = len(others) == 1 and _is_whole_card(others[0])

    def acting(self, row: str, signs: str) -> list[Wire]:
        """The wires that act, in order."""
        wires: list[Wire] = []
        for wire in self.wires:
            if _all_hold(wire.selectors, row, signs):
                if wire.kind == END:
                    break
                wires.append(wire)
        return wires

    def loads(self, image: str) -> bool:
        return any(_all_hold(wire.selectors, image, "") for wire in self.load_wires)

    def words(self, image: str, blanks: i64) -> list[int]:
        """The ten words that a card is read as."""
        digits = "0" * (10 * AREA_WORDS)
        minus = [False] * AREA_WORDS
        for wire in self.acting(image, ""):
            if wire.kind == CARRY:
                carried = "".join([_read(source, image, blanks) for source in wire.sources])
                digits = _put(digits, wire.start, carried.zfill(wire.stop - wire.start))
            elif wire.kind == STRAIGHT:
                digits = _put(digits, wire.start, card_digits(image[wire.start : wire.stop], blanks))
                for at in range(wire.start, wire.stop, 10):
                    minus[at // 10] = image[at + 9] in ZONE_11
            elif wire.kind == MAKE_MINUS:
                minus[wire.start // 10] = True
        return [of_digits(digits[10 * word : 10 * word + 10], minus[word]) for word in range(AREA_WORDS)]

    def columns(self, image: str) -> list[int]:
        """For each of the hundred digits read from a card, the column that feeds it, or 0 if none does."""
        feeding = [0] * (10 * AREA_WORDS)
        for wire in self.acting(image, ""):
            if wire.kind == STRAIGHT:
                feeding[wire.start : wire.stop] = range(wire.start + 1, wire.stop + 1)
            elif wire.kind == CARRY:
                carried = [column for source in wire.sources for column in _columns(source)]
                feeding[wire.start : wire.stop] = [0] * (wire.stop - wire.start - len(carried)) + carried
        return feeding

    def image(self, words: list[int]) -> str:
        """The card that ten words are punched as."""
        digits, signs = rows_of(words)
        image = " " * COLUMNS
        for wire in self.acting(digits, signs):
            if wire.kind == CARRY:
                image = _put(image, wire.start, "".join([_punched(source, digits, signs) for source in wire.sources]))
            elif wire.kind in (PUNCH_11, PUNCH_12):
                zone = ZONE_11 if wire.kind == PUNCH_11 else ZONE_12
                image = _put(image, wire.start, with_zone(image[wire.start], zone))
            else:
                image = _put(image, wire.start, digits[wire.start : wire.stop])
                for units in range(wire.start + 9, wire.stop, 10):
                    if signs[units // 10] == "-":
                        image = _put(image, units, with_zone(image[units], ZONE_11))
                    elif wire.kind == SIGNED:
                        image = _put(image, units, with_zone(image[units], ZONE_12))
        return image


@final
class Panel:
    """The panels of the 533 and the 407, as one wiring file gives them."""

    def __init__(self, name: str, text: str, blanks: str, parts: dict[str, list[Case]]) -> None:
        self.name: Final = name
        self.text: Final = text
        self.blanks: Final = blanks  # the position of the `blanks` switch that goes with it
        self.read: Final = parts["read"]
        self.punch: Final = parts["punch"]
        self.print: Final = parts["print"]
        self.punches_straight: Final = bool(self.punch) and self.punch[0].straight and not self.punch[0].selectors

    def read_case(self, image: str, load_hub: i64) -> Case:
        """The case that reads a card. A `load_hub` other than AS_WIRED takes the place of the panel's load cases."""
        if load_hub != AS_WIRED and is_load_card(image, load_hub):
            return LOAD_CARD
        for case in self.read:
            if (load_hub == AS_WIRED or not case.loads(image)) and _all_hold(case.selectors, image, ""):
                return case
        return UNWIRED

    def punch_case(self, words: list[int]) -> Case:
        digits, signs = rows_of(words)
        return _first_case(self.punch, digits, signs)

    def listing(self, image: str) -> str | None:
        """The 407's line for a card: its 80 columns if no case is for it, and None if its case has no wires."""
        case = _first_case(self.print, image, "")
        if case is UNWIRED:
            return image.rstrip()
        if not case.wires:
            return None
        line = " " * PRINT_POSITIONS
        for wire in case.acting(image, ""):
            line = _put(line, wire.start, "".join([_printed(source, image) for source in wire.sources]))
        return line.rstrip()


def rows_of(words: list[int]) -> tuple[str, str]:
    """The digits of the words, with a blank for an invalid one, and their signs."""
    digits = "".join([digits_of(word) for word in words]).replace("_", " ")
    return digits, "".join(["-" if word & MINUS else "+" for word in words])


def _is_whole_card(wire: Wire) -> bool:
    return wire.kind == STRAIGHT and wire.stop - wire.start == 10 * CARD_WORDS and not wire.selectors


def _all_hold(selectors: list[Selector], row: str, signs: str) -> bool:
    return all(selector.holds(row, signs) for selector in selectors)


def _first_case(cases: list[Case], row: str, signs: str) -> Case:
    for case in cases:
        if _all_hold(case.selectors, row, signs):
            return case
    return UNWIRED


def _put(row: str, start: i64, text: str) -> str:
    return row[:start] + text + row[start + len(text) :]


def _read(source: Exit, image: str, blanks: i64) -> str:
    if source.kind == EMITTED:
        return source.text
    field = image[source.start : source.stop]
    return alphabetic.encode(field) if source.kind == CHARACTERS else card_digits(field, blanks)


def _columns(source: Exit) -> list[int]:
    if source.kind == EMITTED:
        return [0] * len(source.text)
    columns = list(range(source.start + 1, source.stop + 1))
    return sorted(columns + columns) if source.kind == CHARACTERS else columns


def _punched(source: Exit, digits: str, signs: str) -> str:
    if source.kind == EMITTED:
        return source.text
    if source.kind == SIGN:
        return signs[source.start // 10]
    field = digits[source.start : source.stop]
    return alphabetic.decode(field) if source.kind == CHARACTERS else field


def _printed(source: Exit, image: str) -> str:
    if source.kind == EMITTED:
        return source.text
    field = image[source.start : source.stop]
    if source.kind == CHARACTERS:
        return field
    if source.kind == SIGN:
        return "-" if field in ZONE_11 else " "
    digits = card_digits(field, STRICT).replace("_", " ")
    return (digits[:-1].lstrip("0") + digits[-1]).rjust(len(digits)) if source.kind == SUPPRESSED else digits


LOAD_CARD: Final = Case([], [Wire(LOAD, 0, 0, [], []), Wire(STRAIGHT, 0, 10 * CARD_WORDS, [], [])])
UNWIRED: Final = Case([], [])  # for a card that no case takes
