"""The card reader: the cards in its stacker, then those still in its hopper."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol, cast

from textual.app import ComposeResult

from anovarium.app import colours
from anovarium.app.panes.card import CardPicture
from anovarium.app.panes.rows import ListPane, Pieces
from simulators.catalog import media_forms

_WIDTH = 96


class Reader(Protocol):
    @property
    def cards(self) -> Sequence[str]: ...

    @property
    def cards_read(self) -> int: ...


class HopperPane(ListPane):
    NAME = "Reader"
    HELP = "The cards that have been read (✓) and those to come, with the holes of one."
    EMPTY = "No cards."

    def __init__(self) -> None:
        super().__init__()
        self._card = CardPicture()
        self._lit: frozenset[int] = frozenset()

    def compose(self) -> ComposeResult:
        yield self.rows
        yield self._card

    @property
    def _reader(self) -> Reader:
        return cast(Reader, self.frame.machine)

    def draw(self) -> None:
        cards, read = self._reader.cards, self._reader.cards_read
        self.rows.fill(len(cards), _WIDTH)
        self.follow(read, read)
        keypunch = media_forms(self.frame.machine.name).keypunch
        self._card.show_card(cards[self.rows.cursor] if cards else None, keypunch, *self.size)

    def line(self, row: int) -> Pieces:
        image, read = self._reader.cards[row], self._reader.cards_read
        shown_card = media_forms(self.frame.machine.name).shown_card
        text = shown_card(image) if shown_card else image
        if row + 1 in self._lit and row != read:
            return [(f"»{row + 1:3} {text}", colours.LIT)]
        if row == read:
            return [(f"▶{row + 1:3} {text}", colours.NEXT)]
        return [
            (f"{'✓' if row < read else ' '}{row + 1:3} ", colours.FAINT),
            (text, colours.FAINT if row < read else colours.PLAIN),
        ]

    def light(self, positions: frozenset[int]) -> None:
        """Mark the cards, counted from 1, that a figure came from."""
        self._lit = positions
        if positions:
            self.rows.go(min(positions) - 1)
        self.redraw()

    def heading(self) -> str:
        read = self._reader.cards_read
        return f"Reader · {len(self._reader.cards) - read:,} in the hopper · {read:,} in the stacker"
