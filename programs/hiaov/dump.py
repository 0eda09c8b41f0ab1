"""Memory dumps: finding them among other cards, preparing one for a restart, and reading the sums that it holds."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from programs.hiaov.columns import (
    digits_of,
    double_length,
    floating,
    refusal,
    unreadable,
    words_of,
)
from programs.hiaov.console import Console
from simulators.errors import InputError
from simulators.ibm650.cards import ZONE_11, ZONE_12
from simulators.ibm650.decks import Card

DUMPED_WORDS = 1122  # the dump covers drum locations 0000 to 1121
MAX_VALUES = 1_000_000  # of one variable: the degrees of freedom are punched in six columns
LARGEST_VALUE = 99_999
SQUARE_LIMIT = 10**17  # a squared total is shifted three places left in an accumulator of twenty digits
VARIABLES = range(10, 0, -1)

_STORAGE_CARD = re.compile("00[01][0-9]{3}000[1-7]")  # where its words belong, and how many there are
_CONSOLE_CARD = re.compile("0000[0-9]{2}1303")

# Where variable 10's floating sums are kept; the other variables follow it. Depth 0 is the problem and 4 a D class.
# By (outer depth, inner depth): the squared sizes of the finished inner classes of the open outer class...
_OPEN_SQUARES = {
    (0, 1): 962, (0, 2): 852, (0, 3): 742, (0, 4): 632, (1, 2): 652,
    (1, 3): 340, (1, 4): 330, (2, 3): 240, (2, 4): 230, (3, 4): 130,
}  # fmt: skip
# ...and the same over the outer class's size, summed for the finished outer classes.
_CLOSED_RATIOS = {(1, 2): 952, (1, 3): 942, (1, 4): 932, (2, 3): 842, (2, 4): 832, (3, 4): 732}


class Sums(NamedTuple):
    """The count, total and sum of squares of some values of one variable."""

    size: int
    total: int
    squares: int

    def plus(self, other: Sums) -> Sums:
        return Sums(self.size + other.size, self.total + other.total, self.squares + other.squares)

    def are_possible(self) -> bool:
        """Say whether any values of five digits could have these sums. A whole number's square has its parity."""
        least = self.total**2
        return (
            abs(self.total) <= self.squares <= self.size * LARGEST_VALUE**2
            and least <= self.size * self.squares
            and (self.size != 1 or self.squares == least)
            and (self.squares - self.total) % 2 == 0
        )


NO_SUMS = Sums(0, 0, 0)


class Carried(NamedTuple):
    """What a dump holds of one variable. The lists go by depth."""

    open: list[Sums]  # the values that have reached the open class of this depth, and are not in a deeper open one
    closed: list[Sums]  # the values in the finished classes of this depth
    classes: list[int]  # how many those are
    quotients: list[int]  # the sum of their squared totals over their sizes, in thousandths
    open_squares: dict[tuple[int, int], float]
    closed_ratios: dict[tuple[int, int], float]


class Dump(NamedTuple):
    """A dump made ready for reloading."""

    cards: list[Card]  # the last but one has been made a load card
    console: Console
    problem_number: int
    identification: str  # of the last card accepted before it
    variables: dict[int, Carried]  # those that had any values


def find_dumps(images: Sequence[str]) -> list[range]:
    """Find the complete dumps: storage cards, the console card, then the identification card."""
    dumps = []
    start = at = 0
    while at < len(images) - 1:
        image = images[at]
        minus = image[9:10] in ZONE_11
        head = digits_of(image)[:10] if minus or at > start else ""
        at += 1
        if at - 1 > start and _CONSOLE_CARD.fullmatch(head):
            at += 1
            dumps.append(range(start, at))
            start = at
        elif not (minus and _STORAGE_CARD.fullmatch(head)):
            start = at
    return dumps


def last_dump(cards: Sequence[Card], file: str) -> Dump:
    """The latest dump in a punch-out."""
    found = find_dumps([card.image for card in cards])
    if not found:
        raise InputError(
            f"{file}: holds no complete memory dump. A dump is a run of cards with word 1 minus, "
            "of which the last but one begins 0000pp1303; a load card 0000001400 among the data asks for one"
        )
    return read_dump(cards[found[-1].start : found[-1].stop])


