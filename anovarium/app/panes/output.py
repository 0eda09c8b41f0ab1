"""What the machine has made: punched cards, a typed page or a printed one. Each line leads to its moment."""

from __future__ import annotations

import re
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from anovarium.app import colours
from anovarium.app.frame import OutputRow
from anovarium.app.machine_view import view_of
from anovarium.app.panes.card import CardPicture
from anovarium.app.panes.rows import ListPane, Pieces
from simulators.catalog import media_forms
from simulators.prose import counted

_TITLES = {"punch": "Punch stacker", "printer": "Printer", "typewriter": "Flexowriter"}
_BAR_LINES = 3
_WORD = 10  # columns
_FIGURE = re.compile(r"-?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[ED][-+ ][0-9]{2})?")


class OutputPane(ListPane):
    NAME = "Output"
    HELP = "Enter goes back to the moment at which a card or line was made. [ and ] choose a figure for y."
    HINT = "Enter goes to its moment · [ ] y why · ← → pan"
    EMPTY = "Nothing yet. o runs to the next card or line."
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left_square_bracket", "figure(-1)", show=False),
        Binding("right_square_bracket", "figure(1)", show=False),
    ]

    def __init__(self) -> None:
        super().__init__()
        self._card = CardPicture()
        self._figure = 0  # which of a line's is chosen

    def compose(self) -> ComposeResult:
        yield self.rows
        yield self._card

    @property
    def _chosen(self) -> OutputRow | None:
        """Skipped paper stands for the line after it."""
        return next((row for row in self.frame.output[self.rows.cursor : self.rows.cursor + 3] if row.number), None)

    def draw(self) -> None:
        output, machine = self.frame.output, self.frame.machine.name
        self.rows.fill(len(output), view_of(machine).output_width)
        self.follow(len(output), len(output) - 1)
        forms = media_forms(machine)
        self.set_class(not forms.shown_card, "paper")
        chosen = self._chosen
        image = str(chosen.content) if chosen and chosen.device == "punch" else None
        self._card.show_card(image, forms.keypunch, *self.size)

    def line(self, row: int) -> Pieces:
        margin, *pieces = self._pieces(row)
        figures = self._figures(row) if row == self.rows.cursor and self.rows.has_focus else []
        if not figures:
            return [margin, *pieces]
        start, end = figures[min(self._figure, len(figures) - 1)].span()
        marks = [(mark, style) for text, style in pieces for mark in text]
        marks[start:end] = [(mark, style + colours.CHOSEN) for mark, style in marks[start:end]]
        return [margin, *marks, ("", pieces[-1][1])]

    def _figures(self, row: int) -> list[re.Match[str]]:
        return list(_FIGURE.finditer("".join(text for text, _ in self._pieces(row)[1:])))

    def action_figure(self, step: int) -> None:
        count = len(self._figures(self.rows.cursor)) if self.frame.output else 0
        self._figure = (min(self._figure, count - 1) + step) % max(1, count)
        self.redraw()

    def figure(self) -> str:
        """The line is shown otherwise than it is made, so a figure is found again by its turn."""
        if not self.frame.output or not (figures := self._figures(self.rows.cursor)):
            return ""
        device, number, content = self.frame.output[self.rows.cursor]
        turn, raw = min(self._figure, len(figures) - 1), self.frame.machine.output()[device][number - 1]
        shown = figures[turn].string
        if not isinstance(content, str):
            column = [found.end() for found in _FIGURE.finditer(raw)][turn]
        elif content.startswith(shown):
            column = len(raw) - len(content) + figures[turn].end()
        else:
            column = _WORD * (turn + 1)
        return f"{device} {number} {column}"

    def _pieces(self, row: int) -> Pieces:
        device, number, content = self.frame.output[row]
        margin = f"{number or '':>4} "
        if not isinstance(content, str):
            spans = [(span.text, colours.PAPER + colours.RED_RIBBON if span.red else colours.PAPER) for span in content]
            return [(margin, colours.PAPER + colours.PAPER_MARGIN), *spans]
        if shown_card := media_forms(self.frame.machine.name).shown_card:
            text = shown_card(content) if device == "punch" else content
            return [(margin, colours.FAINT), (text, colours.LIT if row == self.rows.cursor else colours.PLAIN)]
        paper = colours.CARD if device == "punch" else colours.PAPER_BAR if row // _BAR_LINES % 2 else colours.PAPER
        return [(margin, paper + colours.PAPER_MARGIN), (content, paper)]

    def heading(self) -> str:
        counts = self.frame.machine.lines_out()
        shown = [device for device, count in counts.items() if count] or list(counts)[:1]
        return " · ".join(
            f"{_TITLES.get(device, device.capitalize())} · "
            + counted(counts[device], "card" if device == "punch" else "line")
            for device in shown
        )

    def action_choose(self) -> None:
        if chosen := self._chosen:
            self.want(f"goto {chosen.device} {chosen.number}")
