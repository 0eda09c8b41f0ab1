"""Read HI-AOV's punch-out, whose layout is the thesis's Table V."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from programs.framework.checks import Reading
from programs.hiaov.columns import double_length, floating, words_of
from programs.hiaov.dump import find_dumps

# Words 1 and 2, the variable and the problem number: what a card says of itself.
Label: TypeAlias = tuple[int, int, int, int]


class ResultCard(NamedTuple):
    """A card of the punch-out that is not part of a dump. Words are counted from 1."""

    position: int  # in the punch-out, from 1
    words: Sequence[int]
    stale: Sequence[int]  # the card before, whose words stay in the punch band until they are written over

    @property
    def label(self) -> Label:
        return self.words[0], self.words[1], self.words[7] // 100 % 100, self.words[7] % 100

    def degrees_of_freedom(self) -> Reading:
        df = self.words[7] // 10_000
        return Reading(df, str(df))

    def fixed(self, first: int, last: int, decimals: int = 2) -> Reading:
        """The fixed-point number in one word, or in two."""
        number = double_length(self.words[first - 1], self.words[last - 1]) if last > first else self.words[first - 1]
        whole, fraction = divmod(abs(number), 10**decimals)
        sign = "-" if number < 0 else ""
        printed = f"{sign}{whole}" + (f".{fraction:0{decimals}}" if decimals else "")
        return Reading(number / 10**decimals, printed)

    def coefficient(self, word: int) -> Reading:
        value = floating(self.words[word - 1])
        return Reading(value, f"{value:#.8g}" if value else "0")


class PunchOut(NamedTuple):
    """The punched cards, sorted into results and memory dumps."""

    results: list[ResultCard]
    dumps: list[range]  # where they lie, counted from 0
    unreadable: list[int]  # the positions of cards that have a column with no digit


def read_output(images: Sequence[str]) -> PunchOut:
    """Burst the cards by their order: the thesis's sort on signs misplaces the analysis of a negative mean."""
    punched = PunchOut([], find_dumps(images), [])
    dumped = {at for dump in punched.dumps for at in dump}
    previous: Sequence[int] = [0] * 8
    for at, image in enumerate(images):
        if at in dumped:
            continue
        if words := words_of(image):
            punched.results.append(ResultCard(at + 1, words, previous))
            previous = words
        else:
            punched.unreadable.append(at + 1)
    return punched
