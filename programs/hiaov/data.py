"""Read a data deck by the rules of the thesis's chapter II, independently of the program that will read it too."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from programs.hiaov.columns import digits_of, refusal, unreadable
from programs.hiaov.dump import MAX_VALUES, Dump, find_dumps, last_dump, read_dump
from simulators.errors import InputError
from simulators.ibm650.cards import ZONE_11
from simulators.ibm650.decks import Card, is_load_card, read_deck
from simulators.media.source import Source

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

MAX_TOTAL = 10**10 - 1  # a variable's total is kept in one word
NO_IDENTIFICATION = "0" * 20
D_CLASS = slice(16)  # the part of an identification that names a D class

_CONTROL_CARDS = re.compile(
    "00[01][0-9](?P<problem>[0-9]{2})1300|(?P<stop>01[01][0-9]{3}1288)|00[01][0-9]{3}(?:(?P<dump>1400)|1913)"
)
_BAD_CONTROL_DIGIT = re.compile("[2-9]")


class Closing(NamedTuple):
    """What labels the cards that are punched as a D class ends."""

    identification: str  # of the last card accepted in it
    problem_number: int


class DumpCall(NamedTuple):
    """Where in a deck a dump is asked for, and what then labels the work."""

    problem: int  # its place in the deck, from 0
    cards: int  # the problem's data cards that have been accepted
    problem_number: int
    identification: str


class Dropped(NamedTuple):
    """A data card that the program passes over."""

    file: str
    card: int
    reason: str


@dataclass(slots=True)
class HiaovProblem:
    """The cards up to a trailer."""

    number: int = 0  # as punched on the output
    images: list[str] = field(default_factory=list)  # the data cards accepted
    closings: dict[str, Closing] = field(default_factory=dict)  # the D classes that ended, in order
    restart: Dump | None = None
    finished: bool = False  # false if the deck leaves it at a dump

    def table(self) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
        """A row a card: the labels A to D, and variables 10 to 1 with NaN for those not present."""
        import numpy as np  # reading a deck must do without it, for an archive's replay

        text = "".join(image.ljust(80) for image in self.images)
        punches = np.frombuffer(text.encode("ascii", "replace"), np.uint8).reshape(-1, 80)
        digits = np.frombuffer(digits_of(text).encode("ascii", "replace"), np.uint8, len(text)).reshape(-1, 80) - 48
        powers = 10 ** np.arange(4, -1, -1, dtype=np.int64)
        labels = digits[:, :16].reshape(-1, 4, 4) @ powers[1:]
        sizes = digits[:, 30:].reshape(-1, 10, 5) @ powers
        signs = punches[:, 39::10]  # the two variables of a word share its sign
        minus = (signs[:, :, None] == np.frombuffer(ZONE_11.encode(), np.uint8)).any(axis=2).repeat(2, axis=1)
        return labels, np.where(digits[:, 20:30] == 1, np.where(minus, -sizes, sizes), np.nan)


@dataclass(slots=True)
class DataDeck:
    """A deck that HI-AOV can be trusted to get through, and what it will make of each card."""

    cards: list[Card]  # all that follows the program into the hopper, any dump first
    restart: Dump | None
    problems: list[HiaovProblem] = field(default_factory=list)
    dropped: list[Dropped] = field(default_factory=list)
    dumps: list[DumpCall] = field(default_factory=list)


def read_data(source: Source, restart: Source | None = None, error_sense: bool = False) -> DataDeck:
    """Read a deck, or raise `InputError` at its first bad card. It may begin with a dump, in place of `restart`."""
    cards = read_deck(source)
    dump = last_dump(read_deck(restart), restart.name) if restart else None
    in_deck = find_dumps([card.image for card in cards])
    if in_deck and in_deck[0].start == 0:
        if dump:
            raise refusal(cards[0], 1, "the deck begins with a memory dump, so --restart cannot give another")
        dump, cards = read_dump(cards[: in_deck[0].stop]), cards[in_deck[0].stop :]
    if not cards:
        raise InputError(f"{source.name}: no data cards or trailer card follow the dump")
    deck = DataDeck([*(dump.cards if dump else ()), *cards], dump)
    reading = _Reading(deck, error_sense)
    for card in cards:
        reading.take(card)
    reading.end(cards[-1])
    for ordinal, problem in enumerate(deck.problems, 1):
        _check_capacity(problem, f"{source.name}, problem {ordinal}")
    return deck


class _Reading:
    """Follows the cards in order, keeping what the program keeps between them."""

    def __init__(self, deck: DataDeck, error_sense: bool) -> None:
        self.deck = deck
        self.error_sense = error_sense
        self.at_dump = False  # nothing has been accepted since the last dump
        self._begin_problem()
        if dump := deck.restart:
            self.problem.number = dump.problem_number
            self.problem.restart = dump
            self.last = dump.identification
            self.first_card = False
            if self.last == NO_IDENTIFICATION:
                raise refusal(
                    dump.cards[-1],
                    1,
                    "the dump was made before any class began, so its last card would act as a "
                    "trailer; run the data from the start instead",
                )

    def _begin_problem(self) -> None:
        self.problem = HiaovProblem()
        self.last = NO_IDENTIFICATION  # of the last card accepted
        self.first_card = True  # the next card sets `last` before it is examined

    def take(self, card: Card) -> None:
        digits = digits_of(card.image)
        first_card, self.first_card = self.first_card, False
        if is_load_card(card.image):
            self._control_card(card, digits)
            return
        identification, control = digits[:20], digits[20:30]
        if found := _BAD_CONTROL_DIGIT.search(control):
            raise refusal(card, 21 + found.start(), f"the control digit is {found[0]}; it must be 0 or 1")
        if first_card and digits[:30].isdigit():
            self.last = identification
        if not digits.isdigit() and self._rejected(card, control):
            return
        if identification == NO_IDENTIFICATION and "1" not in control:
            self._trailer()
        elif identification < self.last:
            self._drop(card, f"it is out of sequence, as {identification} follows {self.last}")
        else:
            if identification[D_CLASS] != self.last[D_CLASS]:
                self._close_class()
            self.last = identification
            self.problem.images.append(card.image)
            self.at_dump = False

    def end(self, card: Card) -> None:
        if self.problem.images or self.problem.restart:
            if not self.at_dump:
                raise refusal(card, 1, "the deck ends without a trailer card; add a card with zeros in columns 1 to 30")
            self.deck.problems.append(self.problem)
        if not any(problem.images or problem.restart for problem in self.deck.problems):
            raise InputError(f"{card.file}: the deck has no data cards that HI-AOV would accept")

    def _rejected(self, card: Card, control: str) -> bool:
        """Say whether the machine would reject a card.

        A word of data is looked at only if one of its two variables is present.
        """
        used = [4 + pair for pair in range(5) if "1" in control[2 * pair : 2 * pair + 2]]
        fault = unreadable(card, [1, 2, 3, *used])
        if fault and not self.error_sense:
            raise refusal(card, *fault)
        if fault:
            self._drop(card, f"column {fault[0]} has no digit, and the error switch is at SENSE")
        return fault is not None

    def _control_card(self, card: Card, digits: str) -> None:
        if fault := unreadable(card, [1]):
            raise refusal(card, *fault)
        found = _CONTROL_CARDS.fullmatch(digits[:10])
        if not found:
            raise refusal(
                card,
                1,
                f"{digits[:10]} on a load card is not a problem number (0000pp1300), "
                "a stop (01nnnn1288, nnnn up to 1999) or a call for a dump (0000001400)",
            )
        if found["problem"]:
            self.problem.number = int(found["problem"])
            self.first_card = self.last == NO_IDENTIFICATION
            if self.first_card and self.problem.images:
                raise refusal(
                    card,
                    1,
                    "after data with an identification of all zeros, a problem card would make HI-AOV "
                    "run two classes together; put this card in front of the data",
                )
        elif found["dump"]:
            call = DumpCall(len(self.deck.problems), len(self.problem.images), self.problem.number, self.last)
            self.deck.dumps.append(call)
            self.at_dump = True
        elif not found["stop"]:
            self._trailer()  # the transfer to 1913 that the thesis offers in place of a trailer card

    def _drop(self, card: Card, reason: str) -> None:
        self.deck.dropped.append(Dropped(card.file, card.number, reason))

    def _close_class(self) -> None:
        self.problem.closings[self.last[D_CLASS]] = Closing(self.last, self.problem.number)

    def _trailer(self) -> None:
        self._close_class()
        self.problem.finished = True
        self.deck.problems.append(self.problem)
        self._begin_problem()


def _check_capacity(problem: HiaovProblem, place: str) -> None:
    """Refuse what passes the limits that the thesis states, beyond which words overflow unnoticed."""
    if len(problem.images) <= MAX_TOTAL // 99_999:
        return
    cards = [digits_of(image) for image in problem.images]
    for at, variable in enumerate(range(10, 0, -1)):
        fields = [digits[30 + 5 * at : 35 + 5 * at] for digits in cards if digits[20 + at] == "1"]
        if sum(map(int, filter(str.isdigit, fields))) > MAX_TOTAL or len(fields) > MAX_VALUES:
            raise InputError(
                f"{place}: variable {variable} has more values than HI-AOV can hold: "
                f"100,000 of five digits, or {MAX_VALUES:,} of four"
            )