def read_dump(cards: Sequence[Card]) -> Dump:
    *storage, console_card, last = cards
    for card in storage:
        address, count = divmod(-_words(card, 8)[0], 10_000)
        if address + count > DUMPED_WORDS:
            raise refusal(card, 3, f"a dump ends at location {DUMPED_WORDS - 1}, and this card goes past it")
    drum = dumped_drum(card.image for card in storage)
    header, setting = _words(console_card, 2)[:2]
    console = Console.parse(f"{setting:+011}", f"{console_card.place}, column 11")
    if _words(last, 3)[2]:
        raise refusal(last, 21, "a dump's last card has zeros in columns 21 to 30; that card is missing")
    variables = {variable: carried_sums(drum, variable) for variable in VARIABLES}
    for variable, carried in variables.items():
        fault = "disagree with one another" if not _consistent(carried, console) else _impossibility(carried, console)
        if fault:
            raise InputError(
                f"{cards[0].place}: the sums of variable {variable} in this dump {fault}; "
                "a card of the dump is missing or damaged"
            )
    load_card = console_card._replace(image=ZONE_12[0] + console_card.image[1:])
    with_values = {variable: held for variable, held in variables.items() if any(sums.size for sums in held.open)}
    return Dump([*storage, load_card, last], console, abs(header) // 10_000, digits_of(last.image)[:20], with_values)


def _words(card: Card, used: int) -> list[int]:
    if fault := unreadable(card, range(1, used + 1)):
        raise refusal(card, *fault)
    return words_of(card.image[: 10 * used].ljust(80, "0")) or []


def dumped_drum(storage: Iterable[str]) -> list[int]:
    """Put the words of a dump's storage cards in their places. A card that cannot be read or placed leaves zeros."""
    drum = [0] * DUMPED_WORDS
    for image in storage:
        header, *words = words_of(image) or [0]
        address, count = divmod(-header, 10_000)
        if address + count <= DUMPED_WORDS:
            drum[address : address + count] = words[:count]
    return drum


def carried_sums(drum: list[int], variable: int) -> Carried:
    """Read one variable's sums off the drum."""
    table = drum[10 - variable :]
    blocks = (400, 300, 200, 100, 0)  # each depth has a block of sums here, and one of counts 600 further on

    def sums(size: int, total: int) -> Sums:
        return Sums(table[size], table[total], double_length(table[total + 10], table[total + 20]))

    return Carried(
        [sums(block + 612, block) for block in blocks],
        [sums(block + 622, block + 50) for block in blocks],
        [table[block + 602] for block in blocks],
        [double_length(table[block + 80], table[block + 90]) for block in blocks],
        {depths: floating(table[address]) for depths, address in _OPEN_SQUARES.items()},
        {depths: floating(table[address]) for depths, address in _CLOSED_RATIOS.items()},
    )


def _consistent(carried: Carried, console: Console) -> bool:
    """The program adds each finished class both to its depth's totals and to the open class around it."""
    kept = 3 if console.analysis else 1  # without the analysis only the sizes are kept up
    for depth, closed in enumerate(carried.closed):
        outer = tuple(sum(sums[field] for sums in carried.open[:depth]) for field in range(kept))
        if closed[:kept] != outer or not min(1, closed.size) <= carried.classes[depth] <= closed.size:
            return False
    return all(0 <= sums.size <= MAX_VALUES for sums in carried.open)


def _impossibility(carried: Carried, console: Console) -> str:
    """Say why no data could have given these sums, as a clause; or nothing, if some could."""
    sizes = [sums.size for sums in carried.open]
    for outer in range(4):
        if carried.classes[outer + 1] < carried.classes[outer] + (sizes[outer] > 0):
            return "count fewer classes at one stage than at the stage that holds them"
    if console.coefficients:
        for (outer, inner), squares in carried.open_squares.items():
            if not _between(sum(sizes[outer:inner]), squares, sum(size**2 for size in sizes[outer:inner])):
                return "have squared class sizes that do not fit the number of values"
        for (outer, _), ratios in carried.closed_ratios.items():
            if not _between(carried.classes[outer], ratios, carried.closed[outer].size):
                return "have ratios of class sizes that do not fit the number of values"
    if not console.analysis:
        return ""
    for sums in carried.open:
        if not sums.are_possible():
            return f"give {sums.size:,} values a total of {sums.total:,} and squares of {sums.squares:,}, as none have"
    return "would make a sum of squares negative" if _has_negative_line(carried) else ""


def _between(least: int, value: float, most: int) -> bool:
    """Say whether a floating sum lies in a range, allowing for the rounding of its longest possible chain."""
    slack = 1e-7 * (least + 2)
    return least * (1 - slack) <= value <= most * (1 + slack)


def _has_negative_line(carried: Carried) -> bool:
    """Say whether the finished classes' quotients fall outside what the totals and squares allow.

    They cannot pass the sum of squares. Unless a square has overflowed, dividing a class cannot lessen them.
    """
    for depth, closed in enumerate(carried.closed):
        if not 0 <= carried.quotients[depth] <= 1000 * closed.squares:
            return True
        if depth and closed.size * closed.squares < SQUARE_LIMIT:
            outer = carried.open[depth - 1]
            undivided = carried.quotients[depth - 1] + 1000 * outer.total**2 // max(outer.size, 1)
            if carried.quotients[depth] + carried.classes[depth] < undivided:
                return True
    return False
